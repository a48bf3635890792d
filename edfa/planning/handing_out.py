"""Gathers what the drivers' sheets say about a day, and finds which sheets have changed since they were printed."""

from edfa.io.write.handout import Handout, default_columns, position_of
from edfa.model.explain.changes import Changes, changes_between
from edfa.model.explain.plan_text import tight_text
from edfa.model.explain.unserved_text import unserved_text
from edfa.model.problem.vehicles import vehicle_text
from edfa.model.words import listing
from edfa.planning.day import Day
from edfa.planning.reading import instance_of, keys_of
from edfa.planning.situation import Situation


def handout_of(situation: Situation) -> Handout:
    day, instance = situation.day, situation.drawn
    warnings = suppositions(situation)
    if (figures := situation.figures).served < figures.stops:
        warnings.insert(0, f"{unserved_text(figures.served, figures.stops)}.")
    if tight := tight_text(instance, situation.trips.values()):
        warnings.append(tight)
    if cancelled := cancelled_stops(day):
        warnings.append(f"Cancelled: {listing(cancelled.values(), 50)}.")
    headers = instance.origin.table.header if instance.origin.table else []
    return Handout(
        instance,
        list(situation.trips.values()),
        {instance.ids[stop]: reason for stop, reason in situation.unserved.items()} | situation.left_out,
        [*warnings, *instance.warnings],
        day.date,
        default_columns(instance)
        if day.sheet_columns is None
        else [one for one in day.sheet_columns if one in headers],
        {trip.vehicle: remarks(situation, number) for number, trip in situation.trips.items()},
    )


def suppositions(situation: Situation) -> list[str]:
    """Return a sentence for each what-if that the plan assumes: wider windows, or slower drives."""
    day, texts = situation.day, []
    if day.wider_by:
        by = situation.instance.units.duration_text(day.wider_by)
        texts.append(f"Each time window opens {by} earlier and closes {by} later than the customer asked for.")
    if day.slower_by:
        texts.append(f"The plan allows {day.slower_by:.3g}% more time for each drive.")
    return texts


def remarks(situation: Situation, number: int) -> list[str]:
    """Return the remarks for one vehicle's driver."""
    texts = suppositions(situation)[:1] if situation.day.wider_by else []
    if situation.duties[number].is_out:
        texts.append(f"{situation.name(number)} was taken out. Its day ends at its last stop.")
    return texts + handovers(situation, number)


def handovers(situation: Situation, number: int) -> list[str]:
    """Say which goods this vehicle must fetch, and which goods it has on board for other vehicles' stops."""
    name, label, texts = situation.name(number), situation.instance.label, []
    lacking: dict[int | None, list[str]] = {}
    for stop in situation.routes[number]:
        if situation.lacks_goods(number, stop) and not _is_delivered(situation, stop):
            lacking.setdefault(situation.holders.get(situation.keys[stop]), []).append(label(stop))
    for holder, labels in lacking.items():
        place = "the depot" if holder is None else _whereabouts(situation, holder)
        texts.append(
            f"{name} must fetch the goods for {listing(labels, 50)} from {place}. "
            "The planned times do not include that trip."
        )
    keys = sorted(key for key, holder in situation.holders.items() if holder == number and key in situation.stops)
    others = [stop for stop in map(situation.stop, keys) if situation.owners.get(stop) != number]
    if spare := [stop for stop in others if situation.has_goods(stop) and not _is_delivered(situation, stop)]:
        texts.append(f"{name} still has the goods for {listing(map(label, spare), 50)}.")
    return texts


def _whereabouts(situation: Situation, number: int) -> str:
    """Name a vehicle with its driver and, if it was taken out, with the last stop that it reached."""
    instance, done = situation.instance, situation.done(number)
    title = vehicle_text(instance.vehicle(number).title)
    if not situation.duties[number].is_out:
        return title
    if not done:
        return f"{title}, which stopped before its first stop"
    position = position_of(instance, done[-1])
    return f"{title}, whose last stop was {instance.label(done[-1])}" + (
        " at {:.5f}, {:.5f}".format(*position) if position else ""
    )


def _is_delivered(situation: Situation, stop: int) -> bool:
    past = situation.duties[situation.owners[stop]].past if stop in situation.owners else None
    times = past.visits.get(situation.keys[stop]) if past else None
    return times is not None and situation.day.now is not None and times[1] <= situation.day.now


def cancelled_stops(day: Day) -> dict[int, str]:
    """Return the label of each cancelled stop, by its key."""
    read = instance_of(day.source)
    return {key: read.label(stop) for stop, key in enumerate(keys_of(read)) if stop and key in day.cancelled}


def changes_since(earlier: Situation, situation: Situation) -> Changes:
    """Compare the plans, among the stops that the day has now. A vehicle that was renamed is the same vehicle."""

    def routes_of(plan: Situation) -> dict[str, list[str]]:
        keys = {
            plan.instance.vehicle(one).name: map(plan.keys.__getitem__, route) for one, route in plan.routes.items()
        }
        stops, label = situation.stops, situation.instance.label
        return {name: [label(stops[key]) for key in route if key in stops] for name, route in keys.items()}

    before, after = routes_of(earlier), routes_of(situation)
    if list(before) != list(after):  # The fleet was edited, or such an edit was undone.
        names = {new: old for old, new in earlier.names.items() if old != new}
        names |= {old: new for old, new in situation.names.items() if old != new}
        gone = {name: f"{name} (removed)" for name in names.values()}
        before = {names.get(name) or gone.get(name, name): route for name, route in before.items() if route}
    return changes_between(before, after)


def print_again(handout: Handout, printed: dict[str, str]) -> str:
    """Say whose sheets differ from those that were handed out. `printed` has each printed sheet's digest."""
    if not printed:
        return ""
    stale = [trip.number for trip in handout.trips if handout.digest(trip) != printed.get(trip.vehicle)]
    titles = [handout.instance.vehicle(number).title for number in stale]
    idle = [vehicle_text(name) for name in printed if name not in handout.violations]
    texts = [f"Sheets to print: {listing(map(vehicle_text, titles), 30)}."] if stale else []
    return " ".join(texts + ([f"No longer driving: {listing(idle, 30)}."] if idle else []))
