"""The changes that a planner makes to a plan by hand. Each function takes a day, and returns the changed day.

An edit is applied to the latest day, so it also holds after a change in another browser tab.
"""

from contextlib import suppress

from edfa.model.errors import InputError
from edfa.planning.day import Day, PlanError
from edfa.planning.fleet import with_present_names
from edfa.planning.offers import best_place_on
from edfa.planning.reading import instance_of, plan_of
from edfa.planning.situation import Situation
from edfa.planning.source import Source

FIRST = 0  # As `after`, this puts a stop at the start of the route.


def move(day: Day, key: int, vehicle: str, after: int | None = None) -> Day:
    """Put a stop on a vehicle: `after` another stop, FIRST, or else where it fits best. That may break rules.

    A stop that goes to a vehicle without its goods is pinned there, so that no search undoes the planner's word.
    """
    situation = Situation(day)
    stop, number = situation.stop(key), situation.number(vehicle)
    routes = _taken_off(situation, stop)
    _require_open(situation, number)
    route = routes.get(number, situation.routes[number])
    if after is None:
        routes[number] = best_place_on(situation, stop, number).route
    elif after == key:
        return day
    else:
        if after != FIRST and situation.stop(after) not in route:
            raise PlanError(f"{_label(situation, situation.stop(after))} is no longer on {situation.name(number)}.")
        position = 0 if after == FIRST else route.index(situation.stop(after)) + 1
        if position < len(situation.done(number)):
            raise PlanError(f"{situation.name(number)} is already past that point of its route.")
        routes[number] = [*route[:position], stop, *route[position:]]
    owner, pinned = situation.owners.get(stop), day.pinned
    step = f"Move {_label(situation, stop)} {'within' if owner == number else 'to'} {situation.name(number)}"
    if owner != number and situation.lacks_goods(number, stop):
        step, pinned = f"{step}, which must fetch its goods", pinned | {key}
    elif owner not in (None, number) and key in pinned:
        step += ", with its pin"
    return situation.with_routes(step, routes, pinned=pinned)


def unassign(day: Day, key: int) -> Day:
    situation = Situation(day)
    stop = situation.stop(key)
    if stop not in situation.owners:
        return day
    step, reasons = (
        f"Take {_label(situation, stop)} off its route",
        day.reasons | {key: "You took this stop off its route."},
    )
    return situation.with_routes(step, _taken_off(situation, stop), pinned=day.pinned - {key}, reasons=reasons)


def pin(day: Day, key: int, is_pinned: bool) -> Day:
    """Pin a stop to its vehicle, or unpin it. A search leaves a pinned stop on its vehicle."""
    situation = Situation(day)
    stop = situation.stop(key)
    if not is_pinned:
        return day.after(f"Unpin {_label(situation, stop)}", pinned=day.pinned - {key})
    if stop not in situation.owners:
        raise PlanError(f"{_label(situation, stop)} is on no route, so it cannot be pinned.")
    step = f"Pin {_label(situation, stop)} to {situation.name(situation.owners[stop])}"
    return day.after(step, pinned=day.pinned | {key})


def lock(day: Day, vehicle: str, is_locked: bool) -> Day:
    situation = Situation(day)
    number = situation.number(vehicle)
    step = f"{'Lock' if is_locked else 'Unlock'} {situation.name(number)}"
    return situation.with_duties(step, {number: situation.duties[number]._replace(is_locked=is_locked)})


def cancel(day: Day, key: int) -> Day:
    """Cancel an order. Its row stays in the table. Even a locked route loses the stop, since nobody waits there."""
    situation = Situation(day)
    stop = situation.stop(key)
    routes, changes = _taken_off(situation, stop, True), {"cancelled": day.cancelled | {key}, "reasons": {}}
    changed = situation.with_routes(f"Cancel {_label(situation, stop)}", routes, pinned=day.pinned - {key}, **changes)
    return Situation(changed).day  # This refuses a day that has no stop left.


def restore(day: Day, key: int) -> Day:
    """Bring back a cancelled stop. No vehicle serves it yet."""
    situation = Situation(day.after("", cancelled=day.cancelled - {key}))
    return situation.day.after(f"Restore {_label(situation, situation.stop(key))}")


def correct(day: Day, step: str, source: Source) -> Day:
    """Return the day with corrected stops or vehicles. Each route stays with its vehicle."""
    if day.duties and source != day.source:
        with suppress(InputError):  # A table that is half typed cannot be read, and the vehicles' rows hold meanwhile.
            day = with_present_names(day)
    return day.with_source(step, source)


def take_present_plan(day: Day) -> Day:
    """Use the plan from the planner's own file, even if that plan breaks rules."""
    source, situation = day.source, Situation(day.after("", duties={}, pinned=frozenset(), now=None))
    read, fleet = instance_of(source), situation.rules.vehicles
    plan = plan_of(source, read)
    stops = {name: stop for stop, name in enumerate(situation.instance.ids[: situation.instance.customers + 1]) if stop}
    routes: dict[int, list[int]] = {}
    for vehicle, route in plan.assigned(read):
        if vehicle.number > len(fleet):
            raise PlanError(f"The plan uses {len(plan.assigned(read))} vehicles, but the fleet has only {len(fleet)}.")
        names = (read.ids[stop] for stop in route)
        routes.setdefault(vehicle.number, []).extend(stops.pop(name) for name in names if name in stops)
    return situation.with_routes("Use the present plan", routes, reasons={})


def _taken_off(situation: Situation, stop: int, despite_a_lock: bool = False) -> dict[int, list[int]]:
    """Return the stop's route without the stop, under its vehicle's number. An unserved stop gives no route."""
    number = situation.owners.get(stop)
    if number is None:
        return {}
    if stop in situation.done(number):
        raise PlanError(f"{situation.name(number)} has served {_label(situation, stop)}, or is on its way there.")
    if not despite_a_lock:
        _require_open(situation, number)
    return {number: [other for other in situation.routes[number] if other != stop]}


def _require_open(situation: Situation, number: int) -> None:
    if cause := situation.why_fixed(number):
        raise PlanError(f"{situation.name(number)} {cause}, so its route cannot change.")


def _label(situation: Situation, stop: int) -> str:
    return situation.instance.label(stop)
