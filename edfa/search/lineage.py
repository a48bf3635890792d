"""Where a generation's plans came from, so that the player can explain each move.

The "giver" of a move is the member that the moving member followed, such as the brighter firefly.
"""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from edfa.model.plan.solution import Solution


class Passed(StrEnum):
    """What passed from the giver to the member that moved. `move-text.js` has the words for each."""

    ALONE = "alone"  # There was no giver.
    EFFORT = "effort"  # Nothing passed. The giver only set how many successors were tried.
    CHOICE = "choice"  # Nothing passed, but the successor nearest to the giver was chosen.
    LEGS = "legs"  # Single legs passed, by edge assembly.
    ROUTES = "routes"
    CROSSOVER = "crossover"  # Routes passed from a second parent.
    WHOLE_PLAN = "plan"  # The member took the giver's whole plan, and then changed it.
    PLACE = "place"  # Another member displaced this one, which got that member's old plan.
    UNSAID = "unsaid"  # An outside algorithm names the giver, but does not say what passed.


class Members(NamedTuple):
    """What the player must know about the members of an algorithm's swarm."""

    word: str = "solution"  # The algorithm's word for one member, such as "firefly".
    names: Sequence[str] = ()  # Without names, the player shows numbers.
    passed: Passed = Passed.UNSAID  # What passes in a move, if the swarm does not say so.


class Origin(NamedTuple):
    """One member's move in one generation."""

    member: int
    passed: Passed
    before: Solution
    giver: Solution | None = None  # The giver's plan at that moment.


class Lineage(NamedTuple):
    """What an algorithm reports about a generation. Anything missing is worked out from the generation before."""

    phase: str = ""
    origins: Sequence[Origin] | None = None  # One for each member that moved.
    parents: Sequence[int] | None = None  # For each member, its index in the generation before, or -1 if it is new.
