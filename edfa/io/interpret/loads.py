"""What the stops need, and what vehicles that are all alike carry, in one unit."""

import math
from typing import NamedTuple

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.load_kinds import LoadKind, is_pickup_mark
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.stops import Stops
from edfa.io.parse.grid import Row
from edfa.io.text.loads import LoadUnit, kind_of_header, split_load, unit_of_header
from edfa.model.words import listing, named


class Demands(NamedTuple):
    """Of one kind of load, for each of the stops."""

    values: list[float]
    pickups: list[float]
    unit: LoadUnit | None = None
    kind: str | None = None  # such as weight, which a header may tell without a unit
    title: str = ""


class StatedCapacity(NamedTuple):
    """As the file gives it."""

    value: float
    unit: LoadUnit | None
    kind: str | None
    place: str


def read_demands(cells: Cells, stops: Stops, fields: LoadKind, reading: Reading) -> Demands:
    if fields.demand not in cells and fields.pickup not in cells:
        reading.notes.append("With no demand column, every demand is 0.")
        return Demands([0.0] * len(stops.rows), [0.0] * len(stops.rows))
    # A blank is 0 where the row's load may be in another column.
    is_alone = fields.demand == "demand" and not {"demand_2", "pickup"} & cells.columns.keys()
    loads = {
        (field, row.number): _load(cells, row, field)
        if cells.text(row, field) or (is_alone and field == "demand")
        else (0.0, None)
        for row in stops.customers
        for field in (fields.demand, fields.pickup)
    }
    units = list(dict.fromkeys(unit for _, unit in loads.values() if unit))
    title = cells.header(fields.demand) or cells.header(fields.pickup)
    common = unit_of_header(title) or next(iter(units), None)

    def amount(row: Row, field: str) -> float:
        value, unit = loads[field, row.number]
        if value < 0:
            cells.fail(row, field, "a load cannot be negative. What is collected goes in a column called pickup")
        if (unit and common and unit.kind != common.kind) or (not unit and value and len(units) > 1):
            cells.fail(row, field, f"the units differ: {listing(one.name for one in units)}")
        return converted(value, unit, common)

    values, pickups = [0.0] * len(stops.rows), [0.0] * len(stops.rows)
    for stop, row in enumerate(stops.customers, start=1):
        values[stop], pickups[stop] = amount(row, fields.demand), amount(row, fields.pickup)
        if is_pickup_mark(cells.text(row, "operation")):
            values[stop], pickups[stop] = 0.0, pickups[stop] or values[stop]
    if common and set(units) - {common}:
        reading.notes.append(f"Demands were converted to {common.name}.")
    if fields.demand == "demand" and "operation" in cells:
        rows = (row.number for row in stops.customers if is_pickup_mark(cells.text(row, "operation")))
        reading.notes.append(f"Collected, and carried to the route's end: the load of {named('row', rows)}.")
    return Demands(values, pickups, common, common.kind if common else kind_of_header(title), title)


def read_common_capacity(
    cells: Cells, stops: Stops, demands: Demands, field: str, options: Options, reading: Reading
) -> float:
    """Where no table of vehicles gives one. Only the first kind of load can be answered for."""
    capacity, sheet = options.get("capacity") if field == "capacity" else None, cells.sheet
    if capacity is None:
        stated = [one for row in stops.rows if (one := stated_capacity(cells, row, field)) and one.value]
        if not stated and sheet.capacity is not None and field == "capacity":
            stated = [StatedCapacity(sheet.capacity, sheet.capacity_unit, None, "the text around the table")]
        capacity = _agreed_capacity(stated, demands, reading)
    total, unit = max(sum(demands.values), sum(demands.pickups)), f" {demands.unit.name}" if demands.unit else ""
    if capacity is None and total:
        reading.ask("capacity", f"What does one vehicle carry? The demands add up to {total:.10g}{unit}.")
    return math.inf if capacity is None else capacity


def read_fleet_size(cells: Cells, stops: Stops, options: Options, reading: Reading) -> int | None:
    """Where there is no table of vehicles. None if it is not limited."""
    if options.get("vehicles"):
        return int(options.get("vehicles"))
    rows = [row for row in reversed(stops.rows) if cells.text(row, "vehicles")]
    sizes = {cells.number(row, "vehicles"): row.number for row in rows}
    sizes.pop(0, None)
    if len(sizes) > 1:
        listed = " and ".join(f"{size:g} in row {row}" for size, row in sorted(sizes.items())[:4])
        reading.ask("vehicles", f"The rows disagree on the vehicles: {listed}. Which is meant?")
    size = max(sizes, default=None) or cells.sheet.vehicles
    return int(size) if size else None


def stated_capacity(cells: Cells, row: Row, field: str) -> StatedCapacity | None:
    if not cells.text(row, field):
        return None
    return StatedCapacity(*_load(cells, row, field), kind_of_header(cells.header(field)), f"row {row.number}")


def is_comparable(stated: StatedCapacity, demands: Demands, reading: Reading) -> bool:
    """Asks, if it is not."""
    kind = stated.unit.kind if stated.unit else stated.kind
    if kind and demands.kind and kind != demands.kind:
        text = f"The demands are by {demands.kind}, but the capacity in {stated.place} is by {kind}."
        reading.ask("capacity", f"{text} What does one vehicle carry, by {demands.kind}?")
        return False
    return True


def account_for_units(stated: StatedCapacity, capacity: float, demands: Demands, reading: Reading) -> None:
    if stated.unit and demands.unit and stated.unit != demands.unit:
        reading.notes.append(f"The capacity was converted from {stated.unit.name} to {demands.unit.name}.")
    only_unit = stated.unit or demands.unit
    if only_unit and not (stated.unit and demands.unit) and capacity > 20 * sum(demands.values) > 0:
        reading.warn(f"Both the demands and the capacity were taken to be in {only_unit.name}, but only one says so.")


def converted(value: float, unit: LoadUnit | None, wanted: LoadUnit | None) -> float:
    if unit is None or wanted is None or unit == wanted:
        return value
    return float(f"{value * unit.size / wanted.size:.12g}")  # so that 1.1 t is 1100 kg, and not a trace more


def _load(cells: Cells, row: Row, field: str) -> tuple[float, LoadUnit | None]:
    number, unit = split_load(cells.text(row, field))
    return cells.number(row, field, number), unit or unit_of_header(cells.header(field))


def _agreed_capacity(stated: list[StatedCapacity], demands: Demands, reading: Reading) -> float | None:
    """In the unit of the demands."""
    if not stated:
        return None
    if not all(is_comparable(one, demands, reading) for one in stated):
        return math.inf
    places = {converted(one.value, one.unit, demands.unit): one.place for one in reversed(stated)}
    if len(places) > 1:
        listed = " and ".join(f"{value:g} in {place}" for value, place in sorted(places.items())[:4])
        text = (
            f"The rows disagree on the capacity: {listed}. Vehicles that differ need a table of their own (see fleet)."
        )
        reading.ask("capacity", f"{text} Or which is meant for all?")
    account_for_units(stated[0], max(places), demands, reading)
    return max(places)
