"""A route's times under a real fleet's rules: which window it meets, where its break falls, and when it leaves.

Every way to drive the route is followed, stop by stop, and a way is dropped once another is as good in every respect.
A vehicle leaves late to spare waiting, but never so late that a stop loses its margin or is served after it closes.
A stop is the better place for a break, so the break is taken on the road only if no break at a stop keeps the rules.
"""

import math
from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from edfa.model.plan.trip import Rest, Trip, Visit
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import LARGEST, Window
from edfa.model.problem.vehicles import Vehicle
from edfa.model.tolerance import exceeds

_FEW_WAYS = 16  # up to so many are compared faster one by one than as arrays
_ROUNDING = 1e-6
_MOST_SLOW_TRIPS = 200

# A run checks and shows one plan many times, so the trips that take long to schedule are kept.
_slow_trips = WeakKeyDictionary[Instance, dict[object, Trip]]()


class _Task(NamedTuple):
    """A visit or a break, and the drive to it."""

    stop: int | None  # None for the break
    travel: float
    opens: float
    closes: float
    length: float
    margin: float = 0.0
    may_interrupt: bool = False  # a break that may start anywhere on its drive


class _Way(NamedTuple):
    """One way to have come so far."""

    overrun: float  # lateness that is not allowed
    late: float  # and that which is
    clock: float  # on leaving as the shift starts
    busy: float  # without any waiting
    latest: float  # departure that makes nothing later
    rested: bool = False
    shortfall: float = 0.0  # what its stops lack of their margin, however early it leaves
    latest_with_margin: float = math.inf  # departure that makes no stop tighter
    tasks: tuple[_Task, ...] = ()

    def then(self, task: _Task, lateness_allowed: float = 0.0) -> "_Way":
        arrival, busy = self.clock + task.travel, self.busy + task.travel
        start, aim = max(arrival, task.opens), task.closes - task.margin if task.margin else math.inf
        late = start - task.closes if exceeds(start, task.closes) else 0.0
        overrun = late - lateness_allowed if exceeds(start, task.closes + lateness_allowed) else 0.0
        return _Way(
            self.overrun + overrun,
            self.late + late,
            start + task.length,
            busy + task.length,
            min(self.latest, max(task.closes, start) - busy),
            self.rested or task.stop is None,
            self.shortfall + _over(arrival, aim),
            min(self.latest_with_margin, max(aim, arrival) - busy),
            (*self.tasks, task),
        )

    @property
    def departure(self) -> float:
        """As late as it can be without the route ending later."""
        return min(self.latest, self.clock - self.busy)

    def safe_departure(self, max_duration: float) -> float:
        """Earlier than `departure` by what the margin needs, as far as the limit on the working day allows."""
        return min(self.departure, max(self.latest_with_margin, self.clock - max_duration))

    def has_lost_nothing_since(self, before: "_Way") -> bool:
        is_as_free = self.latest == before.latest and self.latest_with_margin == before.latest_with_margin
        return is_as_free and self.late == before.late and self.shortfall == before.shortfall

    def is_as_good_as(self, other: "_Way") -> bool:
        """This also compares ways whose figures are arrays, and then returns an array."""
        is_as_early = (self.late <= other.late) & (self.clock <= other.clock) & (self.busy <= other.busy)
        is_as_safe = (self.shortfall <= other.shortfall) & (self.latest_with_margin >= other.latest_with_margin)
        is_no_worse = (self.overrun == other.overrun) & is_as_early & is_as_safe & (self.latest >= other.latest)
        return (self.rested == other.rested) & ((self.overrun < other.overrun) | is_no_worse)


def working_hours(instance: Instance, vehicle: Vehicle) -> Window:
    """When it may begin to load, and when it must have ended: its shift, within the hours of its depots."""
    closing = math.inf if vehicle.end is None else instance.due.item(vehicle.end)
    return max(vehicle.shift_start, instance.ready.item(vehicle.start)), min(vehicle.shift_end, closing)


def windows_of(instance: Instance, stop: int) -> tuple[Window, ...]:
    several = instance.rules.needs[stop].windows if instance.rules else ()
    return several or ((instance.ready.item(stop), instance.due.item(stop)),)


def demands_of(instance: Instance, stop: int) -> tuple[float, ...]:
    """Of each kind of load."""
    rules = instance.rules
    others = (rules.needs[stop].other_demands or (0.0,) * (len(rules.load_names) - 1)) if rules else ()
    return instance.demand.item(stop), *others


def pickups_of(instance: Instance, stop: int) -> tuple[float, ...]:
    rules = instance.rules
    return (rules.needs[stop].pickups or (0.0,) * len(rules.load_names)) if rules else (0.0,)


def fleet_trip(
    instance: Instance, vehicle: Vehicle, route: Sequence[int], begun: Trip | None = None, slot: int | None = None
) -> Trip:
    """The cheapest way to drive the route that keeps the rules on time or, if none does, one that comes near.

    The times of a trip that has `begun` stay as they are. Its visits are the depot and the route's first stops.
    The break stays in its `slot`, which `break_slot` gives, unless another place for it is better.
    """
    if begun or effort_of(instance, route) == len(route):
        return _scheduled(instance, vehicle, route, begun, slot)
    known, key = _slow_trips.setdefault(instance, {}), (vehicle, tuple(route), slot)
    if (trip := known.get(key)) is None:
        if len(known) >= _MOST_SLOW_TRIPS:
            known.clear()
        trip = known[key] = _scheduled(instance, vehicle, route, None, slot)
    return trip


def effort_of(instance: Instance, route: Sequence[int]) -> int:
    """Estimate the work of scheduling the route. An ordinary stop counts 1, and a stop with 8 soft windows 64."""
    if instance.rules is None or instance.rules.late_cost is None:
        return len(route)
    return sum(len(windows_of(instance, stop)) ** 2 for stop in route)


def _scheduled(
    instance: Instance, vehicle: Vehicle, route: Sequence[int], begun: Trip | None, slot: int | None
) -> Trip:
    assert instance.rules
    late_cost = instance.rules.late_cost or 0.0

    def merit(way: _Way) -> tuple[float, ...]:
        duration = way.clock - way.safe_departure(vehicle.max_duration)
        overtime = duration - vehicle.max_duration if exceeds(way.clock, way.departure + vehicle.max_duration) else 0
        cost = vehicle.hour_cost / 60 * duration + late_cost * way.late
        if vehicle.always_rests:  # Of equally good places for that break, take one at which the route ends first.
            return (
                way.overrun + overtime,
                *(round(one, 8) for one in (way.shortfall, cost, way.late, duration)),
                way.clock,
            )
        return way.overrun + overtime, way.shortfall, cost, way.late, duration

    def keeps_rules(way: _Way) -> bool:
        return merit(way)[0] == 0

    def best_way(first: _Way, here: int, done: int) -> _Way:
        def best_of(on_the_road: bool, slot: int | None = None) -> _Way:
            return min(_ways(instance, vehicle, first, here, route[done:], on_the_road, slot), key=merit)

        best, on_the_road = best_of(False), False
        if vehicle.rest and not first.rested and not keeps_rules(best) and keeps_rules(other := best_of(True)):
            best, on_the_road = other, True
        if slot is None or first.rested or not best.rested:
            return best
        kept = best_of(on_the_road, abs(slot) - 2 * done)
        return kept if kept.rested and np.allclose(merit(kept), merit(best), rtol=0, atol=1e-6) else best

    loading = instance.service.item(vehicle.start)
    earliest = working_hours(instance, vehicle)[0] + loading
    if begun is None:
        way = best_way(_Way(0.0, 0.0, earliest, 0.0, math.inf), vehicle.start, 0)
        leaves = max(way.safe_departure(vehicle.max_duration), earliest)
        depot = Visit(vehicle.start, instance.ids[vehicle.start], leaves - loading, leaves - loading, leaves, 0.0)
        begun = Trip(vehicle.name, vehicle.number, [depot], 0.0)
    else:
        free = free_from(begun)
        first = _Way(0.0, 0.0, free, free - begun.departure, begun.departure, begun.rest is not None)
        way = best_way(first, begun.visits[-1].stop, len(begun.visits) - 1)
    return _driven(instance, vehicle, route, way, begun)


def break_slot(trip: Trip) -> int | None:
    """Return where the trip has its break: 0 is before its first drive, 1 is after that drive, and so on.

    A break on the road has a negative slot: -1 is during the first drive, -3 is during the second, and so on.
    """
    if trip.rest is None:
        return None
    if trip.rests_on_the_road:
        return -2 * trip.rest.visit - 1
    return 2 * trip.rest.visit - (trip.rest.start < trip.visits[trip.rest.visit].departure)


def free_from(begun: Trip) -> float:
    """When the vehicle can go on from its last visit so far."""
    return max(begun.visits[-1].departure, begun.rest.end if begun.rest else -math.inf)


def loads_along(instance: Instance, route: Sequence[int]) -> list[list[float]]:
    """Of each kind: on leaving the depot, and on leaving each stop."""
    demands = [demands_of(instance, stop) for stop in route]
    loads = [[sum(amounts) for amounts in zip(*demands, strict=True)] or [0.0] * len(demands_of(instance, 0))]
    for stop, delivered in zip(route, demands, strict=True):
        changes = zip(loads[-1], delivered, pickups_of(instance, stop), strict=True)
        loads.append([max(load - demand, 0.0) + pickup for load, demand, pickup in changes])
    return loads


def _ways(
    instance: Instance,
    vehicle: Vehicle,
    first: _Way,
    here: int,
    route: Sequence[int],
    on_the_road: bool,
    slot: int | None,
) -> list[_Way]:
    """With a `slot`, the break may be taken only there or, if it is `on_the_road`, only on that drive."""
    assert instance.rules
    ways, closes = [first], working_hours(instance, vehicle)[1]
    rest = vehicle.rest and _Task(None, 0.0, vehicle.rest.opens, vehicle.rest.closes, vehicle.rest.minutes)
    lateness_allowed = instance.rules.lateness_allowed

    def setting_out(index: int, travel: float, may_rest_after: bool = True) -> list[tuple[_Way, float]]:
        """Return the ways to begin a drive, with or without the break, each with the driving that is left."""
        breaks = []
        if rest and on_the_road and (slot is None or slot // 2 == index):
            # The drive ends at the same time as if the break followed it, and could start later by the drive's length.
            breaks.append(rest._replace(travel=travel, closes=rest.closes + travel, may_interrupt=True))
        if rest and not on_the_road and slot in (None, 2 * index):
            breaks.append(rest)
        if rest and not on_the_road and slot in (None, 2 * index + 1) and may_rest_after:
            breaks.append(rest._replace(travel=travel))
        resting = [(way.then(task), travel - task.travel) for task in breaks for way in ways if not way.rested]
        return [(way, travel) for way in ways] + resting

    for index, stop in enumerate(route):
        service = instance.service.item(stop) + instance.rules.needs[stop].setup_after(instance.rules.needs[here])
        windows, arriving = windows_of(instance, stop), setting_out(index, instance.travel_time.item(here, stop))
        ways = []
        for way, drive in arriving:
            for window in _not_passed(windows, way.clock + drive):
                ways.append(way.then(_Task(stop, drive, *window, service, instance.margin), lateness_allowed))
                if ways[-1].has_lost_nothing_since(way):  # Then no later window is better.
                    break
        ways = _best_of(ways) if len(ways) <= _FEW_WAYS else _best_of_many(ways, vehicle, instance.rules.late_cost or 0)
        here = stop
    if vehicle.end is None:
        if vehicle.always_rests:
            ways = [way for way, _ in setting_out(len(route), 0.0, may_rest_after=False)]
        ways = [way._replace(overrun=way.overrun + _over(way.clock, closes)) for way in ways]
    else:
        homeward = setting_out(len(route), instance.travel_time.item(here, vehicle.end), vehicle.always_rests)
        ways = [way.then(_Task(vehicle.end, drive, -math.inf, closes, 0.0)) for way, drive in homeward]
    if rest and vehicle.always_rests:
        return [way for way in ways if way.rested] or ways
    # Only a trip that has begun, and ends where it is, may have no way left to take its break.
    return [way for way in ways if not rest or way.rested or not exceeds(way.clock, rest.closes)] or ways


def _over(value: float, limit: float) -> float:
    return value - limit if exceeds(value, limit) else 0.0


def _not_passed(windows: tuple[Window, ...], arrival: float) -> tuple[Window, ...]:
    """Leave out each window that has closed before the arrival, if the next one has opened by then."""
    first = 0
    while first + 1 < len(windows) and windows[first + 1][0] <= arrival and exceeds(arrival, windows[first][1]):
        first += 1
    return windows[first:]


def _best_of_many(ways: list[_Way], vehicle: Vehicle, late_cost: float) -> list[_Way]:
    """Like `_best_of`, but also drop each way that another is sure to beat in the end. All pairs are compared at once.

    With several soft windows, hundreds of ways are each the best in some respect. But to leave a minute later saves at
    most a minute's pay, so that can already be weighed against the lateness.
    """
    columns: Any = np.array([way[:-1] for way in ways], float).T  # without their tasks
    one, other = _Way(*columns[:, :, None]), _Way(*columns)
    is_ahead = (one.rested == other.rested) & (one.overrun == other.overrun) & (one.clock <= other.clock)
    if vehicle.max_duration < math.inf:
        is_ahead &= one.latest >= other.latest
    leaves = np.minimum(np.minimum(other.latest, other.latest_with_margin), LARGEST)
    gain = late_cost * (other.late - one.late) - vehicle.hour_cost / 60 * np.maximum(leaves - leaves[:, None], 0.0)
    wins = (one.shortfall < other.shortfall - _ROUNDING) | ((one.shortfall <= other.shortfall) & (gain > _ROUNDING))
    is_as_good = np.asarray(one.is_as_good_as(other))
    is_before = np.tri(len(ways), k=-1, dtype=bool).T  # Of two equal ways, the first is kept.
    beats = (is_ahead & wins) | (is_as_good & (is_before | ~is_as_good.T))
    return list(compress(ways, ~beats.any(axis=0)))


def _best_of(ways: list[_Way]) -> list[_Way]:
    kept: list[_Way] = []
    for way in ways:
        if not any(other.is_as_good_as(way) for other in kept):
            kept = [other for other in kept if not way.is_as_good_as(other)]
            kept.append(way)
    return kept


def _driven(instance: Instance, vehicle: Vehicle, route: Sequence[int], way: _Way, begun: Trip) -> Trip:
    loads = loads_along(instance, route)
    visits = [
        visit._replace(load=load[0], other_loads=tuple(load[1:]))
        for visit, load in zip(begun.visits, loads, strict=False)
    ]
    here, clock, distance, rest, arrival = visits[-1].stop, free_from(begun), begun.distance, begun.rest, None
    on_the_road = begun.rests_on_the_road
    for task in way.tasks:
        if task.may_interrupt and (start := max(clock, task.opens)) < clock + task.travel:
            rest, on_the_road = Rest(start, start + task.length, len(visits) - 1), start > clock
            clock += task.travel + task.length
            continue
        clock += task.travel
        if task.stop is None:
            arrival = clock if task.travel else None
            start = max(clock, task.opens)
            clock = start + task.length
            rest = Rest(start, clock, len(visits) - (arrival is None))
            continue
        start, load = max(clock, task.opens), loads[min(len(visits), len(route))]
        late = _over(start, task.closes) if len(visits) <= len(route) else 0.0
        times = (clock if arrival is None else arrival, start, start + task.length)
        visits.append(Visit(task.stop, instance.ids[task.stop], *times, load[0], tuple(load[1:]), late))
        distance += instance.distance.item(here, task.stop)
        here, clock, arrival = task.stop, start + task.length, None
    return Trip(
        vehicle.name, vehicle.number, visits, distance, vehicle.driver, rest, vehicle.end is not None, on_the_road
    )
