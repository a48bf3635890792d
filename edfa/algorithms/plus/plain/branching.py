"""Phase 2 on a large instance: the fireflies are copies of one long walk's plan, taken at different times.

There is no time to make each firefly afresh. These copies are called branches. A later plan is better as a whole, but
often worse in some corner, so each branch has good legs to give.
"""

from collections.abc import Generator
from typing import NamedTuple

from edfa.algorithms.plus.plain.long_walk import LongWalk
from edfa.algorithms.plus.plain.moves import WorkerPool
from edfa.algorithms.plus.plain.position import Position, has_long_routes
from edfa.algorithms.plus.snapshot import Phase, Turn, snapshot
from edfa.model.plan.solution import Solution
from edfa.search.swarm import Swarm


class BranchingParameters(NamedTuple):
    # The share of the budget that the walk takes. The rest goes to meetings.
    walking: float = 0.82
    walking_if_long: float = 0.75

    cooling: float = 0.88  # the walk cools only this share of the way, since meetings gain more than its end
    first_branch: float = 0.35  # the share of the walk before the first branch; earlier plans have nothing to give
    branches: int = 23


BRANCHING = BranchingParameters()


def branching_swarm(pool: WorkerPool, start: Solution) -> Generator[Swarm, None, list[Position]]:
    """Yield the walk's plan followed by its branches, and return them all in the end."""
    run = pool.run
    walking = BRANCHING.walking_if_long if has_long_routes(start, run.instance) else BRANCHING.walking
    walk, began = LongWalk(pool, start, walking), run.progress
    branches: list[Position] = []
    while (spent := pool.spent_since(began) / walking) < 1 and not run.finished:
        before, tried_before = walk.position.plan, run.successors
        if len(branches) < BRANCHING.branches * (spent - BRANCHING.first_branch) / (1 - BRANCHING.first_branch):
            branches.append(walk.position)
        walk.stretch(spent * BRANCHING.cooling)
        plans = [position.plan for position in (walk.position, *branches)]
        yield snapshot(Phase.BRANCHING, plans, {0: Turn(run.successors - tried_before, found=plans[0])}, [before])
    return [walk.position, *branches]
