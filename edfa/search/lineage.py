"""Where a generation's plans came from, so that the player can say so truly."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from edfa.model.plan.solution import Solution


class Passed(StrEnum):
    """What passed from the giver to the member that moved. `move-text.js` has the words for each."""

    ALONE = "alone"  # there was no giver
    EFFORT = "effort"  # nothing: the giver only set how many successors were tried
    CHOICE = "choice"  # nothing either, but the successor nearest to the giver was chosen
    LEGS = "legs"  # by edge assembly
    ROUTES = "routes"
    CROSSOVER = "crossover"  # routes too, from a second parent
    WHOLE_PLAN = "plan"  # which the member then changed
    PLACE = "place"  # the member was displaced, and got the old plan of the one that came
    UNSAID = "unsaid"  # an algorithm from outside names the giver, and no more


class Origin(NamedTuple):
    """One member's move in one generation."""

    member: int
    passed: Passed
    before: Solution
    giver: Solution | None = None  # its plan at that moment


class Lineage(NamedTuple):
    """What an algorithm says of a generation. What it leaves out is worked out from the generation before."""

    phase: str = ""
    origins: Sequence[Origin] | None = None  # one for each member that moved
    parents: Sequence[int] | None = None  # the member of the last generation that each continues, or -1 if it is new
