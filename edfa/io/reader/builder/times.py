"""Read windows, shifts, breaks and service times as the file writes them. `timeline.py` puts them on one clock."""

import datetime
import math
import re
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from edfa.io.parse.grid import Row
from edfa.io.reader.cells import Cells
from edfa.io.reader.mapping import Clock, Places, Service
from edfa.io.text import times
from edfa.io.text.numbers import is_blank, looks_numeric, parse_number
from edfa.io.text.times import DAY, HALF_DAY, MINUTES_IN, duration_minutes, is_time_of_day
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.problem.vehicles import Break
from edfa.model.words import quoted

Texts = list[tuple[str, ...]]  # the two ends of each window

ALL_DAY = re.compile(r"any( ?time)?|all ?day|open|asap|24/7|inf(inity)?", re.I)
TWO_PARTS = re.compile(r"\d\d?:\d\d(:00)?")  # hours and minutes, or minutes and seconds; Excel adds the :00

_LENGTH = r"(?:min(?:ute)?s?\.?|m|h(?:ours?|rs?)?)"
_BREAK_FORMS = (
    re.compile(rf"(?P<length>[\d.,:]+ ?{_LENGTH}?)[ ,;(]+(?:between |from |at |@ ?)?(?P<window>\d.*?)\)?", re.I),
    re.compile(rf"(?P<window>\d.*?)[ ,;(]+(?P<length>[\d.,]+ ?{_LENGTH})\)?", re.I),
)
_LONGEST_SHIFT = 16 * 60  # minutes; a longer shift is unlikely
_NO_BREAK = {"", "no", "0"}
# What dates are counted from, by the unit: Unix time, and a spreadsheet's serial numbers.
_ORIGINS = {"seconds": datetime.date(1970, 1, 1), "days": datetime.date(1899, 12, 30)}
_LIKELY_DATES = datetime.date(2005, 1, 1), datetime.date(2100, 1, 1)


@dataclass
class Times:
    """The times of a file: on a real clock, minutes after midnight. An end that the file does not give is NaN."""

    windows: Floats  # the first window of each place, and then all further windows
    owners: list[int]  # for each window, its place
    has_am_or_pm: NDArray[np.bool_]  # for each end of each window, whether it has an am or a pm
    shifts: Floats  # for each row of the vehicles
    date: str
    zones: int  # how many time zones the windows name
    are_times_of_day: bool  # and not dates, nor a count of minutes from some start


def _window_texts(cells: Cells, row: Row, slots: dict[str, str]) -> Texts:
    """Return the two ends of each of a stop's windows. A stop with none has one that is blank."""
    found = []
    for suffix in ("", "_2"):
        whole = cells.text(row, f"window{suffix}")
        whole = slots.get(whole.lower(), whole)
        if whole.strip("[]() ") and not ALL_DAY.fullmatch(whole):
            found += cells.parse(row, f"window{suffix}", partial(times.split_windows, whole))
        else:
            found.append((cells.text(row, f"opens{suffix}"), cells.text(row, f"closes{suffix}")))
    windows = [tuple("" if is_blank(text) or ALL_DAY.fullmatch(text) else text for text in ends) for ends in found]
    return [ends for ends in windows if any(ends)] or [("", "")]


def written_ends(cells: Cells, places: Places, slots: dict[str, str]) -> tuple[list[int], Texts, dict[str, float]]:
    """Return each window's place and its two ends, in the order of `Times`, and the values of the plain numbers."""
    each, numbers = [_window_texts(cells, row, slots) for row in places.rows], {}
    for depot in (depot for depot in places.depots if len(each[depot]) > 1):
        cells.fail(places.rows[depot], window_fields(cells)[0], "a depot has one window")
    owners = [*range(len(each)), *(stop for stop, own in enumerate(each) for _ in own[1:])]
    texts = [own[0] for own in each] + [pair for own in each for pair in own[1:]]
    for row, field, text in _ends(cells, places, owners, texts):
        if text and not is_time_of_day(text):
            fault = f"{quoted(text)} is not a time of day"
            numbers[text] = cells.fail(row, field, fault) if ":" in text else cells.number(row, field, text)
    return owners, texts, numbers


def window_fields(cells: Cells) -> tuple[str, str]:
    return ("window", "window") if "window" in cells else ("opens", "closes")


def _ends(cells: Cells, places: Places, owners: list[int], texts: Texts) -> list[tuple[Row, str, str]]:
    fields = window_fields(cells)
    return [(places.rows[stop], fields[end], texts[k][end]) for k, stop in enumerate(owners) for end in (0, 1)]


def read_times(cells: Cells, places: Places, fleet: Cells | None, clock: Clock) -> Times:
    owners, texts, numbers = written_ends(cells, places, clock.slots)
    ends, written = _ends(cells, places, owners, texts), [text for pair in texts for text in pair if text]
    calendar, is_dotted = times.Calendar(written), max(numbers.values(), default=0) <= 48

    def minutes(text: str) -> float | None:
        if text not in numbers:
            return calendar.minutes(text)
        if clock.unit == "hhmm":
            return times.compact_minutes(numbers[text], is_dotted)
        if clock.unit == "seconds" and date_of(numbers[text] / 60_000, "seconds"):  # Unix time in milliseconds
            return numbers[text] / 60_000
        return numbers[text] * (MINUTES_IN[clock.unit or "hours"] if clock.is_real else 1)

    windows = np.array([cells.parse(row, field, partial(minutes, text)) for row, field, text in ends], float)
    date, windows = _count_from_first_day(windows, clock.unit), windows.reshape(-1, 2)
    for depot, hours in places.hours.items():
        texts[depot], windows[depot] = _depot_hours(hours, clock.unit if clock.is_real else "minutes")
    is_a_count = bool(written) and set(written) == numbers.keys() and clock.unit not in ("hours", "hhmm")
    are_times_of_day = clock.is_real and not is_a_count and not any(re.match(r"\d{4}-", text) for text in written)
    has_am_or_pm = np.array([[times.has_am_or_pm(text) for text in pair] for pair in texts])
    shifts = np.array([read_shift(fleet, row, clock) for row in fleet.rows] if fleet else [], float).reshape(-1, 2)
    return Times(windows, owners, has_am_or_pm, shifts, date or cells.sheet.date, calendar.zones, are_times_of_day)


def date_of(minutes: float, unit: str | None) -> datetime.date | None:
    """Return the date for a Unix time or a spreadsheet's serial number, given in minutes, if that date is likely."""
    origin = _ORIGINS.get(unit or "")
    if origin is None or not (_LIKELY_DATES[0] - origin).days <= minutes / DAY < (_LIKELY_DATES[1] - origin).days:
        return None
    return origin + datetime.timedelta(minutes // DAY)


def _count_from_first_day(ends: Floats, unit: str | None) -> str:
    """Change times that include a date into minutes after the first day's midnight, and return that day."""
    given = np.unique(ends[ends > 0])
    date = date_of(given[0], unit) if len(given) > 1 else None  # A single huge closing time only means no limit.
    if date is None:
        return ""
    ends[ends > 0] = np.round((ends[ends > 0] - given[0] // DAY * DAY) * 60_000) / 60_000
    return str(date)


def _depot_hours(text: str, unit: str | None) -> tuple[tuple[str, str], list[float]]:
    """Return the two ends as they are written, and in minutes."""

    def read(part: str) -> float:
        if is_blank(part) or is_time_of_day(part):
            return math.nan if is_blank(part) else times.time_of_day(part)
        return times.typed_minutes(part, parse_number(part, "."), unit)

    try:
        ends = times.split_window(text)
        return ends, [read(part) for part in ends]
    except ValueError as error:
        raise InstanceError(f"The depot's hours: {error}.") from None


def read_shift(fleet: Cells, row: Row, clock: Clock) -> tuple[float, float]:
    if whole := fleet.text(row, "shift"):
        fields, texts = ("shift", "shift"), _one_window(fleet, row, "shift", whole)
    else:
        fields, texts = ("shift_start", "shift_end"), (fleet.text(row, "shift_start"), fleet.text(row, "shift_end"))
    start, end = (_time(fleet, row, field, text, clock) for field, text in zip(fields, texts, strict=True))
    if end <= start and clock.is_real:
        may_be_afternoon = start < min(HALF_DAY, end + HALF_DAY) and not times.has_am_or_pm(texts[1])
        may_be_night = end == start or end + DAY - start <= _LONGEST_SHIFT  # so "9:00 to 5:00" is 8 hours, and not 20
        if clock.swaps_ends and not may_be_afternoon and not may_be_night:
            return end, start
        end += HALF_DAY if may_be_afternoon and not (may_be_night and clock.has_night_shifts) else DAY
    if end < start:
        fleet.fail(row, fields[1], "the shift ends before it starts")
    return start, end


def read_break(fleet: Cells, row: Row, clock: Clock) -> Break | None:
    length, window = fleet.text(row, "break_minutes"), fleet.text(row, "break_window")
    field, both = "break_window" if window else "break_minutes", " ".join(length[:100].split())
    if not window and duration_minutes(both) is None and not looks_numeric(both) and both.lower() not in _NO_BREAK:
        match = next(filter(None, (form.fullmatch(both) for form in _BREAK_FORMS)), None)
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
    if clock.is_real and closes < opens:  # such as 12:30 to 1:00, or 23:30 to 0:30
        closes += HALF_DAY if closes + HALF_DAY > opens and not clock.is_from_0_3 else DAY
    if not length:  # A break such as 12:00-12:30 fills its window.
        return Break(closes - opens, opens, opens)
    return Break(_duration(fleet, row, "break_minutes", length, clock, "minutes"), opens, closes)


def read_max_duration(fleet: Cells, row: Row, clock: Clock) -> float:
    text, usual = fleet.text(row, "max_duration"), "seconds" if clock.unit == "seconds" else "minutes"
    if usual == "minutes" and looks_numeric(text) and fleet.number(row, "max_duration") <= 24:
        usual = "hours"
    return _duration(fleet, row, "max_duration", text, clock, usual) if text else math.inf


def _one_window(fleet: Cells, row: Row, field: str, text: str) -> tuple[str, str]:
    first, *others = fleet.parse(row, field, lambda: times.split_windows(text))
    if others:
        fleet.fail(row, field, "a vehicle has one shift and one break. Give each shift a row of its own")
    return first


def _time(fleet: Cells, row: Row, field: str, text: str, clock: Clock) -> float:
    if is_blank(text) or text == "inf":
        return math.inf if text == "inf" else math.nan
    if clock.is_real and is_time_of_day(text):
        return fleet.parse(row, field, lambda: times.time_of_day(text))
    value, unit = fleet.number(row, field, text), fleet.time_unit(field) or clock.unit
    return fleet.parse(row, field, lambda: times.typed_minutes(text, value, unit)) if clock.is_real else value


def _duration(fleet: Cells, row: Row, field: str, text: str, clock: Clock, usual: str) -> float:
    minutes = duration_minutes(text)
    if minutes is None:
        minutes = fleet.number(row, field, text) * (MINUTES_IN[fleet.time_unit(field) or usual] if clock.is_real else 1)
    if minutes < 0:
        fleet.fail(row, field, "a length of time cannot be negative")
    return minutes


def read_service(cells: Cells, places: Places, service: Service, clock: Clock) -> Floats:
    def minutes(row: Row, default: float) -> float:
        text = cells.text(row, "service")
        if clock.is_real and TWO_PARTS.fullmatch(text):
            first, second, *_ = map(int, text.split(":"))
            return (first * 60 + second) / (60 if service.begins_with_minutes else 1)
        if clock.is_real and (spelled_out := duration_minutes(text)) is not None:
            return spelled_out
        if text and (number := cells.number(row, "service")) < 0:
            cells.fail(row, "service", "a service time cannot be negative")
        return number * MINUTES_IN[service.unit] if text else default

    depots = set(places.depots)
    return np.array([minutes(row, 0.0 if stop in depots else service.default) for stop, row in enumerate(places.rows)])
