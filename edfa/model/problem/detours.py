"""Routes for stops that a vehicle can serve in time only by way of other stops.

This happens only with a matrix in which a detour is quicker than the direct leg.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from edfa.model.arrays import Floats
from edfa.model.problem.instance import Instance
from edfa.model.tolerance import exceeds

_LONGEST_ROUTE = 30  # In stops.
_STEPS_FOR_ONE, _STEPS_TO_REARRANGE = 300, 30_000  # The second limit is for all stops together.
_MOST_REARRANGED = 100  # In stops.
_MOST_PATH_STEPS = 100_000

Flags = NDArray[np.bool_]


def least_times(time: Floats, service: Floats, origin: int, depot: int = 0) -> Floats:
    """Return the least time from leaving `origin` to reaching each stop, without waiting (Dijkstra's algorithm)."""
    least, settled = time[origin].copy(), np.zeros(len(time), bool)
    settled[[depot, origin]] = True  # No path leads through the depot.
    for _ in range(len(time) - settled.sum()):
        nearest = np.where(settled, np.inf, least).argmin()
        settled[nearest] = True
        np.minimum(least, least[nearest] + service[nearest] + time[nearest], out=least)
    return least


class DetourSearch:
    """A depth-first search with backtracking. It is exhaustive on a small instance, and gives up on a hard one."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._leaving = instance.ready[0] + instance.service[0]
        self._home = least_times(instance.travel_time.T, instance.service, 0)
        self._times_to: dict[int, Floats] = {}
        self._steps_left = 0

    def within_reach(self, stops: Sequence[int]) -> list[int]:
        """Return the stops for which the quickest paths out and back would be in time."""
        instance = self._instance
        arrival = self._leaving + least_times(instance.travel_time, instance.service, 0)
        back = np.maximum(arrival, instance.ready) + instance.service + self._home
        too_late = exceeds(arrival, instance.due) | exceeds(back, instance.due[0])
        return [stop for stop in stops if not too_late[stop]]

    def routes_for(self, stops: Sequence[int]) -> list[list[int]]:
        """Return feasible routes that share no customer, and visit as many of the stops as were found to fit."""
        customers = np.arange(self._instance.customers + 1) > 0
        routes: list[list[int]] = []
        served, spare_steps = list[int](), _STEPS_TO_REARRANGE
        for stop in stops:
            free = _without(customers, [one for route in routes for one in route])
            self._steps_left = _STEPS_FOR_ONE
            added = self._cover([stop], free) if free[stop] else []
            if added is not None:
                routes += added
            else:  # The other routes may have taken the stops that this stop needs.
                self._steps_left = spare_steps if len(served) < _MOST_REARRANGED else 0
                rearranged = self._cover([stop, *served], customers)
                spare_steps = max(self._steps_left, 0)
                if rearranged is None:
                    continue
                routes = rearranged
            served.append(stop)
        return routes

    def _cover(self, stops: list[int], free: Flags) -> list[list[int]] | None:
        if not stops:
            return []
        for route in self._routes_through(stops, [], self._leaving, free):
            others = self._cover([stop for stop in stops if stop not in route], _without(free, route))
            if others is not None:
                return [route, *others]
        return None

    def _routes_through(self, stops: list[int], route: list[int], clock: float, free: Flags) -> Iterator[list[int]]:
        """Yield the feasible routes that continue `route` and visit the first of the stops, the quickest first."""
        self._steps_left -= 1
        if self._steps_left < 0 or len(route) > _LONGEST_ROUTE:
            return
        instance, target, here = self._instance, stops[0], route[-1] if route else 0
        arrival = clock + instance.travel_time[here]
        leaving = np.maximum(arrival, instance.ready) + instance.service
        load = instance.demand[route].sum() + instance.demand
        soonest = leaving + self._home
        fits = free & ~(exceeds(arrival, instance.due) | exceeds(soonest, instance.due[0]))
        if target not in route:
            soonest = leaving + self._time_to(target)
            soonest[target] = arrival[target]
            fits &= ~exceeds(soonest, instance.due[target])
            load += instance.demand[target] * (np.arange(len(load)) != target)
        elif not exceeds(arrival[0], instance.due[0]):
            yield route
            soonest[stops] = -np.inf  # A longer route is worth it only for another of the stops.
        candidates = np.flatnonzero(fits & ~exceeds(load, instance.capacity))
        for stop in candidates[soonest[candidates].argsort(kind="stable")].tolist():
            if self._steps_left >= 0:
                yield from self._routes_through(stops, [*route, stop], leaving[stop], _without(free, [stop]))

    def _time_to(self, target: int) -> Floats:
        time = self._instance.travel_time
        if target not in self._times_to and len(self._times_to) * len(time) < _MOST_PATH_STEPS:
            self._times_to[target] = least_times(time.T, self._instance.service, target)
        return self._times_to.get(target, time[:, target])


def _without(free: Flags, stops: list[int]) -> Flags:
    free = free.copy()
    free[stops] = False
    return free
