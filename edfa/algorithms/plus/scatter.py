"""The first swarm: each firefly forces all customers afresh into the smallest fleet found, and anneals."""

import math
from collections.abc import Generator as Steps
from functools import partial

import numpy as np
from numpy.random import Generator

from edfa._kernels.plus.walks import WalkSettings
from edfa.algorithms.plus.crew import NONE, Crew, Firefly, mean_leg, share_spent
from edfa.algorithms.plus.portrait import Move, portrait
from edfa.model.solution import Solution
from edfa.search.swarm import Swarm
from edfa.search.tour import tour_of

SHARE = 0.25  # of the budget, at most
_GROWTH, _MOST_FIREFLIES = 5, 100
_HOT, _COLD = 4.0, 0.2  # in mean legs
# Rules stay cheap to break: a short plan that is a little late has better legs to give than a long, punctual one.
_PRICE_STEP, _DEAREST = 0.1, 3.0
_BATCH = 4  # fireflies who join in one generation
_WALK = 0.25  # steps for each pair of customers


def walk_for(customers: int) -> int:
    """The steps that a firefly needs to settle."""
    return max(int(customers**2 * _WALK), 300)


def size_for(affordable: float) -> int:
    """More time is best spent on both a larger swarm and more generations."""
    return int(min(affordable, _GROWTH * math.sqrt(affordable), _MOST_FIREFLIES))


def scatter(crew: Crew, start: Solution, size: int, walk: int, exact: bool) -> Steps[Swarm, None, list[Firefly]]:
    """Yield the swarm as it grows to `size`. Unless that is `exact`, the pace so far corrects it."""
    run, leg = crew.run, mean_leg(start)
    settings = WalkSettings(
        walk, _HOT * leg, _COLD * leg, crew.routes_for(start), crew.free_vehicles, price_step=_PRICE_STEP
    )
    began, swarm = run.progress, list[Firefly]()

    def settle(first: bool, rng: Generator) -> Firefly:
        if first or crew.halted:  # one firefly keeps the plan that is known to be feasible, or a better one
            return crew.firefly(rng, crew.anneal(rng, tour_of(start), NONE, crew.usual_prices, settings).tour)
        loose = settings._replace(dearest=_DEAREST, keep_end=True)
        return crew.firefly(rng, crew.anneal(rng, NONE, np.abs(tour_of(start)), crew.usual_prices, loose).tour)

    batch = size if run.budget.generations else _BATCH * math.ceil(crew.hands / 2)
    while len(swarm) < size:
        newcomers = range(len(swarm), min(len(swarm) + batch, size))
        swarm += crew.do([partial(settle, i == 0) for i in newcomers])
        yield portrait([], [firefly.plan for firefly in swarm], dict.fromkeys(newcomers, Move(tried=walk)))
        if not exact:
            size = size_for(len(swarm) * SHARE / max(share_spent(run, began), 1e-9))
    return swarm
