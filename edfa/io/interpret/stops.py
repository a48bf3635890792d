"""Which rows are the stops to plan, what they are called, and which is the depot."""

import re
from dataclasses import dataclass, field

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.days import on_other_days
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.rows import sort_rows
from edfa.io.parse.grid import Row
from edfa.io.text.headers import position_fields
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import parse_pair
from edfa.model.errors import InstanceError
from edfa.model.instance import require_size
from edfa.model.words import listing, named, quoted

_DEPOT = re.compile(r"(main |central |the )?(depot|warehouse|hub|dc)([ _-]?\d+)?", re.I)
_DEPOT_WORD = re.compile(r"(?<![^\W\d_])(d[eé]p[oô]t|warehouse|hub|dc|lager|almac[eé]n|dep[oó]sito)(?![^\W\d_])", re.I)
_YES = {"1", "1.0", "true", "yes", "y", "x"}


@dataclass
class Stops:
    """The depot comes first. If it has no row in the table, it gets a blank one with the number 0."""

    rows: list[Row]
    ids: list[str]
    vehicle_rows: list[Row]
    depot_position: tuple[float, float] | None = None
    absent: list[int] = field(default_factory=list)  # among the table's customers, the numbers of those left out


def find_stops(cells: Cells, day_column: int | None, options: Options, reading: Reading) -> Stops:
    places, vehicle_rows = sort_rows(cells, reading)
    absent = [] if day_column is None else on_other_days(places, day_column, cells, options, reading)
    absent_numbers = {row.number for row in absent if not _is_called_depot(cells, row)}
    rows = [row for row in places if row.number not in absent_numbers]
    # Early, before it is known whether one row is the depot.
    require_size(len(rows) - 1 or len(rows), options.most_customers)
    if reading.questions:  # on the day, without which ids may well repeat
        return Stops(rows, [], vehicle_rows)
    ids = _ids(cells, rows, reading)
    stops = _with_depot(cells, Stops(rows, ids, vehicle_rows), options, reading)
    kept = {row.number for row in stops.rows}
    customers = [row for row in places if row is not stops.rows[0]]
    stops.absent = [number for number, row in enumerate(customers, start=1) if row.number not in kept]
    return stops


def carries_nothing(cells: Cells, row: Row) -> bool:
    return "demand" in cells and not re.search("[1-9]", cells.text(row, "demand"))


def _ids(cells: Cells, rows: list[Row], reading: Reading) -> list[str]:
    if "id" not in cells:
        names = [cells.text(row, "name") for row in rows]
        if all(names) and len(set(names)) == len(names):
            return names
        first = 0 if carries_nothing(cells, rows[0]) else 1
        reading.notes.append(f"With no id column, the stops are numbered from {first} in the order of the rows.")
        return [str(first + k) for k in range(len(rows))]
    seen: dict[str, int] = {}
    for row in rows:
        name = str(cells.text(row, "id")) or ("depot" if _is_called_depot(cells, row) else "")
        if not name or name in seen:
            fault = f"the id is repeated from row {seen[name]}" if name else "the id is missing"
            cells.fail(row, "id", f"{fault}. Correct it, or number the rows with --columns id=none")
        seen[name] = row.number
    return list(seen)


def _with_depot(cells: Cells, stops: Stops, options: Options, reading: Reading) -> Stops:
    """The same stops with the depot in front, and without any other depots."""
    rows, ids, wanted = stops.rows, stops.ids, options.get("depot", "").strip()
    marked = _marked_depots(cells, rows, ids)
    depot = IdIndex(ids).find(wanted) if wanted and (wanted in ids or not parse_pair(wanted)) else None
    position = parse_pair(wanted) if depot is None else None
    if depot is None and len(marked) > 1:
        numbers = listing(rows[k].number for k in marked)
        text = f"Rows {numbers} are depots, but several depots are not supported. From which do all vehicles leave?"
        reading.ask("depot", text, ids[marked[0]])
    if depot is None and marked and (position or not wanted):
        depot = marked[0]
    if depot is None:
        name = _name_of_new_depot(cells, ids, position, options, reading)
        return Stops([Row(0, [""] * len(cells.sheet.header)), *rows], [name, *ids], stops.vehicle_rows, position)
    moved = f", moved to {wanted}" if position else ""
    reading.notes.append(f"The depot is row {rows[depot].number}, with the id {ids[depot]}{moved}.")
    labels = [cells.text(rows[depot], field) for field in ("id", "name", "type")]
    depot_is_guessed = bool(labels[1]) and not any(map(_DEPOT.fullmatch, labels))
    if _looks_like_a_customer(cells, rows[depot], is_marked=depot in marked) or (position and depot_is_guessed):
        reading.warn(
            f"Row {rows[depot].number}, stop {ids[depot]}, serves as the depot, so nothing is delivered to it."
        )
    other_depots = set(marked) - {depot}
    if names := listing(f"{ids[k]} (row {rows[k].number})" for k in sorted(other_depots)):
        fate = "left out" if depot in marked else "visited as a customer"
        reading.warn(f"All vehicles leave from {ids[depot]}. Also a depot in the file, and {fate}: {names}.")
    order = [depot, *(k for k in range(len(rows)) if k != depot and not (k in other_depots and depot in marked))]
    return Stops([rows[k] for k in order], [ids[k] for k in order], stops.vehicle_rows, position)


def _name_of_new_depot(cells: Cells, ids: list[str], position: object, options: Options, reading: Reading) -> str:
    wanted = options.get("depot", "").strip()
    if not wanted:
        reading.ask("depot", "No row is a depot. Where is it? Name a stop's id, or a position as LAT,LON (or X,Y).")
    elif not position:
        if position_fields(cells.columns):
            raise InstanceError(f"The depot {quoted(wanted)} is neither a stop's id nor a position such as 45.76,4.84.")
        return wanted  # only the matrix knows it
    return "depot" if "depot" not in ids else "(depot)"


def _is_called_depot(cells: Cells, row: Row) -> bool:
    return any(_DEPOT_WORD.search(cells.text(row, field)) for field in ("id", "name", "type")) and (
        "demand" not in cells or carries_nothing(cells, row)
    )


def _is_depot_type(kind: str) -> bool:
    return bool(_DEPOT.fullmatch(kind.removeprefix("start").removeprefix("end").lstrip(" _-")))


def _looks_like_a_customer(cells: Cells, row: Row, is_marked: bool) -> bool:
    if "demand" in cells:
        return not carries_nothing(cells, row)
    if cells.text(row, "service"):
        return bool(re.search("[1-9]", cells.text(row, "service"))) and not _is_called_depot(cells, row)
    is_flagged = cells.text(row, "type").lower() in _YES
    return not _is_called_depot(cells, row) and not is_flagged and (not is_marked or bool(cells.text(row, "name")))


def _marked_depots(cells: Cells, rows: list[Row], ids: list[str]) -> list[int]:
    if cells.sheet.depot is not None:
        return [k for k, name in enumerate(ids) if name == cells.sheet.depot]
    is_flag = re.search("depot|warehouse", cells.header("type"), re.I)
    kinds = [cells.text(row, "type").lower() for row in rows]
    if typed := [k for k, kind in enumerate(kinds) if _is_depot_type(kind) or (is_flag and kind in _YES)]:
        return typed
    idle = [k for k, row in enumerate(rows) if "demand" not in cells or carries_nothing(cells, row)]
    exactly_named = [k for k in idle if _DEPOT.fullmatch(ids[k]) or _DEPOT.fullmatch(cells.text(rows[k], "name"))]
    # Without demands to tell them apart, "Depot North" is one, but "Home Depot" may be a customer.
    loosely_named = [k for k in idle if _is_called_depot(cells, rows[k])]
    if len(idle) == len(rows):
        loosely_named = [
            k for k in loosely_named if re.match("d[eé]p[oô]t ", cells.text(rows[k], "name") or ids[k], re.I)
        ]
    found = exactly_named or [k for k in idle if re.fullmatch(r"0++(\.0++)?", ids[k])][:1]
    # A first row numbered 1 is the depot only if it looks unlike a customer.
    stands_out = 0 in idle and (len(idle) < len(rows) or cells.sheet.unitless)
    takes_time = re.search("[1-9]", cells.text(rows[0], "service"))
    if not found and stands_out and not takes_time and re.fullmatch(r"0*+1(\.0++)?", ids[0]):
        found = [0]
    return sorted({*found, *loosely_named})


def warn_of_idle_stops(cells: Cells, stops: Stops, demands: list[float], reading: Reading) -> None:
    """Among stops with demands, one without may be a second depot or a cancelled order."""
    idle = [name for name, demand in zip(stops.ids[1:], demands[1:], strict=True) if not demand]
    if idle and any(demands) and not cells.sheet.unitless:
        reading.warn(f"Visited although the demand is 0: {named('stop', idle)}.")
