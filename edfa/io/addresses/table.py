"""Finds the addresses in a table, and fills in the positions that were looked up for them."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from edfa.io.addresses.matches import Matches
from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.io.reader.guess.columns import is_vehicle_row, stop_cells
from edfa.io.reader.options import Options, ignored_headers
from edfa.io.text.csv_cells import csv_text
from edfa.io.text.faults import fault_in
from edfa.io.text.headers import ADDRESS, DOUBT, HOUSE_NUMBER, LOCALITY, REGION, TOTAL, holds, position_fields
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import Exact, is_blank, looks_numeric, parse_pair
from edfa.model.errors import InstanceError
from edfa.model.problem.geometry import Metric
from edfa.model.words import counted

DEPOT_ROW = -1  # in place of a row's number, for a depot that was given as an address

_STRAY = "The place that was found is far from all the other stops."
_POSITION = ("Latitude", "Longitude")
_LONGEST_ADDRESS = 300
_STRAY_KM = 50  # A stray position is this far from the middle, and ten times as far as the median position.


class DoubtError(InstanceError):
    """Some positions are doubtful, and the user has not yet confirmed or corrected them."""


class Unlocated(NamedTuple):
    """The addresses that have no position yet."""

    rows: dict[int, str]  # The address of each such row, by the row's number.
    depot: str | None  # The depot's address, if the user gave the depot as an address.

    @property
    def addresses(self) -> list[str]:
        return list(dict.fromkeys([*filter(None, [self.depot]), *self.rows.values()]))


def address_columns(sheet: Sheet, options: Options) -> list[int]:
    """Return the columns of the address, in the order in which it is written. Only these are sent to a geocoder."""
    ignored = ignored_headers(options.answers, "stops")
    usable = {k: title for k, title in enumerate(sheet.header) if title.lower() not in ignored}
    numbers = [k for k, title in usable.items() if holds(HOUSE_NUMBER, title)][:1]
    streets, towns, regions = (
        [k for k, title in usable.items() if holds(kind, title) and k not in numbers]
        for kind in (ADDRESS, LOCALITY, REGION)
    )
    streets = [k for k, title in usable.items() if title == options.get("columns", {}).get("address")] + streets
    return list(dict.fromkeys([*numbers, *streets, *towns, *regions])) if streets or towns else []


def address_in(row: Row, columns: list[int], header: list[str]) -> str:
    parts = {k: " ".join(row.cells[k].replace("\n", ", ").split()) for k in columns if not is_blank(row.cells[k])}
    text = ", ".join(parts.values())
    if columns[0] in parts and holds(HOUSE_NUMBER, header[columns[0]]):
        text = text.replace(", ", " ", 1)
    return text[:_LONGEST_ADDRESS]


def unlocated_in(sheet: Sheet, options: Options) -> Unlocated:
    cells, columns = stop_cells(sheet, options), address_columns(sheet, options)
    fields, rows = position_fields(cells.columns), {}
    if not columns or fields not in ((), ("lat", "lon")) or (options.has_matrix(sheet) and not fields):
        return Unlocated({}, None)
    for row in sheet.rows:
        is_lacking = all(is_blank(cell := cells.raw(row, field)) or fault_in(cell) for field in fields)
        is_total = TOTAL.fullmatch(next(filter(None, row.cells), "").rstrip(": "))
        is_a_place = not is_vehicle_row(cells, row) and not is_total
        has_more_than_a_region = any(row.cells[k] for k in columns if not holds(REGION, sheet.header[k]))
        if is_lacking and is_a_place and has_more_than_a_region and (address := address_in(row, columns, sheet.header)):
            rows[row.number] = address
    depot = " ".join(options.get("depot", "").split())
    known = IdIndex([cells.raw(row, "id" if "id" in cells else "name") for row in sheet.rows])
    is_address = re.search(r"\w[ ,]+\w", depot) and not parse_pair(depot) and known.find(depot) is None
    return Unlocated(rows, depot[:_LONGEST_ADDRESS] if is_address and not looks_numeric(depot) else None)


def with_position_columns(sheet: Sheet, options: Options) -> Sheet:
    """Add empty columns for the latitude and the longitude, unless the table has columns for a position."""
    chosen = options.answers.get("columns", {})
    columns = {field: title for field, title in chosen.items() if title not in _POSITION or title in sheet.header}
    known = replace(options, answers=options.answers | {"columns": columns})
    if position_fields(stop_cells(sheet, known).columns):
        return sheet
    rows = [Row(number, [*cells, "", ""]) for number, cells in sheet.rows]
    return replace(sheet, header=[*sheet.header, *_POSITION], rows=rows)


def located(sheet: Sheet, options: Options, matches: Matches) -> Sheet:
    """Fill the empty position cells from the matches, and record the doubts. The table must have position columns."""
    columns = stop_cells(sheet, options).columns
    found = {number: matches[one] for number, one in unlocated_in(sheet, options).rows.items() if one in matches}
    positions = {number: match.position for number, match in found.items() if match.position}
    left_out = [row for row in sheet.rows if row.number in found and found[row.number].is_left_out]
    if left_out:
        names = (", ".join(filter(None, row.cells[:3])) for row in left_out)
        warning = f"These stops are not served, because their address was not found: {'; '.join(names)}."
        kept = [row for row in sheet.rows if row not in left_out]
        sheet = replace(sheet, rows=kept, unplaced=left_out, warnings=[*sheet.warnings, warning])
    if not positions or not {"lat", "lon"} <= columns.keys():
        return sheet
    rows = []
    for number, cells in sheet.rows:
        filled: dict[int, str] = {}
        if number in positions:
            filled = {columns[name]: Exact(f"{positions[number][k]:.6f}") for k, name in enumerate(("lat", "lon"))}
            if DOUBT in sheet.header:  # that doubt was about the row's earlier position
                filled[sheet.header.index(DOUBT)] = ""
        rows.append(Row(number, [filled.get(k, cell) for k, cell in enumerate(cells)]))
    strays = _strays(positions_in(sheet, options) | positions)
    doubts = {number: _STRAY for number in strays if number in positions and found[number].found}
    doubts |= {number: match.doubt for number, match in found.items() if match.doubt and match.position}
    note = f"EDFA looked up {counted(len(positions), 'position')} by address, with data © OpenStreetMap contributors."
    return replace(sheet, rows=rows, doubts=doubts, notes=[*sheet.notes, note])


def with_located_depot(sheet: Sheet, options: Options, matches: Matches) -> tuple[Sheet, Options]:
    match = matches.get(unlocated_in(sheet, options).depot or "")
    if match is None or match.position is None:
        return sheet, options
    if match.doubt:
        warning = f"The depot's position is doubtful. {match.doubt}"
        sheet = replace(sheet, warnings=[*sheet.warnings, warning], doubts={DEPOT_ROW: match.doubt} | sheet.doubts)
    return sheet, replace(options, answers=options.answers | {"depot": "{:.6f}, {:.6f}".format(*match.position)})


def positions_in(sheet: Sheet, options: Options) -> dict[int, tuple[float, float]]:
    """Return the position of each row whose position cells hold two numbers that can be degrees."""
    cells = stop_cells(sheet, options)
    fields = position_fields(cells.columns)
    pairs = {row.number: parse_pair("; ".join(cells.raw(row, field) for field in fields)) for row in sheet.rows}
    return {number: pair for number, pair in pairs.items() if pair and all(abs(value) <= 180 for value in pair)}


def doubts_in(sheet: Sheet) -> dict[int, str]:
    """Return the doubt about each row's position. It comes from a look-up, or from a saved table's column."""
    if DOUBT not in sheet.header:
        return sheet.doubts
    column = sheet.header.index(DOUBT)
    return {number: cells[column][:200] for number, cells in sheet.rows if cells[column].strip()} | sheet.doubts


def doubt_lines(doubts: dict[int, str]) -> list[str]:
    return [
        f"{'The depot' if number == DEPOT_ROW else f'Row {number}'} is doubtful. {doubt}"
        for number, doubt in sorted(doubts.items())
    ]


def table_csv(sheet: Sheet) -> str:
    """Return the table as CSV, with a column for any doubts. The user must clear those cells before planning."""
    header = sheet.header if DOUBT in sheet.header or not sheet.doubts else [*sheet.header, DOUBT]
    rows = [_as_written([*cells, ""][: len(header)]) for _, cells in sheet.rows]
    for (number, _), cells in zip(sheet.rows, rows, strict=True):
        if number in sheet.doubts:
            cells[header.index(DOUBT)] = sheet.doubts[number]
    return csv_text(header, rows)


def _as_written(cells: list[str]) -> list[object]:
    """Turn negative degrees into numbers, so that the CSV writer does not escape them as formulas."""
    return [float(cell) if re.fullmatch(r"-\d{1,3}\.\d{4,15}", cell, re.ASCII) else cell for cell in cells]


def _strays(positions: dict[int, tuple[float, float]]) -> list[int]:
    points = np.array(list(positions.values()))[:, ::-1]
    middle = np.median(points, axis=0)
    km = np.array([Metric(on_earth=True).matrices(np.array([middle, point]))[0][0, 1] for point in points])
    return [number for number, away in zip(positions, km, strict=True) if away > max(_STRAY_KM, 10 * np.median(km))]
