"""Makes a day's instance from its file: without the cancelled stops, and with the planner's what-ifs."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from edfa.model.arrays import sealed
from edfa.model.plan.trip import Trip
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import Window
from edfa.model.problem.vehicles import Vehicle
from edfa.planning.caching import MemoryCache
from edfa.planning.day import Day, Duty, PlanError
from edfa.planning.fleet import Fleet
from edfa.planning.reading import bytes_of, identity, instance_of, keys_of


class Problem(NamedTuple):
    instance: Instance  # It is never plain, because a day's plan must keep within the day's vehicles.
    keys: list[int]  # The key of each customer, from index 1 on.
    trips: dict[int, tuple[tuple[Duty, list[int]], Trip]]  # Each vehicle's latest trip, with its duty and route.


def _identity(day: Day, vehicles: tuple[Vehicle, ...], freed: frozenset[int]) -> Hashable:
    return identity(day.source), vehicles, freed, day.cancelled, day.wider_by, day.slower_by


def problem_of(day: Day, fleet: Fleet) -> Problem:
    vehicles = tuple(_at_this_hour(one, duty, day.now) for one, duty in zip(fleet.vehicles, fleet.duties, strict=True))
    freed = frozenset(key for number in fleet.removed for key in fleet.duties[number - 1].stops)
    return _problem(day, vehicles, freed)


def _at_this_hour(vehicle: Vehicle, duty: Duty, now: float | None) -> Vehicle:
    """A vehicle that has not left cannot leave before `now`. If it stood idle at break time, it needs no break."""
    if now is None:
        return vehicle
    if vehicle.rest and (duty.past.departure if duty.past else now) > vehicle.rest.closes:
        vehicle = vehicle._replace(rest=None)
    return vehicle if duty.past else vehicle._replace(shift_start=min(max(vehicle.shift_start, now), vehicle.shift_end))


@MemoryCache(lambda problem: bytes_of(problem.instance)).keyed_by(_identity)
def _problem(day: Day, vehicles: tuple[Vehicle, ...], freed: frozenset[int]) -> Problem:
    """The `freed` stops were served by a vehicle that has since been deleted, so it cannot be set for them any more."""
    read = instance_of(day.source)
    keys, needs = keys_of(read), list(read.rules.needs)
    for stop in (stop for stop, key in enumerate(keys) if stop and key in freed):
        needs[stop] = needs[stop]._replace(vehicles=None)
    instance = read.with_rules(vehicles=vehicles, needs=tuple(needs))
    if cancelled := [stop for stop, key in enumerate(keys) if stop and key in day.cancelled]:
        if len(cancelled) == read.customers:
            raise PlanError("A day needs at least one stop that is not cancelled.")
        instance, keys = instance.without(cancelled), np.delete(keys, cancelled).tolist()
    if day.slower_by:
        instance = replace(instance, travel_time=sealed(instance.travel_time * (1 + day.slower_by / 100)))
    return Problem(_widened(instance, day.wider_by) if day.wider_by else instance, keys, {})


def _widened(instance: Instance, by: float) -> Instance:
    ready, due, customers = instance.ready.copy(), instance.due.copy(), slice(1, instance.customers + 1)
    midnight = min(ready.min(), 0.0)
    ready[customers], due[customers] = np.maximum(ready[customers] - by, midnight), due[customers] + by
    needs = [one._replace(windows=_merged(one.windows, by, midnight)) for one in instance.rules.needs]
    return replace(instance, ready=ready, due=due, stated_rules=replace(instance.rules, needs=tuple(needs)))


def _merged(windows: tuple[Window, ...], by: float, midnight: float) -> tuple[Window, ...]:
    wider: list[Window] = []
    for opens, closes in windows:
        if wider and opens - by <= wider[-1][1]:
            wider[-1] = (wider[-1][0], closes + by)
        else:
            wider.append((max(opens - by, midnight), closes + by))
    return tuple(wider) if len(wider) > 1 else ()
