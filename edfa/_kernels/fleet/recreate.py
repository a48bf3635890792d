"""Recreate for a real fleet: insert the pool's customers one by one where each costs least, or leave them out."""

import numpy as np

from edfa._kernels.fleet.fleet_data import PRIZED, FleetData
from edfa._kernels.fleet.parameters import STEP
from edfa._kernels.fleet.routes import excess_distance, insert, penalised
from edfa._kernels.fleet.segments import added_excess, times_with
from edfa._kernels.fleet.simulation import needs_simulation, simulate, time_cost
from edfa._kernels.fleet.walker import FleetWalker, is_spare, leave_out, open_route
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.shared.parameters import AFFORDABLE, RECREATE
from edfa._kernels.shared.walker import depot_of, uniform


@inner
def recreate(data: FleetData, walker: FleetWalker, max_cost: float, credit: float, most_out: int) -> bool:
    """Empty the pool. Give up and return False if that costs over `max_cost`, or leaves out over `most_out`.

    A customer with a prize does not count as left out. It is served if that costs at most `credit` times its prize.
    """
    status = walker.status[0]
    _sort_pool_by_priority(data, walker, most_out > 0)
    for index in range(status.pooled):
        customer = as_int(walker.pool[index])
        place = data.places[customer]
        limit = min(max_cost, credit * place.prize if place.tier == PRIZED else AFFORDABLE)
        cost, before = _cheapest_position(data, walker, customer, limit)
        cost, kind = _cheapest_new_route(data, walker, customer, cost)
        if kind >= 0:
            before = depot_of(walker, open_route(data, walker, kind))
        if before >= 0:
            insert(data, walker, before, customer)
        else:
            leave_out(data, walker, customer)
            cost, most_out = place.prize, most_out - (place.tier != PRIZED)
        max_cost -= cost
        if max_cost < 0 or most_out < 0:
            return False
    return True


@inline
def _sort_pool_by_priority(data: FleetData, walker: FleetWalker, may_leave_out: bool) -> None:
    """Sort the pool in an order drawn at random. If some customers may find no room, priority usually comes first."""
    pool, keys, places = walker.pool, walker.keys, data.places
    order = int(uniform(walker) * (len(data.orders) + RECREATE.random_order_tickets))
    by_tier = may_leave_out and uniform(walker) < STEP.important_first
    for index in range(walker.status[0].pooled):
        customer, place = pool[index], index
        key = data.orders[order, customer] if order < len(data.orders) else uniform(walker)
        if may_leave_out and order == 0:
            key = -key  # small loads first, of which more fit
        while place:
            ahead = np.uint32(places[pool[place - 1]].tier) if by_tier else np.uint32(0)
            own = np.uint32(places[customer].tier) if by_tier else np.uint32(0)
            if (ahead, keys[place - 1]) <= (own, key):
                break
            pool[place], keys[place] = pool[place - 1], keys[place - 1]
            place -= 1
        pool[place], keys[place] = customer, key


@inline
def _cheapest_new_route(data: FleetData, walker: FleetWalker, customer: int, limit: float) -> tuple[float, int]:
    """Return the cost and the kind of the best spare vehicle for the customer alone, or else `limit` and -1."""
    status, best = walker.status[0], (limit, -1)
    for kind in range(len(data.kinds) if status.vehicles < status.most_vehicles else 0):
        alone = data.alone[customer, kind]
        if alone.cost < best[0] and is_spare(data, walker, kind):
            cost = penalised(walker, alone)
            if cost < best[0] and uniform(walker) >= STEP.blink:
                best = (cost, kind)
    return best


@inline
def _cheapest_position(data: FleetData, walker: FleetWalker, customer: int, limit: float) -> tuple[float, int]:
    """Return the least cost and the stop to insert after, or -1. Try the cuts, the partners and some routes' ends."""
    stops, status = walker.stops, walker.status[0]
    best, status.candidates = (limit, -1), 0
    for index in range(status.cut_count):
        cut = as_int(walker.cuts[index])
        if stops[cut].route >= 0 and stops[cut].next != cut:
            best = _try_position(data, walker, customer, cut, best)
    wanted = STEP.partners
    for rank in range(data.before.shape[1]):
        partner = as_int(data.before[customer, rank])
        if stops[partner].route >= 0:
            best, wanted = _try_position(data, walker, customer, partner, best), wanted - 1
        partner = as_int(data.after[customer, rank])
        if stops[partner].route >= 0:
            best, wanted = _try_position(data, walker, customer, as_int(stops[partner].previous), best), wanted - 1
        if wanted <= 0:
            break
    best = _simulate_candidates(data, walker, customer, best)
    if best[1] >= 0 and uniform(walker) * status.routes > STEP.routes_ends:
        return best
    demand = data.places[customer].demand
    for route in range(status.routes):
        record, stop = walker.routes[route], depot_of(walker, route)
        if status.load_penalty * min(demand - record.room, demand) >= best[0] or not record.size:
            continue
        look_everywhere = best[0] >= AFFORDABLE and data.allowed[customer, record.kind]  # since nothing fits so far
        for _ in range(record.size + 1 if look_everywhere else 2):
            best = _try_position(data, walker, customer, stop, best)
            stop = as_int(stops[stop].previous)
    return _simulate_candidates(data, walker, customer, best)


@inline
def _try_position(
    data: FleetData, walker: FleetWalker, customer: int, before: int, best: tuple[float, int]
) -> tuple[float, int]:
    """Return the better of `best` and an insertion after the stop `before`, as a cost and a stop.

    If the route's times must be simulated, the position is only noted as a candidate, with a lower bound on its cost.
    """
    first, status, terms = walker.stops[before], walker.status[0], data.terms[0]
    second, record = walker.stops[first.next], walker.routes[first.route]
    vehicle = data.kinds[record.kind]
    detour = data.distance_into[customer, first.place] + data.distance[customer, second.into] - first.leg
    cost = vehicle.per_distance * detour
    if terms.prices_driving:
        cost += vehicle.per_drive * _added_driving(data, customer, first, second)
    if cost >= best[0]:
        return best
    cost += record.penalty_factor * status.load_penalty * added_excess(data, walker, customer, before)
    if cost >= best[0] or not data.allowed[customer, record.kind]:
        return best
    warp, least = excess_distance(terms, vehicle, record.distance + detour), cost
    if terms.has_times:
        late, duration = times_with(data, vehicle, first, customer, second)
        warp += late
        if terms.has_durations:
            cost += time_cost(terms, vehicle, duration) - time_cost(terms, vehicle, record.duration)
    cost += record.penalty_factor * status.warp_penalty * (warp - record.warp)
    if cost >= best[0] or uniform(walker) < STEP.blink:
        return best
    if not needs_simulation(data, as_int(record.kind)):
        return cost, before
    if status.candidates < len(walker.candidates):
        candidate = walker.candidates[status.candidates]
        candidate.bound, candidate.before = max(cost, least), before
        status.candidates += 1
    return best


@inline
def _added_driving(data: FleetData, customer: int, first: Array, second: Array) -> float:
    """Return the travel time that a route gains if the customer comes between two of its stops."""
    through = data.time_into[customer, first.place] + data.time[customer, second.into]
    return through - data.time[first.place, second.into]


@inline
def _simulate_candidates(
    data: FleetData, walker: FleetWalker, customer: int, best: tuple[float, int]
) -> tuple[float, int]:
    """Simulate the noted positions, lowest bound first, until no bound is below the best cost."""
    stops, status, candidates, terms = walker.stops, walker.status[0], walker.candidates, data.terms[0]
    while status.candidates:
        lowest = 0
        for index in range(1, status.candidates):
            if candidates[index].bound < candidates[lowest].bound:
                lowest = index
        if candidates[lowest].bound >= best[0]:
            break
        before = as_int(candidates[lowest].before)
        for index in range(status.candidates - 1, -1, -1):  # a position may have been noted more than once
            if candidates[index].before == before:
                status.candidates -= 1
                candidates[index] = candidates[status.candidates]
        first = stops[before]
        after, record = as_int(first.next), walker.routes[first.route]
        first.next, stops[customer].next = customer, after
        warp, late_cost, duration = simulate(data, walker, as_int(first.route))
        first.next, vehicle = after, data.kinds[record.kind]
        detour = data.distance_into[customer, first.place] + data.distance[customer, stops[after].into] - first.leg
        cost = vehicle.per_distance * detour + late_cost - record.late_cost
        if terms.prices_driving:
            cost += vehicle.per_drive * _added_driving(data, customer, first, stops[after])
        cost += time_cost(terms, vehicle, duration) - time_cost(terms, vehicle, record.duration)
        warp += excess_distance(terms, vehicle, record.distance + detour)
        cost += record.penalty_factor * status.warp_penalty * (warp - record.warp)
        cost += record.penalty_factor * status.load_penalty * added_excess(data, walker, customer, before)
        if cost < best[0]:
            best = (cost, before)
    status.candidates = 0
    return best
