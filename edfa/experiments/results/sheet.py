"""A table of results as cells: its header of one row or two, and its numbers as articles print them."""

import math
import re
from collections import Counter

from edfa.experiments.results.missing import says_no_result
from edfa.io.parse.grid import MAX_CELL_CHARACTERS, Grid, Row
from edfa.io.text.faults import Faulty, fault_in
from edfa.io.text.ids import spelled_alike
from edfa.io.text.numbers import (
    LONGEST_VALUE,
    AmbiguousNumberError,
    decimal_mark,
    is_blank,
    looks_numeric,
    parse_number,
)
from edfa.model.errors import InputError
from edfa.model.words import listing, named, quoted, shortened

MOST_COLUMNS = 1500

_SPREAD = re.compile(r"±|\+/?-|\\pm|\((?=±? ?[\d.])")  # what follows it is not the result
_EMPHASIS = " *†‡$%"  # for a best result, a significant one, or a percentage


def bare(cell: str) -> str:
    """The result in a cell such as "821.5 ± 1.2", "821.5 (1.2)" or "**3.1%**"."""
    if not cell or len(cell) > LONGEST_VALUE or looks_numeric(cell):
        return cell
    return _SPREAD.split(cell.replace("\\textbf{", "").replace("}", ""))[0].strip(_EMPHASIS) or cell


def is_result(cell: str) -> bool:
    return looks_numeric(bare(cell))


class ResultSheet:
    def __init__(self, grid: Grid, decimal: str | None) -> None:
        rows = grid.rows
        if len(rows) < 2 or all(sum(map(bool, row.cells)) < 2 for row in rows):
            raise InputError("Expected a header with the algorithms' names, and below it a row for each problem.")
        if len(rows[0].cells) > MOST_COLUMNS:
            raise InputError(f"The table has {len(rows[0].cells):,} columns, and the limit is {MOST_COLUMNS:,}.")
        last = _header_index(rows)
        self.header_row = rows[last].number
        self.header = [shortened(" ".join(cell[:MAX_CELL_CHARACTERS].split()), 200) for cell in rows[last].cells]
        self.groups = [""] * len(self.header)  # of a header in two rows, the upper
        first = last
        if last and _repeats(self.header) and sum(map(bool, rows[last - 1].cells)) > 1:
            first = last - 1
            self._take_groups(rows[first].cells)
        self.rows = [row for row in rows[last + 1 :] if row.cells not in (rows[first].cells, rows[last].cells)]
        self.notes = [f"Row {row.number} is above the header, and was ignored." for row in rows[:first][:20]]
        if hidden := [row.number for row in self.rows if row.number in grid.hidden_rows]:
            self.notes.append(f"Hidden in the workbook, but tested like the others: {named('row', hidden)}.")
        if len(grid.sheets) > 1:
            self.notes.append(f"The sheet {grid.sheets[0]} was read, and not {listing(grid.sheets[1:])}.")
        self._point_is_usual = grid.delimiter != ";"
        self._mark = decimal or decimal_mark(bare(cell) for row in self.rows[:2000] for cell in row.cells[1:])

    def texts(self, column: int) -> list[str]:
        return [shortened(str(row.cells[column]), MAX_CELL_CHARACTERS) for row in self.rows]

    def is_numeric(self, column: int) -> bool:
        filled = {row.cells[column] for row in self.rows} - {""}
        return any(is_result(cell) or isinstance(cell, Faulty) for cell in filled)

    def numbers(self, column: int) -> list[float]:
        """NaN where there is no result."""
        spread = next((row.cells[column] for row in self.rows if _SPREAD.search(row.cells[column])), None)
        if spread and not any(note.startswith("Of a cell") for note in self.notes):
            self.notes.append(f"Of a cell such as {quoted(spread)}, the first number was taken.")
        numbers = [self.number(row, column) for row in self.rows]
        cells = [
            (row.number, row.cells[column]) for row, value in zip(self.rows, numbers, strict=True) if math.isnan(value)
        ]
        if worded := [f"{number} ({quoted(cell)})" for number, cell in cells if not is_blank(cell)]:
            title = quoted(f"{self.groups[column]} {self.header[column]}".strip())
            self.notes.append(
                f"The column {title} has no number in {named('row', worded, 8)}. Such a cell counts as empty."
            )
        return numbers

    def number(self, row: Row, column: int) -> float:
        cell, place = row.cells[column], f"Row {row.number}, column {quoted(self.header[column])}"
        if isinstance(cell, Faulty) and not fault_in(str(cell)):  # a formula that was never calculated
            raise InputError(f"{place}: {cell.fault}.")
        if is_blank(cell) or says_no_result(bare(cell)):
            return math.nan
        try:
            return parse_number(bare(cell), self._mark, self._point_is_usual)
        except ValueError as error:
            advice = " Name the decimal mark (--decimal)." if isinstance(error, AmbiguousNumberError) else ""
            raise InputError(f"{place}: {error}.{advice}") from None

    def one_spelling(self, names: list[str]) -> list[str]:
        """Of names that recur, as in a long table."""
        alike = spelled_alike(names)
        if pairs := {f"{quoted(name)} is {quoted(one)}" for name, one in zip(names, alike, strict=True) if name != one}:
            self.notes.append(f"Taken as the same: {listing(sorted(pairs))}.")
        return alike

    def keep(self, wanted: list[bool]) -> None:
        """Drop the other rows, and say so."""
        dropped = [row for row, is_wanted in zip(self.rows, wanted, strict=True) if not is_wanted]
        if len(dropped) == len(self.rows):
            raise InputError("There are no results below the header.")
        if labels := [f"{row.number} ({shortened(next(filter(None, row.cells)), 30)})" for row in dropped]:
            self.notes.append(f"Ignored, as a summary or not a problem's result: {named('row', labels)}.")
        self.rows = [row for row, is_wanted in zip(self.rows, wanted, strict=True) if is_wanted]

    def _take_groups(self, upper: list[str]) -> None:
        """A name in the upper row holds for the columns after it, as in a merged cell."""
        group = ""
        for column, cell in enumerate(shortened(cell, 200) for cell in upper):
            if self.header[column] in ("", cell):
                self.header[column], group = cell, ""
            else:
                self.groups[column] = group = cell or group


def _header_index(rows: list[Row]) -> int:
    """Of a header in two rows, that of the lower."""
    widths = [sum(map(bool, row.cells)) for row in rows]
    usual = Counter(width for width in widths if width > 1).most_common(1)[0][0]
    index = next(index for index, width in enumerate(widths) if width >= max(usual - 1, 2))
    above = rows[index - 1].cells if index else []
    if _repeats(above) and not any(map(is_result, above)) and any(map(is_result, rows[index].cells)):
        return index - 1  # a lower row is blank under such columns as Instance, and so seems too narrow
    # A caption may be as wide as a narrow table, so the header is the last row of text before the numbers.
    while index + 2 < len(rows):
        below = rows[index + 1].cells
        is_lower_row = _repeats(below) and not any(map(is_blank, filter(None, below)))
        if any(map(is_result, below)) or not (widths[index + 1] >= widths[index] or is_lower_row):
            break
        if _is_problem_without_results(rows[index].cells, below, rows[index + 2].cells):
            break
        index += 1
    return index


def _is_problem_without_results(above: list[str], cells: list[str], below: list[str]) -> bool:
    """Whether a row of text is a first problem, such as "R101, k. A., k. A.", and not a part of the header."""
    name, *results = cells
    is_numbered_alike = bool(re.search(r"\d", name)) and re.sub(r"\d+", "0", name) == re.sub(r"\d+", "0", below[0])
    has_one_text = len(results) > 1 and len(set(results)) == 1 and all(above) and not _repeats(above)
    return is_numbered_alike or (has_one_text and name not in ("", above[0]))


def _repeats(cells: list[str]) -> bool:
    filled = list(filter(None, cells))
    return len(set(filled)) < len(filled)
