"""Time windows, and the unit or the clock in which they are written."""

import dataclasses
import datetime
import math
import re
from functools import partial

import numpy as np

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.fleet_cells import FleetCells
from edfa.io.interpret.midnight import DAY, place_around_midnight
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.shifts import Clock, has_clock_times, span_of_shifts
from edfa.io.interpret.stops import Stops
from edfa.io.parse.grid import Row
from edfa.io.text.headers import words_of
from edfa.io.text.numbers import is_blank, parse_number
from edfa.io.text.times import (
    MINUTES_IN,
    Calendar,
    clock_minutes,
    compact_minutes,
    is_time_of_day,
    names_its_half,
    split_window,
    split_windows,
    typed_minutes,
)
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.rules import Window
from edfa.model.units import Units
from edfa.model.words import quoted

_LATEST_IN = {"days": 1, "hours": 48, "minutes": 2 * DAY}  # that a window is likely to end
_ALL_DAY = re.compile(r"any( ?time)?|all ?day|open|asap|24/7|inf(inity)?", re.I)
_DOTTED = re.compile(r"([01]?\d|2[0-4])([.,][0-5]\d?)?")
_RUN_TOGETHER = re.compile(r"([01]?\d|2[0-4])[0-5]\d|0")
_LEADING_ZERO = re.compile(r"0[1-9][.,]?\d\d")  # which no one writes before a mere number
# What dates are counted from, by the unit: Unix time, and a spreadsheet's serial numbers.
_ORIGINS = {"seconds": datetime.date(1970, 1, 1), "days": datetime.date(1899, 12, 30)}
_LIKELY_DATES = datetime.date(2005, 1, 1), datetime.date(2100, 1, 1)


@dataclasses.dataclass
class Windows:
    """In minutes after midnight if `clock`, and otherwise in the file's own unit."""

    ready: Floats  # NaN where the file gives none
    due: Floats
    clock: bool
    unit: str | None  # of those that are plain numbers
    date: str = ""
    further: list[tuple[int, float, float]] = dataclasses.field(
        default_factory=list
    )  # a stop, and one more window of it
    depots: list[int] = dataclasses.field(default_factory=lambda: [0])
    # `open_depot` settles these.
    several: dict[int, tuple[Window, ...]] = dataclasses.field(
        default_factory=dict
    )  # by stop: all its windows, if it has several
    first_opening: float = 0.0  # of any depot


def read_windows(
    cells: Cells, stops: Stops, fleet: FleetCells | None, in_real_units: bool, options: Options, reading: Reading
) -> Windows:
    fields = ("window", "window") if "window" in cells else ("opens", "closes")
    each, size = [_window_texts(cells, row) for row in stops.rows], len(stops.rows)
    # Every stop's first window, and then the further ones.
    owners = [*range(size), *(stop for stop, own in enumerate(each) for _ in own[1:])]
    texts = [own[0] for own in each] + [pair for own in each for pair in own[1:]]
    rows, depots = [stops.rows[stop] for stop in owners], [0, *range(len(stops.customers) + 1, size)]
    for depot in set(depots).intersection(owners[size:]):
        cells.fail(stops.rows[depot], fields[0], "a depot has one window")
    ends = [(row, *end) for row, pair in zip(rows, texts, strict=True) for end in zip(fields, pair, strict=True)]
    in_real_units |= bool(fleet and has_clock_times(fleet))
    flat = [text for _, _, text in ends if text]
    plain = [end for end in ends if end[2] and not is_time_of_day(end[2])]
    has_clock = len(plain) < len(flat)
    stated = _stated_unit(cells, fields, [text for _, _, text in plain], options, reading)
    clock = in_real_units or has_clock or stated == "hhmm" or ":" in options.get("depot_hours", "")
    clock = clock or cells.unit("x") in ("km", "miles") or any(options.get(name) for name in ("speed", "time_unit"))
    numbers = [_number(cells, *end) for end in plain]
    unit = stated if clock else None
    # Among clock times, a whole number up to 24 is an hour.
    if clock and plain and not stated and not (has_clock and all(number in range(25) for number in numbers)):
        unit = _ask_unit(numbers, [text for _, _, text in plain], reading)
    calendar, dotted, plain_values = Calendar(flat), max(numbers, default=0) <= 48, iter(numbers)

    def read(row: Row, field: str, text: str) -> float | None:
        if not text or is_time_of_day(text):
            return cells.parse(row, field, lambda: calendar.minutes(text))
        value = next(plain_values)
        return cells.parse(row, field, lambda: _minutes(value, unit or "hours", dotted)) if clock else value

    times = np.array([read(*end) for end in ends], float).reshape(-1, 2)
    if calendar.zones > 1:
        reading.warn("The windows are in several time zones. All times are given in that of the earliest.")
    date = _count_from_first_day(times, unit, reading)
    for depot in depots:
        own = stops.places[depot].hours if depot in stops.places else None
        if hours := options.get("depot_hours") or own:
            texts[depot], times[depot] = _depot_hours(hours, unit if clock else "minutes")
    if fleet:  # a depot without hours of its own is open while anyone works
        shifts = span_of_shifts(fleet, Clock(clock, unit), reading)
        times[depots] = np.where(np.isnan(times[depots]), shifts, times[depots])
        for depot in depots[1:] if clock else ():
            times[depot, 1] += DAY * (times[depot, 1] < times[depot, 0])
    ready, due = times.T
    if clock and (has_clock or unit in ("hours", "hhmm") or not flat) and not any(map(_has_year, flat)):
        is_sure = np.array([[names_its_half(text) for text in pair] for pair in texts])
        place_around_midnight(ready, due, is_sure, [stops.ids[stop] for stop in owners], options, reading)
    for stop in np.flatnonzero(due < ready):
        cells.fail(rows[stop], fields[1], "the window closes before it opens")
    _describe(clock, unit, bool(flat), date, reading)
    due = np.nan_to_num(due, nan=math.inf)
    further = list(zip(owners[size:], ready[size:].tolist(), due[size:].tolist(), strict=True))
    return Windows(ready[:size], due[:size], clock, unit, date or cells.sheet.date, further, depots)


def open_depot(windows: Windows, from_depot: Floats, reading: Reading) -> None:
    """Fill in the openings that the file leaves blank."""
    show, ready, due = Units(clock=windows.clock).time_text, windows.ready, windows.due
    if np.isnan(ready[0]):
        # Late enough to spare drivers a night's wait, and early enough to meet any stop as it opens.
        earliest = np.where(np.isnan(ready) & np.isfinite(due), 0, ready - from_depot)[1:]
        first = 8 * 60 if np.isnan(earliest).all() else np.nanmin(earliest) // 15 * 15
        ready[0] = min(max(first, 0), due[0]) if windows.clock else 0
        reading.notes.append(
            f"No opening time is given for the depot, so vehicles leave at {show(ready[0])} (see depot hours)."
        )
    elif windows.clock:
        reading.notes.append(f"The depot opens at {show(ready[0])}.")
    if np.isfinite(due[0]) and windows.clock:
        reading.notes.append(f"Vehicles must be back by {show(due[0])}.")
    elif np.isinf(due[0]):
        reading.notes.append(
            "No closing time is given for the depot, so vehicles may return at any time (see depot hours)."
        )
    windows.first_opening = float(np.nanmin(ready[windows.depots]))
    windows.ready = np.where(np.isnan(ready), np.minimum(windows.first_opening, due), ready)
    _gather_further_windows(windows)


def _gather_further_windows(windows: Windows) -> None:
    """Those that overlap become one, and `ready` and `due` come to span them all."""
    each: dict[int, list[Window]] = {}
    for stop, opens, closes in windows.further:
        own = each.setdefault(stop, [(windows.ready.item(stop), windows.due.item(stop))])
        own.append((min(windows.first_opening, closes) if math.isnan(opens) else opens, closes))
    for stop, own in each.items():
        merged = [min(own)]
        for opens, closes in sorted(own):
            if opens <= merged[-1][1]:
                merged[-1] = merged[-1][0], max(merged[-1][1], closes)
            else:
                merged.append((opens, closes))
        windows.ready[stop], windows.due[stop] = merged[0][0], merged[-1][1]
        if len(merged) > 1:
            windows.several[stop] = tuple(merged)


def _window_texts(cells: Cells, row: Row) -> list[tuple[str, ...]]:
    """The two ends of each of its windows. A stop with none has one that is blank."""
    found = []
    for suffix in ("", "_2"):
        whole, ends = (
            cells.text(row, f"window{suffix}"),
            (cells.text(row, f"opens{suffix}"), cells.text(row, f"closes{suffix}")),
        )
        if whole.strip("[]() ") and not _ALL_DAY.fullmatch(whole):
            found += cells.parse(row, f"window{suffix}", partial(split_windows, whole))
        else:
            found.append(ends)
    windows = [tuple("" if is_blank(text) or _ALL_DAY.fullmatch(text) else text for text in ends) for ends in found]
    return [ends for ends in windows if any(ends)] or [("", "")]


def _has_year(text: str) -> bool:
    return bool(re.match(r"\d{4}-", text))


def _number(cells: Cells, row: Row, field: str, text: str) -> float:
    if ":" in text:
        cells.fail(row, field, f"{quoted(text)} is not a time of day")
    return cells.number(row, field, text)


def _stated_unit(
    cells: Cells, fields: tuple[str, str], plain: list[str], options: Options, reading: Reading
) -> str | None:
    """As far as the user, the headers or the way of writing tell."""
    in_header = next((cells.unit(field) for field in fields if cells.unit(field) in MINUTES_IN), None)
    could_be_clock = all(map(_DOTTED.fullmatch, plain)) or all(map(_RUN_TOGETHER.fullmatch, plain))
    says_clock = any(map(_LEADING_ZERO.fullmatch, plain)) or "hhmm" in "".join(words_of(cells.header(fields[0])))
    is_clock = bool(plain) and could_be_clock and says_clock and not cells.sheet.unitless
    unit = options.get("time_unit") or ("hhmm" if is_clock and in_header in (None, "hours") else in_header)
    if unit not in (None, "hhmm") and (is_clock or (unit == "hours" and _looks_dotted(plain))):
        reading.warn(f"Windows were read as {unit}, but they look like clock times. For those, set time unit to hhmm.")
    return unit


def _looks_dotted(plain: list[str]) -> bool:
    """Decimal hours go in quarters, and clock times in 15, 30 and 45."""
    return all(map(_DOTTED.fullmatch, plain)) and any(re.search(r"[.,](15|30?|45)$", text) for text in plain)


def _ask_unit(numbers: list[float], plain: list[str], reading: Reading) -> str:
    latest = max(numbers)
    guess = next((unit for unit, most in _LATEST_IN.items() if latest <= most), "seconds")
    if _looks_dotted(plain) or (
        all(map(_RUN_TOGETHER.fullmatch, plain)) and latest > 48 and all(value % 100 % 15 == 0 for value in numbers)
    ):
        guess = "hhmm"
    elif _first_date(latest * DAY, "days"):
        guess = "days"
    likeness = "clock times without their colon" if guess == "hhmm" else guess
    text = f"Windows are given as plain numbers up to {latest:.12g}, which look like {likeness}. Are they?"
    reading.ask("time_unit", text, guess)
    return guess


def _minutes(value: float, unit: str, dotted: bool) -> float:
    if unit == "hhmm":
        return compact_minutes(value, dotted)
    if unit == "seconds" and _first_date(value / 60_000, unit):  # Unix time in milliseconds
        return value / 60_000
    return value * MINUTES_IN[unit]


def _first_date(minutes: float, unit: str | None) -> datetime.date | None:
    """The day that so many minutes stand for, if they can be a date of our times."""
    origin = _ORIGINS.get(unit or "")
    if origin is None or not (_LIKELY_DATES[0] - origin).days <= minutes / DAY < (_LIKELY_DATES[1] - origin).days:
        return None
    return origin + datetime.timedelta(minutes // DAY)


def _count_from_first_day(times: Floats, unit: str | None, reading: Reading) -> str:
    """Make times that hold a date into times of its day, and return that date."""
    given = np.unique(times[times > 0])
    # A single huge closing time, and no other, only stands for no limit.
    date = _first_date(given[0], unit) if len(given) > 1 else None
    if date is None:
        return ""
    times[times > 0] = np.round((times[times > 0] - given[0] // DAY * DAY) * 60_000) / 60_000
    if unit == "seconds":
        reading.warn(f"The windows are Unix times. All times are given in UTC, on {date}.")
    return str(date)


def _depot_hours(text: str, unit: str | None) -> tuple[tuple[str, str], list[float]]:
    """The two ends as they are written, and in minutes."""

    def read(part: str) -> float:
        minutes = math.nan if is_blank(part) else clock_minutes(part)
        if minutes is not None:
            return minutes
        return typed_minutes(part, parse_number(part, "."), unit)

    try:
        ends = split_window(text)
        return ends, [read(part) for part in ends]
    except ValueError as error:
        raise InstanceError(f"The depot's hours: {error}.") from None


def _describe(clock: bool, unit: str | None, has_windows: bool, date: str, reading: Reading) -> None:
    if not clock:
        reading.notes.append("Times are plain numbers, and one unit of distance takes one unit of time.")
    elif unit == "hhmm":
        reading.notes.append("Windows were read as clock times without their colon: 0930 or 09.30 is 9:30.")
    elif date:
        reading.notes.append(f"Windows were read as times on {date}.")
    elif unit:
        reading.notes.append(f"Windows were read as {unit} after midnight.")
    if not has_windows:
        reading.notes.append("There are no windows: every stop can be served at any time.")
