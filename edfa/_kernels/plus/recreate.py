"""Recreate: insert the pool's customers one by one where each costs least (Christiaens and Vanden Berghe 2020)."""

from edfa._kernels.jit import as_int, inline, inner
from edfa._kernels.plus.walker import Walker, open_route, update_times
from edfa._kernels.shared.parameters import AFFORDABLE, RECREATE
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import depot_of, join, touch, uniform

# The choices for `otherwise`, which says what happens to a customer that has no affordable position.
LEAVE_OUT, OPEN_ROUTE = 0, 1


@inner
def recreate(data: SearchData, walker: Walker, max_cost: float, otherwise: int, most_out: int) -> bool:
    """Empty the pool. Give up and return False if that costs over `max_cost`, or leaves out over `most_out`."""
    status = walker.status[0]
    _sort_pool(data, walker)
    left_out = 0
    for index in range(status.pooled):
        customer = as_int(walker.pool[index])
        cost, before = _cheapest_position(data, walker, customer, min(max_cost, AFFORDABLE))
        if before < 0 and otherwise == OPEN_ROUTE:
            cost, before = 0.0, depot_of(walker, open_route(data, walker))
        if before >= 0:
            max_cost -= cost
            _insert(data, walker, before, customer)
        elif left_out < most_out:
            walker.pool[left_out] = customer
            left_out += 1
        else:
            return False
    status.pooled = left_out
    return True


@inline
def _sort_pool(data: SearchData, walker: Walker) -> None:
    """Sort the pool in an order that is drawn at random, such as by demand or by distance from the depot."""
    pool, keys = walker.pool, walker.keys
    order = int(uniform(walker) * (len(data.orders) + RECREATE.random_order_tickets))
    for index in range(walker.status[0].pooled):
        customer, place = pool[index], index
        key = data.orders[order, customer] if order < len(data.orders) else uniform(walker)
        while place and key < keys[place - 1]:
            pool[place], keys[place] = pool[place - 1], keys[place - 1]
            place -= 1
        pool[place], keys[place] = customer, key


@inline
def _cheapest_position(data: SearchData, walker: Walker, customer: int, limit: float) -> tuple[float, int]:
    """Return the least cost and the stop to insert after, or -1. Try the cuts, the partners and the routes' ends."""
    stops, status = walker.stops, walker.status[0]
    best = (limit, -1)
    for index in range(status.cut_count):
        best = _try_position(data, walker, customer, as_int(walker.cuts[index]), best)
    wanted = status.partners
    for rank in range(data.before.shape[1]):
        partner = as_int(data.before[customer, rank])
        if stops[partner].route >= 0:
            best, wanted = _try_position(data, walker, customer, partner, best), wanted - 1
        partner = as_int(data.after[customer, rank])
        if stops[partner].route >= 0:
            best, wanted = _try_position(data, walker, customer, as_int(stops[partner].previous), best), wanted - 1
        is_cheap = rank >= RECREATE.surely_tried and best[0] < RECREATE.cheap_enough * data.distance[customer, partner]
        if wanted <= 0 or is_cheap:
            break
    for route in range(status.routes):
        if _load_cost(data, walker, route, customer) >= best[0]:
            continue
        stop = depot_of(walker, route)
        look_everywhere = best[0] >= AFFORDABLE  # since nothing fits so far
        best = _try_position(data, walker, customer, stop, best)
        best = _try_position(data, walker, customer, as_int(stops[stop].previous), best)
        if look_everywhere:
            best = _try_route(data, walker, customer, route, best)
    return best


@inline
def _try_route(
    data: SearchData, walker: Walker, customer: int, route: int, best: tuple[float, int]
) -> tuple[float, int]:
    stops, place, stop = walker.stops, data.places[customer], depot_of(walker, route)
    for _ in range(walker.routes[route].size + 1):
        if stops[stop].departure > place.due:
            break
        if stops[stops[stop].next].latest >= place.ready + place.service:
            best = _try_position(data, walker, customer, stop, best)
        stop = as_int(stops[stop].next)
    return best


@inline
def _load_cost(data: SearchData, walker: Walker, route: int, customer: int) -> float:
    demand = data.places[customer].demand
    return walker.status[0].load_penalty * min(max(walker.routes[route].load + demand - data.capacity, 0.0), demand)


@inline
def _try_position(
    data: SearchData, walker: Walker, customer: int, before: int, best: tuple[float, int]
) -> tuple[float, int]:
    """Return the better of `best` and an insertion after the stop `before`, as a cost and a stop."""
    first = walker.stops[before]
    second, place, route = walker.stops[first.next], data.places[customer], as_int(first.route)
    cost = data.distance_into[customer, first.place] + data.distance[customer, second.place] - first.leg
    if cost >= best[0]:
        return best
    start = max(first.departure + data.time_into[customer, first.place], place.ready)
    arrival = min(start, place.due) + place.service + data.time[customer, second.place]
    warp = max(start - place.due, 0.0) + max(arrival - second.latest, 0.0)
    warp += first.warp_before + second.warp_after - walker.routes[route].warp
    cost += walker.status[0].warp_penalty * warp + _load_cost(data, walker, route, customer)
    if cost >= best[0]:
        return best
    return (cost, before) if uniform(walker) >= RECREATE.blink_chance else best


@inline
def _insert(data: SearchData, walker: Walker, before: int, customer: int) -> None:
    stops = walker.stops
    route, old_leg = as_int(stops[before].route), stops[before].leg
    touch(walker, route)
    join(data, walker, customer, as_int(stops[before].next))
    join(data, walker, before, customer)
    record = walker.routes[route]
    stops[customer].route = route
    record.distance += stops[before].leg + stops[customer].leg - old_leg
    record.load += data.places[customer].demand
    record.size += 1
    update_times(data, walker, route, customer, customer, False)
