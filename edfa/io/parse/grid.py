"""Read the cells of a CSV, TSV or xlsx file as rows of text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from edfa.io.parse.workbook import Workbook, is_workbook
from edfa.io.text.csv_cells import unescape
from edfa.io.text.files import decode
from edfa.io.text.headers import ADDRESS, MOST_COLUMNS, holds, match_columns
from edfa.io.text.numbers import looks_numeric
from edfa.model.errors import InstanceError

MAX_CELLS = 2_000_000
MAX_CELL_CHARACTERS = 1000  # in a cell that is used; longer remarks in other columns do no harm

_TOP_ROWS = 30
_DECLARED_DELIMITER = re.compile(r'\A"?sep=."?.*', re.IGNORECASE)
_DRAWN_LINE = re.compile(r"[-=:+_ ]*")  # a line drawn under a header


class Row(NamedTuple):
    number: int  # as the user's editor or spreadsheet counts
    cells: list[str]


@dataclass
class Grid:
    """Rows of equal length, without the empty ones."""

    rows: list[Row]
    delimiter: str = ""
    sheets: tuple[str, ...] = ()  # a workbook's sheets, beginning with the one that was read
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[str] = field(default_factory=list)  # ranges whose value was copied down


@dataclass(eq=False)
class Table:
    """A text file, or one sheet of a workbook. Its cells are read when they are first needed."""

    name: str
    file: str  # the name of its file
    text: str = field(default="", repr=False)
    encoding: str = ""  # if the text has letters that depend on it
    book: Workbook | None = None
    sheet: str = ""  # its name in that workbook

    @property
    def is_hidden(self) -> bool:
        return self.book is not None and self.sheet not in self.book.visible

    @cached_property
    def top(self) -> list[Row]:
        """The first rows, which are enough to tell what the table holds."""
        if self.book:
            return _tidy(self.book.top(self.sheet, _TOP_ROWS))
        try:
            return text_grid("\n".join(self.text[:200_000].split("\n")[:_TOP_ROWS])).rows
        except InstanceError:  # The last of these lines may end within a quoted cell.
            return self.grid.rows[:_TOP_ROWS]

    @cached_property
    def grid(self) -> Grid:
        if not self.book:
            return text_grid(self.text)
        rows, hidden_rows, merged = self.book.read(self.sheet)
        sheets = (self.sheet, *(other for other in self.book.names if other != self.sheet))
        return Grid(_tidy(rows), "", sheets, hidden_rows, merged)

    def shown_rows(self) -> int:
        """Count the rows that have content and are not hidden, without reading their cells."""
        return self.book.shown_rows(self.sheet) if self.book else len(re.findall(r"(?m)^\W*+\w", self.text))


def tables_in(data: bytes, name: str = "", encoding: str | None = None, code_page: str | None = None) -> list[Table]:
    """Return a text file as one table, or a workbook's sheets with the fullest visible one first."""
    if is_workbook(data):
        book = Workbook(data, MAX_CELLS)
        return [Table(sheet, name, book=book, sheet=sheet) for sheet in book.names]
    text, encoding = decode(data, encoding, code_page)
    return [Table(name, name, text, "" if text.isascii() else encoding)]


def read_table(data: bytes, code_page: str | None = None, preferred: str = "") -> Table:
    """Return a text file's table, or a workbook's `preferred` sheet, or else its fullest visible sheet."""
    return min(tables_in(data, code_page=code_page), key=lambda one: one.sheet != preferred or one.is_hidden)


def text_grid(text: str) -> Grid:
    # A list of addresses has commas and spaces within its only column.
    delimiter = "\t" if address_list_header(text[:5000].split("\n")) is not None else delimiter_of(text)
    if text.count("\n") + text.count(delimiter or " ") // (1 if delimiter else 8) > MAX_CELLS:
        raise InstanceError(f"The table has more than the limit of {MAX_CELLS:,} cells.")
    text = _DECLARED_DELIMITER.sub("", text)
    if not delimiter:
        return Grid(_tidy(_split_on_spaces(text)))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    rows, line = [], 1
    try:
        for cells in reader:
            if reader.line_num > line and any(cell.count(delimiter) > 2 and "\n" in cell for cell in cells):
                raise InstanceError(f"Row {line}: a quotation mark is not closed.")
            rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InstanceError(f"Row {line}: {error}. Is a quotation mark not closed?") from None
    return Grid(_tidy(rows), delimiter)


def address_list_header(lines: list[str]) -> int | None:
    """Return the index of a line such as "Delivery address" that heads a list of addresses, and is no table's title."""
    filled = [(index, line.strip(' "')) for index, line in enumerate(lines[:_TOP_ROWS]) if line.strip()]
    if any(len(match_columns(re.split(r"[,;|\t]", line)[:MOST_COLUMNS])) > 1 for _, line in filled):
        return None
    for (index, line), (_, below) in pairwise(filled[:8]):
        if re.fullmatch(r"\w+( \w+)?", line) and holds(ADDRESS, line.split()[-1]) and re.search(r"\d", below):
            return index
    return None


def stream_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield ragged rows one at a time, for a matrix that may be too large for a grid."""
    for number, line in enumerate(io.StringIO(_DECLARED_DELIMITER.sub("", text)), start=1):
        line = line.rstrip(f" \n{delimiter}")
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if delimiter else line.split()
        except csv.Error as error:
            raise InstanceError(f"Row {number}: {error}.") from None
        if cells:
            yield Row(number, list(map(_clean, cells)) if " " in line or "'" in line else cells)


def delimiter_of(text: str) -> str:
    """Return the character that splits most lines alike, or empty text if only spaces do."""
    if declared := re.match(r'"?sep=([^\s"]|\t)', text, re.IGNORECASE):
        return declared[1]
    lines = [re.sub(r'"[^"]*"', "x", line) for line in text[:200_000].split("\n")[:100] if line.strip()]
    scores = {"": len(lines) * 0.8}
    for delimiter in "\t;|,":
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        if counts:
            width, alike = counts.most_common(1)[0]
            # Commas also occur in numbers and in prose, so the other delimiters get a bonus.
            scores[delimiter] = counts.total() + alike + (2.5 if delimiter != "," and width > 1 else 0)
    best = max(scores, key=scores.__getitem__)
    rivals = [delimiter for delimiter, score in scores.items() if delimiter and score >= scores[best] * 0.6 - 2.5]
    if not best or len(rivals) < 2:
        return best
    return max(rivals, key=lambda delimiter: (_delimiter_rating(lines, delimiter), scores[delimiter]))


def _delimiter_rating(lines: list[str], delimiter: str) -> tuple[int, bool, int]:
    """Rate a delimiter, to choose between two that split the lines alike.

    The right one leaves known headers, splits the header like the rows, and leaves numbers.
    """
    rows = [[cell.strip() for cell in line.split(delimiter)[:MOST_COLUMNS]] for line in lines[:20] if line[0] != "#"]
    known_headers = max((len(match_columns(cells)) for cells in rows[:8]), default=0)
    numbers = sum(looks_numeric(cell) for cells in rows for cell in cells)
    return known_headers if known_headers > 1 else 0, len(set(map(len, rows))) == 1, numbers


def _split_on_spaces(text: str) -> list[Row]:
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), start=1) if line.strip()]
    width = Counter(len(line.split()) for _, line in lines).most_common(1)[0][0] if lines else 0
    # In aligned columns, a single space may lie within a cell.
    return [Row(n, line.split() if len(line.split()) <= width else re.split(r"\s{2,}", line)) for n, line in lines]


def _tidy(lines: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows = [Row(number, [_clean(cell) for cell in cells]) for number, cells in lines]
    rows = [row for row in rows if not _DRAWN_LINE.fullmatch("".join(row.cells))]
    used = sorted({column for row in rows for column, cell in enumerate(row.cells) if cell})
    if len(used) * len(rows) > MAX_CELLS:
        raise InstanceError(f"The table has more than the limit of {MAX_CELLS:,} cells.")
    return [Row(number, [cells[k] if k < len(cells) else "" for k in used]) for number, cells in rows]


def _clean(cell: str) -> str:
    if type(cell) is not str:
        return cell  # a workbook's number or error, which keeps its type
    cell = cell.strip(" \t\n\xa0\u200b\ufeff\u202f")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else unescape(cell)
