"""What a route costs, and by how much it breaks the rules. Overtime and too long a distance count as time warp."""

from edfa._kernels.fleet.fleet_data import FleetData
from edfa._kernels.fleet.segments import update_heads, update_loads, update_tails
from edfa._kernels.fleet.simulation import needs_simulation, simulate, time_cost
from edfa._kernels.fleet.walker import FleetWalker, count_vehicle
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.shared.walker import depot_of, join, touch


@inline
def penalised(walker: FleetWalker, record: Array) -> float:
    status = walker.status[0]
    return record.cost + status.warp_penalty * record.warp + status.load_penalty * record.excess


@inline
def excess_distance(terms: Array, vehicle: Array, distance: float) -> float:
    return terms.pace * max(distance - vehicle.max_distance, 0.0)


@inner
def refresh(data: FleetData, walker: FleetWalker, route: int) -> None:
    """Recompute a route's distance, loads, times and cost after a change."""
    stops, record, depot = walker.stops, walker.routes[route], depot_of(walker, route)
    distance, load, size, stop = stops[depot].leg, 0.0, 0, as_int(stops[depot].next)
    while stop != depot:
        stops[stop].route = route
        distance, load, size = distance + stops[stop].leg, load + data.places[stop].demand, size + 1
        stop = as_int(stops[stop].next)
    record.distance, record.room, record.size = distance, data.kinds[record.kind].capacity - load, size
    _update_cost(data, walker, route, as_int(stops[depot].next), as_int(stops[depot].previous))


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
    _update_cost(data, walker, route, customer, customer)


@inline
def _update_cost(data: FleetData, walker: FleetWalker, route: int, first: int, last: int) -> None:
    """Recompute a route's cost and violations. Its times have changed from `first` on, and back from `last`."""
    record, terms = walker.routes[route], data.terms[0]
    vehicle, counted = data.kinds[record.kind], as_int(record.kind) if record.size else -1
    if counted != record.counted:
        count_vehicle(walker, as_int(record.counted), counted)
        record.counted = counted
    record.cost = record.warp = record.excess = record.duration = record.late_cost = 0.0
    if not record.size:
        return
    record.excess = max(-record.room, 0.0) if terms.has_one_plain_load else update_loads(data, walker, route)
    if terms.has_times:
        update_tails(data, walker, route, last)
        record.warp, record.duration = update_heads(data, walker, route, first)
        if needs_simulation(data, as_int(record.kind)):
            record.warp, record.late_cost, record.duration = simulate(data, walker, route)
    record.warp += excess_distance(terms, vehicle, record.distance)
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
