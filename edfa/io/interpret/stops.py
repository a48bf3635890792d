"""Which rows are stops, which is the depot, and where they lie."""

import re
from dataclasses import dataclass

import numpy as np

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.parse.grid import Row
from edfa.io.text.numbers import looks_numeric, parse_number
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.instance import require_size

_DEPOT = re.compile(r"(main |central |the )?(depot|warehouse|hub|dc)([ _-]?\d+)?", re.I)
_YES = {"1", "1.0", "true", "yes", "y", "x"}
_VEHICLE = {"vehicle", "truck", "van"}


@dataclass
class Stops:
    """The depot comes first. If the user gave it as a position, its row is blank and has the number 0."""

    rows: list[Row]
    ids: list[str]
    vehicle_rows: list[Row]
    depot_position: tuple[float, float] | None = None


def find_stops(cells: Cells, options: Options, reading: Reading) -> Stops:
    rows: list[Row] = []
    vehicle_rows: list[Row] = []
    for row in cells.sheet.rows:
        kind = cells.text(row, "type").lower()
        if re.search("pick ?-?up|collect|backhaul", kind):
            cells.fail(row, "type", "pickups are not supported")
        (vehicle_rows if kind in _VEHICLE else rows).append(row)
    require_size(
        len(rows) - 1 or len(rows), options.most_customers
    )  # early, before it is known whether one row is the depot
    ids = _ids(cells, rows, reading)
    marked = _marked_depots(cells, rows, ids)
    if len(marked) > 1:
        lines = " and ".join(str(rows[k].number) for k in marked[:5])
        raise InstanceError(f"Rows {lines} are depots, but several depots are not supported. Keep one.")
    wanted = options.get("depot", "").strip()
    position = None if wanted in ids else _position(wanted)
    if wanted in ids:
        depot = ids.index(wanted)
    elif marked and (position or not wanted):
        depot = marked[0]
    else:
        name = _name_of_new_depot(cells, ids, position, options, reading)
        return Stops([Row(0, [""] * len(cells.sheet.header)), *rows], [name, *ids], vehicle_rows, position)
    rows.insert(0, rows.pop(depot))
    ids.insert(0, ids.pop(depot))
    moved = f", moved to {wanted}" if position else ""
    reading.notes.append(f"The depot is row {rows[0].number}, with the id {ids[0]}{moved}.")
    return Stops(rows, ids, vehicle_rows, position)


def _name_of_new_depot(cells: Cells, ids: list[str], position: object, options: Options, reading: Reading) -> str:
    wanted = options.get("depot", "").strip()
    if not wanted:
        reading.ask("depot", "No row is a depot. Where is it? Name a stop's id, or a position as LAT,LON (or X,Y).")
    elif not position:
        if any(field in cells for field in ("x", "lat", "position")):
            raise InstanceError(f"The depot {wanted[:40]!r} is neither a stop's id nor a position such as 45.76,4.84.")
        return wanted  # only the matrix knows it
    return "depot" if "depot" not in ids else "(depot)"


def _ids(cells: Cells, rows: list[Row], reading: Reading) -> list[str]:
    if "id" not in cells:
        names = [cells.text(row, "name") for row in rows]
        if all(names) and len(set(names)) == len(names):
            return names
        first = 0 if carries_nothing(cells, rows[0]) else 1
        reading.notes.append(f"With no id column, the stops are numbered from {first} in the order of the rows.")
        return [str(first + k) for k in range(len(rows))]
    seen: dict[str, int] = {}
    for row in rows:
        name = str(cells.text(row, "id"))
        if not name or name in seen:
            cells.fail(row, "id", f"the id is repeated from row {seen[name]}" if name else "the id is missing")
        seen[name] = row.number
    return list(seen)


def carries_nothing(cells: Cells, row: Row) -> bool:
    return "demand" in cells and not re.search("[1-9]", cells.text(row, "demand"))


def _marked_depots(cells: Cells, rows: list[Row], ids: list[str]) -> list[int]:
    if cells.sheet.depot is not None:
        return [k for k, name in enumerate(ids) if name == cells.sheet.depot]
    is_flag = "type" in cells and re.search("depot|warehouse", cells.sheet.header[cells.columns["type"]], re.I)
    kinds = [cells.text(row, "type").lower() for row in rows]
    idle = [k for k, row in enumerate(rows) if "demand" not in cells or carries_nothing(cells, row)]
    rules = (
        [k for k, kind in enumerate(kinds) if _DEPOT.fullmatch(kind) or (is_flag and kind in _YES)],
        [k for k in idle if _DEPOT.fullmatch(ids[k]) or _DEPOT.fullmatch(cells.text(rows[k], "name"))],
        [k for k in idle if re.fullmatch(r"0+(\.0+)?", ids[k])][:1],
    )
    if found := next(filter(None, rules), None):
        return found
    # A first row numbered 1 is the depot only if it looks unlike a customer.
    stands_out = 0 in idle and (len(idle) < len(rows) or cells.sheet.unitless)
    takes_time = re.search("[1-9]", cells.text(rows[0], "service"))
    return [0] if stands_out and not takes_time and re.fullmatch(r"0*1(\.0+)?", ids[0]) else []


def _position(text: str) -> tuple[float, float] | None:
    text = text.strip("()[] ")
    for separator in (r"\s*;\s*", r",?\s+", ","):
        parts = re.split(separator, text)
        if len(parts) == 2 and all(map(looks_numeric, parts)):
            try:
                first, second = (parse_number(part, "," if "," in part else ".") for part in parts)
            except ValueError:
                return None
            return first, second
    return None


def read_positions(cells: Cells, stops: Stops, options: Options, reading: Reading) -> tuple[Floats | None, bool]:
    """The coordinates, and whether they are longitude and latitude."""
    fields = ("lon", "lat") if "lat" in cells else ("x", "y")
    if "position" in cells:
        fields = ("position", "position")
    if fields[0] not in cells:
        return None, False
    own_depot = bool(stops.rows[0].number) and not stops.depot_position
    rows = stops.rows if own_depot else stops.rows[1:]
    points = np.array([_point(cells, row, fields) for row in rows])
    meaning = "lon-lat" if fields[0] != "x" else options.get("coordinates")
    if meaning is None and not cells.sheet.unitless and not cells.unit("x") and _look_like_degrees(points):
        order = "lat-lon" if np.abs(points[:, 1]).max() > 90 else "lon-lat"
        reading.ask("coordinates", "x and y look like longitude and latitude. Are they, or points in a plane?", order)
    on_earth = meaning in ("lon-lat", "lat-lon")
    if meaning == "lat-lon":
        points, fields = points[:, ::-1], (fields[1], fields[0])
    for row, (lon, lat) in zip(rows, points.tolist() if on_earth else (), strict=False):
        if abs(lat) > 90 or abs(lon) > 180:
            cells.fail(
                row, fields[abs(lat) > 90], f"({lat:g}, {lon:g}) is not on Earth. Are latitude and longitude swapped"
            )
    if not own_depot:
        depot = stops.depot_position[:: -1 if on_earth else 1] if stops.depot_position else points.mean(axis=0)
        if on_earth and (abs(depot[1]) > 90 or abs(depot[0]) > 180):
            raise InstanceError("The depot's position is not on Earth. Give the latitude first, then the longitude.")
        points = np.vstack([depot, points])
    return points, on_earth


def _point(cells: Cells, row: Row, fields: tuple[str, str]) -> tuple[float, ...]:
    if fields[0] == "position":
        return (_position(cells.text(row, "position")) or cells.fail(row, "position", "expected LAT,LON"))[::-1]
    values = []
    for field in fields:
        compass = re.fullmatch(r"([-\d.,]+)\s*°?\s*([NSEW])|([-\d.,]+)\s*°", cells.text(row, field))
        value = cells.number(row, field, (compass[1] or compass[3]) if compass else None)
        values.append(-abs(value) if compass and compass[2] in ("S", "W") else value)
    return tuple(values)


def _look_like_degrees(points: Floats) -> bool:
    reach = np.sort(np.abs(points).max(axis=0))
    return bool(
        reach[0] <= 90
        and 2 < reach[1] <= 180
        and 0 < np.ptp(points, axis=0).max() < min(reach[1] / 4, 5)
        and (points % 1).any()
    )
