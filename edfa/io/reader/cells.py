"""Read a table's cells by their field, with errors that name the row and the column."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NoReturn, TypeVar

from edfa.io.parse.grid import MAX_CELL_CHARACTERS, Row
from edfa.io.parse.sheet import Sheet
from edfa.io.text.faults import fault_in
from edfa.io.text.headers import split_header
from edfa.io.text.numbers import AmbiguousNumberError, decimal_mark, is_blank, is_no, is_yes, parse_number
from edfa.io.text.times import MINUTES_IN
from edfa.model.errors import CellError, InstanceError, Remedy
from edfa.model.words import quoted, shortened

Value = TypeVar("Value")

_TEXT_FIELDS = ("id", "name", "address", "day", "skills", "vehicle", "driver", "start", "end")


class UnknownDecimalMarkError(CellError):
    """A number such as 1,234 cannot be read until the user names the decimal mark."""


class UnsupportedError(InstanceError):
    """The file asks for a rule that EDFA lacks."""


@dataclass
class Cells:
    """A table, with the column of each field. A field is what a column means, such as "demand" or "opens"."""

    sheet: Sheet
    role: str  # stops, vehicles or depots
    rows: list[Row]  # the rows of the sheet that are used
    decimal: str | None  # the decimal mark, if the user has named it
    columns: dict[str, int] = field(default_factory=dict)  # by field
    chosen: set[str] = field(default_factory=set)  # the fields whose column, or lack of one, is no guess
    ignored: set[int] = field(default_factory=set)  # the columns that no field may take
    _decimal_marks: dict[str, str | None] = field(default_factory=dict)

    def __contains__(self, field: str) -> bool:
        return field in self.columns

    def headers(self) -> dict[str, str]:
        """Return the header of each field that has a column, from left to right."""
        return {field: self.header(field) for field in sorted(self.columns, key=self.columns.__getitem__)}

    def header(self, field: str) -> str:
        return self.sheet.header[self.columns[field]] if field in self.columns else ""

    def unit(self, field: str) -> str:
        return split_header(self.header(field))[1]

    def time_unit(self, field: str) -> str | None:
        return self.unit(field) if self.unit(field) in MINUTES_IN else None

    def unused_columns(self) -> list[int]:
        return sorted(set(range(len(self.sheet.header))).difference(self.columns.values()))

    def assignable_columns(self) -> list[int]:
        """Return the unused columns that may get a field."""
        return [column for column in self.unused_columns() if column not in self.ignored]

    def distinct(self, column: int) -> list[str]:
        """Return a column's different values, without blanks."""
        return [cell for cell in dict.fromkeys(row.cells[column] for row in self.rows) if not is_blank(cell)]

    def distinct_values(self, field: str) -> list[str]:
        return self.distinct(self.columns[field]) if field in self else []

    def is_yes_or_no(self, column: int) -> bool:
        """Return whether a column says only yes or no, and yes at least once."""
        values = self.distinct(column)
        return any(map(is_yes, values)) and all(is_yes(value) or is_no(value) for value in values)

    def raw(self, row: Row, field: str) -> str:
        """Return the cell as it stands, or empty text if the table lacks the column."""
        return row.cells[self.columns[field]] if field in self.columns else ""

    def text(self, row: Row, field: str) -> str:
        """Return the cell's text, or empty text for a blank such as "n/a". A faulty cell raises a `CellError`."""
        cell = self.raw(row, field)
        if field == "name":  # No plan depends on a name, so it may be shortened.
            return shortened(cell, MAX_CELL_CHARACTERS)
        if len(cell) > MAX_CELL_CHARACTERS:
            self.fail(row, field, f"the cell has {len(cell):,} characters, and the limit is {MAX_CELL_CHARACTERS:,}")
        if fault := fault_in(cell):
            self.fail(row, field, fault)
        return "" if is_blank(cell) and field != "id" else cell

    def number(self, row: Row, field: str, text: str | None = None) -> float:
        """Return the cell as a finite number. If `text` is given, read that part of the cell instead."""
        text = self.text(row, field) if text is None else text
        if not text:
            cell = self.raw(row, field)
            self.fail(row, field, f"{quoted(cell)} is not a number" if cell else "the cell is empty")
        mark = self._decimal_mark(field)
        if field.endswith(("lat", "lon", "position")):  # A position has no thousands separator.
            mark = "," if "," in text else "."
        return self.parse(row, field, lambda: parse_number(text, mark, self.sheet.point_is_usual))

    def parse(self, row: Row, field: str, read: Callable[[], Value]) -> Value:
        """Call `read`, and turn its `ValueError` into a `CellError` that names this cell."""
        try:
            return read()
        except AmbiguousNumberError as error:
            raise UnknownDecimalMarkError(*self._error_location(row, field), str(error)) from None
        except ValueError as error:
            self.fail(row, field, str(error))

    def fail(self, row: Row, field: str, cause: str, remedy: Remedy | None = None) -> NoReturn:
        raise CellError(*self._error_location(row, field), cause, remedy) from None

    def _decimal_mark(self, field: str) -> str | None:
        if field not in self._decimal_marks:
            numeric = [k for name, k in self.columns.items() if name not in _TEXT_FIELDS]
            others = (row.cells[k] for row in self.sheet.rows[:200] for k in numeric)
            own = (self.raw(row, field) for row in self.sheet.rows)
            self._decimal_marks[field] = self.decimal or decimal_mark(own) or decimal_mark(others)
        return self._decimal_marks[field]

    def _error_location(self, row: Row, field: str) -> tuple[str, int, str, str]:
        name = self.raw(row, "vehicle" if self.role == "vehicles" else "id")
        return "" if self.role == "stops" else self.sheet.title, row.number, self.header(field), name
