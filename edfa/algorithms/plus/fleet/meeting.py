"""Phase 3: a firefly copies a few routes from another, and repairs its plan. If none help, it anneals alone."""

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from edfa._kernels.fleet.walks import FleetWalk
from edfa.algorithms.plus.fleet.moves import FleetMoves, FleetPool, FleetPosition
from edfa.algorithms.plus.penalties import Penalties
from edfa.algorithms.plus.snapshot import Phase, Turn, snapshot
from edfa.search.fleet_plan import legs_of, served_in
from edfa.search.lineage import Passed
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import NOTHING


class MeetingParameters(NamedTuple):
    meetings: int = 4  # for one firefly in one generation, unless a meeting helps sooner
    most_tries: int = 30  # a meeting makes one try for each route, up to this many, and repairs the best
    strictness: float = 1.5  # the penalties of a meeting, as a multiple of the usual ones
    most_routes: float = 18.0  # the most routes that are copied at once, when `attraction` is 1
    steps_a_customer: int = 7  # the steps of the repair, for each affected customer
    hot: float = 0.12  # the first temperature of the repair, in mean legs
    cold: float = 0.03
    broken_routes: float = 0.4
    lone_steps: int = 4  # the steps for each customer of a walk alone, after all meetings have failed
    most_lone_steps: int = 2000
    lone_hot: float = 0.4
    spacing: float = 0.7  # the factor on the setting `spacing`, since a smaller swarm has more in common
    spacing_ends: float = 0.8  # the share of the phase after which fireflies need not keep apart
    resting: float = 0.7  # the share of the fireflies that rests in the end


MEETING = MeetingParameters()


class _Proposal(NamedTuple):
    position: FleetPosition | None
    leader: int
    steps: int
    penalties: Penalties


def meet(
    pool: FleetPool, positions: list[FleetPosition], size: int, most_vehicles: int, attraction: float, spacing: float
) -> Generator[Swarm, None, FleetPosition]:
    """Yield each generation, and return the best position. The `positions` after the first `size` are the archive."""
    began, penalties = pool.progress, [pool.problem.usual_penalties] * size
    while not pool.finished:
        spent, best, before = pool.spent_since(began), min(positions), [position.plan for position in positions]
        radius = MEETING.spacing * spacing * len(served_in(best.rows)) * (1 - spent / MEETING.spacing_ends)
        count = max(round(size * (1 - MEETING.resting * spent)), pool.parallel_jobs)
        awake = sorted(range(size), key=lambda member: positions[member].rank)[:count]
        hot, cold = MEETING.hot * best.mean_leg, MEETING.cold * best.mean_leg
        walk = FleetWalk(0, hot, cold, most_vehicles, MEETING.broken_routes)
        jobs = [partial(_propose, tuple(positions), member, walk, attraction, penalties[member]) for member in awake]
        turns = {}
        for member, (position, leader, steps, learned) in zip(awake, pool.do(jobs), strict=True):
            penalties[member] = learned
            if position and not _is_crowded(position, member, positions[:size], radius):
                positions[member] = position
            turns[member] = Turn(steps, leader, position.plan if position else None, Passed.ROUTES)
        yield snapshot(Phase.EVOLUTION, [position.plan for position in positions], turns, before)
    return min(positions)


def _propose(
    positions: tuple[FleetPosition, ...],
    member: int,
    walk: FleetWalk,
    attraction: float,
    penalties: Penalties,
    moves: FleetMoves,
) -> _Proposal:
    mover = positions[member]
    most_routes, tries = max(round(attraction * MEETING.most_routes), 1), min(mover.vehicles + 1, MEETING.most_tries)
    for _ in range(MEETING.meetings if attraction and len(positions) > 1 else 0):
        leader = (member + 1 + int(moves.rng.integers(len(positions) - 1))) % len(positions)
        moves.penalties = Penalties(*(MEETING.strictness * usual for usual in moves.usual_penalties))
        child = moves.inherit(mover, positions[leader], most_routes, tries, walk.most_vehicles)
        if child and not moves.exhausted:
            mending = walk._replace(steps=MEETING.steps_a_customer * len(child.affected))
            found = moves.anneal(child.rows, child.orphans, mending, child.affected)
            if found and found < mover:
                return _Proposal(found, leader, moves.steps, penalties)
    moves.penalties = penalties
    steps = min(MEETING.lone_steps * (mover.rows.shape[1] - 1), MEETING.most_lone_steps)
    hot = MEETING.lone_hot * mover.mean_leg * moves.rng.random() + walk.cold
    found = moves.anneal(mover.rows, NOTHING, walk._replace(steps=steps, hot=hot))
    return _Proposal(found if found and found < mover else None, NOBODY, moves.steps, moves.penalties)


def _is_crowded(position: FleetPosition, member: int, fireflies: list[FleetPosition], radius: float) -> bool:
    """Return whether a position lies within the radius of another firefly that is at least as bright."""
    return any(
        other != member
        and not position < firefly
        and np.count_nonzero(legs_of(firefly.rows) != legs_of(position.rows)) < radius
        for other, firefly in enumerate(fireflies)
    )
