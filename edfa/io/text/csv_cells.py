"""Write CSV so that a spreadsheet does not run a user's text as a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence

# A spreadsheet runs a cell that starts so as a formula. Leading apostrophes count, so that the
# escape can be undone.
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def csv_text(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\r\n").writerows(map(_cell, row) for row in (header, *rows))
    return buffer.getvalue()


def unescape(cell: str) -> str:
    """Remove the apostrophe that `csv_text` puts before a cell that looks like a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _cell(value: object) -> object:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    return "" if isinstance(value, float) and math.isnan(value) else value
