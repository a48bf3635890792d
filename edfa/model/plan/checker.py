"""The independent judge of a plan. It shares no code with the kernels."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Integral

from edfa.model.errors import InputError
from edfa.model.plan.costs import Account, account_of, fleet_trip_faults
from edfa.model.plan.scheduler import fleet_trip
from edfa.model.plan.trip import Trip, earliest_trip
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle, vehicle_text
from edfa.model.tolerance import exceeds


@dataclass(frozen=True)
class Report:
    """What the checker found.

    Attributes:
        vehicles: The number of routes that are not empty.
        distance: Their total length.
        violations: A sentence for each broken rule.
    """

    vehicles: int
    distance: float
    violations: tuple[str, ...]
    _account: Account | None = field(default=None, repr=False)

    @property
    def cost(self) -> float:
        """What the plan costs. Where the instance gives no costs, that is its distance."""
        return self._account.cost if self._account else self.distance

    @property
    def feasible(self) -> bool:
        """Whether the plan keeps every rule."""
        return not self.violations


def check(
    instance: Instance,
    routes: Iterable[Sequence[int]],
    *,
    fleet_limit: bool = True,
    driven_by: Sequence[int] | None = None,
    unserved: Iterable[int] = (),
) -> Report:
    """Measure a plan, and list every rule that it breaks.

    Args:
        instance: The problem.
        routes: The customers of each route in driving order, numbered 1 to n, without the depot.
        fleet_limit: Whether it breaks a rule to use more vehicles than `instance.max_vehicles`.
        driven_by: The number of each route's vehicle. By default the routes that are not empty get 1, 2, 3 and so on.
        unserved: The customers that the plan leaves out on purpose. Leaving out any other breaks a rule, unless
            it has a priority or a prize.

    Returns:
        The report. A broken rule raises nothing.

    Raises:
        InputError: If `driven_by` does not have a number from 1 up for each route, or a real fleet lacks one.
    """
    numbered = assign_vehicles(routes, driven_by)
    if instance.rules and (highest := max((number for number, _ in numbered), default=0)) > len(
        instance.rules.vehicles
    ):
        raise InputError(f"The plan uses vehicle {highest}, but the fleet has {len(instance.rules.vehicles)}.")
    assigned = [(instance.vehicle(number), route) for number, route in numbered]
    return check_vehicles(instance, assigned, fleet_limit, list(unserved))


def check_vehicles(
    instance: Instance, assigned: list[tuple[Vehicle, list[int]]], fleet_limit: bool, unserved: list[int]
) -> Report:
    violations = _coverage_violations(instance, [route for _, route in assigned], unserved)
    trips, drive = [], fleet_trip if instance.rules else earliest_trip
    for vehicle, route in assigned:
        trips.append(drive(instance, vehicle, [stop for stop in route if is_customer(instance, stop)]))
        violations += trip_violations(instance, vehicle, trips[-1])
    violations += _fleet_violations(instance, [vehicle.number for vehicle, _ in assigned], fleet_limit)
    account = None
    if instance.rules:
        visited = {stop for _, route in assigned for stop in route}
        account = account_of(instance, trips, sorted(set(range(1, instance.customers + 1)) - visited))
    return Report(len(assigned), sum((trip.distance for trip in trips), 0.0), tuple(violations), account)


def assign_vehicles(routes: Iterable[Sequence[int]], driven_by: Sequence[int] | None) -> list[tuple[int, list[int]]]:
    """The routes that are not empty, each with the number of its vehicle."""
    lists = [list(route) for route in routes]
    if driven_by is None:
        return list(enumerate(filter(None, lists), start=1))
    if len(driven_by) != len(lists) or not all(isinstance(number, Integral) and number >= 1 for number in driven_by):
        raise InputError(f"driven_by needs a vehicle's number, from 1 up, for each of the {len(lists)} routes.")
    return [(int(number), route) for number, route in zip(driven_by, lists, strict=True) if route]


def trip_violations(instance: Instance, vehicle: Vehicle, trip: Trip) -> list[str]:
    if instance.rules:
        return [f"{vehicle_text(vehicle.name)} {fault}" for fault in fleet_trip_faults(instance, vehicle, trip)]
    show, faults = instance.units.time_text, []
    if exceeds(trip.load, vehicle.capacity):
        faults.append(f"carries {trip.load:.10g}, but its capacity is {vehicle.capacity:.10g}.")
    for visit in trip.visits[1:]:
        due = instance.due.item(visit.stop) if visit.stop else vehicle.shift_end
        if exceeds(visit.start, due):
            place = f"stop {instance.label(visit.stop)}" if visit.stop else "the depot"
            faults.append(f"reaches {place} at {show(visit.arrival)}, but it closes at {show(due)}.")
    return [f"Vehicle {vehicle.name} {fault}" for fault in faults]


def _coverage_violations(instance: Instance, routes: list[list[int]], unserved: list[int]) -> list[str]:
    visited = [stop for route in routes for stop in route]
    visits, left_out = Counter(visited), set(unserved)
    violations = [f"{stop!r} is not a customer." for stop in visited + unserved if not is_customer(instance, stop)]
    for customer in range(1, instance.customers + 1):
        if customer in left_out:
            if visits[customer]:
                violations.append(f"Stop {instance.label(customer)} is visited, but is listed as unserved.")
        elif visits[customer] > 1 or (not visits[customer] and is_required(instance, customer)):
            fault = f"is visited {visits[customer]} times" if visits[customer] else "is not visited"
            violations.append(f"Stop {instance.label(customer)} {fault}.")
    return violations


def _fleet_violations(instance: Instance, numbers: list[int], fleet_limit: bool) -> list[str]:
    violations = [
        f"Vehicle {instance.vehicle(number).name} drives {routes} routes."
        for number, routes in Counter(numbers).items()
        if routes > 1
    ]
    fleet = instance.max_vehicles
    if fleet_limit and fleet is not None:
        if len(numbers) > fleet:
            violations.append(f"The plan uses {len(numbers)} vehicles, but the fleet has {fleet}.")
        elif max(numbers, default=0) > fleet:
            violations.append(f"The plan uses vehicle {max(numbers)}, but the fleet has {fleet}.")
    return violations


def is_required(instance: Instance, customer: int) -> bool:
    return instance.rules is None or instance.rules.needs[customer].is_required


def is_customer(instance: Instance, stop: object) -> bool:
    return isinstance(stop, int | Integral) and 1 <= int(stop) <= instance.customers
