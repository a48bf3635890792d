"""What a generation of EDFA+ shows: its phase, who was drawn by whom, and what it took."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from edfa.model.plan.solution import Solution
from edfa.search.lineage import Lineage, Origin, Passed
from edfa.search.swarm import NOBODY, Swarm, with_lineage


class Phase(StrEnum):
    """As the player's slider names them."""

    ELIMINATION = "Saving vehicles"
    FORMING = "The swarm forms"
    EVOLUTION = "Fireflies meet"
    LONG_WALK = "One long walk"
    SERVING = "Finding room"
    COOLING = "Each cools alone"
    BRANCHING = "Fireflies branch off"


class Turn(NamedTuple):
    """What one firefly did in one generation."""

    tried: int = 0
    leader: int = NOBODY
    found: Solution | None = None  # the plan to which that led, whether the firefly kept it or not
    passed: Passed = Passed.LEGS  # if it had a leader


def snapshot(
    phase: Phase,
    plans: Sequence[Solution],
    turns: Mapping[int, Turn],
    before: Sequence[Solution] = (),
    parents: Sequence[int] | None = None,
) -> Swarm:
    """`turns` are by member, and lack those who rested. `before` has the plans from which they set out."""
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
    """Of a single plan, which works alone."""
    return snapshot(phase, [plan], {0: Turn(tried, found=plan)}, [before])
