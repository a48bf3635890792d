"""Read the positions of the stops and the depots."""

import re

import numpy as np

from edfa.io.parse.grid import Row
from edfa.io.reader.cells import Cells
from edfa.io.reader.mapping import Places
from edfa.io.text.headers import position_fields
from edfa.io.text.numbers import parse_pair
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError

_COMPASS = re.compile(r"([-\d.,]++)\s*+(?:°?\s*+([NSEW])|°)")


def written_points(cells: Cells, rows: list[Row]) -> Floats:
    """Return the two numbers of each row, in the order of the fields or of the cell."""

    def number(row: Row, field: str) -> float:
        compass = _COMPASS.fullmatch(cells.text(row, field))
        value = cells.number(row, field, compass[1] if compass else None)
        return -abs(value) if compass and compass[2] in ("S", "W") else value

    def pair(row: Row) -> tuple[float, float]:
        return parse_pair(cells.text(row, "position")) or cells.fail(
            row, "position", "the cell needs two numbers, such as 52.07, 5.09"
        )

    fields = position_fields(cells.columns)
    return np.array([pair(row) if len(fields) == 1 else [number(row, one) for one in fields] for row in rows])


def points_in(cells: Cells, rows: list[Row], order: str) -> Floats:
    """Return longitude and latitude, or x and y."""
    step = -1 if order == "lat-lon" else 1
    points, fields = written_points(cells, rows)[:, ::step], position_fields(cells.columns)[::step]
    for row, (lon, lat) in zip(rows, points.tolist() if order != "plane" else (), strict=False):
        if abs(lat) > 90 or abs(lon) > 180:
            fault = f"({lat:g}, {lon:g}) is not on Earth. Are latitude and longitude swapped"
            cells.fail(row, fields[-1] if abs(lat) > 90 else fields[0], fault)
    return points


def stops_with_own_position(places: Places) -> list[int]:
    return [stop for stop, row in enumerate(places.rows) if row.number and stop not in places.positions]


def read_positions(cells: Cells, places: Places, order: str) -> Floats | None:
    if not position_fields(cells.columns):
        return None
    listed = stops_with_own_position(places)
    known = points_in(cells, [places.rows[stop] for stop in listed], order)
    points = np.tile(known[0], (len(places.rows), 1))  # A depot that is still unknown gets any position.
    points[listed] = known
    for stop, position in places.positions.items():
        points[stop] = position[:: 1 if order == "plane" else -1]
        if order != "plane" and (abs(position[0]) > 90 or abs(position[1]) > 180):
            raise InstanceError("The depot's position is not on Earth. Give the latitude first, then the longitude.")
    return points
