"""The walker for a real fleet: a plan in which each route has a kind of vehicle, and its saved copy.

A customer on no route is unserved. Outside the walker, a plan is two rows with an entry for each customer. The first
row has the stop that follows: 0 at a route's end, and the customer itself if it is unserved. The second row has the
kind of its vehicle.
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.fleet.fleet_data import FleetData
from edfa._kernels.jit import Array, as_int, inline, inner, record
from edfa._kernels.shared.links import LINK
from edfa._kernels.shared.walker import OUT, depot_of, join, to_pool, touch

FOLLOWING, KIND_OF = 0, 1  # the rows of a plan

_MOST_LABELS = 24  # that `simulation` keeps at one stop


# `clock`, `warp`, `busy` and `latest` describe the route up to this stop, as in `segments.TimeSegment`. For the route
# from this stop on, `due` is the latest arrival here and `end` the earliest end. A depot stop stands for two places:
# the route starts at its `place`, and ends at its `into`.
STOP = record("leg clock warp due warp_after busy latest busy_after end", "route place into next previous", "i2")
# `cost` includes `late_cost`, but no penalties. `room` is the free capacity for the first load. `counted` is the kind
# under which `used` counts the route, or -1. `driving` is the travel time, which is measured only if it has a price.
ROUTE = record(
    "distance driving cost warp excess room duration late_cost penalty_factor", "size kind counted touched", "i4"
)
LABEL = record("warp late clock busy latest", "rested")
CANDIDATE = record("bound", "before")
STATUS = record(
    "warp_penalty load_penalty usual_warp_penalty usual_load_penalty forfeited",
    "routes vehicles most_vehicles pooled retried touched cut_count candidates",
    unsigned="random",
)


@by_reference
class FleetWalker(NamedTuple):
    stops: Array  # places by number, then the routes' depot stops
    routes: Array
    peaks: Array  # by stop and kind of load: the highest load up to leaving it, and from then on
    saved_stops: Array
    saved_routes: Array
    saved_peaks: Array
    used: Array  # the number of vehicles in use, for each kind
    touched: Array  # the routes that differ from their saved copy
    pool: Array
    retried: Array  # the unserved customers that this step has put in the pool
    cuts: Array  # the stops after which this step cut customers out
    keys: Array
    candidates: Array
    labels: Array
    links: Array  # for attraction: the legs of the two fireflies
    affected: Array  # for attraction: the customers whose routes have changed
    status: Array
    halt: Array  # another thread sets this to end the walk


def make_fleet_walker(data: FleetData, halt: Array) -> FleetWalker:
    size = len(data.places)
    stops, routes = np.zeros((2, 2 * size), STOP), np.zeros((2, size), ROUTE)
    stops["place"] = stops["into"] = np.arange(2 * size)
    peaks = np.zeros((2, 2 * size, data.loads.shape[1], 2))
    touched, pool, retried, cuts, affected = np.zeros((5, size), np.int16)
    status = np.zeros(8, STATUS)  # padded, so that two threads' records share no cache line
    scratch = np.zeros(size), np.zeros(2 * size, CANDIDATE), np.zeros((2, _MOST_LABELS), LABEL)
    used = np.zeros(len(data.kinds), np.int64)
    saved, lists = (stops[1], routes[1], peaks[1]), (used, touched, pool, retried, cuts)
    links = np.zeros(data.terms["customers"][0] + 1, LINK)
    return FleetWalker(stops[0], routes[0], peaks[0], *saved, *lists, *scratch, links, affected, status, halt)


def blank_plan(customers: int) -> Array:
    """Return a plan that serves nobody."""
    return np.array([np.arange(customers + 1), np.zeros(customers + 1)], np.int16)


@inline
def retry(data: FleetData, walker: FleetWalker, customer: int) -> None:
    """Put an unserved customer in the pool, to give it another chance."""
    status = walker.status[0]
    to_pool(walker, customer)
    walker.retried[status.retried] = customer
    status.retried += 1
    status.forfeited -= data.places[customer].prize


@inline
def leave_out(data: FleetData, walker: FleetWalker, customer: int) -> None:
    walker.stops[customer].route = OUT
    walker.status[0].forfeited += data.places[customer].prize


@inline
def is_spare(data: FleetData, walker: FleetWalker, kind: int) -> bool:
    return walker.used[kind] < data.kinds[kind].count


@inline
def count_vehicle(walker: FleetWalker, old_kind: int, new_kind: int) -> None:
    """Record that a route's kind of vehicle has changed. The kind -1 means no vehicle."""
    if old_kind >= 0:
        walker.used[old_kind] -= 1
        walker.status[0].vehicles -= 1
    if new_kind >= 0:
        walker.used[new_kind] += 1
        walker.status[0].vehicles += 1


@inline
def set_kind(data: FleetData, walker: FleetWalker, route: int, kind: int) -> None:
    """Give a route a kind of vehicle, with its depots and its shift. The route must be refreshed afterwards."""
    depot, vehicle = depot_of(walker, route), data.kinds[kind]
    stop = walker.stops[depot]
    touch(walker, route)
    walker.routes[route].kind, stop.route, stop.place, stop.into = kind, route, vehicle.start, vehicle.end
    stop.clock, stop.warp, stop.busy, stop.latest = vehicle.shift_start, 0.0, 0.0, np.inf
    stop.due, stop.warp_after, stop.busy_after, stop.end = vehicle.shift_end, 0.0, 0.0, -np.inf
    join(data, walker, depot, as_int(stop.next))
    join(data, walker, as_int(stop.previous), depot)


@inner
def open_route(data: FleetData, walker: FleetWalker, kind: int) -> int:
    """Return an empty route with this kind of vehicle."""
    status, route = walker.status[0], 0
    while route < status.routes and walker.routes[route].size:
        route += 1
    if route == status.routes:
        status.routes += 1
        depot, new = depot_of(walker, route), walker.routes[route]
        walker.stops[depot].next = walker.stops[depot].previous = depot
        new.distance = new.cost = new.warp = new.excess = 0.0
        new.size, new.touched, new.counted, new.penalty_factor = 0, 0, -1, 1.0
        walker.saved_routes[route], walker.saved_stops[depot] = new, walker.stops[depot]
    set_kind(data, walker, route, kind)
    return route


@inner
def keep_or_undo(data: FleetData, walker: FleetWalker, keep: bool) -> None:
    """Keep a step by saving the routes that it touched, or undo it by restoring them."""
    status = walker.status[0]
    source, target = (walker.stops, walker.saved_stops) if keep else (walker.saved_stops, walker.stops)
    peaks, target_peaks = (walker.peaks, walker.saved_peaks) if keep else (walker.saved_peaks, walker.peaks)
    for index in range(status.touched):
        route = as_int(walker.touched[index])
        walker.routes[route].touched = 0
        if keep:
            walker.saved_routes[route] = walker.routes[route]
        else:
            count_vehicle(walker, as_int(walker.routes[route].counted), as_int(walker.saved_routes[route].counted))
            walker.routes[route] = walker.saved_routes[route]
        stop = depot_of(walker, route)
        for _ in range(walker.routes[route].size + 1):
            target[stop] = source[stop]
            if not data.terms[0].has_one_plain_load:
                for load in range(peaks.shape[1]):
                    target_peaks[stop, load, 0] = peaks[stop, load, 0]
                    target_peaks[stop, load, 1] = peaks[stop, load, 1]
            stop = as_int(source[stop].next)
    if not keep:
        for index in range(status.retried):
            walker.stops[walker.retried[index]].route = OUT
    status.touched = status.pooled = status.retried = status.cut_count = 0
    status.forfeited = 0.0


@inline
def write_plan(walker: FleetWalker, stops: Array, routes: Array, plan: Array) -> None:
    """Write the walker's own `stops` and `routes`, or their saved copy, as the two rows of a plan."""
    for customer in range(plan.shape[1]):
        plan[FOLLOWING, customer], plan[KIND_OF, customer] = customer, 0
    for route in range(walker.status[0].routes):
        customer = as_int(stops[depot_of(walker, route)].next)
        for left in range(routes[route].size, 0, -1):
            plan[FOLLOWING, customer] = stops[customer].next if left > 1 else 0
            plan[KIND_OF, customer] = routes[route].kind
            customer = as_int(stops[customer].next)
