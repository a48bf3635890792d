"""Give a plan its margin, without losing a stop or using another vehicle.

The main search ignores the margin, and so finds out how many stops can be served with how few vehicles. A second search
then tries to do as well within narrowed windows. If it fails, single stops are moved to give tight stops more time. A
third search then shortens the plan without making any stop tighter.
"""

import math
from collections.abc import Callable

import numpy as np

from edfa.model.plan.gaps import gaps_of, promising
from edfa.model.plan.margin import narrowed, shortfall, tight_stops
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import effort_of, schedule
from edfa.model.plan.solution import Solution, plan_of_routes, trips_of
from edfa.model.plan.unserved import blocking_stops
from edfa.model.problem.instance import Instance
from edfa.model.tolerance import exceeds

# Searches an instance from a plan, with a share of the run's budget, and returns the best plan.
SearchAgain = Callable[[Instance, Solution, float], Solution]

MAIN_SHARE, _SECOND_SHARE, _THIRD_SHARE = 0.5, 0.4, 0.1  # These are shares of the run's seconds.

_GAPS_TRIED = 6  # So many places are tried for each stop that is moved.
_MOST_VISITS = 30_000  # The moves end after so many visits were scheduled, which takes about a second.


def needs_margin(instance: Instance) -> bool:
    return instance.margin > 0 and bool(np.isfinite(instance.due[1 : instance.customers + 1]).any())


def with_margin(
    instance: Instance, found: Solution, start: Solution | None, search_again: SearchAgain, has_time_left: bool
) -> Solution:
    """Return a plan that serves as much as `found` with no more vehicles, and has as few tight stops as was possible.

    `start` is the plan that the run began from. It may already have the margin that `found` has given up. If the run
    `has_time_left`, that time is used to shorten even a plan that has no tight stop.
    """

    def lack(plan: Solution) -> float:
        return shortfall(instance, trips_of(instance, plan))

    def searched(plan: Solution, keeps_plan_feasible: bool, share: float) -> Solution | None:
        narrow = narrowed(instance, trips_of(instance, plan), keeps_plan_feasible)
        if blocking_stops(narrow):  # A stop that only a detour reaches in time may need the margin of the others.
            return None
        other = search_again(narrow, plan, share)
        return other if _does_as_much(other, found) and lack(other) <= lack(plan) + 1e-6 else None

    if not lack(found) and not has_time_left:
        return found
    plan = min(found, start, key=lack) if start and _does_as_much(start, found) else found
    plan = searched(plan, False, _SECOND_SHARE) or _eased(instance, plan)
    return searched(plan, True, _THIRD_SHARE) or plan


def _does_as_much(plan: Solution, other: Solution) -> bool:
    """Return whether the plan serves as much with no more vehicles, also by priorities, prizes and lateness."""
    own, others = plan._account, other._account
    if own and others and (own.missed > others.missed or exceeds(own.forfeits, others.forfeits)):
        return False
    return len(plan.unserved) <= len(other.unserved) and plan.vehicles <= other.vehicles


def _eased(instance: Instance, plan: Solution) -> Solution:
    """Move stops of the routes that have tight stops, one at a time, wherever that gains time to spare."""
    easing = _Easing(instance, plan)
    for trip in trips_of(instance, plan):
        tight = tight_stops(instance, [trip])
        for stop in dict.fromkeys([*tight, *(visit.stop for visit in trip.calls)]):
            easing.move(stop, trip.number)
    return plan_of_routes(instance, easing.routes, plan._objective)


class _Easing:
    """The routes of a plan while its stops are being moved, each by the number of its vehicle."""

    def __init__(self, instance: Instance, plan: Solution) -> None:
        trips = trips_of(instance, plan)
        self._instance, self._visits = instance, 0
        self.routes = dict(zip(plan.driven_by, plan.routes, strict=True))
        self._lateness = {trip.number: sum(visit.late for visit in trip.calls) for trip in trips}
        self._lacks = {trip.number: shortfall(instance, [trip]) for trip in trips}
        self._gaps = {one: gaps_of(instance, instance.vehicle(one), route) for one, route in self.routes.items()}

    def move(self, stop: int, owner: int) -> None:
        """Move the stop to the nearest place at which the plan lacks less of its margin, if there is such a place."""
        if not self._lacks[owner] or self._visits > _MOST_VISITS:
            return
        instance, rest = self._instance, [other for other in self.routes[owner] if other != stop]
        lack_of_rest = self._lack(owner, rest)
        if lack_of_rest >= self._lacks[owner]:
            return
        gaps = np.concatenate(list((self._gaps | {owner: gaps_of(instance, instance.vehicle(owner), rest)}).values()))
        detours = promising(instance, gaps, stop)
        for index in np.argsort(detours, kind="stable")[: min(_GAPS_TRIED, np.isfinite(detours).sum())]:
            number, position = int(gaps["vehicle"][index]), int(gaps["position"][index])
            route = rest if number == owner else self.routes[number]
            routes = {owner: rest, number: [*route[:position], stop, *route[position:]]}
            lacks = {owner: lack_of_rest, number: self._lack(number, routes[number])}
            if sum(lacks.values()) < sum(map(self._lacks.__getitem__, lacks)) - 1e-6:
                self.routes |= routes
                self._lacks |= lacks
                self._gaps |= {one: gaps_of(instance, instance.vehicle(one), new) for one, new in routes.items()}
                return

    def _lack(self, number: int, route: list[int]) -> float:
        """Return what the route lacks of the margin, or infinity if it breaks a rule or is later than it was."""
        if not route:
            return 0.0
        self._visits += effort_of(self._instance, route)
        instance, vehicle = self._instance, self._instance.vehicle(number)
        trip = schedule(instance, vehicle, route)
        is_later = sum(visit.late for visit in trip.calls) > self._lateness[number]
        is_broken = is_later or trip_violations(instance, vehicle, trip)
        return math.inf if is_broken else shortfall(instance, [trip])
