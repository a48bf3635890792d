"""A matrix as a table with a row for each leg."""

import re
from collections.abc import Iterator

import numpy as np

from edfa.io.parse.grid import Row
from edfa.io.parse.matrices.entries import Matrices, Matrix, MatrixRequest, Numbers, stop_finder, unit_in
from edfa.io.text.headers import measure_named, split_header
from edfa.io.text.ids import IdIndex
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.words import listing, quoted

MOST_LEG_COLUMNS = 20


def read_legs(
    header: list[str], ends: tuple[int, int], rows: Iterator[Row], kind: str, numbers: Numbers, request: MatrixRequest
) -> Matrices:
    columns, size = _measure_columns(header, ends, kind, request), len(request.ids)
    units = {name: unit_in(header[k], name) for name, k in columns.items()}
    numbers = numbers._replace(units=tuple(units.items()))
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
        if not (cells[ends[0]] and cells[ends[1]]):
            continue  # a remark; if it was a leg, its gap is reported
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
        name: Matrix(np.array([values.get(slot, blank)[order, place] for slot in order]), unit)
        for place, (name, unit) in enumerate(units.items())
    }


def _measure_columns(header: list[str], ends: tuple[int, int], kind: str, request: MatrixRequest) -> dict[str, int]:
    """Return the columns of times and of distances. Prefer one that names its unit, and avoid straight lines."""
    others = [k for k in range(len(header)) if k not in ends and header[k]]
    columns: dict[str, int] = {}
    for name in ("time", "distance"):
        fitting = [k for k in others if measure_named(header[k]) == name]
        by_road = [k for k in fitting if not re.search("shape|straight|crow|euclid", split_header(header[k])[0])]
        fitting = by_road if by_road or columns else fitting
        fitting.sort(key=lambda k: not unit_in(header[k], name))
        if fitting:
            columns[name] = fitting[0]
        if len(fitting) > 1:
            taken, *unused = (quoted(header[k]) for k in fitting)
            request.concerns.append(f"The matrix's {name} is its column {taken}, and not {listing(unused)}.")
    if not columns and len(others) != 1:
        raise InstanceError("Besides from and to, the matrix needs a column called time or distance.")
    columns = columns or {kind: others[0]}
    used = ", ".join(f"{header[k]} as {name}" for name, k in columns.items())
    request.notes.append(f"The matrix's columns: {used}.")
    return columns
