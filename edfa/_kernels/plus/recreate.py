"""Recreate: put pooled customers back one by one, each where it costs least."""

from edfa._kernels.jit import as_int, inline, inner
from edfa._kernels.plus.state import OUT, REFUSED, Walker, depot_of, join, open_route, propagate, touch, uniform
from edfa._kernels.plus.terrain import Terrain

BLINK_CHANCE = 0.01
BLINK_CHANCE_IF_TINY, TINY = 0.2, 15  # with so few customers, greed alone never builds some plans
RANDOM_ORDER_TICKETS = 4
FORBIDDEN = 1e150  # a price that makes a rule hard
_AFFORDABLE = 1e100

# What becomes of a customer for whom there is no affordable position.
LEAVE_OUT, OPEN_ROUTE = 0, 1


@inner
def recreate(terrain: Terrain, walker: Walker, allowance: float, otherwise: int, most_out: int) -> bool:
    """Gives up, returning False, once the insertions cost over `allowance` or over `most_out` are left out."""
    status = walker.status[0]
    _sort_pool(terrain, walker)
    left_out = 0
    for index in range(status.pooled):
        customer = as_int(walker.pool[index])
        if walker.saved_stops[customer].route == REFUSED:
            cost, before = _cheapest_in_touched_routes(terrain, walker, customer)
        else:
            cost, before = _cheapest_position(terrain, walker, customer, min(allowance, _AFFORDABLE))
        if before < 0 and otherwise == OPEN_ROUTE:
            cost, before = 0.0, depot_of(walker, open_route(terrain, walker))
        if before >= 0:
            allowance -= cost
            _insert(terrain, walker, before, customer)
        elif left_out < most_out:
            walker.pool[left_out] = customer
            left_out += 1
        else:
            return False
    status.pooled = left_out
    return True


@inline
def _sort_pool(terrain: Terrain, walker: Walker) -> None:
    pool, keys = walker.pool, walker.keys
    order = int(uniform(walker) * (len(terrain.orders) + RANDOM_ORDER_TICKETS))
    for index in range(walker.status[0].pooled):
        customer, place = pool[index], index
        key = terrain.orders[order, customer] if order < len(terrain.orders) else uniform(walker)
        while place and key < keys[place - 1]:
            pool[place], keys[place] = pool[place - 1], keys[place - 1]
            place -= 1
        pool[place], keys[place] = customer, key


@inline
def _cheapest_position(terrain: Terrain, walker: Walker, customer: int, limit: float) -> tuple[float, int]:
    """The cost, and the stop to follow or -1. Tries the cuts, beside the best partners, and the routes' ends."""
    stops, status = walker.stops, walker.status[0]
    best = (limit, -1)
    for index in range(status.cut_count):
        best = _try(terrain, walker, customer, as_int(walker.cuts[index]), best)
    wanted = status.partners
    for rank in range(terrain.before.shape[1]):
        partner = as_int(terrain.before[customer, rank])
        if stops[partner].route != OUT:
            best, wanted = _try(terrain, walker, customer, partner, best), wanted - 1
        partner = as_int(terrain.after[customer, rank])
        if stops[partner].route != OUT:
            best, wanted = _try(terrain, walker, customer, as_int(stops[partner].previous), best), wanted - 1
        if wanted <= 0:
            break
    for route in range(status.routes):
        if _load_cost(terrain, walker, route, customer) >= best[0]:
            continue
        stop = depot_of(walker, route)
        look_everywhere = best[0] >= _AFFORDABLE  # since nothing fits so far
        best = _try(terrain, walker, customer, stop, best)
        best = _try(terrain, walker, customer, as_int(stops[stop].previous), best)
        if look_everywhere:
            best = _try_route(terrain, walker, customer, route, best)
    return best


@inline
def _cheapest_in_touched_routes(terrain: Terrain, walker: Walker, customer: int) -> tuple[float, int]:
    best = (_AFFORDABLE, -1)
    for index in range(walker.status[0].touched):
        route = as_int(walker.touched[index])
        if _load_cost(terrain, walker, route, customer) < best[0]:
            best = _try_route(terrain, walker, customer, route, best)
    return best


@inline
def _try_route(
    terrain: Terrain, walker: Walker, customer: int, route: int, best: tuple[float, int]
) -> tuple[float, int]:
    stops, place, stop = walker.stops, terrain.places[customer], depot_of(walker, route)
    for _ in range(walker.routes[route].size + 1):
        if stops[stop].departure > place.due:
            break
        if stops[stops[stop].next].latest >= place.ready + place.service:
            best = _try(terrain, walker, customer, stop, best)
        stop = as_int(stops[stop].next)
    return best


@inline
def _load_cost(terrain: Terrain, walker: Walker, route: int, customer: int) -> float:
    demand = terrain.places[customer].demand
    return walker.status[0].load_price * min(max(walker.routes[route].load + demand - terrain.capacity, 0.0), demand)


@inline
def _try(terrain: Terrain, walker: Walker, customer: int, before: int, best: tuple[float, int]) -> tuple[float, int]:
    first = walker.stops[before]
    second, place, route = walker.stops[first.next], terrain.places[customer], as_int(first.route)
    cost = terrain.distance_into[customer, first.place] + terrain.distance[customer, second.place] - first.leg
    if cost >= best[0]:
        return best
    start = max(first.departure + terrain.time_into[customer, first.place], place.ready)
    arrival = min(start, place.due) + place.service + terrain.time[customer, second.place]
    warp = max(start - place.due, 0.0) + max(arrival - second.latest, 0.0)
    warp += first.warp_before + second.warp_after - walker.routes[route].warp
    cost += walker.status[0].warp_price * warp + _load_cost(terrain, walker, route, customer)
    if cost >= best[0]:
        return best
    blink_chance = BLINK_CHANCE if len(terrain.places) > TINY else BLINK_CHANCE_IF_TINY
    return (cost, before) if uniform(walker) >= blink_chance else best


@inline
def _insert(terrain: Terrain, walker: Walker, before: int, customer: int) -> None:
    stops = walker.stops
    route, old_leg = as_int(stops[before].route), stops[before].leg
    touch(walker, route)
    join(terrain, walker, customer, as_int(stops[before].next))
    join(terrain, walker, before, customer)
    record = walker.routes[route]
    stops[customer].route = route
    record.distance += stops[before].leg + stops[customer].leg - old_leg
    record.load += terrain.places[customer].demand
    record.size += 1
    propagate(terrain, walker, route, customer, customer, False)
