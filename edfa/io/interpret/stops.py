"""Which rows are the stops to plan, what they are called, and which is the depot."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.days import on_other_days
from edfa.io.interpret.depot_signs import (
    carries_nothing,
    is_called_depot,
    is_depot_label,
    looks_like_a_customer,
    marked_depots,
)
from edfa.io.interpret.depots import Base, Bases, Place, find_bases, names_places
from edfa.io.interpret.fleet_cells import FleetCells
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.other_sheets import listed_depots
from edfa.io.interpret.rows import sort_rows
from edfa.io.parse.grid import Row
from edfa.io.text.headers import position_fields
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import parse_pair
from edfa.model.errors import InstanceError
from edfa.model.instance import require_size
from edfa.model.words import listing, named, quoted


@dataclass
class Stops:
    """The depot comes first, and any others last. One that has no row gets a blank one with the number 0."""

    rows: list[Row]
    ids: list[str]
    places: dict[int, Place] = field(default_factory=dict)  # by stop, where no row gives its position
    absent: list[int] = field(default_factory=list)  # among the table's customers, the numbers of those left out
    unplaced: dict[str, str] = field(default_factory=dict)  # by their ids, why the day's other orders are no stops
    other_depots: int = 0
    bases: Bases = field(default_factory=dict)

    @property
    def customers(self) -> list[Row]:
        return self.rows[1 : len(self.rows) - self.other_depots]


def find_stops(
    cells: Cells, fleet: FleetCells | None, day_column: int | None, options: Options, reading: Reading
) -> Stops:
    places = sort_rows(cells, reading)
    orders = [*places, *cells.sheet.unplaced]
    absent = [] if day_column is None else on_other_days(orders, day_column, cells, options, reading)
    absent_numbers = {row.number for row in absent if not is_called_depot(cells, row)}
    rows = [row for row in places if row.number not in absent_numbers]
    # Early, before it is known whether one row is the depot.
    require_size(len(rows) - 1 or len(rows), options.most_customers)
    if reading.questions:  # on the day, without which ids may well repeat
        return Stops(rows, [])
    ids = _ids(cells, rows, reading)
    stops = Stops(rows, ids)
    stops = _with_bases(cells, stops, fleet, options, reading) if fleet else _with_depot(cells, stops, options, reading)
    kept = {row.number for row in stops.rows}
    customers = [row for row in places if row is not stops.rows[0]]
    stops.absent = [number for number, row in enumerate(customers, start=1) if row.number not in kept]
    for row in cells.sheet.unplaced:
        if row.number not in absent_numbers:
            name = cells.raw(row, "name")
            own_id = cells.raw(row, "id") or name
            own_id = own_id if own_id and own_id not in (*ids, *stops.unplaced) else f"row {row.number}"
            whose = f"The address of {name}" if name and name != own_id else "Its address"
            stops.unplaced[own_id] = f"{whose} was not found."
    return stops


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
        name = str(cells.text(row, "id")) or ("depot" if is_called_depot(cells, row) else "")
        if not name or name in seen:
            fault = f"the id is repeated from row {seen[name]}" if name else "the id is missing"
            cells.fail(row, "id", f"{fault}. Correct it, or number the rows with --columns id=none")
        seen[name] = row.number
    return list(seen)


def _with_bases(cells: Cells, stops: Stops, fleet: FleetCells, options: Options, reading: Reading) -> Stops:
    """The same stops with all the depots where the fleet's vehicles start and end, and no others."""
    rows, ids = stops.rows, stops.ids
    listed = listed_depots(cells.sheet.depot_sheet, options, reading) if names_places(fleet) else []
    bases = find_bases(fleet, ids, [cells.text(row, "name") for row in rows], listed)
    used = [base for base in dict.fromkeys(base for pair in bases.values() for base in pair) if base is not None]
    named_rows, marked = [base for base in used if isinstance(base, int)], marked_depots(cells, rows, ids)
    if "" in used:
        result = _with_depot(cells, stops, options, reading, named_rows)
    else:
        if options.get("depot"):
            reading.warn("Every vehicle has a start of its own, so the depot that was given is not used.")
        if idle := [f"{rows[k].number} ({ids[k]})" for k in marked if k not in named_rows]:
            reading.warn(f"Taken for a depot that no vehicle uses, and left out: {named('row', idle)}.")
        customers = [k for k in range(len(rows)) if k not in marked and k not in named_rows]
        result = Stops([rows[0], *(rows[k] for k in customers)], ["", *(ids[k] for k in customers)])
        used.sort(key=lambda base: base if isinstance(base, int) else len(rows))
    numbers: dict[Base, int] = {"": 0}
    for base in used:
        if isinstance(base, int):
            row, name = rows[base], ids[base]
            if looks_like_a_customer(cells, row, is_marked=base in marked) and "demand" in cells:
                reading.warn(f"Row {row.number}, stop {name}, serves as a depot, so nothing is delivered to it.")
        elif isinstance(base, Place):
            row, name = _blank_row(cells), base.name
        else:
            continue
        if not result.ids[0] or name == result.ids[0]:
            numbers[base], result.rows[0], result.ids[0] = 0, row, name
        else:
            numbers[base], result.other_depots = len(result.rows), result.other_depots + 1
            result.rows.append(row)
            result.ids.append(name)
        if isinstance(base, Place):
            result.places[numbers[base]] = base
    result.bases = {row: (numbers[start], None if end is None else numbers[end]) for row, (start, end) in bases.items()}
    if result.other_depots:
        reading.notes.append(
            f"Vehicles start or end at {listing([result.ids[0], *result.ids[-result.other_depots :]])}."
        )
    return result


def _blank_row(cells: Cells) -> Row:
    return Row(0, [""] * len(cells.sheet.header))


def _with_depot(cells: Cells, stops: Stops, options: Options, reading: Reading, bases: Sequence[int] = ()) -> Stops:
    """The same stops with the usual depot in front, and without any other depots or `bases`."""
    rows, ids, wanted = stops.rows, stops.ids, options.get("depot", "").strip()
    marked = marked_depots(cells, rows, ids)
    depot = IdIndex(ids).find(wanted) if wanted and (wanted in ids or not parse_pair(wanted)) else None
    position = parse_pair(wanted) if depot is None else None
    if depot is None and len(marked) > 1:
        numbers = listing(rows[k].number for k in marked)
        text = f"Rows {numbers} are depots, and the vehicles have no start column. From which do all leave?"
        reading.ask("depot", text, ids[marked[0]])
    if depot is None and marked and (position or not wanted):
        depot = marked[0]
    if depot is None:
        name = _name_of_new_depot(cells, ids, position, options, reading)
        others = [k for k in range(len(rows)) if k not in bases]
        places = {0: Place(name, position)} if position else {}
        return Stops([_blank_row(cells), *(rows[k] for k in others)], [name, *(ids[k] for k in others)], places)
    moved = f", moved to {wanted}" if position else ""
    reading.notes.append(f"The depot is row {rows[depot].number}, with the id {ids[depot]}{moved}.")
    labels = [cells.text(rows[depot], field) for field in ("id", "name", "type")]
    depot_is_guessed = bool(labels[1]) and not any(map(is_depot_label, labels))
    if looks_like_a_customer(cells, rows[depot], is_marked=depot in marked) or (position and depot_is_guessed):
        reading.warn(
            f"Row {rows[depot].number}, stop {ids[depot]}, serves as the depot, so nothing is delivered to it."
        )
    other_depots = set(marked) - {depot, *bases}
    if names := listing(f"{ids[k]} (row {rows[k].number})" for k in sorted(other_depots)):
        fate = "left out" if depot in marked else "visited as a customer"
        reading.warn(f"All vehicles leave from {ids[depot]}. Also a depot in the file, and {fate}: {names}.")
    left_out = {depot, *bases, *(other_depots if depot in marked else ())}
    order = [depot, *(k for k in range(len(rows)) if k not in left_out)]
    return Stops(
        [rows[k] for k in order], [ids[k] for k in order], {0: Place(ids[depot], position)} if position else {}
    )


def _name_of_new_depot(cells: Cells, ids: list[str], position: object, options: Options, reading: Reading) -> str:
    wanted = options.get("depot", "").strip()
    if not wanted:
        reading.ask("depot", "No row is a depot. Where is it? Name a stop's id, or a position as LAT,LON (or X,Y).")
    elif not position:
        if position_fields(cells.columns):
            raise InstanceError(f"The depot {quoted(wanted)} is neither a stop's id nor a position such as 45.76,4.84.")
        return wanted  # only the matrix knows it
    return "depot" if "depot" not in ids else "(depot)"


def warn_of_idle_stops(cells: Cells, stops: Stops, demands: list[float], reading: Reading) -> None:
    """Among stops with demands, one without may be a second depot or a cancelled order."""
    idle = [stops.ids[stop] for stop in range(1, len(stops.customers) + 1) if not demands[stop]]
    if idle and any(demands) and not cells.sheet.unitless:
        reading.warn(f"Visited although the demand is 0: {named('stop', idle)}.")
