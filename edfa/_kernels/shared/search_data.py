"""The arrays of an instance that all threads read and none changes: matrices, neighbour lists and sort keys."""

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
    nearest: Array  # each customer's nearest customers, by distance
    before: Array  # each customer's partners that suit best as its predecessor
    after: Array  # and those that suit best as its successor
    orders: Array  # rows of sort keys for the pool; a step draws one, and a repeated row is more likely
    speed: float  # the mean speed, which converts a time into a distance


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
    _fill_neighbour_lists(data, scores)
    for lists, own_scores in zip((nearest, before, after), scores, strict=True):
        lists[:] = np.take_along_axis(lists, np.lexsort((lists, own_scores[:, : lists.shape[1]])), axis=1)
    return data


def _transposed(matrix: Array) -> Array:
    """Return the transpose, laid out in rows. A symmetric matrix is returned itself, to save memory."""
    blocks = (slice(first, first + 64) for first in range(0, len(matrix), 64))
    symmetric = all(np.array_equal(matrix[rows, rows.start :], matrix[rows.start :, rows].T) for rows in blocks)
    return matrix if symmetric else read_only(np.ascontiguousarray(matrix.T))


@kernel
def _fill_neighbour_lists(data: SearchData, scores: Array) -> None:
    """Fill each list with the customers that score lowest, in no order."""
    places = data.places
    for customer in range(1, len(places) if data.nearest.shape[1] else 0):
        near_scores, before_scores, after_scores = scores[0, customer], scores[1, customer], scores[2, customer]
        for other in range(1, len(places)):
            out, back = data.distance[customer, other], data.distance_into[customer, other]
            if other == customer:
                continue
            if out + back < near_scores[0]:
                _keep_if_better(data.nearest[customer], near_scores, other, out + back)
            if back < before_scores[0]:
                mismatch = _time_mismatch(places, other, customer, data.time_into[customer, other])
                _keep_if_better(data.before[customer], before_scores, other, back + data.speed * mismatch)
            if out < after_scores[0]:
                mismatch = _time_mismatch(places, customer, other, data.time[customer, other])
                _keep_if_better(data.after[customer], after_scores, other, out + data.speed * mismatch)


@inline
def _time_mismatch(places: Array, first: int, second: int, travel: float) -> float:
    """Return the least lateness plus weighted waiting if `second` follows `first` (Vidal and others 2013)."""
    gap = places[first].service + travel
    late = max(places[first].ready + gap - places[second].due, 0.0)
    return late + NEIGHBOURHOOD.waiting_weight * max(places[second].ready - gap - places[first].due, 0.0)


@inline
def _keep_if_better(kept: Array, scores: Array, candidate: int, score: float) -> None:
    """Let the candidate replace the worst entry of `kept`, if it is better. `kept` is a heap, worst on top."""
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
