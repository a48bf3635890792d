"""Turns an upload into what the solver runs on."""

from contextlib import suppress
from typing import NamedTuple

from edfa.model.errors import InputError
from edfa.model.plan.checker import Report
from edfa.model.plan.unserved import blocking_stops, impossible_stops
from edfa.model.problem.instance import Instance
from edfa.planning.reading import instance_of, plan_of
from edfa.planning.source import Source
from edfa.ui.reading.services import Services


class Solvable(NamedTuple):
    instance: Instance  # without the stops that no vehicle can serve
    present_plan: Report | None  # checked on all stops, also those that the instance leaves out
    is_a_day: bool = False  # The Planner keeps its plan, so the Solve page only plays a search.


def solvable(source: Source) -> Solvable:
    whole = instance_of(source)
    left_out = list(blocking_stops(whole))
    instance = Services().with_any_shapes(whole.without(left_out) if left_out else whole, source)
    if "plan" in source.files:
        with suppress(InputError):  # the Upload page says why the plan cannot be read
            return Solvable(instance, plan_of(source, whole).check(whole, impossible_stops(whole)))
    return Solvable(instance, None)
