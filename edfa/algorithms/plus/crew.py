"""Threads that do walks. A walk's result depends on its seed alone, not on which thread takes it."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.random import Generator

from edfa._kernels.plus.attraction import SwarmSnapshot, attract
from edfa._kernels.plus.edge_assembly import make_buffers
from edfa._kernels.plus.search_data import search_data_of
from edfa._kernels.plus.walker import Walker, make_walker
from edfa._kernels.plus.walks import WalkSettings, anneal, appraise, eliminate
from edfa.model.solution import Solution
from edfa.search.run import Run
from edfa.search.tour import Tour, solution_of, tour_of

Outcome = TypeVar("Outcome")

_PARTNERS, _FEWEST_PARTNERS = 1.5, 20  # positions that an insertion tries, for each stop of a mean route
NONE = np.zeros(0, np.int16)  # no routes, or no customers


class Prices(NamedTuple):
    """What a unit of lateness and one of excess load cost, in distance."""

    warp: float
    load: float


class Walk(NamedTuple):
    tour: Tour
    feasible: bool
    prices: Prices  # at which it ended


class Firefly(NamedTuple):
    """A place in the search, which may break rules, and the lawful plan that stands for it."""

    tour: Tour
    faults: tuple[float, float, float]  # distance, lateness and overload
    plan: Solution  # with more vehicles, if need be, for the customers who break a rule

    @property
    def feasible(self) -> bool:
        return not (self.faults[1] or self.faults[2])

    @classmethod
    def at(cls, plan: Solution) -> "Firefly":
        return cls(tour_of(plan), (plan.distance, 0.0, 0.0), plan)


class Crew:
    def __init__(self, run: Run, free_vehicles: int, tail_swaps: float) -> None:
        instance = run.instance
        self.run = run
        self.free_vehicles = free_vehicles
        # The work is cut to fit the workers only under a time budget, since any other must repeat.
        self.hands = run.workers if run.budget.seconds else 1
        reach, visit = (
            float(instance.distance[0].mean()) or 1.0,
            instance.travel_time[0].mean() + instance.service.mean(),
        )
        self.usual_prices = Prices(
            3 * reach / (float(visit) or 1.0), 1.5 * reach / (float(instance.demand.mean()) or 1.0)
        )
        self._data = search_data_of(instance, tail_swaps)
        self._halt = np.zeros(1, np.uint8)
        self._threads = ThreadPoolExecutor(run.workers, "edfa-walk")
        self._own = threading.local()
        self._counting = threading.Lock()

    def __enter__(self) -> "Crew":
        return self

    def __exit__(self, *_: object) -> None:
        self._halt[0] = 1
        self._threads.shutdown(cancel_futures=True)

    @property
    def halted(self) -> bool:
        return bool(self._halt[0])

    @property
    def steps_taken(self) -> int:
        """By the thread that asks."""
        return getattr(self._own, "steps", 0)

    def do(self, jobs: Sequence[Callable[[Generator], Outcome]]) -> list[Outcome]:
        """Run jobs side by side, each with a generator of its own. An interruption cuts their walks short."""
        futures = [self._threads.submit(job, rng) for job, rng in zip(jobs, self.run.rng.spawn(len(jobs)), strict=True)]
        while wait(futures, timeout=0.02).not_done:
            self._halt[0] = self.run.interrupted or not threading.main_thread().is_alive()
        return [future.result() for future in futures]

    def build(self, rng: Generator) -> Solution:
        """A first plan, by greedy insertion."""
        return self._complete(rng, NONE, np.arange(1, len(self._data.places), dtype=np.int16))

    def firefly(self, rng: Generator, tour: Tour) -> Firefly:
        feasible_part = np.empty_like(tour)
        distance, warp, excess, dropped = appraise(self._data, self._walker(rng, tour), tour, feasible_part)
        if dropped:
            return Firefly(
                tour, (distance, warp, excess), self._complete(rng, feasible_part[:-dropped], feasible_part[-dropped:])
            )
        return Firefly.at(solution_of(tour, int(np.count_nonzero(tour < 0)), distance, self.run.objective))

    def place(self, rng: Generator, tour: Tour, waiting: Tour, absences: Any, steps: int) -> tuple[Tour, Tour]:
        """Routes with as many of the waiting customers as fit, and the rest. With no steps, routes are opened."""
        walker, result = self._walker(rng, tour), np.zeros(len(tour) + len(waiting), np.int16)
        routed = len(result) - eliminate(self._data, walker, tour, waiting, absences, steps, result)
        self._count(walker)
        return result[:routed], result[routed:]

    def anneal(self, rng: Generator, tour: Tour, waiting: Tour, prices: Prices, settings: WalkSettings) -> Walk:
        walker, result = self._walker(rng, tour, prices), np.zeros(len(tour) + len(waiting), np.int16)
        feasible = anneal(self._data, walker, tour, waiting, settings, result)
        self._count(walker)
        return Walk(result, feasible, _prices(walker))

    def attract(
        self, rng: Generator, snapshot: SwarmSnapshot, member: int, mover: Firefly, leaders: Any, prices: Prices
    ) -> tuple[int, Firefly | None, Prices]:
        """The first of `leaders` whose legs helped, where they led, and the prices for the next time."""
        walker, result = self._walker(rng, mover.tour, prices), np.empty_like(mover.tour)
        leader = attract(self._data, walker, self._own.buffers, snapshot, member, mover.feasible, leaders, result)
        self._count(walker)
        prices = _prices(walker)
        return leader, self.firefly(rng, result) if leader >= 0 else None, prices

    def measure(self, tour: Tour) -> Solution:
        stops, starts, distance = np.abs(tour), tour < 0, self._data.distance
        outward, homeward = (
            distance[np.where(starts, 0, np.roll(stops, 1)), stops],
            distance[stops[np.roll(starts, -1)], 0],
        )
        return solution_of(tour, int(starts.sum()), float(outward.sum() + homeward.sum()), self.run.objective)

    def cost(self, solution: Solution) -> tuple[int, float]:
        return max(solution.vehicles, self.free_vehicles), solution.distance

    def routes_for(self, plan: Solution) -> int:
        """How many routes a walk may fill: those of the plan, and more where vehicles are free."""
        return max(plan.vehicles, min(2 * plan.vehicles + 2, self.free_vehicles))

    def _complete(self, rng: Generator, tour: Tour, waiting: Tour) -> Solution:
        return self.measure(self.place(rng, tour, waiting, np.zeros(len(self._data.places), np.int64), 0)[0])

    def _walker(self, rng: Generator, tour: Tour, prices: Prices | None = None) -> Walker:
        if not hasattr(self._own, "walker"):
            self._own.walker = make_walker(len(self._data.places), self._halt)
            self._own.buffers = make_buffers(len(self._data.places))
        status = self._own.walker.status[0]
        status["random"] = rng.bit_generator.random_raw()
        if prices:
            status["warp_price"], status["load_price"] = prices
            status["usual_warp_price"], status["usual_load_price"] = self.usual_prices
        # Long routes cross each other's ground, so an insertion must look farther.
        routes = np.count_nonzero(tour < 0)
        status["partners"] = min(max(_PARTNERS * len(tour) // routes, _FEWEST_PARTNERS), 80) if routes else 40
        return self._own.walker

    def _count(self, walker: Walker) -> None:
        with self._counting:
            self.run.successors += (steps := int(walker.status[0]["steps"]))
        self._own.steps = self.steps_taken + steps


def _prices(walker: Walker) -> Prices:
    return Prices(float(walker.status[0]["warp_price"]), float(walker.status[0]["load_price"]))


def mean_leg(solution: Solution) -> float:
    """The unit of temperature, so that one setting serves every unit of distance."""
    return solution.distance / (len(tour_of(solution)) + solution.vehicles) or 1.0


def share_spent(run: Run, since: float) -> float:
    """Of the budget that was left at the progress `since`."""
    return (run.progress - since) / max(1 - since, 1e-9)
