"""What every walk on an instance shares, and none changes."""

from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, inline, kernel
from edfa._kernels.problem import DEPOT, problem_of, read_only
from edfa._kernels.shared.parameters import NEIGHBOURHOOD
from edfa.model.problem.instance import Instance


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
    speed: float  # on average, to weigh a time against a distance


def search_data_of(instance: Instance) -> SearchData:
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
    speed = 1 / (float(time[DEPOT].sum() / (far.sum() or 1)) or 1.0)
    data = SearchData(distance, time, distance_into, time_into, places, capacity, nearest, before, after, orders, speed)
    scores = np.full((3, *nearest.shape), np.inf)
    _fill_lists(data, scores)
    for lists, own_scores in zip((nearest, before, after), scores, strict=True):
        lists[:] = np.take_along_axis(lists, np.lexsort((lists, own_scores[:, : lists.shape[1]])), axis=1)
    return data


def _transposed(matrix: Array) -> Array:
    blocks = (slice(first, first + 64) for first in range(0, len(matrix), 64))
    symmetric = all(np.array_equal(matrix[rows, rows.start :], matrix[rows.start :, rows].T) for rows in blocks)
    return matrix if symmetric else read_only(np.ascontiguousarray(matrix.T))


@kernel
def _fill_lists(data: SearchData, scores: Array) -> None:
    """With the customers who score lowest, in no order."""
    places = data.places
    for customer in range(1, len(places) if data.nearest.shape[1] else 0):
        near_scores, before_scores, after_scores = scores[0, customer], scores[1, customer], scores[2, customer]
        for other in range(1, len(places)):
            out, back = data.distance[customer, other], data.distance_into[customer, other]
            if other == customer:
                continue
            if out + back < near_scores[0]:
                _offer(data.nearest[customer], near_scores, other, out + back)
            if back < before_scores[0]:
                misfit = _misfit(places, other, customer, data.time_into[customer, other])
                _offer(data.before[customer], before_scores, other, back + data.speed * misfit)
            if out < after_scores[0]:
                misfit = _misfit(places, customer, other, data.time[customer, other])
                _offer(data.after[customer], after_scores, other, out + data.speed * misfit)


@inline
def _misfit(places: Array, first: int, second: int, travel: float) -> float:
    """The least lateness and waiting when one customer follows another (Vidal and others 2013)."""
    gap = places[first].service + travel
    late = max(places[first].ready + gap - places[second].due, 0.0)
    return late + NEIGHBOURHOOD.waiting_weight * max(places[second].ready - gap - places[first].due, 0.0)


@inline
def _offer(kept: Array, scores: Array, candidate: int, score: float) -> None:
    """The candidate replaces the worst that is kept, if it is better. They form a heap, with the worst at its top."""
    if score >= scores[0]:
        return
    place, child = 0, 1
    while child < len(kept):
        if child + 1 < len(kept):
            child += scores[child + 1] > scores[child]
        if scores[child] <= score:
            break
        kept[place], scores[place] = kept[child], scores[child]
        place, child = child, 2 * child + 1
    kept[place], scores[place] = candidate, score
