"""The paper's starting plans and its route minimisation operator (Algorithm 2), callable from Python."""

from dataclasses import dataclass

from edfa._kernels.paper import ejection, intra_route
from edfa._kernels.paper.completion import complete
from edfa._kernels.paper.firefly import hamming_distance as _hamming_distance
from edfa._kernels.paper.linked_routes import empty_routes
from edfa._kernels.paper.operator import make_operator, successor
from edfa._kernels.paper.starts import I1_SETTINGS, finish_greedily, i1_start, random_start
from edfa._kernels.problem import problem_of
from edfa.algorithms.inheritance import inherit
from edfa.model.errors import InstanceError
from edfa.model.explain.unserved_text import require_servable
from edfa.model.plan.solution import Solution
from edfa.model.plan.unserved import detours
from edfa.search.run import Run
from edfa.search.settings import Configurable, setting
from edfa.search.tour import Tour, blank_tour, pack, solution_of, tour_of

_I1_EFFORT = 3_000_000  # the positions that I1 tries between two looks at the clock: roughly 50 ms
_POOLS = {
    "random-route": ejection.RANDOM_ROUTE,
    "smallest-routes": ejection.SMALLEST_ROUTES,
    "farthest": ejection.FARTHEST_CUSTOMERS,
}
_ROUTE_MOVES = {
    "none": 0,
    "or-opt": intra_route.OR_OPT,
    "2-opt": intra_route.TWO_OPT,
    "both": intra_route.OR_OPT | intra_route.TWO_OPT,
}


@dataclass(frozen=True, kw_only=True)
class OperatorSettings(Configurable):
    """The variants of Algorithm 2. The defaults are those of the paper's experiments."""

    pool: str = setting(
        "random-route",
        "To make a successor, these customers are taken out of their routes (ejected), and then inserted again.",
        choices={
            "random-route": "A random route",
            "smallest-routes": "The smallest routes",
            "farthest": "Those far from their route's centre",
        },
        label="Customers to eject",
    )
    pool_routes: int = setting(
        3, "If the smallest routes are ejected, this is the limit.", low=1, high=100, label="Maximum of routes to eject"
    )
    pool_customers: int = setting(
        20, "If far customers are ejected, this is the limit.", low=1, high=1000, label="Maximum of customers to eject"
    )
    optimize_routes: str = setting(
        "none",
        "Shorten the remaining routes by moving up to three stops (Or-opt), or by reversing a part (2-opt).",
        choices={"none": "No", "or-opt": "With Or-opt", "2-opt": "With 2-opt", "both": "With Or-opt and 2-opt"},
        label="Shorten the other routes",
    )
    proximity_reinsertion: bool = setting(
        False, "First try to insert each ejected customer into the nearest route.", label="Try the nearest route first"
    )
    neighbours: int = setting(
        20,
        "To find the nearest route, look at this many nearby customers.",
        low=1,
        high=200,
        label="Neighbours to look at",
    )


class PaperOperators:
    """The paper's operators. `edfa.operators.Operators` adds the moves of EDFA+, and explains the arguments."""

    def __init__(self, run: Run, settings: OperatorSettings | None = None) -> None:
        require_servable(run.instance)
        if detours(run.instance):
            raise InstanceError("Some stops are served only by a detour. Run the algorithm through edfa.solve.")
        settings = settings or OperatorSettings()
        self._run = run
        self._problem = problem_of(run.instance)
        self._linked = empty_routes(self._problem)
        self._operator = make_operator(
            self._problem,
            _POOLS[settings.pool],
            settings.pool_customers if settings.pool == "farthest" else settings.pool_routes,
            _ROUTE_MOVES[settings.optimize_routes],
            settings.neighbours if settings.proximity_reinsertion else 0,
        )

    def random_start(self) -> Solution:
        """Insert the customers in random order, each at a random feasible position, or else in a new route."""
        tour = self._new_tour()
        return self._solution(tour, *random_start(self._problem, self._linked, self._run.rng, tour))

    def i1_start(self, variant: int = 0) -> Solution:
        """Build a plan with Solomon's I1 insertion heuristic.

        If the run is interrupted meanwhile, the customers who are left go where they cost least, one by one.

        Args:
            variant: Which of Solomon's eight classic settings to use, from 0 to 7.
        """
        tour, settings = self._new_tour(), I1_SETTINGS[variant % len(I1_SETTINGS)]
        self._linked.counts["pooled"] = 0
        vehicles, distance = i1_start(self._problem, self._linked, *settings, _I1_EFFORT, tour)
        while not vehicles:
            if self._run.interrupted:
                return self._solution(tour, *finish_greedily(self._problem, self._linked, tour))
            vehicles, distance = i1_start(self._problem, self._linked, *settings, _I1_EFFORT, tour)
        return self._solution(tour, vehicles, distance)

    def population(self, size: int, good_share: float = 0.5) -> list[Solution]:
        """Build the paper's first swarm. If the run has a plan to start from, that plan is the first member.

        Args:
            size: The number of members. If the run is interrupted there are fewer, but at least one.
            good_share: The share of the members that come from I1. The others are random.
        """
        given = [self._run.start] if self._run.start and size else []
        made: list[Solution] = []
        size -= len(given)
        while len(made) < size and not ((given or made) and self._run.interrupted):
            if len(made) >= round(size * good_share):
                made.append(self.random_start())
            elif len(made) < len(I1_SETTINGS):
                made.append(self.i1_start(len(made)))
            else:
                made.append(made[-len(I1_SETTINGS)])
        return given + made

    def successor(self, solution: Solution, *, accept_worse: bool = False) -> Solution:
        """Apply Algorithm 2 once: eject some customers and put them back. It counts as one successor.

        Args:
            solution: The plan to change.
            accept_worse: Return the new plan even if it is no better than `solution`.

        Returns:
            The new plan. It is `solution` itself if the new plan is not accepted, or if no successors are left.
        """
        if self._run.successors_left <= 0:
            return solution
        self._run.successors += 1
        tour = self._new_tour()
        most_routes = len(tour) if accept_worse else self._run.objective.counted_vehicles(solution.vehicles)
        source, choice = self._tour_of(solution), self._draw_choice(solution)
        cost = successor(self._problem, self._linked, self._operator, source, choice, most_routes, tour)
        result = self._solution(tour, *cost)
        return result if accept_worse or result < solution else solution

    def crossover(self, solution: Solution, donor: Solution, share: float = 0.5) -> Solution:
        """Replace some routes of a plan by the donor's routes that overlap them most. It counts as one successor.

        Args:
            solution: The plan that receives routes. Parallel reconstruction places the customers left over.
            donor: The plan that gives the routes.
            share: Of the routes that only the donor has, at most this share is taken.

        Returns:
            The child, better or not. It is `solution` itself if the budget of successors is spent.
        """
        self._tour_of(solution), self._tour_of(donor)  # These calls refuse a plan of another instance.
        if self._run.successors_left <= 0:
            return solution
        self._run.successors += 1
        tour, partial = self._new_tour(), pack(inherit(solution.routes, donor.routes, share, self._run.rng).routes)
        return self._solution(tour, *complete(self._problem, self._linked, self._operator.offers, partial, False, tour))

    def _solution(self, tour: Tour, vehicles: int, distance: float) -> Solution:
        return solution_of(tour, vehicles, distance, self._run.objective)

    def _draw_choice(self, solution: Solution) -> int:
        operator, customers = self._operator, self._run.instance.customers
        count = ejection.count_choices.py_func  # type: ignore[attr-defined]
        return int(self._run.rng.random() * count(operator.pool_kind, operator.pool_most, solution.vehicles, customers))

    def _tour_of(self, solution: Solution) -> Tour:
        tour = tour_of(solution)
        if solution.unserved:
            raise ValueError("The solution leaves stops unserved.")
        if len(tour) != self._run.instance.customers:  # kernels check no bounds
            raise ValueError("The solution belongs to another instance.")
        return tour

    def _new_tour(self) -> Tour:
        return blank_tour(self._run.instance.customers)


def hamming_distance(first: Solution, second: Solution) -> int:
    """Measure the paper's distance between two solutions, `first` and `second`.

    Returns:
        The number of positions at which they differ, when the routes of each are written one after another.

    Raises:
        ValueError: If they do not serve the same number of customers.
    """
    tours = tour_of(first), tour_of(second)
    if len(tours[0]) != len(tours[1]):
        raise ValueError("The solutions belong to different instances.")
    return _hamming_distance(*tours)
