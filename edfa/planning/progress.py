"""A day that has begun: what has happened by a time of day, and vehicles that drop out."""

from edfa.io.write.handout import sheet_time
from edfa.model.trip import Trip, Visit
from edfa.planning.day import Day, Duty, Past
from edfa.planning.situation import Situation


def set_clock(day: Day, now: float | None) -> Day:
    """Vehicles are taken to have kept to the plan until `now`. None is before the day has begun."""
    situation, duties = Situation(day), {}
    for number, duty in situation.duties.items():
        if not duty.is_out:
            trip = situation.trips.get(number)
            duties[number] = duty._replace(past=_under_way(situation, trip, now) if trip and now is not None else None)
    step = "Clear the time" if now is None else f"Set the time to {sheet_time(situation.instance.units, now)}"
    return situation.with_duties(step, duties, now=now)


def take_out(day: Day, vehicle: str, at: float | None = None) -> Day:
    """It keeps the stops whose service had begun `at` that time, and ends there. Its others have no place yet."""
    situation = Situation(day)
    number, at = situation.number(vehicle), day.now if at is None else at
    trip, step = situation.trips.get(number), f"Take out {situation.name(number)}"
    duty = Duty(is_out=True)
    if at is not None:
        step += f" at {sheet_time(situation.instance.units, at)}"
        if trip and (served := [visit for visit in trip.calls if visit.start <= at]):
            past = _past(situation, trip, served, at)
            duty = Duty(tuple(past.visits), is_out=True, past=past)
    freed = set(situation.duties[number].stops) - set(duty.stops)
    changed = situation.with_duties(step, {number: duty}, pinned=day.pinned - freed, reasons={})
    return changed if at is None else set_clock(changed, max(at, day.now or at)).after(step)


def put_back(day: Day, vehicle: str) -> Day:
    """One that had left goes on from its last stop, and not before now."""
    situation = Situation(day)
    number = situation.number(vehicle)
    duty = situation.duties[number]._replace(is_out=False)
    if duty.past and duty.past.visits and day.now is not None:
        key, (arrival, start, departure, late) = list(duty.past.visits.items())[-1]
        visits = duty.past.visits | {key: (arrival, start, max(departure, day.now), late)}
        duty = duty._replace(past=duty.past._replace(visits=visits, is_homeward=False))
    elif day.now is None:
        duty = duty._replace(past=None)
    return situation.with_duties(f"Put {situation.name(number)} back", {number: duty}, reasons={})


def _under_way(situation: Situation, trip: Trip, now: float) -> Past | None:
    """The stop that it has set out for counts as done, since a driver on the road is not turned round."""
    if trip.visits[0].start >= now:
        return None
    set_out = [visit for before, visit in zip(trip.visits, trip.calls, strict=False) if before.departure < now]
    return _past(situation, trip, set_out or trip.calls[:1], now)


def _past(situation: Situation, trip: Trip, visits: list[Visit], now: float) -> Past:
    duty, rest = situation.duties[trip.number], trip.rest
    has_rested = rest is not None and (rest.end <= visits[-1].start or (rest.start < now and rest.visit == len(visits)))
    return Past(
        trip.departure,
        {situation.keys[one.stop]: (one.arrival, one.start, one.departure, one.late) for one in visits},
        (rest.start, rest.end) if rest and has_rested else (),
        duty.past.aboard if duty.past else frozenset(duty.stops),
        trip.calls[-1].departure < now,
    )
