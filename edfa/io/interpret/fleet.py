"""The fleet: one capacity and a number of vehicles if the problem is plain, and otherwise all its rules."""

import math
from dataclasses import replace
from typing import NamedTuple

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.fleet_cells import FleetCells, review_fleet_columns
from edfa.io.interpret.load_kinds import LoadKind
from edfa.io.interpret.loads import Demands, read_common_capacity, read_fleet_size
from edfa.io.interpret.needs import read_needs
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.shifts import Clock
from edfa.io.interpret.stops import Stops
from edfa.io.interpret.vehicles import Context, read_vehicles
from edfa.io.interpret.windows import Windows
from edfa.model.errors import InstanceError
from edfa.model.instance import Instance
from edfa.model.rules import MAX_VEHICLES, FleetRules, Needs
from edfa.model.vehicles import Vehicle

_WISHES = ("late_cost", "max_late", "balance")  # that become rules of the fleet
PREFERENCES = ("margin", *_WISHES)  # the answers that any instance can take


class Loads(NamedTuple):
    kinds: list[LoadKind]
    demands: list[Demands]
    capacities: list[float | None]  # of every vehicle; None where the fleet's table has each one's own
    size: int | None  # of a fleet without a table


def read_loads(
    cells: Cells,
    stops: Stops,
    fleet: FleetCells | None,
    kinds: list[LoadKind],
    demands: list[Demands],
    options: Options,
    reading: Reading,
) -> Loads:
    capacities: list[float | None] = []
    for kind, amounts in zip(kinds, demands, strict=True):
        is_listed = fleet is not None and bool(fleet.values(kind.capacity))
        if fleet and is_listed and kind.capacity == "capacity" and options.get("capacity") is not None:
            reading.warn(f"Every vehicle has the capacity that was given, and not that of {fleet.title}.")
            is_listed = False
        common = None if is_listed else read_common_capacity(cells, stops, amounts, kind.capacity, options, reading)
        capacities.append(common)
    if fleet:
        review_fleet_columns(fleet, reading)
        return Loads(kinds, demands, capacities, None)
    size, unit = read_fleet_size(cells, stops, options, reading), demands[0].unit
    carries = (
        "none needed" if capacities[0] == math.inf else f"{capacities[0]:.10g} {unit.name if unit else ''}".strip()
    )
    reading.notes.append(f"Capacity: {carries}. Vehicles: {f'at most {size:g}' if size else 'not limited'}.")
    return Loads(kinds, demands, capacities, size)


def read_rules(
    cells: Cells,
    stops: Stops,
    fleet: FleetCells | None,
    loads: Loads,
    windows: Windows,
    distance_unit: str,
    options: Options,
    reading: Reading,
) -> FleetRules | None:
    """None for a plain problem."""
    listed, opening = None, float(windows.ready[0])
    if fleet:
        clock = Clock(windows.clock, windows.unit)
        context = Context(*loads[:3], stops.bases, clock, windows.first_opening, distance_unit)
        listed = read_vehicles(fleet, context, options, reading)
    needs, priorities = read_needs(cells, stops, loads.demands, windows, listed, options, reading)
    if not listed and set(needs) == {Needs()}:
        return None
    capacities = [math.inf if capacity is None else capacity for capacity in loads.capacities]
    vehicles = listed.vehicles if listed else _alike(capacities, opening, loads.size or len(stops.customers))
    names = [_load_name(kind) for kind in loads.demands]
    return FleetRules(
        vehicles=tuple(vehicles),
        needs=tuple(needs),
        load_names=tuple(names),
        other_depots=stops.other_depots,
        priorities=tuple(priorities),
    )


def with_preferences(instance: Instance, options: Options) -> Instance:
    """A margin, soft windows and even hours, as far as they were asked for."""
    if options.get("margin") is not None:
        instance = replace(instance, margin=options.get("margin"))
    wishes = {name: options.get(name) for name in _WISHES if options.get(name) is not None}
    if not instance.rules and not wishes.keys() - {"balance"} and not wishes.get("balance"):
        return instance
    rules = replace(rules_for(instance), **wishes)
    if rules.late_cost is None and "max_late" in wishes:
        raise InstanceError("The most lateness was given, but not what it costs. Give late_cost= or --late-cost too.")
    return replace(instance, rules=rules) if wishes else instance


def rules_for(instance: Instance) -> FleetRules:
    """Its own, or those that say the same as a plain instance."""
    size = min(instance.max_vehicles or instance.customers, instance.customers)
    return instance.rules or FleetRules(
        vehicles=tuple(_alike([instance.capacity], instance.ready.item(0), size)), needs=(Needs(),) * len(instance.ids)
    )


def _alike(capacities: list[float], opening: float, size: int) -> list[Vehicle]:
    first, *others = capacities
    return [
        Vehicle(number, str(number), first, opening, math.inf, tuple(others))
        for number in range(1, min(size, MAX_VEHICLES) + 1)
    ]


def _load_name(demands: Demands) -> str:
    """As in "70 crates" and "900 kg"."""
    if demands.unit and demands.unit.kind in ("weight", "volume"):
        return demands.unit.name
    name = demands.title.lower()[:30]
    return "" if name in ("demand", "load", "pickup") else name
