"""The public operators: the paper's, and two of EDFA+."""

from functools import cached_property

import numpy as np

from edfa._kernels.plus.edge_assembly import Buffers, make_buffers
from edfa._kernels.plus.single_moves import local_search, ruin_and_recreate
from edfa._kernels.plus.walker import Walker, make_walker
from edfa._kernels.shared.search_data import SearchData, search_data_of
from edfa.algorithms.paper.operators import PaperOperators
from edfa.algorithms.plus.plain.moves import partners_for
from edfa.model.plan.solution import Solution


class Operators(PaperOperators):
    """Makes and changes solutions of one run's instance, and counts successors against its budget.

    Every solution that it returns is feasible, and compares by the run's objective. A method that is given a
    solution of another instance raises `ValueError`.

    Args:
        run: What `Algorithm.search` was given.
        settings: The variant of Algorithm 2. By default, that of the paper's experiments.
    """

    def ruin_and_recreate(self, solution: Solution, *, accept_worse: bool = False) -> Solution:
        """One step of EDFA+'s walk: cut strings of about ten nearby customers, and put each back where it costs least.

        It counts as one successor. The move is Christiaens and Vanden Berghe's (2020).

        Args:
            solution: The plan to change.
            accept_worse: Return the new plan even if it is no better, for a rule of acceptance of your own.

        Returns:
            The new plan. It is `solution` itself if that is not accepted, or if the budget of successors is spent.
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
        """EDFA+'s descent: 2-opt*, CROSS and Or-opt between near customers, until no such move gains.

        Each move that it makes counts as a successor, and a search in vain as one.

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
        status["partners"] = partners_for(self._run.instance.customers, solution.vehicles)
        return self._walker

    def _routes_for(self, solution: Solution) -> int:
        """One more than it has, if the objective has a vehicle to spare."""
        return max(solution.vehicles, min(solution.vehicles + 1, self._run.objective.free_vehicles))
