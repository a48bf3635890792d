"""A road router's matrix: a bare square, a square labelled with ids, or a long from/to table."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from edfa.io.parse.grid import Row, stream_rows
from edfa.io.text.headers import split_header
from edfa.io.text.numbers import decimal_mark, is_blank, looks_numeric, parse_number
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError

_ENDS = (r"(from|origin|source|start|src)(id|stop|node)?|i", r"(to|destination|dest|target|end|dst)(id|stop|node)?|j")
_KINDS = {"time": r".*(time|duration|minutes|seconds).*", "distance": r".*(dist|length|km|meters|metres).*"}


class Matrix(NamedTuple):
    values: Floats
    unit: str = ""  # as its header names it


def parse_matrices(
    data: bytes, ids: list[str], kind: str, decimal: str | None, encoding: str | None
) -> dict[str, Matrix]:
    """By kind, time or distance, in the order of `ids`. `kind` is that of a matrix that does not say."""
    rows, delimiter = stream_rows(data, encoding)
    top = list(islice(rows, 30))
    while top and sum(map(bool, top[0].cells)) < 2:  # a title
        top.pop(0)
    if len(top) < 2:
        raise InstanceError("The matrix needs a row for each stop.")
    mark = decimal or decimal_mark(cell for row in top for cell in row.cells[:50])
    numbers = _Numbers(mark, delimiter != ";")
    names = [split_header(cell) for cell in top[0].cells[:20]]
    ends = [next((k for k, (name, _) in enumerate(names) if re.fullmatch(end, name)), None) for end in _ENDS]
    if ends[0] is not None and ends[1] is not None:
        found = _long(names, ends[0], ends[1], chain(top[1:], rows), ids, kind, numbers)
    else:
        found = {kind: Matrix(_square(top, rows, ids, numbers))}
    for matrix in found.values():
        np.fill_diagonal(matrix.values, 0)
        if np.isnan(matrix.values).any():
            start, end = np.unravel_index(np.isnan(matrix.values).argmax(), matrix.values.shape)
            raise InstanceError(f"The matrix has no entry from {ids[start]} to {ids[end]}.")
    return found


class _Numbers(NamedTuple):
    mark: str | None
    point_is_usual: bool

    def read(self, line: int, cells: list[str]) -> Floats:
        """NaN for a blank."""
        try:
            values = np.array(cells, float) if self.mark == "." or (self.mark is None and self.point_is_usual) else None
        except ValueError:
            values = None
        if values is not None and (np.isfinite(values) & (values >= 0)).all():
            return values
        try:
            values = np.array([np.nan if is_blank(cell) else parse_number(cell, *self) for cell in cells])
        except ValueError as error:
            raise InstanceError(f"The matrix, row {line}: {error}.") from None
        if (values < 0).any():
            raise InstanceError(f"The matrix, row {line}: an entry is negative.")
        return values


def _as_id(cell: str, stops: dict[str, int]) -> str:
    """A program may have written the id 7 as 7.0."""
    if cell not in stops and cell[:1].isdigit():
        with suppress(ValueError):
            return whole if (whole := f"{float(cell):.15g}") in stops else cell
    return cell


def _square(top: list[Row], rest: Iterator[Row], ids: list[str], numbers: _Numbers) -> Floats:
    size, stops = len(ids), {name: stop for stop, name in enumerate(ids)}
    head = [_as_id(cell, stops) for cell in top[0].cells]
    # Ids such as 0, 1, 2 may also be the first row of a bare square, whose next row has its 0 second.
    starts_like_bare = len(head) == len(top[1].cells) == size and head[0] == top[1].cells[1] == "0"
    labelled = set(ids) <= set(head) and not starts_like_bare
    if not labelled and (len(head) != size or not all(is_blank(cell) or looks_numeric(cell) for cell in head[:50])):
        missing = next((name for name in ids if name not in head), ids[0])
        raise InstanceError(
            f"The matrix's first row has {len(head)} cells, and lacks the id {missing}. It must hold every stop's id, "
            f"or be {size} numbers: one for each stop, the depot included."
        )
    matrix, seen = np.full((size, size), np.nan), set()
    if labelled and len(top[1].cells) > len(head):  # no cell in the corner
        head = ["", *head]
    row_labels = labelled and (head[0] not in stops or head[0] in head[1:])
    if labelled and len(set(head[row_labels:])) < len(head[row_labels:]):
        raise InstanceError("The matrix's first row repeats an id.")
    places = {name: column for column, name in enumerate(head)}
    columns = [places[name] for name in ids] if labelled else list(range(size))
    row_names = head if labelled else ids  # of rows without a label of their own
    for index, (line, cells) in enumerate(chain(top[labelled:], rest)):
        if len(cells) > len(head) or (index >= len(head) and not row_labels):
            raise InstanceError(
                f"The matrix, row {line}: a square of {len(head) - row_labels} stops has no room for this row."
            )
        name = _as_id(cells[0], stops) if row_labels else row_names[index]
        if name in seen:
            raise InstanceError(f"The matrix, row {line}: the id {name} is repeated.")
        if name in stops:
            seen.add(name)
            cells += [""] * (len(head) - len(cells))
            matrix[stops[name]] = numbers.read(line, [cells[column] for column in columns])
    return matrix


def _long(
    names: list[tuple[str, str]],
    start: int,
    end: int,
    rows: Iterator[Row],
    ids: list[str],
    kind: str,
    numbers: _Numbers,
) -> dict[str, Matrix]:
    others = [column for column in range(len(names)) if column not in (start, end)]
    columns = {name: k for name, pattern in _KINDS.items() for k in others[::-1] if re.fullmatch(pattern, names[k][0])}
    if not columns and len(others) != 1:
        raise InstanceError("Besides from and to, the matrix needs a column called time or distance.")
    columns = columns or {kind: others[0]}
    stops = {name: stop for stop, name in enumerate(ids)}
    values = np.full((len(columns), len(ids), len(ids)), np.nan)
    for line, cells in rows:
        cells += [""] * (len(names) - len(cells))
        cells[start], cells[end] = _as_id(cells[start], stops), _as_id(cells[end], stops)
        if cells[start] in stops and cells[end] in stops:
            entry, new = (
                values[:, stops[cells[start]], stops[cells[end]]],
                numbers.read(line, [cells[k] for k in columns.values()]),
            )
            if not np.isnan(entry).all() and (entry != new).any():
                raise InstanceError(
                    f"The matrix, row {line}: a second, different entry from {cells[start]} to {cells[end]}."
                )
            entry[:] = new
    return {name: Matrix(values[index], names[k][1] or names[k][0]) for index, (name, k) in enumerate(columns.items())}
