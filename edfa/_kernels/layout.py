"""The two loops that a picture of a swarm spends its time in. As kernels, they let a class's other runs go on."""

import math

from edfa._kernels.jit import Array, kernel


@kernel
def count_different_legs(own: Array, theirs: Array, counts: Array) -> None:
    """`own` and `theirs` have a row of next stops for each plan. `counts` gets a number for each pair of rows."""
    for one in range(len(own)):
        for other in range(len(theirs)):
            different = 0
            for stop in range(own.shape[1]):
                different += own[one, stop] != theirs[other, stop]
            counts[one, other] = different


@kernel
def majorise(points: Array, wanted: Array, steps: int, moved: Array) -> None:
    """Bring the points' distances nearer to those `wanted`, by so many Guttman transforms. `moved` is scratch space."""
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
