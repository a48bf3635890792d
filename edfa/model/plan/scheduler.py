"""The scheduler, which turns a route into a trip with times and loads. Every page, export and check uses it."""

import math
from collections.abc import Sequence
from weakref import WeakKeyDictionary

from edfa.model.plan.timing import Task, Timing, best_timing, fixed_tasks
from edfa.model.plan.trip import Rest, Trip, Visit
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle
from edfa.model.tolerance import exceeds

_MOST_SLOW_TRIPS = 200

# A run checks and shows one plan many times, so the trips that take long to schedule are kept.
_slow_trips = WeakKeyDictionary[Instance, dict[object, Trip]]()


def schedule(
    instance: Instance, vehicle: Vehicle, route: Sequence[int], begun: Trip | None = None, slot: int | None = None
) -> Trip:
    """Return the cheapest trip along the route that keeps the rules on time or, if none does, one that comes near.

    Args:
        instance: The problem.
        vehicle: The vehicle that drives the route.
        route: The customers in driving order, without the depot.
        begun: The part of the trip that is already driven: the depot and the route's first stops. Its times stay.
        slot: Where the break was before, from `break_slot`. The break stays there unless another place is better.
    """
    if begun or effort_of(instance, route) == len(route):
        return _schedule(instance, vehicle, route, begun, slot)
    known, key = _slow_trips.setdefault(instance, {}), (vehicle, tuple(route), slot)
    if (trip := known.get(key)) is None:
        if len(known) >= _MOST_SLOW_TRIPS:
            known.clear()
        trip = known[key] = _schedule(instance, vehicle, route, None, slot)
    return trip


def leaves_late(instance: Instance) -> bool:
    """Return whether vehicles leave later to avoid waiting. On a benchmark they leave as the depot opens."""
    return instance.units.clock or not instance.is_plain


def effort_of(instance: Instance, route: Sequence[int]) -> int:
    """Estimate the work of scheduling the route. An ordinary stop counts 1, and a stop with 8 soft windows 64."""
    if instance.rules.late_cost is None:
        return len(route)
    return sum(len(instance.windows[stop]) ** 2 for stop in route)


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
    """Return when the vehicle can go on from the last visit that it has made."""
    return max(begun.visits[-1].departure, begun.rest.end if begun.rest else -math.inf)


def loads_along(instance: Instance, route: Sequence[int]) -> list[tuple[float, ...]]:
    """Return the load of each kind that is on board on leaving the depot, and on leaving each stop."""
    deliveries, pickups, by_kind = instance.deliveries, instance.pickups, []
    for kind in range(len(instance.rules.load_names)):
        loads = [load := sum([deliveries[stop][kind] for stop in route], 0.0)]
        for stop in route:
            load -= deliveries[stop][kind]
            loads.append(load := (load if load > 0 else 0.0) + pickups[stop][kind])
        by_kind.append(loads)
    return list(zip(*by_kind, strict=True))


def _schedule(instance: Instance, vehicle: Vehicle, route: Sequence[int], begun: Trip | None, slot: int | None) -> Trip:
    if begun:
        free, done = free_from(begun), len(begun.visits) - 1
        so_far = Timing(0.0, 0.0, free, free - begun.departure, begun.departure, begun.rest is not None)
        slot = None if slot is None else abs(slot) - 2 * done
        timing = best_timing(instance, vehicle, so_far, begun.visits[-1].stop, route[done:], slot)
        return _drive(instance, vehicle, route, timing.tasks, begun)
    loading = instance.service.item(vehicle.start)
    leaves = instance.working_hours(vehicle)[0] + loading
    tasks: Sequence[Task]
    if leaves_late(instance):
        at_depot = Timing(0.0, 0.0, leaves, 0.0, math.inf)
        timing = best_timing(instance, vehicle, at_depot, vehicle.start, route, slot and abs(slot))
        tasks, leaves = timing.tasks, max(timing.safe_departure(vehicle.max_duration), leaves)
    else:
        tasks = fixed_tasks(instance, vehicle, vehicle.start, route)
    depot = Visit(vehicle.start, instance.ids[vehicle.start], leaves - loading, leaves - loading, leaves, 0.0)
    return _drive(instance, vehicle, route, tasks, Trip(vehicle.name, vehicle.number, [depot], 0.0))


def _drive(instance: Instance, vehicle: Vehicle, route: Sequence[int], tasks: Sequence[Task], begun: Trip) -> Trip:
    """Continue a trip with the tasks, each as early as it can be done."""
    loads = loads_along(instance, route)
    loads.append(loads[-1])  # The vehicle brings its pickups to the depot.
    visits = [Visit(*old[:5], load[0], load[1:], old.late) for old, load in zip(begun.visits, loads, strict=False)]
    here, clock, distance = visits[-1].stop, free_from(begun), begun.distance
    rest, on_the_road = begun.rest, begun.rests_on_the_road
    arrival = None  # This is set when the vehicle has arrived at a stop and takes its break before the service.
    for stop, travel, opens, closes, length, _, may_interrupt in tasks:
        if may_interrupt and (start := max(clock, opens)) < clock + travel:
            rest, on_the_road = Rest(start, start + length, len(visits) - 1), start > clock
            clock += travel + length
            continue
        clock += travel
        if clock > closes and not exceeds(clock, closes):  # Only the rounding of a sum has passed the closing time.
            clock = closes
        start = opens if opens > clock else clock
        if stop is None:
            arrival = clock if travel else None
            rest = Rest(start, start + length, len(visits) - (arrival is None))
        else:
            load = loads[len(visits)]
            late = start - closes if start > closes and len(visits) <= len(route) else 0.0
            arrival = clock if arrival is None else arrival
            visits.append(Visit(stop, instance.ids[stop], arrival, start, start + length, load[0], load[1:], late))
            distance += instance.distance.item(here, stop)
            here, arrival = stop, None
        clock = start + length
    returns = vehicle.end is not None
    return Trip(vehicle.name, vehicle.number, visits, distance, vehicle.driver, rest, returns, on_the_road)
