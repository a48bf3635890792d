"""The checker, which judges every plan. It computes all times and loads again, and uses no code of the kernels."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Integral

from edfa.model.errors import InputError
from edfa.model.explain.violation_text import violation_text
from edfa.model.plan.costs import Account, account_of
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.violations import Violation, ViolationKind
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle


@dataclass(frozen=True)
class Report:
    """What the checker found.

    Attributes:
        vehicles: The number of routes that are not empty.
        distance: The total length of the routes.
        violations: A sentence for each broken rule.
        broken_rules: The same broken rules as facts, each with its kind, its vehicle, its stop and its figures.
    """

    vehicles: int
    distance: float
    violations: tuple[str, ...]
    broken_rules: tuple[Violation, ...] = field(default=(), repr=False)
    _account: Account | None = field(default=None, repr=False)

    @property
    def cost(self) -> float:
        """The cost of the plan. Where the instance gives no costs, the cost is the distance."""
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
        unserved: The customers that the plan leaves out on purpose. Leaving out any other customer breaks a rule,
            unless that customer has a priority or a prize.

    Returns:
        The report. A broken rule raises no error.

    Raises:
        InputError: If `driven_by` does not have a number from 1 up for each route, or names a vehicle that is not in
            the table of vehicles.
    """
    assigned = [(instance.vehicle(number), route) for number, route in assign_vehicles(routes, driven_by)]
    return check_vehicles(instance, assigned, fleet_limit, list(unserved))


def check_vehicles(
    instance: Instance,
    assigned: list[tuple[Vehicle, list[int]]],
    fleet_limit: bool,
    unserved: list[int],
    left_out_visited: Iterable[str] = (),
) -> Report:
    """Check routes that have their vehicles. `left_out_visited` names visited stops that the instance leaves out."""
    broken = [Violation(ViolationKind.VISITED_BUT_LEFT_OUT, names=(name,)) for name in left_out_visited]
    entries = [*(stop for _, route in assigned for stop in route), *unserved]
    if strangers := [entry for entry in entries if not is_customer(instance, entry)]:
        broken += [Violation(ViolationKind.NOT_A_CUSTOMER, names=(repr(entry),)) for entry in strangers]
        assigned = [(vehicle, [one for one in route if is_customer(instance, one)]) for vehicle, route in assigned]
    visits = Counter(stop for _, route in assigned for stop in route)
    broken += _coverage_violations(instance, visits, set(unserved))
    trips = [schedule(instance, vehicle, route) for vehicle, route in assigned]
    for (vehicle, _), trip in zip(assigned, trips, strict=True):
        broken += trip_violations(instance, vehicle, trip)
    broken += _fleet_violations(instance, [vehicle.number for vehicle, _ in assigned], fleet_limit)
    # The searches for plain instances rank plans by their vehicles and distance alone, and so keep no account.
    missing = [stop for stop in range(1, instance.customers + 1) if stop not in visits]
    account = None if instance.is_plain else account_of(instance, trips, missing)
    sentences = tuple(violation_text(instance, violation) for violation in broken)
    return Report(len(assigned), sum((trip.distance for trip in trips), 0.0), sentences, tuple(broken), account)


def assign_vehicles(routes: Iterable[Sequence[int]], driven_by: Sequence[int] | None) -> list[tuple[int, list[int]]]:
    """Return the routes that are not empty, each with the number of its vehicle."""
    lists = [list(route) for route in routes]
    if driven_by is None:
        return list(enumerate(filter(None, lists), start=1))
    if len(driven_by) != len(lists) or not all(isinstance(number, Integral) and number >= 1 for number in driven_by):
        raise InputError(f"driven_by needs a vehicle's number, from 1 up, for each of the {len(lists)} routes.")
    return [(int(number), route) for number, route in zip(driven_by, lists, strict=True) if route]


def is_customer(instance: Instance, stop: object) -> bool:
    return isinstance(stop, (int, Integral)) and 1 <= int(stop) <= instance.customers


def _coverage_violations(instance: Instance, visits: Counter[int], unserved: set[int]) -> list[Violation]:
    """Check that each required customer is visited exactly once."""
    found = []
    for customer in range(1, instance.customers + 1):
        if customer in unserved:
            if visits[customer]:
                found.append(Violation(ViolationKind.VISITED_BUT_UNSERVED, stop=customer))
        elif visits[customer] > 1:
            found.append(Violation(ViolationKind.VISITED_TWICE, None, customer, visits[customer], 1))
        elif not visits[customer] and instance.rules.needs[customer].is_required:
            found.append(Violation(ViolationKind.NOT_VISITED, stop=customer))
    return found


def _fleet_violations(instance: Instance, numbers: list[int], fleet_limit: bool) -> list[Violation]:
    """Check that each vehicle drives one route, and that the fleet has those vehicles."""
    found = [
        Violation(ViolationKind.SEVERAL_ROUTES, instance.vehicle(number), None, routes, 1)
        for number, routes in Counter(numbers).items()
        if routes > 1
    ]
    fleet = instance.max_vehicles
    if fleet_limit and fleet is not None:
        if len(numbers) > fleet:
            found.append(Violation(ViolationKind.TOO_MANY_VEHICLES, value=len(numbers), limit=fleet))
        elif max(numbers, default=0) > fleet:
            found.append(Violation(ViolationKind.UNKNOWN_VEHICLE, value=max(numbers), limit=fleet))
    return found
