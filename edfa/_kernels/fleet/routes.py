"""What a route costs, and by how much it breaks the rules. Overtime and too long a distance count as time warp."""

from edfa._kernels.fleet.fleet_data import COLLECTED, DELIVERED, FleetData
from edfa._kernels.fleet.simulation import is_intricate, simulate, time_cost
from edfa._kernels.fleet.walker import FleetWalker, count_vehicle
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.shared.walker import depot_of, join, touch


@inline
def penalised(walker: FleetWalker, record: Array) -> float:
    status = walker.status[0]
    return record.cost + status.warp_penalty * record.warp + status.load_penalty * record.excess


@inline
def overlong(terms: Array, vehicle: Array, distance: float) -> float:
    return terms.pace * max(distance - vehicle.max_distance, 0.0)


@inner
def refresh(data: FleetData, walker: FleetWalker, route: int) -> None:
    """Measure a route afresh, after any change."""
    stops, record, depot = walker.stops, walker.routes[route], depot_of(walker, route)
    distance, load, size, stop = stops[depot].leg, 0.0, 0, as_int(stops[depot].next)
    while stop != depot:
        stops[stop].route = route
        distance, load, size = distance + stops[stop].leg, load + data.places[stop].demand, size + 1
        stop = as_int(stops[stop].next)
    record.distance, record.room, record.size = distance, data.kinds[record.kind].capacity - load, size
    _price(data, walker, route, as_int(stops[depot].next), as_int(stops[depot].previous))


@inline
def insert(data: FleetData, walker: FleetWalker, before: int, customer: int) -> None:
    stops = walker.stops
    route, old_leg = as_int(stops[before].route), stops[before].leg
    record = walker.routes[route]
    touch(walker, route)
    join(data, walker, customer, as_int(stops[before].next))
    join(data, walker, before, customer)
    if not record.size:
        record.distance, record.room = 0.0, data.kinds[record.kind].capacity
    stops[customer].route = route
    record.distance += stops[before].leg + stops[customer].leg - old_leg
    record.room -= data.places[customer].demand
    record.size += 1
    _price(data, walker, route, customer, customer)


@inline
def _price(data: FleetData, walker: FleetWalker, route: int, first: int, last: int) -> None:
    """The times have changed from `first` on, and back from `last`."""
    record, terms = walker.routes[route], data.terms[0]
    vehicle, counted = data.kinds[record.kind], as_int(record.kind) if record.size else -1
    if counted != record.counted:
        count_vehicle(walker, as_int(record.counted), counted)
        record.counted = counted
    record.cost = record.warp = record.excess = record.duration = record.late_cost = 0.0
    if not record.size:
        return
    record.excess = max(-record.room, 0.0) if terms.has_one_plain_load else _weigh(data, walker, route)
    if terms.has_times:
        _time_backwards(data, walker, route, last)
        record.warp, record.duration = _time_forwards(data, walker, route, first)
        if is_intricate(data, as_int(record.kind)):
            record.warp, record.late_cost, record.duration = simulate(data, walker, route)
    record.warp += overlong(terms, vehicle, record.distance)
    record.cost = vehicle.fixed + vehicle.per_distance * record.distance + record.late_cost
    record.cost += time_cost(terms, vehicle, record.duration)
    if terms.prices_driving:
        record.driving = _driving_time(data, walker, route)
        record.cost += vehicle.per_drive * record.driving


@inline
def _driving_time(data: FleetData, walker: FleetWalker, route: int) -> float:
    stops, stop, total = walker.stops, depot_of(walker, route), 0.0
    for _ in range(walker.routes[route].size + 1):
        after = as_int(stops[stop].next)
        total, stop = total + data.time[stops[stop].place, stops[after].into], after
    return total


@inline
def _time_forwards(data: FleetData, walker: FleetWalker, route: int, stop: int) -> tuple[float, float]:
    """Returns the route's time warp and its duration."""
    stops, depot, vehicle = walker.stops, depot_of(walker, route), data.kinds[walker.routes[route].kind]
    before = stops[stops[stop].previous]
    clock, warp, busy, latest, here = before.clock, before.warp, before.busy, before.latest, as_int(before.place)
    while stop != depot:
        place, record, travel = data.places[stop], stops[stop], data.time[here, stop]
        clock = max(clock + travel, place.ready)
        warp += max(clock - place.due, 0.0)
        clock = min(clock, place.due) + place.service
        latest = min(latest, place.due - busy - travel)
        busy += travel + place.service
        record.clock, record.warp, record.busy, record.latest = clock, warp, busy, latest
        here, stop = stop, as_int(record.next)
    return join_times(vehicle, clock, warp, busy, latest, data.time[here, vehicle.end], stops[depot])


@inline
def join_times(
    vehicle: Array, clock: float, warp: float, busy: float, latest: float, travel: float, rest: Array
) -> tuple[float, float]:
    """The time warp and the duration of a route that drives on, and is unchanged from the stop `rest`."""
    arrival, busy = clock + travel, busy + travel
    end = max(min(arrival, rest.due) + rest.busy_after, rest.end)
    duration = max(busy + rest.busy_after, end - max(min(latest, rest.due - busy), vehicle.shift_start))
    return warp + rest.warp_after + max(arrival - rest.due, 0.0) + max(duration - vehicle.max_duration, 0.0), duration


@inline
def _time_backwards(data: FleetData, walker: FleetWalker, route: int, stop: int) -> None:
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
def _weigh(data: FleetData, walker: FleetWalker, route: int) -> float:
    """Note the highest loads before and after each stop. Returns the excess, over all kinds of load."""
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
