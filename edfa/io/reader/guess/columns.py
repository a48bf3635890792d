"""Give each field its column: the one that the user has chosen, or else the one whose header fits."""

import re
from dataclasses import replace

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.io.reader.cells import Cells
from edfa.io.reader.options import COLUMN_ANSWERS, FIELDS_OF, Options, ignored_headers
from edfa.io.reader.questions import Inquiry
from edfa.io.text.fleet_headers import match_fleet_columns
from edfa.io.text.headers import ADDRESS, POSITIONS, columns_for, holds, match_columns, position_fields, words_of
from edfa.io.text.numbers import is_blank, looks_numeric, parse_pair
from edfa.io.text.times import is_time_of_day
from edfa.model.errors import InstanceError
from edfa.model.words import listing, named, quoted

# The ways to give a position, and the ways to give a window. A table uses one of each.
_ALTERNATIVES = tuple(map(set, POSITIONS)), ({"opens", "closes"}, {"window"})
_DEGREES = re.compile(r".*\d[.,]\d.*\d[.,]\d.*")
# What the stops' columns mean on a vehicle's row, where the table has no column of its own for that.
_AS_VEHICLE = {"name": "vehicle", "id": "vehicle", "demand": "capacity", "opens": "shift_start", "closes": "shift_end"}
_AS_VEHICLE |= {"window": "shift", "position": "start", "lat": "start_lat", "lon": "start_lon"}
_AS_VEHICLE |= {"x": "start_lat", "y": "start_lon"}


def _alternatives_to(field: str) -> set[str]:
    ways = next((ways for ways in _ALTERNATIVES if any(field in way for way in ways)), ())
    return {other for way in ways if field not in way for other in way}


def _as_chosen(sheet: Sheet, role: str, options: Options) -> tuple[Cells, list[str]]:
    """Return the cells with the columns that are already decided, and the header with only the other columns."""
    cells, titles = Cells(sheet, role, sheet.rows, options.get("decimal")), [title.lower() for title in sheet.header]
    decided: set[str] = set()
    last = {title: column for column, title in enumerate(titles)}
    for answers in (options.answers, options.settled):
        taken = set(cells.columns.values())
        ignored = {last[name] for name in ignored_headers(answers, role) if name in last} - taken
        for field, title in answers.get(COLUMN_ANSWERS[role], {}).items():
            if title and title.lower() not in last and answers is options.answers:
                where = "The table" if role == "stops" else f"The table of {role}"
                raise InstanceError(f"There is no column {quoted(title)}. {where} has {listing(sheet.header, 30)}.")
            fitting = [k for k, one in enumerate(titles) if title and one == title.lower()]
            fitting = [k for k in fitting if k not in taken | cells.ignored]
            is_overridden = decided & {field, *_alternatives_to(field)}
            if (fitting or not title) and not is_overridden:
                cells.chosen.add(field)
                cells.columns |= {field: max(fitting, key=lambda k: (k not in ignored, k))} if fitting else {}
        cells.ignored |= ignored - set(cells.columns.values())
        decided = set(cells.chosen)  # by the user, whose answers come first
    free = cells.assignable_columns()
    return cells, [title if column in free else "" for column, title in enumerate(sheet.header)]


def stop_cells(sheet: Sheet, options: Options, role: str = "stops") -> Cells:
    """Match the columns of the stops, or those of the depots."""
    cells, free = _as_chosen(sheet, role, options)
    chosen, found = set(cells.columns), match_columns(free)
    wanted = FIELDS_OF[role] if role == "depots" else found
    cells.columns |= {field: found[field] for field in wanted if field in found and field not in cells.chosen}
    # A way that the user has chosen comes first, and then a way that is complete.
    for way in sorted((way for ways in _ALTERNATIVES for way in ways), key=lambda way: not way & chosen):
        if way & chosen or way <= cells.columns.keys():
            overridden = _alternatives_to(min(way)) - chosen
            cells.columns = {field: column for field, column in cells.columns.items() if field not in overridden}
    if "id" in cells and "id" not in cells.chosen:
        _prefer_unique_ids(cells, free)
    may_be_ids = 0 in cells.assignable_columns() and not holds(ADDRESS, sheet.header[0])
    first = [row.cells[0] for row in cells.rows] if may_be_ids else [""]
    is_a_label = len(set(first)) == len(first) and all(re.match(r"[^\W\d]", cell) for cell in first)
    if is_a_label and not {"id", "name"} & {*cells.columns, *cells.chosen}:  # such as a column of tickets
        cells.columns["id"] = 0
    return cells


def _prefer_unique_ids(cells: Cells, free: list[str]) -> None:
    """Prefer a column of ids without repeats, since only the orders' ids tell a customer's two orders apart."""
    usual, keys = cells.columns["id"], {join.key for join in cells.sheet.joins if join.places}
    others = [k for k in columns_for("id", free) if k in cells.assignable_columns()]
    for column in sorted([usual, *others], key=keys.__contains__):
        values = [row.cells[column] for row in cells.rows if row.cells[column]]
        if len(set(values)) == len(values) and (column == usual or len(values) > len(cells.rows) / 2):
            cells.columns["id"] = column
            if column != usual and "name" not in cells and "name" not in cells.chosen:
                cells.columns["name"] = usual
            return
    if usual in keys:  # The orders have no ids, only their customers'.
        cells.columns.setdefault("name", cells.columns.pop("id"))


def columns_of_pairs(cells: Cells) -> list[int]:
    """Return the free columns that have two numbers in a cell, as a position has."""
    samples = {column: cells.distinct(column)[:5] for column in cells.assignable_columns()}
    return [k for k, own in samples.items() if own and all(parse_pair(one) and not looks_numeric(one) for one in own)]


def match_position_by_content(cells: Cells) -> None:
    pairs = columns_of_pairs(cells)
    if len(pairs) == 1 and not position_fields(cells.columns) and "position" not in cells.chosen:
        sample = cells.distinct(pairs[0])[0]
        if _DEGREES.fullmatch(sample) or sample.upper().startswith("POINT"):
            cells.columns["position"] = pairs[0]


def is_vehicle_row(cells: Cells, row: Row) -> bool:
    return cells.text(row, "type").lower() in ("vehicle", "truck", "van")


def fleet_cells(stops: Cells, inquiry: Inquiry) -> Cells | None:
    """Match the columns of the fleet that was given, or else those of the file's own sheet or rows of vehicles."""
    options, rows = inquiry.options, [row for row in stops.rows if is_vehicle_row(stops, row)]
    numbers = {row.number for row in rows}
    stops.rows = [row for row in stops.rows if row.number not in numbers]
    if options.fleet and not options.fleet.is_typed and (rows or stops.sheet.fleet_sheet):
        inquiry.note("Your table of vehicles replaces the vehicles in the file.")
    elif not options.fleet and rows and stops.sheet.fleet_sheet:
        inquiry.confirm(
            "file",
            f"The vehicles have their own sheet, so the vehicles in {named('row', sorted(numbers))} are not used.",
        )
    sheet = options.fleet or stops.sheet.fleet_sheet or (_sheet_of_vehicle_rows(stops, rows) if rows else None)
    if sheet is None and options.answers.get("fleet_columns"):
        raise InstanceError("The fleet's columns were named, but there is no table of vehicles.")
    if sheet is None or not sheet.rows:
        return None
    fleet, free = _as_chosen(sheet, "vehicles", options)
    fleet.columns |= {field: column for field, column in match_fleet_columns(free).items() if field not in fleet.chosen}
    for place, time in (("start", "shift_start"), ("end", "shift_end")):
        if place not in fleet.chosen and time not in fleet and any(map(is_time_of_day, fleet.distinct_values(place))):
            fleet.columns[time] = fleet.columns.pop(place)
    if "count" not in fleet.chosen and not all(map(looks_numeric, fleet.distinct_values("count"))):
        del fleet.columns["count"]
    if not {"vehicle", "driver", "type"} & fleet.columns.keys() and 0 in fleet.assignable_columns():
        fleet.columns["vehicle"] = 0
    return fleet


def _sheet_of_vehicle_rows(stops: Cells, rows: list[Row]) -> Sheet:
    filled = [k for k in range(len(stops.sheet.header)) if any(not is_blank(row.cells[k]) for row in rows)]
    kept = [k for k in filled if k != stops.columns["type"]]
    header = [stops.sheet.header[k] for k in kept]
    for field, meaning in _AS_VEHICLE.items():
        own, place = match_fleet_columns(header), kept.index(k) if (k := stops.columns.get(field)) in kept else None
        if place is not None and meaning not in own and place not in (own.get("start"), own.get("end")):
            unit = " ".join(words_of(stops.header(field))[1:]) if field == "demand" else stops.unit(field)
            header[place] = f"{meaning} {unit}".strip()
    own_rows = [Row(row.number, [row.cells[k] for k in kept]) for row in rows]
    fleet = Sheet(stops.sheet.format, header, own_rows, hidden_rows=stops.sheet.hidden_rows)
    return replace(fleet, point_is_usual=stops.sheet.point_is_usual)
