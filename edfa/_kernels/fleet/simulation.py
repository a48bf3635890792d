"""The times of a route with a break, a setup, several windows or soft windows, which `segments` cannot join.

Such a route can be scheduled in several ways. Each way is a label, as in a shortest path problem with resource
constraints. The labels are extended stop by stop, and a label is dropped if another dominates it.
"""

import numpy as np

from edfa._kernels.fleet.fleet_data import FleetData
from edfa._kernels.fleet.walker import FleetWalker
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.shared.walker import depot_of

Label = tuple[float, float, float, float, float]  # warp, late, clock, busy and latest, as in `walker.LABEL`


@inline
def time_cost(terms: Array, vehicle: Array, duration: float) -> float:
    """Return the cost of a route's duration: the pay by the hour, and the charge for a day above the target."""
    return vehicle.per_time * duration + terms.balance_weight * max(duration - terms.target_duration, 0.0) ** 2


@inline
def needs_simulation(data: FleetData, kind: int) -> bool:
    return (data.terms[0].has_intricate_stops | data.kinds[kind].has_break) != 0


@inline
def simulate(data: FleetData, walker: FleetWalker, route: int) -> tuple[float, float, float]:
    """Return the time warp, the cost of lateness and the duration of a route's best schedule.

    The schedule takes a break on the road only if no break at a stop keeps the rules. Where times have no price, only
    the time warp matters, and a break that may be anywhere gives the least of it.
    """
    vehicle, depot = data.kinds[walker.routes[route].kind], depot_of(walker, route)
    on_the_road = not (vehicle.has_break and data.terms[0].prices_times)
    while True:
        found = _best_schedule(data, vehicle, walker.stops, depot, walker.labels, on_the_road)
        if on_the_road or found[0] == 0:
            return found
        on_the_road = True


@inner
def _best_schedule(
    data: FleetData, vehicle: Array, stops: Array, depot: int, labels: Array, on_the_road: bool
) -> tuple[float, float, float]:
    """Extend the labels along a route. The two rows of `labels` take turns to hold those of the last stop."""
    time, places, windows, terms = data.time, data.places, data.windows, data.terms[0]
    worth = 0.0
    if terms.late_cost and vehicle.per_time and vehicle.max_duration == np.inf and not terms.balance_weight:
        worth = terms.late_cost / vehicle.per_time
    count = _add_label(labels, 0, 0, (0.0, 0.0, vehicle.shift_start, 0.0, np.inf), not vehicle.has_break, 0, worth)
    side, here, stop = 0, as_int(vehicle.start), as_int(stops[depot].next)
    while stop != depot:
        travel, place, found = time[here, stop], places[stop], 0
        service = place.service + (place.setup if place.site != places[here].site else 0.0)
        for index in range(count):
            old = labels[side, index]
            label = (old.warp, old.late, old.clock, old.busy, old.latest)
            # A break that could as well be taken after this stop is left until then.
            is_early = max(old.clock, old.latest + old.busy if terms.has_durations else 0.0) + travel
            is_early = max(is_early, windows[stop, place.windows - 1, 0]) + service <= vehicle.break_opens
            # The choices are no break here, a break after the drive or during it, and a break before the drive.
            for choice in range(1 if old.rested or is_early else 2 if on_the_road else 3):
                ready, drive = label, travel
                if choice:
                    ready = _take_break(label, travel if choice == 1 else 0.0, vehicle, on_the_road)
                    drive = 0.0 if choice == 1 else travel
                first = 0
                while first + 1 < place.windows and windows[stop, first + 1, 0] <= ready[2] + drive:
                    first += 1  # The next window has opened, so this one cannot be better.
                for window in range(first, place.windows):
                    opens, closes = windows[stop, window, 0], windows[stop, window, 1]
                    new = _extend_label(ready, drive, opens, closes, service, terms.max_late)
                    rested = old.rested or choice
                    if rested or new[2] <= vehicle.break_closes:
                        found = _add_label(labels, 1 - side, found, new, rested != 0, terms.has_durations, worth)
                    if new[0] + new[1] == ready[0] + ready[1] and (new[4] == ready[4] or not terms.has_durations):
                        break  # This window costs nothing, so a later one cannot be better.
        side, count, here, stop = 1 - side, found, stop, as_int(stops[stop].next)
    best = (np.inf, np.inf, 0.0, 0.0)
    for index in range(count):
        old, travel = labels[side, index], time[here, vehicle.end]
        must_rest = not old.rested and (vehicle.always_rests or old.clock + travel > vehicle.break_closes)
        # A break that is always taken may also be taken where the route ends.
        for choice in range(2 if must_rest and vehicle.always_rests and not on_the_road else 1):
            label, driven = (old.warp, old.late, old.clock, old.busy, old.latest), 0.0
            if must_rest:
                driven = travel if on_the_road or choice else 0.0
                label = _take_break(label, driven, vehicle, on_the_road)
            label = _extend_label(label, travel - driven, -np.inf, vehicle.shift_end, 0.0, 0.0)
            warp, late, clock, busy, latest = label
            duration = max(busy, clock - max(latest, vehicle.shift_start))
            warp += max(duration - vehicle.max_duration, 0.0)
            cost = terms.late_cost * late + vehicle.per_time * duration
            if (warp, cost, late, duration) < best:
                best = (warp, cost, late, duration)
    return best[0], terms.late_cost * best[2], best[3]


@inline
def _take_break(label: Label, travel: float, vehicle: Array, on_the_road: bool) -> Label:
    """Drive, and take the break. A break on the road counts as one after the drive, with a window that much longer."""
    closes = vehicle.break_closes + (travel if on_the_road else 0.0)
    return _extend_label(label, travel, vehicle.break_opens, closes, vehicle.break_length, 0.0)


@inline
def _extend_label(label: Label, travel: float, opens: float, closes: float, length: float, max_late: float) -> Label:
    """Drive, wait for a window, and stay for `length`. Lateness beyond `max_late` becomes time warp."""
    warp, late, clock, busy, latest = label
    start = max(clock + travel, opens)
    if start > closes:
        allowed = min(start - closes, max_late)
        warp, late, start = warp + (start - closes - allowed), late + allowed, closes + allowed
    return warp, late, start + length, busy + travel + length, min(latest, max(closes, start) - busy - travel)


@inline
def _add_label(
    labels: Array, side: int, count: int, label: Label, rested: bool, has_durations: int, worth: float
) -> int:
    """Add a label unless another dominates it, and drop those that it dominates. Return the new number of labels.

    One minute less of lateness makes up for leaving the depot `worth` minutes earlier.
    """
    warp, late, clock, busy, latest = label
    index = 0
    while index < count:
        old = labels[side, index]
        if old.rested == rested:
            is_as_good = old.late <= late and old.clock <= clock
            is_as_good &= not has_durations or (old.busy <= busy and old.latest + worth * (late - old.late) >= latest)
            if old.warp < warp or (old.warp == warp and is_as_good):
                return count
            is_beaten = late <= old.late and clock <= old.clock
            is_beaten &= not has_durations or (busy <= old.busy and latest + worth * (old.late - late) >= old.latest)
            if warp < old.warp or is_beaten:
                count -= 1
                labels[side, index] = labels[side, count]
                continue
        index += 1
    if count == labels.shape[1]:  # the labels that are kept are still valid, but the best may be lost
        return count
    new = labels[side, count]
    new.warp, new.late, new.clock, new.busy, new.latest, new.rested = warp, late, clock, busy, latest, rested
    return count + 1
