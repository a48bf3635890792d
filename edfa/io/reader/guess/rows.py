"""Find the rows that are not planned: totals, cancelled orders, hidden rows and orders for other days."""

import math
import re

from edfa.io.parse.grid import Row
from edfa.io.reader.cells import Cells
from edfa.io.reader.options import COLUMN_ANSWERS, LEAVE_OUT, PLAN, Options
from edfa.io.reader.questions import Inquiry
from edfa.io.text.headers import TOTAL, position_fields, split_header
from edfa.io.text.numbers import LONGEST_VALUE, is_blank, is_no, is_yes
from edfa.model.errors import InstanceError
from edfa.model.words import listing, named, quoted, shortened

_STATUS_HEADER = re.compile(r"(order|delivery|job|stop|booking|shipment|vehicle|auftrags?)?stat(us|ut|o)")
_MAYBE_STATUS_HEADER = re.compile(r"(order|delivery|job)?(state|estado|stage|progress)|delivered|done|completed?")
_INCLUDES_HEADER = re.compile(r"(is)?(active|included?|available|enabled|inuse|inservice)")
_CANCELLED = re.compile(r"(is)?(cancel+(ed|ad[oa])?|void(ed)?|storn\w+|ann?ul+(é|e|ée|a[td][oa])|geannuleerd)", re.I)
_TO_BE_PLANNED = re.compile(
    r"confirmed|open|new|pending|ready|planned|unplanned|scheduled|active|available|ok|booked|paid|packed|picked|"
    r"released|accepted|approved|processing|received|placed|ordered|to ?do|depot|offen|bestätigt|n/a|-",
    re.I,
)
_LIKELY_OFF = re.compile(
    r"(?<!not )\b(cancel\w*|hold|wait\w* for|delivered|geliefert|done|completed?|closed|draft|rejected|refunded|"
    r"postponed|deleted|inactive|unavailable|not available|out of \w+|maintenance|repair|workshop|sick)\b|^(0|off)$"
)
_STATUS_FIELDS = ("status", "status_2", "status_3")
_MOST_STATUSES = 20  # different words in one column
_DAY_HEADER = re.compile(
    r"(delivery|service|visit|route|planned|scheduled|liefer|week|wochen)?(date|days?|datum|tag)(ofweek)?|"
    r"dow|fecha|d[ií]a|jour|dag|giorno"
)
_TIME_OF_DAY = re.compile(r"(?<=\d)[ tT]\d\d?:\d\d.*")  # after a date
_DAY_OFF_HEADER = re.compile(r".*(clos|off|rest|ruhe|order|creat|region|state|zone).*")
_WEEKDAYS = (
    "mon monday mo montag maandag lundi lunes lunedì",
    "tue tues tuesday tu di dienstag dinsdag mardi martes martedì",
    "wed wednesday we mi mittwoch woensdag mercredi miércoles mercoledì",
    "thu thur thurs thursday th do donnerstag donderdag jeudi jueves giovedì",
    "fri friday fr freitag vrijdag vendredi viernes venerdì",
    "sat saturday sa samstag zaterdag samedi sábado sabato",
    "sun sunday su so sonntag zondag dimanche domingo domenica",
)
_WEEKDAY_OF = {name: number for number, names in enumerate(_WEEKDAYS) for name in names.split()}


def may_leave_out_rows(top: list[Row], options: Options) -> bool:
    """Return whether a table that begins with these rows may have many rows that are not planned."""
    names = {split_header(cell)[0] for row in top for cell in row.cells}
    has_such_a_column = any(one.fullmatch(name) for name in names for one in (_STATUS_HEADER, _DAY_HEADER))
    is_told = options.get("day") or {"day", "status"} & options.get("columns", {}).keys()
    return bool(is_told or has_such_a_column or names & {*_WEEKDAY_OF, "vehicle"} or any(map(_flag_meaning, names)))


def match_status_and_day(cells: Cells, inquiry: Inquiry) -> None:
    """Find the columns of statuses and of days by their headers or their words. There may be several of statuses."""
    for column in cells.unused_columns():
        title, values = cells.sheet.header[column], cells.distinct(column)
        name = split_header(title)[0]
        are_weekdays = all(isinstance(day, int) for value in values for day in _days_in(value))
        has_days = _DAY_HEADER.fullmatch(name) or (are_weekdays and not _DAY_OFF_HEADER.fullmatch(name))
        days = set(map(_days_in, values)) if has_days and cells.role == "stops" else set()
        has_cancelled = any(map(_may_be_cancelled, values)) and not re.search("pay|invoice", name)
        is_flag = _flag_meaning(title) and all(is_yes(one) or is_no(one) or one in "01" for one in values)
        has_status_words = any(_LIKELY_OFF.search(one.lower()) or is_yes(one) for one in values)
        is_named = _STATUS_HEADER.fullmatch(name) or (_MAYBE_STATUS_HEADER.fullmatch(name) and has_status_words)
        is_marked = values and (is_flag or _flag_meaning(title) == LEAVE_OUT)
        is_status = has_cancelled or is_marked or (is_named and len(values) <= _MOST_STATUSES)
        if column in cells.ignored:
            if has_cancelled or len(days) > 1:
                inquiry.warn(f"All rows are planned, whatever the column {quoted(title)} says: {listing(values)}.")
        elif days and (len(days) > 1 or inquiry.options.get("day")) and "day" not in cells.chosen:
            cells.columns.setdefault("day", column)
        elif is_status and ("status" in cells or "status" not in cells.chosen):
            cells.columns.setdefault(next((one for one in _STATUS_FIELDS if one not in cells), "status"), column)


def _may_be_cancelled(cell: str) -> bool:
    return any(map(_CANCELLED.fullmatch, re.findall(r"\w+", cell[:LONGEST_VALUE])[:3]))


def _flag_meaning(title: str) -> str | None:
    """Return PLAN or LEAVE_OUT for a yes under a header such as Active or Cancelled, and None for other headers."""
    name = split_header(title)[0]
    is_off = _CANCELLED.fullmatch(re.sub("(on|at|date)$", "", name)) or name in ("skip", "exclude", "excluded")
    return LEAVE_OUT if is_off else PLAN if _INCLUDES_HEADER.fullmatch(name) else None


def rows_to_plan(cells: Cells, rows: list[Row], depots: set[int], inquiry: Inquiry) -> list[Row]:
    """Leave out the rows of other days, hidden ones and cancelled ones, unless their numbers are among the `depots`."""
    for find in (_on_other_days, _hidden, _cancelled):
        for reason, found in find(cells, [row for row in rows if row.number not in depots], inquiry).items():
            where = "" if cells.role == "stops" else f" of {cells.sheet.title}"
            inquiry.warn(f"Left out {reason}: {_rows_text(cells, found)}{where}.")
            numbers = {row.number for row in found}
            rows = [row for row in rows if row.number not in numbers]
    return rows


def _rows_text(cells: Cells, rows: list[Row]) -> str:
    labels = (cells.raw(row, "id") or next(filter(None, row.cells), "") for row in rows)
    return named("row", (f"{row.number} ({shortened(label)})" for row, label in zip(rows, labels, strict=True)))


def _hidden(cells: Cells, rows: list[Row], inquiry: Inquiry) -> dict[str, list[Row]]:
    hidden = [row for row in rows if row.number in cells.sheet.hidden_rows]
    text = f"Hidden in {cells.sheet.title}: {_rows_text(cells, hidden)}. Should hidden rows be planned?"
    return {"as hidden": hidden} if hidden and inquiry.decide("hidden_rows", text, LEAVE_OUT) == LEAVE_OUT else {}


def _cancelled(cells: Cells, rows: list[Row], inquiry: Inquiry) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    for field in (field for field in _STATUS_FIELDS if field in cells):
        words = dict.fromkeys(cells.raw(row, field) for row in rows)
        off = {word for word in words if word and _meaning_of_status(cells, field, word, inquiry) == LEAVE_OUT}
        for row in (row for row in rows if cells.raw(row, field) in off):
            reason = f"since the column {quoted(cells.header(field))} says {quoted(cells.raw(row, field))}"
            found.setdefault(reason, []).append(row)
    return found


def _meaning_of_status(cells: Cells, field: str, word: str, inquiry: Inquiry) -> str:
    title, given = cells.header(field), {key.lower(): one for key, one in inquiry.options.get("statuses", {}).items()}
    if word.lower() in given or _CANCELLED.fullmatch(word):
        return given.get(word.lower(), LEAVE_OUT)
    if meaning := _flag_meaning(title):  # Under Cancelled, a date or a reason means yes.
        return PLAN if (is_no(word) or is_blank(word) or word == "0") != (meaning == PLAN) else LEAVE_OUT
    # A column of remarks may have the word "cancelled" too, but its other words are no statuses.
    name, is_chosen = split_header(title)[0], field in inquiry.options.answers.get(COLUMN_ANSWERS[cells.role], {})
    has_statuses = is_chosen or _STATUS_HEADER.fullmatch(name) or _MAYBE_STATUS_HEADER.fullmatch(name)
    if _TO_BE_PLANNED.fullmatch(word) or not (has_statuses or _may_be_cancelled(word)):
        return PLAN
    is_likely_off = _may_be_cancelled(word) or _LIKELY_OFF.search(name if is_yes(word) else word.lower())
    text = f"The column {quoted(title)} says {quoted(word)}. Should such rows be planned?"
    return inquiry.ask("statuses", text, LEAVE_OUT if is_likely_off else PLAN, word.lower())


def _on_other_days(cells: Cells, rows: list[Row], inquiry: Inquiry) -> dict[str, list[Row]]:
    """Return the rows of other days, under the reason for leaving them out. A row with no day belongs to every day."""
    title, wanted = quoted(cells.header("day")), inquiry.options.get("day") if cells.role == "stops" else None
    if wanted and "day" not in cells:
        raise InstanceError("A day was named, but the table has no column of days.")
    dated = [row for row in rows if cells.text(row, "day")]
    choices = list(dict.fromkeys(_TIME_OF_DAY.sub("", cells.text(row, "day")) for row in dated))
    if not dated or (not wanted and len(set(map(_days_in, choices))) == 1):
        return {}
    text = f"The column {title} has several days: {listing(choices)}. Which day should be planned?"
    wanted = (wanted or inquiry.ask("day", text, choices[0][:40])).strip()
    others = [row for row in dated if not _days_in(wanted) & _days_in(cells.text(row, "day"))]
    if len(others) == len(dated):
        raise InstanceError(f"No stop has the day {quoted(wanted)}. The column {title} has {listing(choices)}.")
    return {f"of the plan for {wanted}": others} if others else {}


def _days_in(cell: str) -> frozenset[int | str]:
    """Return the numbers of the weekdays in a cell such as "Mon, Thu" or "Mon-Fri", or else the cell's text."""
    text, days = _TIME_OF_DAY.sub("", cell[:LONGEST_VALUE].lower()), set[int | str]()
    for part in re.split(r"[ ,;/+&.]+", re.sub(" ?[-–] ?", "-", text).strip(". ")):
        first, last = _WEEKDAY_OF.get(part.partition("-")[0]), _WEEKDAY_OF.get(part.rpartition("-")[2])
        if first is None or last is None:
            return frozenset([text])
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return frozenset(days)


def without_totals(cells: Cells, inquiry: Inquiry) -> list[Row]:
    """Return the rows that are no totals. A total is known by its label, or because it is the sum of those above."""
    places, doubtful, overall, in_group = list[Row](), [], 0.0, 0.0
    for row in cells.rows:
        label, demand = next(filter(None, row.cells), ""), _number(cells, row, "demand")
        is_a_sum = any(math.isclose(demand, total, rel_tol=1e-3) for total in (overall, in_group))
        adds_up = is_a_sum and demand > 0 and len(places) > 1
        if not _is_total(cells, row, label, adds_up, places):
            places.append(row)
            overall, in_group = overall + demand, in_group + demand
            continue
        in_group = 0.0
        if adds_up or TOTAL.fullmatch(label.rstrip(": ")):
            inquiry.note(f"Row {row.number} ({shortened(label)}) is a total, and not a stop.")
        else:
            doubtful.append(row)
    if doubtful:
        inquiry.confirm("file", f"A row without a position was read as a total: {_rows_text(cells, doubtful)}.")
    return places


def _is_total(cells: Cells, row: Row, label: str, adds_up: bool, above: list[Row]) -> bool:
    position, is_last = position_fields(cells.columns), row is cells.rows[-1]
    if not position:  # With only a matrix, a stop may well be called Total Energies.
        return bool(TOTAL.fullmatch(label.rstrip(": ")) or (TOTAL.match(label) and adds_up))
    if not any(re.search(r"\d", cells.raw(row, field)) for field in position):
        has_window = any(cells.raw(row, field) for field in ("opens", "closes", "window"))
        return bool(TOTAL.match(label)) or (is_last and adds_up and not has_window)
    # A row with a position is a stop, unless a sum was dragged across all columns.
    ratios = (sum(_number(cells, one, f) for one in above) / (_number(cells, row, f) or 1) for f in position)
    return bool(is_last and adds_up and TOTAL.match(label)) and all(abs(ratio - 1) < 1e-4 for ratio in ratios)


def _number(cells: Cells, row: Row, field: str) -> float:
    try:
        return cells.number(row, field) if cells.raw(row, field) else 0.0
    except InstanceError:  # The error is reported later, when that field is read.
        return 0.0
