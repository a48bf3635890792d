"""A matrix's entries and their unit, and the stops for which it is read."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from edfa.io.text.faults import fault_in
from edfa.io.text.headers import measure_named, unit_named, words_of
from edfa.io.text.numbers import is_blank, parse_number
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError

NO_ROAD = np.inf  # where a router says so; an entry that is merely missing is NaN

NO_ROAD_WORDS = re.compile(r"\+?inf(inity)?|∞|unreachable|no[ _]?(route|road|path)|zero_results", re.I)
_WITH_UNIT = re.compile(r"([\d.,]++) ?([a-z]++)\.?", re.I)


class Matrix(NamedTuple):
    values: Floats
    unit: str = ""  # as the file names it
    from_router: bool = False  # then its units are real ones, whatever those of the stops' file
    may_be_transposed: bool = False  # the file does not say whether its rows are the origins


Matrices = dict[str, Matrix]  # by kind, which is time or distance


@dataclass
class MatrixRequest:
    """The stops for which a matrix is read, and what is to be said of that reading."""

    ids: list[str]  # in the order of their file
    depot: int  # its place among them
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)
    concerns: list[str] = field(default_factory=list)  # what looks wrong, and the user must accept


def unit_in(title: str, kind: str) -> str:
    for word in reversed(words_of(title)):
        unit = "metres" if (word, kind) == ("m", "distance") else unit_named(word)
        if unit and measure_named(unit) == kind:
            return unit
    return ""


class Numbers(NamedTuple):
    mark: str | None
    point_is_usual: bool
    units: tuple[tuple[str, str], ...] = ()  # each kind with the unit that its header names, which a cell may repeat

    def read(self, line: int, cells: list[str]) -> Floats:
        if self.mark == "." or (self.mark is None and self.point_is_usual):
            with suppress(ValueError):  # numpy is fast, but reads only plain numbers
                if ((values := np.array(cells, float)) >= 0).all():
                    return values
        try:
            return np.array([self._read_one(cell) for cell in cells])
        except ValueError as error:
            raise InstanceError(f"The matrix, row {line}: {error}.") from None

    def _read_one(self, cell: str) -> float:
        if is_blank(cell) or fault_in(cell) or cell in ("-1", "-1.0"):
            return np.nan
        if (match := _WITH_UNIT.fullmatch(cell)) and self._is_own_unit(match[2]):
            cell = match[1]
        value = NO_ROAD if NO_ROAD_WORDS.fullmatch(cell) else parse_number(cell, self.mark, self.point_is_usual)
        if value < 0:
            raise ValueError("an entry is negative")
        return value

    def _is_own_unit(self, word: str) -> bool:
        return any(unit and unit_in(word, kind) == unit for kind, unit in self.units)
