"""Phase 1: one firefly finds room for as many stops as it can, and then tries to do without vehicles."""

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array
from edfa.algorithms.plus.fleet.moves import FleetMoves, FleetPool, Place, Walk
from edfa.algorithms.plus.snapshot import Phase, lone_snapshot
from edfa.model.plan.unserved import shortage
from edfa.model.problem.fleet_bound import fewest_vehicles
from edfa.search.fleet_plan import Rows, routes_in, without
from edfa.search.swarm import Swarm


class ServingParameters(NamedTuple):
    first_steps: int = 200  # of a round; each that fails is followed by a longer one
    growth: float = 1.5
    most_steps: int = 20_000
    enough_steps: int = 1500  # for each customer; a try that has taken so many in vain is given up
    hopeless: float = 0.2  # the share of the patience for a try that is far from its aim, or cannot reach it
    near: int = 3  # unserved customers
    longest: float = 0.6  # of the budget, for this whole phase
    hot: float = 1.0  # in mean legs, where stops are forced in
    cold: float = 0.3


SERVING = ServingParameters()


def serve(pool: FleetPool, start: Rows, patience: float) -> Generator[Swarm, None, Place]:
    run, absences = pool.run, _no_absences(pool)
    fleet = len(pool.problem.rules.vehicles)
    best = pool.own_moves().fit(start, absences, 0, fleet)
    yield lone_snapshot(Phase.SERVING, best.plan, best.plan)
    patience *= SERVING.hopeless if shortage(run.instance) else 1
    for place, tried in _rounds(pool, best, pool.problem.impossible, fleet, patience):
        before, best = best, min(best, place)
        yield lone_snapshot(Phase.SERVING, best.plan, before.plan, tried)
    return best


def save_vehicles(pool: FleetPool, best: Place, patience: float) -> Generator[Swarm, None, Place]:
    run = pool.run
    fewest = max(run.objective.free_vehicles, 1 if best.account.missed else fewest_vehicles(run.instance))
    while best.vehicles > fewest and pool.progress < SERVING.longest and not pool.finished:
        vehicles, shortest = best.vehicles - 1, min(routes_in(best.rows), key=len)
        start = pool.own_moves().fit(without(best.rows, shortest), _no_absences(pool), 0, vehicles)
        best = min(best, start)
        for place, tried in _rounds(pool, start, best.account.missed, vehicles, patience / 2):
            before, best = best, min(best, place)
            yield lone_snapshot(Phase.ELIMINATION, best.plan, before.plan, tried)
        if best.vehicles > vehicles:
            break
    return best


def _no_absences(pool: FleetPool) -> Array:
    return np.zeros(pool.run.instance.customers + 1)


def _rounds(
    pool: FleetPool, place: Place, aim: int, vehicles: int, patience: float
) -> Generator[tuple[Place, int], None, None]:
    """Try to miss no more than `aim`. Yields, for each round, the best plan and the steps that it took."""
    run, steps = pool.run, float(SERVING.first_steps)
    absences, far = _no_absences(pool), len(place.unserved)
    since, tried_since = pool.progress, run.successors
    while place.account.missed > aim and pool.progress < SERVING.longest and not pool.finished:
        is_near = len(place.unserved) <= SERVING.near or len(place.unserved) < far / 10
        if pool.progress - since > patience * (1 if is_near else SERVING.hopeless):
            return
        if run.successors - tried_since > SERVING.enough_steps * run.instance.customers:
            return
        tried_before, copies = run.successors, [absences.copy() for _ in range(pool.parallel_jobs)]
        found = min(pool.do([partial(_round, place, own, int(steps), vehicles) for own in copies]))
        absences = copies[0]
        if found.account.missed < place.account.missed:
            since, tried_since = pool.progress, run.successors
        else:
            steps = min(steps * SERVING.growth, SERVING.most_steps)
        place = found
        yield place, run.successors - tried_before


def _round(start: Place, absences: Array, steps: int, vehicles: int, moves: FleetMoves) -> Place:
    """First within the rules. If that fails, stops are forced in, and a walk tries to mend what they break."""
    place = moves.fit(start.rows, absences, steps, vehicles)
    if place.account.missed < start.account.missed or not len(place.unserved):
        return place
    forced = moves.most_important(place.unserved)
    if len(forced) > SERVING.near or moves.rng.random() < 0.5:
        forced = moves.rng.permutation(forced)[:1]
    walk = Walk(steps, SERVING.hot * place.mean_leg, SERVING.cold * place.mean_leg, vehicles, penalty_step=0.1)
    found = moves.anneal(place.rows, forced, walk)
    return min(found or place, place)
