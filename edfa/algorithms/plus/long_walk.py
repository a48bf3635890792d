"""One long annealing of one plan. Several workers share it out by region."""

import math
from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from edfa._kernels.plus.walks import WalkSettings
from edfa.algorithms.plus.moves import Moves
from edfa.algorithms.plus.position import mean_leg
from edfa.algorithms.plus.snapshot import Phase, lone_snapshot
from edfa.algorithms.plus.workers import WorkerPool, share_spent
from edfa.model.arrays import Floats
from edfa.model.solution import Solution
from edfa.search.swarm import Swarm
from edfa.search.tour import NOTHING, Tour, count_routes, measure, split_routes, sum_by_route, tour_of


class LongWalkParameters(NamedTuple):
    hot: float = 0.14  # in mean routes, since long routes need more heat to change their shape
    cold: float = 0.025  # in mean legs
    keep_best_from: float = 0.98  # of the walk; before that, a stretch hands on its last plan and not its best

    # The walk comes in stretches, each at one temperature. A stretch is a generation.
    stretches: int = 50  # if that leaves each a length between these:
    shortest_stretch: int = 100
    longest_stretch: int = 4000  # for each worker
    most_workers_counted: int = 3

    # The share of its steps that are to be feasible. Breaking rules frees a small plan from its basin, but a large
    # one has no time for that.
    feasible_share: float = 0.9
    feasible_share_if_small: float = 0.5
    small: int = 300  # customers

    region_customers: int = 1000  # at most
    region_routes: int = 3  # at least


LONG_WALK = LongWalkParameters()


class LongWalk:
    def __init__(self, pool: WorkerPool, start: Solution) -> None:
        customers, jobs = pool.run.instance.customers, pool.parallel_jobs
        self._pool = pool
        self._shortest = start  # its mean leg is the unit of temperature
        regions = jobs * math.ceil(customers / (LONG_WALK.region_customers * jobs))
        self._penalties = [pool.usual_penalties] * regions
        longest = LONG_WALK.longest_stretch * min(jobs, LONG_WALK.most_workers_counted)
        self._steps = int(
            min(max(pool.steps_left() / regions / LONG_WALK.stretches, LONG_WALK.shortest_stretch), longest)
        )
        is_small = customers <= LONG_WALK.small
        self._feasible_share = LONG_WALK.feasible_share_if_small if is_small else LONG_WALK.feasible_share

    def stretch(self, plan: Solution, spent: float) -> Solution:
        """Walk on from `plan`, at the temperature that belongs to the share of the walk that is `spent`."""
        run = self._pool.run
        self._shortest = min(self._shortest, plan, key=lambda one: one.distance)
        hot = max(LONG_WALK.hot * run.instance.customers / plan.vehicles, 1)
        heat = mean_leg(self._shortest, run.instance) * hot * (LONG_WALK.cold / hot) ** spent
        regions = _sectors(tour_of(plan), len(self._penalties), run.instance.plane, run.rng)
        spare_vehicles = run.objective.free_vehicles - plan.vehicles
        jobs = []
        for number, region in enumerate(regions):
            routes = count_routes(region) + 1 if number < spare_vehicles else count_routes(region)
            free, keep_last = routes if spare_vehicles >= 0 else 0, spent < LONG_WALK.keep_best_from
            settings = WalkSettings(self._steps, heat, heat, routes, free, keep_last, self._feasible_share)
            jobs.append(
                partial(
                    Moves.anneal, tour=region, waiting=NOTHING, penalties=self._penalties[number], settings=settings
                )
            )
        walks = self._pool.do(jobs)
        self._penalties[: len(walks)] = [walk.penalties for walk in walks]
        tours = [walk.tour if walk.feasible else region for walk, region in zip(walks, regions, strict=True)]
        return measure(np.concatenate(tours), run.instance, run.objective)


def walk_alone(pool: WorkerPool, start: Solution) -> Generator[Swarm, None, Solution]:
    """Yield each stretch until the run is finished. Returns the best plan."""
    run, walk = pool.run, LongWalk(pool, start)
    began, plan, best = run.progress, start, start
    while not run.finished:
        before, tried_before = plan, run.successors
        plan = walk.stretch(plan, share_spent(run, began))
        best = min(best, plan)
        yield lone_snapshot(Phase.LONG_WALK, plan, before, run.successors - tried_before)
    return best


def _sectors(tour: Tour, count: int, plane: Floats, rng: np.random.Generator) -> list[Tour]:
    """Up to `count` groups of neighbouring routes: sectors around the depot, turned at random each time."""
    centres = sum_by_route(tour, plane - plane[0])
    angles = (np.arctan2(*centres.T) + rng.uniform(0, 2 * np.pi)) % (2 * np.pi)
    routes = split_routes(tour)
    groups = np.array_split(np.argsort(angles), min(count, max(len(routes) // LONG_WALK.region_routes, 1)))
    return [np.concatenate([routes[route] for route in group]) for group in groups]
