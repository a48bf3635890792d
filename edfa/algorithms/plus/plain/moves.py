"""The moves of the plain search as Python calls them. `_kernels/shared` defines step, walk, partner and leader."""

import threading
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edfa._kernels.jit import Array
from edfa._kernels.plus.attraction import SwarmSnapshot, attract
from edfa._kernels.plus.edge_assembly import make_buffers
from edfa._kernels.plus.ejection import make_ejection_buffers
from edfa._kernels.plus.elimination import PlacingSettings, place_customers
from edfa._kernels.plus.walker import make_walker
from edfa._kernels.plus.walks import WalkSettings, anneal, evaluate
from edfa._kernels.shared.parameters import FORBIDDEN
from edfa._kernels.shared.search_data import search_data_of
from edfa.algorithms.plus.penalties import Penalties, usual_penalties
from edfa.algorithms.plus.plain.position import Position
from edfa.algorithms.plus.plain.savings import savings_plan
from edfa.algorithms.plus.workers import JobMoves, Workers
from edfa.model.plan.objective import Objective
from edfa.model.plan.solution import Solution
from edfa.search.run import Run
from edfa.search.swarm import NOBODY
from edfa.search.tour import Customers, Tour, blank_tour, count_routes, measure, solution_of

Weights = NDArray[np.int64]  # for each stop, one more than how often no room was found for it


class InsertionParameters(NamedTuple):
    """How many partners an insertion tries. Long routes overlap more, so an insertion must then look farther."""

    for_each_stop: float = 1.5  # the partners for each stop of a mean route
    fewest: int = 20
    most: int = 40


INSERTION = InsertionParameters()


class WalkResult(NamedTuple):
    tour: Tour
    feasible: bool
    penalties: Penalties  # the penalties at which the walk ended


class PlacingResult(NamedTuple):
    tour: Tour
    waiting: Customers
    fewest_waiting: int  # the fewest customers that waited at any time


class AttractionResult(NamedTuple):
    leader: int  # the firefly whose legs helped, or NOBODY
    position: Position | None  # the mover's new position
    penalties: Penalties  # for the mover's next meeting


class _ThreadBuffers(threading.local):
    """The scratch space of the kernels. Each thread makes its own on first use."""

    def __init__(self, size: int, halt: Array) -> None:
        self.walker = make_walker(size, halt)
        self.buffers = make_buffers(size)
        self.ejections = make_ejection_buffers(size)


class Moves(JobMoves):
    def __init__(self, pool: "WorkerPool", own: _ThreadBuffers, rng: np.random.Generator, max_steps: int) -> None:
        super().__init__(rng, max_steps, own.walker.halt)
        self._run, self._data, self._usual = pool.run, pool.data, pool.usual_penalties
        self._walker, self._buffers, self._ejections = own.walker, own.buffers, own.ejections

    def build(self) -> Solution:
        """Build a first plan by the savings method."""
        return self.position_of(savings_plan(self._data)).plan

    def position_of(self, tour: Tour) -> Position:
        """Evaluate the tour. If it breaks a rule, also build a repaired plan from it."""
        self._prepare(tour, self._usual)
        parts = blank_tour(len(tour))
        distance, time_warp, excess_load, dropped = evaluate(self._data, self._walker, tour, parts)
        if not dropped:
            return Position.at(solution_of(tour, count_routes(tour), distance, self._run.objective))
        return Position(tour, distance, time_warp, excess_load, self._complete(parts[:-dropped], parts[-dropped:]))

    def place(self, tour: Tour, waiting: Customers, weights: Weights, settings: PlacingSettings) -> PlacingResult:
        """Find room for the `waiting` customers within the rules, ejecting others. This raises their `weights`."""
        self._prepare(tour, self._usual)
        result, scratch = blank_tour(len(tour) + len(waiting)), (self._buffers.marks, self._ejections)
        settings = settings._replace(steps=self._affordable(settings.steps))
        left, fewest = place_customers(self._data, self._walker, *scratch, tour, waiting, weights, settings, result)
        self._count_steps()
        return PlacingResult(result[: len(result) - left], result[len(result) - left :], fewest)

    def anneal(self, tour: Tour, waiting: Customers, penalties: Penalties, settings: WalkSettings) -> WalkResult:
        """Insert the `waiting` customers, and anneal by ruin and recreate."""
        self._prepare(tour, penalties)
        result = blank_tour(len(tour) + len(waiting))
        settings = settings._replace(steps=self._affordable(settings.steps))
        feasible = anneal(self._data, self._walker, tour, waiting, settings, result)
        self._count_steps()
        return WalkResult(result, feasible, self._penalties())

    def attract(
        self, snapshot: SwarmSnapshot, member: int, mover: Position, leaders: NDArray[np.int64], penalties: Penalties
    ) -> AttractionResult:
        """Copy legs from one leader after another into the plan of firefly `member`, until that plan improves."""
        self._prepare(mover.tour, penalties)
        result, left = blank_tour(len(mover.tour)), self._max_steps - self.steps
        leader = attract(self._data, self._walker, self._buffers, snapshot, member, mover.tour, leaders, left, result)
        self._count_steps()
        penalties = self._penalties()
        return AttractionResult(leader, None if leader == NOBODY else self.position_of(result), penalties)

    def _complete(self, tour: Tour, waiting: Customers) -> Solution:
        """Return a feasible plan, with new routes for the customers that fit nowhere."""
        settings = WalkSettings(steps=0, hot=1.0, cold=1.0, routes=0, open_routes=True)
        walk = self.anneal(tour, waiting, Penalties(FORBIDDEN, FORBIDDEN), settings)
        return measure(walk.tour, self._run.instance, self._run.objective)

    def _prepare(self, tour: Tour, penalties: Penalties) -> None:
        status = self._walker.status[0]
        status["random"] = self.rng.bit_generator.random_raw()
        status["warp_penalty"], status["load_penalty"] = penalties
        status["usual_warp_penalty"], status["usual_load_penalty"] = self._usual
        status["partners"] = partner_count(len(tour), count_routes(tour))

    def _count_steps(self) -> None:
        self.steps += int(self._walker.status[0]["steps"])

    def _penalties(self) -> Penalties:
        status = self._walker.status[0]
        return Penalties(float(status["warp_penalty"]), float(status["load_penalty"]))


class WorkerPool(Workers[Moves]):
    """The workers of the plain search."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.data, self.usual_penalties = search_data_of(run.instance), usual_penalties(run.instance)
        self._own = _ThreadBuffers(len(self.data.places), self._halt)

    def _moves(self, rng: np.random.Generator, max_steps: int) -> Moves:
        return Moves(self, self._own, rng, max_steps)


def partner_count(customers: int, routes: int) -> int:
    if not routes:
        return INSERTION.most
    return int(min(max(INSERTION.for_each_stop * customers // routes, INSERTION.fewest), INSERTION.most))


def routes_for_a_walk(plan: Solution, objective: Objective) -> int:
    """Return how many routes a walk may fill: the plan's own, and as many again if vehicles do not count."""
    return max(plan.vehicles, min(2 * plan.vehicles + 2, objective.free_vehicles))
