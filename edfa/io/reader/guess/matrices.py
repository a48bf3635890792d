"""Find the user's matrices, put them in the order of the places, and fill their gaps."""

import numpy as np

from edfa.io.parse.grid import Table, tables_in
from edfa.io.parse.matrices import parse_matrix_table
from edfa.io.parse.matrices.entries import Matrices, MatrixRequest
from edfa.io.parse.matrices.router import is_json, parse_router_json
from edfa.io.reader.cells import Cells
from edfa.io.reader.guess.tables import look_of
from edfa.io.reader.mapping import Places
from edfa.io.reader.questions import Inquiry
from edfa.io.text.headers import measure_named
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.words import counted, listing

Labels = tuple[list[str], list[str]]  # all the labels of a matrix in their order, and the label of each place

_LARGEST = 1e15  # Routers write a larger entry where there is no road.
_MOST_STEPS = 10**9  # for all detours: the gaps times the stops, in each round


def find_matrices(stops: Cells, places: Places, lon_lat: Floats | None, inquiry: Inquiry) -> Matrices:
    """Return the matrices under the keys "time" and "distance", as far as there are any."""
    sheet, options = stops.sheet, inquiry.options
    found, ways = _own_matrices(stops, places), _labellings(stops, places)
    for kind, data in (("time", options.matrix), ("distance", options.distance_matrix)):
        for own_kind, table in _tables_by_kind(data, kind, inquiry).items() if data is not None else ():
            # A file may hold both kinds, but the one that was given for a kind wins.
            matrices = _read(table, own_kind, ways, lon_lat, inquiry)
            found |= {name: matrix for name, matrix in matrices.items() if name == kind or name not in found}
    for kind, table in sheet.matrix_tables.items():
        try:
            found = found if kind in found else _read(table, kind, ways, lon_lat, inquiry) | found
        except InstanceError as error:
            if table.name in options.answers.get("roles", {}) or (lon_lat is None and "x" not in stops):
                raise InstanceError(f"{table.name}: {error}") from None
            inquiry.ask("roles", f"{table.name} does not fit the stops. {error} What is it for?", "unused", table.name)
    if any(matrix.may_be_transposed for matrix in found.values()):
        text = "In which direction is the matrix written? In a file from pandas, legs start at the inner keys."
        if inquiry.decide("matrix_origins", text, "inner") == "inner":
            found |= {k: one._replace(values=one.values.T.copy()) for k, one in found.items() if one.may_be_transposed}
    if found and (not (sheet.unitless and sheet.router_matrices) or options.matrix or options.distance_matrix):
        _fill_gaps([found[kind].values for kind in ("time", "distance") if kind in found], places.ids, inquiry)
    return found


def _own_matrices(stops: Cells, places: Places) -> Matrices:
    """Return the matrices inside another solver's file, which are in the order of its rows."""
    sheet, indexes = stops.sheet, {row.number: index for index, row in enumerate(stops.sheet.rows)}
    found = sheet.router_matrices
    if found and (size := len(next(iter(found.values())).values)) != len(sheet.rows):
        raise InstanceError(f"The file's matrix is for {size} stops, but there are now {len(sheet.rows)}.")
    if found and not all(row.number for row in places.rows):
        raise InstanceError("The file's matrix has no entries for a depot that is given as a position.")
    order = [indexes[row.number] for row in places.rows] if found else []
    return {kind: matrix._replace(values=matrix.values[np.ix_(order, order)]) for kind, matrix in found.items()}


def _tables_by_kind(data: bytes, kind: str, inquiry: Inquiry) -> dict[str, Table]:
    """Return the sheet of times and the sheet of distances. If there are several sheets, their names decide."""
    sheets, chosen = tables_in(data, encoding=inquiry.options.get("encoding")), dict[str, Table]()
    tables = [one for one in sheets if len(sheets) > 1 and not one.is_hidden and look_of(one) == "matrix"] or sheets[:1]
    for table in tables if len(tables) > 1 else ():
        if measure := measure_named(table.name):
            chosen.setdefault(measure, table)
    unnamed = [table for table in tables if table not in chosen.values()]
    if kind not in chosen and unnamed:
        chosen[kind] = unnamed.pop(0)
    if unnamed:
        inquiry.confirm("matrix", f"In the matrix's workbook, {listing(table.name for table in unnamed)} is not used.")
    return chosen


def _labellings(stops: Cells, places: Places) -> list[Labels]:
    """Return the ways in which a matrix may list the places.

    It follows the table of customers if there is one. Otherwise it follows the stops' rows, with or without those that
    were left out. A depot that has no row comes first.
    """
    own = dict(zip((row.number for row in places.rows), places.ids, strict=True))
    without_rows = [name for row, name in zip(places.rows, places.ids, strict=True) if not row.number]
    numbers = sorted({*own, *(row.number for row in stops.rows)} - {0})
    labels = {row.number: stops.raw(row, "id") or stops.raw(row, "name") or f"row {row.number}" for row in stops.rows}
    labels, ways = labels | own, []
    for join in (join for join in stops.sheet.joins if join.places):
        keys = [row.cells[join.key] if row.number else name for row, name in zip(places.rows, places.ids, strict=True)]
        ways += [(list(dict.fromkeys([*without_rows, *listed])), keys) for listed in (join.places + keys, keys)]
    if len(numbers) > len(own.keys() - {0}) and len(set(labels.values())) == len(labels):
        ways.append(([*without_rows, *map(labels.__getitem__, numbers)], places.ids))
    return [*ways, ([*without_rows, *(own[number] for number in numbers if number in own)], places.ids)]


def _read(table: Table, kind: str, ways: list[Labels], points: Floats | None, inquiry: Inquiry) -> Matrices:
    """Read the matrix in the first of the `ways` that fits it."""
    for labels, own in ways:
        request = MatrixRequest(labels, labels.index(own[0]), inquiry.options.get("decimal"))
        order = list(map({label: index for index, label in enumerate(labels)}.__getitem__, own))
        try:
            if is_json(table.text):
                known = None if points is None or len(labels) != len(order) else points[np.argsort(order)]
                matrices = parse_router_json(table.text, kind, known, request)
            else:
                matrices = parse_matrix_table(table, kind, request)
        except InstanceError:
            if labels is ways[-1][0]:
                raise
            continue
        blank = np.isnan(next(iter(matrices.values())).values)
        if not (request.concerns or (blank.all(axis=0) & blank.all(axis=1)).any()):
            break
    for note in request.notes:
        inquiry.note(note)
    for concern in request.concerns:
        inquiry.confirm("matrix", concern)
    return {name: matrix._replace(values=matrix.values[np.ix_(order, order)]) for name, matrix in matrices.items()}


def _fill_gaps(matrices: list[Floats], ids: list[str], inquiry: Inquiry) -> None:
    """Complete a triangle, and fill the pairs that have no entry or no road. This changes the matrices."""
    for values in matrices:
        # Some programs write a huge number on the diagonal, but then no other entry is 0.
        if ((values.diagonal() > 0) & (values == 0).any(axis=1)).any():
            inquiry.confirm("matrix", "The matrix is not 0 from a stop to itself. Its rows may be in another order.")
        np.fill_diagonal(values, 0)
        pairs, blank, zero = len(values) * (len(values) - 1) // 2, np.isnan(values), values == 0
        is_half_blank = blank.sum() == pairs and not (blank & blank.T).any()
        if is_half_blank or (pairs > 1 and (zero | zero.T).all() and (~zero).sum() > pairs / 2):
            np.copyto(values, values.T.copy(), where=blank if is_half_blank else zero)
            inquiry.note("The matrix is a triangle, so each leg is the same both ways.")
        if (blank := np.isnan(values)).any():
            start, end = np.unravel_index(blank.argmax(), blank.shape)
            others = f", nor for {counted(blank.sum() - 1, 'other pair')}" if blank.sum() > 1 else ""
            gap = f"The matrix has no entry from {ids[start]} to {ids[end]}{others}."
            text = f"{gap} Is there no road, or is it the same as the way back?"
            if inquiry.decide("missing_legs", text, "no-road") == "way-back":
                values[blank] = values.T[blank]
                inquiry.warn(f"{gap} The entry for the way back is used instead.")
    has_no_road = ~(matrices[0] < _LARGEST) | ~(matrices[-1] < _LARGEST)
    if has_no_road.any():
        for values in matrices:
            values[has_no_road] = np.inf
        examples = listing(_take_detours(matrices, ids))
        inquiry.note(f"The matrix has no road for {counted(has_no_road.sum(), 'leg')}. Detours are used: {examples}.")


def _take_detours(matrices: list[Floats], ids: list[str]) -> list[str]:
    """Where there is no road, go by way of the stop that is best in the first matrix. Return a few examples."""
    first, examples, steps = matrices[0], list[str](), 0
    gaps = np.argwhere(np.isinf(first))
    count = len(gaps)
    while len(gaps):
        steps += len(gaps) * max(len(first), 1000)
        if steps > _MOST_STEPS:
            raise InstanceError(f"The matrix has no road for {count:,} pairs of stops, which is too many for detours.")
        for start, end in gaps:
            via = (first[start] + first[:, end]).argmin()
            for values in matrices:
                values[start, end] = values[start, via] + values[via, end]
            if len(examples) < 5 and np.isfinite(first[start, end]):
                examples.append(f"from {ids[start]} to {ids[end]} via {ids[via]}")
        left = gaps[np.isinf(first[gaps[:, 0], gaps[:, 1]])]
        if len(left) == len(gaps):
            cut_off = np.flatnonzero(np.isinf(first[0]) | np.isinf(first[:, 0]))
            raise InstanceError(
                f"The matrix has no road that joins the depot and {listing(ids[stop] for stop in cut_off)}. "
                "Correct the position and make the matrix again, or remove the stop."
            )
        gaps = left
    return examples
