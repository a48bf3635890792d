"""`ResultSheet` finds the header of a table of results, and reads numbers in the forms that articles print."""

import copy
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import accumulate

from edfa.experiments.results.missing import says_no_result
from edfa.io.parse.grid import MAX_CELL_CHARACTERS, Grid, Row
from edfa.io.text.faults import Faulty, fault_in
from edfa.io.text.ids import spelled_alike
from edfa.io.text.numbers import LONGEST_VALUE, decimal_mark, is_blank, looks_numeric, parse_number
from edfa.model.errors import InputError
from edfa.model.words import named, quoted, shortened

MOST_COLUMNS = 1500
PROBLEM = re.compile(r"|(problem|instan[cz]|dataset|function|benchmark|block|class$|case|name|index|unnamed).*|id|no")

_SPREAD = re.compile(r"±|\+/?-|\\pm|\((?=±? ?[\d.])")  # The spread of a result begins with one of these.
_EMPHASIS = " *†‡$%"  # These signs mark a best result, a significant result, or a percentage.


def number_text(cell: str) -> str:
    """Return the result in a cell such as "821.5 ± 1.2", "821.5 (1.2)" or "**3.1%**"."""
    if not cell or len(cell) > LONGEST_VALUE or looks_numeric(cell):
        return cell
    return _SPREAD.split(cell.replace("\\textbf{", "").replace("}", ""))[0].strip(_EMPHASIS) or cell


def is_result(cell: str) -> bool:
    return looks_numeric(number_text(cell))


def row_label(row: Row) -> str:
    return f"{row.number} ({shortened(next(filter(None, row.cells)), 30)})"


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
        self.groups = [""] * len(self.header)  # the upper row, if the header has two rows
        first = last
        if last and _repeats(self.header) and sum(map(bool, rows[last - 1].cells)) > 1:
            first = last - 1
            self._read_upper_header(rows[first].cells)
        self.rows = [row for row in rows[last + 1 :] if row.cells not in (rows[first].cells, rows[last].cells)]
        self.hidden_rows, self.sheets = grid.hidden_rows, grid.sheets
        self.caption = " ".join([*(cell[:100] for row in rows[:first][:5] for cell in row.cells[:3]), self.header[0]])
        titles = [f"{group} {title}".strip() for group, title in zip(self.groups, self.header, strict=True)]
        self.titles = [t if t and titles.count(t) == 1 else f"{t} #{k + 1}".strip() for k, t in enumerate(titles)]
        self.notes = [f"Row {row.number} is above the header, and was ignored." for row in rows[:first][:20]]
        self.notes += [f"The sheet {quoted(grid.sheets[0])} was read."] if len(grid.sheets) > 1 else []
        self._point_is_usual = grid.delimiter != ";"
        self._mark = decimal or decimal_mark(number_text(cell) for row in self.rows[:2000] for cell in row.cells[1:])
        self._require_header()

    def without_rows(self, left_out: Iterable[int], decimal: str | None) -> "ResultSheet":
        """Return a copy without some rows, and with another decimal mark if one is given."""
        part, numbers = copy.copy(self), set(left_out)
        part.rows, part._mark = [row for row in self.rows if row.number not in numbers], decimal or self._mark
        return part

    def texts(self, column: int) -> list[str]:
        return [shortened(str(row.cells[column]), MAX_CELL_CHARACTERS) for row in self.rows]

    def names(self, columns: list[int]) -> list[str]:
        """Return each row's name in these columns. An empty cell takes the name above it, as in a merged cell."""
        parts = [accumulate(self.texts(column), _text_or_above) for column in columns]
        return list(map(" ".join, zip(*parts, strict=True))) if parts else [""] * len(self.rows)

    def unified_names(self, columns: list[int]) -> list[str]:
        """Return the names, with one spelling for "GA" and "ga". In EDFA's own runs CSV, the two stay different."""
        return self.names(columns) if "settings" in self.header else spelled_alike(self.names(columns))

    def count(self, columns: list[int]) -> int:
        return len(set(self.names(columns)))

    def repeats(self, columns: list[int]) -> bool:
        return self.count(columns) < len(self.rows)

    def is_numbered(self, column: int) -> bool:
        return all(re.search(r"\d", row.cells[column]) for row in self.rows[:3])

    def is_numeric(self, column: int) -> bool:
        """Tell whether a column has any number. The first must be mostly numbers, as a problem may be called 2048."""
        cells = {row.cells[column] for row in self.rows}
        found = (is_result(cell) or isinstance(cell, Faulty) for cell in cells)
        return any(found) if column else sum(found) * 2 > sum(not is_blank(cell) for cell in cells)

    def numbers(self, column: int) -> list[float]:
        return [self.number(row, column) for row in self.rows]

    def rough_numbers(self, column: int) -> list[float]:
        """Return the numbers for guessing. A cell that cannot be read gives NaN, and raises no error."""
        return [_parsed(number_text(row.cells[column]), self._mark or ".") for row in self.rows]

    def number(self, row: Row, column: int) -> float:
        """Return a cell's number, or NaN if the cell has no result."""
        cell = row.cells[column]
        try:
            if isinstance(cell, Faulty) and not fault_in(str(cell)):  # a formula that was never calculated
                raise ValueError(cell.fault)
            is_missing = is_blank(cell) or says_no_result(number_text(cell))
            return math.nan if is_missing else parse_number(number_text(cell), self._mark, self._point_is_usual)
        except ValueError as error:
            raise InputError(f"Row {row.number}, column {quoted(self.titles[column])}: {error}.") from None

    def ambiguous_number(self, columns: list[int]) -> str:
        """Return a cell such as 1,234 whose decimal mark is in doubt, or "" if there is no such cell."""
        for cell in () if self._mark else (number_text(row.cells[k]) for row in self.rows for k in columns):
            if ("," in cell or not self._point_is_usual) and abs(_parsed(cell, ".") - _parsed(cell, ",")) > 0:
                return cell
        return ""

    def notes_on_cells(self, cells: Iterable[tuple[Row, int]]) -> list[str]:
        spread, worded = "", defaultdict(list)
        for row, column in cells:
            if not is_blank(cell := row.cells[column]) and says_no_result(number_text(cell)):
                worded[quoted(self.titles[column])].append(f"{row.number} ({quoted(cell)})")
            elif not spread and _SPREAD.search(cell):
                spread = cell
        return [f"Of a cell such as {quoted(spread)}, the first number was taken."] * bool(spread) + [
            f"The column {title} has no number in {named('row', rows, 8)}. Such a cell counts as empty."
            for title, rows in list(worded.items())[:20]
        ]

    def _require_header(self) -> None:
        """Refuse a table without a header. Numbers may name the algorithms, if their row is unlike the rows below."""
        first, *names = self.header
        if all(map(is_result, names)) and not PROBLEM.fullmatch(re.sub(r"[\W_]", "", first.lower())):
            counts = names in ([str(start + k) for k in range(len(names))] for start in (0, 1))
            has_decimals = any(re.search("[.,]", cell) for row in self.rows[:20] for cell in row.cells[1:])
            if re.search(r"\d", first) or not (self.is_numbered(0) or (counts and has_decimals)):
                raise InputError(f"Row {self.header_row} holds numbers. The table needs a header with names.")

    def _read_upper_header(self, upper: list[str]) -> None:
        """Read the header's upper row. A name in it also holds for the columns after it, as in a merged cell."""
        group = ""
        for column, cell in enumerate(shortened(cell, 200) for cell in upper):
            if self.header[column] in ("", cell):
                self.header[column], group = cell, ""
            else:
                self.groups[column] = group = cell or group


def _text_or_above(above: str, text: str) -> str:
    return text or above


def _parsed(cell: str, mark: str) -> float:
    try:
        return parse_number(cell, mark)
    except ValueError:
        return math.nan


def _header_index(rows: list[Row]) -> int:
    """Return the index of the header's row. If the header has two rows, return the index of the lower one."""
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
    """Tell whether a row of text is the first problem, such as "R101, k. A., k. A.", and not a part of the header."""
    name, *results = cells
    is_numbered_alike = bool(re.search(r"\d", name)) and re.sub(r"\d+", "0", name) == re.sub(r"\d+", "0", below[0])
    has_one_text = len(results) > 1 and len(set(results)) == 1 and all(above) and not _repeats(above)
    return is_numbered_alike or (has_one_text and name not in ("", above[0]))


def _repeats(cells: list[str]) -> bool:
    filled = list(filter(None, cells))
    return len(set(filled)) < len(filled)
