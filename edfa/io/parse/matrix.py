"""A matrix in a table: a bare square, a square labelled with ids, a triangle, or a row for each leg."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from edfa.io.parse.grid import Row
from edfa.io.text.faults import fault_in
from edfa.io.text.headers import end_columns, measure_named, split_header, unit_named, words_of
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import decimal_mark, is_blank, looks_numeric, parse_number
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.words import listing, quoted

NO_ROAD = np.inf  # where a router says so; an entry that is merely missing is NaN

_NO_ROAD = re.compile(r"\+?inf(inity)?|∞|unreachable|no[ _]?(route|road|path)|zero_results", re.I)
_DEPOT_LABEL = re.compile(r".*(depot|warehouse|hub|lager).*|dc|start|home|base|0", re.I)
_MOST_LEG_COLUMNS = 20


class Matrix(NamedTuple):
    values: Floats
    unit: str = ""  # as the file names it
    from_router: bool = False  # then its units are real ones, whatever those of the stops' file


@dataclass
class MatrixRequest:
    """The stops for which a matrix is read, and what is to be said of that reading."""

    ids: list[str]  # in the order of their file
    depot: int  # its place among them
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def parse_matrix_table(
    rows: Iterator[Row], delimiter: str, kind: str, title: str, request: MatrixRequest
) -> dict[str, Matrix]:
    """By kind, time or distance, in the order of the request. `kind` is that of a matrix that does not say."""
    top = list(islice(rows, 30))
    while top and sum(map(bool, top[0].cells)) < 2 and not any(map(looks_numeric, top[0].cells)):
        title += " " + " ".join(top.pop(0).cells)
    if len(top) < 2:
        raise InstanceError("The matrix needs a row for each stop.")
    mark = request.decimal or decimal_mark(cell for row in top for cell in row.cells[:50])
    numbers = _Numbers(mark, delimiter != ";")
    if ends := end_columns(top[0].cells):
        return _legs(top[0].cells[:_MOST_LEG_COLUMNS], ends, chain(top[1:], rows), kind, numbers, request)
    if IdIndex(request.ids).find(top[0].cells[0]) is None:
        title += f" {top[0].cells[0]}"  # the corner
    unit = _unit_in(title, kind)
    if not unit and measure_named(title) not in (None, kind):
        request.warnings.append(f"The matrix is headed {quoted(title.strip())}, but was given and read as {kind}s.")
    return {kind: Matrix(_square(top, rows, numbers, request), unit)}


def _unit_in(title: str, kind: str) -> str:
    for word in reversed(words_of(title)):
        unit = "metres" if (word, kind) == ("m", "distance") else unit_named(word)
        if unit and measure_named(unit) == kind:
            return unit
    return ""


class _Numbers(NamedTuple):
    mark: str | None
    point_is_usual: bool

    def read(self, line: int, cells: list[str]) -> Floats:
        try:
            values = np.array(cells, float) if self.mark == "." or (self.mark is None and self.point_is_usual) else None
        except ValueError:
            values = None
        if values is not None and (values >= 0).all():
            return values
        try:
            return np.array([self._read_one(cell) for cell in cells])
        except ValueError as error:
            raise InstanceError(f"The matrix, row {line}: {error}.") from None

    def _read_one(self, cell: str) -> float:
        if not cell or is_blank(cell) or fault_in(cell) or cell in ("-1", "-1.0"):
            return np.nan
        value = NO_ROAD if _NO_ROAD.fullmatch(cell) else parse_number(cell, *self)
        if value < 0:
            raise ValueError("an entry is negative")
        return value


def stop_finder(labels: list[str], request: MatrixRequest) -> Callable[[str], int | None]:
    """From a label to its stop's place. The labels may be the ids, or count the rows, or rename the depot."""
    ids, index = request.ids, IdIndex(request.ids)
    found = {label: index.find(label) for label in labels}
    missing = sorted(set(range(len(ids))) - set(found.values()))
    if not missing:
        return found.get
    strangers = [label for label, stop in found.items() if stop is None]
    if len(strangers) > 1:
        strangers = [label for label in strangers if _DEPOT_LABEL.fullmatch(label[:200])]
    counting = _counted_places(labels, len(ids))
    if missing == [request.depot] and len(strangers) == 1 and not (counting and looks_numeric(ids[request.depot])):
        request.warnings.append(f"The matrix has no {ids[request.depot]}, so its {quoted(strangers[0])} is the depot.")
        return (found | {strangers[0]: request.depot}).get
    if counting:
        remarks = request.warnings if len(missing) < len(ids) else request.notes
        remarks.append("The matrix's labels are not the ids, so they were taken to count the rows of the stops.")
        return counting.get
    raise InstanceError(
        f"The matrix lacks the id {listing(ids[stop] for stop in missing)}. It must hold every stop's id, or be a "
        f"square of {len(ids)} numbers a side: one for each stop, the depot included."
    )


def _counted_places(labels: list[str], size: int) -> dict[str, int]:
    """Labels from 0 up, as pandas writes them, or from 1 up. Empty for any others."""
    for first in (0, 1):
        index = IdIndex([str(first + place) for place in range(size)])
        places = {label: place for label in labels if (place := index.find(label)) is not None}
        if len(labels) == len(set(places.values())) == size:
            return places
    return {}


def _is_zero(cell: str) -> bool:
    return is_blank(cell) or bool(re.fullmatch(r"0++([.,]0*+)?(e\+00)?", cell))


def _is_bare(top: list[Row], request: MatrixRequest) -> bool:
    """Ids such as 0, 1, 2 may also be the first row of a bare square, whose next row has its 0 second."""
    head, second, size = top[0].cells, top[1].cells, len(request.ids)
    if not all(is_blank(cell) or looks_numeric(cell) or _NO_ROAD.fullmatch(cell) for cell in head[:50]):
        return False
    if len(second) <= size and len(head) <= size and _is_zero(head[0]) and _is_zero([*second, ""][1]):
        return bool(head[0]) or second[0] not in head[1:2]
    index = IdIndex(request.ids)
    has_all_ids = len({index.find(cell) for cell in head} - {None}) == size
    return len(head) == size and not has_all_ids and not _counted_places(head, size)


def _square(top: list[Row], rest: Iterator[Row], numbers: _Numbers, request: MatrixRequest) -> Floats:
    size, head, first_column = len(request.ids), top[0].cells, [row.cells[0] for row in top[1:]]
    stop_in: list[int | None] = list(range(size))  # each column, after any with the rows' labels
    labels_rows = False
    if _is_bare(top, request):
        request.notes.append("The matrix has no ids, so it follows the order of the rows, the depot included.")
    else:
        index = IdIndex(request.ids)
        first_is_stop = index.find(head[0]) is not None or head[0] in first_column
        labels_side = first_column[0] in head[1:] or index.find(first_column[0]) is not None
        has_corner = head[0] in ("", *head[1:]) or (not first_is_stop and (labels_side or len(head) > size))
        labels_rows = has_corner or len(top[1].cells) > len(head)
        labels, top = head[has_corner:], top[1:]
        if len(set(labels)) < len(labels):
            raise InstanceError("The matrix's first row repeats an id.")
        find = stop_finder(labels, request)
        stop_in = list(map(find, labels))
    column_of = {stop: column + labels_rows for column, stop in enumerate(stop_in)}
    columns, width = [column_of[stop] for stop in range(size)], len(stop_in) + labels_rows
    matrix, seen = np.full((size, size), np.nan), set()
    for place, (line, cells) in enumerate(chain(top, rest)):
        if any(cells[width:]) or (place >= width and not labels_rows):
            raise InstanceError(f"The matrix, row {line}: a square of {len(stop_in)} stops has no room for this row.")
        if labels_rows:
            stop = find(cells[0]) if find(cells[0]) is not None else index.find(cells[0])
        else:
            stop = stop_in[place]
        if stop is not None:
            if stop in seen:
                raise InstanceError(f"The matrix, row {line}: the id {request.ids[stop]} is repeated.")
            seen.add(stop)
            own = cells[columns[stop] : columns[stop] + 1]
            if len(cells) < width and own and not _is_zero(own[0]):
                raise InstanceError(f"The matrix, row {line}: the row is too short, and has no 0 on the diagonal.")
            cells = cells + [""] * (width - len(cells))
            matrix[stop] = numbers.read(line, [cells[column] for column in columns])
    return matrix


def _legs(
    header: list[str], ends: tuple[int, int], rows: Iterator[Row], kind: str, numbers: _Numbers, request: MatrixRequest
) -> dict[str, Matrix]:
    columns, size = _measure_columns(header, ends, kind, request), len(request.ids)
    # The labels are known only at the end, so each gets a slot: a stop's own place, or one of a few spare ones.
    index, slots, spare = IdIndex(request.ids), dict[str, int | None](), iter(range(size, 2 * size))
    values: dict[int, Floats] = {}  # by the slot of the start

    def slot_of(label: str) -> int | None:
        if label not in slots:
            stop = index.find(label)
            slots[label] = next(spare, None) if stop is None else stop
        return slots[label]

    for line, cells in rows:
        cells = cells + [""] * (len(header) - len(cells))
        start, end = slot_of(cells[ends[0]]), slot_of(cells[ends[1]])
        if start is None or end is None or cells[: len(header)] == header:
            continue
        if start not in values:
            values[start] = np.full((2 * size, len(columns)), np.nan)
        entry, new = values[start][end], numbers.read(line, [cells[k] for k in columns.values()])
        if not np.isnan(entry).all() and not np.array_equal(entry, new, equal_nan=True):
            leg = f"from {cells[ends[0]]} to {cells[ends[1]]}"
            raise InstanceError(f"The matrix, row {line}: a second, different entry {leg}.")
        entry[:] = new
    labels = [label for label, slot in slots.items() if slot is not None and label not in header]
    find = stop_finder(labels, request)
    slot_for = {find(label): slots[label] or 0 for label in labels}
    order, blank = [slot_for[stop] for stop in range(size)], np.full((2 * size, len(columns)), np.nan)
    return {
        name: Matrix(np.array([values.get(slot, blank)[order, place] for slot in order]), _unit_in(header[k], name))
        for place, (name, k) in enumerate(columns.items())
    }


def _measure_columns(header: list[str], ends: tuple[int, int], kind: str, request: MatrixRequest) -> dict[str, int]:
    """By kind. Of several, one that names its unit is taken, and last the length of a map's straight line."""
    others = [k for k in range(len(header)) if k not in ends and header[k]]
    columns: dict[str, int] = {}
    for name in ("time", "distance"):
        fitting = [k for k in others if measure_named(header[k]) == name]
        fitting = [k for k in fitting if not re.search("shape|straight|crow|euclid", split_header(header[k])[0])] or (
            [] if columns else fitting
        )
        fitting.sort(key=lambda k: not _unit_in(header[k], name))
        if fitting:
            columns[name] = fitting[0]
        if len(fitting) > 1:
            unused = listing(quoted(header[k]) for k in fitting[1:])
            request.warnings.append(
                f"The matrix's {name} is its column {quoted(header[fitting[0]])}, and not {unused}."
            )
    if not columns and len(others) != 1:
        raise InstanceError("Besides from and to, the matrix needs a column called time or distance.")
    columns = columns or {kind: others[0]}
    used = "; ".join(f"{name} = {header[k]}" for name, k in columns.items())
    request.notes.append(f"The matrix's columns: {used}.")
    return columns
