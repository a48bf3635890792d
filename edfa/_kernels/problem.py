"""An instance in the arrays that kernels read, and the way in which kernels rank plans."""

from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, inline, record
from edfa.model.problem.instance import Instance

DEPOT = 0

# Limits are widened by this share, so that a sum that meets one exactly is not refused for its
# rounding. It is a tenth of what the checker forgives.
SLACK = 1e-12

PLACE = record("demand ready due service x y")


class Problem(NamedTuple):
    distance: Array
    time: Array
    places: Array
    capacity: float


def problem_of(instance: Instance) -> Problem:
    places = np.zeros(len(instance.demand), PLACE)
    places["demand"] = instance.demand
    places["ready"] = instance.ready
    places["due"] = instance.due + SLACK * np.abs(instance.due)
    places["service"] = instance.service
    places["x"], places["y"] = instance.plane.T
    capacity = instance.capacity * (1 + SLACK)
    return Problem(read_only(instance.distance), read_only(instance.travel_time), places, capacity)


def neighbour_lists(distance: Array, count: int) -> Array:
    """List each stop's `count` nearest customers, nearest first, by the distance there and back."""
    size = len(distance)
    count = min(count, size - 2)
    lists = np.zeros((size, count), np.uint16)
    for first in range(0, size if count else 0, 256):
        rows = np.arange(first, min(first + 256, size))
        apart = distance[rows] + distance[:, first : first + 256].T
        apart[:, DEPOT] = apart[np.arange(len(rows)), rows] = np.inf
        nearest = np.sort(np.argpartition(apart, count - 1, axis=1)[:, :count], axis=1)
        order = np.take_along_axis(apart, nearest, axis=1).argsort(axis=1, kind="stable")
        lists[rows] = np.take_along_axis(nearest, order, axis=1)
    return lists


def read_only(matrix: Array) -> Array:
    """Return a read-only view. Unpickling makes arrays writable, and numba would compile again for that type."""
    view = matrix.view()
    view.flags.writeable = False
    return view


@inline
def rank(vehicles: int, distance: float, free_vehicles: int) -> tuple[int, float]:
    """Return the key by which plans are sorted, best first. It repeats `Objective.rank`, which kernels cannot call."""
    return max(vehicles, free_vehicles), distance
