"""Guess in which units and on which clock the windows and the service times are written."""

import re

import numpy as np

from edfa.io.reader.builder import timeline
from edfa.io.reader.builder.times import ALL_DAY, TWO_PARTS, Times, date_of, read_shift, read_times, written_ends
from edfa.io.reader.cells import Cells
from edfa.io.reader.mapping import Clock, Places, Service
from edfa.io.reader.questions import Inquiry
from edfa.io.text.faults import fault_in
from edfa.io.text.headers import words_of
from edfa.io.text.numbers import is_blank, looks_numeric
from edfa.io.text.times import DAY, HALF_DAY, HOUR, is_time_of_day, split_windows
from edfa.model.problem.units import Units
from edfa.model.words import counted, listing, quoted

_LATEST_IN = {"days": 1, "hours": 48, "minutes": 2 * DAY}  # the latest likely end of a window, by unit
_DOTTED = re.compile(r"([01]?\d|2[0-4])([.,][0-5]\d?)?")
_RUN_TOGETHER = re.compile(r"([01]?\d|2[0-4])[0-5]\d|0")
_LEADING_ZERO = re.compile(r"0[1-9][.,]?\d\d")  # Only a clock time is written with a leading zero.
_FLEET_TIMES = ("shift", "shift_start", "shift_end", "break_minutes", "break_window", "break_opens")
_LIKELY_SLOTS = {"first.*|early": "before 9:00", "last.*|late": "after 15:00", "evenings?": "after 17:00"}
_MOST_SLOTS = 12
_clock_text = Units(clock=True).time_text


def find_clock(stops: Cells, places: Places, fleet: Cells | None, in_real_units: bool, inquiry: Inquiry) -> Clock:
    options, slots = inquiry.options, _ask_about_slots(stops, inquiry)
    _, texts, plain = written_ends(stops, places, slots)
    written = {text for window in texts for text in window if text}
    fleet_times = [one for name in _FLEET_TIMES for one in fleet.distinct_values(name)] if fleet else []
    others = [*places.hours.values(), *fleet_times]
    unit = options.get("time_unit") or _stated_unit(stops, list(plain), inquiry)
    has_clock_times = len(written) > len(plain) or any(re.search(r"\d:\d|[ap]m\b", one, re.I) for one in others)
    has_real_units = options.get("speed") or options.get("time_unit") or stops.unit("x") in ("km", "miles")
    is_real = bool(in_real_units or has_real_units or has_clock_times or unit == "hhmm")
    are_hours = len(written) > len(plain) and all(number in range(25) for number in plain.values())
    if is_real and plain and not unit and not are_hours:  # Among clock times, a whole number up to 24 is an hour.
        unit = _ask_for_unit(plain, inquiry)
    opening = None if options.is_from_0_3 else stops.sheet.opening
    clock = Clock(is_real, unit if is_real else None, slots, opening, is_from_0_3=options.is_from_0_3)
    clock = _ask_about_shifts(fleet, clock, inquiry) if fleet and not options.is_from_0_3 else clock
    times = read_times(stops, places, fleet, clock)
    if not is_real:
        inquiry.note("Times are plain numbers, and one unit of distance takes one unit of time.")
    elif times.date:
        inquiry.note(f"Windows were read as times on {times.date}. Unix times are shown in UTC.")
    elif unit:
        inquiry.note(f"Windows were read as {'clock times' if unit == 'hhmm' else f'{unit} after midnight'}.")
    if times.zones > 1:
        inquiry.note("The windows are in several time zones. All times are shown in the zone of the earliest window.")
    if not written:
        inquiry.defaults.append("The stops have no windows, so each can be served at any time.")
    return _ask_about_midnight(clock, times, places, inquiry) if times.are_times_of_day else clock


def _ask_about_slots(stops: Cells, inquiry: Inquiry) -> dict[str, str]:
    """Ask once for each word, such as Early, that stands in the place of a window."""
    slots = {word.lower(): window for word, window in inquiry.options.get("slots", {}).items()}

    def is_a_window(text: str) -> bool:
        try:
            parts = [part for window in split_windows(text) for part in window]
        except ValueError:
            return bool(ALL_DAY.fullmatch(text) or ":" in text or not re.search(r"[^\W\d]", text))
        return ":" in text or all(is_blank(one) or is_time_of_day(one) or looks_numeric(one) for one in parts)

    words = [one for field in ("window", "window_2") for one in stops.distinct_values(field) if not is_a_window(one)]
    for word in words if len(words) <= _MOST_SLOTS else ():
        if word.lower() not in slots and len(word) <= 40 and not fault_in(word):
            likely = next((window for hint, window in _LIKELY_SLOTS.items() if re.fullmatch(hint, word, re.I)), None)
            inquiry.ask(
                "slots", f"When is {quoted(word)}? Give a window such as 7:00-9:00, or the word 'any'.", likely, word
            )
            slots[word.lower()] = "any"
    return slots


def _stated_unit(stops: Cells, plain: list[str], inquiry: Inquiry) -> str | None:
    """Return the unit of the windows if their headers or their way of writing show it."""
    in_header = stops.time_unit("window") or stops.time_unit("opens") or stops.time_unit("closes")
    words = "".join(words_of(stops.header("window") or stops.header("opens")))
    could_be_clock = all(map(_DOTTED.fullmatch, plain)) or all(map(_RUN_TOGETHER.fullmatch, plain))
    says_clock = any(map(_LEADING_ZERO.fullmatch, plain)) or "hhmm" in words
    is_clock = bool(plain) and could_be_clock and says_clock and not stops.sheet.unitless
    if is_clock and in_header in (None, "hours"):
        return "hhmm"
    if in_header and (is_clock or (in_header == "hours" and _looks_dotted(plain))):
        text = f"The header says {in_header}, but {listing(plain, 3)} look like clock times. What is their unit?"
        return inquiry.ask("time_unit", text, "hhmm")
    return in_header


def _looks_dotted(plain: list[str]) -> bool:
    """Return whether the numbers look like clock times such as 8.15 and 8.30, and not like hours such as 8.25."""
    return all(map(_DOTTED.fullmatch, plain)) and any(re.search(r"[.,](15|30?|45)$", text) for text in plain)


def _ask_for_unit(plain: dict[str, float], inquiry: Inquiry) -> str:
    latest, are_quarters = max(plain.values()), all(value % 100 % 15 == 0 for value in plain.values())
    likely = next((unit for unit, most in _LATEST_IN.items() if latest <= most), "seconds")
    if _looks_dotted(list(plain)) or (all(map(_RUN_TOGETHER.fullmatch, plain)) and latest > 48 and are_quarters):
        likely = "hhmm"
    elif date_of(latest * DAY, "days"):
        likely = "days"
    return inquiry.ask("time_unit", f"Windows are plain numbers up to {latest:.12g}. What is their unit?", likely)


def _ask_about_shifts(fleet: Cells, clock: Clock, inquiry: Inquiry) -> Clock:
    """Ask about any shift whose times can be read in two ways."""
    different = {tuple(fleet.raw(row, field) for field in _FLEET_TIMES[:3]): row for row in reversed(fleet.rows)}
    for row in sorted(different.values()):
        usual, text = read_shift(fleet, row, clock), f"The shift in row {row.number} of {fleet.sheet.title}"
        if usual[1] < read_shift(fleet, row, clock._replace(has_night_shifts=True))[1]:
            text += f" may end at {_clock_text(usual[1])} in the afternoon, or twelve hours later. Which is meant?"
            clock = clock._replace(has_night_shifts=inquiry.decide("small_hours", text, "night") == "night")
        elif usual[1] > read_shift(fleet, row, clock._replace(swaps_ends=True))[1]:
            text += " ends before it starts. Are those two times swapped, or does the shift last overnight?"
            clock = clock._replace(swaps_ends=inquiry.decide("reversed_windows", text, "swap") == "swap")
    return clock


def _ask_about_midnight(clock: Clock, written: Times, places: Places, inquiry: Inquiry) -> Clock:
    """Ask about the windows that close before they open, and about those that lie in the small hours."""
    times, small_hours = timeline.with_working_day(written, places.depots), inquiry.options.get("small_hours")
    (opens, closes), doubtful = times.windows.T, timeline.may_end_in_afternoon(times)

    def last_of(flags: np.ndarray) -> str:
        index = np.flatnonzero(flags)[-1]
        begins = "" if np.isnan(opens[index]) else f" from {_clock_text(opens[index])}"
        return f"{places.ids[times.owners[index]]} is open{begins} until {_clock_text(closes[index])}."

    if (reversed_ones := timeline.may_be_reversed(times)).any():
        text = f"{last_of(reversed_ones)} Are those two times swapped, or is the stop open overnight?"
        clock = clock._replace(swaps_ends=inquiry.decide("reversed_windows", text, "swap") == "swap")
    works_at_night = (closes[0] < opens[0] and not doubtful[0]) or closes[0] > DAY or opens[0] >= timeline.EVENING
    has_no_hours = np.isnan(opens[0]) or (opens[0] == 0 and abs(closes[0] - DAY) <= 1)
    early = (closes > 0) & (closes < timeline.DAWN) & ~(closes < opens)
    later_openings = opens[1:][opens[1:] > timeline.DAWN]
    is_evening_round = later_openings.size and later_openings.min() >= timeline.EVENING and not small_hours
    crosses_midnight = ((closes < opens) & ~reversed_ones & (~doubtful | (small_hours == "night"))).any()
    if has_no_hours and early.any() and (crosses_midnight or is_evening_round):
        text = "Some windows lie before midnight, and others after it. When is the depot open?"
        inquiry.ask("depot_hours", text, f"{_clock_text(later_openings.min(initial=DAY) - HOUR)}-8:00")
    elif not works_at_night:
        is_too_early = early & (closes >= HOUR) & ~(closes > opens[0]) & bool(later_openings.size)
        doubtful |= is_too_early & ~times.has_am_or_pm[:, 1]
        if doubtful.any():
            text = f"Is that {_clock_text(closes[doubtful][-1] + HALF_DAY)} in the afternoon, or at night?"
            small_hours = inquiry.decide("small_hours", f"{last_of(doubtful)} {text}", "afternoon")
    clock = clock._replace(has_twelve_hours=small_hours == "afternoon")
    moved = np.flatnonzero(timeline.on_one_clock(times, clock).windows[:, 1] > np.maximum(closes, DAY))
    if names := [places.ids[times.owners[index]] for index in moved]:
        inquiry.note(f"These windows end after midnight, on the next day: {listing(names, 12)}.")
    return clock


def find_service(stops: Cells, places: Places, clock: Clock, inquiry: Inquiry) -> Service:
    """Find the unit of the service times and their default. Ask if the unit is ambiguous."""
    texts, default = [stops.text(row, "service") for row in places.rows], inquiry.options.get("service", 0.0)
    if missing := sum(not stops.text(row, "service") for row in places.customers):
        value = f"{default:g} min" if clock.is_real else f"{default:g}"
        inquiry.defaults.append(f"A service time of {value} is used for {counted(missing, 'stop')} without one.")
    if not clock.is_real:
        return Service("minutes", False, default)
    unit = inquiry.options.get("service_unit") or stops.time_unit("service")
    words, begins_with_minutes = "".join(words_of(stops.header("service"))), False
    if in_two_parts := [text for text in texts if TWO_PARTS.fullmatch(text)]:
        longest = max(in_two_parts, key=lambda text: int(text.partition(":")[0]))
        is_long = int(longest.partition(":")[0]) >= 2  # Two hours at one stop are unlikely.
        says_minutes = words.endswith("mmss") and "hh" not in words
        if is_long and not (unit or says_minutes or "hh" in words):
            text = f"Does a service time of {quoted(longest)} begin with minutes, or with hours?"
            unit = inquiry.ask("service_unit", text, "minutes")
        begins_with_minutes = says_minutes or (is_long and unit in ("minutes", "seconds"))
        inquiry.note(f"A service time such as {longest} begins with {'minutes' if begins_with_minutes else 'hours'}.")
    usual = clock.unit if clock.unit in ("hours", "seconds") else "minutes"
    plain = (row for row, text in zip(places.rows, texts, strict=True) if looks_numeric(text))
    numbers = np.array([stops.number(row, "service") for row in plain])
    if (numbers := numbers[numbers > 0]).size:
        likely = "minutes" if usual == "hours" and numbers.min() >= 3 else usual
        likely = "hours" if numbers.max() < 2 and (numbers % 1).any() else "seconds" if numbers.min() >= 120 else likely
        if not unit and likely != usual:
            text = f"Service times go from {numbers.min():g} to {numbers.max():g}. What is their unit?"
            unit = inquiry.ask("service_unit", text, likely)
        inquiry.note(f"Service times were read as {unit or usual}.")
    return Service(unit or usual, begins_with_minutes, default)
