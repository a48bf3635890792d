"""What the stops need, and what the fleet carries."""

import math
import re

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.stops import Stops, carries_nothing
from edfa.io.parse.grid import Row

_WITH_UNIT = re.compile(r"(.*\d)\s*(kg|lbs?|t|l|pcs)", re.IGNORECASE)


def read_demands(cells: Cells, stops: Stops, reading: Reading) -> list[float]:
    if "demand" not in cells:
        reading.notes.append("With no demand column, every demand is 0.")
        return [0.0] * len(stops.rows)
    demands, units = [0.0], set()
    for row in stops.rows[1:]:
        with_unit = _WITH_UNIT.fullmatch(cells.text(row, "demand"))
        units |= {with_unit[2].lower()} if with_unit else set()
        demands.append(cells.number(row, "demand", with_unit[1] if with_unit else None))
        if demands[-1] < 0 or len(units) > 1:
            fault = "a demand cannot be negative; pickups are not supported" if demands[-1] < 0 else "the units differ"
            cells.fail(row, "demand", fault)
    if not carries_nothing(cells, stops.rows[0]):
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
    if capacity is None:
        capacity = _agreed(cells, "capacity", places, reading) or sheet.capacity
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
