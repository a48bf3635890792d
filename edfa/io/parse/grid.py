"""A spreadsheet's cells as text, from CSV, TSV or xlsx, however it was saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from edfa.io.parse.workbook import is_workbook, workbook_rows
from edfa.io.text.csv_cells import unescape
from edfa.io.text.files import decode
from edfa.model.errors import InstanceError

MAX_CELLS = 2_000_000
_RULE = re.compile(r"[-=:+_ ]*")  # a line drawn under a header


class Row(NamedTuple):
    number: int  # as the user's editor or spreadsheet counts
    cells: list[str]


@dataclass
class Grid:
    """Rows of equal length, without the empty ones."""

    rows: list[Row]
    delimiter: str = ""
    sheets: tuple[str, ...] = ()  # of a workbook; the first is the one that was read


def read_grid(data: bytes, sheet: str | None = None) -> Grid:
    if is_workbook(data):
        rows, sheets = workbook_rows(data, sheet, MAX_CELLS)
        return Grid(_tidy([Row(*row) for row in rows]), sheets=sheets)
    return text_grid(decode(data).text)


def text_grid(text: str) -> Grid:
    delimiter = delimiter_of(text)
    if text.count("\n") + text.count(delimiter or " ") // (1 if delimiter else 8) > MAX_CELLS:
        raise InstanceError(f"The table has more than the limit of {MAX_CELLS:,} cells.")
    text = re.sub(r'\A"?sep=."?.*', "", text, flags=re.IGNORECASE)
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


def stream_rows(data: bytes, encoding: str | None) -> tuple[Iterator[Row], str]:
    """Ragged rows one at a time, and their delimiter, for a matrix that may be too large for a grid."""
    if is_workbook(data):
        return iter(read_grid(data).rows), ""
    text = re.sub(r'\A"?sep=."?.*', "", decode(data, encoding).text, flags=re.IGNORECASE)
    delimiter = delimiter_of(text)

    def rows() -> Iterator[Row]:
        for number, line in enumerate(io.StringIO(text), start=1):
            line = line.rstrip(f" \n{delimiter}")
            try:
                cells = (
                    next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if delimiter else line.split()
                )
            except csv.Error as error:
                raise InstanceError(f"Row {number}: {error}.") from None
            if cells:
                yield Row(number, list(map(_clean, cells)) if " " in line or "'" in line else cells)

    return rows(), delimiter


def delimiter_of(text: str) -> str:
    """The character that splits most lines alike, or nothing if only spaces do."""
    if declared := re.match(r'"?sep=([^\s"]|\t)', text, re.IGNORECASE):
        return declared[1]
    lines = [re.sub(r'"[^"]*"', "x", line) for line in text[:200_000].split("\n")[:100] if line.strip()]
    scores = {"": len(lines) * 0.8}
    for delimiter in "\t;|,":
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        if counts:
            width, alike = counts.most_common(1)[0]
            # Commas also occur in numbers and in prose, so the others win a close contest.
            scores[delimiter] = counts.total() + alike + (2.5 if delimiter != "," and width > 1 else 0)
    return max(scores, key=scores.__getitem__)


def _split_on_spaces(text: str) -> list[Row]:
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), start=1) if line.strip()]
    width = Counter(len(line.split()) for _, line in lines).most_common(1)[0][0] if lines else 0
    # In aligned columns, a single space may lie within a cell.
    return [Row(n, line.split() if len(line.split()) <= width else re.split(r"\s{2,}", line)) for n, line in lines]


def _tidy(rows: list[Row]) -> list[Row]:
    rows = [Row(number, [_clean(cell) for cell in cells]) for number, cells in rows]
    rows = [row for row in rows if not _RULE.fullmatch("".join(row.cells))]
    used = sorted({column for row in rows for column, cell in enumerate(row.cells) if cell})
    if len(used) * len(rows) > MAX_CELLS:
        raise InstanceError(f"The table has more than the limit of {MAX_CELLS:,} cells.")
    return [Row(number, [cells[k] if k < len(cells) else "" for k in used]) for number, cells in rows]


def _clean(cell: str) -> str:
    if type(cell) is not str:
        return cell  # a workbook's number, which keeps its mark
    cell = cell.strip(" \t\n\xa0\u200b\ufeff\u202f")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else unescape(cell)
