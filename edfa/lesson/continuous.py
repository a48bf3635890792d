"""Yang's original firefly algorithm for continuous problems: the paper's Algorithm 1 and Eqs. 1 to 3."""

from collections.abc import Callable

import numpy as np

from edfa.model.arrays import Floats

BOUND = 5.0
# Each peak's x, y, height and width.
PEAKS = np.array([[2.6, 2.4, 1.0, 1.0], [-2.8, 2.6, 0.7, 1.3], [-2.2, -2.6, 0.8, 1.1], [2.8, -2.4, 0.55, 1.4]])


def peaks(points: Floats) -> Floats:
    """Return the height of a landscape with four hills, at points whose last axis is (x, y)."""
    squared = ((points[..., None, :] - PEAKS[:, :2]) ** 2).sum(axis=-1)
    return (PEAKS[:, 2] * np.exp(-squared / (2 * PEAKS[:, 3] ** 2))).sum(axis=-1)


def attractiveness(r: float, beta0: float, gamma: float) -> float:
    """Return how strongly a firefly attracts another at the distance `r`, by Eq. 1."""
    return beta0 * float(np.exp(-gamma * r**2))


def moved(own: Floats, brighter: Floats, beta0: float, gamma: float, alpha: float, rand: Floats) -> Floats:
    """Return a firefly's position after it moves toward a brighter one, by Eq. 3 with the distance of Eq. 2."""
    r = float(np.linalg.norm(own - brighter))
    return own + attractiveness(r, beta0, gamma) * (brighter - own) + alpha * (rand - 0.5)


def fly(
    beta0: float,
    gamma: float,
    alpha: float,
    seed: int = 1,
    fireflies: int = 25,
    generations: int = 40,
    intensity: Callable[[Floats], Floats] = peaks,
) -> Floats:
    """Run Algorithm 1, and return the positions by generation and firefly."""
    rng = np.random.default_rng(seed)
    swarm = rng.uniform(-BOUND, BOUND, (fireflies, 2))
    light, history = intensity(swarm), [swarm.copy()]
    for _ in range(generations):
        for i in range(fireflies):
            # The brightest has nobody to follow, so only the random term moves it.
            for j in np.flatnonzero(light > light[i]).tolist() or [i]:
                if j == i or light[j] > light[i]:
                    swarm[i] = moved(swarm[i], swarm[j], beta0, gamma, alpha, rng.random(2)).clip(-BOUND, BOUND)
                    light[i] = intensity(swarm[i])
        history.append(swarm.copy())
    return np.array(history)
