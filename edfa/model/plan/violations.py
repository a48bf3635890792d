"""A broken rule as a fact. `explain/violation_text.py` turns it into a sentence."""

from enum import StrEnum, auto
from typing import NamedTuple

from edfa.model.problem.vehicles import Vehicle


class ViolationKind(StrEnum):
    # About the plan as a whole.
    NOT_A_CUSTOMER = auto()
    NOT_VISITED = auto()
    VISITED_TWICE = auto()
    VISITED_BUT_UNSERVED = auto()
    VISITED_BUT_LEFT_OUT = auto()
    SEVERAL_ROUTES = auto()
    TOO_MANY_VEHICLES = auto()
    UNKNOWN_VEHICLE = auto()
    # About one vehicle at one stop.
    LACKS_SKILL = auto()
    NO_ROAD = auto()
    WRONG_VEHICLE = auto()
    OVERLOADED = auto()
    EARLY = auto()
    LATE = auto()
    # About one vehicle's whole route.
    TOO_MANY_STOPS = auto()
    TOO_FAR = auto()
    ENDS_AFTER_SHIFT = auto()
    ENDS_AFTER_DEPOT_CLOSES = auto()
    WORKS_TOO_LONG = auto()
    NO_BREAK = auto()
    BREAK_OVERLAPS_DRIVE = auto()


class Violation(NamedTuple):
    """One rule that a plan breaks.

    Attributes:
        kind: Which rule is broken. It compares equal to its name in lower case, such as "late" or "overloaded".
        vehicle: The vehicle that breaks the rule, if the rule is about one vehicle.
        stop: The number of the stop at which the rule is broken, if the rule is about one stop.
        value: The plan's figure, such as the time at which service starts, or the load on board.
        limit: The figure that the rule allows, such as the closing time, or the capacity.
        names: The skills that are lacking, the kind of load, or an entry of the plan that is no customer.
    """

    kind: ViolationKind
    vehicle: Vehicle | None = None
    stop: int | None = None
    value: float = 0.0
    limit: float = 0.0
    names: tuple[str, ...] = ()
