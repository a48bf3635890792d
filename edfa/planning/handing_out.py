"""What a day's drivers are handed, and what has changed for them."""

from edfa.io.write.handout import Handout, usual_columns
from edfa.model.changes import Changes, changes_between
from edfa.model.vehicles import vehicle_text
from edfa.model.words import counted, listing
from edfa.planning.day import Day
from edfa.planning.problem import keys_of
from edfa.planning.reading import instance_of
from edfa.planning.situation import Situation


def handout_of(situation: Situation) -> Handout:
    day, instance = situation.day, situation.drawn
    warnings = suppositions(situation)
    if situation.unserved:
        warnings.insert(0, f"This plan leaves out {counted(len(situation.unserved), 'stop')} of {instance.customers}.")
    if cancelled := cancelled_stops(day):
        warnings.append(f"Cancelled: {listing(cancelled.values(), 50)}.")
    headers = instance._table.header if instance._table else []
    return Handout(
        instance,
        list(situation.trips.values()),
        {instance.ids[stop]: reason for stop, reason in situation.unserved.items()},
        [*warnings, *instance.warnings],
        day.date,
        usual_columns(instance) if day.sheet_columns is None else [one for one in day.sheet_columns if one in headers],
        {trip.vehicle: remarks(situation, number) for number, trip in situation.trips.items()},
    )


def suppositions(situation: Situation) -> list[str]:
    """In what the plan departs from the file."""
    day, texts = situation.day, []
    if day.wider_by:
        by = situation.instance.units.duration_text(day.wider_by)
        texts.append(f"Each window opens {by} sooner and closes {by} later than was ordered.")
    if day.slower_by:
        texts.append(f"Each drive is given {day.slower_by:.3g}% more time.")
    return texts


def remarks(situation: Situation, number: int) -> list[str]:
    """For one vehicle's driver."""
    texts = suppositions(situation)[:1] if situation.day.wider_by else []
    if situation.duties[number].is_out:
        texts.append(f"{situation.name(number)} was taken out. Its day ends at its last stop.")
    return texts + handovers(situation, number)


def handovers(situation: Situation, number: int) -> list[str]:
    """The goods that are not on the vehicle that is to deliver them."""
    past, name, label, texts = situation.duties[number].past, situation.name(number), situation.instance.label, []
    if lacking := [label(stop) for stop in situation.routes[number] if situation.lacks_goods(number, stop)]:
        cause = (
            f"{name} left without the goods for"
            if past
            else "On another vehicle, and not at the depot, are the goods for"
        )
        texts.append(f"{cause} {listing(lacking, 50)}. The plan allows no time for getting them.")
    aboard = [situation.stops[key] for key in sorted(past.aboard) if key in situation.stops] if past else []
    if spare := [stop for stop in aboard if situation.owners.get(stop) != number and situation.has_goods(stop)]:
        texts.append(f"{name} still has the goods for {listing(map(label, spare), 50)}.")
    return texts


def cancelled_stops(day: Day) -> dict[int, str]:
    """By key, what they are called."""
    read = instance_of(day.source)
    return {key: read.label(stop) for stop, key in enumerate(keys_of(read)) if stop and key in day.cancelled}


def changes_since(earlier: Day, situation: Situation) -> Changes:
    """Among the stops that the day has now."""

    def named(day: Day) -> dict[str, list[str]]:
        stops, label = situation.stops, situation.instance.label
        return {name: [label(stops[key]) for key in duty.stops if key in stops] for name, duty in day.duties.items()}

    return changes_between(named(earlier), named(situation.day))


def print_again(handout: Handout, printed: dict[str, str]) -> str:
    """Whose sheets differ from those that were handed out, of which `printed` has the digests."""
    if not printed:
        return ""
    stale = [trip.number for trip in handout.trips if handout.digest(trip) != printed.get(trip.vehicle)]
    titles = [handout.instance.vehicle(number).title for number in stale]
    idle = [vehicle_text(name) for name in printed if name not in handout.faults]
    texts = [f"Sheets to print: {listing(map(vehicle_text, titles), 30)}."] if stale else []
    return " ".join(texts + ([f"No longer driving: {listing(idle, 30)}."] if idle else []))
