"""The plan that a run started from, with the names by which its drivers know their vehicles."""

from itertools import count
from typing import NamedTuple

from edfa.model.plan.given_plan import GivenPlan
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import MAX_VEHICLES


class EarlierPlan(NamedTuple):
    routes: dict[int, list[int]]  # Each route is under the number of its vehicle.
    names: dict[int, str]  # The names of those vehicles.

    @classmethod
    def of(cls, instance: Instance, plan: GivenPlan) -> "EarlierPlan":
        """Number the plan's vehicles. Of a vehicle with two routes, only the first route is kept."""
        assigned = plan.assigned(instance)
        most = min(instance.max_vehicles or instance.customers, MAX_VEHICLES)
        are_numbers = instance.is_plain and {one.name for one, _ in assigned} <= set(map(str, range(1, most + 1)))
        routes: dict[int, list[int]] = {}
        numbers: dict[str, int] = {}
        for vehicle, route in assigned:
            number = numbers.setdefault(vehicle.name, int(vehicle.name) if are_numbers else vehicle.number)
            routes.setdefault(number, route)
        return cls(routes, {number: name for name, number in numbers.items()})

    def names_in(self, instance: Instance, solution: Solution) -> list[str]:
        """Return the name of each route's vehicle. On a plain instance, a new vehicle gets an unused number as name."""
        if not instance.is_plain:
            return [instance.vehicle(number).name for number in solution.driven_by]
        taken, names = set(self.names.values()), []
        for number in solution.driven_by:
            names.append(self.names.get(number) or next(name for name in map(str, count(number)) if name not in taken))
            taken.add(names[-1])
        return names
