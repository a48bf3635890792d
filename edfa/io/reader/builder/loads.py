"""Read the stops' loads and the vehicles' capacities, and convert them to one unit."""

import math
import re
from typing import NamedTuple

from edfa.io.parse.grid import Row
from edfa.io.reader.cells import Cells
from edfa.io.reader.mapping import Load, Places
from edfa.io.text.loads import LoadUnit, split_load, unit_of_header
from edfa.model.words import listing

PICKUP_WORD = re.compile(
    r"pick[ _-]?ups?|collect(ions?)?|backhaul|returns?|abholung|abholen|ophalen|ramassage|enl[eè]vement|recogida|"
    r"ritiro|coleta",
    re.I,
)


class Amounts(NamedTuple):
    """The amounts of one kind of load, for each of the places."""

    demands: list[float]
    pickups: list[float]
    unit: LoadUnit | None
    title: str

    @property
    def name(self) -> str:
        """The word that follows an amount in a message, as in "70 crates" and "900 kg"."""
        if self.unit and self.unit.kind in ("weight", "volume"):
            return self.unit.name
        return "" if self.title.lower() in ("demand", "load", "pickup") else self.title.lower()[:30]


def load_in(cells: Cells, row: Row, field: str) -> tuple[float, LoadUnit | None]:
    number, unit = split_load(cells.text(row, field))
    return cells.number(row, field, number), unit or unit_of_header(cells.header(field))


def converted(value: float, unit: LoadUnit | None, wanted: LoadUnit | None) -> float:
    if unit is None or wanted is None or unit == wanted:
        return value
    return float(f"{value * unit.size / wanted.size:.12g}")  # so that 1.1 t is 1100 kg, and not a trace more


def read_amounts(cells: Cells, places: Places, load: Load) -> Amounts:
    # A blank is 0 where the row's load may be in another column.
    is_only_load = "demand" in cells and not {"demand_2", "pickup"} & cells.columns.keys()
    written = {
        (field, row.number): load_in(cells, row, field)
        for row in places.customers
        for field in (load.demand, load.pickup)
        if cells.text(row, field) or (is_only_load and field == "demand")
    }
    units = list(dict.fromkeys(unit for _, unit in written.values() if unit))
    title = cells.header(load.demand) or cells.header(load.pickup)
    common = unit_of_header(title) or next(iter(units), None)

    def amount(row: Row, field: str) -> float:
        value, unit = written.get((field, row.number), (0.0, None))
        if value < 0:
            cells.fail(row, field, "a load cannot be negative. Put loads to collect in a column called pickup")
        if (unit and common and unit.kind != common.kind) or (not unit and value and len(units) > 1):
            cells.fail(row, field, f"the units differ: {listing(one.name for one in units)}")
        return converted(value, unit, common)

    demands, pickups = [0.0] * len(places.rows), [0.0] * len(places.rows)
    for stop, row in enumerate(places.customers, start=1):
        demands[stop], pickups[stop] = amount(row, load.demand), amount(row, load.pickup)
        if (operation := cells.text(row, "operation")).lower() == "p" or PICKUP_WORD.fullmatch(operation):
            demands[stop], pickups[stop] = 0.0, pickups[stop] or demands[stop]
        elif re.search("pick ?-?up|collect|backhaul", cells.text(row, "type"), re.I):
            cells.fail(row, "type", "it is not clear what is collected. Put the amount in a column called pickup")
    return Amounts(demands, pickups, common, title)


def read_capacities(fleet: Cells, load: Load, unit: LoadUnit | None) -> list[float]:
    """Return what the vehicles of each row carry."""
    if load.common_capacity is not None:
        return [load.common_capacity] * len(fleet.rows)
    stated = {}
    for row in (row for row in fleet.rows if fleet.text(row, load.capacity)):
        stated[row.number] = converted(*load_in(fleet, row, load.capacity), unit)
        if stated[row.number] < 0:
            fleet.fail(row, load.capacity, "a capacity cannot be negative")
    blank = {"smallest": min(stated.values()), "nothing": 0.0, "unlimited": math.inf}[load.blank_capacity]
    return [stated.get(row.number, blank) for row in fleet.rows]
