"""Read numbers as people write them: 1234.5, 1,234.5, 1.234,5 or 1 234,5."""

import math
import re
import unicodedata
from collections.abc import Iterable

from edfa.model.errors import InstanceError
from edfa.model.words import quoted

LONGEST_VALUE = 100  # characters; nothing longer is tried as a number or a time

# What people, pandas and Python write for no value.
_BLANKS = {"", "-", "–", "—", "n/a", "na", "none", "null", "nan", "nat", "<na>", "[]", "()", "{}"}
_PLAIN = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)([eE][+-]?\d++)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(([ '’\xa0\u202f\u2009.,])\d{2,3})*[ '’\xa0\u202f\u2009.,]\d{3}", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


class Exact(str):
    """A number that a workbook stored as such, so that its point is a decimal point."""


class AmbiguousNumberError(ValueError):
    """A number such as 1,234 could have a decimal mark or a thousands separator."""


def is_yes(cell: str) -> bool:
    return cell.lower() in ("y", "yes", "x", "true", "ja", "oui", "sí", "si", "✓")


def is_no(cell: str) -> bool:
    return cell.lower() in ("n", "no", "false", "nein", "nee", "non")


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def looks_numeric(cell: str) -> bool:
    return bool(cell) and (_read(cell, ".") is not None or _read(cell, ",") is not None)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that these cells show, or None if they show none or both."""
    marks: set[str] = set()
    for cell in cells:
        if ("," in cell or "." in cell) and not isinstance(cell, Exact):
            fitting = [mark for mark in ".," if _read(cell, mark) is not None]
            marks.update(fitting if len(fitting) == 1 else ())
    return marks.pop() if len(marks) == 1 else None


def parse_number(cell: str, mark: str | None, point_is_usual: bool = True) -> float:
    """Read a finite number. `mark` is the decimal mark if it is known, which settles cells such as 1,234."""
    if isinstance(cell, Exact):
        return float(cell)
    if _EITHER_WAY.fullmatch(cell):
        if mark is None and not (point_is_usual and "." in cell):
            raise AmbiguousNumberError(f"{cell!r} could have a decimal mark or a thousands separator")
        value = _read(cell, mark or ".")
    else:
        value = _read(cell, ".")
        value = _read(cell, ",") if value is None else value
    if value is None or not math.isfinite(value):
        raise ValueError(f"{quoted(cell)} is not a number")
    return value


def number_at(place: str, text: str) -> float:
    """Read a number that has a decimal point. An error names its `place` in the file, such as "Line 3"."""
    try:
        return parse_number(text, ".")
    except ValueError as error:
        raise InstanceError(f"{place}: {error}.") from None


def parse_pair(text: str) -> tuple[float, float] | None:
    """Read two numbers from one cell, such as "52.1, 5.2", "(52,1; 5,2)" or "POINT (5.2 52.1)"."""
    if len(text) > LONGEST_VALUE:
        return None
    text = " ".join(text.split()).upper().removeprefix("POINT").strip("()[] ")
    for separator in (" ?; ?", " ?,? ", ","):
        parts = re.split(separator, text)
        if len(parts) == 2 and all(map(looks_numeric, parts)):
            try:
                first, second = (parse_number(part, "," if "," in part else ".") for part in parts)
            except ValueError:
                return None
            return first, second
    return None


def _read(cell: str, mark: str) -> float | None:
    if len(cell) > LONGEST_VALUE:
        return None
    cell = cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")
    whole, found, fraction = cell.partition(mark)
    if not whole.isdigit() and _GROUPED.fullmatch(whole):
        whole = re.sub(r"[^\d+-]", "", whole)
    elif "." in whole:
        return None
    text = f"{whole}.{fraction}" if found else whole
    return float(text) if _PLAIN.fullmatch(text) else None
