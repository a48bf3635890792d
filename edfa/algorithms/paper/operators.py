"""The paper's starts and its route minimisation operator (Algorithm 2), callable from Python."""

from dataclasses import dataclass

from edfa._kernels.paper import ejection, intra_route
from edfa._kernels.paper.completion import complete
from edfa._kernels.paper.firefly import hamming_distance as _hamming_distance
from edfa._kernels.paper.linked_routes import empty_routes
from edfa._kernels.paper.operator import make_operator, successor
from edfa._kernels.paper.starts import I1_SETTINGS, finish_in_haste, i1_start, random_start
from edfa._kernels.problem import problem_of
from edfa.algorithms.inheritance import inherit
from edfa.model.errors import InstanceError
from edfa.model.explain.unserved_text import require_servable
from edfa.model.plan.solution import Solution
from edfa.model.plan.unserved import detours
from edfa.search.run import Run
from edfa.search.settings import Configurable, setting
from edfa.search.tour import Tour, blank_tour, pack, solution_of, tour_of

_I1_EFFORT = 3_000_000  # positions from one look at the clock to the next, or roughly 50 ms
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
        "Who is ejected: the customers of a random route, those of the smallest routes, or those "
        "farthest from their route's centre of gravity.",
        choices=tuple(_POOLS),
    )
    pool_routes: int = setting(3, "The smallest-routes pool ejects from 1 to this many routes.", low=1, high=100)
    pool_customers: int = setting(20, "The farthest pool ejects from 1 to this many customers.", low=1, high=1000)
    optimize_routes: str = setting(
        "none",
        "Shorten the remaining routes by moving up to three stops (Or-opt) or reversing a stretch (2-opt).",
        choices=tuple(_ROUTE_MOVES),
    )
    proximity_reinsertion: bool = setting(False, "First try each ejected customer in the nearest route.")
    neighbours: int = setting(20, "How many near customers are asked for the nearest route.", low=1, high=200)


class PaperOperators:
    """`edfa.operators.Operators`, which describes it, without the moves of EDFA+."""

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
        """Customers in random order, each at a random feasible position; a new route only if there is none."""
        tour = self._new_tour()
        return self._solution(tour, *random_start(self._problem, self._linked, self._run.rng, tour))

    def i1_start(self, variant: int = 0) -> Solution:
        """The plan of Solomon's I1 heuristic in one of its eight classic settings, numbered from 0.

        If the run is interrupted meanwhile, the customers who are left go where they cost least, one by one.
        """
        tour, settings = self._new_tour(), I1_SETTINGS[variant % len(I1_SETTINGS)]
        self._linked.counts["pooled"] = 0
        vehicles, distance = i1_start(self._problem, self._linked, *settings, _I1_EFFORT, tour)
        while not vehicles:
            if self._run.interrupted:
                return self._solution(tour, *finish_in_haste(self._problem, self._linked, tour))
            vehicles, distance = i1_start(self._problem, self._linked, *settings, _I1_EFFORT, tour)
        return self._solution(tour, vehicles, distance)

    def population(self, size: int, good_share: float = 0.5) -> list[Solution]:
        """The paper's first swarm. If the run has a plan to start from, that is the first member.

        Args:
            size: The number of members. If the run is interrupted there are fewer, but at least one.
            good_share: The share of them that come from I1. The others are random.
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
        """Algorithm 2, once: eject some customers and put them back. It counts as one successor.

        Args:
            solution: The plan to change.
            accept_worse: Skip the algorithm's last test, that the result be better.

        Returns:
            The new plan. It is `solution` itself if that test fails, or if the budget of successors is spent.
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
        """Some of the donor's routes replace those that they overlap most. It counts as one successor.

        Args:
            solution: The plan that receives routes. Parallel reconstruction places the customers left over.
            donor: The plan that gives them.
            share: The most that is taken of the routes that only the donor has.

        Returns:
            The child, better or not. It is `solution` itself if the budget of successors is spent.
        """
        self._tour_of(solution), self._tour_of(donor)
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
    """The paper's distance between two solutions.

    Returns:
        The number of positions at which they differ, when each one's routes are written one after another.

    Raises:
        ValueError: If they do not serve the same number of customers.
    """
    tours = tour_of(first), tour_of(second)
    if len(tours[0]) != len(tours[1]):
        raise ValueError("The solutions belong to different instances.")
    return _hamming_distance(*tours)
