"""Lines 1 and 2 of Algorithm 2: fill the ejection pool, and drop the routes that this empties.

Each kind of pool offers a few numbered choices, of which the caller draws one. A successor thus depends
only on the plan and that number, and can be remembered.
"""

from edfa._kernels.jit import as_int, inline, inner
from edfa._kernels.paper.linked_routes import LinkedRoutes, link, refresh, to_pool
from edfa._kernels.problem import DEPOT, Problem

RANDOM_ROUTE, SMALLEST_ROUTES, FARTHEST_CUSTOMERS = range(3)


@inline
def count_choices(kind: int, most: int, vehicles: int, customers: int) -> int:
    if kind == RANDOM_ROUTE:
        return vehicles
    return min(most, vehicles if kind == SMALLEST_ROUTES else customers)


@inner
def init_ejection_pool(problem: Problem, linked: LinkedRoutes, kind: int, choice: int) -> None:
    """Eject route number `choice`, or the `choice + 1` smallest routes or farthest customers."""
    if kind == RANDOM_ROUTE:
        eject_route(linked, choice)
        return
    for _ in range(choice + 1):
        if kind == SMALLEST_ROUTES:
            eject_route(linked, _smallest_route(linked))
        elif linked.counts[0].pooled < len(linked.stops) - 1:
            _eject_customer(problem, linked, _farthest_from_centre(problem, linked))


@inner
def remove_empty_routes(linked: LinkedRoutes) -> None:
    kept = 0
    for route in range(linked.counts[0].routes):
        if linked.routes[route].size:
            linked.routes[kept] = linked.routes[route]
            stop = linked.routes[kept].first
            while stop != DEPOT:
                linked.stops[stop].route, stop = kept, linked.stops[stop].next
            kept += 1
    linked.counts[0].routes = kept


@inner
def eject_route(linked: LinkedRoutes, route: int) -> None:
    record = linked.routes[route]
    while record.first != DEPOT:
        to_pool(linked, record.first)
        record.first = linked.stops[record.first].next
    record.size = 0


@inline
def _eject_customer(problem: Problem, linked: LinkedRoutes, customer: int) -> None:
    stop = linked.stops[customer]
    route = as_int(stop.route)
    link(linked, route, stop.previous, stop.next)
    to_pool(linked, customer)
    # Without the triangle inequality, skipping a stop can make the rest late.
    if not refresh(problem, linked, route):
        eject_route(linked, route)


@inline
def _smallest_route(linked: LinkedRoutes) -> int:
    chosen, least = 0, len(linked.stops)
    for route in range(linked.counts[0].routes):
        if 0 < linked.routes[route].size < least:
            chosen, least = route, linked.routes[route].size
    return chosen


@inline
def _farthest_from_centre(problem: Problem, linked: LinkedRoutes) -> int:
    """Return the customer that lies farthest from the centre of gravity of its own route."""
    chosen, greatest = DEPOT, -1.0
    for route in range(linked.counts[0].routes):
        size, x, y = linked.routes[route].size, 0.0, 0.0
        stop = linked.routes[route].first
        while stop != DEPOT:
            x, y, stop = x + problem.places[stop].x, y + problem.places[stop].y, linked.stops[stop].next
        stop = linked.routes[route].first
        while stop != DEPOT:
            east, north = problem.places[stop].x - x / size, problem.places[stop].y - y / size
            if east * east + north * north > greatest:
                chosen, greatest = stop, east * east + north * north
            stop = linked.stops[stop].next
    return chosen
