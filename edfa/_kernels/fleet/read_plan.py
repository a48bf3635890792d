"""Read the two rows of a plan into the walker's routes."""

import numpy as np

from edfa._kernels.fleet.fleet_data import FleetData
from edfa._kernels.fleet.routes import penalised, refresh
from edfa._kernels.fleet.ruin import eject_forbidden
from edfa._kernels.fleet.walker import FOLLOWING, KIND_OF, FleetWalker, is_spare, keep_or_undo, open_route, set_kind
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.shared.walker import OUT, depot_of, join

ANY_KIND = -1  # as the kind of a route's first customer: the route takes the spare vehicle that suits it best


@inner
def read_plan(data: FleetData, walker: FleetWalker, plan: Array) -> None:
    """Start from a plan. A route for which no vehicle is left stays unserved, and so does a subtour."""
    stops, status = walker.stops, walker.status[0]
    status.routes = status.vehicles = status.touched = status.pooled = status.retried = status.cut_count = 0
    for kind in range(len(data.kinds)):
        walker.used[kind] = 0
    for stop in range(len(data.places)):
        stops[stop].route, stops[stop].previous = OUT, 0
    for customer in range(1, plan.shape[1]):
        stops[plan[FOLLOWING, customer]].previous = customer
    for chooses in (False, True):
        for first in range(1, plan.shape[1]):
            kind = as_int(plan[KIND_OF, first])
            if stops[first].previous or (kind == ANY_KIND) != chooses or status.vehicles >= status.most_vehicles:
                continue
            if chooses or is_spare(data, walker, kind):
                _read_route(data, walker, plan, first, kind)
    for index in range(status.pooled):
        stops[walker.pool[index]].route = OUT
    keep_or_undo(data, walker, True)


@inline
def _read_route(data: FleetData, walker: FleetWalker, plan: Array, first: int, kind: int) -> None:
    route, customer = open_route(data, walker, max(kind, 0)), first
    last = depot_of(walker, route)
    while customer:
        join(data, walker, last, customer)
        last, customer = customer, as_int(plan[FOLLOWING, customer])
    join(data, walker, last, depot_of(walker, route))
    if kind == ANY_KIND:
        set_kind(data, walker, route, _best_kind(data, walker, route))
    eject_forbidden(data, walker, route)
    refresh(data, walker, route)


@inline
def _best_kind(data: FleetData, walker: FleetWalker, route: int) -> int:
    """Return the spare kind of vehicle that suits a route best. The caller makes sure that a vehicle is spare."""
    best, record, depot = (np.inf, 0), walker.routes[route], depot_of(walker, route)
    for kind in range(len(data.kinds)):
        if is_spare(data, walker, kind):
            set_kind(data, walker, route, kind)
            refresh(data, walker, route)
            cost, stop = penalised(walker, record), as_int(walker.stops[depot].next)
            while stop != depot:
                cost += 0.0 if data.allowed[stop, kind] else walker.status[0].usual_load_penalty
                stop = as_int(walker.stops[stop].next)
            if cost < best[0]:
                best = (cost, kind)
    return best[1]
