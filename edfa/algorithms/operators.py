"""The public operators: those of the paper, and two moves of EDFA+."""

from functools import cached_property

import numpy as np

from edfa._kernels.plus.edge_assembly import Buffers, make_buffers
from edfa._kernels.plus.single_moves import local_search, ruin_and_recreate
from edfa._kernels.plus.walker import Walker, make_walker
from edfa._kernels.shared.search_data import SearchData, search_data_of
from edfa.algorithms.paper.operators import PaperOperators
from edfa.algorithms.plus.plain.moves import partner_count
from edfa.model.plan.solution import Solution


class Operators(PaperOperators):
    """Makes and changes solutions of one run's instance, and counts successors against its budget.

    Every solution that it returns is feasible, and compares by the run's objective. A method that is given a
    solution of another instance raises `ValueError`.

    Args:
        run: The run that `Algorithm.search` was given.
        settings: The variant of Algorithm 2. The default is the variant of the paper's experiments.
    """

    def ruin_and_recreate(self, solution: Solution, *, accept_worse: bool = False) -> Solution:
        """Cut about ten nearby customers out of their routes, and put each back where it costs least.

        This is the ruin and recreate of Christiaens and Vanden Berghe (2020). It counts as one successor.

        Args:
            solution: The plan to change.
            accept_worse: Return the new plan even if it is no better, so that you can decide on it yourself.

        Returns:
            The new plan. It is `solution` itself if the new plan is not accepted, or if no successors are left.
        """
        source, tour = self._tour_of(solution), self._new_tour()
        if self._run.successors_left <= 0:
            return solution
        self._run.successors += 1
        walker = self._walker_for(solution)
        vehicles, distance = ruin_and_recreate(self._search_data, walker, source, self._routes_for(solution), tour)
        if not vehicles:
            return solution
        result = self._solution(tour, vehicles, distance)
        return result if accept_worse or result < solution else solution

    def local_search(self, solution: Solution) -> Solution:
        """Apply 2-opt*, CROSS exchange and Or-opt between near customers, until no such move shortens the plan.

        Each move counts as one successor. A search that finds no move counts as one, too.

        Args:
            solution: The plan to improve.

        Returns:
            A better plan, or else `solution` itself.
        """
        source, tour = self._tour_of(solution), self._new_tour()
        if self._run.successors_left <= 0:
            return solution
        walker, marks = self._walker_for(solution), self._buffers.marks
        vehicles, distance = local_search(self._search_data, walker, marks, source, self._run.successors_left, tour)
        moves = int(walker.status[0]["steps"])
        self._run.successors += max(moves, 1)
        return min(solution, self._solution(tour, vehicles, distance)) if vehicles and moves else solution

    @cached_property
    def _search_data(self) -> SearchData:
        return search_data_of(self._run.instance)

    @cached_property
    def _walker(self) -> Walker:
        return make_walker(self._run.instance.customers + 1, np.zeros(1, np.uint8))

    @cached_property
    def _buffers(self) -> Buffers:
        return make_buffers(self._run.instance.customers + 1)

    def _walker_for(self, solution: Solution) -> Walker:
        status = self._walker.status[0]
        status["random"] = self._run.rng.bit_generator.random_raw()
        status["partners"] = partner_count(self._run.instance.customers, solution.vehicles)
        return self._walker

    def _routes_for(self, solution: Solution) -> int:
        """Return how many routes a step may fill: one more than now, if the objective has a vehicle to spare."""
        return max(solution.vehicles, min(solution.vehicles + 1, self._run.objective.free_vehicles))
