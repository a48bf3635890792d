"""Other days that might be, each planned from the present plan."""

from typing import NamedTuple

from edfa.model.words import counted, listing
from edfa.planning.day import Day, Duty
from edfa.planning.handing_out import changes_since
from edfa.planning.progress import take_out
from edfa.planning.situation import Figures, Situation
from edfa.planning.solving import Search, improve


class Suppositions(NamedTuple):
    like: str  # the vehicle of which there is one more
    without: str
    wider_by: float
    slower_by: float


class Tried(NamedTuple):
    day: Day
    figures: Figures
    remarks: list[str]


class Comparison(NamedTuple):
    present: Day
    tried: list[Tried]


def compare(present: Day, others: list[Day], search: Search) -> Comparison:
    """Those that a stopped search has not finished are left out, since they would look worse than they are."""
    tried = []
    for other in others:
        planned = Situation(improve(other, search).after(other.step))
        if search.stop and search.stop.is_set():
            break
        tried.append(Tried(planned.day, planned.figures, _remarks(present, planned)))
    return Comparison(present, tried)


def _remarks(present: Day, planned: Situation) -> list[str]:
    remarks = [f"{counted(len(changes_since(present, planned).moved), 'stop')} to another vehicle."]
    idle = [number for number, duty in planned.duties.items() if not duty.stops and not duty.is_out]
    if len(planned.day.extra_vehicles) > len(present.extra_vehicles) and len(planned.duties) in idle:
        remarks.append("The extra vehicle is not needed.")
    if spared := [one for one in idle if present.duties.get(planned.instance.vehicle(one).name, Duty()).stops]:
        remarks.append(f"No longer needed: {listing(map(planned.name, spared))}.")
    return remarks


def variants(day: Day, supposed: Suppositions) -> list[Day]:
    """Yet to be planned. The `step` of each says what it supposes."""
    situation = Situation(day)
    like, units = situation.name(situation.number(supposed.like)), situation.instance.units
    slower = ((1 + day.slower_by / 100) * (1 + supposed.slower_by / 100) - 1) * 100
    return [
        day.after(f"One more like {like}", extra_vehicles=(*day.extra_vehicles, supposed.like)),
        _one_fewer(situation, supposed.without),
        day.after(f"Windows ± {units.duration_text(supposed.wider_by)}", wider_by=day.wider_by + supposed.wider_by),
        day.after(f"Drives {supposed.slower_by:g}% longer", slower_by=round(slower, 6)),
    ]


def _one_fewer(situation: Situation, vehicle: str) -> Day:
    """The idle ones go too, or one of them would just take its place."""
    idle = {number: Duty(is_out=True) for number, route in situation.routes.items() if not route}
    day = take_out(situation.with_duties("", idle), vehicle)
    return day.after(f"Without {situation.name(situation.number(vehicle))}")
