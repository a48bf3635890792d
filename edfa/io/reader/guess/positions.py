"""Guess whether latitude or longitude comes first, and ask about positions that look wrong."""

import re

import numpy as np

from edfa.io.parse.grid import Row
from edfa.io.reader.builder.positions import written_points
from edfa.io.reader.cells import Cells
from edfa.io.reader.questions import Inquiry
from edfa.io.text.headers import position_fields, split_header
from edfa.model.arrays import Floats
from edfa.model.words import quoted

_ORDERS = {"lat-lon": "latitude, then longitude", "lon-lat": "longitude, then latitude", "plane": "x, then y"}


def position_order(cells: Cells, rows: list[Row], inquiry: Inquiry) -> str:
    fields, given = position_fields(cells.columns), inquiry.options.get("coordinates")
    if fields[:1] in ((), ("lat",)):
        return "lat-lon" if fields else "plane"
    points = written_points(cells, rows)
    if fields == ("x", "y"):
        if cells.sheet.unitless or cells.unit("x") or not look_like_degrees(points):
            return given or "plane"
        likely = "lat-lon" if np.abs(points[:, 1]).max() > 90 else "lon-lat"
        return inquiry.decide("coordinates", "The columns x and y look like degrees. What do they hold?", likely)
    title, sample = cells.header("position"), cells.text(rows[0], "position")
    first, second = np.median(np.abs(points), axis=0) > 90  # No latitude is that large.
    if named := re.search("(lat|lo?ng?)[a-z]*(lat|lo?ng?)", split_header(title)[0]):
        order = given or ("lat-lon" if named[1] == "lat" else "lon-lat")
    elif sample.startswith("[") and first == second:  # GeoJSON puts the longitude first, and other programs do not.
        order = inquiry.decide("coordinates", f"Which comes first in a position such as {quoted(sample)}?", "lon-lat")
    else:
        order = given or ("lon-lat" if sample.upper().startswith("POINT") or first > second else "lat-lon")
    inquiry.note(f"The column {quoted(title)} was read as {_ORDERS[order]}.")
    return order


def review_positions(lon_lat: Floats, ids: list[str], inquiry: Inquiry) -> None:
    """Ask about a far stop only if it lies at 0, 0, or would lie among the others with its two numbers swapped."""
    centre = np.median(lon_lat[1:], axis=0)
    away = np.abs(lon_lat - centre).max(axis=1)
    for stop in np.flatnonzero(away > max(20 * np.median(away), 1))[:5]:
        text = f"{ids[stop]} lies far from the other stops."
        if np.abs(lon_lat[stop, ::-1] - centre).max() < away[stop] / 5:
            inquiry.confirm("positions", f"{text} Its latitude and longitude look swapped.")
        elif not lon_lat[stop].any():
            inquiry.confirm("positions", f"{text} Its position is 0, 0.")
        else:
            inquiry.defaults.append(text)
    if centre[1] < -56 or centre[1] > 72:
        inquiry.confirm("positions", "The stops lie in a polar region, so latitude and longitude may be swapped.")


def look_like_degrees(points: Floats) -> bool:
    reach, extent = np.sort(np.abs(points).max(axis=0)), np.ptp(points, axis=0).max()
    return bool(reach[0] <= 90 and 2 < reach[1] <= 180 and 0 < extent < min(reach[1] / 4, 5) and (points % 1).any())
