"""When the budget is too small for a swarm of whole plans: one long annealing, shared out by region."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator

from edfa._kernels.walk.walks import Schedule
from edfa.algorithms.plus.crew import NONE, Crew, mean_leg, share_spent
from edfa.instance import Floats
from edfa.solution import Solution, Tour, pack, unpack
from edfa.swarm import Swarm

_HOT = 0.14  # in mean routes, since long routes need more heat to change their shape
_COLD = 0.025  # in mean legs
_LONGEST_WALK = 4000
# Of a walk's steps. Breaking rules frees a small plan from its basin; a large one has no time for that.
_FEASIBLE_SHARE, _FEASIBLE_SHARE_IF_SMALL, _SMALL = 0.9, 0.5, 300
_FEWEST_ROUTES = 3


def fly_by_regions(crew: Crew, plan: Solution, count: int, steps_left: float) -> Iterator[Swarm]:
    """Each firefly takes the first one's plan and anneals one region of it. The first inherits from all."""
    run = crew.run
    began, prices = run.progress, [crew.usual_prices] * count
    shortest, share = plan, _FEASIBLE_SHARE_IF_SMALL if run.instance.customers <= _SMALL else _FEASIBLE_SHARE
    steps = int(min(max(steps_left / count / 50, 100), _LONGEST_WALK * min(crew.hands, 3)))

    def walk(k: int, region: Tour, schedule: Schedule, rng: Generator) -> Tour:
        tour, feasible, prices[k] = crew.anneal(rng, region, NONE, prices[k], schedule)
        return tour if feasible else region

    while True:
        spent = share_spent(run, began)
        shortest = min(shortest, plan, key=lambda one: one.distance)
        hot = max(_HOT * run.instance.customers / plan.vehicles, 1)
        heat = mean_leg(shortest) * hot * (_COLD / hot) ** spent
        regions, jobs = _split(plan, count, run.instance.plane, run.rng), []
        for k, region in enumerate(regions):
            routes = int((region < 0).sum()) + (k < crew.free_vehicles - plan.vehicles)
            free = routes * (plan.vehicles <= crew.free_vehicles)
            jobs.append(partial(walk, k, region, Schedule(steps, heat, heat, routes, free, spent < 0.98, share)))
        tours = crew.do(jobs)
        plan = crew.measure(np.concatenate(tours))
        yield _swarm(crew, plan, regions, tours, steps) if len(tours) > 1 else Swarm.of([plan])


def _split(plan: Solution, count: int, plane: Floats, rng: Generator) -> list[Tour]:
    """Groups of neighbouring routes: sectors around the depot, turned at random each time."""
    tour = plan._tour
    starts = np.flatnonzero(tour < 0)
    centres = np.add.reduceat(plane[np.abs(tour)] - plane[0], starts)
    angles = (np.arctan2(*centres.T) + rng.uniform(0, 2 * np.pi)) % (2 * np.pi)
    routes = np.split(tour, starts[1:])
    groups = np.array_split(np.argsort(angles), min(count, max(len(routes) // _FEWEST_ROUTES, 1)))
    return [np.concatenate([routes[route] for route in group]) for group in groups]


def _swarm(crew: Crew, joined: Solution, regions: list[Tour], tours: list[Tour], steps: int) -> Swarm:
    """The first firefly is shown as drawn by the one whose region gained most."""
    plans = [crew.measure(np.concatenate([*regions[:k], tour, *regions[k + 1 :]])) for k, tour in enumerate(tours)]
    top = min(range(len(plans)), key=lambda k: crew.cost(plans[k]))
    known = set(map(tuple, unpack(regions[top])))
    gifts = pack(route for route in unpack(tours[top]) if tuple(route) not in known)
    swarm = Swarm.of([joined, *plans], [top + 1] + [0] * len(plans))
    return replace(swarm, tried=np.array([0] + [steps] * len(plans)), _inherited=(gifts, *[NONE] * len(plans)))
