"""Put all the times of a day on one clock, also if the work goes on past midnight.

The working day runs from the depot's opening to its closing. Where the depot has no hours, the shifts give them. A
window, a shift or a break that is over before the working day begins lies on the next day, if the work lasts until
then. An opening that nobody has stated is assumed last, so that it never cancels a time that is stated.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edfa.io.reader.builder.times import Times
from edfa.io.reader.mapping import Clock
from edfa.io.text.times import DAY, HALF_DAY, HOUR
from edfa.model.arrays import Floats
from edfa.model.problem.rules import Window
from edfa.model.problem.vehicles import Break

DAWN, EVENING = 6 * HOUR, 16 * HOUR

_USUAL_OPENING = _USUAL_SHIFT = 8 * HOUR


class Schedule(NamedTuple):
    ready: Floats  # for each place
    due: Floats
    several: dict[int, tuple[Window, ...]]  # by stop: all its windows, if it has several
    shifts: list[Window]  # for each row of the vehicles
    breaks: list[Break | None]


def with_working_day(times: Times, depots: list[int]) -> Times:
    """Return the times with the hours of the shifts for each depot that has none of its own."""
    windows, shifts = times.windows.copy(), times.shifts.copy()
    if times.are_times_of_day:
        (starts, ends), (opens, closes) = shifts.T, windows[depots].T
        if (ends > DAY).any() or (windows[:, 1] < windows[:, 0]).any():
            windows[np.array(depots)[(opens == 0) & (abs(closes - DAY) <= 1)]] = math.nan  # These never close.
        if (ends >= DAY).any() and not windows[0, 0] < DAWN:  # One shift may take over from another in the night.
            shifts[(starts < DAWN - HOUR) & (starts + DAY <= np.nanmax(ends))] += DAY
    if len(shifts):
        span = np.fmin.reduce(shifts[:, 0]), shifts[:, 1].max()
        windows[depots] = np.where(np.isnan(windows[depots]), span, windows[depots])
    return replace(times, windows=windows, shifts=shifts)


def may_end_in_afternoon(times: Times) -> NDArray[np.bool_]:
    """Flag windows such as 11:00 to 1:00. For 22:00 to 2:00 there is no doubt."""
    opens, closes = times.windows.T
    fits = (closes >= HOUR) & (closes < HALF_DAY) & (closes + HALF_DAY > opens) & (opens < EVENING)
    return (closes < opens) & fits & ~times.has_am_or_pm[:, 1]


def may_be_reversed(times: Times) -> NDArray[np.bool_]:
    """Flag windows such as 16:00 to 14:00, which would be too long for a night."""
    opens, closes = times.windows.T
    works_at_night = closes[0] < opens[0] or closes[0] > DAY
    is_too_long = closes + DAY - opens > (18 * HOUR if works_at_night else HALF_DAY)
    is_a_stop = np.array(times.owners) > 0
    return (closes < opens) & (closes > DAWN) & is_too_long & is_a_stop & ~may_end_in_afternoon(times)


def on_one_clock(times: Times, clock: Clock) -> Times:
    """Move each window and each shift of `with_working_day` to where it belongs."""
    windows, shifts = times.windows.copy(), times.shifts.copy()
    opens, closes = windows.T
    if times.are_times_of_day:
        if clock.swaps_ends:
            windows[may_be_reversed(times)] = windows[may_be_reversed(times), ::-1]
        if clock.has_twelve_hours:
            _move_to_afternoon(windows, times)
        closes[(closes < opens) & (opens <= DAY)] += DAY
    begins, ends = windows[0]
    if math.isnan(ends) and begins >= EVENING:
        ends = DAY + _USUAL_OPENING
    for spans in [windows] * times.are_times_of_day + [shifts] * clock.is_real:
        first, last = spans.T
        has_only_a_start = np.isnan(last) & (first > 0) & (first < begins) & (begins >= HALF_DAY)
        spans[((last < begins) | has_only_a_start) & (np.nan_to_num(first) + DAY <= ends)] += DAY
    if times.are_times_of_day:  # A window such as 22:00 to 6:00 is also open on the morning of a working day.
        this_morning = (opens > ends) & (closes - DAY > np.nan_to_num(begins))
        opens[this_morning], closes[this_morning] = math.nan, closes[this_morning] - DAY
    return replace(times, windows=windows, shifts=shifts)


def _move_to_afternoon(windows: Floats, times: Times) -> None:
    (opens, closes), is_unsure = windows.T, ~times.has_am_or_pm
    # 2:00 to 4:00 is in the afternoon too, unless the depot is at work by then.
    day_begins = min(np.nan_to_num(opens[0], nan=5 * HOUR), DAWN)
    opens_later = (opens >= HOUR) & (opens < day_begins) & ~(closes >= HALF_DAY) & is_unsure[:, 0]
    opens_later[0] = False
    if (windows[1:] >= 13 * HOUR).any():  # In a table with 24 hours, 4:00 to 9:00 is more likely in the morning.
        opens_later &= closes < DAWN
    closes[np.isnan(opens) & (closes >= HOUR) & (closes < day_begins) & is_unsure[:, 1]] += HALF_DAY
    opens[opens_later] += HALF_DAY
    closes[(closes < opens) & (closes >= HOUR) & (closes + HALF_DAY > opens) & is_unsure[:, 1]] += HALF_DAY


def schedule(
    times: Times, breaks: list[Break | None], has_opening: bool, depots: list[int], from_depot: Floats, clock: Clock
) -> Schedule:
    """Fill in the times that the file leaves open. `has_opening` says whether the depot states when it opens."""
    size = len(from_depot)
    opens, closes = times.windows[:, 0].copy(), np.nan_to_num(times.windows[:, 1], nan=math.inf, posinf=math.inf)
    may_move = not (has_opening or clock.is_from_0_3)
    is_assumed = math.isnan(opens[0]) or (may_move and np.isnan(times.shifts[:, 0]).any())
    if is_assumed and clock.is_real and clock.opening is None:
        opens[0] = _assumed_opening(opens[:size], closes[:size], from_depot)
    elif is_assumed:  # Plain numbers count from 0.
        opens[0] = clock.opening or 0.0
    shifts, placed = [], []
    for (start, end), rest in zip(times.shifts.tolist(), breaks, strict=True):
        end, is_stated = math.inf if math.isnan(end) else end, not may_move or not math.isnan(start)
        start = float(np.nanmin(opens[depots])) if math.isnan(start) else start
        rest = rest and _within_shift(rest, start, end, clock)
        if not is_stated and end <= start:
            start = max(end - _USUAL_SHIFT, 0.0)
        if not is_stated and rest and rest.closes < start:
            start = max(rest.opens - _USUAL_SHIFT / 2, 0.0)
        shifts.append((min(start, end), end))
        placed.append(rest if rest and rest.closes >= start else None)  # A break before the shift is not needed.
    if is_assumed:
        opens[0] = min([opens[0], *(start for start, _ in shifts)])
    opens = np.where(np.isnan(opens), np.minimum(np.nanmin(opens[depots]), closes), opens)
    return Schedule(opens[:size], closes[:size], _several_windows(opens, closes, times.owners, size), shifts, placed)


def _within_shift(rest: Break, start: float, end: float, clock: Clock) -> Break:
    """Move a break that would end before its shift begins to the afternoon or the next day, if the shift lasts."""
    steps = (DAY,) if clock.is_from_0_3 else (HALF_DAY, DAY)
    for step in steps if clock.is_real and rest.closes < start else ():
        if start <= rest.closes + step and rest.opens + step <= end and (end < math.inf or start >= EVENING):
            return rest._replace(opens=rest.opens + step, closes=rest.closes + step)
    return rest


def _assumed_opening(opens: Floats, closes: Floats, from_depot: Floats) -> float:
    """Return an opening for the depot that is early enough for every stop, but makes no driver wait all night."""
    leaving = np.where(np.isnan(opens) & np.isfinite(closes), 0, opens - from_depot)[1:]
    if not math.isnan(opens[0]):  # This is another vehicle's start, which will do unless a stop closes too early.
        leaving = np.append(leaving[(closes < opens[0] + from_depot)[1:]] // 15 * 15, opens[0])
        return max(np.nanmin(leaving), 0)
    first = _USUAL_OPENING if np.isnan(leaving).all() else np.nanmin(leaving) // 15 * 15
    return max(first if first < closes[0] else closes[0] - _USUAL_SHIFT, 0)


def _several_windows(opens: Floats, closes: Floats, owners: list[int], size: int) -> dict[int, tuple[Window, ...]]:
    """Join the windows that overlap, and make each stop's first entry in `opens` and `closes` span all of them."""
    each: dict[int, list[int]] = {}
    for index, stop in enumerate(owners[size:], start=size):
        each.setdefault(stop, [stop]).append(index)
    several = {}
    for stop, indexes in each.items():
        first, *others = sorted((opens.item(index), closes.item(index)) for index in indexes)
        merged = [first]
        for start, end in others:
            if start <= merged[-1][1]:
                merged[-1] = merged[-1][0], max(merged[-1][1], end)
            else:
                merged.append((start, end))
        opens[stop], closes[stop] = merged[0][0], merged[-1][1]
        if len(merged) > 1:
            several[stop] = tuple(merged)
    return several
