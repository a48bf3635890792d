"""A matrix as a square or a triangle, bare or labelled."""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from edfa.io.parse.grid import Row
from edfa.io.parse.matrices.entries import NO_ROAD_WORDS, MatrixRequest, Numbers, counted_places, stop_finder
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import is_blank, looks_numeric
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError


def label_column(top: list[Row], request: MatrixRequest) -> int | None:
    """Return the column that names each row's stop, or None. Its own header is no stop."""
    index, head = IdIndex(request.ids), top[0].cells
    if len(top[1].cells) > len(head) or _has_no_labels(top, request):
        return None
    for column in [k for k, label in enumerate(head) if index.find(label) is None][:20]:
        side = [row.cells[column] for row in top[1:6] if column < len(row.cells)]
        if len(set(side)) == len(top[1:6]) and all(side) and set(side) <= set(head):
            return column
    return None


def moved_to_front(cells: list[str], column: int) -> list[str]:
    cells = cells + [""] * (column + 1 - len(cells))
    return [cells[column], *cells[:column], *cells[column + 1 :]]


def _is_zero(cell: str) -> bool:
    return is_blank(cell) or bool(re.fullmatch(r"0++([.,]0*+)?(e\+00)?", cell))


def _has_no_labels(top: list[Row], request: MatrixRequest) -> bool:
    """Return whether the square has no labels. A first row 0, 1, 2 holds entries if the next row has a 0 second."""
    head, second, size = top[0].cells, top[1].cells, len(request.ids)
    if not all(is_blank(cell) or looks_numeric(cell) or NO_ROAD_WORDS.fullmatch(cell) for cell in head[:50]):
        return False
    if len(second) <= size and len(head) <= size and _is_zero(head[0]) and _is_zero([*second, ""][1]):
        return bool(head[0]) or second[0] not in head[1:2]
    index = IdIndex(request.ids)
    has_all_ids = len({index.find(cell) for cell in head} - {None}) == size
    return len(head) == size and not has_all_ids and not counted_places(head, size)


def read_square(top: list[Row], rest: Iterator[Row], numbers: Numbers, request: MatrixRequest) -> Floats:
    size, head, first_column = len(request.ids), top[0].cells, [row.cells[0] for row in top[1:]]
    stop_in: list[int | None] = list(range(size))  # each column, after any with the rows' labels
    labels_rows = False
    if _has_no_labels(top, request):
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
        listed = {index.find(label) for label in labels}
        if labels_rows and None not in listed and len(listed) == size - 1:  # a triangle needs no column for one stop
            labels += [name for stop, name in enumerate(request.ids) if stop not in listed]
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
