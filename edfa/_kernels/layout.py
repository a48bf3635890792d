"""The two slow loops behind the picture of a swarm. As kernels, they do not block other users' runs."""

import math

from edfa._kernels.jit import Array, kernel


@kernel
def count_different_legs(own: Array, theirs: Array, counts: Array) -> None:
    """Count the legs in which each plan of `own` differs from each of `theirs`. A plan is a row of next stops."""
    for one in range(len(own)):
        for other in range(len(theirs)):
            different = 0
            for stop in range(own.shape[1]):
                different += own[one, stop] != theirs[other, stop]
            counts[one, other] = different


@kernel
def majorise(points: Array, wanted: Array, steps: int, moved: Array) -> None:
    """Move the points so that their distances come nearer to those `wanted`.

    This is stress majorisation (SMACOF), and each step is one Guttman transform. `moved` is scratch space.
    """
    count = len(points)
    for _ in range(steps):
        for one in range(count):
            x = y = 0.0
            for other in range(count):
                dx, dy = points[one, 0] - points[other, 0], points[one, 1] - points[other, 1]
                actual = math.sqrt(dx * dx + dy * dy)
                if actual > 0:
                    pull = wanted[one, other] / actual
                    x, y = x + pull * dx, y + pull * dy
            moved[one, 0], moved[one, 1] = x / count, y / count
        for one in range(count):
            points[one, 0], points[one, 1] = moved[one, 0], moved[one, 1]
