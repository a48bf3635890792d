"""Phase 1: one firefly finds room for as many stops as it can, and then tries to use fewer vehicles."""

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from edfa._kernels.fleet.walks import FleetWalk
from edfa._kernels.jit import Array
from edfa.algorithms.plus.fleet.moves import FleetMoves, FleetPool, FleetPosition
from edfa.algorithms.plus.snapshot import Phase, lone_snapshot
from edfa.model.plan.unserved import shortage
from edfa.model.problem.fleet_bound import fewest_vehicles
from edfa.search.fleet_plan import Rows, routes_in, without
from edfa.search.swarm import Swarm


class ServingParameters(NamedTuple):
    first_steps: int = 200  # the steps of the first round; after a round that fails, they grow
    growth: float = 1.5
    most_steps: int = 20_000
    enough_steps: int = 1500  # an attempt is given up after this many steps for each customer without a gain
    hopeless: float = 0.2  # the share of the patience for an attempt that is far from its aim, or cannot reach it
    near: int = 3  # an attempt is near its aim if at most this many customers are unserved
    longest: float = 0.6  # the most of the budget that this whole phase may take
    hot: float = 1.0  # the first temperature, in mean legs, of a walk after stops are forced in
    cold: float = 0.3


SERVING = ServingParameters()


def serve(pool: FleetPool, start: Rows, patience: float) -> Generator[Swarm, None, FleetPosition]:
    run, absences = pool.run, _no_absences(pool)
    fleet = len(pool.problem.rules.vehicles)
    best = pool.own_moves().serve_more(start, absences, 0, fleet)
    yield lone_snapshot(Phase.SERVING, best.plan, best.plan)
    patience *= SERVING.hopeless if shortage(run.instance) else 1
    for position, tried in _rounds(pool, best, pool.problem.impossible, fleet, patience):
        before, best = best, min(best, position)
        yield lone_snapshot(Phase.SERVING, best.plan, before.plan, tried)
    return best


def save_vehicles(pool: FleetPool, best: FleetPosition, patience: float) -> Generator[Swarm, None, FleetPosition]:
    run = pool.run
    fewest = max(run.objective.free_vehicles, 1 if best.account.missed else fewest_vehicles(run.instance))
    while best.vehicles > fewest and pool.progress < SERVING.longest and not pool.finished:
        vehicles, shortest = best.vehicles - 1, min(routes_in(best.rows), key=len)
        start = pool.own_moves().serve_more(without(best.rows, shortest), _no_absences(pool), 0, vehicles)
        best = min(best, start)
        for position, tried in _rounds(pool, start, best.account.missed, vehicles, patience / 2):
            before, best = best, min(best, position)
            yield lone_snapshot(Phase.ELIMINATION, best.plan, before.plan, tried)
        if best.vehicles > vehicles:
            break
    return best


def _no_absences(pool: FleetPool) -> Array:
    return np.zeros(pool.run.instance.customers + 1)


def _rounds(
    pool: FleetPool, position: FleetPosition, aim: int, vehicles: int, patience: float
) -> Generator[tuple[FleetPosition, int], None, None]:
    """Try to bring `Account.missed` down to `aim`. Yield each round's best plan, and the steps that it took."""
    run, steps = pool.run, float(SERVING.first_steps)
    absences, far = _no_absences(pool), len(position.unserved)
    since, tried_since = pool.progress, run.successors
    while position.account.missed > aim and pool.progress < SERVING.longest and not pool.finished:
        is_near = len(position.unserved) <= SERVING.near or len(position.unserved) < far / 10
        if pool.progress - since > patience * (1 if is_near else SERVING.hopeless):
            return
        if run.successors - tried_since > SERVING.enough_steps * run.instance.customers:
            return
        tried_before, copies = run.successors, [absences.copy() for _ in range(pool.parallel_jobs)]
        found = min(pool.do([partial(_round, position, own, int(steps), vehicles) for own in copies]))
        absences = copies[0]
        if found.account.missed < position.account.missed:
            since, tried_since = pool.progress, run.successors
        else:
            steps = min(steps * SERVING.growth, SERVING.most_steps)
        position = found
        yield position, run.successors - tried_before


def _round(start: FleetPosition, absences: Array, steps: int, vehicles: int, moves: FleetMoves) -> FleetPosition:
    """Try to serve more within the rules. If that fails, force stops in, and anneal to repair the plan."""
    position = moves.serve_more(start.rows, absences, steps, vehicles)
    if position.account.missed < start.account.missed or not len(position.unserved):
        return position
    forced = moves.most_important(position.unserved)
    if len(forced) > SERVING.near or moves.rng.random() < 0.5:
        forced = moves.rng.permutation(forced)[:1]
    hot, cold = SERVING.hot * position.mean_leg, SERVING.cold * position.mean_leg
    walk = FleetWalk(steps, hot, cold, vehicles, penalty_step=0.1)
    found = moves.anneal(position.rows, forced, walk)
    return min(found or position, position)
