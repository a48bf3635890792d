"""Line 4 of Algorithm 2: shorten each route by itself, with Or-opt and 2-opt."""

from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.paper.linked_routes import LinkedRoutes, link, refresh
from edfa._kernels.problem import DEPOT, Problem

OR_OPT, TWO_OPT = 1, 2
LONGEST_STRING = 3


@inner
def optimize_routes(problem: Problem, linked: LinkedRoutes, moves: int, paths: Array) -> None:
    """Make the first move that shortens a route, until none is left. `paths` is scratch space for two routes."""
    path, trial = paths[0], paths[1]
    for route in range(linked.counts[0].routes):
        size = as_int(linked.routes[route].size)
        path[0], stop = DEPOT, linked.routes[route].first
        for position in range(1, size + 2):
            path[position], stop = stop, linked.stops[stop].next
        least_gain = 1e-9 * linked.routes[route].distance
        while (moves & OR_OPT and _or_opt(problem, path, trial, size, least_gain)) or (
            moves & TWO_OPT and _two_opt(problem, path, trial, size, least_gain)
        ):
            path, trial = trial, path
        for position in range(size + 1):
            link(linked, route, path[position], path[position + 1])
        refresh(problem, linked, route)


@inner
def _or_opt(problem: Problem, path: Array, trial: Array, size: int, least_gain: float) -> bool:
    """Look for a string of up to three customers that is better placed elsewhere in its route."""
    d = problem.distance
    for length in range(1, LONGEST_STRING + 1):
        for first in range(1, size - length + 2):
            last = first + length - 1
            head, tail, before, after = path[first], path[last], path[first - 1], path[last + 1]
            saved = d[before, head] + d[tail, after] - d[before, after]
            for gap in range(size + 1):
                left, right = path[gap], path[gap + 1]
                if first - 1 <= gap <= last or saved - d[left, head] - d[tail, right] + d[left, right] <= least_gain:
                    continue
                if gap < first:
                    _swap_blocks(path, trial, size, gap + 1, first, last + 1)
                else:
                    _swap_blocks(path, trial, size, first, last + 1, gap + 1)
                if _is_punctual(problem, trial, size):
                    return True
    return False


@inner
def _two_opt(problem: Problem, path: Array, trial: Array, size: int, least_gain: float) -> bool:
    """Look for a stretch that is better driven backwards."""
    d = problem.distance
    for first in range(1, size):
        saved_within = 0.0  # not 0 when distances are asymmetric
        for last in range(first + 1, size + 1):
            head, tail, before, after = path[first], path[last], path[first - 1], path[last + 1]
            saved_within += d[path[last - 1], tail] - d[tail, path[last - 1]]
            if saved_within + d[before, head] + d[tail, after] - d[before, tail] - d[head, after] > least_gain:
                for position in range(size + 2):
                    trial[position] = path[first + last - position if first <= position <= last else position]
                if _is_punctual(problem, trial, size):
                    return True
    return False


@inline
def _swap_blocks(path: Array, trial: Array, size: int, start: int, middle: int, end: int) -> None:
    """Copy `path` to `trial` with the blocks [start, middle) and [middle, end) exchanged."""
    for position in range(size + 2):
        source = position
        if start <= position < end:
            source += middle - start if position < start + end - middle else middle - end
        trial[position] = path[source]


@inner
def _is_punctual(problem: Problem, path: Array, size: int) -> bool:
    clock = problem.places[DEPOT].ready
    for position in range(1, size + 2):
        here, stop = path[position - 1], path[position]
        clock = max(clock + problem.places[here].service + problem.time[here, stop], problem.places[stop].ready)
        if clock > problem.places[stop].due:
            return False
    return True
