"""Holds all that a planner has said and decided about one day. A `Day` never changes: each step makes a new one.

A stop is known by its key, the number of its row, which stays the same when ids are corrected or other rows deleted.
A vehicle is known by its row too: see `fleet.py`.
"""

from dataclasses import dataclass, field, replace
from typing import Annotated, Any, NamedTuple

from edfa.io.typed_json import Amount, Checked, Integer, Number
from edfa.model.errors import InputError
from edfa.planning.source import Source

# In place of a vehicle's row: the day has no table of vehicles, the vehicle is an extra one, or its row was deleted.
NO_TABLE, EXTRA_ROW, DELETED_ROW = 0, -1, -2


class PlanError(InputError):
    """A change to a day cannot be made."""


def _break_times(times: list[float]) -> list[float]:
    if len(times) not in (0, 2):
        raise ValueError("a break should have a start and an end")
    return times


class Past(NamedTuple):
    """What a vehicle has done so far, including the stop that it is driving to. No change to the plan alters this."""

    departure: Number
    visits: dict[Integer, tuple[Number, Number, Number, Number]]  # By key: arrival, start, departure and lateness.
    rest: Annotated[tuple[Number, ...], Checked(_break_times)]  # The break's start and end, if it has been taken.
    aboard: frozenset[Integer]  # The stops whose goods were on board when the vehicle left.
    is_homeward: bool


class Duty(NamedTuple):
    """One vehicle's part in the plan."""

    stops: tuple[Integer, ...] = ()
    is_locked: bool = False
    is_out: bool = False
    past: Past | None = None
    row: Integer | None = None  # The vehicle's row in the table of vehicles. None if that table has been replaced.
    break_slot: Integer | None = None  # Where the break was when the time was last set. It is negative on the road.


class Rates(NamedTuple):
    """The costs of a vehicle, for a table of vehicles that gives none."""

    fixed_cost: Amount = 0.0
    distance_cost: Amount = 0.0
    hour_cost: Amount = 0.0


@dataclass(frozen=True)
class Day:
    source: Source
    date: str
    duties: dict[str, Duty] = field(default_factory=dict)  # By vehicle name, in order. Empty without a plan.
    pinned: frozenset[int] = frozenset()
    cancelled: frozenset[int] = frozenset()
    reasons: dict[int, str] = field(default_factory=dict)  # Why the last search left each stop out.
    now: float | None = None  # The present time, once the day has begun.
    extra_vehicles: tuple[str, ...] = ()  # For each extra vehicle, the name of the vehicle that it copies.
    wider_by: float = 0.0  # This time is added at both ends of every window.
    slower_by: float = 0.0  # Every drive takes this many per cent longer.
    rates: Rates = field(default_factory=Rates)
    sheet_columns: tuple[str, ...] | None = None  # The columns on the drivers' sheets. None for the usual columns.
    carried: str = ""  # A sentence that says what was taken over from an earlier day.
    step: str = field(default="Open the file", compare=False)  # The name of the step that made this day.

    def after(self, step: str, **changes: Any) -> "Day":
        return replace(self, step=step, **changes)

    def with_source(self, step: str, source: Source) -> "Day":
        """Return the day with another source. If the stops now come from another sheet, the plan is dropped."""
        if source.answers.get("sheet") != self.source.answers.get("sheet"):
            return self.after(step, source=source, duties={}, pinned=frozenset(), cancelled=frozenset(), now=None)
        duties = self.duties
        if source.fleet != self.source.fleet:
            duties = {name: duty._replace(row=_row_in(source, duty.row)) for name, duty in duties.items()}
        return self.after(step, source=source, duties=duties, reasons=self.reasons if source == self.source else {})


def _row_in(source: Source, row: int | None) -> int | None:
    """Return a vehicle's row after a change of the vehicles. Rows hold only within a table that was edited by hand."""
    if row in (None, EXTRA_ROW, DELETED_ROW):
        return row
    if row == NO_TABLE or source.fleet is None or not source.fleet.is_typed:
        return None
    return row if any(one.number == row for one in source.fleet.rows) else DELETED_ROW
