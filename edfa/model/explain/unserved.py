"""Why a real fleet's plan leaves a stop out. What is impossible is told apart from what was not found."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from edfa.model.arrays import Floats
from edfa.model.explain.diagnosis import unservable
from edfa.model.plan.costs import break_text, fleet_trip_faults
from edfa.model.plan.scheduler import demands_of, fleet_trip, pickups_of
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle, vehicle_text
from edfa.model.tolerance import exceeds
from edfa.model.words import counted, listing

_NOT_PROVED = "That does not prove that it cannot be served."


class Unserved(NamedTuple):
    stop: int
    reason: str


_known = WeakKeyDictionary[Instance, dict[int, str]]()


def impossible_stops(instance: Instance) -> dict[int, str]:
    """The customers that no plan can serve, each with the reason."""
    if instance not in _known:
        judge = _Judge(instance)
        reasons = {stop: judge.why_impossible(stop) for stop in range(1, instance.customers + 1)}
        _known[instance] = {stop: f"Impossible: {reason}" for stop, reason in reasons.items() if reason}
    return _known[instance]


def omissible_stops(instance: Instance) -> list[int]:
    """Return the stops that a given plan may leave out, because no vehicle can serve them."""
    return list(impossible_stops(instance)) if instance.rules else [fault.customer for fault in unservable(instance)]


def reasons(instance: Instance, solution: Solution) -> list[Unserved]:
    """For each stop that the plan leaves out."""
    if not instance.rules or not solution.unserved:
        return [Unserved(stop, "No route visits it.") for stop in solution.unserved]
    impossible, shortages = impossible_stops(instance), cache(lambda tier: _shortage(instance, tier))
    found, rivals = [], "stops that are as important or more"
    if instance.rules.priority_points:
        rivals = "stops whose priorities add up to as much or more"
    for stop in solution.unserved:
        tier = instance.rules.tier(stop)
        if stop in impossible:
            reason = impossible[stop]
        elif tier is None:
            reason = f"No place was found that costs less than its prize of {instance.rules.needs[stop].prize:.10g}."
        elif shortage := shortages(tier):
            reason = f"No room beside stops that are as important or more: {shortage}, so some must be left out."
        else:
            reason = f"Not found: the search found no room beside {rivals}. {_NOT_PROVED}"
        found.append(Unserved(stop, reason))
    return found


def left_out_reasons(instance: Instance) -> dict[str, str]:
    """Return, by their ids, why the orders that are no stops of the instance are not served."""
    return {
        name: instance._left_out_reasons.get(name, "It was left out before the search.") for name in instance.left_out
    }


def unserved_text(served: int, orders: int) -> str:
    """Return the words that head a plan, such as "2 of 70 stops are not served"."""
    if served == orders:
        return "The stop is served" if orders == 1 else f"All {orders:,} stops are served"
    return f"{orders - served:,} of {counted(orders, 'stop')} {'is' if orders - served == 1 else 'are'} not served"


def load_shortages(instance: Instance) -> list[str]:
    """What can be said before a search of whether all the work fits."""
    assert instance.rules
    shortage = _shortage(instance, len(instance.rules.priorities))
    return [f"Not every stop can be served: {shortage}."] if shortage else []


def _shortage(instance: Instance, tier: int) -> str | None:
    """Whether the stops of this tier, and the more important ones, need more than the whole fleet has."""
    rules, impossible = instance.rules, impossible_stops(instance)
    assert rules
    tiers = {stop: rules.tier(stop) for stop in range(1, instance.customers + 1) if stop not in impossible}
    stops = [stop for stop, own in tiers.items() if own is not None and own <= tier]
    for kind, name in enumerate(rules.load_names):
        room = sum(vehicle.capacities[kind] for vehicle in rules.vehicles)
        for amounts, verb in ((demands_of, "need"), (pickups_of, "hand over")):
            total = sum(amounts(instance, stop)[kind] for stop in stops)
            if exceeds(total, room):
                return f"together they {verb} {f'{total:.10g} {name}'.strip()}, and the fleet carries {room:.10g}"
    most = sum(vehicle.max_stops for vehicle in rules.vehicles)
    return f"they are {len(stops)}, and the fleet may make {most:g} stops" if len(stops) > most else None


class _Judge:
    def __init__(self, instance: Instance) -> None:
        assert instance.rules
        self._instance, self._rules = instance, instance.rules
        if any(needs.setup for needs in self._rules.needs):  # Another stop at the same site may spare the setup.
            needs = tuple(one._replace(setup=0.0) for one in self._rules.needs)
            self._instance = replace(instance, rules=replace(self._rules, needs=needs))
        self._has_shortcut = cache(self._find_shortcuts)

    def why_impossible(self, stop: int) -> str | None:
        needs = self._rules.needs[stop]
        kinds = [group[0] for group in self._rules.kinds if needs.vehicles is None or group[0].number in needs.vehicles]
        whose = "no vehicle" if needs.vehicles is None else "no vehicle that is set for it"
        skilled = [vehicle for vehicle in kinds if set(needs.skills) <= set(vehicle.skills)]
        if self._instance.ids[stop] in self._instance._cut_off:
            return "no road leads there and back."
        if not kinds:
            return "the vehicle or driver that is set for it is not in the fleet."
        if not skilled:
            return f"{whose} has the skill{'s' if len(needs.skills) > 1 else ''} {listing(needs.skills)}."
        amounts = list(map(max, demands_of(self._instance, stop), pickups_of(self._instance, stop)))
        large = [vehicle for vehicle in skilled if not any(map(exceeds, amounts, vehicle.capacities))]
        if not large:
            load = listing(
                f"{one:.10g} {name}".strip() for one, name in zip(amounts, self._rules.load_names, strict=True)
            )
            return f"no vehicle that may serve it can carry {load}."
        first_fault = None
        for vehicle in large:
            fault = self._fault_alone(vehicle, stop)
            if not fault or self._may_gain_by_a_detour(vehicle, stop):
                return None
            first_fault = first_fault or f"Even with no other stop, {vehicle_text(vehicle.name)} {fault}"
        return f"no vehicle can get there in time and within its limits. {first_fault}"

    def _fault_alone(self, vehicle: Vehicle, stop: int) -> str | None:
        """Return a rule that the vehicle breaks on a route with only this stop, as the end of a sentence."""

        def faults(driven: Vehicle) -> list[str]:
            return fleet_trip_faults(self._instance, driven, fleet_trip(self._instance, driven, [stop]))

        found = faults(vehicle)
        if found and vehicle.rest and not (found := faults(vehicle._replace(rest=None))):
            return f"has no time for both this stop and {break_text(self._instance, vehicle.rest)}."
        return found[0] if found else None

    def _may_gain_by_a_detour(self, vehicle: Vehicle, stop: int) -> bool:
        outward = self._has_shortcut(vehicle.start, False)[stop]
        return bool(outward or (vehicle.end is not None and self._has_shortcut(vehicle.end, True)[stop]))

    def _find_shortcuts(self, depot: int, is_homeward: bool) -> Floats:
        """For each stop, whether some path by other stops is quicker or shorter than the direct leg."""
        instance = self._instance
        found = np.zeros(len(instance.demand))
        has_range = any(vehicle.max_distance < np.inf for vehicle in self._rules.vehicles)
        for matrix, stay in [(instance.travel_time, instance.service), (instance.distance, found * 0)][: 1 + has_range]:
            legs = matrix.T if is_homeward else matrix
            found += exceeds(legs[depot], _shortest_paths(legs, stay, depot))
        return found


def _shortest_paths(legs: Floats, stay: Floats, source: int) -> Floats:
    """Dijkstra's, with a stay at each stop on the way."""
    lengths, is_open = legs[source].copy(), np.ones(len(legs), bool)
    is_open[source] = False
    while is_open.any():
        nearest = int(np.where(is_open, lengths, np.inf).argmin())
        is_open[nearest] = False
        np.minimum(lengths, lengths[nearest] + stay[nearest] + legs[nearest], out=lengths)
    return lengths
