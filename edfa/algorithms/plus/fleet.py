"""The paper's route elimination, grown into a fleet minimiser.

Two methods take turns, since each succeeds where the other fails: one keeps every rule and leaves
customers out, the other serves everyone and breaks rules.
"""

import math
from collections.abc import Iterator
from functools import partial
from itertools import count, takewhile

import numpy as np
from numpy.random import Generator

from edfa._kernels.plus.walks import WalkSettings
from edfa.algorithms.plus.crew import NONE, Crew, mean_leg
from edfa.model.diagnosis import fewest_vehicles
from edfa.model.solution import Solution
from edfa.search.tour import pack, tour_of

_STRIDE = 1000  # steps in one call of a kernel
_ROUND_STEPS, _ROUND_SECONDS = 4000, 0.08  # for each attempt, after which they compare notes
_GENERATION_SECONDS, _GENERATION_ROUNDS = 0.25, 4
_MOST_OF_THE_BUDGET, _MOST_IF_OVER_THE_FLEET = 0.55, 0.85
_HOPELESS_POOL = 8  # steps with more left out are slow, so such an attempt gets fewer
_SQUEEZE_HEAT = 2.5  # in mean legs
_SQUEEZE_CYCLE = 50  # steps for each customer, after which the prices fall back


class _Attempt:
    """An attempt to do without one of a plan's routes."""

    def __init__(self, crew: Crew) -> None:
        self.crew = crew
        self.tour = self.waiting = NONE
        self.routes = self.strides = 0

    def go_on(self, best: Solution, floor: int, rng: Generator) -> Solution:
        run, ends = self.crew.run, self.crew.run.seconds + _ROUND_SECONDS
        # Side by side, attempts take equal time and not equal steps, so that neither waits for the other.
        timed = self.crew.hands > 1
        for _ in takewhile(lambda _: run.seconds < ends, count()) if timed else range(_ROUND_STEPS // _STRIDE):
            if best.vehicles <= floor or self.crew.halted:
                break
            if self.routes != best.vehicles - 1:
                routes = best.routes
                ejected = routes.pop(int(np.argmin(list(map(len, routes)) * rng.uniform(1, 1.5, len(routes)))))
                self.tour, self.waiting, self.routes, self.strides = (
                    pack(routes),
                    np.array(ejected, np.int16),
                    len(routes),
                    0,
                )
            if self.stride(best, rng):
                best = self.crew.measure(self.tour)
            self.strides += 1
            if len(self.waiting) > _HOPELESS_POOL and not timed:
                break
        return best

    def stride(self, best: Solution, rng: Generator) -> bool:
        """Returns whether `tour` is now a feasible plan."""
        raise NotImplementedError


class _Shuffle(_Attempt):
    """Ruin and recreate, until those who were most often left out have a place."""

    def stride(self, best: Solution, rng: Generator) -> bool:
        if not self.strides:
            self._absences = np.zeros(len(tour_of(best)) + 1, np.int64)
        self.tour, self.waiting = self.crew.place(rng, self.tour, self.waiting, self._absences, _STRIDE)
        return not len(self.waiting)


class _Squeeze(_Attempt):
    """Force everyone in, and anneal while the prices of lateness and overload rise."""

    def stride(self, best: Solution, rng: Generator) -> bool:
        customers, heat = len(tour_of(best)), _SQUEEZE_HEAT * mean_leg(best)
        if self.strides % max(_SQUEEZE_CYCLE * customers // _STRIDE, 1) == 0:
            self._prices = self.crew.usual_prices
        settings = WalkSettings(_STRIDE, heat, heat, self.routes, price_step=120 / max(customers, 50))
        self.tour, feasible, self._prices = self.crew.anneal(rng, self.tour, self.waiting, self._prices, settings)
        self.waiting = NONE
        return feasible


def minimise_fleet(crew: Crew, best: Solution, patience: float) -> Iterator[Solution]:
    """Yield the best plan of each generation, until the fleet meets its lower bound or hope fades.

    The fewer customers an attempt has ever left out, the more of the patience it is given.
    """
    run, fleet = crew.run, crew.run.instance.max_vehicles or math.inf
    floor = max(fewest_vehicles(run.instance), crew.free_vehicles)
    attempts = [(_Shuffle, _Squeeze)[k % 2](crew) for k in range(max(crew.hands, 2))]
    most_out = 4 if run.instance.customers <= 300 else 1.3  # on large instances the count says less
    closest, reached_at = (best.vehicles, math.inf), 0.0

    def is_worth_going_on() -> bool:
        if floor <= fleet < best.vehicles:
            return run.progress < _MOST_IF_OVER_THE_FLEET
        return best.vehicles > floor and run.progress < min(
            reached_at + patience / min(closest[1], most_out), _MOST_OF_THE_BUDGET
        )

    while is_worth_going_on():
        vehicles, began, rounds = best.vehicles, run.seconds, 0
        while is_worth_going_on() and not crew.halted:
            best = min(crew.do([partial(attempt.go_on, best, floor) for attempt in attempts]))
            rounds += 1
            out = (len(one.waiting) for one in attempts if one.routes < best.vehicles and len(one.waiting))
            if (standing := (best.vehicles, min(out, default=math.inf))) < closest:
                closest, reached_at = standing, run.progress
            long_enough = (
                run.seconds - began > _GENERATION_SECONDS if run.budget.seconds else rounds == _GENERATION_ROUNDS
            )
            if best.vehicles < vehicles or long_enough:
                break
        yield best
