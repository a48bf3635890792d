"""Read a matrix's entries and their unit, and find the stop for which each of its labels stands."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from edfa.io.text.faults import fault_in
from edfa.io.text.headers import measure_named, unit_named, words_of
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import is_blank, looks_numeric, parse_number
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.words import listing, quoted

NO_ROAD = np.inf  # A router has found no road. An entry that is only missing is NaN.

NO_ROAD_WORDS = re.compile(r"\+?inf(inity)?|∞|unreachable|no[ _]?(route|road|path)|zero_results", re.I)
_WITH_UNIT = re.compile(r"([\d.,]++) ?([a-z]++)\.?", re.I)
_DEPOT_LABEL = re.compile(r".*(depot|warehouse|hub|lager).*|dc|start|home|base|0", re.I)


class Matrix(NamedTuple):
    values: Floats
    unit: str = ""  # as the file names it
    from_router: bool = False  # Then its units are real ones, even if the stops' file has none.
    may_be_transposed: bool = False  # the file does not say whether its rows are the origins


Matrices = dict[str, Matrix]  # by kind, which is time or distance


@dataclass
class MatrixRequest:
    """The stops for which a matrix is read. It also collects the notes and concerns about that matrix."""

    ids: list[str]  # in the order of their file
    depot: int  # its index in `ids`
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
    """How a matrix writes its numbers."""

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
        match = _WITH_UNIT.fullmatch(cell)
        if match and any(unit and unit_in(match[2], kind) == unit for kind, unit in self.units):
            cell = match[1]
        value = NO_ROAD if NO_ROAD_WORDS.fullmatch(cell) else parse_number(cell, self.mark, self.point_is_usual)
        if value < 0:
            raise ValueError("an entry is negative")
        return value


def stop_finder(labels: list[str], request: MatrixRequest) -> Callable[[str], int | None]:
    """Return a function from a label to its stop's index. Labels are ids or row numbers. The depot's may differ."""
    ids, index = request.ids, IdIndex(request.ids)
    found = {label: index.find(label) for label in labels}
    missing = sorted(set(range(len(ids))) - set(found.values()))
    if not missing:
        return found.get
    strangers = [label for label, stop in found.items() if stop is None]
    if len(strangers) > 1:
        strangers = [label for label in strangers if _DEPOT_LABEL.fullmatch(label[:200])]
    counting = counted_places(labels, len(ids))
    if missing == [request.depot] and len(strangers) == 1 and not (counting and looks_numeric(ids[request.depot])):
        remarks = request.notes if _DEPOT_LABEL.fullmatch(strangers[0][:200]) else request.concerns
        remarks.append(f"The matrix has no {ids[request.depot]}, so its {quoted(strangers[0])} is used as the depot.")
        return (found | {strangers[0]: request.depot}).get
    if counting:
        remarks = request.concerns if len(missing) < len(ids) else request.notes
        remarks.append("The matrix's labels are not the ids, so they were read as the stops' row numbers.")
        return counting.get
    raise InstanceError(
        f"The matrix lacks the id {listing(ids[stop] for stop in missing)}. It must hold every stop's id, or be a "
        f"square of {len(ids)} numbers a side: one for each stop, the depot included."
    )


def counted_places(labels: list[str], size: int) -> dict[str, int]:
    """Return each label's index if the labels count the stops from 0 or from 1, and else an empty dictionary."""
    for first in (0, 1):
        index = IdIndex([str(first + place) for place in range(size)])
        places = {label: place for label in labels if (place := index.find(label)) is not None}
        if len(labels) == len(set(places.values())) == size:
            return places
    return {}
