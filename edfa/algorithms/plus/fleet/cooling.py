"""Phase 2: each firefly anneals its own plan. A generation is one stretch of steps, at one temperature for all."""

import math
from collections.abc import Generator
from functools import partial
from typing import NamedTuple

from edfa._kernels.fleet.walks import FleetWalk
from edfa.algorithms.plus.fleet.moves import FleetMoves, FleetPool, FleetPosition
from edfa.algorithms.plus.penalties import Penalties
from edfa.algorithms.plus.snapshot import Phase, Turn, snapshot
from edfa.search.fleet_plan import Rows
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import NOTHING


class Regime(NamedTuple):
    """The constants that depend on whether an instance has rules of time."""

    steps_a_pair: float  # each firefly needs this many steps, times the square of the number of customers
    hot: float  # the first temperature, in mean legs
    broken_share: float  # the share of the routes that may break a rule at first


class CoolingParameters(NamedTuple):
    # Time windows fix a plan's layout early, so many short walks do better there than a few long ones.
    with_times: Regime = Regime(0.9, 2.2, 0.15)
    loads_only: Regime = Regime(5.0, 3.5, 0.03)

    # The swarm's size. A firefly with too few steps is useless, so a large instance has only one for each worker.
    fewest_steps: int = 15_000
    fewest_steps_a_customer: int = 220  # this limit applies instead, if it is lower
    most_fireflies: int = 40
    usual_fireflies: int = 6  # under a budget of generations alone
    share: float = 0.6  # the share of the budget for this phase; the rest goes to meetings
    share_if_few: float = 0.9
    few: int = 2  # up to this many fireflies keep an archive of their past plans, to meet those later
    archive: int = 12
    first_kept: float = 0.5  # the share of the phase after which the archive begins

    cold: float = 0.06  # the last temperature, in mean legs
    stretches: int = 60  # the number of stretches, as far as the next two limits on their steps allow
    shortest_stretch: int = 50
    longest_stretch: int = 5000

    # Swinging penalties disturb a walk as heat does, so they adapt fast only until they have found their level.
    first_penalty_step: float = 0.2
    settling_steps: float = 3000.0
    last_penalty_step: float = 0.01
    last_broken_routes: float = 0.2
    mended: float = 0.9  # by this share of the phase, the target of broken routes has fallen to the number above


COOLING = CoolingParameters()


class _Firefly(NamedTuple):
    rows: Rows  # the present plan of its walk, which may break rules
    penalties: Penalties
    shown: FleetPosition  # the best feasible plan of its latest stretch that had one
    best: FleetPosition
    steps: int = 0


def swarm_size(pool: FleetPool, population: int) -> int:
    """Choose the number of fireflies that suits the budget, unless a `population` above 0 is asked for."""
    steps, jobs = pool.steps_left() * COOLING.share, pool.parallel_jobs
    if population or math.isinf(steps):
        return population or COOLING.usual_fireflies
    customers = pool.run.instance.customers
    fewest = min(COOLING.fewest_steps, COOLING.fewest_steps_a_customer * customers)
    affordable = steps / max(_regime(pool).steps_a_pair * customers**2, fewest)
    return max(int(min(affordable, COOLING.most_fireflies)) // jobs, 1) * jobs


def cool(
    pool: FleetPool, start: FleetPosition, size: int, most_vehicles: int, will_meet: bool
) -> Generator[Swarm, None, list[FleetPosition]]:
    """Yield each generation. Return each firefly's best plan, followed by the archive if there is one."""
    share = (COOLING.share_if_few if size <= COOLING.few else COOLING.share) if will_meet else 1.0
    steps = pool.steps_left() * share / size / COOLING.stretches
    steps = int(min(max(steps, COOLING.shortest_stretch), COOLING.longest_stretch))
    steps = min(steps, COOLING.shortest_stretch * pool.run.instance.customers)
    fireflies = [_Firefly(start.rows, pool.problem.usual_penalties, start, start)] * size
    archive: list[FleetPosition] = []
    regime = _regime(pool)
    began, before, parents = pool.progress, [start.plan], [0] + [NOBODY] * (size - 1)
    while (spent := pool.spent_since(began) / share) < 1 and not pool.finished:
        leg = min(firefly.shown for firefly in fireflies).mean_leg
        heat = leg * regime.hot * (COOLING.cold / regime.hot) ** spent
        walk = FleetWalk(steps, heat, heat, most_vehicles)
        unmended = max(1 - spent / COOLING.mended, 0)
        tried_before = [firefly.steps for firefly in fireflies]
        fireflies = pool.do([partial(_stretch, one, walk, regime.broken_share * unmended) for one in fireflies])
        due = COOLING.archive * (spent - COOLING.first_kept) / (1 - COOLING.first_kept)
        if will_meet and size <= COOLING.few and len(archive) < due:
            archive.append(fireflies[len(archive) % size].shown)
        plans = [position.plan for position in (*(firefly.shown for firefly in fireflies), *archive)]
        turns = {k: Turn(one.steps - tried_before[k], found=plans[k]) for k, one in enumerate(fireflies)}
        yield snapshot(Phase.COOLING, plans, turns, before, parents or None)
        before, parents = plans[:size], []
    return [*(firefly.best for firefly in fireflies), *archive]


def _regime(pool: FleetPool) -> Regime:
    return COOLING.with_times if pool.problem.data.terms["has_times"][0] else COOLING.loads_only


def _stretch(firefly: _Firefly, walk: FleetWalk, broken_share: float, moves: FleetMoves) -> _Firefly:
    settled = COOLING.settling_steps / (COOLING.settling_steps + firefly.steps)
    penalty_step = max(COOLING.first_penalty_step * settled, COOLING.last_penalty_step)
    broken = COOLING.last_broken_routes + broken_share * firefly.shown.vehicles
    moves.penalties = firefly.penalties
    found = moves.anneal(firefly.rows, NOTHING, walk._replace(broken_routes=broken, penalty_step=penalty_step))
    shown = found or firefly.shown
    return _Firefly(moves.end, moves.penalties, shown, min(firefly.best, shown), firefly.steps + moves.steps)
