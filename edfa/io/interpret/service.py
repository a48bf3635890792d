"""How long each stop takes."""

import math
import re

import numpy as np

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.stops import Stops
from edfa.io.interpret.windows import Windows
from edfa.io.text.headers import words_of
from edfa.io.text.times import MINUTES_IN, duration_minutes
from edfa.model.arrays import Floats
from edfa.model.words import counted, quoted

_TWO_PARTS = re.compile(r"\d\d?:\d\d(:00)?")  # hours and minutes, or minutes and seconds; Excel adds the :00
_LONG_HOURS, _UNLIKELY_HOURS = 2, 5  # for one stop


def read_service(cells: Cells, stops: Stops, windows: Windows, options: Options, reading: Reading) -> Floats:
    texts = [cells.text(row, "service") for row in stops.rows]
    stated = options.get("service_unit") or (cells.unit("service") if cells.unit("service") in MINUTES_IN else None)
    spelled = _spelled_out(texts, stated, cells, reading) if windows.clock else np.full(len(texts), math.nan)
    plain = np.array(
        [
            cells.number(row, "service") if text and math.isnan(minutes) else math.nan
            for row, text, minutes in zip(stops.rows, texts, spelled, strict=True)
        ]
    )
    for stop in np.flatnonzero(plain < 0):
        cells.fail(stops.rows[stop], "service", "a service time cannot be negative")
    if windows.clock and (plain > 0).any():
        plain *= MINUTES_IN[_unit_of_numbers(plain[plain > 0], stated, windows.unit, reading)]
    service = np.where(np.isnan(spelled), plain, spelled)
    customers = len(stops.customers)
    if missing := int(np.isnan(service[1 : customers + 1]).sum()):
        _account_for_default(missing, customers, windows, cells, options, reading)
    if service[0] > 0:
        reading.notes.append(f"Each vehicle spends the depot's service time, {service[0]:g}, there before it leaves.")
    depots = [0, *range(customers + 1, len(service))]
    service[depots] = np.nan_to_num(service[depots])
    return np.nan_to_num(service, nan=options.get("service", 0.0))


def _spelled_out(texts: list[str], stated: str | None, cells: Cells, reading: Reading) -> Floats:
    """Minutes for such cells as 0:15 and "15 min", and NaN for the others."""
    minutes = np.array([duration_minutes(text) for text in texts], float)
    in_two_parts = [stop for stop, text in enumerate(texts) if _TWO_PARTS.fullmatch(text)]
    if not in_two_parts:
        return minutes
    pairs = [texts[stop].split(":") for stop in in_two_parts]
    as_hours = np.array([int(first) * 60 + int(second) for first, second, *_ in pairs], float)
    longest, words = quoted(texts[in_two_parts[as_hours.argmax()]]), "".join(words_of(cells.header("service")))
    is_long = as_hours.max() >= _LONG_HOURS * 60
    if (words.endswith("mmss") and "hh" not in words) or (is_long and stated in ("minutes", "seconds")):
        minutes[in_two_parts] = as_hours / 60
        reading.notes.append(f"Service times such as {longest} were read as minutes and seconds.")
    elif not is_long or stated or "hh" in words:
        reading.notes.append(f"Service times such as {longest} were read as hours and minutes.")
    elif as_hours.max() >= _UNLIKELY_HOURS * 60:
        reading.ask("service_unit", f"Does a service time of {longest} begin with minutes, or with hours?", "minutes")
        minutes[in_two_parts] = as_hours
    else:
        reading.warn(f"Service times such as {longest} were read as hours and minutes (see service unit).")
    return minutes


def _unit_of_numbers(times: Floats, stated: str | None, window_unit: str | None, reading: Reading) -> str:
    usual = window_unit if window_unit in ("hours", "seconds") else "minutes"
    guess = _likely_unit(times, usual)
    if not stated and guess != usual:
        text = f"Service times go from {times.min():g} to {times.max():g}. Are those {guess}?"
        reading.ask("service_unit", text, guess)
    reading.notes.append(f"Service times were read as {stated or usual}.")
    return stated or usual


def _likely_unit(times: Floats, usual: str) -> str:
    if times.max() < 2 and (times % 1).any():
        return "hours"
    if times.min() >= 120:
        return "seconds"
    return "minutes" if usual == "hours" and times.min() >= 3 else usual


def _account_for_default(
    missing: int, customers: int, windows: Windows, cells: Cells, options: Options, reading: Reading
) -> None:
    whom = "any stop" if missing == customers else counted(missing, "stop")
    if options.get("service") is not None:
        unit = " min" if windows.clock else ""
        reading.notes.append(f"The file has no service time for {whom}, so it is {options.get('service'):g}{unit}.")
    elif windows.clock or np.isfinite(windows.due).any():
        reading.warn(f"No service time is set for {whom}, so the plan allows no time for unloading there.")
    else:  # nothing depends on the time
        reading.notes.append(f"No service time is set for {whom}.")
