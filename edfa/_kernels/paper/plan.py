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


class Plan(NamedTuple):
    stops: Array
    routes: Array
    pool: Array  # the ejection pool: customers that wait for a place
    counts: Array


def empty_plan(problem: Problem) -> Plan:
    size, depot = len(problem.places), problem.places[DEPOT]
    stops = np.zeros(size, STOP)
    stops[DEPOT] = (depot["ready"] + depot["service"], depot["due"], UNROUTED, DEPOT, DEPOT)
    return Plan(stops, np.zeros(size, ROUTE), np.zeros(size, np.uint16), np.zeros(1, COUNTS))


@inline
def following(plan: Plan, route: int, stop: int) -> int:
    return plan.routes[route].first if stop == DEPOT else plan.stops[stop].next


@inline
def link(plan: Plan, route: int, before: int, after: int) -> None:
    if before == DEPOT:
        plan.routes[route].first = after
    else:
        plan.stops[before].next = after
    plan.stops[after].previous = before


@inline
def has_room(problem: Problem, plan: Plan, route: int, customer: int) -> bool:
    return plan.routes[route].load + problem.places[customer].demand <= problem.capacity


@inline
def on_time(problem: Problem, plan: Plan, before: int, customer: int, after: int) -> bool:
    """Whether every window still holds with `customer` between two stops."""
    place = problem.places[customer]
    start = max(plan.stops[before].departure + problem.time[before, customer], place.ready)
    arrival = start + place.service + problem.time[customer, after]
    return start <= place.due and arrival <= plan.stops[after].latest


@inline
def detour(problem: Problem, before: int, customer: int, after: int) -> float:
    distance = problem.distance
    return distance[before, customer] + distance[customer, after] - distance[before, after]


@inner
def refresh(problem: Problem, plan: Plan, route: int) -> bool:
    """Recompute a changed route's figures. Returns whether it is on time."""
    stops, record = plan.stops, plan.routes[route]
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
def insert(problem: Problem, plan: Plan, route: int, before: int, customer: int) -> None:
    """Put a customer after `before`. The route one past the last is a new one."""
    if route == plan.counts[0].routes:
        plan.counts[0].routes += 1
        plan.routes[route].first = DEPOT
    link(plan, route, customer, following(plan, route, before))
    link(plan, route, before, customer)
    refresh(problem, plan, route)


@inline
def to_pool(plan: Plan, customer: int) -> None:
    plan.stops[customer].route = UNROUTED
    plan.pool[plan.counts[0].pooled] = customer
    plan.counts[0].pooled += 1


@inline
def from_pool(plan: Plan, index: int) -> int:
    customer = as_int(plan.pool[index])
    plan.counts[0].pooled -= 1
    plan.pool[index] = plan.pool[plan.counts[0].pooled]
    return customer


@inner
def pool_everyone(plan: Plan) -> None:
    plan.counts[0].routes = plan.counts[0].pooled = 0
    for customer in range(1, len(plan.stops)):
        to_pool(plan, customer)


@inner
def read_tour(problem: Problem, plan: Plan, tour: Array) -> None:
    route, before = -1, DEPOT
    for entry in tour:
        if entry < 0:
            route, before = route + 1, DEPOT
        customer = abs(entry)
        link(plan, route, before, customer)
        plan.stops[customer].next, before = DEPOT, customer
    plan.counts[0].routes, plan.counts[0].pooled = route + 1, 0
    for route in range(plan.counts[0].routes):
        refresh(problem, plan, route)


@inner
def write_tour(plan: Plan, tour: Array) -> tuple[int, float]:
    """Pack the routes into a giant tour. Returns their number and their distance."""
    position, distance = 0, 0.0
    for route in range(plan.counts[0].routes):
        distance += plan.routes[route].distance
        stop, sign = plan.routes[route].first, -1
        while stop != DEPOT:
            tour[position] = sign * stop
            position, stop, sign = position + 1, plan.stops[stop].next, 1
    return plan.counts[0].routes, distance


@inline
def copy_into(target: Array, source: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inline
def is_better(vehicles: int, distance: float, other_vehicles: int, other_distance: float) -> bool:
    """The paper's objective. Sums that differ by their rounding alone are equal."""
    if vehicles != other_vehicles:
        return vehicles < other_vehicles
    return distance < other_distance * (1 - 1e-12)
