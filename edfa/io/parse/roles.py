"""What each sheet of a workbook is for: the stops, the depot, the fleet or a matrix."""

import re
from contextlib import suppress
from itertools import pairwise

from edfa.io.parse.fleet_table import fleet_likeness, fleet_table
from edfa.io.parse.grid import Grid, Row, open_workbook, sheet_grid, top_rows
from edfa.io.parse.sheet import Sheet
from edfa.io.parse.table import parse_table
from edfa.io.parse.workbook import Workbook
from edfa.io.text.headers import end_columns, match_columns, measure_named, position_fields, split_header
from edfa.io.text.numbers import looks_numeric
from edfa.io.text.times import is_time_of_day
from edfa.model.errors import InstanceError
from edfa.model.words import named

# In the order in which a sheet is taken for the stops.
_ROLES = ("stops", "table", "depot", "fleet", "matrix", "text")
_DEPOT = re.compile(
    r"(depots?|warehouses?|hubs?|dcs?|yards?|bases?|kitchens?|lager|dépôts?|dep[oó]sitos?|almac[eé]n)"
    r"(info|data|locations?)?"
)
_FLEET = re.compile(
    r"(my|our)?(vehicles?|trucks?|vans?|fleet|drivers|fahrzeuge|fuhrpark|v[eé]h[ií]cul[eo]s)(info|data|list)?"
)
_VEHICLE = re.compile(r"(vehicle|truck|van|fleet|driver|plate|fahrzeug|v[eé]h[ií]cul).*")


def parse_workbook(data: bytes, name: str | None) -> Sheet:
    """The sheet of that name or else the one that holds the stops, with the sheets that belong to it."""
    book = open_workbook(data)
    roles = _roles(book)
    if name is None:
        name = min(book.names, key=lambda name: (name not in book.visible, _ROLES.index(roles[name])))
    sheet = parse_table(sheet_grid(book, name))
    unread = [other for other in book.names if other != name and not _attach(sheet, book, other, roles[other])]
    if len(book.names) > 1:
        sheet.notes.append(f"The stops were read from the sheet {name} (see sheet, --sheet).")
    with_data = [other for other in unread if roles[other] != "text" and other in book.visible]
    if with_data:
        sheet.warnings.append(f"The stops come from the sheet {name}. Not read: the {named('sheet', with_data)}.")
    if others := [other for other in unread if other not in with_data]:
        sheet.notes.append(f"Not read, as hidden or only text: the {named('sheet', others)}.")
    return sheet


def matrix_grids(data: bytes) -> list[Grid]:
    """The visible sheets that hold a matrix or, if none seems to, the fullest."""
    book = open_workbook(data)
    names = [name for name, role in _roles(book).items() if role == "matrix" and name in book.visible]
    return [sheet_grid(book, name) for name in names or book.names[:1]]


def _attach(sheet: Sheet, book: Workbook, name: str, role: str) -> bool:
    """Whether that other sheet has a use."""
    if name not in book.visible:
        return False
    measure = measure_named(name)
    with suppress(InstanceError):
        if role == "matrix" and measure and measure not in sheet.matrix_sheets:
            sheet.matrix_sheets[measure] = sheet_grid(book, name)
            return True
        if role == "depot" and sheet.depot_sheet is None:
            sheet.depot_sheet = parse_table(sheet_grid(book, name))
            return True
        if role == "fleet" and sheet.fleet_sheet is None:
            sheet.fleet_sheet = fleet_table(sheet_grid(book, name))
            return True
    return False


def _roles(book: Workbook) -> dict[str, str]:
    if len(book.names) == 1:
        return {book.names[0]: "table"}
    return {name: _role(name, top_rows(book, name)) for name in book.names}


def _role(name: str, rows: list[Row]) -> str:
    if _FLEET.fullmatch(split_header(name)[0]) and len(rows) > 1 and not _lists_stops(rows):
        return "fleet"
    if not any(looks_numeric(cell) or is_time_of_day(cell) for row in rows for cell in row.cells):
        return "text"
    header = max((row.cells for row in rows[:10]), key=lambda cells: len(match_columns(cells)))
    columns, title = match_columns(header), split_header(name)[0]
    is_about_vehicles = any(_VEHICLE.fullmatch(split_header(text)[0]) for text in (name, *header[:2]))
    if position_fields(columns) and _DEPOT.fullmatch(title):
        return "depot"
    if "capacity" in columns and "demand" not in columns and (is_about_vehicles or not position_fields(columns)):
        return "fleet"
    if is_about_vehicles and fleet_likeness(rows) > 1 and "demand" not in columns:
        return "fleet"
    if position_fields(columns):
        return "table" if _VEHICLE.fullmatch(title) else "stops"
    return "matrix" if _is_square(rows) or _lists_legs(rows) else "table"


def _lists_stops(rows: list[Row]) -> bool:
    """Such as a sheet called Van, with the stops of one."""
    columns = max((match_columns(row.cells) for row in rows[:10]), key=len)
    return ("demand" in columns or "service" in columns) and not fleet_likeness(rows)


def _is_square(rows: list[Row]) -> bool:
    """Whether the first stops are named alike along the top and down the side, or zeros run down a diagonal."""
    rows = [row for row in rows if sum(map(bool, row.cells)) > 1]
    if len(rows) < 2:
        return False
    side = [row.cells[0] for row in rows[1:4]]
    diagonal = [row.cells[place : place + 1] for place, row in enumerate(rows[:4])]
    return (len(side) > 1 and set(side) <= set(rows[0].cells[1:])) or all(cell == ["0"] for cell in diagonal)


def _lists_legs(rows: list[Row]) -> bool:
    """In a table of stops, from and to are times of day."""
    for header, first in pairwise(rows[:6]):
        if ends := end_columns(header.cells):
            return not any(is_time_of_day(first.cells[column]) for column in ends)
    return False
