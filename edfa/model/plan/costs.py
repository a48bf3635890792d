"""The checker's rules for a real fleet, and what its plans cost. It reads a trip as written, not how that was made."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from edfa.model.plan.scheduler import windows_of, working_hours
from edfa.model.plan.trip import Trip
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import FleetRules
from edfa.model.problem.vehicles import Break, Vehicle
from edfa.model.tolerance import exceeds
from edfa.model.words import counted, listing


class Account(NamedTuple):
    """What an objective needs to know of a plan for a real fleet."""

    missed: int  # its unserved stops as one number, by `FleetRules.tier_weights`
    driving: float  # what the vehicles cost or, where they have no costs, the distance
    forfeits: float  # lost prizes, and lateness
    durations: tuple[float, ...]  # of the routes

    @property
    def cost(self) -> float:
        return self.driving + self.forfeits


def account_of(instance: Instance, trips: Sequence[Trip], unserved: Sequence[int]) -> Account:
    rules = instance.rules
    assert rules
    driving = sum(driving_cost(instance, trip) for trip in trips)
    lateness = sum(visit.late for trip in trips for visit in trip.calls)
    forfeits = sum(rules.needs[stop].prize or 0.0 for stop in unserved) + (rules.late_cost or 0.0) * lateness
    return Account(missed_of(rules, unserved), driving, forfeits, tuple(trip.duration for trip in trips))


def driving_cost(instance: Instance, trip: Trip) -> float:
    if not (instance.rules and instance.rules.prices_vehicles):
        return trip.distance
    vehicle = instance.vehicle(trip.number)
    cost = vehicle.fixed_cost + vehicle.distance_cost * trip.distance + vehicle.hour_cost * trip.duration / 60
    if vehicle.driving_hour_cost:
        cost += vehicle.driving_hour_cost * sum(instance.travel_time.item(leg) for leg in pairwise(trip.places)) / 60
    return cost


def missed_of(rules: FleetRules, unserved: Iterable[int]) -> int:
    tiers = (rules.tier(stop) for stop in unserved)
    return sum(rules.tier_weights[tier] for tier in tiers if tier is not None)


def fleet_trip_faults(instance: Instance, vehicle: Vehicle, trip: Trip) -> list[str]:
    """Each continues a sentence that begins with the vehicle."""
    checks = (_permission_faults, _load_faults, _window_faults, _day_faults, _break_faults)
    return [fault for check in checks for fault in check(instance, vehicle, trip)]


def break_text(instance: Instance, rule: Break) -> str:
    show = instance.units.time_text
    until = f"to {show(rule.closes)}" if rule.closes < math.inf else "on"
    return f"its break, which must start from {show(rule.opens)} {until}"


def _permission_faults(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[str]:
    assert instance.rules
    for visit in trip.calls:
        needs, stop = instance.rules.needs[visit.stop], instance.label(visit.stop)
        if lacking := [skill for skill in needs.skills if skill not in vehicle.skills]:
            yield f"serves stop {stop}, but lacks the skill {listing(lacking)}."
        if visit.id in instance._cut_off:
            yield f"serves stop {stop}, but no road leads there and back, so the times around it are made up."
        elif needs.vehicles is not None and vehicle.number not in needs.vehicles:
            others = listing(instance.vehicle(number).title for number in needs.vehicles)
            yield f"serves stop {stop}, which is only for {others or 'no vehicle'}."
    if len(trip.calls) > vehicle.max_stops:
        yield f"makes {counted(len(trip.calls), 'stop')}, but its limit is {vehicle.max_stops:g}."
    if exceeds(trip.distance, vehicle.max_distance):
        show = instance.units.distance_text
        yield f"drives {show(trip.distance)}, but its limit is {show(vehicle.max_distance)}."


def _load_faults(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[str]:
    assert instance.rules
    for kind, (name, capacity) in enumerate(zip(instance.rules.load_names, vehicle.capacities, strict=True)):
        fullest = max(trip.visits, key=lambda visit: visit.loads[kind])
        if exceeds(fullest.loads[kind], capacity):
            amount = f"{fullest.loads[kind]:.10g} {name}".rstrip()
            place = "" if fullest is trip.visits[0] else f" after stop {instance.label(fullest.stop)}"
            yield f"carries {amount}{place}, but its capacity is {capacity:.10g}."


def _window_faults(instance: Instance, _vehicle: Vehicle, trip: Trip) -> Iterator[str]:
    assert instance.rules
    show, allowed = instance.units.time_text, instance.rules.lateness_allowed
    for visit in trip.calls:
        windows = windows_of(instance, visit.stop)
        closes = max((closes for opens, closes in windows if opens <= visit.start), default=None)
        if closes is None:
            opens = show(windows[0][0])
            yield f"serves stop {instance.label(visit.stop)} at {show(visit.start)}, but it opens at {opens}."
        elif exceeds(visit.start, closes + allowed):
            grace = f", and at most {instance.units.duration_text(allowed)} late is allowed" if allowed else ""
            stop = instance.label(visit.stop)
            yield f"serves stop {stop} at {show(visit.start)}, but it closes at {show(closes)}{grace}."


def _day_faults(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[str]:
    show, length = instance.units.time_text, instance.units.duration_text
    _, closes = working_hours(instance, vehicle)
    if exceeds(trip.end, closes):
        limit = "its shift ends" if closes == vehicle.shift_end else "the depot closes"
        yield f"ends at {show(trip.end)}, but {limit} at {show(closes)}."
    if exceeds(trip.end, trip.departure + vehicle.max_duration):
        yield f"works for {length(trip.duration)}, but its limit is {length(vehicle.max_duration)}."


def _break_faults(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[str]:
    rule, rest = vehicle.rest, trip.rest
    if rule:
        is_kept = rest and rule.opens <= rest.start and not exceeds(rest.start, rule.closes)
        if (vehicle.always_rests or exceeds(trip.end, rule.closes)) and not is_kept:
            yield f"has no time for {break_text(instance, rule)}."
    if rest and trip.rests_on_the_road:
        left, reached = trip.visits[rest.visit : rest.visit + 2]
        needed = instance.travel_time.item(left.stop, reached.stop) + rest.end - rest.start
        if rest.start < left.departure or exceeds(max(left.departure + needed, rest.end), reached.arrival):
            yield f"has no time for both its break and the drive to {instance.label(reached.stop)}."
