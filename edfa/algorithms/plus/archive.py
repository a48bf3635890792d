"""When the budget is too small for a swarm of separate plans: one long walk, which keeps an archive of its own.

Where a large plan was better in one corner, a later one is often worse. So in the end the walker meets the plans in
its archive, as a firefly meets others, and takes those corners back.
"""

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from edfa._kernels.plus.attraction import SwarmSnapshot
from edfa.algorithms.plus.long_walk import LongWalk
from edfa.algorithms.plus.moves import Meeting, Moves
from edfa.algorithms.plus.position import Penalties, Position, mean_leg
from edfa.algorithms.plus.snapshot import Phase, Turn, snapshot
from edfa.algorithms.plus.workers import WorkerPool, share_spent
from edfa.model.solution import Solution
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import next_stops, tour_of


class ArchiveParameters(NamedTuple):
    walking: float = 0.9  # of the budget; the rest goes to meetings
    first_kept: float = 0.4  # of the walk; earlier plans have nothing to give
    size: int = 40  # plans, evenly spaced over the rest of the walk
    meetings: int = 12  # of each worker in one generation


ARCHIVE = ArchiveParameters()


def walk_with_archive(pool: WorkerPool, start: Solution) -> Generator[Swarm, None, Solution]:
    """Yield the walker, followed by its archive, until the run is finished. Returns the best plan."""
    run, walk = pool.run, LongWalk(pool, start)
    began, plan, best = run.progress, start, start
    archive: list[Solution] = []
    while (spent := share_spent(run, began) / ARCHIVE.walking) < 1 and not run.finished:
        if len(archive) < ARCHIVE.size * (spent - ARCHIVE.first_kept) / (1 - ARCHIVE.first_kept):
            archive.append(plan)
        before, tried_before = [plan], run.successors
        plan = walk.stretch(plan, spent)
        best = min(best, plan)
        yield snapshot(Phase.LONG_WALK, [plan, *archive], {0: Turn(run.successors - tried_before, found=plan)}, before)

    penalties = pool.usual_penalties
    while not run.finished:
        before, tried_before, leader = [best, *archive], run.successors, NOBODY
        for meeting in _meet_the_archive(pool, before, penalties):
            penalties = meeting.penalties
            if meeting.position and meeting.position.plan < best:
                best, leader = meeting.position.plan, meeting.leader
        if leader == NOBODY:
            best = walk.stretch(best, 1)
        yield snapshot(Phase.ARCHIVE, [best, *archive], {0: Turn(run.successors - tried_before, leader, best)}, before)
    return best


def _meet_the_archive(pool: WorkerPool, plans: list[Solution], penalties: Penalties) -> list[Meeting]:
    """The first of `plans` meets others that have as many vehicles, once on each worker."""
    run, walker = pool.run, plans[0]
    counted = run.objective.counted_vehicles
    givers = [number for number in range(1, len(plans)) if counted(plans[number].vehicles) == counted(walker.vehicles)]
    if not givers:
        return []
    swarm = SwarmSnapshot(
        legs=next_stops(np.array([tour_of(plan) for plan in plans])),
        costs=np.array([walker.distance]),
        radius=0,
        record=0.0,
        mean_leg=mean_leg(walker, run.instance),
    )
    meet = partial(Moves.attract, snapshot=swarm, member=0, mover=Position.at(walker), penalties=penalties)
    return pool.do([partial(meet, leaders=run.rng.choice(givers, ARCHIVE.meetings)) for _ in range(pool.parallel_jobs)])
