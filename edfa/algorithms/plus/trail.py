"""When the budget is too small for a swarm of separate plans: one long walk, which leaves fireflies on its trail.

Where a large plan was better in one corner, a later one is often worse. So in the end the walker meets
the fireflies that it left behind, and takes those corners back.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from edfa._kernels.plus.attraction import SwarmSnapshot
from edfa.algorithms.plus.crew import Crew, Firefly, mean_leg, share_spent
from edfa.algorithms.plus.long_walk import LongWalk
from edfa.algorithms.plus.portrait import Move, portrait
from edfa.model.solution import Solution
from edfa.search.legs import next_stops
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import tour_of

_WALKING = 0.9  # of the budget
_FIRST_LEFT = 0.4  # of the walk; earlier plans have nothing to give
_FIREFLIES = 40
_MEETINGS = 12


def follow_trail(crew: Crew, start: Solution, steps: float) -> Iterator[Swarm]:
    run, began, walk = crew.run, crew.run.progress, LongWalk(crew, start, steps)
    plan = best = start
    trail: list[Solution] = []
    while (spent := share_spent(run, began) / _WALKING) < 1:
        if len(trail) < _FIREFLIES * (spent - _FIRST_LEFT) / (1 - _FIRST_LEFT):
            trail.append(plan)
        tried, plan = run.successors, walk.go_on(plan, spent)
        best = min(best, plan, key=crew.cost)
        yield portrait([], [plan, *trail], {0: Move(tried=run.successors - tried)})
    prices = crew.usual_prices
    while True:
        before, tried, leader = [best, *trail], run.successors, NOBODY
        if givers := [k for k in range(1, len(before)) if crew.cost(before[k])[0] == crew.cost(best)[0]]:
            legs, costs = next_stops(np.array([tour_of(plan) for plan in before])), np.array([best.distance])
            snapshot = SwarmSnapshot(legs, costs, 0, 0.0, mean_leg(best))
            meet = partial(crew.attract, snapshot=snapshot, member=0, mover=Firefly.at(best), prices=prices)
            jobs = [partial(meet, leaders=run.rng.choice(givers, _MEETINGS)) for _ in range(crew.hands)]
            for giver, moved, prices in crew.do(jobs):  # noqa: B007
                if moved and crew.cost(moved.plan) < crew.cost(best):
                    best, leader = moved.plan, giver
        if leader == NOBODY:
            best = walk.go_on(best, 1)
        yield portrait(before, [best, *trail], {0: Move(Firefly.at(best), leader, run.successors - tried)})
