"""The times and loads of route segments, which join in constant time (Vidal, Crainic, Gendreau and Prins 2013).

Each stop stores a summary of two segments. Its head runs from the depot to the stop, and its tail from the stop to the
route's end. An insertion is priced by joining a head, the new customer and a tail, whatever the route's length.
A new rule of time or load belongs here, with its fields in `walker`. Rules that do not join are in `simulation`.
"""

from typing import NamedTuple

from edfa._kernels.fleet.fleet_data import COLLECTED, DELIVERED, FleetData
from edfa._kernels.fleet.walker import FleetWalker
from edfa._kernels.jit import Array, as_int, inline
from edfa._kernels.shared.walker import depot_of


class TimeSegment(NamedTuple):
    """The times of a head. A stop's record has the same fields."""

    clock: float  # the earliest time at which the segment ends
    warp: float
    busy: float  # its duration without waiting
    latest: float  # the latest departure from the depot that adds no time warp


@inline
def _extend(head: TimeSegment, travel: float, place: Array) -> TimeSegment:
    """Drive on to a place, and serve it."""
    start = max(head.clock + travel, place.ready)
    clock, warp = min(start, place.due) + place.service, head.warp + max(start - place.due, 0.0)
    latest = min(head.latest, place.due - head.busy - travel)
    return TimeSegment(clock, warp, head.busy + (travel + place.service), latest)


@inline
def _join(vehicle: Array, head: TimeSegment, travel: float, tail: Array) -> tuple[float, float]:
    """Return the time warp and the duration of a route made of a head, a drive, and the tail of a stop."""
    arrival, busy = head.clock + travel, head.busy + travel
    end = max(min(arrival, tail.due) + tail.busy_after, tail.end)
    duration = max(busy + tail.busy_after, end - max(min(head.latest, tail.due - busy), vehicle.shift_start))
    warp = head.warp + tail.warp_after + max(arrival - tail.due, 0.0)
    return warp + max(duration - vehicle.max_duration, 0.0), duration


@inline
def times_with(data: FleetData, vehicle: Array, first: Array, customer: int, second: Array) -> tuple[float, float]:
    """Return the time warp and the duration that a route would have with a customer between two of its stops."""
    travel = data.time_into[customer, first.place]
    arrived = TimeSegment(first.clock + travel, first.warp, first.busy + travel, first.latest)
    return _join(vehicle, _extend(arrived, 0.0, data.places[customer]), data.time[customer, second.into], second)


@inline
def update_heads(data: FleetData, walker: FleetWalker, route: int, stop: int) -> tuple[float, float]:
    """Update the times of the heads from `stop` on. Return the route's time warp and its duration."""
    stops, depot, vehicle = walker.stops, depot_of(walker, route), data.kinds[walker.routes[route].kind]
    before = stops[stops[stop].previous]
    head, here = TimeSegment(before.clock, before.warp, before.busy, before.latest), as_int(before.place)
    while stop != depot:
        head, record = _extend(head, data.time[here, stop], data.places[stop]), stops[stop]
        record.clock, record.warp, record.busy, record.latest = head
        here, stop = stop, as_int(record.next)
    return _join(vehicle, head, data.time[here, vehicle.end], stops[depot])


@inline
def update_tails(data: FleetData, walker: FleetWalker, route: int, stop: int) -> None:
    """Update the times of the tails, backwards from `stop`."""
    stops, depot = walker.stops, depot_of(walker, route)
    after = stops[stops[stop].next]
    due, warp, busy, end, here = after.due, after.warp_after, after.busy_after, after.end, as_int(after.into)
    while stop != depot:
        place, record = data.places[stop], stops[stop]
        gap = place.service + data.time[stop, here]
        end = max(end, min(place.ready + gap, due) + busy)
        due = min(due - gap, place.due)
        warp += max(place.ready - due, 0.0)
        due, busy = max(due, place.ready), busy + gap
        record.due, record.warp_after, record.busy_after, record.end = due, warp, busy, end
        here, stop = stop, as_int(record.previous)


@inline
def update_loads(data: FleetData, walker: FleetWalker, route: int) -> float:
    """Note the highest load of each head and each tail. Return the route's excess, summed over all kinds of load."""
    stops, peaks, record, excess = walker.stops, walker.peaks, walker.routes[route], 0.0
    depot = depot_of(walker, route)
    for load in range(peaks.shape[1]):
        carried, stop = 0.0, as_int(stops[depot].next)
        while stop != depot:
            carried, stop = carried + data.loads[stop, load, DELIVERED], as_int(stops[stop].next)
        peak = carried
        for _ in range(record.size + 1):
            if stop != depot:
                carried += data.loads[stop, load, COLLECTED] - data.loads[stop, load, DELIVERED]
            peak = max(peak, carried)
            peaks[stop, load, 0], peaks[stop, load, 1], stop = peak, carried, as_int(stops[stop].next)
        excess += max(peak - data.capacities[record.kind, load], 0.0)
        peak = 0.0
        for _ in range(record.size + 1):
            stop = as_int(stops[stop].previous)
            peak = peaks[stop, load, 1] = max(peak, peaks[stop, load, 1])
    return excess


@inline
def added_excess(data: FleetData, walker: FleetWalker, customer: int, before: int) -> float:
    """Return the excess load that a route would gain with a customer after the stop `before`."""
    record = walker.routes[walker.stops[before].route]
    if data.terms[0].has_one_plain_load:
        demand = data.places[customer].demand
        return min(max(demand - record.room, 0.0), demand)
    excess = 0.0
    for load in range(data.loads.shape[1]):
        outward = walker.peaks[before, load, 0] + data.loads[customer, load, DELIVERED]
        homeward = walker.peaks[before, load, 1] + data.loads[customer, load, COLLECTED]
        excess += max(max(outward, homeward) - data.capacities[record.kind, load], 0.0)
    return excess - record.excess
