"""The time that a plan has to spare before its stops close.

A stop is tight if its vehicle is ready to serve it less than `Instance.margin` before it closes. A vehicle that comes
early and waits for a short window has time to spare, so such a stop is not tight.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from edfa.model.plan.trip import BREAK, Trip, Visit
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import Window
from edfa.model.tolerance import exceeds

DEFAULT_MARGIN = 5.0  # minutes

_ROUNDING = 1e-6


def tight_stops(instance: Instance, trips: Iterable[Trip]) -> dict[int, float]:
    """Return the time to spare at each tight stop, by the stop's number. A stop that is late is not listed."""
    tight = {}
    for visit in _calls(instance, trips) if instance.margin else ():
        closes = instance.closing_time(visit.stop, visit.start)
        if (
            closes is not None
            and closes - visit.arrival < instance.margin - _ROUNDING
            and not exceeds(visit.start, closes)
        ):
            tight[visit.stop] = max(closes - visit.arrival, 0.0)
    return tight


def shortfall(instance: Instance, trips: Iterable[Trip]) -> float:
    """Return the time that all tight stops together lack of the margin."""
    return sum(instance.margin - spare for spare in tight_stops(instance, trips).values())


def narrowed(instance: Instance, trips: Sequence[Trip], keeps_trips_feasible: bool) -> Instance:
    """Return the instance with its windows closing earlier, so that a plan that keeps them has the margin.

    A stop that is tight in `trips` may be unable to get the whole margin. Its window closes no earlier than a vehicle
    can reach it directly or, with `keeps_trips_feasible`, no earlier than `trips` reach it.
    """
    tight = tight_stops(instance, trips)
    arrivals = {
        visit.stop: visit.arrival if keeps_trips_feasible else min(visit.arrival, _soonest(instance, visit.stop))
        for visit in _calls(instance, trips)
        if visit.stop in tight
    }
    ready, due, service = instance.ready.copy(), instance.due.copy(), instance.service.copy()
    needs = list(instance.rules.needs)
    for stop in range(1, instance.customers + 1):
        windows: list[Window] = [
            (opens, max(closes - instance.margin, min(arrivals.get(stop, -math.inf), closes)))
            for opens, closes in instance.windows[stop]
        ]
        due[stop] = windows[-1][1]
        if len(windows) > 1:
            needs[stop] = needs[stop]._replace(windows=tuple((window[0], max(window)) for window in windows))
            due[stop] = max(windows[-1])
        elif due[stop] < ready[stop]:  # The window is shorter than the margin, so the vehicle comes early and waits.
            service[stop] += ready[stop] - due[stop]
            ready[stop] = due[stop]
    rules = instance.stated_rules and replace(instance.rules, needs=tuple(needs))
    return replace(instance, ready=ready, due=due, service=service, stated_rules=rules, margin=0.0)


def _calls(instance: Instance, trips: Iterable[Trip]) -> list[Visit]:
    """Return the visits to customers. After a break at a stop, the arrival there is the end of that break."""
    visits = (visit for trip in trips for visit in trip.agenda)
    return [visit for visit in visits if visit.id != BREAK and 0 < visit.stop <= instance.customers]


def _soonest(instance: Instance, stop: int) -> float:
    """Return when the first vehicle that may serve the stop can be there, if it drives there directly."""
    rules = instance.rules
    vehicles = [kind[0] for kind in rules.kinds if rules.needs[stop].admits(kind[0])]
    return min(
        instance.working_hours(one)[0] + instance.service.item(one.start) + instance.travel_time.item(one.start, stop)
        for one in vehicles
    )
