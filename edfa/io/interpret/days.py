"""A table with the stops of several days, of which one is planned."""

import re

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.parse.grid import Row
from edfa.io.text.headers import split_header
from edfa.io.text.numbers import LONGEST_VALUE, is_blank
from edfa.model.errors import InstanceError
from edfa.model.words import listing, named, quoted

_DAY_HEADER = re.compile(
    r"(delivery|service|visit|route|planned|scheduled|liefer|week|wochen)?(date|days?|datum|tag)(ofweek)?|"
    r"dow|fecha|d[ií]a|jour|dag|giorno"
)
_DAY_OFF_HEADER = re.compile(r".*(clos|off|rest|ruhe|order|creat).*")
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


def find_day_column(cells: Cells, options: Options, reading: Reading) -> int | None:
    """An unused column that puts the stops on different days, known by its header or by its names of weekdays."""
    for column in cells.unused():
        title = cells.sheet.header[column]
        name, values = split_header(title)[0], {row.cells[column] for row in cells.sheet.rows}
        days = {_days_in(value) for value in values if not is_blank(value)}
        has_weekdays = days and all(isinstance(day, int) for group in days for day in group)
        if not _DAY_HEADER.fullmatch(name) and (not has_weekdays or _DAY_OFF_HEADER.fullmatch(name)):
            continue
        if column in cells.ignored:
            if len(days) > 1:
                reading.warn(f"All stops are planned for one day, although the column {quoted(title)} has several.")
        elif len(days) > 1 or options.get("day"):
            return column
    if options.get("day"):
        raise InstanceError("A day was named, but the table has no column of days.")
    return None


def on_other_days(rows: list[Row], column: int, cells: Cells, options: Options, reading: Reading) -> list[Row]:
    """The rows to leave out. One with no day belongs to every day."""
    title, wanted = quoted(cells.sheet.header[column]), options.get("day", "").strip()
    dated = [row for row in rows if not is_blank(row.cells[column])]
    choices = list(dict.fromkeys(row.cells[column].removesuffix(" 00:00:00") for row in dated))
    if not wanted:
        text = f"The column {title} has several days: {listing(choices)}. Which day is to be planned?"
        reading.ask("day", f"{text} To plan all as one, ignore the column.", choices[0][:40] if choices else None)
        return []
    others = [row for row in dated if not _days_in(wanted) & _days_in(row.cells[column])]
    if len(others) == len(dated):
        raise InstanceError(f"No stop has the day {quoted(wanted)}. The column {title} has {listing(choices)}.")
    if others:
        numbers = named("row", (row.number for row in others))
        reading.warn(f"This is the plan for {wanted}. It leaves out the other days: {numbers}.")
    return others


def _days_in(cell: str) -> frozenset[int | str]:
    """Weekdays by number, as in "Mon, Thu" or "Mon-Fri". Anything else, such as a date, stands for itself."""
    text, days = cell[:LONGEST_VALUE].lower().removesuffix(" 00:00:00"), set[int | str]()
    for part in re.split(r"[ ,;/+&.]+", re.sub(" ?[-–] ?", "-", text).strip(". ")):
        first, last = _WEEKDAY_OF.get(part.partition("-")[0]), _WEEKDAY_OF.get(part.rpartition("-")[2])
        if first is None or last is None:
            return frozenset([text])
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return frozenset(days)
