"""The paper's starts and its route minimisation operator (Algorithm 2), callable from Python."""

from dataclasses import dataclass

import numpy as np

from edfa._kernels.paper import ejection, intra_route
from edfa._kernels.paper.firefly import hamming_distance as _hamming_distance
from edfa._kernels.paper.linked_routes import empty_routes
from edfa._kernels.paper.operator import complete, make_operator, successor
from edfa._kernels.paper.starts import I1_SETTINGS, i1_start, random_start
from edfa._kernels.problem import problem_of
from edfa.algorithms.inheritance import inherit
from edfa.model.diagnosis import require_servable
from edfa.model.solution import Solution, Tour
from edfa.search.run import Run
from edfa.search.settings import Configurable, setting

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


class Operators:
    """Makes and changes solutions of one run's instance, and counts successors against its budget."""

    def __init__(self, run: Run, settings: OperatorSettings | None = None) -> None:
        require_servable(run.instance)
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
        tour = self._new_tour()
        return Solution(tour, *random_start(self._problem, self._linked, self._run.rng, tour))

    def i1_start(self, variant: int = 0) -> Solution:
        """Solomon's I1 heuristic in one of its eight classic settings."""
        tour = self._new_tour()
        return Solution(tour, *i1_start(self._problem, self._linked, *I1_SETTINGS[variant % len(I1_SETTINGS)], tour))

    def population(self, size: int, good_share: float = 0.5) -> list[Solution]:
        """I1 solutions for `good_share` of it, then random ones. It is cut short if the run is interrupted."""
        members: list[Solution] = []
        while len(members) < size and not (members and self._run.interrupted):
            if len(members) >= round(size * good_share):
                members.append(self.random_start())
            elif len(members) < len(I1_SETTINGS):
                members.append(self.i1_start(len(members)))
            else:
                members.append(members[-len(I1_SETTINGS)])
        return members

    def successor(self, solution: Solution, *, accept_worse: bool = False) -> Solution:
        """Algorithm 2, once. With `accept_worse` its last test, that the result be better, is skipped.

        Once the run's budget of successors is spent, the solution comes back as it is.
        """
        if self._run._successors_left <= 0:
            return solution
        self._run.successors += 1
        tour = self._new_tour()
        most_routes = len(tour) if accept_worse else solution.vehicles
        source, choice = self._tour_of(solution), self._draw_choice(solution)
        cost = successor(self._problem, self._linked, self._operator, source, choice, most_routes, tour)
        result = Solution(tour, *cost)
        return result if accept_worse or result < solution else solution

    def crossover(self, solution: Solution, donor: Solution, share: float = 0.5) -> Solution:
        """Some of the donor's routes replace those that they overlap most; parallel reconstruction places the rest.

        It takes up to `share` of the routes that only the donor has, and counts as a successor.
        """
        self._tour_of(solution), self._tour_of(donor)
        if self._run._successors_left <= 0:
            return solution
        self._run.successors += 1
        tour, partial = self._new_tour(), inherit(solution, donor, share, self._run.rng).tour
        return Solution(tour, *complete(self._problem, self._linked, self._operator, partial, tour))

    def _draw_choice(self, solution: Solution) -> int:
        operator, customers = self._operator, self._run.instance.customers
        count = ejection.count_choices.py_func  # type: ignore[attr-defined]
        return int(self._run.rng.random() * count(operator.pool_kind, operator.pool_most, solution.vehicles, customers))

    def _tour_of(self, solution: Solution) -> Tour:
        if len(solution._tour) != self._run.instance.customers:  # kernels check no bounds
            raise ValueError("The solution belongs to another instance.")
        return solution._tour

    def _new_tour(self) -> Tour:
        return np.zeros(self._run.instance.customers, np.int16)


def hamming_distance(first: Solution, second: Solution) -> int:
    """The number of positions at which two solutions' giant tours, without their depots, differ."""
    if len(first._tour) != len(second._tour):
        raise ValueError("The solutions belong to different instances.")
    return _hamming_distance(first._tour, second._tour)
