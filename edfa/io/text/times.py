"""Read times of day and durations as people write them, and give them in minutes."""

import re
from datetime import datetime

from edfa.io.text.numbers import LONGEST_VALUE
from edfa.model.words import quoted, shortened

HOUR, HALF_DAY, DAY = 60.0, 720.0, 1440.0  # in minutes
MINUTES_IN = {"minutes": 1.0, "hours": HOUR, "seconds": 1 / 60, "days": DAY}

_CLOCK = re.compile(
    r"(\d{1,2})(?:(?:[:h]|\.(?=\d\d\s*[apu]))(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?\s?m\.?|(h|uhr|hrs))"
    r"?(?:\s*\(\+(\d) d\))?",
    re.I | re.A,
)
_WITH_DATE = re.compile(r"(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4})[ T,]++(.+)", re.A)
_DURATION = re.compile(
    r"(?:PT)?(?:([\d.]+)\s*h(?:ours?|rs?)?)?\s*(?:([\d.]+)\s*m(?:in(?:ute)?s?)?\.?)?\s*(?:([\d.]+)\s*s(?:ec(?:ond)?s?)?)?",
    re.I | re.A,
)
_HALF_DAYS = dict.fromkeys(("am", "morning"), ("", "12:00")) | dict.fromkeys(("pm", "afternoon"), ("12:00", ""))
_DASH = re.compile(r"\s+(?:-|to|until)\s+|\s*[–—~]\s*")


def clock_minutes(text: str) -> float | None:
    """Read a time such as 8:00, 8:00:30, 8h30 or 8 PM. Return None for anything else, even for a bare number."""
    match = _CLOCK.fullmatch({"noon": "12:00", "midnight": "0:00"}.get(text.lower(), _tidy(text)))
    if not match or not (match[2] or match[4] or match[5]):
        return None
    hours, minutes, seconds = int(match[1]), int(match[2] or 0), float((match[3] or "0").replace(",", "."))
    if minutes > 59 or seconds >= 60 or hours > (12 if match[4] else 48):
        return None
    if match[4]:
        hours = hours % 12 + (12 if match[4].lower() == "p" else 0)
    return hours * 60 + minutes + seconds / 60 + 1440 * int(match[6] or 0)


def duration_minutes(text: str) -> float | None:
    """Read a duration such as 0:15, 15 min or 1 h 30 min. Return None for anything else, even for a bare number."""
    match = _DURATION.fullmatch(_tidy(text).replace(",", "."))
    if not match or not any(match.groups()):
        return clock_minutes(text)
    try:
        return sum(float(part or 0) * factor for part, factor in zip(match.groups(), (60, 1, 1 / 60), strict=True))
    except ValueError:
        return None


def compact_minutes(value: float, dotted: bool) -> float:
    """Read a clock time that has no colon: 830, or 8.30 if `dotted`."""
    hours, minutes = divmod(round(value * 100 if dotted else value), 100)
    if minutes > 59 or not 0 <= hours <= 48:
        raise ValueError(f"{value:g} is not a time of day such as {'8.30' if dotted else '830'}")
    return hours * 60 + minutes


def has_am_or_pm(text: str) -> bool:
    """Return whether a time says in which half of the day it lies, as 1:00 am and midnight do."""
    return bool(re.search(r"[ap]\.? ?m\b|midnight|\(\+", _tidy(text), re.I))


def is_time_of_day(text: str) -> bool:
    return clock_minutes(text) is not None or bool(_WITH_DATE.fullmatch(text))


def time_of_day(text: str) -> float:
    """Return the minutes after midnight of a time that may begin with a date."""
    match = _WITH_DATE.fullmatch(text)
    minutes = clock_minutes(match[2] if match else text)
    if minutes is None:
        raise ValueError(f"{quoted(text)} is not a time of day such as 8:30")
    return minutes


def typed_minutes(text: str, value: float, unit: str | None) -> float:
    """Read a time that is the plain number `value`. Without a unit, 8.30, 0830, 830 and 8.5 all mean 8:30."""
    looks_dotted = re.fullmatch(r"\d\d?[.,](15|30?|45)|0[1-9][.,]?\d\d", text)
    if unit == "hhmm" or (unit is None and (looks_dotted or value > 48)):
        return compact_minutes(value, dotted=value <= 48)
    return value * MINUTES_IN[unit or "hours"]


def split_windows(text: str) -> list[tuple[str, str]]:
    """Return the two ends of each window in a cell such as 8:00-10:00; 14:00-16:00."""
    for separator in (r"[\])] ?,? ?[\[(]", r"[;|&/\n]| and | or ", r",(?= |\d\d?:)"):
        parts = [part.strip() for part in re.split(separator, text) if part.strip()]
        if len(parts) > 1 and all(re.search(r"\d.{0,5}([-–—~,]|to|until)|^[a-z]{2,6} \d", part[:40]) for part in parts):
            return [split_window(part) for part in parts]
    return [split_window(text)]


def split_window(text: str) -> tuple[str, str]:
    """Return the two ends of a window such as 09:00-20:00."""
    text = re.sub("['\"]", "", _tidy(text) or shortened(text)).strip("[](){} ")
    if half_day := _HALF_DAYS.get(text.lower().replace(".", "")):
        return half_day
    if one_end := re.fullmatch(r"(?:(before|by|until|till)|after|from) ([\d:.h]+(?: ?[ap]\.?m\.?)?|noon)", text, re.I):
        return ("", one_end[2]) if one_end[1] else (one_end[2], "")
    parts = _DASH.split(text)
    if len(parts) == 1:
        parts = text.split("-") if "-" in text else re.split(r"[,;]\s*|\s*/\s*", text)
    if len(parts) > 2:
        raise ValueError(f"{quoted(text)} is not one window such as 9:00-12:00. Put a semicolon between two windows")
    if len(parts) < 2:
        raise ValueError(f"{quoted(text)} is not a window such as 9:00-12:00")
    first, second = (part.strip() for part in parts)
    half = re.search(r"[ap]\.?m\.?$", second, re.I)
    if half and not re.search(r"m\.?$", first, re.I):  # 2-4 pm, or 9-5 pm
        same_half = (clock_minutes(f"{first} {half[0]}") or 0) <= (clock_minutes(second) or 0)
        other_half = "am" if half[0][0] in "pP" else "pm"
        first = f"{first} {half[0] if same_half else other_half}"
    return first, second


class Calendar:
    """Reads times that carry dates, as minutes after the first date's midnight."""

    def __init__(self, cells: list[str]) -> None:
        dated = {cell: match for cell in set(cells) if (match := _WITH_DATE.fullmatch(cell))}
        self._one_date = len({match[1] for match in dated.values()}) == 1
        moments = [moment for cell in sorted(dated) if (moment := _iso(cell))]
        self.zones = len({moment.utcoffset() for moment in moments})
        self._origin = moments[0].replace(hour=0, minute=0, second=0, microsecond=0) if moments else None

    def minutes(self, text: str) -> float | None:
        match = _WITH_DATE.fullmatch(text)
        if not match:
            return clock_minutes(text)
        moment = _iso(text)
        if moment and self._origin and (moment.tzinfo is None) == (self._origin.tzinfo is None):
            return (moment - self._origin).total_seconds() / 60
        if not self._one_date or clock_minutes(match[2]) is None:
            raise ValueError(f"{quoted(text)} could be more than one date. Write it as 2030-01-31 08:00")
        return clock_minutes(match[2])


def _tidy(text: str) -> str:
    """Return the text with single spaces, or nothing if it is too long to be a time. This keeps the patterns fast."""
    return " ".join(text.split()) if len(text) <= LONGEST_VALUE else ""


def _iso(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(re.sub(r" (\d:)", r" 0\1", text.replace("/", "-")))
    except ValueError:
        return None
