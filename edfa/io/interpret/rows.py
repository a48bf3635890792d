"""Accounts for every row: it is a place, a vehicle, or a total. A row with a position is never a total."""

import math
import re

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.fleet_cells import is_vehicle_row
from edfa.io.interpret.load_kinds import is_pickup_mark
from edfa.io.interpret.options import Reading
from edfa.io.parse.grid import Row
from edfa.io.text.headers import TOTAL, position_fields
from edfa.model.errors import InstanceError
from edfa.model.words import listing, named, shortened


def sort_rows(cells: Cells, reading: Reading) -> list[Row]:
    """The rows of places."""
    places: list[Row] = []
    lost, totals = [], _Totals(cells)
    for row in cells.sheet.rows:
        label = shortened(next(filter(None, row.cells), ""))
        if is_vehicle_row(cells, row):
            continue
        if not totals.is_total(row):
            kind = cells.text(row, "type")
            if re.search("pick ?-?up|collect|backhaul", kind, re.I) and not (
                is_pickup_mark(kind) and "operation" in cells
            ):
                cells.fail(row, "type", "it is not clear what is collected. Put the amount in a column called pickup")
            if TOTAL.match(label) and totals.adds_up(row):
                reading.warn(f"Row {row.number} ({label}) looks like a total, but has a position and so is a stop.")
            places.append(row)
            totals.add(row)
        elif TOTAL.match(label) and totals.adds_up(row) and not totals.has_position(row):
            reading.notes.append(f"Row {row.number} ({label}) is the total of the rows above it.")
            totals.start_group()
        else:
            lost.append(f"{row.number} ({label})")
            totals.start_group()
    if lost:
        reading.warn(f"Taken for a total, and not read as a stop: {named('row', lost)}.")
    hidden_rows = [row for row in places if row.number in cells.sheet.hidden_rows]
    if hidden := [f"{row.number} ({shortened(next(filter(None, row.cells)))})" for row in hidden_rows]:
        reading.warn(f"Hidden in the workbook, but planned like the others: {named('row', hidden)}.")
    if cells.sheet.merged:
        reading.warn(f"Merged cells were read as holding for each of their rows: {listing(cells.sheet.merged)}.")
    return places


class _Totals:
    """Knows a total by its label, or in any language by its arithmetic."""

    def __init__(self, cells: Cells) -> None:
        self._cells, self._position = cells, position_fields(cells.columns)
        self._places: list[Row] = []
        self._overall = self._in_group = 0.0

    def add(self, row: Row) -> None:
        demand = self._number(row, "demand")
        self._overall, self._in_group = self._overall + demand, self._in_group + demand
        self._places.append(row)

    def start_group(self) -> None:
        self._in_group = 0.0

    def adds_up(self, row: Row) -> bool:
        demand = self._number(row, "demand")
        fits = any(math.isclose(demand, total, rel_tol=1e-3) for total in (self._overall, self._in_group))
        return fits and demand > 0 and len(self._places) > 1

    def has_position(self, row: Row) -> bool:
        return any(re.search(r"\d", self._cells.raw(row, field)) for field in self._position)

    def is_total(self, row: Row) -> bool:
        cells, label = self._cells, next(filter(None, row.cells), "")
        is_last = row is cells.sheet.rows[-1]
        if not self._position:  # with only a matrix, a stop may well be called Total Energies
            return bool(TOTAL.fullmatch(label.rstrip(": ")) or (TOTAL.match(label) and self.adds_up(row)))
        if self.has_position(row):
            return is_last and bool(TOTAL.match(label)) and self.adds_up(row) and self._sums_positions(row)
        has_window = any(cells.raw(row, field) for field in ("opens", "closes", "window"))
        return bool(TOTAL.match(label)) or (is_last and not has_window and self.adds_up(row))

    def _sums_positions(self, row: Row) -> bool:
        """A sum that was dragged across all columns is no position."""
        sums = {field: sum(self._number(place, field) for place in self._places) for field in self._position}
        return all(
            total and math.isclose(self._number(row, field), total, rel_tol=1e-4) for field, total in sums.items()
        )

    def _number(self, row: Row, field: str) -> float:
        try:
            return self._cells.number(row, field) if self._cells.raw(row, field) else 0.0
        except InstanceError:  # which is reported when that field is read
            return 0.0
