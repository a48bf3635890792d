"""Phase 2: each firefly anneals a plan of its own. All cool together, by one stretch in each generation."""

import math
from collections.abc import Generator
from functools import partial
from typing import NamedTuple

from edfa.algorithms.plus.fleet.moves import FleetMoves, FleetPool, Place, Walk
from edfa.algorithms.plus.position import Penalties
from edfa.algorithms.plus.snapshot import Phase, Turn, snapshot
from edfa.search.fleet_plan import Rows
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import NOTHING


class CoolingParameters(NamedTuple):
    # The swarm's size. A firefly that is hurried has nothing to give, so a large instance has one for each worker.
    steps_a_pair: float = 20.0  # that each needs, for each pair of customers
    fewest_steps: int = 5000
    most_fireflies: int = 24
    usual_fireflies: int = 6  # under a budget of generations alone
    share: float = 0.7  # of the budget; the rest goes to meetings
    share_if_few: float = 0.9
    few: int = 2  # so few fireflies keep an archive of their past plans, to meet in the end
    archive: int = 12
    first_kept: float = 0.5  # of the phase

    hot: float = 2.5  # in mean legs
    cold: float = 0.1
    stretches: int = 60  # if that leaves each a length between these:
    shortest_stretch: int = 50
    longest_stretch: int = 5000

    # Penalties that swing are a heat of their own, so they move fast only until they have found their level.
    first_penalty_step: float = 0.2
    settling_steps: float = 3000.0
    last_penalty_step: float = 0.01
    broken_share: float = 0.25  # of the routes, at first
    last_broken_routes: float = 0.2
    mended: float = 0.9  # the share of the phase by which it has come down to that


COOLING = CoolingParameters()


class _Firefly(NamedTuple):
    rows: Rows  # where its walk is, which may break rules
    penalties: Penalties
    shown: Place  # the best feasible plan of its latest stretch that had one
    best: Place
    steps: int = 0


def swarm_size(pool: FleetPool, population: int) -> int:
    """The one that suits what is left of the budget, unless a `population` above 0 is asked for."""
    steps, jobs = pool.steps_left() * COOLING.share, pool.parallel_jobs
    if population or math.isinf(steps):
        return population or COOLING.usual_fireflies
    affordable = steps / max(COOLING.steps_a_pair * pool.run.instance.customers**2, COOLING.fewest_steps)
    return max(int(min(affordable, COOLING.most_fireflies)) // jobs, 1) * jobs


def cool(
    pool: FleetPool, start: Place, size: int, most_vehicles: int, will_meet: bool
) -> Generator[Swarm, None, list[Place]]:
    """Returns each firefly's best plan, followed by any archive."""
    share = (COOLING.share_if_few if size <= COOLING.few else COOLING.share) if will_meet else 1.0
    steps = pool.steps_left() * share / size / COOLING.stretches
    steps = int(min(max(steps, COOLING.shortest_stretch), COOLING.longest_stretch))
    steps = min(steps, COOLING.shortest_stretch * pool.run.instance.customers)
    fireflies, archive = [_Firefly(start.rows, pool.problem.usual_penalties, start, start)] * size, list[Place]()
    began, before, parents = pool.progress, [start.plan], [0] + [NOBODY] * (size - 1)
    while (spent := pool.spent_since(began) / share) < 1 and not pool.finished:
        leg = min(firefly.shown for firefly in fireflies).mean_leg
        heat = leg * COOLING.hot * (COOLING.cold / COOLING.hot) ** spent
        walk = Walk(steps, heat, heat, most_vehicles)
        tried_before = [firefly.steps for firefly in fireflies]
        fireflies = pool.do([partial(_stretch, one, walk, spent) for one in fireflies])
        due = COOLING.archive * (spent - COOLING.first_kept) / (1 - COOLING.first_kept)
        if will_meet and size <= COOLING.few and len(archive) < due:
            archive.append(fireflies[len(archive) % size].shown)
        plans = [place.plan for place in (*(firefly.shown for firefly in fireflies), *archive)]
        turns = {k: Turn(one.steps - tried_before[k], found=plans[k]) for k, one in enumerate(fireflies)}
        yield snapshot(Phase.COOLING, plans, turns, before, parents or None)
        before, parents = plans[:size], []
    return [*(firefly.best for firefly in fireflies), *archive]


def _stretch(firefly: _Firefly, walk: Walk, spent: float, moves: FleetMoves) -> _Firefly:
    settled = COOLING.settling_steps / (COOLING.settling_steps + firefly.steps)
    penalty_step = max(COOLING.first_penalty_step * settled, COOLING.last_penalty_step)
    broken_share = COOLING.broken_share * max(1 - spent / COOLING.mended, 0)
    broken = COOLING.last_broken_routes + broken_share * firefly.shown.vehicles
    moves.penalties = firefly.penalties
    found = moves.anneal(firefly.rows, NOTHING, walk._replace(broken_routes=broken, penalty_step=penalty_step))
    shown = found or firefly.shown
    return _Firefly(moves.end, moves.penalties, shown, min(firefly.best, shown), firefly.steps + moves.steps)
