"""What the stops need, and what the fleet carries, in one unit."""

import math
from typing import NamedTuple

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.other_sheets import cells_of, warn_of_unused_columns
from edfa.io.interpret.stops import Stops
from edfa.io.parse.grid import Row
from edfa.io.text.headers import columns_for, split_header
from edfa.io.text.loads import LoadUnit, kind_of_header, split_load, unit_of_header
from edfa.io.text.numbers import looks_numeric
from edfa.model.words import counted, listing, named

_COUNT_HEADERS = {"count", "quantity", "qty", "available", "units", "anzahl"}


class Demands(NamedTuple):
    values: list[float]
    unit: LoadUnit | None = None
    kind: str | None = None  # such as weight, which a header may tell without a unit


class _Stated(NamedTuple):
    """A capacity as the file gives it."""

    value: float
    unit: LoadUnit | None
    kind: str | None
    place: str


def read_demands(cells: Cells, stops: Stops, reading: Reading) -> Demands:
    if "demand" not in cells:
        reading.notes.append("With no demand column, every demand is 0.")
        return Demands([0.0] * len(stops.rows))
    loads = [_load(cells, row, "demand") for row in stops.rows[1:]]
    units = list(dict.fromkeys(unit for _, unit in loads if unit))
    common = unit_of_header(cells.header("demand")) or next(iter(units), None)
    values = [0.0]
    for row, (value, unit) in zip(stops.rows[1:], loads, strict=True):
        if value < 0:
            cells.fail(row, "demand", "a demand cannot be negative; pickups are not supported")
        if (unit and common and unit.kind != common.kind) or (not unit and value and len(units) > 1):
            cells.fail(row, "demand", f"the units differ: {listing(one.name for one in units)}")
        values.append(_converted(value, unit, common))
    if common and set(units) - {common}:
        reading.notes.append(f"Demands were converted to {common.name}.")
    return Demands(values, common, common.kind if common else kind_of_header(cells.header("demand")))


def read_fleet(
    cells: Cells, stops: Stops, demands: Demands, options: Options, reading: Reading
) -> tuple[float, int | None]:
    """The capacity, and the size of the fleet if it is limited."""
    sheet, rows, needs_capacity = cells.sheet, stops.rows + stops.vehicle_rows, options.get("capacity") is None
    vehicles = options.get("vehicles") or _fleet_size(cells, rows, reading) or len(stops.vehicle_rows)
    if stops.vehicle_rows:
        numbers = named("row", (row.number for row in stops.vehicle_rows))
        reading.warn(f"Of the vehicles, in {numbers}, only the number and the capacity are used.")
    stated = []
    if needs_capacity and "capacity" in cells:
        stated = _capacities(cells, rows, "capacity")
    elif needs_capacity:
        stated = _capacities(cells, stops.vehicle_rows, "demand")
    if sheet.fleet_sheet:
        with cells_of(sheet.fleet_sheet, options) as fleet:
            listed, capacities = _listed_fleet(fleet, demands, needs_capacity, reading)
        vehicles, stated = vehicles or listed, stated + capacities
    if not stated and sheet.capacity is not None:
        stated = [_Stated(sheet.capacity, sheet.capacity_unit, None, "the text around the table")]
    vehicles = vehicles or sheet.vehicles
    capacity = _agreed_capacity(stated, demands, reading) if needs_capacity else options.get("capacity")
    unit = f" {demands.unit.name}" if demands.unit else ""
    if capacity is None and any(demands.values):
        reading.ask("capacity", f"What does one vehicle carry? The demands add up to {sum(demands.values):.10g}{unit}.")
    carries = "none needed" if capacity is None else f"{capacity:.10g}{unit}"
    reading.notes.append(f"Capacity: {carries}. Vehicles: {f'at most {vehicles:g}' if vehicles else 'not limited'}.")
    return math.inf if capacity is None else capacity, int(vehicles) if vehicles else None


def _load(cells: Cells, row: Row, field: str) -> tuple[float, LoadUnit | None]:
    number, unit = split_load(cells.text(row, field))
    return cells.number(row, field, number), unit or unit_of_header(cells.header(field))


def _converted(value: float, unit: LoadUnit | None, wanted: LoadUnit | None) -> float:
    if unit is None or wanted is None or unit == wanted:
        return value
    return float(f"{value * unit.size / wanted.size:.12g}")  # so that 1.1 t is 1100 kg, and not a trace more


def _capacities(cells: Cells, rows: list[Row], field: str) -> list[_Stated]:
    kind = kind_of_header(cells.header(field))
    stated = [_Stated(*_load(cells, row, field), kind, f"row {row.number}") for row in rows if cells.text(row, field)]
    return [one for one in stated if one.value]


def _agreed_capacity(stated: list[_Stated], demands: Demands, reading: Reading) -> float | None:
    """In the unit of the demands."""
    if not stated:
        return None
    for one in stated:
        kind = one.unit.kind if one.unit else one.kind
        if kind and demands.kind and kind != demands.kind:
            text = f"The demands are by {demands.kind}, but the capacity in {one.place} is by {kind}."
            reading.ask("capacity", f"{text} What does one vehicle carry, by {demands.kind}?")
            return math.inf
    places = {_converted(one.value, one.unit, demands.unit): one.place for one in reversed(stated)}
    if len(places) > 1:
        listed = " and ".join(f"{value:g} in {place}" for value, place in sorted(places.items())[:4])
        text = f"The rows disagree on the capacity: {listed}. Mixed fleets are not supported. Which is meant?"
        reading.ask("capacity", text)
    first, capacity = stated[0], max(places)
    if first.unit and demands.unit and first.unit != demands.unit:
        reading.notes.append(f"The capacity was converted from {first.unit.name} to {demands.unit.name}.")
    only_unit = first.unit or demands.unit
    if only_unit and not (first.unit and demands.unit) and capacity > 20 * sum(demands.values) > 0:
        reading.warn(f"Both the demands and the capacity were taken to be in {only_unit.name}, but only one says so.")
    return capacity


def _fleet_size(cells: Cells, rows: list[Row], reading: Reading) -> float | None:
    sizes = {cells.number(row, "vehicles"): row.number for row in reversed(rows) if cells.text(row, "vehicles")}
    sizes.pop(0, None)
    if len(sizes) > 1:
        listed = " and ".join(f"{size:g} in row {row}" for size, row in sorted(sizes.items())[:4])
        reading.ask("vehicles", f"The rows disagree on the vehicles: {listed}. Which is meant?")
    return max(sizes, default=None)


def _listed_fleet(
    fleet: Cells, demands: Demands, needs_capacity: bool, reading: Reading
) -> tuple[float, list[_Stated]]:
    """The number of vehicles on a sheet of their own, and their capacities."""
    header, title = fleet.sheet.header, fleet.sheet.sheets[0]
    capacities = columns_for("capacity", header)
    if fitting := [k for k in capacities if kind_of_header(header[k]) == demands.kind]:
        fleet.columns["capacity"] = fitting[0]
    counts = [k for k in fleet.unused() if split_header(header[k])[0] in _COUNT_HEADERS and k not in fleet.ignored]
    if counts and looks_numeric(fleet.sheet.rows[0].cells[counts[0]]):
        fleet.columns["vehicles"] = counts[0]
    rows = [row for row in fleet.sheet.rows if not row.cells[0].lower().startswith("total")]
    size = sum(fleet.number(row, "vehicles") if fleet.text(row, "vehicles") else 1 for row in rows)
    reading.notes.append(f"The sheet {title} lists {counted(size, 'vehicle')}.")
    warn_of_unused_columns(fleet, {"capacity", "vehicles"}, reading)
    stated = _capacities(fleet, rows, "capacity") if needs_capacity else []
    if not needs_capacity:
        reading.warn(f"Every vehicle has the capacity that was given, and not that of the sheet {title}.")
    return size, [one._replace(place=f"{one.place} of the sheet {title}") for one in stated]
