"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5 or 1 234,5."""

import math
import re
import unicodedata
from collections.abc import Iterable

_BLANKS = {"", "-", "–", "—", "n/a", "na", "none", "null", "#n/a"}
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(([ '’\xa0\u202f\u2009.,])\d{2,3})*[ '’\xa0\u202f\u2009.,]\d{3}", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


class Exact(str):
    """A number that a workbook stored as such, so that its point is a decimal point."""


class AmbiguousNumberError(ValueError):
    pass


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def looks_numeric(cell: str) -> bool:
    return any(_read(cell, mark) is not None for mark in ".,")


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that these cells prove to be the decimal one, if they agree."""
    marks: set[str] = set()
    for cell in cells:
        if ("," in cell or "." in cell) and not isinstance(cell, Exact):
            fitting = [mark for mark in ".," if _read(cell, mark) is not None]
            marks.update(fitting if len(fitting) == 1 else ())
    return marks.pop() if len(marks) == 1 else None


def parse_number(cell: str, mark: str | None, point_is_usual: bool = True) -> float:
    """A finite number. `mark` is the decimal mark, where it is known; it settles cells such as 1,234."""
    if isinstance(cell, Exact):
        return float(cell)
    if _EITHER_WAY.fullmatch(cell):
        if mark is None and not (point_is_usual and "." in cell):
            raise AmbiguousNumberError(f"{cell!r} could be a decimal or have a thousands separator")
        value = _read(cell, mark or ".")
    else:
        value = _read(cell, ".")
        value = _read(cell, ",") if value is None else value
    if value is None or not math.isfinite(value):
        raise ValueError(f"{cell[:40]!r} is not a finite number")
    return value


def _read(cell: str, mark: str) -> float | None:
    whole, found, fraction = (
        cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")
    ).partition(mark)
    if not whole.isdigit() and _GROUPED.fullmatch(whole):
        whole = re.sub(r"[^\d+-]", "", whole)
    elif "." in whole:
        return None
    text = f"{whole}.{fraction}" if found else whole
    return float(text) if _PLAIN.fullmatch(text) else None
