"""Lines 1 and 2 of Algorithm 2: fill the ejection pool, and drop the routes that this empties.

Each kind of pool offers a few numbered choices, of which the caller draws one. A successor thus depends
only on the plan and that number, and can be remembered.
"""

from edfa._kernels.jit import as_int, inline, inner
from edfa._kernels.paper.plan import Plan, link, refresh, to_pool
from edfa._kernels.problem import DEPOT, Problem

RANDOM_ROUTE, SMALLEST_ROUTES, FARTHEST_CUSTOMERS = range(3)


@inline
def count_choices(kind: int, most: int, vehicles: int, customers: int) -> int:
    if kind == RANDOM_ROUTE:
        return vehicles
    return min(most, vehicles if kind == SMALLEST_ROUTES else customers)


@inner
def init_ejection_pool(problem: Problem, plan: Plan, kind: int, choice: int) -> None:
    """Eject route number `choice`, or the `choice + 1` smallest routes or farthest customers."""
    if kind == RANDOM_ROUTE:
        eject_route(plan, choice)
        return
    for _ in range(choice + 1):
        if kind == SMALLEST_ROUTES:
            eject_route(plan, _smallest_route(plan))
        elif plan.counts[0].pooled < len(plan.stops) - 1:
            _eject_customer(problem, plan, _farthest_from_centre(problem, plan))


@inner
def remove_empty_routes(plan: Plan) -> None:
    kept = 0
    for route in range(plan.counts[0].routes):
        if plan.routes[route].size:
            plan.routes[kept] = plan.routes[route]
            stop = plan.routes[kept].first
            while stop != DEPOT:
                plan.stops[stop].route, stop = kept, plan.stops[stop].next
            kept += 1
    plan.counts[0].routes = kept


@inner
def eject_route(plan: Plan, route: int) -> None:
    record = plan.routes[route]
    while record.first != DEPOT:
        to_pool(plan, record.first)
        record.first = plan.stops[record.first].next
    record.size = 0


@inline
def _eject_customer(problem: Problem, plan: Plan, customer: int) -> None:
    stop = plan.stops[customer]
    route = as_int(stop.route)
    link(plan, route, stop.previous, stop.next)
    to_pool(plan, customer)
    # Without the triangle inequality, skipping a stop can make the rest late.
    if not refresh(problem, plan, route):
        eject_route(plan, route)


@inline
def _smallest_route(plan: Plan) -> int:
    chosen, least = 0, len(plan.stops)
    for route in range(plan.counts[0].routes):
        if 0 < plan.routes[route].size < least:
            chosen, least = route, plan.routes[route].size
    return chosen


@inline
def _farthest_from_centre(problem: Problem, plan: Plan) -> int:
    """The customer farthest from the centre of gravity of their own route's customers."""
    chosen, greatest = DEPOT, -1.0
    for route in range(plan.counts[0].routes):
        size, x, y = plan.routes[route].size, 0.0, 0.0
        stop = plan.routes[route].first
        while stop != DEPOT:
            x, y, stop = x + problem.places[stop].x, y + problem.places[stop].y, plan.stops[stop].next
        stop = plan.routes[route].first
        while stop != DEPOT:
            east, north = problem.places[stop].x - x / size, problem.places[stop].y - y / size
            if east * east + north * north > greatest:
                chosen, greatest = stop, east * east + north * north
            stop = plan.stops[stop].next
    return chosen
