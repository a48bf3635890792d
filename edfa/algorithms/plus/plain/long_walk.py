"""Anneal one plan for a long time, region by region. A step then takes the same time in a plan of any size."""

import math
from collections.abc import Generator
from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np

from edfa._kernels.plus.walks import WalkSettings
from edfa.algorithms.plus.penalties import Penalties
from edfa.algorithms.plus.plain.moves import Moves, WorkerPool
from edfa.algorithms.plus.plain.position import Position, mean_inner_leg
from edfa.algorithms.plus.plain.regions import regions_of
from edfa.algorithms.plus.snapshot import Phase, lone_snapshot
from edfa.model.plan.solution import Solution
from edfa.search.swarm import Swarm
from edfa.search.tour import NOTHING, count_routes


class LongWalkParameters(NamedTuple):
    hot: float = 0.2  # the first temperature, in mean routes, since long routes need more heat to change
    cold: float = 0.05  # the last temperature, in mean legs
    ample_steps: int = 1000  # for each customer; a walk with fewer would not recover from the greatest heat
    haste: float = 0.2  # such a walk skips this share of the cooling for each factor of e that it lacks in steps
    keep_best_from: float = 0.98  # before this share of the walk, a stretch passes on its last plan, not its best
    quench_steps: int = 10  # for each customer

    # The walk is divided into stretches. A stretch has one temperature, and is one generation.
    stretches: int = 50  # the number of stretches, as far as the next two limits on their steps allow
    shortest_stretch: int = 100
    longest_stretch: int = 16  # for each customer
    fewest_customers: int = 250  # in that limit, a smaller instance counts as having this many customers

    # The share of the steps that should be feasible. Breaking rules helps a small plan out of a local optimum,
    # but a large plan has no time for that.
    feasible_share: float = 0.9
    feasible_share_if_small: float = 0.5
    small: int = 500  # the most customers of a small plan
    penalty_step: float = 0.05  # penalties that adapt faster swing wildly, and cost about 0.7% of distance

    most_routes: int = 24  # the most routes in a region
    fewest_routes: int = 3


LONG_WALK = LongWalkParameters()


class LongWalk:
    """The state of a long walk, which is planned to take this `share` of the budget that is left."""

    def __init__(self, pool: WorkerPool, start: Solution, share: float = 1.0) -> None:
        customers, steps = pool.run.instance.customers, pool.steps_left() * share
        self.position = Position.at(start)
        self._pool, self._penalties = pool, pool.usual_penalties
        self._shortest = start  # its mean leg is the unit of temperature
        longest = LONG_WALK.longest_stretch * max(customers, LONG_WALK.fewest_customers)
        self._steps = min(max(steps / LONG_WALK.stretches, LONG_WALK.shortest_stretch), longest)
        self._skipped = min(LONG_WALK.haste * math.log(max(LONG_WALK.ample_steps * customers / steps, 1)), 1)
        is_small = customers <= LONG_WALK.small
        self._feasible_share = LONG_WALK.feasible_share_if_small if is_small else LONG_WALK.feasible_share

    def stretch(self, spent: float) -> None:
        """Walk on, at the temperature that belongs to the share of the walk that is `spent`."""
        hot = max(LONG_WALK.hot * self._pool.run.instance.customers / count_routes(self.position.tour), 1)
        heat = hot * (LONG_WALK.cold / hot) ** (self._skipped + spent * (1 - self._skipped))
        self._walk(self._steps, heat, keep_last=spent < LONG_WALK.keep_best_from)

    def quench(self, until: float) -> Solution:
        """Make a short, cold walk, which takes the easy gains. Its result is never worse than its start.

        Under a budget of successors, it ends when the share `until` of that budget is spent.
        """
        steps = LONG_WALK.quench_steps * self._pool.run.instance.customers
        self._walk(steps, LONG_WALK.cold, keep_last=False, until=until)
        return self.position.plan

    def _walk(self, steps: float, heat: float, keep_last: bool, until: float = 1.0) -> None:
        run, tour = self._pool.run, self.position.tour
        heat *= mean_inner_leg(self._shortest, run.instance)
        vehicles = count_routes(tour)
        spare_vehicles = run.objective.free_vehicles - vehicles
        jobs = []
        for number, region in enumerate(regions_of(tour, self._count_regions(vehicles), run.instance.plane, run.rng)):
            routes = count_routes(region) + 1 if number < spare_vehicles else count_routes(region)
            settings = WalkSettings(
                steps=math.ceil(steps * len(region) / run.instance.customers),
                hot=heat,
                cold=heat,
                routes=routes,
                free_vehicles=routes if spare_vehicles >= 0 else 0,
                keep_last=keep_last,
                feasible_share=self._feasible_share,
                penalty_step=LONG_WALK.penalty_step,
            )
            job = partial(Moves.anneal, tour=region, waiting=NOTHING, penalties=self._penalties, settings=settings)
            jobs.append(job)
        walks = self._pool.do(jobs, until=until)
        self._penalties = Penalties(*map(geometric_mean, zip(*(walk.penalties for walk in walks), strict=True)))
        self.position = self._pool.own_moves().position_of(np.concatenate([walk.tour for walk in walks]))
        self._shortest = min(self._shortest, self.position.plan, key=lambda plan: plan.distance)

    def _count_regions(self, vehicles: int) -> int:
        """Choose the number of regions so that each worker gets equally many."""
        jobs = self._pool.parallel_jobs
        wanted = jobs * math.ceil(vehicles / (LONG_WALK.most_routes * jobs))
        return min(wanted, max(vehicles // LONG_WALK.fewest_routes, 1))


def walk_alone(pool: WorkerPool, start: Solution) -> Generator[Swarm, None, Solution]:
    """Yield each stretch until the run is finished. Return the best plan."""
    run, walk = pool.run, LongWalk(pool, start)
    began, best = run.progress, start
    while not run.finished:
        before, tried_before = walk.position.plan, run.successors
        walk.stretch(pool.spent_since(began))
        best = min(best, walk.position.plan)
        yield lone_snapshot(Phase.LONG_WALK, walk.position.plan, before, run.successors - tried_before)
    return best
