"""Which rows are stops, which is the depot, where they lie, and what the fleet carries."""

import math
import re
from dataclasses import dataclass

import numpy as np

from edfa.errors import InstanceError
from edfa.formats.grid import Row
from edfa.formats.numbers import looks_numeric, parse_number
from edfa.instance import Floats, require_size
from edfa.reading.cells import Cells
from edfa.reading.options import Options, Reading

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
    require_size(max(len(rows) - 1, min(len(rows), 1)))
    ids = _ids(cells, rows, reading)
    wanted = options.get("depot", "").strip()
    marked = _marked_depots(cells, rows, ids)
    if len(marked) > 1:
        lines = " and ".join(str(rows[k].number) for k in marked[:5])
        raise InstanceError(f"Rows {lines} are depots, but several depots are not supported. Keep one.")
    if len(rows) == 1 and (marked or wanted in ids):
        require_size(0)
    if wanted in ids or (marked and not wanted):
        depot = ids.index(wanted) if wanted else marked[0]
        rows.insert(0, rows.pop(depot))
        ids.insert(0, ids.pop(depot))
        reading.notes.append(f"The depot is row {rows[0].number}, with the id {ids[0]}.")
        return Stops(rows, ids, vehicle_rows)
    position = _position(wanted)
    if not wanted:
        reading.ask("depot", "No row is a depot. Where is it? Name a stop's id, or a position as LAT,LON (or X,Y).")
    elif not position and not (
        (options.matrix or options.distance_matrix) and not {"x", "lat", "position"} & cells.columns.keys()
    ):
        raise InstanceError(f"The depot {wanted[:40]!r} is neither a stop's id nor a position such as 45.76,4.84.")
    elif marked:  # the position moves the file's own depot
        rows.insert(0, rows.pop(marked[0]))
        ids.insert(0, ids.pop(marked[0]))
        reading.notes.append(f"The depot, row {rows[0].number}, was moved to {wanted}.")
        return Stops(rows, ids, vehicle_rows, position)
    name = (
        wanted
        if wanted and not position
        else next(name for name in ("depot", "(depot)", "(the depot)") if name not in ids)
    )
    return Stops([Row(0, [""] * len(cells.sheet.header)), *rows], [name, *ids], vehicle_rows, position)


def _ids(cells: Cells, rows: list[Row], reading: Reading) -> list[str]:
    if "id" not in cells:
        names = [cells.text(row, "name") for row in rows]
        if all(names) and len(set(names)) == len(names):
            return names
        first = 0 if _carries_nothing(cells, rows[0]) else 1
        reading.notes.append(f"With no id column, the stops are numbered from {first} in the order of the rows.")
        return [str(first + k) for k in range(len(rows))]
    seen: dict[str, int] = {}
    for row in rows:
        name = str(cells.text(row, "id"))
        if not name or name in seen:
            cells.fail(row, "id", f"the id is repeated from row {seen[name]}" if name else "the id is missing")
        seen[name] = row.number
    return list(seen)


def _carries_nothing(cells: Cells, row: Row) -> bool:
    return "demand" in cells and not re.search("[1-9]", cells.text(row, "demand"))


def _marked_depots(cells: Cells, rows: list[Row], ids: list[str]) -> list[int]:
    if cells.sheet.depot is not None:
        return [k for k, name in enumerate(ids) if name == cells.sheet.depot]
    is_flag = "type" in cells and re.search("depot|warehouse", cells.sheet.header[cells.columns["type"]], re.I)
    kinds = [cells.text(row, "type").lower() for row in rows]
    idle = [k for k, row in enumerate(rows) if "demand" not in cells or _carries_nothing(cells, row)]
    others_carry = len(idle) < len(rows) or cells.sheet.unitless
    return (
        [k for k, kind in enumerate(kinds) if _DEPOT.fullmatch(kind) or (is_flag and kind in _YES)]
        or [k for k in idle if _DEPOT.fullmatch(ids[k]) or _DEPOT.fullmatch(cells.text(rows[k], "name"))]
        or [k for k in idle if re.fullmatch(r"0+(\.0+)?", ids[k])][:1]
        or [0]
        * bool(
            idle[:1] == [0]
            and others_carry
            and re.fullmatch(r"0*1(\.0+)?", ids[0])
            and not re.search("[1-9]", cells.text(rows[0], "service"))
        )
    )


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
    fields = ("position", "position") if "position" in cells else ("lon", "lat") if "lat" in cells else ("x", "y")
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


def read_demands(cells: Cells, stops: Stops, reading: Reading) -> list[float]:
    if "demand" not in cells:
        reading.notes.append("With no demand column, every demand is 0.")
        return [0.0] * len(stops.rows)
    demands, units = [0.0], set()
    for row in stops.rows[1:]:
        with_unit = re.fullmatch(r"(.*\d)\s*([a-zA-Z]+)", cells.text(row, "demand"))
        units |= {with_unit[2].lower()} if with_unit else set()
        demands.append(
            cells.number(
                row,
                "demand",
                with_unit[1] if with_unit and with_unit[2].lower() in ("kg", "lb", "lbs", "t", "l", "pcs") else None,
            )
        )
        if demands[-1] < 0 or len(units) > 1:
            fault = "a demand cannot be negative; pickups are not supported" if demands[-1] < 0 else "the units differ"
            cells.fail(row, "demand", fault)
    if not _carries_nothing(cells, stops.rows[0]):
        reading.notes.append(f"The depot's own demand, {cells.text(stops.rows[0], 'demand')}, was ignored.")
    return demands


def read_fleet(
    cells: Cells, stops: Stops, demands: list[float], options: Options, reading: Reading
) -> tuple[float, int | None]:
    """The capacity, and the size of the fleet if it is limited."""
    sheet, rows = cells.sheet, stops.rows + stops.vehicle_rows
    vehicles = options.get("vehicles") or _agreed(cells, "vehicles", [(row, "vehicles") for row in rows], reading)
    vehicles = vehicles or len(stops.vehicle_rows) or sheet.vehicles
    if stops.vehicle_rows:
        reading.notes.append(f"{len(stops.vehicle_rows)} rows are vehicles. Only their number and capacity are used.")
    places = (
        [(row, "capacity") for row in rows] if "capacity" in cells else [(row, "demand") for row in stops.vehicle_rows]
    )
    capacity = options.get("capacity")
    for source in (lambda: _agreed(cells, "capacity", places, reading), lambda: sheet.capacity):
        capacity = source() if capacity is None else capacity
    if capacity is None and any(demands):
        reading.ask("capacity", f"What does one vehicle carry? The demands add up to {sum(demands):.10g}.")
        return math.inf, None
    fleet = f"at most {vehicles:g}" if vehicles else "not limited"
    reading.notes.append(f"Capacity: {'none needed' if capacity is None else f'{capacity:.10g}'}. Vehicles: {fleet}.")
    return math.inf if capacity is None else capacity, int(vehicles) if vehicles else None


def _agreed(cells: Cells, option: str, places: list[tuple[Row, str]], reading: Reading) -> float | None:
    values = {cells.number(row, field): row.number for row, field in places[::-1] if cells.text(row, field)}
    values.pop(0, None)
    if len(values) > 1:
        listed = " and ".join(f"{value:g} in row {row}" for value, row in sorted(values.items())[:4])
        reading.ask(
            option, f"The rows disagree on the {option}: {listed}. Mixed fleets are not supported. Which is meant?"
        )
    return max(values, default=None)
