"""Why a plan leaves a stop out, as facts. `explain/unserved_text.py` turns them into sentences.

A stop that no plan can serve is told apart from a stop for which the search has found no place.
"""

from enum import Enum, auto
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.solution import Solution
from edfa.model.plan.violations import Violation
from edfa.model.problem.detours import DetourSearch, least_times
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle
from edfa.model.tolerance import exceeds


class Cause(Enum):
    # With these causes, no plan can serve the stop.
    NO_ROAD = auto()
    NO_SUCH_VEHICLE = auto()  # The stop is only for a vehicle that is not in the fleet.
    NO_SKILL = auto()
    TOO_LARGE = auto()
    OUT_OF_REACH = auto()  # Even a route with only this stop breaks a rule on time or distance.
    NO_TIME_FOR_BREAK = auto()  # That route keeps the rules only without the driver's break.
    NO_DETOUR = auto()  # A detour by other stops would be in time, but none was found that keeps every rule.
    # With these causes, another plan could serve it.
    PRIZE_TOO_LOW = auto()
    NO_ROOM = auto()  # The stops that are at least as important need more than the whole fleet has.
    NOT_FOUND = auto()


class Shortage(NamedTuple):
    """Some stops together need more than the whole fleet has."""

    needed: float
    available: float
    load_name: str | None  # None if the figures are numbers of stops.
    is_pickup: bool = False


class Unserved(NamedTuple):
    stop: int
    cause: Cause
    violation: Violation | None = None  # The rule that a route with only this stop breaks.
    shortage: Shortage | None = None


class _Reach(NamedTuple):
    impossible: dict[int, Unserved]
    detours: list[list[int]]


_known = WeakKeyDictionary[Instance, _Reach]()  # A search for detours takes its time.


def impossible_stops(instance: Instance) -> dict[int, Unserved]:
    """Return the customers that no plan can serve, by their numbers."""
    return _reach_of(instance).impossible


def blocking_stops(instance: Instance) -> dict[int, Unserved]:
    """Return the impossible stops of a plain instance, which has no plan at all until they are taken out.

    A real fleet has none, because its plans may leave stops unserved.
    """
    return impossible_stops(instance) if instance.is_plain else {}


def detours(instance: Instance) -> list[list[int]]:
    """Return feasible routes for the customers of a plain instance that only a detour reaches in time."""
    return _reach_of(instance).detours if instance.is_plain else []


def unserved_stops(instance: Instance, solution: Solution) -> list[Unserved]:
    """Return the cause for each stop that the plan leaves out."""
    found, shortage_of = [], cache(lambda tier: shortage(instance, tier))
    for stop in solution.unserved:
        tier = instance.rules.tier(stop)
        if stop in impossible_stops(instance):
            found.append(impossible_stops(instance)[stop])
        elif tier is None:
            found.append(Unserved(stop, Cause.PRIZE_TOO_LOW))
        else:
            lack = shortage_of(tier)
            found.append(Unserved(stop, Cause.NO_ROOM if lack else Cause.NOT_FOUND, shortage=lack))
    return found


def shortage(instance: Instance, tier: int | None = None) -> Shortage | None:
    """Return what the fleet lacks for the stops of this tier and the more important ones. By default, of all tiers."""
    rules, impossible = instance.rules, impossible_stops(instance)
    tiers = {stop: rules.tier(stop) for stop in range(1, instance.customers + 1) if stop not in impossible}
    stops = [stop for stop, own in tiers.items() if own is not None and (tier is None or own <= tier)]
    for kind, name in enumerate(rules.load_names):
        room = sum(vehicle.capacities[kind] for vehicle in rules.vehicles)
        for amounts, is_pickup in ((instance.deliveries, False), (instance.pickups, True)):
            if exceeds(total := sum(amounts[stop][kind] for stop in stops), room):
                return Shortage(total, room, name, is_pickup)
    most = sum(vehicle.max_stops for vehicle in rules.vehicles)
    return Shortage(len(stops), most, None) if len(stops) > most else None


def _reach_of(instance: Instance) -> _Reach:
    if instance not in _known:
        _known[instance] = _reach_with_detours(instance) if instance.is_plain else _reach_without_detours(instance)
    return _known[instance]


def _reach_without_detours(instance: Instance) -> _Reach:
    """A real fleet's search finds its own detours, so a stop is impossible only if no detour could help."""
    if any(needs.setup for needs in instance.rules.needs):  # Another stop at the same site may spare the setup.
        instance = instance.with_rules(needs=tuple(needs._replace(setup=0.0) for needs in instance.rules.needs))
    shortcuts, impossible = cache(lambda depot, is_homeward: _shortcuts(instance, depot, is_homeward)), {}
    for stop in range(1, instance.customers + 1):
        found, able = _why_not_alone(instance, stop)
        ends = {(one.start, False) for one in able} | {(one.end, True) for one in able if one.end is not None}
        if found and not any(shortcuts(*end)[stop] for end in ends):
            impossible[stop] = found
    return _Reach(impossible, [])


def _reach_with_detours(instance: Instance) -> _Reach:
    """The plain searches assume that each stop can have a vehicle of its own, so any detours must be found first."""
    arrival = instance.ready[0] + instance.service[0] + instance.travel_time[0]
    back = np.maximum(arrival, instance.ready) + instance.service + instance.travel_time[:, 0]
    suspects = np.flatnonzero(
        (instance.demand > instance.capacity) | (arrival > instance.due) | (back > instance.due[0])
    )
    impossible = {stop: found for stop in suspects.tolist() if stop and (found := _why_not_alone(instance, stop)[0])}
    routes = []
    if late := [stop for stop, found in impossible.items() if found.cause is Cause.OUT_OF_REACH]:
        search = DetourSearch(instance)
        within_reach = search.within_reach(late)
        impossible |= {stop: impossible[stop]._replace(cause=Cause.NO_DETOUR) for stop in within_reach}
        routes = search.routes_for(within_reach)
    served = {stop for route in routes for stop in route}
    return _Reach({stop: found for stop, found in impossible.items() if stop not in served}, routes)


def _why_not_alone(instance: Instance, stop: int) -> tuple[Unserved | None, list[Vehicle]]:
    """Return why no vehicle can serve the stop alone, if that is so, and the vehicles that fail only on the way."""
    needs = instance.rules.needs[stop]
    kinds = [group[0] for group in instance.rules.kinds if needs.vehicles is None or group[0].number in needs.vehicles]
    skilled = [vehicle for vehicle in kinds if needs.admits(vehicle)]
    amounts = list(map(max, instance.deliveries[stop], instance.pickups[stop]))
    large = [vehicle for vehicle in skilled if not any(map(exceeds, amounts, vehicle.capacities))]
    if instance.ids[stop] in instance.origin.cut_off:
        return Unserved(stop, Cause.NO_ROAD), []
    if not large:
        return Unserved(stop, Cause.TOO_LARGE if skilled else Cause.NO_SKILL if kinds else Cause.NO_SUCH_VEHICLE), []

    def violations(vehicle: Vehicle) -> list[Violation]:
        return trip_violations(instance, vehicle, schedule(instance, vehicle, [stop]))

    if not all(map(violations, large)):
        return None, []
    if without_break := violations(large[0]._replace(rest=None)):
        return Unserved(stop, Cause.OUT_OF_REACH, without_break[0]), large
    return Unserved(stop, Cause.NO_TIME_FOR_BREAK, violations(large[0])[0]), large


def _shortcuts(instance: Instance, depot: int, is_homeward: bool) -> NDArray[np.bool_]:
    """Return, for each stop, whether a path by other stops is quicker or shorter than the direct leg."""
    measures = [(instance.travel_time, instance.service)]
    if any(vehicle.max_distance < np.inf for vehicle in instance.rules.vehicles):
        measures.append((instance.distance, np.zeros(len(instance.ids))))
    directed = [(matrix.T if is_homeward else matrix, stay) for matrix, stay in measures]
    return np.any([exceeds(legs[depot], least_times(legs, stay, depot, depot)) for legs, stay in directed], axis=0)
