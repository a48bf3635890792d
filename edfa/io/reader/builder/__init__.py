"""The second step of reading: apply a mapping. Nothing here guesses, and a cell that does not fit is an error."""

import math

import numpy as np

from edfa.io.parse.sheet import TABLE_FORMATS
from edfa.io.reader.builder import timeline
from edfa.io.reader.builder.loads import Amounts, read_amounts
from edfa.io.reader.builder.positions import read_positions
from edfa.io.reader.builder.roads import road_legs, within_reach
from edfa.io.reader.builder.times import Times, read_break, read_service, read_times, window_fields
from edfa.io.reader.builder.travel import Legs, read_legs
from edfa.io.reader.builder.vehicles import read_needs, read_vehicles
from edfa.io.reader.mapping import Mapping
from edfa.io.text.headers import DOUBT
from edfa.model.plan.margin import DEFAULT_MARGIN
from edfa.model.problem.instance import Instance
from edfa.model.problem.origin import Origin, StopTable
from edfa.model.problem.rules import FleetRules, Needs, alike_vehicles
from edfa.model.problem.units import Units
from edfa.model.words import listing


def build(mapping: Mapping, name: str) -> Instance:
    cells, places, clock, sheet = mapping.stops, mapping.places, mapping.clock, mapping.stops.sheet
    points = read_positions(cells, places, mapping.position_order)
    times = read_times(cells, places, mapping.fleet, clock)
    units, reach = Units(clock.is_real, mapping.position_order != "plane", date=times.date), None
    if mapping.travel.roads and points is not None:
        legs, reach = road_legs(mapping.travel, points, units)
    else:
        legs = read_legs(mapping, points, units)
    amounts, schedule = [read_amounts(cells, places, load) for load in mapping.loads], _schedule(mapping, times, legs)
    rules, names = _rules(mapping, amounts, schedule, legs), [str(cells.text(row, "name")) for row in places.rows]
    capacity = (max(one.capacity for one in rules.vehicles) or None) if rules else mapping.loads[0].common_capacity
    rows: dict[str, tuple[int, list[str]]] = dict(zip(places.ids, places.rows, strict=True))
    names = ["" if text == own_id else text for text, own_id in zip(names, places.ids, strict=True)]
    doubts = _doubts(mapping)
    origin = Origin(
        absent_numbers=tuple(places.absent),
        table=StopTable(sheet.header, rows, cells.headers(), sheet.unitless),
        roads=mapping.travel.roads,
        doubts=doubts,
        left_out_reasons=places.unplaced,
    )
    instance = Instance(
        name=name,
        distance=legs.distance,
        travel_time=legs.time,
        demand=np.array(amounts[0].demands),
        ready=schedule.ready,
        due=schedule.due,
        service=read_service(cells, places, mapping.service, clock),
        capacity=math.inf if capacity is None else capacity,
        max_vehicles=None if mapping.fleet else mapping.fleet_size,
        stated_rules=rules,
        margin=DEFAULT_MARGIN if clock.is_real and sheet.format in TABLE_FORMATS else 0.0,
        coordinates=points,
        ids=tuple(places.ids),
        names=tuple(names),
        units=legs.units,
        metric=legs.metric,
        left_out=tuple(places.unplaced),
        warnings=_warnings_of_doubts(doubts, dict(zip(places.ids, names, strict=True))),
        origin=origin,
    )
    return within_reach(instance, reach) if reach else instance


def _schedule(mapping: Mapping, written: Times, legs: Legs) -> timeline.Schedule:
    cells, places, fleet, clock = mapping.stops, mapping.places, mapping.fleet, mapping.clock
    times = timeline.with_working_day(written, places.depots)
    has_opening = times.windows[0, 0] == written.windows[0, 0]
    times = timeline.on_one_clock(times, clock)
    for index in np.flatnonzero(times.windows[:, 1] < times.windows[:, 0]):
        cells.fail(places.rows[times.owners[index]], window_fields(cells)[1], "the window closes before it opens")
    breaks = [read_break(fleet, row, clock) for row in fleet.rows] if fleet else []
    return timeline.schedule(times, breaks, has_opening, places.depots, legs.time[0], clock)


def _rules(mapping: Mapping, amounts: list[Amounts], schedule: timeline.Schedule, legs: Legs) -> FleetRules | None:
    """Return the fleet's rules, or None for a plain problem."""
    listed = read_vehicles(mapping, amounts, schedule, legs.units.distance) if mapping.fleet else []
    needs = read_needs(mapping, amounts, schedule, listed)
    if not listed and set(needs) == {Needs()}:
        return None
    capacities = [math.inf if load.common_capacity is None else load.common_capacity for load in mapping.loads]
    size = mapping.fleet_size or len(mapping.places.customers)
    return FleetRules(
        vehicles=tuple(one.vehicle for one in listed) or alike_vehicles(capacities, schedule.ready.item(0), size),
        needs=tuple(needs),
        load_names=tuple(one.name for one in amounts),
        other_depots=mapping.places.other_depots,
        priorities=tuple(mapping.priority_order),
    )


def _doubts(mapping: Mapping) -> dict[str, str]:
    sheet, places = mapping.stops.sheet, mapping.places
    column = sheet.header.index(DOUBT) if DOUBT in sheet.header else None
    texts = (sheet.doubts.get(number) or (column is not None and cells[column][:200]) for number, cells in places.rows)
    return {name: text for name, text in zip(places.ids, texts, strict=True) if text}


def _warnings_of_doubts(doubts: dict[str, str], names: dict[str, str]) -> tuple[str, ...]:
    labels: dict[str, list[str]] = {}
    for stop, doubt in doubts.items():
        labels.setdefault(doubt, []).append(f"{stop} ({names[stop]})" if names[stop] else stop)
    return tuple(f"Check the position of {listing(own, 30)}. {doubt}" for doubt, own in labels.items())
