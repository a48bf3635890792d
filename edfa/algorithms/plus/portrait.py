"""What a generation of EDFA+ shows: who was drawn by whom, and what it took."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from edfa.algorithms.plus.crew import Firefly
from edfa.model.solution import Solution
from edfa.search.legs import inherited_legs
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import tour_of


class Move(NamedTuple):
    firefly: Firefly | None = None  # where it led, if anywhere
    leader: int = NOBODY
    tried: int = 0
    leap: bool = False


def portrait(before: list[Solution], after: list[Solution], moves: dict[int, Move]) -> Swarm:
    every = [moves.get(i, Move()) for i in range(len(after))]
    swarm = replace(Swarm.of(after, [move.leader for move in every]), tried=np.array([move.tried for move in every]))
    heirs = [i for i, move in moves.items() if move.leader != NOBODY and move.firefly and move.firefly.plan is after[i]]
    if not heirs:
        return swarm
    old = np.array([tour_of(plan) for plan in before])
    legs = inherited_legs(old[heirs], old[swarm.drawn_by[heirs]], swarm._tours[heirs])
    legs[:, 0] = np.array(heirs)[legs[:, 0]]
    return replace(swarm, _inherited=legs)
