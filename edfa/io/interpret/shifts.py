"""The times of a vehicle's row: its shift, its break and its longest day."""

import math
import re
from typing import NamedTuple

from edfa.io.interpret.fleet_cells import FleetCells
from edfa.io.interpret.midnight import DAY, HALF_DAY
from edfa.io.interpret.options import Reading
from edfa.io.parse.grid import Row
from edfa.io.text.numbers import is_blank, looks_numeric
from edfa.io.text.times import (
    MINUTES_IN,
    duration_minutes,
    is_time_of_day,
    names_its_half,
    split_windows,
    time_of_day,
    typed_minutes,
)
from edfa.model.vehicles import Break
from edfa.model.words import quoted

_LENGTH_AND_WINDOW = re.compile(
    r"(?P<length>[\d.,:]+ ?(?:min(?:ute)?s?\.?|m|h(?:ours?|rs?)?)?)"
    r"[ ,;(]+(?:between |from |at |@ ?)?(?P<window>\d.*?)\)?",
    re.I,
)
_WINDOW_AND_LENGTH = re.compile(
    r"(?P<window>\d.*?)[ ,;(]+(?P<length>[\d.,]+ ?(?:min(?:ute)?s?\.?|m|h(?:ours?|rs?)?))\)?", re.I
)
_NO_BREAK = {"", "no", "0"}
_SHIFT_FIELDS = ("shift", "shift_start", "shift_end")


class Clock(NamedTuple):
    """How the stops' windows were read, which holds for the fleet's times too."""

    is_real: bool
    unit: str | None  # of plain numbers


def has_clock_times(fleet: FleetCells) -> bool:
    fields = (*_SHIFT_FIELDS, "break_minutes", "break_window", "break_opens")
    return any(re.search(r"\d:\d|[ap]m\b", value, re.I) for field in fields for value in fleet.values(field))


def read_shift(fleet: FleetCells, row: Row, clock: Clock, reading: Reading) -> tuple[float, float]:
    """NaN for an end that is not given."""
    if whole := fleet.text(row, "shift"):
        fields, texts = ("shift", "shift"), _one_window(fleet, row, "shift", whole)
    else:
        fields, texts = ("shift_start", "shift_end"), (fleet.text(row, "shift_start"), fleet.text(row, "shift_end"))
    start, end = (_time(fleet, row, field, text, clock) for field, text in zip(fields, texts, strict=True))
    if end <= start and clock.is_real:
        is_afternoon = start < HALF_DAY and start < end + HALF_DAY and not names_its_half(texts[1])
        end += HALF_DAY if is_afternoon else DAY
        if is_afternoon:
            reading.warn(f"The shift in row {row.number} of {fleet.title} was read as ending in the afternoon.")
    if end < start:
        fleet.fail(row, fields[1], "the shift ends before it starts")
    return start, end


def span_of_shifts(fleet: FleetCells, clock: Clock, reading: Reading) -> tuple[float, float]:
    """The first start, and the last end if every shift has one. NaN otherwise."""
    starts, ends = zip(*(read_shift(fleet, row, clock, reading) for row in fleet.sheet.rows), strict=True)
    first = min((start for start in starts if not math.isnan(start)), default=math.nan)
    return first, math.nan if any(map(math.isnan, ends)) else max(ends)


def read_break(fleet: FleetCells, row: Row, shift: tuple[float, float], clock: Clock, reading: Reading) -> Break | None:
    length, window = fleet.text(row, "break_minutes"), fleet.text(row, "break_window")
    field = "break_window" if window else "break_minutes"
    both = " ".join(length[:100].split())
    if not window and duration_minutes(both) is None and not looks_numeric(both) and both.lower() not in _NO_BREAK:
        match = _LENGTH_AND_WINDOW.fullmatch(both) or _WINDOW_AND_LENGTH.fullmatch(both)
        length, window = (match["length"], match["window"].replace(" and ", "-")) if match else ("", both)
    texts = (fleet.text(row, "break_opens"), fleet.text(row, "break_closes"))
    if window:
        texts = (window, window) if is_time_of_day(window) else _one_window(fleet, row, field, window)
    if length.lower() in _NO_BREAK and (length or not any(texts)):
        return None
    opens, closes = (_time(fleet, row, field if window else "break_opens", text, clock) for text in texts)
    if math.isnan(opens):
        fleet.fail(row, field, "a break needs the window in which it starts, as in 30 min 11:00-12:30")
    closes = opens if math.isnan(closes) else closes
    if clock.is_real:
        closes += DAY * (closes < opens)
        if closes < shift[0] and opens + DAY <= shift[1]:  # on a night shift
            opens, closes = opens + DAY, closes + DAY
    if not length:  # such as 12:00-12:30
        reading.notes.append(f"The break in row {row.number} of {fleet.title} has no length, so it fills its window.")
        return Break(closes - opens, opens, opens)
    if closes < shift[0]:
        reading.warn(f"The break in row {row.number} of {fleet.title} lies before the shift, and is not taken.")
        return None
    return Break(_length(fleet, row, "break_minutes", length, clock, "minutes"), opens, closes)


def read_max_duration(fleet: FleetCells, row: Row, clock: Clock, reading: Reading) -> float:
    text = fleet.text(row, "max_duration")
    if not text:
        return math.inf
    usual = "minutes"
    if clock.is_real and looks_numeric(text) and not fleet.unit("max_duration"):
        number = fleet.number(row, "max_duration")
        usual = "seconds" if clock.unit == "seconds" else "hours" if number <= 24 else "minutes"
        reading.note(f"The column {quoted(fleet.header('max_duration'))} was read as {usual}.")
    return _length(fleet, row, "max_duration", text, clock, usual)


def _one_window(fleet: FleetCells, row: Row, field: str, text: str) -> tuple[str, str]:
    first, *others = fleet.parse(row, field, lambda: split_windows(text))
    if others:
        fleet.fail(row, field, "a vehicle has one shift and one break. Give each shift a row of its own")
    return first


def _time(fleet: FleetCells, row: Row, field: str, text: str, clock: Clock) -> float:
    if is_blank(text):
        return math.nan
    if not clock.is_real:
        return fleet.number(row, field, text)
    if is_time_of_day(text):
        return fleet.parse(row, field, lambda: time_of_day(text))
    unit = fleet.unit(field) if fleet.unit(field) in MINUTES_IN else clock.unit
    value = fleet.number(row, field, text)
    return fleet.parse(row, field, lambda: typed_minutes(text, value, unit))


def _length(fleet: FleetCells, row: Row, field: str, text: str, clock: Clock, usual: str) -> float:
    minutes = duration_minutes(text)
    if minutes is None:
        unit = fleet.unit(field) if fleet.unit(field) in MINUTES_IN else usual
        minutes = fleet.number(row, field, text) * (MINUTES_IN[unit] if clock.is_real else 1)
    if minutes < 0:
        fleet.fail(row, field, "a length of time cannot be negative")
    return minutes
