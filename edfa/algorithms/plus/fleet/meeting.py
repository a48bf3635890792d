"""Phase 3: a firefly takes a few routes from another, and mends its plan around them. If none help, it walks alone."""

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from edfa.algorithms.plus.fleet.moves import FleetMoves, FleetPool, Place, Walk
from edfa.algorithms.plus.penalties import Penalties
from edfa.algorithms.plus.snapshot import Phase, Turn, snapshot
from edfa.search.fleet_plan import legs_of, served_in
from edfa.search.lineage import Passed
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import NOTHING


class MeetingParameters(NamedTuple):
    meetings: int = 4  # of one firefly in one generation, unless one helps sooner
    most_tries: int = 30  # in one meeting, which makes one for each route; the most promising is mended
    strictness: float = 1.5  # its penalties, as a multiple of the usual ones
    most_routes: float = 18.0  # taken at once, at full attraction
    steps_a_customer: int = 7  # to mend the plan, for each that is affected
    hot: float = 0.12  # in mean legs
    cold: float = 0.03
    broken_routes: float = 0.4
    lone_steps: int = 4  # for each customer, when a generation's meetings were all in vain
    most_lone_steps: int = 2000
    lone_hot: float = 0.4
    spacing: float = 0.7  # of that which `EdfaPlus.spacing` asks for, since fewer fireflies share more
    spacing_ends: float = 0.8  # the share of the phase after which fireflies need not keep apart
    resting: float = 0.7  # the share of them that rests in the end


MEETING = MeetingParameters()


class _Proposal(NamedTuple):
    place: Place | None
    leader: int
    steps: int
    penalties: Penalties


def meet(
    pool: FleetPool, places: list[Place], size: int, most_vehicles: int, attraction: float, spacing: float
) -> Generator[Swarm, None, Place]:
    """The first `size` of the places are fireflies, and the others their archive. Returns the best."""
    began, penalties = pool.progress, [pool.problem.usual_penalties] * size
    while not pool.finished:
        spent, best, before = pool.spent_since(began), min(places), [place.plan for place in places]
        radius = MEETING.spacing * spacing * len(served_in(best.rows)) * (1 - spent / MEETING.spacing_ends)
        count = max(round(size * (1 - MEETING.resting * spent)), pool.parallel_jobs)
        awake = sorted(range(size), key=lambda member: places[member].rank)[:count]
        walk = Walk(0, MEETING.hot * best.mean_leg, MEETING.cold * best.mean_leg, most_vehicles, MEETING.broken_routes)
        jobs = [partial(_propose, tuple(places), member, walk, attraction, penalties[member]) for member in awake]
        turns = {}
        for member, (place, leader, steps, learned) in zip(awake, pool.do(jobs), strict=True):
            penalties[member] = learned
            if place and not _is_crowded(place, member, places[:size], radius):
                places[member] = place
            turns[member] = Turn(steps, leader, place.plan if place else None, Passed.ROUTES)
        yield snapshot(Phase.EVOLUTION, [place.plan for place in places], turns, before)
    return min(places)


def _propose(
    places: tuple[Place, ...], member: int, walk: Walk, attraction: float, penalties: Penalties, moves: FleetMoves
) -> _Proposal:
    mover = places[member]
    most_routes, tries = max(round(attraction * MEETING.most_routes), 1), min(mover.vehicles + 1, MEETING.most_tries)
    for _ in range(MEETING.meetings if attraction and len(places) > 1 else 0):
        leader = (member + 1 + int(moves.rng.integers(len(places) - 1))) % len(places)
        moves.penalties = Penalties(*(MEETING.strictness * usual for usual in moves.usual_penalties))
        heir = moves.inherit(mover, places[leader], most_routes, tries, walk.most_vehicles)
        if heir and not moves.exhausted:
            mending = walk._replace(steps=MEETING.steps_a_customer * len(heir.affected))
            found = moves.anneal(heir.rows, heir.orphans, mending, heir.affected)
            if found and found < mover:
                return _Proposal(found, leader, moves.steps, penalties)
    moves.penalties = penalties
    steps = min(MEETING.lone_steps * (mover.rows.shape[1] - 1), MEETING.most_lone_steps)
    hot = MEETING.lone_hot * mover.mean_leg * moves.rng.random() + walk.cold
    found = moves.anneal(mover.rows, NOTHING, walk._replace(steps=steps, hot=hot))
    return _Proposal(found if found and found < mover else None, NOBODY, moves.steps, moves.penalties)


def _is_crowded(place: Place, member: int, fireflies: list[Place], radius: float) -> bool:
    """Whether it lies within the radius of another that is at least as bright."""
    return any(
        other != member
        and not place < firefly
        and np.count_nonzero(legs_of(firefly.rows) != legs_of(place.rows)) < radius
        for other, firefly in enumerate(fireflies)
    )
