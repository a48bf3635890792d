"""A sheet's columns by their meaning, with errors that name the row and the column."""

import difflib
import re
from collections.abc import Callable
from typing import NoReturn, TypeVar

from edfa.io.interpret.options import Options, Reading
from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.io.text.headers import FIELDS, UNSUPPORTED, match_columns, split_header
from edfa.io.text.numbers import AmbiguousNumberError, decimal_mark, is_blank, looks_numeric, parse_number
from edfa.io.text.times import is_time_of_day
from edfa.model.errors import InstanceError

Value = TypeVar("Value")

_RIVALS = ({"lat", "lon"}, {"x", "y"}, {"position"}), ({"opens", "closes"}, {"window"})
_HARMLESS = re.compile(r".*(zip|post|phone|priority|price|cost|value|volume|floor|zone|rating|unnamed).*|column1")


class UnknownDecimalMarkError(InstanceError):
    pass


class Cells:
    def __init__(self, sheet: Sheet, options: Options, reading: Reading) -> None:
        self.sheet, self._options, self._reading = sheet, options, reading
        self._ignored = {self._column_named(header) for header in options.ignore}
        chosen = {field: self._column_named(header) for field, header in options.columns.items() if header}
        free = ["" if k in self._ignored or k in chosen.values() else title for k, title in enumerate(sheet.header)]
        self.columns = {field: k for field, k in match_columns(free).items() if field not in options.columns} | chosen
        for rivals in _RIVALS:  # one way to give a position, and one to give a window
            present = [group for group in rivals if group & chosen.keys()] or [
                g for g in rivals if g <= self.columns.keys()
            ]
            for field in set().union(*rivals) - present[0] if present else ():
                self.columns.pop(field, None)
        reading.columns = {field: sheet.header[self.columns[field]] for field in FIELDS if field in self.columns}
        self._marks: dict[str, str | None] = {}

    def __contains__(self, field: str) -> bool:
        return field in self.columns

    def text(self, row: Row, field: str) -> str:
        """Empty for a blank cell, and for a column that the table lacks."""
        cell = row.cells[self.columns[field]] if field in self.columns else ""
        return "" if is_blank(cell) and field not in ("id", "name") else cell

    def unit(self, field: str) -> str:
        return split_header(self.sheet.header[self.columns[field]])[1] if field in self.columns else ""

    def number(self, row: Row, field: str, text: str | None = None) -> float:
        """The cell, or a part of it, as a finite number."""
        text = self.text(row, field) if text is None else text
        if not text:
            self.fail(row, field, "the cell is empty")
        mark = self._mark(field)
        if field in ("lat", "lon", "position"):  # no position has thousands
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

    def review_columns(self, has_matrix: bool) -> None:
        """List the columns that are not used, and ask about those that it would not be safe to ignore."""
        sheet, reading = self.sheet, self._reading
        unused = [k for k in range(len(sheet.header)) if k not in self.columns.values()]
        if unused:
            reading.notes.append(f"Ignored columns: {', '.join(sheet.header[k] for k in unused)}.")
        numeric, times = [], []
        for k in (k for k in unused if k not in self._ignored):
            title, values = sheet.header[k], {row.cells[k] for row in sheet.rows if not is_blank(row.cells[k])}
            name = split_header(title)[0]
            for feature, pattern in UNSUPPORTED.items():
                matters = (
                    len(values) > 1
                    if feature.endswith(("depots", "days", "fleets"))
                    else values - {"0", "0.0", "no", "false"}
                )
                if matters and re.fullmatch(pattern, name):
                    reading.ask(
                        "ignore",
                        f"The column {title!r} looks like {feature}, which are not supported. Go on without it?",
                        title,
                    )
            if title in reading.columns.values():
                reading.ask(
                    "ignore", f"Two columns are called {title!r}. Use the first, and go on without the other?", title
                )
            if values and all(map(looks_numeric, values)) and not _HARMLESS.fullmatch(name):
                numeric.append(title)
            elif values and all(
                is_time_of_day(value) or is_time_of_day(value.split("-")[0].strip()) for value in values
            ):
                times.append(title)
        self._ask_for_missing(numeric, times, has_matrix)

    def _ask_for_missing(self, numeric: list[str], times: list[str], has_matrix: bool) -> None:
        wanted = []
        if "position" not in self and not any(pair <= self.columns.keys() for pair in _RIVALS[0][:2]):
            partial = [pair - self.columns.keys() for pair in _RIVALS[0][:2] if pair & self.columns.keys()]
            if partial:
                wanted += sorted(partial[0])
            elif not has_matrix:
                wanted += ["lat", "lon"]
        optional = ["demand"] if numeric else []
        ends = [field for field in ("opens", "closes") if field not in self]
        if "window" not in self and "window" not in self._options.columns and (times or len(numeric) >= len(ends)):
            optional += ends
        wanted += [field for field in optional if field not in self and field not in self._options.columns]
        if not wanted:
            return
        wanted += [field for field in ("id", "name") if field not in self and field not in self._options.columns]
        lowered = {title.lower(): title for title in numeric}
        guesses = {
            field: lowered[close[0]]
            for field in wanted
            if (close := difflib.get_close_matches(FIELDS[field].lower(), lowered, 1, 0.75))
        }
        guesses |= dict(zip(ends, times, strict=True)) if len(times) == len(ends) else {}
        self._reading.ask(
            "columns",
            f"Which columns hold {', '.join(wanted)}? The table has: {', '.join(self.sheet.header)}. "
            "Name none for a field that it lacks.",
            {field: guesses.get(field) for field in wanted},
        )

    def _column_named(self, header: str) -> int:
        titles = [title.lower() for title in self.sheet.header]
        if header.lower() not in titles:
            raise InstanceError(f"There is no column {header!r}. The table has: {', '.join(self.sheet.header)}.")
        return len(titles) - 1 - titles[::-1].index(header.lower())

    def _mark(self, field: str) -> str | None:
        if field not in self._marks:
            rows = self.sheet.rows
            numeric = [k for name, k in self.columns.items() if name not in ("id", "name")]
            self._marks[field] = (
                self._options.get("decimal")
                or decimal_mark(row.cells[self.columns[field]] for row in rows)
                or decimal_mark(row.cells[k] for row in rows[:200] for k in numeric)
            )
        return self._marks[field]

    def _place(self, row: Row, field: str) -> str:
        stop = f" (stop {self.text(row, 'id')[:30]})" if self.text(row, "id") else ""
        column = f", column {self.sheet.header[self.columns[field]]!r}" if field in self else ""
        return f"Row {row.number}{stop}{column}"
