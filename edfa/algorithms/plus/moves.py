"""The moves of EDFA+ as Python calls them: each sets up a kernel, counts its steps and reads its result."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edfa._kernels.plus.attraction import SwarmSnapshot, attract
from edfa._kernels.plus.edge_assembly import Buffers
from edfa._kernels.plus.search_data import SearchData
from edfa._kernels.plus.walker import Walker
from edfa._kernels.plus.walks import WalkSettings, anneal, appraise, eliminate
from edfa.algorithms.plus.position import Penalties, Position
from edfa.model.objective import Objective
from edfa.model.solution import Solution
from edfa.search.run import Run
from edfa.search.swarm import NOBODY
from edfa.search.tour import NOTHING, Customers, Tour, as_customers, blank_tour, count_routes, measure, solution_of

Absences = NDArray[np.int64]  # for each stop, in how many steps it was left out


class InsertionParameters(NamedTuple):
    """How many positions an insertion tries. Long routes cross each other's ground, so it must then look farther."""

    for_each_stop: float = 1.5  # of a mean route
    fewest: int = 20
    most: int = 80
    without_routes: int = 40


INSERTION = InsertionParameters()


class Walk(NamedTuple):
    tour: Tour
    feasible: bool
    penalties: Penalties  # at which it ended


class Meeting(NamedTuple):
    leader: int  # the one whose legs helped, or NOBODY
    position: Position | None  # to which they led
    penalties: Penalties  # for the mover's next meeting


class Moves:
    """What one job can do, on one thread's buffers. All its moves together take at most `allowance` steps.

    What they find depends on `rng` and the allowance alone, and not on the thread.
    """

    def __init__(
        self,
        run: Run,
        data: SearchData,
        usual: Penalties,
        walker: Walker,
        buffers: Buffers,
        rng: np.random.Generator,
        allowance: int,
    ) -> None:
        self.rng = rng
        self.steps = 0
        self._run, self._data, self._usual = run, data, usual
        self._walker, self._buffers, self._allowance = walker, buffers, allowance

    @property
    def exhausted(self) -> bool:
        """The run was interrupted, or the allowance is spent. A move then takes no step."""
        return bool(self._walker.halt[0]) or self.steps >= self._allowance

    def build(self) -> Solution:
        """A first plan, by greedy insertion."""
        return self._complete(NOTHING, as_customers(range(1, self._run.instance.customers + 1)))

    def position_of(self, tour: Tour) -> Position:
        self._prepare(tour, self._usual)
        parts = blank_tour(len(tour))
        distance, time_warp, excess_load, dropped = appraise(self._data, self._walker, tour, parts)
        if not dropped:
            return Position.at(solution_of(tour, count_routes(tour), distance, self._run.objective))
        return Position(tour, distance, time_warp, excess_load, self._complete(parts[:-dropped], parts[-dropped:]))

    def place(self, tour: Tour, waiting: Customers, absences: Absences, steps: int) -> tuple[Tour, Customers]:
        """Ruin and recreate within the rules. Returns the routes with as many `waiting` customers as fit, and the rest.

        It adds to `absences`, and favours the customers who have the most.
        """
        return self._eliminate(tour, waiting, absences, self._affordable(steps), open_routes=False)

    def anneal(self, tour: Tour, waiting: Customers, penalties: Penalties, settings: WalkSettings) -> Walk:
        """Insert the `waiting` customers, and walk by annealed ruin and recreate."""
        self._prepare(tour, penalties)
        result, settings = (
            blank_tour(len(tour) + len(waiting)),
            settings._replace(steps=self._affordable(settings.steps)),
        )
        feasible = anneal(self._data, self._walker, tour, waiting, settings, result)
        self._count_steps()
        return Walk(result, feasible, self._penalties())

    def attract(
        self, snapshot: SwarmSnapshot, member: int, mover: Position, leaders: NDArray[np.int64], penalties: Penalties
    ) -> Meeting:
        """Let `member`, who is at `mover`, try the legs of `leaders` until one's help. A feasible mover stays so."""
        self._prepare(mover.tour, penalties)
        result, left = blank_tour(len(mover.tour)), self._allowance - self.steps
        leader = attract(
            self._data, self._walker, self._buffers, snapshot, member, mover.feasible, leaders, left, result
        )
        self._count_steps()
        penalties = self._penalties()
        return Meeting(leader, None if leader == NOBODY else self.position_of(result), penalties)

    def _complete(self, tour: Tour, waiting: Customers) -> Solution:
        """A feasible plan, with new routes for the customers who fit nowhere."""
        instance = self._run.instance
        whole, _ = self._eliminate(tour, waiting, no_absences(instance.customers), 0, open_routes=True)
        return measure(whole, instance, self._run.objective)

    def _eliminate(
        self, tour: Tour, waiting: Customers, absences: Absences, steps: int, open_routes: bool
    ) -> tuple[Tour, Customers]:
        self._prepare(tour, self._usual)
        result = blank_tour(len(tour) + len(waiting))
        left_out = eliminate(self._data, self._walker, tour, waiting, absences, steps, open_routes, result)
        self._count_steps()
        return result[: len(result) - left_out], result[len(result) - left_out :]

    def _prepare(self, tour: Tour, penalties: Penalties) -> None:
        status = self._walker.status[0]
        status["random"] = self.rng.bit_generator.random_raw()
        status["warp_penalty"], status["load_penalty"] = penalties
        status["usual_warp_penalty"], status["usual_load_penalty"] = self._usual
        status["partners"] = partners_for(len(tour), count_routes(tour))

    def _affordable(self, steps: int) -> int:
        return min(steps, self._allowance - self.steps)

    def _count_steps(self) -> None:
        self.steps += int(self._walker.status[0]["steps"])

    def _penalties(self) -> Penalties:
        status = self._walker.status[0]
        return Penalties(float(status["warp_penalty"]), float(status["load_penalty"]))


def partners_for(customers: int, routes: int) -> int:
    if not routes:
        return INSERTION.without_routes
    return int(min(max(INSERTION.for_each_stop * customers // routes, INSERTION.fewest), INSERTION.most))


def no_absences(customers: int) -> Absences:
    return np.zeros(customers + 1, np.int64)


def routes_for_a_walk(plan: Solution, objective: Objective) -> int:
    """How many routes a walk may fill: those of the plan, and about as many again where vehicles are free."""
    return max(plan.vehicles, min(2 * plan.vehicles + 2, objective.free_vehicles))
