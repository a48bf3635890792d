"""A table with a row for each vehicle, or for each group of vehicles that are alike."""

import re

from edfa.io.parse.grid import Row, Table, tables_in
from edfa.io.parse.sheet import Sheet
from edfa.io.parse.table import empty_sheet
from edfa.io.text.fleet_headers import match_fleet_columns
from edfa.io.text.headers import MOST_COLUMNS, TOTAL, is_unit
from edfa.io.text.numbers import is_blank
from edfa.model.errors import InstanceError
from edfa.model.problem.rules import MAX_VEHICLES

_MONEY = re.compile(r"([€$£]|eur|usd|gbp)( ?(/|per ) ?[a-z]+)?", re.I)


def parse_fleet(data: bytes, encoding: str | None = None) -> Sheet:
    """Read a file of vehicles. In a workbook, take the sheet that looks most like a table of vehicles."""
    tables = tables_in(data, encoding=encoding)
    return fleet_table(max(tables, key=lambda table: (not table.is_hidden, fleet_likeness(table.top))))


def fleet_likeness(rows: list[Row]) -> int:
    """Count the table's headers that only a table of vehicles would have."""
    shared = {"vehicle", "driver", "type", "start_lat", "start_lon", "skills", "shift_start", "shift_end", "shift"}
    return max((len(match_fleet_columns(row.cells).keys() - shared) for row in rows[:10]), default=0)


def fleet_table(table: Table) -> Sheet:
    rows, sheet = table.grid.rows, empty_sheet(table)
    if len(rows) < 2 or len(rows[0].cells) > MOST_COLUMNS:
        raise InstanceError("No table of vehicles was found. It needs a header, and a row for each vehicle.")
    if len(rows) > MAX_VEHICLES + 20:
        raise InstanceError(f"The fleet has {len(rows):,} rows, and the limit is {MAX_VEHICLES:,} vehicles.")
    candidates = rows[:-1][:10]
    top = max(candidates, key=lambda row: (len(match_fleet_columns(row.cells)), sum(map(bool, row.cells))))
    header = [" ".join(title[:200].split()) or f"column {k + 1}" for k, title in enumerate(top.cells)]
    body = [row for row in rows if row.number > top.number and row.cells != top.cells]
    if len(body) > 1 and _holds_units(body[0]):
        units = body.pop(0).cells
        header = [title if is_blank(unit) else f"{title} ({unit})" for title, unit in zip(header, units, strict=True)]
    sheet.header = header
    for row in body:
        label, *others = filter(None, row.cells)
        if TOTAL.fullmatch(label.rstrip(": ")):
            sheet.notes.append(f"Row {row.number} of the fleet is its total.")
        elif not others and len(header) > 2 and len(label.split()) > 3:
            sheet.notes.append(f"Row {row.number} of the fleet is a remark, and not a vehicle.")
        else:
            sheet.rows.append(row)
    return sheet


def _holds_units(row: Row) -> bool:
    """Return whether the row has units and nothing else. A vehicle may be called "T", so one cell is not enough."""
    filled = [cell for cell in row.cells if not is_blank(cell)]
    return not all(map(is_blank, row.cells[1:])) and all(is_unit(cell) or _MONEY.fullmatch(cell) for cell in filled)
