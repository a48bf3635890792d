"""Record a generation of EDFA+ for the history: its phase, its plans, and which firefly copied from which."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from edfa.model.plan.solution import Solution
from edfa.search.lineage import Lineage, Origin, Passed
from edfa.search.swarm import NOBODY, Swarm, with_lineage


class Phase(StrEnum):
    """The phases of both searches. Each value is the name that the player's slider shows."""

    ELIMINATION = "Saving vehicles"
    FORMING = "The swarm forms"
    EVOLUTION = "Fireflies meet"
    LONG_WALK = "One long walk"
    SERVING = "Finding room"
    COOLING = "Each cools alone"
    BRANCHING = "Fireflies branch off"


class Turn(NamedTuple):
    """What one firefly did in one generation."""

    tried: int = 0  # the number of successors
    leader: int = NOBODY
    found: Solution | None = None  # the plan that the firefly found, whether it kept that plan or not
    passed: Passed = Passed.LEGS  # what it copied, if it had a leader


def snapshot(
    phase: Phase,
    plans: Sequence[Solution],
    turns: Mapping[int, Turn],
    before: Sequence[Solution] = (),
    parents: Sequence[int] | None = None,
) -> Swarm:
    """Build a generation's swarm. `turns` lacks the fireflies that rested, and `before` has the earlier plans."""
    every = [turns.get(member, Turn()) for member in range(len(plans))]
    swarm = replace(Swarm.of(plans, [turn.leader for turn in every]), tried=np.array([turn.tried for turn in every]))
    origins = []
    for member, (old, new, turn) in enumerate(zip(before, plans, every, strict=False)):
        if new is old or new == old:
            continue
        if turn.found is not new:
            origins.append(Origin(member, Passed.PLACE, old))
        elif turn.leader == NOBODY:
            origins.append(Origin(member, Passed.ALONE, old))
        else:
            origins.append(Origin(member, turn.passed, old, before[turn.leader]))
    return with_lineage(swarm, Lineage(phase, origins, parents))


def lone_snapshot(phase: Phase, plan: Solution, before: Solution, tried: int = 0) -> Swarm:
    """Build the swarm of a generation that has only one plan."""
    return snapshot(phase, [plan], {0: Turn(tried, found=plan)}, [before])
