"""The walker of the plain search: a plan that may be late or overloaded at a penalty, and its saved copy."""

from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, as_int, inline, inner, record
from edfa._kernels.problem import DEPOT
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import OUT, depot_of, join, to_pool, touch

STOP = np.dtype(
    [
        ("departure", "f8"),
        ("warp_before", "f8"),  # the time warp up to and including this stop
        ("latest", "f8"),  # the latest arrival that adds no warp
        ("warp_after", "f8"),  # the time warp from this stop on
        ("leg", "f8"),  # the distance to the next stop
        ("route", "i2"),
        (("into", "place"), "u2"),  # two names for one field, since a route ends where it starts
        ("next", "u2"),
        ("previous", "u2"),
    ],
    align=True,
)
ROUTE = np.dtype([("distance", "f8"), ("warp", "f8"), ("load", "f8"), ("size", "i4"), ("touched", "i4")], align=True)
STATUS = record(
    "warp_penalty load_penalty usual_warp_penalty usual_load_penalty",
    "routes pooled touched members steps most_steps partners cut_count queued",
    unsigned="random",
)


@by_reference
class Walker(NamedTuple):
    stops: Array  # customers by number, then the routes' depot stops
    routes: Array
    saved_stops: Array
    saved_routes: Array
    touched: Array  # the routes that differ from their saved copy
    pool: Array
    waiting: Array  # in route elimination, the stack of customers that are on no route
    cuts: Array  # the stops after which this step cut customers out
    members: Array  # the customers of this walk, which may be one region of a plan
    keys: Array  # scratch space for sorting the pool
    status: Array
    halt: Array  # another thread sets this to end the walk


def make_walker(size: int, halt: Array) -> Walker:
    stops, routes = np.zeros((2, 2 * size), STOP), np.zeros((2, size), ROUTE)
    touched, pool, waiting, cuts, members = np.zeros((5, size), np.uint16)
    status = np.zeros(8, STATUS)  # padded, so that two threads' records share no cache line
    return Walker(
        stops[0], routes[0], stops[1], routes[1], touched, pool, waiting, cuts, members, np.zeros(size), status, halt
    )


@inline
def visit(data: SearchData, clock: float, warp: float, here: int, customer: int) -> tuple[float, float]:
    """Drive on to a customer and serve it. Return the time of departure, and the time warp so far."""
    place = data.places[customer]
    start = max(clock + data.time[here, customer], place.ready)
    return min(start, place.due) + place.service, warp + max(start - place.due, 0.0)


@inline
def update_times(data: SearchData, walker: Walker, route: int, first: int, last: int, whole: bool) -> None:
    """Update the times forwards from `first` and backwards from `last`. Unless `whole`, stop where they agree."""
    stops, places, time, depot = walker.stops, data.places, data.time, depot_of(walker, route)
    before = stops[stops[first].previous]
    clock, warp, here, stop = before.departure, before.warp_before, before.place, first
    while stop != depot:
        place, record = places[stop], stops[stop]
        clock = max(clock + time[here, stop], place.ready)
        if clock > place.due:
            warp, clock = warp + clock - place.due, place.due
        clock += place.service
        if not whole and clock == record.departure and warp == record.warp_before and stop != first:
            break
        record.departure, record.warp_before = clock, warp
        here, stop = record.place, as_int(record.next)
    else:
        late = clock + time[here, DEPOT] - stops[depot].latest if here != DEPOT else 0.0
        walker.routes[route].warp = warp + max(late, 0.0)
    after = stops[stops[last].next]
    clock, warp, here, stop = after.latest, after.warp_after, after.place, last
    while stop != depot:
        place, record = places[stop], stops[stop]
        clock = min(clock - time[stop, here] - place.service, place.due)
        if clock < place.ready:
            warp, clock = warp + place.ready - clock, place.ready
        if not whole and clock == record.latest and warp == record.warp_after and stop != last:
            break
        record.latest, record.warp_after = clock, warp
        here, stop = record.place, as_int(record.previous)


@inner
def refresh(data: SearchData, walker: Walker, route: int) -> None:
    """Recompute a route's distance, load and times after a change."""
    stops, record, depot = walker.stops, walker.routes[route], depot_of(walker, route)
    distance, load, size, stop = stops[depot].leg, 0.0, 0, stops[depot].next
    while stop != depot:
        stops[stop].route = route
        distance, load, size = distance + stops[stop].leg, load + data.places[stop].demand, size + 1
        stop = stops[stop].next
    record.distance, record.load, record.size = distance, load, size
    update_times(data, walker, route, as_int(stops[depot].next), as_int(stops[depot].previous), True)


@inner
def open_route(data: SearchData, walker: Walker) -> int:
    route = walker.status[0].routes
    walker.status[0].routes += 1
    number, place = depot_of(walker, route), data.places[DEPOT]
    depot, record = walker.stops[number], walker.routes[route]
    depot.departure, depot.latest, depot.route = place.ready + place.service, place.due, route
    depot.next, depot.previous, depot.leg = number, number, 0.0
    record.distance, record.warp, record.load, record.size, record.touched = 0.0, 0.0, 0.0, 0, 0
    walker.saved_stops[number], walker.saved_routes[route] = depot, record
    touch(walker, route)
    return route


@inner
def read_tour(data: SearchData, walker: Walker, tour: Array, waiting: Array, routes: int) -> None:
    """Start from a packed tour, add empty routes up to `routes`, and put the `waiting` customers in the pool."""
    status = walker.status[0]
    status.routes = status.pooled = status.touched = status.steps = status.cut_count = 0
    status.members = len(tour) + len(waiting)
    for customer in range(1, len(walker.routes)):
        walker.stops[customer].route, walker.stops[customer].place = OUT, customer
    depot = last = 0
    for index in range(len(tour)):
        if tour[index] < 0:
            depot = last = depot_of(walker, open_route(data, walker))
        walker.members[index] = customer = abs(as_int(tour[index]))
        join(data, walker, last, customer)
        join(data, walker, customer, depot)
        last = customer
    for route in range(status.routes):
        refresh(data, walker, route)
    for index in range(len(waiting)):
        walker.members[len(tour) + index] = waiting[index]
        to_pool(walker, as_int(waiting[index]))
    while status.routes < routes:
        open_route(data, walker)


@inner
def keep_or_undo(walker: Walker, keep: bool) -> None:
    """Keep a step by saving the routes that it touched, or undo it by restoring them."""
    source, target = (walker.stops, walker.saved_stops) if keep else (walker.saved_stops, walker.stops)
    for index in range(walker.status[0].touched):
        route = as_int(walker.touched[index])
        walker.routes[route].touched = 0
        if keep:
            walker.saved_routes[route] = walker.routes[route]
        else:
            walker.routes[route] = walker.saved_routes[route]
        stop = depot_of(walker, route)
        for _ in range(walker.routes[route].size + 1):
            target[stop] = source[stop]
            stop = as_int(source[stop].next)
    walker.status[0].touched = 0


@inner
def write_tour(walker: Walker, stops: Array, tour: Array) -> int:
    """Pack the routes of `stops`, the walker's own or its saved copy, into `tour`. Return the number of customers."""
    position = 0
    for route in range(walker.status[0].routes):
        depot = depot_of(walker, route)
        stop, sign = as_int(stops[depot].next), -1
        while stop != depot:
            tour[position] = sign * stop
            stop, sign, position = as_int(stops[stop].next), 1, position + 1
    return position
