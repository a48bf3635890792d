"""A day's instance: that of its file, without the cancelled stops, and with all that the planner has supposed."""

from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from edfa.io.interpret.fleet import rules_for
from edfa.model.arrays import sealed
from edfa.model.instance import Instance
from edfa.model.rules import Window
from edfa.model.trip import Trip
from edfa.model.vehicles import Vehicle
from edfa.planning.day import Day, Duty, PlanError
from edfa.planning.reading import bytes_of, identity, instance_of
from edfa.planning.recent import Recent

_EXTRA = "Extra vehicle"


class Problem(NamedTuple):
    instance: Instance  # it always has rules
    keys: list[int]  # of the customers, from index 1 on
    trips: dict[int, tuple[tuple[Duty, list[int]], Trip]]  # by vehicle, the last that was scheduled, and for what


_problems = Recent[Problem](lambda problem: bytes_of(problem.instance))


def problem_of(day: Day) -> tuple[Problem, list[Duty]]:
    """With a duty for each vehicle."""
    read = instance_of(day.source)
    fleet = _fleet(day, read)
    duties = _duties(day, fleet)
    vehicles = tuple(_at_this_hour(vehicle, duty, day.now) for vehicle, duty in zip(fleet, duties, strict=True))
    key = (identity(day.source), vehicles, day.cancelled, day.wider_by, day.slower_by)
    return _problems.get(key, lambda: _problem(day, read, vehicles)), duties


def keys_of(instance: Instance) -> list[int]:
    """Of an instance as it was read."""
    table, stops = instance._table, range(1, instance.customers + 1)
    return [0, *(table.rows[instance.ids[stop]][0] if table else stop for stop in stops)]


def _fleet(day: Day, read: Instance) -> list[Vehicle]:
    rules = rules_for(read)
    fleet, by_name = list(rules.vehicles), {vehicle.name: vehicle for vehicle in rules.vehicles}
    names = (name for number in count(1) if (name := _EXTRA + (f" {number}" if number > 1 else "")) not in by_name)
    for like in day.extra_vehicles:
        fleet.append(by_name.get(like, fleet[0])._replace(number=len(fleet) + 1, name=next(names), driver=""))
    if any(day.rates) and not rules.prices_vehicles:
        fixed, by_distance, by_hour = day.rates
        return [one._replace(fixed_cost=fixed, distance_cost=by_distance, hour_cost=by_hour) for one in fleet]
    return fleet


def _duties(day: Day, fleet: list[Vehicle]) -> list[Duty]:
    """A new name in the place of one that is gone is the same vehicle, renamed."""
    names, earlier, duties = {vehicle.name for vehicle in fleet}, list(day.duties), []
    for place, vehicle in enumerate(fleet):
        is_renamed = vehicle.name not in day.duties and len(earlier) == len(fleet) and earlier[place] not in names
        duties.append(day.duties.get(earlier[place] if is_renamed else vehicle.name, Duty()))
    return duties


def _at_this_hour(vehicle: Vehicle, duty: Duty, now: float | None) -> Vehicle:
    """One that has not left cannot leave in the past. One that stood idle through the time for its break has had it."""
    if now is None:
        return vehicle
    if vehicle.rest and (duty.past.departure if duty.past else now) > vehicle.rest.closes:
        vehicle = vehicle._replace(rest=None)
    return vehicle if duty.past else vehicle._replace(shift_start=min(max(vehicle.shift_start, now), vehicle.shift_end))


def _problem(day: Day, read: Instance, vehicles: tuple[Vehicle, ...]) -> Problem:
    instance, keys = replace(read, rules=replace(rules_for(read), vehicles=vehicles)), keys_of(read)
    if cancelled := [stop for stop, key in enumerate(keys) if stop and key in day.cancelled]:
        if len(cancelled) == read.customers:
            raise PlanError("A day needs at least one stop that is not cancelled.")
        instance, keys = instance.without(cancelled), np.delete(keys, cancelled).tolist()
    if day.slower_by:
        instance = replace(instance, travel_time=sealed(instance.travel_time * (1 + day.slower_by / 100)))
    return Problem(_widened(instance, day.wider_by) if day.wider_by else instance, keys, {})


def _widened(instance: Instance, by: float) -> Instance:
    assert instance.rules
    ready, due, customers = instance.ready.copy(), instance.due.copy(), slice(1, instance.customers + 1)
    midnight = min(ready.min(), 0.0)
    ready[customers], due[customers] = np.maximum(ready[customers] - by, midnight), due[customers] + by
    needs = [one._replace(windows=_merged(one.windows, by, midnight)) for one in instance.rules.needs]
    return replace(instance, ready=ready, due=due, rules=replace(instance.rules, needs=tuple(needs)))


def _merged(windows: tuple[Window, ...], by: float, midnight: float) -> tuple[Window, ...]:
    wider: list[Window] = []
    for opens, closes in windows:
        if wider and opens - by <= wider[-1][1]:
            wider[-1] = (wider[-1][0], closes + by)
        else:
            wider.append((max(opens - by, midnight), closes + by))
    return tuple(wider) if len(wider) > 1 else ()
