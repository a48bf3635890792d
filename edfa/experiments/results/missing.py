"""Recognises cells that say in words that there is no result, such as "k. A.", "timeout" or "> 3600"."""

import re

import pandas as pd

from edfa.io.text.numbers import looks_numeric
from edfa.model.errors import InputError
from edfa.model.words import quoted

_START_OF_NUMBER = re.compile(r"[+\-−]?[.,]?\d")


def says_no_result(text: str) -> bool:
    """Text that starts like a number, such as "82l.5", is more likely a mistyped result than a missing one."""
    return not looks_numeric(text) and not _START_OF_NUMBER.match(text)


def as_numbers(column: pd.Series) -> pd.Series:
    """Convert a column of a user's DataFrame to numbers. A cell that says that there is no result becomes NaN."""
    if pd.api.types.is_numeric_dtype(column):
        return column
    numbers = pd.to_numeric(column.astype(object), errors="coerce")
    for row, cell in column[numbers.isna() & column.notna()].items():
        if not says_no_result(str(cell).strip()):
            raise InputError(f"Row {row}, column {quoted(str(column.name))}: {quoted(str(cell))} is not a number.")
    return numbers
