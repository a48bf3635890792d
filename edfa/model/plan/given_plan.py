"""A plan as a user gave it: unchecked, and with their own names for its vehicles."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from edfa.model.errors import InstanceError
from edfa.model.plan.checker import Report, check_vehicles
from edfa.model.problem.instance import Instance
from edfa.model.problem.rounding import other_roundings
from edfa.model.problem.vehicles import Vehicle
from edfa.model.words import listing, quoted

_COST_TOLERANCE = 0.011  # A stated cost has two decimals at most, and may have been cut to them.


@dataclass(frozen=True)
class GivenPlan:
    routes: list[list[int]]
    vehicles: list[str]  # The name of each route's vehicle.
    passed_over: list[str] = field(default_factory=list)  # The plan's stops that the instance has left out.
    columns: dict[str, str] = field(default_factory=dict)  # If it came from a table, the header for each field.
    stated_cost: float | None = None
    by_number: bool = False  # Whether the vehicles' names are their places in the fleet.

    def omitted(self, customers: Iterable[int]) -> list[int]:
        """Return those of the customers that the plan does not visit."""
        return sorted(set(customers).difference(*self.routes))

    def assigned(self, instance: Instance) -> list[tuple[Vehicle, list[int]]]:
        """Return the routes that are not empty, each with its vehicle."""
        used = [(name, route) for name, route in zip(self.vehicles, self.routes, strict=True) if route]
        if instance.is_plain:
            return [(instance.vehicle(k)._replace(name=name), route) for k, (name, route) in enumerate(used, start=1)]
        vehicles, known = instance.rules.vehicles, dict[str, Vehicle]()
        for field_name in ("number",) if self.by_number else ("number", "driver", "title", "name"):
            known |= {str(getattr(vehicle, field_name)).casefold(): vehicle for vehicle in vehicles}
        if unknown := [name for name, _ in used if name.casefold() not in known]:
            fleet = listing(vehicle.title for vehicle in vehicles)
            raise InstanceError(f"The plan has the vehicle {quoted(unknown[0])}, but the fleet has {fleet}.")
        return [(known[name.casefold()], route) for name, route in used]

    def check(self, instance: Instance, may_omit: Iterable[int] = (), fleet_limit: bool = True) -> Report:
        """Check the plan. It need not visit the customers in `may_omit`, but if it does, every rule holds there."""
        return check_vehicles(instance, self.assigned(instance), fleet_limit, self.omitted(may_omit), self.passed_over)

    def rounding_that_fits(self, instance: Instance, report: Report, may_omit: Sequence[int] = ()) -> str | None:
        """Return another rounding of distances, if only with that one the plan is feasible and has its stated cost."""
        if report.feasible and self._costs_as_stated(report):
            return None
        for rounding, other in other_roundings(instance):
            if self.stated_cost is None and rounding == "down":  # That would excuse any slight lateness.
                continue
            found = self.check(other, may_omit)
            if found.feasible and self._costs_as_stated(found):
                return rounding
        return None

    def unit_of_stated_cost(self, report: Report) -> float | None:
        """Return the unit in which the stated cost is right, if any. PyVRP uses tenths, thousandths or hundreds."""
        for unit in (1, 0.1, 0.001, 100) if report._account else (1,):
            # Costs in thousandths may have been summed from legs that were rounded to those.
            tolerance = max(_COST_TOLERANCE, 1e-6 * report.cost / unit if unit == 0.001 else 0.0)
            if self.stated_cost is not None and abs(report.cost / unit - self.stated_cost) < tolerance:
                return unit
        return None

    def _costs_as_stated(self, report: Report) -> bool:
        return self.stated_cost is None or self.unit_of_stated_cost(report) is not None
