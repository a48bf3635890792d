"""Accounts for every column that is not used: it is harmless, or warned of, or asked about."""

import difflib
import re

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.load_kinds import marks_pickups
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.skills import holds_marks
from edfa.io.text.faults import fault_in
from edfa.io.text.headers import FIELDS, POSITIONS, UNSUPPORTED, columns_for, position_fields, split_header
from edfa.io.text.numbers import LONGEST_VALUE, is_blank, looks_numeric, parse_pair
from edfa.io.text.times import is_time_of_day
from edfa.model.words import listing, named, quoted

NO_POSITIONS = (
    "Each stop needs a position. To have the addresses looked up, give geocoder= or --geocoder: your own server, "
    "photon or nominatim. A matrix of travel times will do too."
)

# Numbers that only label a stop, and those that are never taken for a demand or a window besides.
_LABELS = re.compile(r".*(zip|post|plz|phone|mobile|floor|house|unnamed).*|tel.*|column1")
_NO_DEMAND = re.compile(r".*(priority|price|cost|value|volume|zone|rating).*")
_ADDRESS = re.compile(r".*(add?ress|street|stra(ss|ß)e|direcci|indirizzo|post|zip|plz|city).*")
_CALLED_OFF = re.compile(r"cancel+(ed|ad[oa])|void|deleted|inactive|on hold|storniert|annulé|geannuleerd", re.I)
_DEGREES = re.compile(r"\W{0,2}\d{1,3}[.,]\d{3}.*")
_NOTHING = {"0", "0.0", "no", "false"}
_MEASURE = re.compile(r"[-(\[~<> ]*+\d[\d.,:/ -]*+([a-z³]{1,8}\.?([\d.,:; -]++[a-z]{0,3})*+)?[\d.,:; -]*+[)\]]*+", re.I)
_MOST_SAMPLED = 200  # distinct values of a column, by which it is judged


def review_columns(cells: Cells, has_matrix: bool, day_column: int | None, options: Options, reading: Reading) -> None:
    header = cells.sheet.header
    unused = [k for k in cells.unused() if k != day_column]
    if unused:
        reading.notes.append(f"Ignored columns: {', '.join(header[k] for k in unused)}.")
    numeric, times, doubtful = [], [], []
    for column in unused:
        title, name, values = header[column], split_header(header[column])[0], _values(cells, column)
        feature = _unsupported(cells, column, values)
        if column in cells.ignored:
            if feature:
                reading.warn(
                    f"The plan takes no account of the column {quoted(title)}, which looks like {_in_short(feature)}."
                )
            continue
        if feature:
            _ask_to_ignore(title, feature, reading)
        elif (
            values
            and any(columns_for(field, [title]) for field in ("priority", "vehicle", "driver"))
            and not reading.fleet
        ):
            reading.notes.append(f"The column {quoted(title)} would count with a table of vehicles (see fleet).")
        elif reading.fleet and (holds_marks(cells, column) or _names_vehicles(values, reading)):
            reading.warn(f"The plan takes no account of the column {quoted(title)}. Is it a skill, priority or driver?")
        if title in reading.columns.values():
            text = f"Two columns are called {quoted(title)}. Use the first, and go on without the other?"
            reading.ask("ignore", text, title)
        if len(values) <= 10 and (called_off := set(filter(_CALLED_OFF.fullmatch, values))):
            rows = named("row", (row.number for row in cells.sheet.rows if row.cells[column] in called_off))
            reading.warn(f"Planned like the others, although {quoted(title)} says {quoted(min(called_off))}: {rows}.")
        sample = values[:_MOST_SAMPLED]
        if not sample or _LABELS.fullmatch(name):
            continue
        is_other_load = "demand" in cells and (columns_for("demand", [title]) or columns_for("capacity", [title]))
        if all(map(looks_numeric, sample)) and not (_NO_DEMAND.fullmatch(name) or is_other_load):
            numeric.append(title)
        elif all(is_time_of_day(value) or is_time_of_day(value.split("-")[0].strip()) for value in sample):
            times.append(title)
        is_label = columns_for("id", [title]) or _ADDRESS.fullmatch(name)
        if set(sample) - _NOTHING and sum(map(_is_measure, sample)) >= len(sample) / 2 and not is_label:
            doubtful.append(quoted(title))
    if doubtful:
        reading.warn(f"The numbers or times in the {named('column', doubtful)} are not used.")
    _ask_for_missing(cells, numeric, times, has_matrix, options, reading)


def _names_vehicles(values: list[str], reading: Reading) -> bool:
    """Whether each is a name that the fleet's table has too."""
    rows = reading.fleet.rows if reading.fleet else []
    names = {cell.casefold() for row in rows for cell in row.cells if not _is_measure(cell)}
    return bool(values) and all(value.casefold() in names for value in values)


def _ask_to_ignore(title: str, feature: str, reading: Reading) -> None:
    text = f"The column {quoted(title)} looks like {feature}. Go on without it?"
    reading.ask("ignore", text, title)


def _values(cells: Cells, column: int) -> list[str]:
    """The distinct ones that are not blank."""
    return list(dict.fromkeys(row.cells[column] for row in cells.sheet.rows if not is_blank(row.cells[column])))


def _is_measure(cell: str) -> bool:
    """A number, a time or a window, with or without a unit; or a formula that failed to give one."""
    if len(cell) > LONGEST_VALUE:
        return False
    return looks_numeric(cell) or is_time_of_day(cell) or bool(_MEASURE.fullmatch(cell) or fault_in(cell))


def _unsupported(cells: Cells, column: int, values: list[str]) -> str | None:
    """What a column seems to ask of the plan, and the solver cannot do."""
    title = cells.sheet.header[column]
    for feature, pattern in UNSUPPORTED.items():
        matters = len(values) > 1 if feature.startswith(("pairs", "a depot", "needs")) else bool(set(values) - _NOTHING)
        if matters and re.fullmatch(pattern, split_header(title)[0]):
            return feature
    return "pickups" if marks_pickups(values) else None


def _in_short(feature: str) -> str:
    return re.split("[,.]| that ", feature)[0]


def _ask_for_missing(
    cells: Cells, numeric: list[str], times: list[str], has_matrix: bool, options: Options, reading: Reading
) -> None:
    header, wanted, cause = cells.sheet.header, [], ""
    first_cells = zip(header, cells.sheet.rows[0].cells, strict=True) if cells.sheet.rows else ()
    pairs = [title for title, cell in first_cells if parse_pair(cell) and not looks_numeric(cell)]
    if not position_fields(cells.columns):
        halves = [pair for pair in POSITIONS if set(pair) & cells.columns.keys()]
        if halves:
            wanted += [field for field in halves[0] if field not in cells]
        elif not has_matrix and pairs:
            wanted += ["position"]
        elif not has_matrix:
            wanted += ["lat", "lon"]
            has_degrees = any(_DEGREES.fullmatch(cell) for row in cells.sheet.rows[:5] for cell in row.cells)
            if not has_degrees and any(_ADDRESS.fullmatch(split_header(title)[0]) for title in header):
                cause = f"{NO_POSITIONS} "
    optional = ["demand"] if numeric else []
    ends = [field for field in ("opens", "closes") if field not in cells]
    if "window" not in cells and "window" not in options.columns and (times or len(numeric) >= len(ends)):
        optional += ends
    wanted += [field for field in optional if field not in cells and field not in options.columns]
    if not wanted:
        return
    wanted += [field for field in ("id", "name") if field not in cells and field not in options.columns]
    lowered = {title.lower(): title for title in numeric}
    guesses = {
        field: lowered[close[0]]
        for field in wanted
        if (close := difflib.get_close_matches(FIELDS[field].lower(), lowered, 1, 0.75))
    }
    if pairs:
        guesses["position"] = pairs[0]
    if len(times) == len(ends):
        guesses |= dict(zip(ends, times, strict=True))
    reading.ask(
        "columns",
        f"{cause}Which columns hold {', '.join(wanted)}? The table has {listing(header, 30)}. "
        "Name none for a field that it lacks.",
        {field: guesses.get(field) for field in wanted},
    )
