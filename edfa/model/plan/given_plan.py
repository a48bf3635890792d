"""A plan as a user gave it: unchecked, and with their own names for its vehicles."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from edfa.model.errors import InstanceError
from edfa.model.plan.checker import Report, check_vehicles
from edfa.model.problem.instance import Instance
from edfa.model.problem.rounding import other_roundings
from edfa.model.problem.vehicles import Vehicle
from edfa.model.words import listing, quoted

_COST_TOLERANCE = 0.011  # a stated cost has two decimals at most, and may have been cut to them


@dataclass(frozen=True)
class GivenPlan:
    routes: list[list[int]]
    vehicles: list[str]  # the name of each route's
    passed_over: list[str] = field(default_factory=list)  # its stops that the instance has left out
    columns: dict[str, str] = field(default_factory=dict)  # of a table: from field to header
    stated_cost: float | None = None
    by_number: bool = False  # its vehicles are named by their places in the fleet

    def omitted(self, customers: Iterable[int]) -> list[int]:
        """Those of the customers that it does not visit."""
        return sorted(set(customers).difference(*self.routes))

    def assigned(self, instance: Instance) -> list[tuple[Vehicle, list[int]]]:
        """The routes that are not empty, each with its vehicle."""
        used = [(name, route) for name, route in zip(self.vehicles, self.routes, strict=True) if route]
        if instance.rules is None:
            return [(instance.vehicle(k)._replace(name=name), route) for k, (name, route) in enumerate(used, start=1)]
        vehicles, known = instance.rules.vehicles, dict[str, Vehicle]()
        for field_name in ("number",) if self.by_number else ("number", "driver", "title", "name"):
            known |= {str(getattr(vehicle, field_name)).casefold(): vehicle for vehicle in vehicles}
        if unknown := [name for name, _ in used if name.casefold() not in known]:
            fleet = listing(vehicle.title for vehicle in vehicles)
            raise InstanceError(f"The plan has the vehicle {quoted(unknown[0])}, but the fleet has {fleet}.")
        return [(known[name.casefold()], route) for name, route in used]

    def check(self, instance: Instance, may_omit: Iterable[int] = (), fleet_limit: bool = True) -> Report:
        """The whole plan. It need not visit the customers in `may_omit`, but if it does, every rule holds there."""
        report = check_vehicles(instance, self.assigned(instance), fleet_limit, self.omitted(may_omit))
        unchecked = [f"Stop {stop} is visited, but the instance leaves it out." for stop in self.passed_over]
        return replace(report, violations=(*unchecked, *report.violations))

    def rounding_that_fits(self, instance: Instance, report: Report, may_omit: Sequence[int] = ()) -> str | None:
        """Another rounding, if the plan fails or misses its stated cost only because it was made with that one."""
        if report.feasible and self._costs_as_stated(report):
            return None
        for rounding, other in other_roundings(instance):
            if self.stated_cost is None and rounding == "down":  # which would excuse any slight lateness
                continue
            found = self.check(other, may_omit)
            if found.feasible and self._costs_as_stated(found):
                return rounding
        return None

    def unit_of_stated_cost(self, report: Report) -> float | None:
        """1 if it costs what it states. PyVRP's plans state their cost in tenths, thousandths or hundreds."""
        for unit in (1, 0.1, 0.001, 100) if report._account else (1,):
            # Costs in thousandths may have been summed from legs that were rounded to those.
            tolerance = max(_COST_TOLERANCE, 1e-6 * report.cost / unit if unit == 0.001 else 0.0)
            if self.stated_cost is not None and abs(report.cost / unit - self.stated_cost) < tolerance:
                return unit
        return None

    def _costs_as_stated(self, report: Report) -> bool:
        return self.stated_cost is None or self.unit_of_stated_cost(report) is not None
