"""Tell a file's format from its content, and make an instance of it."""

import re
from dataclasses import replace

import numpy as np

from edfa.io.instance_json import parse_instance_json
from edfa.io.interpret.cells import Cells, UnknownDecimalMarkError
from edfa.io.interpret.columns import review_columns
from edfa.io.interpret.days import find_day_column
from edfa.io.interpret.loads import read_demands, read_fleet
from edfa.io.interpret.matrices import read_matrices
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.other_sheets import with_depot_sheet
from edfa.io.interpret.positions import read_positions
from edfa.io.interpret.service import read_service
from edfa.io.interpret.stops import Stops, find_stops, warn_of_idle_stops
from edfa.io.interpret.travel import read_travel
from edfa.io.interpret.windows import open_depot, read_windows
from edfa.io.parse.grid import text_grid
from edfa.io.parse.roles import parse_workbook
from edfa.io.parse.sheet import Sheet
from edfa.io.parse.sol import is_sol
from edfa.io.parse.solomon import is_cordeau, is_solomon, parse_cordeau, parse_solomon
from edfa.io.parse.table import parse_table
from edfa.io.parse.vrplib import is_vrplib, parse_vrplib
from edfa.io.parse.workbook import is_workbook
from edfa.io.text.files import decode
from edfa.model.diagnosis import hints
from edfa.model.errors import InstanceError
from edfa.model.instance import MAX_CUSTOMERS, Instance, require_size
from edfa.model.rounding import rounded
from edfa.model.units import Units


def parse(
    data: bytes, sheet: str | None = None, encoding: str | None = None, most_customers: int = MAX_CUSTOMERS
) -> Sheet | Instance:
    """The file's cells, which a user may still correct, or the whole instance if EDFA exported it."""
    if is_workbook(data):
        return parse_workbook(data, sheet)
    text, encoding = decode(data, encoding)
    parsed = _parse_text(text, most_customers)
    if isinstance(parsed, Sheet) and not text.isascii():
        parsed.encoding = encoding
        parsed.notes.append(f"The text was read as {encoding}. If letters look wrong, name another encoding.")
    return parsed


def _parse_text(text: str, most_customers: int) -> Sheet | Instance:
    if re.match(r"\s*+(\{|\[\s*+[{\[])", text):
        return parse_instance_json(text, most_customers)
    if is_vrplib(text):
        return parse_vrplib(text, most_customers)
    if is_sol(text[:2000]):
        raise InstanceError("This file holds routes, not stops. It can be checked against its instance.")
    if text.count("\n") > 10 * MAX_CUSTOMERS:
        raise InstanceError(
            f"The file has {text.count(chr(10)):,} lines, and the limit is {most_customers:,} customers."
        )
    if is_cordeau(text):
        return parse_cordeau(text)
    return parse_solomon(text) if is_solomon(text) else parse_table(text_grid(text))


def interpret(parsed: Sheet | Instance, name: str, options: Options) -> Reading:
    if isinstance(parsed, Instance):
        return _amended(parsed, options)
    reading = Reading(parsed.format, notes=list(parsed.notes), warnings=list(parsed.warnings))
    try:
        with np.errstate(over="ignore", invalid="ignore"):  # the instance refuses what is not finite
            _read_sheet(parsed, name, options, reading)
    except UnknownDecimalMarkError as error:
        reading.ask("decimal", f"{error} Which is the decimal mark?")
    return reading


def _read_sheet(sheet: Sheet, name: str, options: Options, reading: Reading) -> None:
    cells = Cells(sheet, options)
    reading.columns = cells.headers()
    has_matrix = bool(options.matrix or options.distance_matrix or sheet.matrix_sheets or sheet.matrix is not None)
    day_column = find_day_column(cells, options, reading)
    review_columns(cells, has_matrix, day_column, options, reading)
    if sheet.depot_sheet and not reading.questions:
        options = with_depot_sheet(sheet.depot_sheet, {cells.raw(row, "id") for row in sheet.rows}, options, reading)
    if reading.questions:
        return
    stops = find_stops(cells, day_column, options, reading)
    if reading.asks("day"):
        return
    require_size(len(stops.rows) - 1, options.most_customers)
    if sheet.matrix is not None and len(sheet.matrix) != len(stops.rows) and not reading.questions:
        raise InstanceError(f"The file's matrix is for {len(sheet.matrix)} stops, but there are now {len(stops.rows)}.")
    if instance := _instance(cells, stops, name, options, reading):
        reading.warnings += hints(instance)
        reading.instance = replace(instance, warnings=tuple(reading.warnings))


def _instance(cells: Cells, stops: Stops, name: str, options: Options, reading: Reading) -> Instance | None:
    """None if there are questions."""
    points, on_earth = read_positions(cells, stops, options, reading)
    demands = read_demands(cells, stops, reading)
    warn_of_idle_stops(cells, stops, demands.values, reading)
    capacity, vehicles = read_fleet(cells, stops, demands, options, reading)
    matrices = {}
    if not reading.asks("depot"):
        matrices = read_matrices(cells, stops, points if on_earth else None, options, reading)
    # Plain windows beside a plain matrix need no unit, as long as they share one.
    unit_matters = bool(options.get("matrix_unit")) and not {"opens", "closes", "window"} & cells.columns.keys()
    has_real_times = "time" in matrices and (matrices["time"].from_router or unit_matters)
    windows = read_windows(cells, stops, on_earth or has_real_times, options, reading)
    service = read_service(cells, stops, windows, options, reading)
    travel = read_travel(cells, matrices, points, Units(windows.clock, on_earth, date=windows.date), options, reading)
    if reading.questions:
        return None
    if travel is None:
        raise InstanceError(" ".join(["The stops have no positions, and no matrix fits them.", *reading.warnings]))
    open_depot(windows, travel.time[0], reading)
    names = [str(cells.text(row, "name")) for row in stops.rows]
    return Instance(
        name=name,
        distance=travel.distance,
        travel_time=travel.time,
        demand=np.array(demands.values),
        ready=windows.ready,
        due=windows.due,
        service=service,
        capacity=capacity,
        max_vehicles=vehicles,
        coordinates=points,
        ids=tuple(stops.ids),
        names=tuple("" if text == own_id else text for text, own_id in zip(names, stops.ids, strict=True)),
        units=travel.units,
        metric=travel.metric,
        _absent=tuple(stops.absent),
    )


def _amended(instance: Instance, options: Options) -> Reading:
    """A finished instance takes a new capacity, fleet and rounding, and nothing else."""
    extras = [name for name in ("columns", "ignore", "matrix", "distance_matrix") if getattr(options, name)]
    if others := sorted(options.answers.keys() - {"capacity", "vehicles", "rounding"}) + extras:
        raise InstanceError(
            f"{instance.name} is complete, so {', '.join(others)} cannot be set. Capacity, vehicles and rounding can."
        )
    if options.answers:
        capacity, vehicles = options.get("capacity", instance.capacity), options.get("vehicles", instance.max_vehicles)
        instance = replace(instance, capacity=capacity, max_vehicles=vehicles)
    if rounding := options.get("rounding"):
        instance = rounded(instance, rounding)
    return Reading("EDFA instance", instance, warnings=list(instance.warnings))
