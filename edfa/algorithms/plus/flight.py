"""The swarm's generations: attraction, a random walk, and staying apart."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from edfa._kernels.walk.walks import Schedule
from edfa.algorithms.plus.crew import NONE, Crew, mean_leg, share_spent
from edfa.inheritance import inherit
from edfa.solution import Solution, Tour, next_stops
from edfa.swarm import NOBODY, Swarm

# Temperatures in mean legs: the first and the last of a walk.
_SCATTERING = (6.0, 0.3)
_EARLY, _LATE = (2.5, 0.3), (1.0, 0.04)
_RESTING, _FEWEST_FLYING = 0.9, 4


class _Move(NamedTuple):
    plan: Solution | None = None  # None if the walk met no feasible one
    leader: int = NOBODY
    gifts: Tour = NONE


class Flight:
    def __init__(self, crew: Crew, start: Solution, size: int, walk: int) -> None:
        self._crew, self._walk = crew, walk
        self._swarm, self._prices = [start] * size, [crew.usual_prices] * size

    def generations(self, attraction: float, spacing: float) -> Iterator[Swarm]:
        crew, members = self._crew, range(len(self._swarm))
        began = crew.run.progress
        self._swarm = crew.do([partial(self._scatter, i) for i in members])
        yield replace(Swarm.of(self._swarm), tried=np.full(len(members), 2 * self._walk))
        while True:
            spent, ranking = share_spent(crew.run, began), sorted(members, key=lambda i: crew.cost(self._swarm[i]))
            leg = mean_leg(self._swarm[ranking[0]])
            hot, cold = (leg * early * (late / early) ** spent for early, late in zip(_EARLY, _LATE, strict=True))
            # The dimmest come to rest one after another, which leaves more generations to the bright.
            flying = ranking[: max(round(len(members) * (1 - _RESTING * spent)), _FEWEST_FLYING)]
            flown = crew.do([partial(self._move, i, attraction, hot, cold) for i in flying])
            moves = dict.fromkeys(members, _Move()) | dict(zip(flying, flown, strict=True))
            radius = spacing * max(1 - 1.1 * spent, 0) * crew.run.instance.customers
            gifts = [NONE] * len(members)
            for i, move in moves.items():
                if move.plan and self._land(i, move.plan, radius):
                    gifts[i] = move.gifts
            swarm = Swarm.of(self._swarm, [move.leader for move in moves.values()])
            yield replace(swarm, tried=np.isin(members, flying) * self._walk, _inherited=tuple(gifts))

    def _scatter(self, i: int, rng: Generator) -> Solution:
        """A start of its own: all customers forced afresh into the fleet or, failing that, a hot walk."""
        start = self._swarm[i]
        hot, cold = (heat * mean_leg(start) for heat in _SCATTERING)
        origins = [(NONE, np.abs(start._tour))] * bool(i) + [(start._tour, NONE)]
        for tour, waiting in origins:
            if not self._crew.halted and (plan := self._anneal(i, tour, waiting, 2 * self._walk, hot, cold, rng)):
                return plan
        return start

    def _move(self, i: int, attraction: float, hot: float, cold: float, rng: Generator) -> _Move:
        if self._crew.halted:
            return _Move()
        mover, cost = self._swarm[i], self._crew.cost
        brighter = [j for j, other in enumerate(self._swarm) if cost(other) < cost(mover)]
        tour, orphans, gifts, leader = mover._tour, NONE, NONE, NOBODY
        if brighter and attraction:
            leader = brighter[int(rng.random() * len(brighter))]
            if cost(self._swarm[leader])[0] < cost(mover)[0]:  # a smaller fleet is taken over whole
                tour = gifts = self._swarm[leader]._tour
            else:
                tour, orphans, gifts = inherit(mover, self._swarm[leader], attraction, rng)
        return _Move(self._anneal(i, tour, orphans, self._walk, hot, cold, rng), leader, gifts)

    def _anneal(
        self, i: int, tour: Tour, waiting: Tour, steps: int, hot: float, cold: float, rng: Generator
    ) -> Solution | None:
        free, vehicles = self._crew.free_vehicles, self._swarm[i].vehicles
        routes = max(min(2 * vehicles + 2, free), vehicles * bool(len(waiting)))
        tour, feasible, self._prices[i] = self._crew.anneal(
            rng, tour, waiting, self._prices[i], Schedule(steps, hot, cold, routes, free)
        )
        return self._crew.measure(tour) if feasible else None

    def _land(self, i: int, plan: Solution, radius: float) -> bool:
        """Take a plan, unless it is worse or lies within `radius` legs of a firefly at least as bright."""
        swarm, cost = self._swarm, self._crew.cost
        legs = next_stops(np.array([plan._tour, *(other._tour for other in swarm)]))
        near = np.flatnonzero((legs[1:] != legs[0]).sum(axis=1) <= radius).tolist()
        fleet, distance = cost(plan)
        if any(cost(swarm[j]) <= (fleet, distance * (1 + 1e-12)) for j in near if j != i):
            return False
        rival = max(near, key=lambda j: cost(swarm[j]), default=i)
        if cost(plan) >= cost(swarm[rival]):
            return False
        # Two may not share a place, so one that is outshone at close range takes the mover's old one.
        swarm[rival], swarm[i] = swarm[i], plan
        return True
