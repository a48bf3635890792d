"""Read the table of vehicles, and what each stop needs from its vehicle."""

import math
import re
from collections import Counter
from typing import NamedTuple

from edfa.io.parse.grid import Row
from edfa.io.reader.builder.loads import Amounts, read_capacities
from edfa.io.reader.builder.timeline import Schedule
from edfa.io.reader.builder.times import read_max_duration
from edfa.io.reader.builder.travel import KM_IN
from edfa.io.reader.cells import Cells
from edfa.io.reader.mapping import Mapping
from edfa.io.reader.options import SKILL
from edfa.io.text.headers import words_of
from edfa.io.text.ids import plain_id, split_list
from edfa.io.text.numbers import is_yes
from edfa.model.errors import InstanceError
from edfa.model.problem.rules import MAX_VEHICLES, Needs
from edfa.model.problem.vehicles import Vehicle
from edfa.model.words import quoted, shortened

_KM_IN = KM_IN | {"mile": KM_IN["miles"], "mi": KM_IN["miles"], "meters": 0.001, "m": 0.001}
_WITH_LENGTH_UNIT = re.compile(rf"(.*\d) ?/? ?({'|'.join(_KM_IN)})", re.I)
_CURRENCY = re.compile(r"[€$£]|\b(eur|usd|gbp|chf)\b|/ ?(h|hr|hour|day)$", re.I)
_ANY = {"any", "anyone", "all", "unassigned", "tbd", "tbc"}


class ListedVehicle(NamedTuple):
    vehicle: Vehicle
    aliases: list[str]  # the names by which a stop's row may ask for it


def vehicle_rows(fleet: Cells) -> list[Row]:
    """Return the row of each vehicle. A row with a count stands for several."""
    counts = [fleet.number(row, "count") if fleet.text(row, "count") else 1 for row in fleet.rows]
    for row, count in zip(fleet.rows, counts, strict=True):
        if count < 0 or count % 1:
            fleet.fail(row, "count", "a count is a whole number, 0 or more")
    if not 0 < sum(counts) <= MAX_VEHICLES:
        raise InstanceError(f"The fleet must have from 1 to {MAX_VEHICLES:,} vehicles, not {sum(counts):,.0f}.")
    return [row for row, count in zip(fleet.rows, counts, strict=True) for _ in range(int(count))]


def skills_of(cells: Cells, row: Row) -> tuple[str, ...]:
    marked = [field for field in cells.columns if field.startswith(SKILL) and is_yes(cells.raw(row, field))]
    listed = [*split_list(cells.text(row, "skills")), *(field.removeprefix(SKILL) for field in marked)]
    return tuple(sorted(set(map(str.casefold, listed))))


def read_vehicles(mapping: Mapping, amounts: list[Amounts], times: Schedule, distance_unit: str) -> list[ListedVehicle]:
    fleet, by_row = mapping.fleet, {}
    assert fleet
    capacities = [read_capacities(fleet, load, one.unit) for load, one in zip(mapping.loads, amounts, strict=True)]
    rows = zip(fleet.rows, times.shifts, times.breaks, *capacities, strict=True)
    for row, (opens, closes), rest, first, *others in rows:
        names = [shortened(" ".join(fleet.text(row, field).split()), 60) for field in ("vehicle", "driver", "type")]
        name, (start, end) = next(filter(None, names), ""), mapping.places.bases[row.number]
        max_distance, length = _by_length(fleet, row, "max_distance", distance_unit)
        distance_cost, per_length = _by_length(fleet, row, "distance_cost", distance_unit)
        max_stops = _amount(fleet, row, "max_stops")
        vehicle = Vehicle(0, name, first, opens, closes, tuple(others), start=start, end=end)._replace(
            driver="" if names[1] == name else names[1],
            max_duration=read_max_duration(fleet, row, mapping.clock),
            max_distance=math.inf if max_distance is None else max_distance * length,
            max_stops=math.inf if max_stops is None else max_stops,
            rest=rest,
            skills=skills_of(fleet, row),
            fixed_cost=_amount(fleet, row, "fixed_cost") or 0.0,
            distance_cost=(distance_cost or 0.0) / per_length,
            hour_cost=_amount(fleet, row, "hour_cost") or 0.0,
        )
        by_row[row.number] = ListedVehicle(vehicle, names)
    listed = [by_row[row.number] for row in vehicle_rows(fleet)]
    size = mapping.fleet_size or len(listed)
    if size > len(listed) and (len({one.vehicle.anonymous() for one in listed}) > 1 or size > MAX_VEHICLES):
        where = fleet.sheet.title
        raise InstanceError(f"{size:,} vehicles were asked for, but {where} has {len(listed)}. Add the others there.")
    return _numbered(listed[:size] + [ListedVehicle(listed[0].vehicle.anonymous(), [])] * (size - len(listed)))


def _numbered(listed: list[ListedVehicle]) -> list[ListedVehicle]:
    """Number the vehicles. Add a number to any name that several share, and name a nameless vehicle by its number."""
    repeats, last, result = Counter(one.vehicle.name for one in listed), Counter[str](), []
    taken = set(repeats)
    for number, (vehicle, aliases) in enumerate(listed, start=1):
        name = stem = vehicle.name
        if not stem or repeats[stem] > 1:
            last[stem] = last[stem] + 1 if stem else number
            while (name := f"{stem} {last[stem]}".strip()) in taken:
                last[stem] += 1
            taken.add(name)
        result.append(ListedVehicle(vehicle._replace(number=number, name=name), [name, *aliases]))
    return result


def _amount(cells: Cells, row: Row, field: str, text: str | None = None) -> float | None:
    text = _CURRENCY.sub("", cells.text(row, field) if text is None else text).strip()
    if text and (number := cells.number(row, field, text)) < 0:
        cells.fail(row, field, "the number cannot be negative")
    return number if text else None


def _by_length(fleet: Cells, row: Row, field: str, distance_unit: str) -> tuple[float | None, float]:
    """Return the cell's number, and the length of its unit, such as a mile, in the instance's unit of distance."""
    text = fleet.text(row, field)
    match = _WITH_LENGTH_UNIT.fullmatch(text) if len(text) < 100 else None
    in_header = next((word for word in reversed(words_of(fleet.header(field))) if word in _KM_IN), None)
    unit = match[2].lower() if match else in_header
    value = _amount(fleet, row, field, match[1] if match else None)
    if value is not None and distance_unit == "min":
        fleet.fail(row, field, "there are travel times but no distances. Give a matrix of distances too")
    return value, _KM_IN[unit] / _KM_IN[distance_unit] if unit and distance_unit in _KM_IN else 1.0


def read_needs(mapping: Mapping, amounts: list[Amounts], times: Schedule, fleet: list[ListedVehicle]) -> list[Needs]:
    cells, needs, by_alias = mapping.stops, [Needs()] * len(mapping.places.rows), dict[str, set[int]]()
    for vehicle, aliases in fleet:
        for alias in filter(None, aliases):
            by_alias.setdefault(plain_id(alias), set()).add(vehicle.number)
    ranks = {name: rank for rank, name in enumerate(mapping.priority_order)}
    limits_vehicles = bool(fleet and (cells.sheet.allowed or "vehicle" in cells or "driver" in cells))
    for stop, row in enumerate(mapping.places.customers, start=1):
        others, pickups = [one.demands[stop] for one in amounts[1:]], [one.pickups[stop] for one in amounts]
        prize = _amount(cells, row, "prize")
        needs[stop] = Needs(
            other_demands=tuple(others) if any(others) else (),
            pickups=tuple(pickups) if any(pickups) else (),
            windows=times.several.get(stop, ()),
            skills=skills_of(cells, row),
            vehicles=_allowed_vehicles(mapping, row, by_alias, len(fleet)) if limits_vehicles else None,
            priority=ranks[mapping.priorities[row.number]] if ranks and prize is None else None,
            prize=prize,
        )
    return needs


def _allowed_vehicles(mapping: Mapping, row: Row, by_alias: dict[str, set[int]], size: int) -> tuple[int, ...] | None:
    """Return the vehicles that may serve a stop, or None for all. A cell may list vehicles, drivers or types.

    A name that the fleet lacks is an error, unless the fleet was typed: then the planner has deleted that vehicle.
    """
    cells, everyone = mapping.stops, set(range(1, size + 1))
    allowed = everyone.intersection(cells.sheet.allowed.get(cells.raw(row, "id"), everyone))
    for field in ("vehicle", "driver"):
        text = cells.text(row, field)
        if not text or (text.lower() in _ANY and plain_id(text) not in by_alias):
            continue
        names = [text] if plain_id(text) in by_alias else split_list(text)
        unknown = [name for name in names if plain_id(name) not in by_alias]
        if unknown and not (mapping.fleet and mapping.fleet.sheet.is_typed):
            fault = f"the fleet has no vehicle or driver {quoted(unknown[0])}"
            cells.fail(row, field, f"{fault}. Correct or clear the cell, or plan without this column")
        allowed &= set().union(*(by_alias.get(plain_id(name), ()) for name in names))
    return None if allowed == everyone else tuple(sorted(allowed))
