"""All that a planner has said and decided about one day. It never changes: each step makes a new one.

A stop is known by its key, the number of its row, which stays the same when ids are corrected or other rows deleted.
"""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from edfa.model.errors import InputError
from edfa.planning.source import Source


class PlanError(InputError):
    """A change to a day cannot be made."""


class Past(NamedTuple):
    """What a vehicle has done, and the stop that it is on its way to. No change to the plan touches that."""

    departure: float
    visits: dict[int, tuple[float, ...]]  # by key: arrival, start, departure and lateness
    rest: tuple[float, ...]  # the start and the end of its break, if it has had it
    aboard: frozenset[int]  # the stops whose goods it left with
    is_homeward: bool


class Duty(NamedTuple):
    """One vehicle's part in the plan."""

    stops: tuple[int, ...] = ()
    is_locked: bool = False
    is_out: bool = False
    past: Past | None = None


class Rates(NamedTuple):
    """For vehicles whose table has no costs."""

    fixed_cost: float = 0.0
    distance_cost: float = 0.0
    hour_cost: float = 0.0


@dataclass(frozen=True)
class Day:
    source: Source
    date: str
    duties: dict[str, Duty] = field(default_factory=dict)  # by name, in the fleet's order; empty until there is a plan
    pinned: frozenset[int] = frozenset()
    cancelled: frozenset[int] = frozenset()
    reasons: dict[int, str] = field(default_factory=dict)  # for which the last search left stops out
    now: float | None = None  # once the day has begun
    extra_vehicles: tuple[str, ...] = ()  # for each, the name of the one that it is like
    wider_by: float = 0.0  # at both ends of every window
    slower_by: float = 0.0  # per cent more time for every drive
    rates: Rates = field(default_factory=Rates)
    sheet_columns: tuple[str, ...] | None = None  # None for the usual ones
    carried: str = ""  # what it took from an earlier day, in words
    step: str = field(default="Open the file", compare=False)  # that made it

    def after(self, step: str, **changes: Any) -> "Day":
        return replace(self, step=step, **changes)

    def with_source(self, step: str, source: Source) -> "Day":
        """Another sheet's rows are other stops, so the plan does not go with it."""
        if source.answers.get("sheet") != self.source.answers.get("sheet"):
            return self.after(step, source=source, duties={}, pinned=frozenset(), cancelled=frozenset(), now=None)
        return self.after(step, source=source, reasons=self.reasons if source == self.source else {})
