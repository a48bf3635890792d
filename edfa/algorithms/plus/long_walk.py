"""One long annealing of one plan. Several workers share it out by region."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from edfa._kernels.plus.walks import WalkSettings
from edfa.algorithms.plus.crew import NONE, Crew, mean_leg, share_spent
from edfa.model.arrays import Floats
from edfa.model.solution import Solution
from edfa.search.swarm import Swarm
from edfa.search.tour import Tour, tour_of

_HOT = 0.14  # in mean routes, since long routes need more heat to change their shape
_COLD = 0.025  # in mean legs
_LONGEST_STRETCH = 4000
# Of a walk's steps. Breaking rules frees a small plan from its basin; a large one has no time for that.
_FEASIBLE_SHARE, _FEASIBLE_SHARE_IF_SMALL, _SMALL = 0.9, 0.5, 300
_FEWEST_ROUTES = 3
_REGION_CUSTOMERS = 1000


class LongWalk:
    def __init__(self, crew: Crew, start: Solution, steps: float) -> None:
        customers = crew.run.instance.customers
        self._crew, self._shortest = crew, start
        self._regions = crew.hands * -(-customers // (_REGION_CUSTOMERS * crew.hands))
        self._prices = [crew.usual_prices] * self._regions
        self._steps = int(min(max(steps / self._regions / 50, 100), _LONGEST_STRETCH * min(crew.hands, 3)))
        self._feasible_share = _FEASIBLE_SHARE_IF_SMALL if customers <= _SMALL else _FEASIBLE_SHARE

    def go_on(self, plan: Solution, spent: float) -> Solution:
        """One stretch, at the temperature that belongs to the share of the walk that is `spent`."""
        crew, run = self._crew, self._crew.run
        self._shortest = min(self._shortest, plan, key=lambda one: one.distance)
        hot = max(_HOT * run.instance.customers / plan.vehicles, 1)
        heat = mean_leg(self._shortest) * hot * (_COLD / hot) ** spent
        jobs = []
        for k, region in enumerate(_split(plan, self._regions, run.instance.plane, run.rng)):
            routes = int((region < 0).sum()) + (k < crew.free_vehicles - plan.vehicles)
            free = routes * (plan.vehicles <= crew.free_vehicles)
            settings = WalkSettings(self._steps, heat, heat, routes, free, spent < 0.98, self._feasible_share)
            jobs.append(partial(self._anneal, k, region, settings))
        return crew.measure(np.concatenate(crew.do(jobs)))

    def _anneal(self, k: int, region: Tour, settings: WalkSettings, rng: Generator) -> Tour:
        tour, feasible, self._prices[k] = self._crew.anneal(rng, region, NONE, self._prices[k], settings)
        return tour if feasible else region


def walk_alone(crew: Crew, plan: Solution, steps: float) -> Iterator[Swarm]:
    began, walk = crew.run.progress, LongWalk(crew, plan, steps)
    while True:
        plan = walk.go_on(plan, share_spent(crew.run, began))
        yield Swarm.of([plan])


def _split(plan: Solution, count: int, plane: Floats, rng: Generator) -> list[Tour]:
    """Groups of neighbouring routes: sectors around the depot, turned at random each time."""
    tour = tour_of(plan)
    starts = np.flatnonzero(tour < 0)
    centres = np.add.reduceat(plane[np.abs(tour)] - plane[0], starts)
    angles = (np.arctan2(*centres.T) + rng.uniform(0, 2 * np.pi)) % (2 * np.pi)
    routes = np.split(tour, starts[1:])
    groups = np.array_split(np.argsort(angles), min(count, max(len(routes) // _FEWEST_ROUTES, 1)))
    return [np.concatenate([routes[route] for route in group]) for group in groups]
