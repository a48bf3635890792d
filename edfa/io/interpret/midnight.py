"""Windows that end in the small hours: after midnight, or in the afternoon of a twelve-hour clock."""

import numpy as np
from numpy.typing import NDArray

from edfa.io.interpret.options import Options, Reading
from edfa.model.arrays import Floats
from edfa.model.units import Units
from edfa.model.words import listing

HOUR, HALF_DAY, DAY = 60, 12 * 60, 24 * 60
_DAWN, _AFTERNOON = 6 * HOUR, 13 * HOUR

Flags = NDArray[np.bool_]


def place_around_midnight(
    ready: Floats, due: Floats, is_sure: Flags, ids: list[str], options: Options, reading: Reading
) -> None:
    """Move windows, in place, to where they belong. `is_sure` says which ends of each have an am or a pm."""
    if options.get("small_hours") == "afternoon":
        _move_to_afternoon(ready, due, is_sure, ids, reading)
    elif not options.get("small_hours"):
        _question_small_hours(ready, due, is_sure[:, 1], ids, reading)
    crossing = (due < ready) & (ready <= DAY)
    due[crossing] += DAY
    if crossing.any() and np.isnan(ready[0]) and (due < _DAWN).any() and not reading.asks("small_hours"):
        text = "Some windows cross midnight, and others lie in the small hours. When is the depot open?"
        reading.ask("depot_hours", text)
    # On a night shift, a window before the depot opens is that of the next morning.
    next_day = (due < ready[0]) & (np.nan_to_num(ready) + DAY <= due[0])
    ready[next_day] += DAY
    due[next_day] += DAY
    later = [ids[stop] for stop in np.flatnonzero(crossing | next_day)]
    if later and not reading.asks("small_hours"):
        reading.notes.append(f"These windows end after midnight, on the next day: {listing(later, 12)}.")


def _may_end_in_afternoon(ready: Floats, due: Floats, is_sure: Flags) -> Flags:
    """Such as 11:00 to 1:00. For 22:00 to 2:00 there is no doubt."""
    return (due < ready) & (due >= HOUR) & (due + HALF_DAY > ready) & (ready < DAY - 8 * HOUR) & ~is_sure


def _counts_to_twelve(ready: Floats, due: Floats) -> bool:
    """Whether no stop has a time that only a clock of 24 hours shows."""
    return not ((ready[1:] >= _AFTERNOON) | (due[1:] >= _AFTERNOON)).any()


def _question_small_hours(ready: Floats, due: Floats, is_sure: Flags, ids: list[str], reading: Reading) -> None:
    show, doubtful = Units(clock=True).time_text, _may_end_in_afternoon(ready, due, is_sure)
    depot_works_nights = due[0] < ready[0] or due[0] > DAY
    # Closing at night, while the depot is not known to be at work and others open by day.
    early = (due >= HOUR) & (due < _DAWN) & ~is_sure & ~(due < ready) & ~(due > ready[0])
    if doubtful.any():
        stop = int(np.flatnonzero(doubtful)[-1])
        window = f"{ids[stop]} is open from {show(ready[stop])} to {show(due[stop])}."
        if depot_works_nights and not (doubtful[0] and _counts_to_twelve(ready, due)):
            reading.warn(f"{window} That was read as ending after midnight (see small hours).")
        else:
            text = f"{window} Is that {show(due[stop] + HALF_DAY)} in the afternoon, or at night?"
            reading.ask("small_hours", text, "afternoon")
    if early.any() and not depot_works_nights and (ready[1:] > _DAWN).any():
        stop = int(early.argmax())
        reading.warn(
            f"{ids[stop]} closes at {show(due[stop])}, which was read as at night. Else set small hours to afternoon."
        )


def _move_to_afternoon(ready: Floats, due: Floats, is_sure: Flags, ids: list[str], reading: Reading) -> None:
    # 2:00 to 4:00 is in the afternoon too, unless the depot is at work by then.
    day_begins = min(np.nan_to_num(ready[0], nan=5 * HOUR), _DAWN)
    opens_later = (ready >= HOUR) & (ready < day_begins) & ~(due >= HALF_DAY) & ~is_sure[:, 0]
    opens_later[0] = False
    if not _counts_to_twelve(ready, due):  # in such a table, 4:00 to 9:00 is more likely in the morning
        opens_later &= due < _DAWN
    closes_later = np.isnan(ready) & (due >= HOUR) & (due < day_begins) & ~is_sure[:, 1]
    ready[opens_later] += HALF_DAY
    due[closes_later] += HALF_DAY
    moved = opens_later | closes_later
    before_opening = (due < ready) & (due >= HOUR) & (due + HALF_DAY > ready) & ~is_sure[:, 1]
    due[before_opening] += HALF_DAY
    if names := [ids[stop] for stop in np.flatnonzero(moved | before_opening)]:
        reading.notes.append(f"These windows were read as ending in the afternoon: {listing(names, 12)}.")
