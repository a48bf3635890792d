"""Accounts for every row: it is a place, a vehicle, or a total. A row with a position is never a total."""

import math
import re

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.columns import PICKUP
from edfa.io.interpret.options import Reading
from edfa.io.parse.grid import Row
from edfa.io.text.headers import position_fields
from edfa.model.errors import InstanceError
from edfa.model.words import listing, named, shortened

_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum|average)\b", re.I)
_VEHICLE = {"vehicle", "truck", "van"}


def sort_rows(cells: Cells, reading: Reading) -> tuple[list[Row], list[Row]]:
    """The rows of places, and those of vehicles."""
    places: list[Row] = []
    vehicles: list[Row] = []
    lost, totals = [], _Totals(cells)
    for row in cells.sheet.rows:
        kind = cells.text(row, "type").lower()
        label = shortened(next(filter(None, row.cells), ""))
        if kind in _VEHICLE:
            vehicles.append(row)
        elif not totals.is_total(row):
            if PICKUP.fullmatch(kind) or re.search("pick ?-?up|collect|backhaul", kind):
                cells.fail(row, "type", "pickups are not supported. Remove the row, or give ignore= or --ignore")
            if _TOTAL.match(label) and totals.adds_up(row):
                reading.warn(f"Row {row.number} ({label}) looks like a total, but has a position and so is a stop.")
            places.append(row)
            totals.add(row)
        elif _TOTAL.match(label) and totals.adds_up(row):
            reading.notes.append(f"Row {row.number} ({label}) is the total of the rows above it.")
            totals.start_group()
        else:
            lost.append(f"{row.number} ({label})")
            totals.start_group()
    if lost:
        reading.warn(f"Taken for a total, and not read as a stop: {named('row', lost)}.")
    if hidden := [row.number for row in places if row.number in cells.sheet.hidden_rows]:
        reading.warn(f"Hidden in the workbook, but planned like the others: {named('row', hidden)}.")
    if cells.sheet.merged:
        reading.warn(f"Merged cells were read as holding for each of their rows: {listing(cells.sheet.merged)}.")
    return places, vehicles


class _Totals:
    """Knows a total by its label, or in any language by its arithmetic."""

    def __init__(self, cells: Cells) -> None:
        self._cells, self._position = cells, position_fields(cells.columns)
        self._overall = self._in_group = 0.0
        self._rows_added = 0

    def add(self, row: Row) -> None:
        demand = self._demand(row)
        self._overall, self._in_group = self._overall + demand, self._in_group + demand
        self._rows_added += 1

    def start_group(self) -> None:
        self._in_group = 0.0

    def adds_up(self, row: Row) -> bool:
        demand = self._demand(row)
        fits = any(math.isclose(demand, total, rel_tol=1e-3) for total in (self._overall, self._in_group))
        return fits and demand > 0 and self._rows_added > 1

    def is_total(self, row: Row) -> bool:
        cells, label = self._cells, next(filter(None, row.cells), "")
        if not self._position:  # with only a matrix, a stop may well be called Total Energies
            return bool(_TOTAL.fullmatch(label.rstrip(": ")) or (_TOTAL.match(label) and self.adds_up(row)))
        if any(re.search(r"\d", cells.raw(row, field)) for field in self._position):
            return False
        has_window = any(cells.raw(row, field) for field in ("opens", "closes", "window"))
        return bool(_TOTAL.match(label)) or (row is cells.sheet.rows[-1] and not has_window and self.adds_up(row))

    def _demand(self, row: Row) -> float:
        try:
            return self._cells.number(row, "demand") if self._cells.raw(row, "demand") else 0.0
        except InstanceError:  # which is reported when the demands are read
            return 0.0
