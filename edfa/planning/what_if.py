"""Other days that might be, each planned from the present plan."""

from typing import NamedTuple

from edfa.planning.day import Day, Duty
from edfa.planning.progress import take_out
from edfa.planning.situation import Situation


class Suppositions(NamedTuple):
    like: str  # the vehicle of which there is one more
    without: str
    wider_by: float
    slower_by: float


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
