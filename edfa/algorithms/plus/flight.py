"""The swarm's generations: attraction, a random walk, and staying apart."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from edfa._kernels.plus.attraction import MARGIN, SwarmSnapshot
from edfa._kernels.plus.walks import DEAREST, WalkSettings
from edfa.algorithms.inheritance import inherit
from edfa.algorithms.plus.crew import NONE, Crew, Firefly, Prices, mean_leg, share_spent
from edfa.algorithms.plus.portrait import Move, portrait
from edfa.search.legs import next_stops
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import as_customers, pack, unpack

_PATIENCE = 16  # meetings in vain, after which a firefly leaps
_MOST_MEETINGS = 8  # of one firefly in one generation
_BRIGHTER = 0.3  # the chance that a firefly looks only among brighter ones
_LEAP_STEPS, _SHORTEST_LEAP = 20, 1000  # for each customer; in fewer, prices could not adapt
_HOT, _COLD, _COOLING = 2.0, 0.2, 0.4  # of a leap, in mean legs, and the share of both that is left at the end
_PRICE_RISE = 30  # of breaking rules, from the first generation to the last
_FEASIBLE_SHARE, _SURCHARGE_STEP = 0.25, 0.5  # while fewer fireflies are feasible, it rises sooner
_RESTING, _FEWEST_FLYING = 0.85, 4  # the share that rests in the end
_SPACING_ENDS = 0.9  # of the flight


class Flight:
    def __init__(self, crew: Crew, swarm: list[Firefly], attraction: float, spacing: float) -> None:
        self._crew, self._swarm, self._attraction, self._spacing = crew, swarm, attraction, spacing
        self._idle = [0] * len(swarm)  # meetings since the last that helped
        # Short generations search best. But workers wait at each one's end, and a budget may count them.
        self._meetings = _MOST_MEETINGS if crew.run.budget.generations else min(crew.hands**2, _MOST_MEETINGS)
        self._surcharge = 1.0
        self.best = min((firefly.plan for firefly in swarm), key=crew.cost)
        # Each firefly learns the prices at which its own descents and walks are feasible often enough.
        self._descent_prices, self._walk_prices = [crew.usual_prices] * len(swarm), [crew.usual_prices] * len(swarm)

    def generations(self) -> Iterator[Swarm]:
        """Ends only if a plan saves a vehicle, since the swarm is then in the wrong place."""
        crew, swarm = self._crew, self._swarm
        began, fleet = crew.run.progress, crew.cost(self.best)[0]
        while crew.cost(self.best)[0] == fleet:
            spent = share_spent(crew.run, began)
            snapshot = self._look(spent)
            # The dimmest come to rest one after another, which leaves more generations to the bright.
            awake = max(round(len(swarm) * (1 - _RESTING * spent)), _FEWEST_FLYING * crew.hands)
            flying = np.argsort(snapshot.costs)[:awake].tolist()
            flying.sort(key=lambda i: self._idle[i] < _PATIENCE)  # leaps take longest, so they start first
            before = [firefly.plan for firefly in swarm]
            moves = dict(zip(flying, crew.do([partial(self._move, i, snapshot, spent) for i in flying]), strict=True))
            for i, move in moves.items():
                if move.firefly:
                    self._land(i, move.firefly, move.leap, snapshot)
            yield portrait(before, [firefly.plan for firefly in swarm], moves)

    def _look(self, spent: float) -> SwarmSnapshot:
        crew = self._crew
        feasible = sum(firefly.feasible for firefly in self._swarm) / len(self._swarm)
        surcharge = self._surcharge * math.exp(_SURCHARGE_STEP * (_FEASIBLE_SHARE - feasible))
        self._surcharge = min(max(surcharge, 1), _PRICE_RISE)
        self._level = min(math.pow(_PRICE_RISE, spent) * self._surcharge, DEAREST)
        self._prices = Prices(*(price * self._level for price in crew.usual_prices))
        self._ranks = [crew.cost(firefly.plan) for firefly in self._swarm]
        radius = self._spacing * crew.run.instance.customers * (1 - spent / _SPACING_ENDS)
        return SwarmSnapshot(
            next_stops(np.array([firefly.tour for firefly in self._swarm])),
            np.array([self._cost(firefly) for firefly in self._swarm]),
            max(int(radius), 1),
            self.best.distance,
            mean_leg(self.best),
        )

    def _cost(self, firefly: Firefly) -> float:
        distance, lateness, overload = firefly.faults
        return distance + self._prices.warp * lateness + self._prices.load * overload

    def _move(self, i: int, snapshot: SwarmSnapshot, spent: float, rng: Generator) -> Move:
        crew, mover, size = self._crew, self._swarm[i], len(self._swarm)
        if crew.halted:
            return Move()
        steps, leader = crew.steps_taken, NOBODY
        brighter = [j for j, rank in enumerate(self._ranks) if rank < self._ranks[i]]
        if self._attraction and size > 1 and self._idle[i] < _PATIENCE:
            # Meeting only brighter ones would soon make the swarm all alike.
            draws = rng.random(self._meetings)
            leaders = (i + 1 + (draws * (size - 1)).astype(np.int64)) % size
            if brighter and rng.random() < _BRIGHTER:
                leaders = np.array(brighter)[(draws * len(brighter)).astype(np.int64)]
            prices = self._descent_prices[i] if mover.feasible else self._prices
            leader, moved, prices = crew.attract(rng, snapshot, i, mover, leaders, prices)
            if mover.feasible:
                self._descent_prices[i] = prices
            self._idle[i] = 0 if moved else self._idle[i] + self._meetings
            return Move(moved, leader if moved else int(leaders[0]), crew.steps_taken - steps)
        self._idle[i] = 0
        tour, orphans = mover.tour, NONE
        if self._attraction and brighter:
            leader = brighter[int(rng.random() * len(brighter))]
            routes, left = inherit(unpack(mover.tour), unpack(self._swarm[leader].tour), self._attraction, rng)
            tour, orphans = pack(routes), as_customers(left)
        heat = snapshot.mean_leg * _COOLING**spent
        settings = WalkSettings(
            max(_LEAP_STEPS * len(mover.tour), _SHORTEST_LEAP),
            _HOT * heat,
            _COLD * heat,
            crew.routes_for(self.best),
            crew.free_vehicles,
            dearest=self._level,
        )
        tour, _, self._walk_prices[i] = crew.anneal(rng, tour, orphans, self._walk_prices[i], settings)
        return Move(crew.firefly(rng, tour), leader, crew.steps_taken - steps, leap=True)

    def _land(self, i: int, moved: Firefly, leap: bool, snapshot: SwarmSnapshot) -> None:
        """Take a new place, unless it is worse or lies close to a firefly that costs no more."""
        swarm, costs, legs = self._swarm, snapshot.costs, snapshot.legs
        cost, own_legs, rival = self._cost(moved), next_stops(moved.tour[None])[0], i
        fleet, distance = self._crew.cost(moved.plan)
        if (fleet, distance * (1 + MARGIN)) < self._crew.cost(self.best):
            self.best = moved.plan
        else:
            if leap:  # other moves have kept their distance already
                near = np.flatnonzero((legs != own_legs).sum(axis=1) < snapshot.radius).tolist()
                if any(costs[j] <= cost * (1 + MARGIN) for j in near if j != i):
                    return
                rival = max(near, key=costs.__getitem__, default=i)
            if cost * (1 + MARGIN) >= costs[rival] or (swarm[i].feasible and not moved.feasible):
                return
        # Two may not share a place, so one that is outshone at close range takes the mover's old one.
        swarm[rival], costs[rival], legs[rival] = swarm[i], costs[i], legs[i]
        swarm[i], costs[i], legs[i] = moved, cost, own_legs
