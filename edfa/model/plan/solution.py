"""A plan: its routes, who drives them, and whom they leave out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from edfa.model.errors import InfeasibleError
from edfa.model.plan.checker import assign_vehicles, check
from edfa.model.plan.costs import Account
from edfa.model.plan.objective import FEWEST_VEHICLES, Objective, Rank
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.trip import Trip
from edfa.model.problem.instance import Instance


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Solution:
    """A plan that keeps every rule. `from_routes` makes one.

    `a < b` means that a is the better one by the objective of their run. Plans from no run, or from runs with
    different objectives, are compared by vehicles and then distance. `a == b` means that they are the same plan.

    Attributes:
        vehicles: The number of routes.
        distance: The total length of the routes.
        unserved: The numbers of the customers that no route visits.
    """

    _routes: Iterable[Sequence[int]]  # A search keeps them packed, and unpacks them only when they are read.
    vehicles: int
    distance: float
    _objective: Objective | None = None
    _driven_by: tuple[int, ...] = ()  # This is empty if the vehicles are 1, 2, 3 and so on.
    unserved: tuple[int, ...] = ()
    _account: Account | None = None  # A plan for a plain instance has none.

    @classmethod
    def from_routes(
        cls,
        instance: Instance,
        routes: Iterable[Sequence[int]],
        *,
        driven_by: Sequence[int] | None = None,
        unserved: Iterable[int] = (),
        objective: Objective | None = None,
    ) -> "Solution":
        """Check and measure routes. They may outnumber the fleet, as a search's first plans often do.

        Args:
            instance: The problem.
            routes: The customers of each route in driving order, numbered 1 to n. Empty routes are dropped.
            driven_by: The number of each route's vehicle. By default 1, 2, 3 and so on.
            unserved: The customers that the plan leaves out on purpose.
            objective: The objective by which `<` compares the plan. Within a search, give `run.objective`.

        Raises:
            InfeasibleError: If the plan breaks a rule.
        """
        assigned, unserved = assign_vehicles(routes, driven_by), list(unserved)
        numbers, used = [number for number, _ in assigned], [route for _, route in assigned]
        report = check(instance, used, fleet_limit=False, driven_by=numbers, unserved=unserved)
        if not report.feasible:
            raise InfeasibleError(" ".join(report.violations[:3]))
        kept = tuple(tuple(map(int, route)) for route in used)
        left_out = tuple(sorted(set(range(1, instance.customers + 1)).difference(*kept)))
        return cls(kept, report.vehicles, report.distance, objective, tuple(numbers), left_out, report._account)

    @property
    def routes(self) -> list[list[int]]:
        """The customers of each route in driving order, without the depot. They are numbered 1 to n as in the file."""
        return [list(route) for route in self._routes]

    @property
    def driven_by(self) -> tuple[int, ...]:
        """The number of each route's vehicle."""
        return self._driven_by or tuple(range(1, self.vehicles + 1))

    @property
    def cost(self) -> float:
        """The cost of the plan. Where the instance gives no costs, the cost is the distance."""
        return self._account.cost if self._account else self.distance

    def __lt__(self, other: "Solution") -> bool:
        objective = self._objective
        if objective is None or objective is not other._objective:
            objective = _shared_objective(objective, other._objective)
        return rank_of(self, objective) < rank_of(other, objective)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        unserved = f", {len(self.unserved)} unserved" if self.unserved else ""
        return f"<Solution: {self.vehicles} vehicles, distance {self.distance:.2f}{unserved}>"

    def _identity(self) -> tuple[object, ...]:
        return tuple(map(tuple, self._routes)), self.driven_by, self.unserved


def trips_of(instance: Instance, solution: Solution) -> list[Trip]:
    """Schedule each route of the plan."""
    driven = zip(solution.driven_by, solution.routes, strict=True)
    return [schedule(instance, instance.vehicle(number), route) for number, route in driven]


def plan_of_routes(instance: Instance, routes: Mapping[int, Sequence[int]], objective: Objective | None) -> Solution:
    """Check routes that are given by the numbers of their vehicles. The customers on no route count as unserved."""
    unserved = set(range(1, instance.customers + 1)).difference(*routes.values())
    return Solution.from_routes(
        instance, routes.values(), driven_by=list(routes), unserved=unserved, objective=objective
    )


def rank_of(solution: Solution, objective: Objective) -> Rank:
    if solution._account:
        return objective.fleet_rank(solution.vehicles, solution.distance, solution._account)
    return objective.rank(solution.vehicles, solution.distance, len(solution.unserved))


def _shared_objective(first: Objective | None, second: Objective | None) -> Objective:
    if first is None or second is None or first == second:
        return first or second or FEWEST_VEHICLES
    return FEWEST_VEHICLES
