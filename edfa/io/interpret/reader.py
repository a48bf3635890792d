"""Tell a file's format from its content, and make an instance of it."""

import re
from dataclasses import replace

import numpy as np

from edfa.io.instance_json import parse_instance_json
from edfa.io.interpret.cells import Cells, UnknownDecimalMarkError
from edfa.io.interpret.columns import review_columns
from edfa.io.interpret.days import find_day_column
from edfa.io.interpret.depots import MAX_DEPOTS, needs_usual_depot
from edfa.io.interpret.fleet import PREFERENCES, read_loads, read_rules, with_preferences
from edfa.io.interpret.fleet_cells import FleetCells, find_fleet
from edfa.io.interpret.load_kinds import LoadKind, match_load_kinds
from edfa.io.interpret.loads import read_demands
from edfa.io.interpret.matrices import read_matrices
from edfa.io.interpret.needs import FLEET_ONLY_FIELDS
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.other_sheets import with_depot_sheet
from edfa.io.interpret.positions import read_positions
from edfa.io.interpret.roads import read_roads, within_reach
from edfa.io.interpret.service import read_service
from edfa.io.interpret.skills import match_marked_skills
from edfa.io.interpret.stops import Stops, find_stops, warn_of_idle_stops
from edfa.io.interpret.travel import read_travel
from edfa.io.interpret.windows import open_depot, read_windows
from edfa.io.parse.cordeau import is_cordeau, parse_cordeau
from edfa.io.parse.grid import Grid, text_grid
from edfa.io.parse.roles import parse_workbook
from edfa.io.parse.sheet import Sheet
from edfa.io.parse.sol import is_sol
from edfa.io.parse.solomon import is_solomon, parse_solomon
from edfa.io.parse.table import TABLE_FORMATS, parse_table
from edfa.io.parse.vroom import is_vroom, parse_vroom
from edfa.io.parse.vrplib import is_vrplib, parse_vrplib
from edfa.io.parse.workbook import is_workbook
from edfa.io.text.contact_headers import DOUBT
from edfa.io.text.files import decode
from edfa.io.text.headers import match_columns
from edfa.io.write.solomon import fits_solomon_format, solomon_text
from edfa.model.diagnosis import hints
from edfa.model.errors import InstanceError
from edfa.model.instance import MAX_CUSTOMERS, Instance, require_size
from edfa.model.margin import USUAL_MARGIN
from edfa.model.rounding import rounded
from edfa.model.stop_table import StopTable
from edfa.model.units import Units
from edfa.model.words import listing

_FORMATS = ("tables (CSV, TSV and xlsx)", "Solomon's text", "Cordeau's text", "VRPLIB", "VROOM's JSON", "its own JSON")
_KEYWORD = re.compile(r"^[A-Z][A-Z_]{2,40} ?[:=]", re.M)  # as in "NB_DEPOTS: 1"
_BETWEEN_SLASHES = re.compile(r" /[\d.]{1,20}/ ?$", re.M)  # as in "C load capacity /200.0/"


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
        return parse_vroom(text, most_customers) if is_vroom(text) else parse_instance_json(text, most_customers)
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
    if is_solomon(text):
        return parse_solomon(text)
    grid = text_grid(text)
    if not grid.delimiter and _is_for_another_solver(text, grid):
        raise InstanceError(f"This is no format that EDFA reads. It reads {listing(_FORMATS)}.")
    return parse_table(grid)


def _is_for_another_solver(text: str, grid: Grid) -> bool:
    """Whether the text sets values in another solver's way. A table of stops may have a few keywords above it."""
    has_header = any(len(match_columns(row.cells)) > 2 and ":" not in row.cells[-1] for row in grid.rows[:60])
    return bool(_BETWEEN_SLASHES.search(text[-2000:])) or (len(_KEYWORD.findall(text[:20_000])) > 2 and not has_header)


def interpret(parsed: Sheet | Instance, name: str, options: Options) -> Reading:
    if isinstance(parsed, Instance) and options.fleet and fits_solomon_format(parsed):
        parsed = replace(
            parse_solomon(solomon_text(parsed)), rounding=parsed.metric.rounding if parsed.metric else "none"
        )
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
    fleet = find_fleet(cells, options, reading)
    for field in () if fleet else FLEET_ONLY_FIELDS:
        if options.columns.get(field):
            raise InstanceError(f"The column for {field} needs a table of vehicles. Give fleet= or --fleet.")
        cells.columns.pop(field, None)
    kinds = match_load_kinds(cells, fleet, options, reading)
    if fleet:
        match_marked_skills(cells, fleet, reading)
    reading.columns = cells.headers()
    if fleet:
        reading.fleet, reading.fleet_columns = fleet.sheet, fleet.headers()
    own_matrices = (
        [sheet.matrix] if sheet.matrix is not None else [one.values for one in sheet.router_matrices.values()]
    )
    has_matrix = bool(options.matrix or options.distance_matrix or sheet.matrix_sheets or own_matrices)
    day_column = find_day_column(cells, options, reading)
    review_columns(cells, has_matrix, day_column, options, reading)
    if sheet.depot_sheet and not reading.questions and needs_usual_depot(fleet):
        options = with_depot_sheet(sheet.depot_sheet, {cells.raw(row, "id") for row in sheet.rows}, options, reading)
    if reading.questions:
        return
    stops = find_stops(cells, fleet, day_column, options, reading)
    if reading.asks("day"):
        return
    require_size(len(stops.customers), options.most_customers)
    if stops.other_depots > MAX_DEPOTS:
        raise InstanceError(
            f"Vehicles start or end at {stops.other_depots + 1:,} places, and the limit is {MAX_DEPOTS}."
        )
    if own_matrices and len(own_matrices[0]) != len(sheet.rows) and not reading.questions:
        raise InstanceError(
            f"The file's matrix is for {len(own_matrices[0])} stops, but there are now {len(sheet.rows)}."
        )
    if instance := _instance(cells, stops, fleet, kinds, name, options, reading):
        instance = with_preferences(instance, options)
        reading.warnings += hints(instance)
        reading.instance = replace(instance, warnings=tuple(reading.warnings))


def _instance(
    cells: Cells,
    stops: Stops,
    fleet: FleetCells | None,
    kinds: list[LoadKind],
    name: str,
    options: Options,
    reading: Reading,
) -> Instance | None:
    """None if there are questions."""
    points, on_earth = read_positions(cells, stops.rows, stops.places, options, reading)
    demands = [read_demands(cells, stops, kind, reading) for kind in kinds]
    warn_of_idle_stops(
        cells, stops, np.sum([(one.values, one.pickups) for one in demands], axis=(0, 1)).tolist(), reading
    )
    loads = read_loads(cells, stops, fleet, kinds, demands, options, reading)
    matrices = {}
    if not reading.asks("depot"):
        matrices = read_matrices(cells, stops, points if on_earth else None, options, reading)
    # Plain windows beside a plain matrix need no unit, as long as they share one.
    unit_matters = bool(options.get("matrix_unit")) and not {"opens", "closes", "window"} & cells.columns.keys()
    has_real_times = "time" in matrices and (matrices["time"].from_router or unit_matters)
    windows = read_windows(cells, stops, fleet, on_earth or has_real_times, options, reading)
    service = read_service(cells, stops, windows, options, reading)
    units, reach = Units(windows.clock, on_earth, date=windows.date), None
    if options.roads is None:
        travel = read_travel(cells, matrices, points, units, options, reading)
    elif matrices:
        raise InstanceError("There are both roads and a matrix of your own. Give only one of them.")
    else:
        travel, reach = read_roads(points, units, options, reading) or (None, None)
    if reading.questions:
        return None
    if travel is None:
        raise InstanceError(" ".join(["The stops have no positions, and no matrix fits them.", *reading.warnings]))
    open_depot(windows, travel.time[0], reading)
    rules = read_rules(cells, stops, fleet, loads, windows, travel.units.distance, options, reading)
    if reading.questions:
        return None
    capacity = (max(vehicle.capacity for vehicle in rules.vehicles) or np.inf) if rules else loads.capacities[0]
    assert capacity is not None
    names = [str(cells.text(row, "name")) for row in stops.rows]
    instance = Instance(
        name=name,
        distance=travel.distance,
        travel_time=travel.time,
        demand=np.array(demands[0].values),
        ready=windows.ready,
        due=windows.due,
        service=service,
        capacity=capacity,
        max_vehicles=loads.size,
        rules=rules,
        margin=USUAL_MARGIN if windows.clock and cells.sheet.format in TABLE_FORMATS else 0.0,
        coordinates=points,
        ids=tuple(stops.ids),
        names=tuple("" if text == own_id else text for text, own_id in zip(names, stops.ids, strict=True)),
        units=travel.units,
        metric=travel.metric,
        _absent=tuple(stops.absent),
        _table=StopTable(
            cells.sheet.header, dict(zip(stops.ids, stops.rows, strict=True)), reading.columns, cells.sheet.unitless
        ),
        _roads=options.roads,
        left_out=tuple(stops.unplaced),
        _doubts=_doubts(cells.sheet, stops),
        _left_out_reasons=stops.unplaced,
    )
    _warn_of_doubts(instance, reading)
    return within_reach(instance, reach, reading) if reach else instance


def _doubts(sheet: Sheet, stops: Stops) -> dict[str, str]:
    column = sheet.header.index(DOUBT) if DOUBT in sheet.header else None
    texts = (sheet.doubts.get(number) or (column is not None and cells[column][:200]) for number, cells in stops.rows)
    return {name: text for name, text in zip(stops.ids, texts, strict=True) if text}


def _warn_of_doubts(instance: Instance, reading: Reading) -> None:
    alike: dict[str, list[str]] = {}
    for stop, name in enumerate(instance.ids):
        if name in instance._doubts:
            alike.setdefault(instance._doubts[name], []).append(instance.label(stop))
    for doubt, labels in alike.items():
        reading.warn(f"Check the position of {listing(labels, 30)}. {doubt}")


def _amended(instance: Instance, options: Options) -> Reading:
    """A finished instance takes a few answers only."""
    resized = {"capacity", "vehicles"} if instance.rules is None else set()
    allowed = [*sorted(resized), "rounding", *PREFERENCES]
    extras = [
        name
        for name in ("columns", "ignore", "matrix", "distance_matrix", "fleet", "fleet_columns", "roads")
        if getattr(options, name)
    ]
    if others := sorted(options.answers.keys() - allowed) + extras:
        raise InstanceError(
            f"{instance.name} is complete, so {', '.join(others)} cannot be set. These can: {', '.join(allowed)}."
        )
    if resized & options.answers.keys():
        capacity, vehicles = options.get("capacity", instance.capacity), options.get("vehicles", instance.max_vehicles)
        instance = replace(instance, capacity=capacity, max_vehicles=vehicles)
    instance = with_preferences(instance, options)
    if rounding := options.get("rounding"):
        instance = rounded(instance, rounding)
    return Reading("EDFA instance", instance, warnings=list(instance.warnings))
