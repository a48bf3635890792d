"""A route's times under a real fleet's rules: which window it meets, where its break falls, and when it leaves.

Every way to drive the route is followed, stop by stop, and a way is dropped once another is as good in every respect.
A vehicle leaves late to spare waiting, but never so late that a stop is later for it than its window allows.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from edfa.model.instance import Instance
from edfa.model.rules import Window
from edfa.model.tolerance import exceeds
from edfa.model.trip import Rest, Trip, Visit
from edfa.model.vehicles import Vehicle


class _Task(NamedTuple):
    """A visit or a break, and the drive to it."""

    stop: int | None  # None for the break
    travel: float
    opens: float
    closes: float
    length: float


class _Way(NamedTuple):
    """One way to have come so far."""

    overrun: float  # lateness that is not allowed
    late: float  # and that which is
    clock: float  # on leaving as the shift starts
    busy: float  # without any waiting
    latest: float  # departure that makes nothing later
    rested: bool = False
    tasks: tuple[_Task, ...] = ()

    def then(self, task: _Task, lateness_allowed: float = 0.0) -> "_Way":
        start, busy = max(self.clock + task.travel, task.opens), self.busy + task.travel
        late = start - task.closes if exceeds(start, task.closes) else 0.0
        overrun = late - lateness_allowed if exceeds(start, task.closes + lateness_allowed) else 0.0
        return _Way(
            self.overrun + overrun,
            self.late + late,
            start + task.length,
            busy + task.length,
            min(self.latest, max(task.closes, start) - busy),
            self.rested or task.stop is None,
            (*self.tasks, task),
        )

    @property
    def departure(self) -> float:
        """As late as it can be without the route ending later."""
        return min(self.latest, self.clock - self.busy)

    def is_as_good_as(self, other: "_Way") -> bool:
        if self.rested != other.rested or self.overrun != other.overrun:
            return self.rested == other.rested and self.overrun < other.overrun
        is_as_early = self.late <= other.late and self.clock <= other.clock
        return is_as_early and self.busy <= other.busy and self.latest >= other.latest


def working_hours(instance: Instance, vehicle: Vehicle) -> Window:
    """When it may begin to load, and when it must have ended: its shift, within the hours of its depots."""
    closing = math.inf if vehicle.end is None else instance.due.item(vehicle.end)
    return max(vehicle.shift_start, instance.ready.item(vehicle.start)), min(vehicle.shift_end, closing)


def windows_of(instance: Instance, stop: int) -> tuple[Window, ...]:
    several = instance.rules.needs[stop].windows if instance.rules else ()
    return several or ((instance.ready.item(stop), instance.due.item(stop)),)


def demands_of(instance: Instance, stop: int) -> tuple[float, ...]:
    """Of each kind of load."""
    rules = instance.rules
    others = (rules.needs[stop].other_demands or (0.0,) * (len(rules.load_names) - 1)) if rules else ()
    return instance.demand.item(stop), *others


def pickups_of(instance: Instance, stop: int) -> tuple[float, ...]:
    rules = instance.rules
    return (rules.needs[stop].pickups or (0.0,) * len(rules.load_names)) if rules else (0.0,)


def fleet_trip(instance: Instance, vehicle: Vehicle, route: Sequence[int]) -> Trip:
    """The cheapest way to drive the route that keeps the rules on time or, if none does, one that comes near."""
    assert instance.rules
    late_cost = instance.rules.late_cost or 0.0

    def merit(way: _Way) -> tuple[float, ...]:
        duration = way.clock - way.departure
        overtime = duration - vehicle.max_duration if exceeds(way.clock, way.departure + vehicle.max_duration) else 0
        return way.overrun + overtime, vehicle.hour_cost / 60 * duration + late_cost * way.late, way.late, duration

    return _driven(instance, vehicle, route, min(_ways(instance, vehicle, route), key=merit))


def _ways(instance: Instance, vehicle: Vehicle, route: Sequence[int]) -> list[_Way]:
    assert instance.rules
    opens, closes = working_hours(instance, vehicle)
    ways, here = [_Way(0.0, 0.0, opens + instance.service.item(vehicle.start), 0.0, math.inf)], vehicle.start
    rest = vehicle.rest and _Task(None, 0.0, vehicle.rest.opens, vehicle.rest.closes, vehicle.rest.minutes)
    lateness_allowed = instance.rules.lateness_allowed
    for stop in route:
        travel = instance.travel_time.item(here, stop)
        on_the_road = [(way, travel) for way in ways]
        if rest:  # before the drive, or after it
            on_the_road += [(way.then(rest), travel) for way in ways if not way.rested]
            on_the_road += [(way.then(rest._replace(travel=travel)), 0.0) for way in ways if not way.rested]
        ways = _best_of(
            [
                way.then(_Task(stop, drive, *window, instance.service.item(stop)), lateness_allowed)
                for way, drive in on_the_road
                for window in windows_of(instance, stop)
            ]
        )
        here = stop
    if vehicle.end is None:
        ways = [way._replace(overrun=way.overrun + _over(way.clock, closes)) for way in ways]
    else:
        if rest:
            ways += [way.then(rest) for way in ways if not way.rested]
        home = _Task(vehicle.end, instance.travel_time.item(here, vehicle.end), -math.inf, closes, 0.0)
        ways = [way.then(home) for way in ways]
    return [way for way in ways if not rest or way.rested or not exceeds(way.clock, rest.closes)]


def _over(value: float, limit: float) -> float:
    return value - limit if exceeds(value, limit) else 0.0


def _best_of(ways: list[_Way]) -> list[_Way]:
    kept: list[_Way] = []
    for way in ways:
        if not any(other.is_as_good_as(way) for other in kept):
            kept = [other for other in kept if not way.is_as_good_as(other)]
            kept.append(way)
    return kept


def _driven(instance: Instance, vehicle: Vehicle, route: Sequence[int], way: _Way) -> Trip:
    loads = [sum(amounts) for amounts in zip(*(demands_of(instance, stop) for stop in route), strict=True)]
    loads = loads or [0.0] * len(vehicle.capacities)
    here, loading = vehicle.start, instance.service.item(vehicle.start)
    clock = max(way.departure, working_hours(instance, vehicle)[0] + loading)
    visits = [Visit(here, instance.ids[here], clock - loading, clock - loading, clock, loads[0], tuple(loads[1:]))]
    distance, rest, arrival = 0.0, None, None
    for task in way.tasks:
        clock += task.travel
        if task.stop is None:
            arrival = clock if task.travel else None
            start = max(clock, task.opens)
            clock = start + task.length
            rest = Rest(start, clock, len(visits) - (arrival is None))
            continue
        start, late = max(clock, task.opens), 0.0
        if len(visits) <= len(route):
            changes = zip(loads, demands_of(instance, task.stop), pickups_of(instance, task.stop), strict=True)
            loads = [max(load - demand, 0.0) + pickup for load, demand, pickup in changes]
            late = _over(start, task.closes)
        times = (clock if arrival is None else arrival, start, start + task.length)
        visits.append(Visit(task.stop, instance.ids[task.stop], *times, loads[0], tuple(loads[1:]), late))
        distance += instance.distance.item(here, task.stop)
        here, clock, arrival = task.stop, start + task.length, None
    return Trip(vehicle.name, vehicle.number, visits, distance, vehicle.driver, rest, vehicle.end is not None)
