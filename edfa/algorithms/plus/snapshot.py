"""What a generation of EDFA+ shows: who was drawn by whom, and what it took."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from edfa.model.solution import Solution
from edfa.search.swarm import NOBODY, Swarm, with_inheritance


class Turn(NamedTuple):
    """What one firefly did in one generation."""

    tried: int = 0
    leader: int = NOBODY
    found: Solution | None = None  # the plan to which that led, whether the firefly kept it or not


def snapshot(plans: Sequence[Solution], turns: Mapping[int, Turn], before: Sequence[Solution] = ()) -> Swarm:
    """`turns` are by member, and lack those who rested. `before` is needed if any had a leader."""
    every = [turns.get(member, Turn()) for member in range(len(plans))]
    swarm = replace(Swarm.of(plans, [turn.leader for turn in every]), tried=np.array([turn.tried for turn in every]))
    heirs = [member for member, turn in turns.items() if turn.leader != NOBODY and turn.found is plans[member]]
    return with_inheritance(swarm, before, heirs) if heirs else swarm
