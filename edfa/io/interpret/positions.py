"""Where the stops lie, and in which order a file gives latitude and longitude."""

import re

import numpy as np

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.depots import Place
from edfa.io.interpret.options import Options, Reading
from edfa.io.parse.grid import Row
from edfa.io.text.headers import position_fields, split_header
from edfa.io.text.numbers import parse_pair
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.words import quoted

_COMPASS = re.compile(r"([-\d.,]++)\s*+(?:°?\s*+([NSEW])|°)")
_ORDERS = {"lat-lon": "latitude, then longitude", "lon-lat": "longitude, then latitude", "plane": "x, then y"}


def read_positions(
    cells: Cells, rows: list[Row], places: dict[int, Place], options: Options, reading: Reading
) -> tuple[Floats | None, bool]:
    """The coordinates, and whether they are longitude and latitude. `places` stand in for some of the rows."""
    if not position_fields(cells.columns):
        return None, False
    listed = [stop for stop, row in enumerate(rows) if row.number and stop not in places]
    known, on_earth = points_of([rows[stop] for stop in listed], cells, options, reading)
    points = np.tile(known[0], (len(rows), 1))  # a depot that has yet to be asked for may lie anywhere
    points[listed] = known
    for stop, place in places.items():
        points[stop] = place.position[:: -1 if on_earth else 1]
        if on_earth and (abs(points[stop, 1]) > 90 or abs(points[stop, 0]) > 180):
            raise InstanceError("The depot's position is not on Earth. Give the latitude first, then the longitude.")
    return points, on_earth


def points_of(rows: list[Row], cells: Cells, options: Options, reading: Reading) -> tuple[Floats, bool]:
    fields = position_fields(cells.columns)
    points = np.array([_point(cells, row, fields) for row in rows])
    order = _order(cells, fields[0], rows, points, options, reading)
    if order == "lat-lon":
        points, fields = points[:, ::-1], fields[::-1]
    on_earth = order != "plane"
    for row, (lon, lat) in zip(rows, points.tolist() if on_earth else (), strict=False):
        if abs(lat) > 90 or abs(lon) > 180:
            fault = f"({lat:g}, {lon:g}) is not on Earth. Are latitude and longitude swapped"
            cells.fail(row, fields[-1] if abs(lat) > 90 else fields[0], fault)
    return points, on_earth


def _point(cells: Cells, row: Row, fields: tuple[str, ...]) -> tuple[float, ...]:
    """Its two numbers, in the order of the fields or of the cell."""
    if fields == ("position",):
        return parse_pair(cells.text(row, "position")) or cells.fail(row, "position", "expected LAT,LON")
    values = []
    for field in fields:
        compass = _COMPASS.fullmatch(cells.text(row, field))
        value = cells.number(row, field, compass[1] if compass else None)
        values.append(-abs(value) if compass and compass[2] in ("S", "W") else value)
    return tuple(values)


def _order(cells: Cells, field: str, rows: list[Row], points: Floats, options: Options, reading: Reading) -> str:
    """A key of _ORDERS."""
    given = options.get("coordinates")
    if field == "lat":
        if given:
            reading.notes.append("The headers name latitude and longitude, so the answer on coordinates was not used.")
        return "lat-lon"
    if field == "x":
        if not given and not cells.sheet.unitless and not cells.unit("x") and look_like_degrees(points):
            likely = "lat-lon" if np.abs(points[:, 1]).max() > 90 else "lon-lat"
            text = "x and y look like longitude and latitude. Are they, or points in a plane?"
            reading.ask("coordinates", text, likely)
        return given or "plane"
    known = given or _order_in_one_cell(cells, rows, points)
    order = known or "lat-lon"
    statement = f"The column {quoted(cells.header(field))} was read as {_ORDERS[order]}."
    if known:
        reading.notes.append(statement)
    else:
        reading.warn(f"{statement} If the longitude comes first, set coordinates to lon-lat.")
    return order


def _order_in_one_cell(cells: Cells, rows: list[Row], points: Floats) -> str | None:
    """As far as the header, the notation or the numbers tell."""
    if named := re.search("(lat|lo?ng?)[a-z]*(lat|lo?ng?)", split_header(cells.header("position"))[0]):
        return "lat-lon" if named[1] == "lat" else "lon-lat"
    if cells.text(rows[0], "position").upper().startswith("POINT"):  # the well-known text of map programs
        return "lon-lat"
    first, second = np.median(np.abs(points), axis=0) > 90  # which no latitude is
    if first == second:
        return None
    return "lon-lat" if first else "lat-lon"


def look_like_degrees(points: Floats) -> bool:
    reach = np.sort(np.abs(points).max(axis=0))
    return bool(
        reach[0] <= 90
        and 2 < reach[1] <= 180
        and 0 < np.ptp(points, axis=0).max() < min(reach[1] / 4, 5)
        and (points % 1).any()
    )
