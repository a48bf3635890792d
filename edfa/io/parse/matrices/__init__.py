"""Parse a matrix of times or distances: a square, a table with a row for each leg, or JSON (in `router.py`)."""

from itertools import chain, islice

from edfa.io.parse.grid import Row, Table, delimiter_of, stream_rows
from edfa.io.parse.matrices.entries import Matrices, Matrix, MatrixRequest, Numbers, unit_in
from edfa.io.parse.matrices.legs import MOST_LEG_COLUMNS, read_legs
from edfa.io.parse.matrices.square import label_column, moved_to_front, read_square
from edfa.io.text.headers import end_columns, measure_named
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import decimal_mark, looks_numeric
from edfa.model.errors import InstanceError
from edfa.model.words import quoted


def parse_matrix_table(table: Table, kind: str, request: MatrixRequest) -> Matrices:
    """Return the matrices by kind, in the order of the request. `kind` applies if the table names no kind."""
    delimiter = delimiter_of(table.text)
    rows = iter(table.grid.rows) if table.book else stream_rows(table.text, delimiter)
    title, top = table.name, list(islice(rows, 30))
    while len(top) > 1 and _is_title(top[0].cells, top[1].cells, request):
        title += " " + " ".join(dict.fromkeys(top.pop(0).cells))
    if len(top) < 2:
        raise InstanceError("The matrix needs a row for each stop.")
    mark = request.decimal or decimal_mark(cell for row in top for cell in row.cells[:50])
    numbers = Numbers(mark, delimiter != ";")
    if ends := end_columns(top[0].cells):
        return read_legs(top[0].cells[:MOST_LEG_COLUMNS], ends, chain(top[1:], rows), kind, numbers, request)
    if column := label_column(top, request):
        moved = (Row(line, moved_to_front(cells, column)) for line, cells in chain(top, rows))
        top, rows = list(islice(moved, len(top))), moved
    if IdIndex(request.ids).find(top[0].cells[0]) is None:
        title += f" {top[0].cells[0]}"  # the corner
    unit = unit_in(title, kind)
    if not unit and measure_named(title) not in (None, kind):
        request.concerns.append(f"The matrix is headed {quoted(title.strip())}, but is read as {kind}s.")
    numbers = numbers._replace(units=((kind, unit),))
    return {kind: Matrix(read_square(top, rows, numbers, request), unit)}


def _is_title(cells: list[str], below: list[str], request: MatrixRequest) -> bool:
    """Return whether a row is a title above the header, or the upper row of a header that has two rows."""
    if any(map(looks_numeric, cells[:50])):
        return False
    index = IdIndex(request.ids)
    ids_here, ids_below = (len({index.find(cell) for cell in row[:50]} - {None}) for row in (cells, below))
    has_header_below = ids_below > ids_here + 1 or end_columns(below)
    heads_legs = end_columns(cells) and len(set(cells) - {""}) > 2
    return sum(map(bool, cells)) < 2 or bool(has_header_below and not heads_legs)
