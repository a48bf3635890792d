"""A plan as a user gave it: unchecked, and with their own names for its vehicles."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from edfa.model.checker import Report, check_vehicles
from edfa.model.instance import Instance


@dataclass(frozen=True)
class GivenPlan:
    routes: list[list[int]]
    vehicles: list[str]  # the name of each route's
    passed_over: list[str] = field(default_factory=list)  # its stops that the instance has left out
    columns: dict[str, str] = field(default_factory=dict)  # of a table: from field to header
    warnings: list[str] = field(default_factory=list)  # on how it was read

    def omitted(self, customers: Iterable[int]) -> list[int]:
        """Those of the customers that it does not visit."""
        return sorted(set(customers).difference(*self.routes))

    def check(self, instance: Instance, may_omit: Iterable[int] = (), fleet_limit: bool = True) -> Report:
        """The whole plan. It need not visit the customers in `may_omit`, but if it does, every rule holds there."""
        used = [(name, route) for name, route in zip(self.vehicles, self.routes, strict=True) if route]
        assigned = [
            (instance.vehicle(number)._replace(name=name), route) for number, (name, route) in enumerate(used, start=1)
        ]
        report = check_vehicles(instance, assigned, fleet_limit, self.omitted(may_omit))
        unchecked = [f"Stop {stop} is visited, but the instance leaves it out." for stop in self.passed_over]
        return replace(report, violations=(*unchecked, *report.violations))
