"""A day that has begun: what has happened by a time of day, and vehicles that drop out."""

from edfa.io.write.handout import sheet_time
from edfa.model.plan.scheduler import break_slot
from edfa.model.plan.trip import Trip, Visit
from edfa.planning.day import Day, Duty, Past, PlanError
from edfa.planning.situation import Situation


def set_clock(day: Day, now: float | None) -> Day:
    """Set the time of day, and assume that vehicles have kept to the plan until then. None clears the time."""
    situation, duties = Situation(day), {}
    for number, duty in situation.duties.items():
        if not duty.is_out:
            trip = situation.trips.get(number)
            past = None if now is None else _past_at(situation, number, now)
            duties[number] = duty._replace(past=past, break_slot=trip and break_slot(trip))
        elif duty.past and (now is None or now <= duty.past.departure):  # It has not left after all.
            duties[number] = Duty(is_out=True, row=duty.row)
    step = "Clear the time" if now is None else f"Set the time to {sheet_time(situation.instance.units, now)}"
    return situation.with_duties(step, duties, now=now)


def take_out(day: Day, vehicle: str, at: float | None = None) -> Day:
    """Take a vehicle out, as after a breakdown. It keeps the stops whose service had begun `at` that time.

    Its other stops become unserved. If it had left its depot, their goods stay on board.
    """
    at = day.now if at is None else at
    situation = Situation(day if at is None else set_clock(day, at if day.now is None else max(at, day.now)))
    number = situation.number(vehicle)
    step, present = f"Take out {situation.name(number)}", situation.duties[number]
    duty = Duty(is_out=True, row=present.row)
    if at is not None:
        step += f" at {sheet_time(situation.instance.units, at)}"
        if past := _past_at(situation, number, at):
            if trip := situation.trips.get(number):
                past = _past_from_visits(situation, trip, [visit for visit in trip.calls if visit.start <= at], at)
            duty = duty._replace(stops=tuple(past.visits), past=past, break_slot=present.break_slot)
    freed = set(present.stops) - set(duty.stops)
    return situation.with_duties(step, {number: duty}, pinned=day.pinned - freed, reasons={})


def put_back(day: Day, vehicle: str) -> Day:
    """Put a vehicle back into service. If it had left, it goes on from its last stop or its depot, from now.

    Stops whose goods it has on board lose their pins, so that the next search can give them back to it.
    """
    situation = Situation(day)
    number = situation.number(vehicle)
    if number in situation.removed:
        raise PlanError(f"{situation.name(number)} is no longer in the table of vehicles. Add it there first.")
    duty = situation.duties[number]
    past = None if day.now is None else duty.past
    if past and day.now is not None and duty.is_out:
        if past.visits:
            key, (arrival, start, departure, late) = list(past.visits.items())[-1]
            visits = past.visits | {key: (arrival, start, max(departure, day.now), late)}
            past = past._replace(visits=visits, is_homeward=False)
        else:
            past = past._replace(departure=max(past.departure, day.now), is_homeward=False)
    pinned = day.pinned - (past.aboard - set(duty.stops) if past else set())
    step, duty = f"Put {situation.name(number)} back", duty._replace(is_out=False, past=past)
    if pinned != day.pinned:
        step += ", and unpin the stops whose goods it has"
    return situation.with_duties(step, {number: duty}, pinned=pinned, reasons={})


def _past_at(situation: Situation, number: int, now: float) -> Past | None:
    """Return what the vehicle has done by `now`. The stop that it has set out for counts as done."""
    trip, past = situation.trips.get(number), situation.duties[number].past
    if trip is None or trip.visits[0].start >= now:
        return past if past and not past.visits else None  # It was put back, and waits with its goods.
    set_out = [visit for before, visit in zip(trip.visits, trip.calls, strict=False) if before.departure < now]
    return _past_from_visits(situation, trip, set_out or trip.calls[:1], now)


def _past_from_visits(situation: Situation, trip: Trip, visits: list[Visit], now: float) -> Past:
    duty, rest = situation.duties[trip.number], trip.rest
    is_behind = rest is not None and bool(visits) and rest.end <= visits[-1].start
    has_rested = is_behind or (rest is not None and rest.start < now and rest.visit == len(visits))
    return Past(
        trip.departure,
        {situation.keys[one.stop]: (one.arrival, one.start, one.departure, one.late) for one in visits},
        (rest.start, rest.end) if rest and has_rested else (),
        duty.past.aboard if duty.past else frozenset(duty.stops).difference(situation.holders),
        trip.calls[-1].departure < now,
    )
