"""The independent judge of a plan. It shares no code with the kernels."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from edfa.model.instance import Floats, Instance

TOLERANCE = 1e-11  # relative: forgives the rounding of a sum, in any unit, and nothing else


class InfeasibleError(ValueError):
    """Routes that were offered as a solution did not pass the checker."""


class Visit(NamedTuple):
    stop: int
    arrival: float
    start: float
    departure: float
    load: float  # on board when the vehicle leaves


class Trip(NamedTuple):
    """One vehicle's day. The first and the last visit are the depot."""

    visits: list[Visit]
    distance: float
    violations: list[str]


@dataclass(frozen=True)
class Report:
    vehicles: int
    distance: float
    violations: tuple[str, ...]

    @property
    def feasible(self) -> bool:
        return not self.violations


def check(instance: Instance, routes: Iterable[Sequence[int]], *, fleet_limit: bool = True) -> Report:
    """Measure routes, given as customers 1..n without the depot, and list every rule that they break."""
    used = [list(route) for route in routes if len(route)]
    violations = _coverage_violations(instance, used)
    distance = 0.0
    for vehicle, route in enumerate(used, start=1):
        trip = drive(instance, [stop for stop in route if _is_customer(instance, stop)])
        distance += trip.distance
        violations += [f"Vehicle {vehicle} {violation}" for violation in trip.violations]
    if fleet_limit and instance.max_vehicles is not None and len(used) > instance.max_vehicles:
        violations.append(f"The plan uses {len(used)} vehicles, but the fleet has {instance.max_vehicles}.")
    return Report(len(used), distance, tuple(violations))


def _coverage_violations(instance: Instance, routes: Iterable[Sequence[int]]) -> list[str]:
    visited = [stop for route in routes for stop in route]
    visits = Counter(visited)
    violations = [f"{stop!r} is not a customer." for stop in visited if not _is_customer(instance, stop)]
    for customer in range(1, instance.customers + 1):
        if visits[customer] != 1:
            fault = f"is visited {visits[customer]} times" if visits[customer] else "is not visited"
            violations.append(f"Stop {instance.label(customer)} {fault}.")
    return violations


def drive(instance: Instance, route: Sequence[int]) -> Trip:
    """Follow one route, leaving the depot as it opens and serving each stop as early as it allows."""
    show = instance.units.time_text
    load = sum(instance.demand.item(stop) for stop in route)
    violations = []
    if exceeds(load, instance.capacity):
        violations.append(f"carries {load:.10g}, but its capacity is {instance.capacity:.10g}.")
    opens = instance.ready.item(0)
    clock = opens + instance.service.item(0)
    visits = [Visit(0, opens, opens, clock, load)]
    here, distance = 0, 0.0
    for stop in [*route, 0]:
        distance += instance.distance.item(here, stop)
        arrival = clock + instance.travel_time.item(here, stop)
        start = clock = max(arrival, instance.ready.item(stop))
        due = instance.due.item(stop)
        if exceeds(start, due):
            place = f"stop {instance.label(stop)}" if stop else "the depot"
            violations.append(f"reaches {place} at {show(arrival)}, but it closes at {show(due)}.")
        if stop:
            clock += instance.service.item(stop)
            load -= instance.demand.item(stop)
        visits.append(Visit(stop, arrival, start, clock, max(load, 0.0)))
        here = stop
    return Trip(visits, distance, violations)


def drive_all(instance: Instance, tours: NDArray[np.int16]) -> tuple[Floats, Floats]:
    """Check thousands of giant tours at once, one a row. Returns their arrival times and distances."""
    stops, starts = np.abs(tours).astype(np.intp), tours < 0
    if stops.shape[1] != instance.customers or (np.sort(stops) != np.arange(1, instance.customers + 1)).any():
        raise InfeasibleError("A plan does not visit every customer exactly once.")
    before = np.where(starts, 0, np.roll(stops, 1, axis=1))
    ends = np.roll(starts, -1, axis=1)
    travel = instance.travel_time[before, stops]
    arrivals, clock, load = np.zeros(stops.shape), np.zeros(len(stops)), np.zeros(len(stops))
    broken = ~starts[:, 0]
    for position, stop in enumerate(stops.T):
        clock = np.where(starts[:, position], instance.ready[0] + instance.service[0], clock)
        load = np.where(starts[:, position], 0, load) + instance.demand[stop]
        arrivals[:, position] = clock + travel[:, position]
        clock = np.maximum(arrivals[:, position], instance.ready[stop]) + instance.service[stop]
        broken |= exceeds(arrivals[:, position], instance.due[stop]) | exceeds(load, instance.capacity)
        broken |= ends[:, position] & exceeds(clock + instance.travel_time[stop, 0], instance.due[0])
    if broken.any():
        raise InfeasibleError("A plan is late or overloaded.")
    return arrivals, (instance.distance[before, stops] + ends * instance.distance[stops, 0]).sum(axis=1)


def exceeds(value: Any, limit: Any) -> Any:
    return value > limit + TOLERANCE * abs(limit)


def _is_customer(instance: Instance, stop: object) -> bool:
    return isinstance(stop, int | Integral) and 1 <= int(stop) <= instance.customers
