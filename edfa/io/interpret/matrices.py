"""The user's road matrices: from which file or sheet each comes, in the order of the stops and without gaps."""

import numpy as np

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.gaps import fill_gaps
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.stops import Stops
from edfa.io.parse.grid import Grid, stream_rows
from edfa.io.parse.matrices.entries import Matrix, MatrixRequest
from edfa.io.parse.matrices.router import is_json, parse_router_json
from edfa.io.parse.matrices.table import parse_matrix_table
from edfa.io.parse.roles import matrix_grids
from edfa.io.parse.workbook import is_workbook
from edfa.io.text.files import decode
from edfa.io.text.headers import measure_named
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.words import listing


def read_matrices(
    cells: Cells, stops: Stops, lon_lat: Floats | None, options: Options, reading: Reading
) -> dict[str, Matrix]:
    """By kind, time or distance. A matrix follows the file's order of rows, with a depot that it lacks in front."""
    sheet = cells.sheet
    places = {id(row): place for place, row in enumerate(sheet.rows)}
    in_file_order = sorted(range(len(stops.rows)), key=lambda stop: places.get(id(stops.rows[stop]), -1))
    request = MatrixRequest([stops.ids[stop] for stop in in_file_order], in_file_order.index(0), options.get("decimal"))
    positions = None if lon_lat is None else lon_lat[in_file_order]
    found = sheet.router_matrices | ({} if sheet.matrix is None else {"distance": Matrix(sheet.matrix)})
    if found and not reading.questions:
        own = [places.get(id(stops.rows[stop]), -1) for stop in in_file_order]
        if min(own) < 0:
            raise InstanceError("The file's matrix has no entries for a depot that is given as a position.")
        if len(own) < len(sheet.rows):  # a depot that no vehicle uses
            found = {kind: matrix._replace(values=matrix.values[np.ix_(own, own)]) for kind, matrix in found.items()}
    files = {
        kind: data
        for kind, data in (("time", options.matrix), ("distance", options.distance_matrix))
        if data is not None
    }
    for kind, data in files.items():
        matrices = _parse(data, kind, positions, options.get("encoding"), request)
        # A file may hold both kinds, but the one that was given for a kind wins.
        found |= {name: matrix for name, matrix in matrices.items() if name == kind or name not in found}
    for kind, grid in sheet.matrix_sheets.items():
        if kind in found:
            request.notes.append(f"The sheet {grid.sheets[0]} was not used, since a matrix was given.")
        else:
            found = _from_own_sheet(grid, kind, request) | found
    reading.notes += dict.fromkeys(request.notes)
    for warning in request.warnings:
        reading.warn(warning)
    order = np.argsort(in_file_order)
    found = {kind: matrix._replace(values=matrix.values[np.ix_(order, order)]) for kind, matrix in found.items()}
    if files or sheet.matrix_sheets or sheet.router_matrices:
        fill_gaps([found[kind].values for kind in ("time", "distance") if kind in found], stops.ids, options, reading)
    return found


def _parse(
    data: bytes, kind: str, positions: Floats | None, encoding: str | None, request: MatrixRequest
) -> dict[str, Matrix]:
    if is_workbook(data):
        return _from_workbook(data, kind, request)
    text = decode(data, encoding).text
    if is_json(text):
        return parse_router_json(text, kind, positions, request)
    return parse_matrix_table(*stream_rows(text), kind, "", request)


def _from_workbook(data: bytes, kind: str, request: MatrixRequest) -> dict[str, Matrix]:
    """Of several sheets, the names tell which has the times and which the distances."""
    grids, chosen = matrix_grids(data), dict[str, Grid]()
    for grid in grids if len(grids) > 1 else ():
        if measure := measure_named(grid.sheets[0]):
            chosen.setdefault(measure, grid)
    unnamed = [grid for grid in grids if all(grid is not other for other in chosen.values())]
    if kind not in chosen and unnamed:
        chosen[kind] = unnamed.pop(0)
    if unnamed:
        request.warnings.append(
            f"Of the matrix's workbook, not read: the sheet {listing(g.sheets[0] for g in unnamed)}."
        )
    found: dict[str, Matrix] = {}
    for measure, grid in chosen.items():
        found |= _from_grid(grid, measure, request)
    return found


def _from_own_sheet(grid: Grid, kind: str, request: MatrixRequest) -> dict[str, Matrix]:
    """Nobody asked for this matrix, so one that does not fit the stops is no error."""
    try:
        return _from_grid(grid, kind, request)
    except InstanceError as error:
        request.warnings.append(f"The sheet {grid.sheets[0]} was not used. {error}")
        return {}


def _from_grid(grid: Grid, kind: str, request: MatrixRequest) -> dict[str, Matrix]:
    found = parse_matrix_table(iter(grid.rows), "", kind, grid.sheets[0], request)
    request.notes.append(f"The matrix of {listing(f'{name}s' for name in found)} is the sheet {grid.sheets[0]}.")
    return found
