"""A day's vehicles, each with its duty, however the table of vehicles has been edited since the plan was made.

A vehicle is known by its row in that table, so it keeps its route when it is renamed or other rows change. Only when
another table takes the place of the first are vehicles matched by their names.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count
from typing import NamedTuple

from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle
from edfa.planning.day import EXTRA_ROW, NO_TABLE, Day, Duty
from edfa.planning.reading import instance_of, keys_of, read


class Fleet(NamedTuple):
    """The table's vehicles come first, then the extra ones, and last those that were removed after they had left."""

    vehicles: list[Vehicle]
    duties: list[Duty]  # One for each vehicle.
    removed: frozenset[int]  # The numbers of the vehicles that are kept only for what they have done.
    names: dict[str, str]  # For each vehicle's name in `Day.duties`, its name now.


def fleet_of_day(day: Day) -> Fleet:
    instance = instance_of(day.source)
    vehicles = list(instance.rules.vehicles)
    rows = [*read(day.source).vehicle_rows, *[NO_TABLE] * len(vehicles)][: len(vehicles)]
    extra_names = _free_names("Extra vehicle", {vehicle.name for vehicle in vehicles})
    names = [vehicle.name for vehicle in vehicles]
    extras = dict(zip(extra_names, day.extra_vehicles, strict=False))
    places = _places({name: duty for name, duty in day.duties.items() if name not in extras}, names, rows)
    for name, like in extras.items():
        if (model := places.get(like)) is not None:  # An extra vehicle goes when the one that it is like goes.
            places[name] = len(vehicles)
            vehicles.append(vehicles[model]._replace(number=len(vehicles) + 1, name=name, driver=""))
            rows.append(EXTRA_ROW)
    if any(day.rates) and not instance.rules.prices_vehicles:
        vehicles = [vehicle._replace(**day.rates._asdict()) for vehicle in vehicles]
    duties = [Duty(row=row) for row in rows]
    for name, place in places.items():
        duties[place] = day.duties.get(name, Duty())._replace(row=rows[place])
    for name, duty in day.duties.items():
        if name not in places and duty.past:
            places[name] = len(vehicles)
            taken = {vehicle.name for vehicle in vehicles}
            free_name = next(_free_names(f"{name} (removed)", taken)) if name in taken else name
            vehicles.append(_removed_vehicle(instance, duty, len(vehicles) + 1, free_name))
            duties.append(duty if duty.is_out else _taken_out(duty, day.now))
    removed = frozenset(range(len(rows) + 1, len(vehicles) + 1))
    return Fleet(vehicles, duties, removed, {name: vehicles[place].name for name, place in places.items()})


def with_present_names(day: Day) -> Day:
    """Return the day with each duty under its vehicle's present name and row.

    A duty whose vehicle is gone is kept, so that the vehicle has its route again if the next edit brings it back.
    """
    fleet = fleet_of_day(day)
    listed = zip(fleet.vehicles, fleet.duties, strict=True)
    duties = {vehicle.name: duty for vehicle, duty in listed if vehicle.number not in fleet.removed}
    for name, duty in day.duties.items():
        if fleet.names.get(name) not in duties and (duty.stops or duty.past):
            duties[next(_free_names(f"{name} (removed)", set(duties))) if name in duties else name] = duty
    extra_vehicles = tuple(fleet.names.get(like, like) for like in day.extra_vehicles)
    return day.after(day.step, duties=duties, extra_vehicles=extra_vehicles)


def _places(duties: dict[str, Duty], names: list[str], rows: list[int]) -> dict[str, int]:
    """Return, by the name in `duties`, the place in the fleet of each duty's vehicle, if it still has one."""
    places_in_row, duties_in_row = defaultdict(list), defaultdict(list)
    for place, row in enumerate(rows):
        places_in_row[row].append(place)
    for name, duty in duties.items():
        duties_in_row[duty.row].append(name)

    def is_idle(name: str) -> bool:
        return not duties[name].stops and not duties[name].past

    places: dict[str, int] = {}
    for row, own_places in places_in_row.items():
        own = duties_in_row[row]
        places |= zip(own, own_places, strict=False)
        # If the row's count was lowered, an idle vehicle of the row is the one to go.
        idle = [name for name in own[: len(own_places)] if is_idle(name) and not duties[name].is_out]
        for busy, spare in zip((name for name in own[len(own_places) :] if not is_idle(name)), idle, strict=False):
            places[busy] = places.pop(spare)
    taken = set(places.values())
    free = {name: place for place, name in enumerate(names) if place not in taken}
    for name in duties:
        if name not in places and name in free:
            places[name] = free.pop(name)
    unmatched = [name for name, duty in duties.items() if name not in places and duty.row is None]
    if len(unmatched) > len(free):
        unmatched = [name for name in unmatched if not is_idle(name)]
    return places | dict(zip(unmatched, free.values(), strict=False))


def _free_names(stem: str, taken: set[str]) -> Iterator[str]:
    return (name for name in chain([stem], (f"{stem} {number}" for number in count(2))) if name not in taken)


def _taken_out(duty: Duty, now: float | None) -> Duty:
    """Return the duty with only the stops whose service has begun."""
    assert duty.past
    visits = {key: times for key, times in duty.past.visits.items() if now is None or times[1] <= now}
    return duty._replace(stops=tuple(visits), is_out=True, past=duty.past._replace(visits=visits))


def _removed_vehicle(instance: Instance, duty: Duty, number: int, name: str) -> Vehicle:
    """Return a vehicle without limits, which started from the depot that fits the time of its first drive best."""
    assert duty.past
    rules, depot = instance.rules, 0
    stops = {key: stop for stop, key in enumerate(keys_of(instance)) if stop}
    if first := next((key for key in duty.past.visits if key in stops), None):
        drive = duty.past.visits[first][0] - duty.past.departure
        depot = min(instance.depots, key=lambda one: abs(instance.travel_time.item(one, stops[first]) - drive))
    skills = tuple(dict.fromkeys(skill for needs in rules.needs for skill in needs.skills))
    other_capacities = (math.inf,) * (len(rules.load_names) - 1)
    return Vehicle(
        number, name, math.inf, duty.past.departure, math.inf, other_capacities, start=depot, end=None, skills=skills
    )
