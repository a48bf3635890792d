"""The plans to start from: a random plan, and the I1 insertion heuristic of Solomon (1987)."""

import numpy as np
from numpy.random import Generator

from edfa._kernels.jit import Array, as_int, inline, inner, kernel
from edfa._kernels.paper.linked_routes import (
    LinkedRoutes,
    detour,
    from_pool,
    has_room,
    insert,
    on_time,
    pool_everyone,
    write_tour,
)
from edfa._kernels.problem import DEPOT, Problem

# Solomon's eight settings, as (lambda, alpha1, whether a route starts with the farthest customer).
I1_SETTINGS = tuple(
    (weight, alpha1, farthest) for farthest in (True, False) for alpha1 in (1.0, 0.0) for weight in (1.0, 2.0)
)


@kernel
def random_start(problem: Problem, linked: LinkedRoutes, rng: Generator, tour: Array) -> tuple[int, float]:
    """Insert the customers in random order, each at a random feasible position, or else in a new route."""
    pool_everyone(linked)
    counts = linked.counts[0]
    while counts.pooled:
        customer = from_pool(linked, int(rng.random() * counts.pooled))
        chosen_route, chosen_before, seen = counts.routes, DEPOT, 0
        for route in range(counts.routes):
            if not has_room(problem, linked, route, customer):
                continue
            before, after = DEPOT, linked.routes[route].first
            for _ in range(linked.routes[route].size + 1):
                if on_time(problem, linked, before, customer, after):
                    seen += 1
                    if rng.random() * seen < 1:  # leaves every feasible position equally likely
                        chosen_route, chosen_before = route, before
                before, after = after, linked.stops[after].next
        insert(problem, linked, chosen_route, chosen_before, customer)
    return write_tour(linked, tour)


@kernel
def i1_start(
    problem: Problem, linked: LinkedRoutes, weight: float, alpha1: float, farthest: bool, effort: int, tour: Array
) -> tuple[int, float]:
    """Fill one route at a time, always with the customer that gains most over a trip of its own (Solomon's c2).

    That takes cubic time on a long route. So the kernel returns 0 routes after about `effort` positions, and the next
    call goes on from there. For the first call, `linked` must have an empty pool.
    """
    counts = linked.counts[0]
    if not counts.pooled:
        pool_everyone(linked)
    while counts.pooled:
        if effort <= 0:
            return 0, 0.0
        route, chosen, chosen_before, best_c2 = counts.routes - 1, -1, DEPOT, -np.inf
        for index in range(counts.pooled if counts.routes else 0):
            customer = linked.pool[index]
            effort -= 1
            if has_room(problem, linked, route, customer):
                effort -= linked.routes[route].size
                c1, before = _least_c1(problem, linked, route, customer, alpha1)
                c2 = weight * problem.distance[DEPOT, customer] - c1
                if c2 > best_c2 or (chosen >= 0 and c2 == best_c2 and customer < linked.pool[chosen]):
                    chosen, chosen_before, best_c2 = index, before, c2
        if chosen < 0:
            route, chosen = counts.routes, seed_customer(problem, linked, farthest)
        insert(problem, linked, route, chosen_before, from_pool(linked, chosen))
    return write_tour(linked, tour)


@kernel
def finish_greedily(problem: Problem, linked: LinkedRoutes, tour: Array) -> tuple[int, float]:
    """Finish an interrupted I1 quickly: insert each remaining customer where its detour is least."""
    counts = linked.counts[0]
    while counts.pooled:
        customer = from_pool(linked, counts.pooled - 1)
        chosen_route, chosen_before, least = counts.routes, DEPOT, np.inf
        for route in range(counts.routes):
            if has_room(problem, linked, route, customer):
                c1, before = _least_c1(problem, linked, route, customer, 1.0)
                if c1 < least:
                    chosen_route, chosen_before, least = route, before, c1
        insert(problem, linked, chosen_route, chosen_before, customer)
    return write_tour(linked, tour)


@inner
def seed_customer(problem: Problem, linked: LinkedRoutes, farthest: bool) -> int:
    """Return the pool index of the customer that opens a new route: the farthest, or the one due first."""
    chosen, least = 0, (np.inf, len(linked.stops))
    for index in range(linked.counts[0].pooled):
        customer = as_int(linked.pool[index])
        rank = (-problem.distance[DEPOT, customer] if farthest else problem.places[customer].due, customer)
        if rank < least:
            chosen, least = index, rank
    return chosen


@inline
def _least_c1(problem: Problem, linked: LinkedRoutes, route: int, customer: int, alpha1: float) -> tuple[float, int]:
    """Return the least c1 and the stop to insert after. Solomon's c1 blends the detour and the next stop's delay."""
    least, chosen = np.inf, DEPOT
    place = problem.places[customer]
    before, after = DEPOT, linked.routes[route].first
    for _ in range(linked.routes[route].size + 1):
        if on_time(problem, linked, before, customer, after):
            leaves, opens = linked.stops[before].departure, problem.places[after].ready
            start = max(leaves + problem.time[before, customer], place.ready)
            delayed = max(start + place.service + problem.time[customer, after], opens)
            delay = delayed - max(leaves + problem.time[before, after], opens)
            c1 = alpha1 * detour(problem, before, customer, after) + (1 - alpha1) * delay
            if c1 < least:
                least, chosen = c1, before
        before, after = after, linked.stops[after].next
    return least, chosen
