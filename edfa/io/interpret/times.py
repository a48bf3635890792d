"""Windows and service times, and their units."""

import math
import re
from dataclasses import dataclass

import numpy as np

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.stops import Stops
from edfa.io.parse.grid import Row
from edfa.io.text.numbers import is_blank, parse_number
from edfa.io.text.times import MINUTES_IN, Calendar, clock_minutes, duration_minutes, is_time_of_day, split_window
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.units import Units
from edfa.model.words import listing

DAY = 24 * 60
_LATEST_IN = {"days": 1, "hours": 48, "minutes": 2 * DAY}  # that a window is likely to end
_ALL_DAY = re.compile(r"any( ?time)?|all ?day|open|asap|24/7", re.I)


@dataclass
class Times:
    """In minutes after midnight if `clock`, and otherwise in the file's own unit."""

    ready: Floats  # NaN where the file gives none
    due: Floats
    service: Floats
    clock: bool


def read_times(cells: Cells, stops: Stops, on_earth: bool, options: Options, reading: Reading) -> Times:
    fields = ("window", "window") if "window" in cells else ("opens", "closes")
    texts = [_window_texts(cells, row) for row in stops.rows]
    flat = [text for pair in texts for text in pair if text]
    has_clock = any(map(is_time_of_day, flat))
    in_real_units = on_earth or has_clock or cells.unit("x") in ("km", "miles") or ":" in options.get("depot_hours", "")
    clock = in_real_units or any(options.get(name) for name in ("speed", "time_unit"))
    stated = options.get("time_unit") or next((cells.unit(f) for f in fields if cells.unit(f) in MINUTES_IN), None)
    unit = stated if clock else None
    if clock and flat and not (stated or has_clock):
        unit = _ask_unit(cells, stops, texts, fields, reading)
    calendar = Calendar(flat)

    def read(row: Row, field: str, text: str) -> float:
        minutes = cells.parse(row, field, lambda: calendar.minutes(text)) if has_clock else None
        if minutes is not None or not text:
            return math.nan if minutes is None else minutes
        if ":" in text:
            cells.fail(row, field, f"{text[:40]!r} is not a time of day")
        value = cells.number(row, field, text)
        if has_clock and not unit and value not in range(25):
            cells.fail(
                row, field, f"{text!r} stands among clock times; write it as 8:30, or give time_unit= or --time-unit"
            )
        return _minutes(value, unit or "hours") if clock else value

    ready, due = np.array(
        [
            [read(row, *end) for end in zip(fields, pair, strict=True)]
            for row, pair in zip(stops.rows, texts, strict=True)
        ]
    ).T
    if hours := options.get("depot_hours"):
        ready[0], due[0] = _depot_hours(hours, unit if clock else "minutes")
    if clock and (has_clock or unit in ("hours", "hhmm")) and not any(re.match(r"\d{4}-", text) for text in flat):
        _cross_midnight(ready, due, stops, reading)
    for stop in np.flatnonzero(due < ready):
        cells.fail(stops.rows[stop], fields[1], "the window closes before it opens")
    if not clock:
        reading.notes.append("Times are plain numbers, and one unit of distance takes one unit of time.")
    elif unit:
        reading.notes.append(f"Windows were read as {unit} after midnight.")
    if not flat:
        reading.notes.append("There are no windows: every stop can be served at any time.")
    service = _service(cells, stops, clock, unit, options, reading)
    return Times(ready, np.nan_to_num(due, nan=math.inf), service, clock)


def open_depot(times: Times, from_depot: Floats, reading: Reading) -> None:
    """Fill in the openings that the file leaves blank."""
    show = Units(clock=times.clock).time_text
    if np.isnan(times.ready[0]):
        # Late enough to spare drivers a night's wait, and early enough to meet any stop as it opens.
        earliest = np.where(np.isnan(times.ready) & np.isfinite(times.due), 0, times.ready - from_depot)[1:]
        first = 8 * 60 if np.isnan(earliest).all() else np.nanmin(earliest) // 15 * 15
        times.ready[0] = min(max(first, 0), times.due[0]) if times.clock else 0
        reading.notes.append(
            f"No opening time is given for the depot, so vehicles leave at {show(times.ready[0])} (see depot hours)."
        )
    if np.isinf(times.due[0]):
        reading.notes.append(
            "No closing time is given for the depot, so vehicles may return at any time (see depot hours)."
        )
    times.ready = np.where(np.isnan(times.ready), np.minimum(times.ready[0], times.due), times.ready)


def _window_texts(cells: Cells, row: Row) -> tuple[str, ...]:
    whole = cells.text(row, "window")
    if whole and not _ALL_DAY.fullmatch(whole):
        return cells.parse(row, "window", lambda: split_window(whole))
    return tuple(
        "" if _ALL_DAY.fullmatch(text) else text for text in (cells.text(row, "opens"), cells.text(row, "closes"))
    )


def _minutes(value: float, unit: str) -> float:
    return value // 100 * 60 + value % 100 if unit == "hhmm" else value * MINUTES_IN[unit]


def _ask_unit(
    cells: Cells, stops: Stops, texts: list[tuple[str, ...]], fields: tuple[str, str], reading: Reading
) -> str:
    latest = max(
        cells.number(row, field, text)
        for row, pair in zip(stops.rows, texts, strict=True)
        for field, text in zip(fields, pair, strict=True)
        if text
    )
    guess = next((unit for unit, most in _LATEST_IN.items() if latest <= most), "seconds")
    reading.ask(
        "time_unit", f"The windows are plain numbers up to {latest:g}, which look like {guess}. Are they?", guess
    )
    return guess


def _depot_hours(text: str, unit: str | None) -> tuple[float, float]:
    def read(part: str) -> float:
        minutes = math.nan if is_blank(part) else clock_minutes(part)
        return _minutes(parse_number(part, "."), unit or "hours") if minutes is None else minutes

    try:
        opens, closes = map(read, split_window(text))
    except ValueError as error:
        raise InstanceError(f"The depot's hours: {error}.") from None
    return opens, closes


def _cross_midnight(ready: Floats, due: Floats, stops: Stops, reading: Reading) -> None:
    crossing = (due < ready) & (ready <= DAY)
    due[crossing] += DAY
    if crossing.any() and np.isnan(ready[0]) and (due < 6 * 60).any():
        reading.ask(
            "depot_hours", "Some windows cross midnight, and others lie in the small hours. When is the depot open?"
        )
    # On a night shift, a window before the depot opens is that of the next morning.
    next_day = (due < ready[0]) & (np.nan_to_num(ready) + DAY <= due[0])
    ready[next_day] += DAY
    due[next_day] += DAY
    if later := [stops.ids[stop] for stop in np.flatnonzero(crossing | next_day)]:
        reading.notes.append(f"These windows end after midnight, on the next day: {listing(later, 12)}.")


def _service(
    cells: Cells, stops: Stops, clock: bool, window_unit: str | None, options: Options, reading: Reading
) -> Floats:
    texts = [cells.text(row, "service") for row in stops.rows]
    spelled = [duration_minutes(text) if clock and text else None for text in texts]
    plain = np.array(
        [
            cells.number(row, "service") if text and minutes is None else math.nan
            for row, text, minutes in zip(stops.rows, texts, spelled, strict=True)
        ]
    )
    for stop in np.flatnonzero(plain < 0):
        cells.fail(stops.rows[stop], "service", "a service time cannot be negative")
    given = plain[plain > 0]
    if clock and len(given):
        unit = options.get("service_unit") or (cells.unit("service") if cells.unit("service") in MINUTES_IN else None)
        usual = window_unit if window_unit in ("hours", "seconds") else "minutes"
        guess = _likely_service_unit(given, usual)
        if not unit and guess != usual:
            reading.ask(
                "service_unit", f"Service times go from {given.min():g} to {given.max():g}. Are those {guess}?", guess
            )
        plain *= MINUTES_IN[unit or usual]
        reading.notes.append(f"Service times were read as {unit or usual}.")
    service = np.array([value if minutes is None else minutes for value, minutes in zip(plain, spelled, strict=True)])
    default, missing = options.get("service", 0.0), int(np.isnan(service[1:]).sum())
    if missing:
        reading.notes.append(
            f"{missing} stops have no service time, and were given {default:g}{' min' if clock else ''} (the default "
            f"service time)."
        )
    if service[0] > 0:
        reading.notes.append(f"Each vehicle spends the depot's service time, {service[0]:g}, there before it leaves.")
    service[0] = np.nan_to_num(service[0])
    return np.nan_to_num(service, nan=default)


def _likely_service_unit(times: Floats, usual: str) -> str:
    if times.max() < 2 and (times % 1).any():
        return "hours"
    if times.min() >= 120:
        return "seconds"
    return "minutes" if usual == "hours" and times.min() >= 3 else usual
