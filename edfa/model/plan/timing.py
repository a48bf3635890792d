"""The scheduler's choices: which window a route meets at each stop, where its break falls, and when it leaves.

Most routes leave only the departure to choose. For the others, every possible timing is followed stop by stop, and a
timing is dropped once another is as good in every respect.

A vehicle leaves late to spare waiting, but never so late that a stop loses its margin or is served after it closes.
That limit is the forward time slack of Savelsbergh (1992). A stop is the better place for a break, so the break is
taken on the road only if no break at a stop keeps the rules.
"""

import math
from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import LARGEST, Window
from edfa.model.problem.vehicles import Vehicle
from edfa.model.tolerance import exceeds

_FEW_TIMINGS = 16  # Up to this many timings are compared faster one by one than as arrays.
_ROUNDING = 1e-6


class Task(NamedTuple):
    """A visit or a break, together with the drive that leads to it."""

    stop: int | None  # None for the break.
    travel: float
    opens: float
    closes: float
    length: float
    margin: float = 0.0
    may_interrupt: bool = False  # This is a break that may start anywhere on its drive.


class Timing(NamedTuple):
    """One possible timing of the start of a route: the tasks that were chosen, and their figures."""

    overrun: float  # The lateness that the rules do not allow.
    late: float  # All lateness, also that which soft windows allow.
    clock: float  # When the last task ends, if the vehicle leaves as its shift starts.
    busy: float  # How long the tasks take without any waiting.
    latest: float  # The latest departure that makes no task later than it must be.
    rested: bool = False
    shortfall: float = 0.0  # What the stops lack of their margin, however early the vehicle leaves.
    latest_with_margin: float = math.inf  # The latest departure that takes no more of any stop's margin.
    tasks: tuple[Task, ...] = ()

    def then(self, *tasks: Task, lateness_allowed: float = 0.0) -> "Timing":
        """Return this timing, continued with the tasks."""
        overrun, late, clock, busy, latest, rested, shortfall, latest_with_margin, earlier = self
        for stop, travel, opens, closes, length, margin, _ in tasks:
            arrival, busy = clock + travel, busy + travel
            start = opens if opens > arrival else arrival
            if start > closes:
                late += _excess(start, closes)
                overrun += start - closes - lateness_allowed if exceeds(start, closes + lateness_allowed) else 0.0
            latest = min(latest, (start if start > closes else closes) - busy)
            if margin:
                shortfall += _excess(arrival, closes - margin)
                latest_with_margin = min(latest_with_margin, max(closes - margin, arrival) - busy)
            clock, busy, rested = start + length, busy + length, rested or stop is None
        return Timing(overrun, late, clock, busy, latest, rested, shortfall, latest_with_margin, earlier + tasks)

    @property
    def departure(self) -> float:
        """The latest departure with which the route does not end later."""
        return min(self.latest, self.clock - self.busy)

    def safe_departure(self, max_duration: float) -> float:
        """Return `departure`, made earlier for the margin as far as the limit on the working day allows."""
        return min(self.departure, max(self.latest_with_margin, self.clock - max_duration))

    def has_lost_nothing_since(self, before: "Timing") -> bool:
        is_as_free = self.latest == before.latest and self.latest_with_margin == before.latest_with_margin
        return is_as_free and self.late == before.late and self.shortfall == before.shortfall

    def is_as_good_as(self, other: "Timing") -> bool:
        """Compare in every respect. This also compares timings whose figures are arrays, and then returns an array."""
        is_as_early = (self.late <= other.late) & (self.clock <= other.clock) & (self.busy <= other.busy)
        is_as_safe = (self.shortfall <= other.shortfall) & (self.latest_with_margin >= other.latest_with_margin)
        is_no_worse = (self.overrun == other.overrun) & is_as_early & is_as_safe & (self.latest >= other.latest)
        return (self.rested == other.rested) & ((self.overrun < other.overrun) | is_no_worse)


def _excess(value: float, limit: float) -> float:
    return value - limit if exceeds(value, limit) else 0.0


def fixed_tasks(instance: Instance, vehicle: Vehicle, here: int, route: Sequence[int]) -> list[Task]:
    """Return the tasks from `here` to the end of the route, without a break and with each stop's first window."""
    tasks, needs = [], instance.rules.needs
    for stop in route:
        service = instance.service.item(stop) + needs[stop].setup_after(needs[here])
        opens, closes = instance.windows[stop][0]
        tasks.append(Task(stop, instance.travel_time.item(here, stop), opens, closes, service, instance.margin))
        here = stop
    if vehicle.end is not None:
        homeward = instance.travel_time.item(here, vehicle.end)
        tasks.append(Task(vehicle.end, homeward, -math.inf, instance.working_hours(vehicle)[1], 0.0))
    return tasks


def best_timing(
    instance: Instance, vehicle: Vehicle, so_far: Timing, here: int, route: Sequence[int], slot: int | None
) -> Timing:
    """Continue a timing from `here` along the route. The break stays in its `slot` unless another place is better."""
    tasks = fixed_tasks(instance, vehicle, here, route)
    if vehicle.rest is None and all(len(instance.windows[stop]) == 1 for stop in route):
        return so_far.then(*tasks)

    def rank(timing: Timing) -> tuple[float, ...]:
        """Return the figures by which the lowest timing is the best. The first is 0 if the timing keeps the rules."""
        limit = vehicle.max_duration
        duration = timing.clock - timing.safe_departure(limit)
        overtime = duration - limit if exceeds(timing.clock, timing.departure + limit) else 0
        cost = vehicle.hour_cost / 60 * duration + (instance.rules.late_cost or 0.0) * timing.late
        figures = (timing.shortfall, cost, timing.late, duration)
        if vehicle.always_rests:  # Of equally good places for that break, take one at which the route ends first.
            figures = (*(round(figure, 8) for figure in figures), timing.clock)  # type: ignore[assignment]
        return timing.overrun + overtime, *figures

    def best_of(on_the_road: bool, slot: int | None = None) -> Timing:
        return min(_all_timings(instance, vehicle, so_far, tasks, on_the_road, slot), key=rank)

    best, on_the_road = best_of(False), False
    if vehicle.rest and not so_far.rested and rank(best)[0] and not rank(other := best_of(True))[0]:
        best, on_the_road = other, True
    if slot is None or so_far.rested or not best.rested:
        return best
    kept = best_of(on_the_road, slot)
    return kept if kept.rested and np.allclose(rank(kept), rank(best), rtol=0, atol=_ROUNDING) else best


def _all_timings(
    instance: Instance, vehicle: Vehicle, so_far: Timing, tasks: list[Task], on_the_road: bool, slot: int | None
) -> list[Timing]:
    """Return the timings that may be the best. With a `slot`, the break may be only there, or only on that drive."""
    timings, rules = [so_far], instance.rules
    rest = vehicle.rest and Task(None, 0.0, vehicle.rest.opens, vehicle.rest.closes, vehicle.rest.minutes)

    def setting_out(index: int, travel: float, may_rest_after: bool = True) -> list[tuple[Timing, float]]:
        """Return the timings that begin a drive, with or without the break, each with the driving that is left."""
        breaks = []
        if rest and on_the_road and (slot is None or slot // 2 == index):
            # The drive ends at the same time as if the break followed it, and could start later by the drive's length.
            breaks.append(rest._replace(travel=travel, closes=rest.closes + travel, may_interrupt=True))
        if rest and not on_the_road and slot in (None, 2 * index):
            breaks.append(rest)
        if rest and not on_the_road and slot in (None, 2 * index + 1) and may_rest_after:
            breaks.append(rest._replace(travel=travel))
        resting = [(one.then(task), travel - task.travel) for task in breaks for one in timings if not one.rested]
        return [(timing, travel) for timing in timings] + resting

    visits = tasks if vehicle.end is None else tasks[:-1]
    for index, (stop, travel, _, _, service, margin, _) in enumerate(visits):
        assert stop is not None
        arriving, timings = setting_out(index, travel), []
        for timing, drive in arriving:
            for window in _not_passed(instance.windows[stop], timing.clock + drive):
                visit = Task(stop, drive, *window, service, margin)
                timings.append(timing.then(visit, lateness_allowed=rules.lateness_allowed))
                if timings[-1].has_lost_nothing_since(timing):  # Then no later window is better.
                    break
        is_few = len(timings) <= _FEW_TIMINGS
        timings = _unbeaten(timings) if is_few else _unbeaten_of_many(timings, vehicle, rules.late_cost or 0)
    if vehicle.end is None:
        if vehicle.always_rests:
            timings = [timing for timing, _ in setting_out(len(visits), 0.0, may_rest_after=False)]
        closes = instance.working_hours(vehicle)[1]
        timings = [one._replace(overrun=one.overrun + _excess(one.clock, closes)) for one in timings]
    else:
        homeward = setting_out(len(visits), tasks[-1].travel, vehicle.always_rests)
        timings = [timing.then(tasks[-1]._replace(travel=drive)) for timing, drive in homeward]
    if rest and vehicle.always_rests:
        return [timing for timing in timings if timing.rested] or timings
    # Only a trip that has begun, and ends where it is, may have no timing left with its break.
    return [one for one in timings if not rest or one.rested or not exceeds(one.clock, rest.closes)] or timings


def _not_passed(windows: tuple[Window, ...], arrival: float) -> tuple[Window, ...]:
    """Leave out each window that has closed before the arrival, if the next one has opened by then."""
    first = 0
    while first + 1 < len(windows) and windows[first + 1][0] <= arrival and exceeds(arrival, windows[first][1]):
        first += 1
    return windows[first:]


def _unbeaten(timings: list[Timing]) -> list[Timing]:
    """Drop each timing that another timing is as good as in every respect."""
    kept: list[Timing] = []
    for timing in timings:
        if not any(other.is_as_good_as(timing) for other in kept):
            kept = [other for other in kept if not timing.is_as_good_as(other)]
            kept.append(timing)
    return kept


def _unbeaten_of_many(timings: list[Timing], vehicle: Vehicle, late_cost: float) -> list[Timing]:
    """Do as `_unbeaten` does, for all pairs at once. Also drop each timing that another is sure to beat in the end.

    With several soft windows, hundreds of timings are each the best in some respect. But to leave a minute later saves
    at most a minute's pay, so that can already be weighed against the lateness.
    """
    columns: Any = np.array([timing[:-1] for timing in timings], float).T  # Their tasks are left out.
    one, other = Timing(*columns[:, :, None]), Timing(*columns)
    is_ahead = (one.rested == other.rested) & (one.overrun == other.overrun) & (one.clock <= other.clock)
    if vehicle.max_duration < math.inf:
        is_ahead &= one.latest >= other.latest
    leaves = np.minimum(np.minimum(other.latest, other.latest_with_margin), LARGEST)
    gain = late_cost * (other.late - one.late) - vehicle.hour_cost / 60 * np.maximum(leaves - leaves[:, None], 0.0)
    wins = (one.shortfall < other.shortfall - _ROUNDING) | ((one.shortfall <= other.shortfall) & (gain > _ROUNDING))
    is_as_good = np.asarray(one.is_as_good_as(other))
    is_before = np.tri(len(timings), k=-1, dtype=bool).T  # Of two equal timings, the first is kept.
    beats = (is_ahead & wins) | (is_as_good & (is_before | ~is_as_good.T))
    return list(compress(timings, ~beats.any(axis=0)))
