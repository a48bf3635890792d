"""A sheet's columns by their meaning, with errors that name the row and the column."""

from collections.abc import Callable, Mapping
from typing import NoReturn, TypeVar

from edfa.io.interpret.options import Options
from edfa.io.parse.grid import MAX_CELL_CHARACTERS, Row
from edfa.io.parse.sheet import Sheet
from edfa.io.text.faults import fault_in
from edfa.io.text.headers import FIELDS, POSITIONS, columns_for, match_columns, split_header
from edfa.io.text.loads import kind_of_header
from edfa.io.text.numbers import AmbiguousNumberError, decimal_mark, is_blank, parse_number
from edfa.model.errors import InstanceError
from edfa.model.words import listing, quoted, shortened

Value = TypeVar("Value")

_TEXT_FIELDS = ("id", "name", "skills", "vehicle", "driver", "start", "end")
_RIVALS = tuple(map(set, POSITIONS)), ({"opens", "closes"}, {"window"})


class UnknownDecimalMarkError(InstanceError):
    pass


class Cells:
    def __init__(self, sheet: Sheet, options: Options, wishes: Mapping[str, str | None] | None = None) -> None:
        """`wishes` are the user's choice of columns, if not those of `options`."""
        self.sheet, self._options = sheet, options
        self._wishes = options.columns if wishes is None else wishes
        others = [*sheet.all_headers(), *(options.fleet.header if options.fleet else ())]
        elsewhere = set(map(str.lower, others)) - set(map(str.lower, sheet.header))
        self.ignored = {self._column_named(header) for header in options.ignore if header.lower() not in elsewhere}
        self.set_aside: set[int] = set()  # columns that only the vehicles' rows fill
        self.columns: dict[str, int] = {}
        self._marks: dict[str, str | None] = {}
        chosen = {field: self._column_named(header) for field, header in self._wishes.items() if header}
        free = ["" if k in self.ignored or k in chosen.values() else title for k, title in enumerate(sheet.header)]
        self._match(free, chosen)

    def _match(self, free: list[str], chosen: dict[str, int]) -> None:
        self.columns = {field: k for field, k in match_columns(free).items() if field not in self._wishes} | chosen
        for rivals in _RIVALS:  # one way to give a position, and one to give a window
            present = [group for group in rivals if group & chosen.keys()] or [
                group for group in rivals if group <= self.columns.keys()
            ]
            for field in set().union(*rivals) - present[0] if present else ():
                self.columns.pop(field, None)
        self._prefer_unique_ids(free)
        self._pair_demand_with_capacity(free)

    def __contains__(self, field: str) -> bool:
        return field in self.columns

    def headers(self) -> dict[str, str]:
        """By field, those of the columns that are used."""
        return {field: self.header(field) for field in FIELDS if field in self.columns}

    def header(self, field: str) -> str:
        return self.sheet.header[self.columns[field]] if field in self.columns else ""

    def unused(self) -> list[int]:
        return [k for k in range(len(self.sheet.header)) if k not in self.columns.values() and k not in self.set_aside]

    def values(self, field: str) -> list[str]:
        """Its cells that are not blank."""
        return [cell for row in self.sheet.rows if not is_blank(cell := self.raw(row, field))]

    def raw(self, row: Row, field: str) -> str:
        """The cell as it stands, or empty text for a column that the table lacks."""
        return row.cells[self.columns[field]] if field in self.columns else ""

    def text(self, row: Row, field: str) -> str:
        """Empty for a blank cell, and for a column that the table lacks."""
        cell = self.raw(row, field)
        if field == "name":  # no plan depends on it
            return shortened(cell, MAX_CELL_CHARACTERS)
        if len(cell) > MAX_CELL_CHARACTERS:
            self.fail(row, field, f"the cell has {len(cell):,} characters, and the limit is {MAX_CELL_CHARACTERS:,}")
        if fault := fault_in(cell):
            self.fail(row, field, f"{fault}. To go on without the column, give ignore= or --ignore")
        return "" if is_blank(cell) and field != "id" else cell

    def unit(self, field: str) -> str:
        return split_header(self.header(field))[1]

    def number(self, row: Row, field: str, text: str | None = None) -> float:
        """The cell, or a part of it, as a finite number."""
        text = self.text(row, field) if text is None else text
        if not text:
            cell = self.raw(row, field)
            self.fail(row, field, f"{quoted(cell)} is not a finite number" if cell else "the cell is empty")
        mark = self._mark(field)
        if field.endswith(("lat", "lon", "position")):  # no position has thousands
            mark = "," if "," in text else "."
        return self.parse(row, field, lambda: parse_number(text, mark, self.sheet.point_is_usual))

    def parse(self, row: Row, field: str, read: Callable[[], Value]) -> Value:
        try:
            return read()
        except AmbiguousNumberError as error:
            raise UnknownDecimalMarkError(f"{self._place(row, field)}: {error}.") from None
        except ValueError as error:
            self.fail(row, field, str(error))

    def fail(self, row: Row, field: str, fault: str) -> NoReturn:
        raise InstanceError(f"{self._place(row, field)}: {fault}.") from None

    def _prefer_unique_ids(self, free: list[str]) -> None:
        """A customer with two orders is two stops, which only the order's id tells apart."""
        if "id" not in self or "id" in self._options.columns:
            return
        usual = self.columns["id"]
        for column in [usual, *(k for k in columns_for("id", free) if k in self.unused())]:
            values = [row.cells[column] for row in self.sheet.rows if row.cells[column]]
            if len(set(values)) == len(values) and (column == usual or len(values) > len(self.sheet.rows) / 2):
                self.columns["id"] = column
                if column != usual and "name" not in self and "name" not in self._options.columns:
                    self.columns["name"] = usual
                return

    def _pair_demand_with_capacity(self, free: list[str]) -> None:
        """Among several of each, weight goes with a capacity in kilograms, and volume with one in cubic metres."""
        if "demand" not in self or "capacity" not in self:
            return
        demands, capacities = (
            [self.columns[field], *(() if field in self._options.columns else columns_for(field, free))]
            for field in ("demand", "capacity")
        )
        kinds = [kind_of_header(title) for title in self.sheet.header]
        for demand in demands:
            for capacity in capacities:
                if kinds[demand] == kinds[capacity] or None in (kinds[demand], kinds[capacity]):
                    self.columns |= {"demand": demand, "capacity": capacity}
                    return

    def _column_named(self, header: str) -> int:
        titles = [title.lower() for title in self.sheet.header]
        if header.lower() not in titles:
            raise InstanceError(f"There is no column {quoted(header)}. The table has {listing(self.sheet.header, 30)}.")
        return len(titles) - 1 - titles[::-1].index(header.lower())

    def _mark(self, field: str) -> str | None:
        if field not in self._marks:
            rows = self.sheet.rows
            numeric = [k for name, k in self.columns.items() if name not in _TEXT_FIELDS]
            self._marks[field] = (
                self._options.get("decimal")
                or decimal_mark(self.raw(row, field) for row in rows)
                or decimal_mark(row.cells[k] for row in rows[:200] for k in numeric)
            )
        return self._marks[field]

    def _place(self, row: Row, field: str) -> str:
        stop = f" (stop {shortened(self.raw(row, 'id'), 30)})" if self.raw(row, "id") else ""
        column = f", column {quoted(self.header(field))}" if field in self else ""
        return f"Row {row.number}{stop}{column}"
