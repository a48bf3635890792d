"""Lines 7 and 10 of Algorithm 2: two ways to put the ejection pool back into routes."""

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.paper.linked_routes import (
    UNROUTED,
    LinkedRoutes,
    detour,
    following,
    from_pool,
    has_room,
    insert,
    on_time,
)
from edfa._kernels.paper.starts import seed_customer
from edfa._kernels.problem import DEPOT, Problem

# An offer is the cheapest position of a pooled customer. Once the offer is `stale`, its cost is only a lower bound.
OFFER = np.dtype([("cost", "f8"), ("route", "i4"), ("before", "u2"), ("stale", "?")], align=True)


@inner
def reinsert_nearest(problem: Problem, linked: LinkedRoutes, neighbours: Array, offers: Array) -> None:
    """Insert each customer of the pool into the route of its nearest routed neighbour, if it fits there."""
    for customer in range(1, len(linked.stops)):
        if linked.stops[customer].route != UNROUTED:
            continue
        for neighbour in neighbours[customer]:
            route = as_int(linked.stops[neighbour].route)
            if route == UNROUTED:
                continue
            _scan_routes(problem, linked, offers, customer, route, route + 1)
            if offers[customer].cost < np.inf:
                index = 0
                while linked.pool[index] != customer:
                    index += 1
                _place(problem, linked, index, route, as_int(offers[customer].before))
            break


@inner
def parallel_reconstruction(problem: Problem, linked: LinkedRoutes, offers: Array, most_routes: int) -> bool:
    """Make the cheapest feasible insertion of all until the pool is empty, and open a route when none fits.

    This follows Campbell and Savelsbergh (2004). Give up and return False if more than `most_routes` would be needed.
    """
    counts = linked.counts[0]
    for index in range(counts.pooled):
        offers[linked.pool[index]].cost, offers[linked.pool[index]].stale = -np.inf, True
    while counts.pooled:
        index = _cheapest_offer(problem, linked, offers)
        offer = offers[linked.pool[index]]
        if offer.cost < np.inf:
            route, before = as_int(offer.route), as_int(offer.before)
        elif counts.routes < most_routes:
            index, route, before = seed_customer(problem, linked, True), counts.routes, DEPOT
        else:
            return False
        _update_offers(problem, linked, offers, _place(problem, linked, index, route, before))
    return True


@inline
def _place(problem: Problem, linked: LinkedRoutes, index: int, route: int, before: int) -> int:
    """Insert a customer of the pool. It is then listed just past the pool's end, so the lesson can read the order."""
    customer = from_pool(linked, index)
    linked.pool[linked.counts[0].pooled] = customer
    insert(problem, linked, route, before, customer)
    return customer


@inline
def _cheapest_offer(problem: Problem, linked: LinkedRoutes, offers: Array) -> int:
    """Return the pool index of the cheapest insertion. A stale offer is renewed only if it might win."""
    chosen, least, owner = 0, np.inf, len(linked.stops)
    for stale in (False, True):
        for index in range(linked.counts[0].pooled):
            customer = as_int(linked.pool[index])
            offer = offers[customer]
            if offer.stale != stale or offer.cost > least:
                continue
            if stale:
                _scan_routes(problem, linked, offers, customer, 0, linked.counts[0].routes)
            if offer.cost < least or (offer.cost == least and customer < owner):
                chosen, least, owner = index, offer.cost, customer
    return chosen


@inline
def _update_offers(problem: Problem, linked: LinkedRoutes, offers: Array, inserted: int) -> None:
    """Update the offers. An insertion adds two positions, and makes no other better unless it saves time."""
    route, before, after = (linked.stops[inserted].route, linked.stops[inserted].previous, linked.stops[inserted].next)
    time = problem.time
    short_cut = time[before, inserted] + problem.places[inserted].service + time[inserted, after] < time[before, after]
    for index in range(linked.counts[0].pooled):
        customer = linked.pool[index]
        offer = offers[customer]
        room = has_room(problem, linked, route, customer)
        if short_cut:
            offer.cost, offer.stale = -np.inf, True
        elif not offer.stale and offer.cost < np.inf and offer.route == route:
            offer.stale = not (
                room
                and offer.before != before
                and on_time(problem, linked, offer.before, customer, following(linked, route, offer.before))
            )
        if room:
            _consider(problem, linked, offers, customer, route, before, inserted)
            _consider(problem, linked, offers, customer, route, inserted, after)


@inline
def _scan_routes(problem: Problem, linked: LinkedRoutes, offers: Array, customer: int, first: int, end: int) -> None:
    offers[customer].cost, offers[customer].stale = np.inf, False
    due = problem.places[customer].due
    for route in range(first, end):
        if has_room(problem, linked, route, customer):
            before, after = DEPOT, linked.routes[route].first
            while linked.stops[before].departure <= due:
                _consider(problem, linked, offers, customer, route, before, after)
                if after == DEPOT:
                    break
                before, after = after, linked.stops[after].next


@inline
def _consider(
    problem: Problem, linked: LinkedRoutes, offers: Array, customer: int, route: int, before: int, after: int
) -> None:
    offer, cost = offers[customer], detour(problem, before, customer, after)
    # Ties go to the lowest route and predecessor, so the order of scanning does not matter.
    wins = cost < offer.cost or (
        cost == offer.cost
        and not offer.stale
        and (route < offer.route or (route == offer.route and before < offer.before))
    )
    if wins and on_time(problem, linked, before, customer, after):
        offer.cost, offer.route, offer.before, offer.stale = cost, route, before, False
