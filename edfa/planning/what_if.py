"""What-ifs: the day with one more vehicle, one fewer, wider windows, or slower drives.

They are compared with the present day after a search has improved it, so no what-if gets the credit for the search.
"""

from collections.abc import Iterator
from typing import NamedTuple

from edfa.model.explain.violation_text import violation_text
from edfa.model.words import counted, listing
from edfa.planning.day import EXTRA_ROW, Day
from edfa.planning.handing_out import changes_since
from edfa.planning.progress import take_out
from edfa.planning.situation import Figures, Situation
from edfa.planning.solving import Search, improve

SEARCHES = 5  # One comparison plans so many days.


class ScenarioSettings(NamedTuple):
    like: str  # The name of the vehicle of which there is one more.
    without: str  # The name of the vehicle that is taken out.
    wider_by: float
    slower_by: float  # In per cent.


class ScenarioResult(NamedTuple):
    day: Day  # Its `step` says what is supposed.
    figures: Figures
    remarks: list[str]
    as_printed: str = ""  # What happens if the drivers keep to the present plan all the same.


class Comparison(NamedTuple):
    present: Day
    tried: list[ScenarioResult]  # The first is the present day, improved.


def compare(present: Day, supposed: ScenarioSettings, search: Search) -> Comparison:
    """Plan each what-if. Those that a stopped search has not finished are left out, since they would look worse."""
    tried = []
    for one in _tried(present, supposed, search):
        if search.stop and search.stop.is_set():
            break
        tried.append(one)
    return Comparison(present, tried)


def _tried(present: Day, supposed: ScenarioSettings, search: Search) -> Iterator[ScenarioResult]:
    def planned(day: Day, *remarks: str, idle: frozenset[int] = frozenset()) -> ScenarioResult:
        situation = Situation(improve(day, search, unused=idle).after(day.step))
        return ScenarioResult(situation.day, situation.figures, [*remarks, *_remarks(present, situation)])

    yield (improved := planned(present.after("Your plan, improved")))
    day, situation = improved.day, Situation(improved.day)
    like, without = (situation.name(situation.number(name)) for name in (supposed.like, supposed.without))
    yield planned(day.after(f"One more vehicle like {like}", extra_vehicles=(*day.extra_vehicles, supposed.like)))

    idle = frozenset(one for one, route in situation.routes.items() if not route and not situation.why_fixed(one))
    idle -= {situation.number(supposed.without)}
    remarks = ["No unused vehicle may replace it."] if idle else []
    yield planned(take_out(day, supposed.without).after(f"Without {without}"), *remarks, idle=idle)

    step = f"Windows {situation.instance.units.duration_text(supposed.wider_by)} wider at each end"
    yield planned(day.after(step, wider_by=day.wider_by + supposed.wider_by))

    slower_by = round(((1 + day.slower_by / 100) * (1 + supposed.slower_by / 100) - 1) * 100, 6)
    as_printed = _as_printed(Situation(present), Situation(present.after("", slower_by=slower_by)))
    step = f"Drives {supposed.slower_by:g}% longer"
    yield planned(day.after(step, slower_by=slower_by))._replace(as_printed=as_printed)


def _as_printed(present: Situation, slower: Situation) -> str:
    """Say what goes wrong on the slower day if each vehicle leaves when the present plan says."""
    instance = slower.instance
    trips = [slower.drive(number, present.routes[number], trip.departure) for number, trip in present.trips.items()]
    visits = [visit for trip in trips for visit in trip.calls[len(slower.done(trip.number)) :]]
    late = sorted((visit for visit in visits if visit.late), key=lambda visit: -visit.late)
    if late:
        length = instance.units.duration_text
        each = (f"{instance.names[one.stop] or one.id} by {length(max(round(one.late), 1))}" for one in late)
        return f"With your present plan, {counted(len(late), 'stop')} would be late: {listing(each, 5)}."
    faults = [violation_text(instance, fault) for trip in trips for fault in slower.faults(trip)]
    return " ".join(["With your present plan, no stop would be late.", *faults[:2]])


def _remarks(present: Day, planned: Situation) -> list[str]:
    before = Situation(present)
    moved = len(changes_since(before, planned).moved)
    remarks = [f"{counted(moved, 'stop')} would go to another vehicle."] if moved else []
    if lost := [stop for stop in planned.unserved if before.stops.get(planned.keys[stop]) in before.owners]:
        names = (planned.instance.names[stop] or planned.instance.ids[stop] for stop in lost)
        remarks.insert(0, f"No longer served: {listing(names, 5)}.")
    idle = [number for number, duty in planned.duties.items() if not duty.stops and not duty.is_out]
    extras = [number for number, duty in planned.duties.items() if duty.row == EXTRA_ROW]
    if len(extras) > len(present.extra_vehicles) and extras[-1] in idle:
        remarks.append("The extra vehicle is not needed.")
    driving = {trip.vehicle for trip in before.trips.values()}
    if spared := [one for one in idle if planned.instance.vehicle(one).name in driving]:
        remarks.append(f"No longer needed: {listing(map(planned.name, spared))}.")
    return remarks
