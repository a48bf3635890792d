"""What every walk on an instance shares, and none changes."""

from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, inline, kernel
from edfa._kernels.plus.parameters import NEIGHBOURHOOD
from edfa._kernels.problem import DEPOT, problem_of, read_only
from edfa.model.instance import Instance


@by_reference
class SearchData(NamedTuple):
    distance: Array
    time: Array
    distance_into: Array  # transposed, so that all legs of one customer lie together in memory
    time_into: Array
    places: Array
    capacity: float
    nearest: Array  # by distance: where strings are cut
    before: Array  # the customers that best precede and follow each one: where insertions are tried
    after: Array
    orders: Array  # sort keys, one row for each ticket in the draw of the insertion order
    swap_chance: float  # that two ruined routes exchange their tails


def search_data_of(instance: Instance, swap_chance: float) -> SearchData:
    distance, time, places, capacity = problem_of(instance)
    distance_into = _transposed(distance)
    time_into = distance_into if instance.travel_time is instance.distance else _transposed(time)
    size = len(places)
    nearest, before, after = [
        np.zeros((size, min(count, size - 2)), np.uint16)
        for count in (NEIGHBOURHOOD.nearest, NEIGHBOURHOOD.partners, NEIGHBOURHOOD.partners)
    ]
    far, ready, due = distance[DEPOT], places["ready"], np.minimum(places["due"], places["due"][DEPOT])
    orders = np.array([-places["demand"]] * 4 + [-far] * 2 + [far] + [due - ready, ready, -due] * 2)
    data = SearchData(
        distance, time, distance_into, time_into, places, capacity, nearest, before, after, orders, swap_chance
    )
    pace = float(time[DEPOT].sum() / (far.sum() or 1)) or 1.0
    _fill_lists(data, 1 / pace, np.zeros((3, NEIGHBOURHOOD.nearest + NEIGHBOURHOOD.partners)))
    return data


def _transposed(matrix: Array) -> Array:
    blocks = (slice(first, first + 64) for first in range(0, len(matrix), 64))
    symmetric = all(np.array_equal(matrix[rows, rows.start :], matrix[rows.start :, rows].T) for rows in blocks)
    return matrix if symmetric else read_only(np.ascontiguousarray(matrix.T))


@kernel
def _fill_lists(data: SearchData, speed: float, scores: Array) -> None:
    places = data.places
    for customer in range(1, len(places)):
        for index in range(scores.size):
            scores[index % 3, index // 3] = np.inf
        for other in range(1, len(places) if data.nearest.shape[1] else 0):
            if other != customer:
                out, back = data.distance[customer, other], data.distance_into[customer, other]
                _rank(data.nearest[customer], scores[0], other, out + back)
                misfit = _misfit(places, other, customer, data.time_into[customer, other])
                _rank(data.before[customer], scores[1], other, back + speed * misfit)
                misfit = _misfit(places, customer, other, data.time[customer, other])
                _rank(data.after[customer], scores[2], other, out + speed * misfit)


@inline
def _misfit(places: Array, first: int, second: int, travel: float) -> float:
    """The least lateness and waiting when one customer follows another (Vidal and others 2013)."""
    gap = places[first].service + travel
    late = max(places[first].ready + gap - places[second].due, 0.0)
    return late + NEIGHBOURHOOD.waiting_weight * max(places[second].ready - gap - places[first].due, 0.0)


@inline
def _rank(best: Array, scores: Array, candidate: int, score: float) -> None:
    place = len(best) - 1
    if score < scores[place]:
        while place and score < scores[place - 1]:
            best[place], scores[place] = best[place - 1], scores[place - 1]
            place -= 1
        best[place], scores[place] = candidate, score
