"""The vehicles of a fleet's table."""

import math
import re
from collections import Counter
from typing import NamedTuple

from edfa.io.interpret.depots import Bases
from edfa.io.interpret.fleet_cells import FleetCells
from edfa.io.interpret.load_kinds import LoadKind
from edfa.io.interpret.loads import Demands, account_for_units, converted, is_comparable, stated_capacity
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.shifts import Clock, read_break, read_max_duration, read_shift
from edfa.io.interpret.skills import skills_of
from edfa.io.parse.grid import Row
from edfa.model.errors import InstanceError
from edfa.model.rules import MAX_VEHICLES
from edfa.model.vehicles import Vehicle
from edfa.model.words import counted, named, shortened

_KM_IN = {"miles": 1.609344, "mile": 1.609344, "mi": 1.609344, "metres": 0.001, "meters": 0.001, "m": 0.001, "km": 1.0}
_WITH_LENGTH_UNIT = re.compile(rf"(.*\d) ?/? ?({'|'.join(_KM_IN)})", re.I)
_CURRENCY = re.compile(r"[€$£]|\b(eur|usd|gbp|chf)\b|/ ?(h|hr|hour|day)$", re.I)


class ListedFleet(NamedTuple):
    vehicles: list[Vehicle]
    aliases: list[list[str]]  # for each: all that a stop's row may call it


class Context(NamedTuple):
    """What was read of the stops, and bears on the vehicles."""

    kinds: list[LoadKind]
    demands: list[Demands]
    capacities: list[float | None]  # for every vehicle, where the fleet's own is not used
    bases: Bases
    clock: Clock
    opening: float  # of a shift whose start is not given
    distance_unit: str


def read_vehicles(fleet: FleetCells, context: Context, options: Options, reading: Reading) -> ListedFleet:
    counts = [_count(fleet, row) for row in fleet.sheet.rows]
    if not 0 < sum(counts) <= MAX_VEHICLES:
        raise InstanceError(f"The fleet must have from 1 to {MAX_VEHICLES:,} vehicles, not {sum(counts):,}.")
    capacities = zip(*(_capacities(fleet, context, kind, reading) for kind in range(len(context.kinds))), strict=True)
    vehicles, aliases = [], []
    for row, count, carries in zip(fleet.sheet.rows, counts, capacities, strict=True):
        names = [shortened(" ".join(fleet.text(row, field).split()), 60) for field in ("vehicle", "driver", "type")]
        name = next(filter(None, names), "")
        vehicle = _vehicle(fleet, row, carries, context, reading)._replace(name=name)
        vehicles += [vehicle._replace(driver=names[1] if names[1] != name else "")] * count
        aliases += [names] * count
        reading.vehicle_rows += [row.number] * count
    vehicles, aliases = _resized(ListedFleet(vehicles, aliases), fleet, options, reading)
    vehicles = numbered(vehicles)
    reading.notes.append(f"{fleet.title[0].upper()}{fleet.title[1:]} lists {counted(sum(counts), 'vehicle')}.")
    return ListedFleet(vehicles, [[one.name, *names] for one, names in zip(vehicles, aliases, strict=True)])


def numbered(vehicles: list[Vehicle]) -> list[Vehicle]:
    """A name that several share gets numbers, and a vehicle without one is called by its place in the fleet."""
    repeats, taken, last = Counter(one.name for one in vehicles), {one.name for one in vehicles}, Counter[str]()
    result = []
    for number, vehicle in enumerate(vehicles, start=1):
        name = vehicle.name
        if not name or repeats[name] > 1:
            last[name] = last[name] + 1 if name else number
            while f"{vehicle.name} {last[vehicle.name]}".strip() in taken:
                last[vehicle.name] += 1
            name = f"{vehicle.name} {last[vehicle.name]}".strip()
            taken.add(name)
        result.append(vehicle._replace(number=number, name=name))
    return result


def _resized(listed: ListedFleet, fleet: FleetCells, options: Options, reading: Reading) -> ListedFleet:
    wanted, size = options.get("vehicles"), len(listed.vehicles)
    if wanted is None or wanted == size:
        return listed
    if wanted > size and (len({one.anonymous() for one in listed.vehicles}) > 1 or wanted > MAX_VEHICLES):
        raise InstanceError(f"{wanted:,} vehicles were asked for, but {fleet.title} has {size}. Add the others there.")
    reading.warn(f"The fleet has {counted(wanted, 'vehicle')} as was asked, and not the {size} of {fleet.title}.")
    more = [listed.vehicles[0].anonymous()] * (wanted - size)
    return ListedFleet(listed.vehicles[:wanted] + more, listed.aliases[:wanted] + [[]] * len(more))


def _count(fleet: FleetCells, row: Row) -> int:
    count = fleet.number(row, "count") if fleet.text(row, "count") else 1
    if count < 0 or count % 1:
        fleet.fail(row, "count", "a count is a whole number, 0 or more")
    return int(count)


def _capacities(fleet: FleetCells, context: Context, kind: int, reading: Reading) -> list[float]:
    """Of one kind of load, for each row."""
    rows, demands, field = fleet.sheet.rows, context.demands[kind], context.kinds[kind].capacity
    if (common := context.capacities[kind]) is not None:
        return [common] * len(rows)
    stated = [stated_capacity(fleet, row, field) for row in rows]
    for row, one in zip(rows, stated, strict=True):
        if one and one.value < 0:
            fleet.fail(row, field, "a capacity cannot be negative")
        if one:
            is_comparable(one._replace(place=f"{one.place} of {fleet.title}"), demands, reading)
    values = [converted(one.value, one.unit, demands.unit) if one else math.inf for one in stated]
    if first := next(filter(None, stated), None):
        account_for_units(first, min(values), demands, reading)
    blank = [row.number for row, one in zip(rows, stated, strict=True) if not one]
    if blank and any(demands.values + demands.pickups):
        reading.warn(f"With no {fleet.header(field)} in {named('row', blank)} of {fleet.title}, any amount fits there.")
    return values


def _vehicle(fleet: FleetCells, row: Row, carries: tuple[float, ...], context: Context, reading: Reading) -> Vehicle:
    start, end = read_shift(fleet, row, context.clock, reading)
    shift = context.opening if math.isnan(start) else start, math.inf if math.isnan(end) else end
    shift = min(shift), shift[1]
    first, last = context.bases[row.number]
    max_distance, length = _by_length(fleet, row, "max_distance", context.distance_unit)
    distance_cost, per_length = _by_length(fleet, row, "distance_cost", context.distance_unit)
    max_stops = _amount(fleet, row, "max_stops")
    return Vehicle(
        0,
        "",
        carries[0],
        *shift,
        other_capacities=carries[1:],
        start=first,
        end=last,
        max_duration=read_max_duration(fleet, row, context.clock, reading),
        max_distance=math.inf if max_distance is None else max_distance * length,
        max_stops=math.inf if max_stops is None else max_stops,
        rest=read_break(fleet, row, shift, context.clock, reading),
        skills=skills_of(fleet, row),
        fixed_cost=_amount(fleet, row, "fixed_cost") or 0.0,
        distance_cost=(distance_cost or 0.0) / per_length,
        hour_cost=_amount(fleet, row, "hour_cost") or 0.0,
    )


def _amount(fleet: FleetCells, row: Row, field: str, text: str | None = None) -> float | None:
    text = _CURRENCY.sub("", fleet.text(row, field) if text is None else text).strip()
    if not text:
        return None
    value = fleet.number(row, field, text)
    if value < 0:
        fleet.fail(row, field, "the number cannot be negative")
    return value


def _by_length(fleet: FleetCells, row: Row, field: str, distance_unit: str) -> tuple[float | None, float]:
    """A number, and how long the unit that it refers to is in that of the instance's distances."""
    text = fleet.text(row, field)
    match = _WITH_LENGTH_UNIT.fullmatch(text) if len(text) < 100 else None
    words = re.findall("[a-z]+", re.sub("([a-z])([A-Z])", r"\1 \2", fleet.header(field)).lower())
    unit = match[2].lower() if match else next((word for word in reversed(words) if word in _KM_IN), None)
    value = _amount(fleet, row, field, match[1] if match else None)
    if value is not None and distance_unit == "min":
        fleet.fail(row, field, "there are travel times but no distances. Give a matrix of distances too")
    return value, _KM_IN[unit] / _KM_IN[distance_unit] if unit and distance_unit in _KM_IN else 1.0
