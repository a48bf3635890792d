"""A plan under construction: routes as linked lists, with what an insertion test needs at each stop.

The depot ends every list. Its `departure` and `latest` are the same for all routes, so it needs only
one record.
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.problem import DEPOT, Problem

UNROUTED = -1

STOP = np.dtype(
    [
        ("departure", "f8"),  # the earliest that the vehicle can leave
        ("latest", "f8"),  # the latest arrival that keeps the rest of the route on time
        ("route", "i4"),
        ("next", "u2"),
        ("previous", "u2"),
    ],
    align=True,
)
ROUTE = np.dtype([("load", "f8"), ("distance", "f8"), ("size", "i4"), ("first", "u2")], align=True)
COUNTS = np.dtype([("routes", "i8"), ("pooled", "i8")], align=True)


class LinkedRoutes(NamedTuple):
    stops: Array
    routes: Array
    pool: Array  # the ejection pool: customers that wait to be inserted
    counts: Array


def empty_routes(problem: Problem) -> LinkedRoutes:
    size, depot = len(problem.places), problem.places[DEPOT]
    stops = np.zeros(size, STOP)
    stops[DEPOT] = (depot["ready"] + depot["service"], depot["due"], UNROUTED, DEPOT, DEPOT)
    return LinkedRoutes(stops, np.zeros(size, ROUTE), np.zeros(size, np.uint16), np.zeros(1, COUNTS))


@inline
def following(linked: LinkedRoutes, route: int, stop: int) -> int:
    return linked.routes[route].first if stop == DEPOT else linked.stops[stop].next


@inline
def link(linked: LinkedRoutes, route: int, before: int, after: int) -> None:
    if before == DEPOT:
        linked.routes[route].first = after
    else:
        linked.stops[before].next = after
    linked.stops[after].previous = before


@inline
def has_room(problem: Problem, linked: LinkedRoutes, route: int, customer: int) -> bool:
    return linked.routes[route].load + problem.places[customer].demand <= problem.capacity


@inline
def on_time(problem: Problem, linked: LinkedRoutes, before: int, customer: int, after: int) -> bool:
    """Return whether every time window still holds with `customer` between two stops."""
    place = problem.places[customer]
    start = max(linked.stops[before].departure + problem.time[before, customer], place.ready)
    arrival = start + place.service + problem.time[customer, after]
    return start <= place.due and arrival <= linked.stops[after].latest


@inline
def detour(problem: Problem, before: int, customer: int, after: int) -> float:
    distance = problem.distance
    return distance[before, customer] + distance[customer, after] - distance[before, after]


@inner
def refresh(problem: Problem, linked: LinkedRoutes, route: int) -> bool:
    """Recompute a changed route's distance, load and times. Return whether the route is on time."""
    stops, record = linked.stops, linked.routes[route]
    here, stop = DEPOT, record.first
    clock, load, distance, size, punctual = stops[DEPOT].departure, 0.0, 0.0, 0, True
    while stop != DEPOT:
        place = problem.places[stop]
        clock = max(clock + problem.time[here, stop], place.ready)
        punctual &= clock <= place.due
        clock += place.service
        stops[stop].departure, stops[stop].route = clock, route
        load += place.demand
        distance += problem.distance[here, stop]
        size += 1
        here, stop = stop, stops[stop].next
    record.load, record.size = load, size
    record.distance = distance + problem.distance[here, DEPOT] if size else 0.0
    punctual &= size == 0 or clock + problem.time[here, DEPOT] <= stops[DEPOT].latest
    while here != DEPOT:
        place = problem.places[here]
        stops[here].latest = min(place.due, stops[stop].latest - problem.time[here, stop] - place.service)
        stop, here = here, stops[here].previous
    return punctual


@inner
def insert(problem: Problem, linked: LinkedRoutes, route: int, before: int, customer: int) -> None:
    """Put a customer after the stop `before`. A route number one past the last opens a new route."""
    if route == linked.counts[0].routes:
        linked.counts[0].routes += 1
        linked.routes[route].first = DEPOT
    link(linked, route, customer, following(linked, route, before))
    link(linked, route, before, customer)
    refresh(problem, linked, route)


@inline
def to_pool(linked: LinkedRoutes, customer: int) -> None:
    linked.stops[customer].route = UNROUTED
    linked.pool[linked.counts[0].pooled] = customer
    linked.counts[0].pooled += 1


@inline
def from_pool(linked: LinkedRoutes, index: int) -> int:
    customer = as_int(linked.pool[index])
    linked.counts[0].pooled -= 1
    linked.pool[index] = linked.pool[linked.counts[0].pooled]
    return customer


@inner
def pool_everyone(linked: LinkedRoutes) -> None:
    linked.counts[0].routes = linked.counts[0].pooled = 0
    for customer in range(1, len(linked.stops)):
        to_pool(linked, customer)


@inner
def read_tour(problem: Problem, linked: LinkedRoutes, tour: Array) -> None:
    route, before = -1, DEPOT
    for entry in tour:
        if entry < 0:
            route, before = route + 1, DEPOT
        customer = abs(entry)
        link(linked, route, before, customer)
        linked.stops[customer].next, before = DEPOT, customer
    linked.counts[0].routes, linked.counts[0].pooled = route + 1, 0
    for route in range(linked.counts[0].routes):
        refresh(problem, linked, route)


@inner
def write_tour(linked: LinkedRoutes, tour: Array) -> tuple[int, float]:
    """Pack the routes into a giant tour. Return their number and their distance."""
    position, distance = 0, 0.0
    for route in range(linked.counts[0].routes):
        distance += linked.routes[route].distance
        stop, sign = linked.routes[route].first, -1
        while stop != DEPOT:
            tour[position] = sign * stop
            position, stop, sign = position + 1, linked.stops[stop].next, 1
    return linked.counts[0].routes, distance


@inline
def copy_into(target: Array, source: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]
