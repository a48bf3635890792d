"""Complete a plan that lacks customers or breaks rules, such as a crossover's child or a warm start."""

from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.paper.ejection import eject_route, remove_empty_routes
from edfa._kernels.paper.linked_routes import (
    UNROUTED,
    LinkedRoutes,
    has_room,
    insert,
    on_time,
    read_tour,
    refresh,
    to_pool,
    write_tour,
)
from edfa._kernels.paper.reinsertion import parallel_reconstruction
from edfa._kernels.problem import DEPOT, Problem


@kernel
def complete(
    problem: Problem, linked: LinkedRoutes, offers: Array, tour: Array, keep_what_fits: bool, result: Array
) -> tuple[int, float]:
    """Write a feasible plan to `result`, and return its vehicles and distance.

    A route that breaks a rule is ejected. With `keep_what_fits`, it loses only the customers who do not fit.
    """
    for customer in range(1, len(linked.stops)):
        linked.stops[customer].route = UNROUTED
    read_tour(problem, linked, tour)
    for customer in range(1, len(linked.stops)):
        if linked.stops[customer].route == UNROUTED:
            to_pool(linked, customer)
    for route in range(linked.counts[0].routes):
        if not refresh(problem, linked, route) or linked.routes[route].load > problem.capacity:
            first_ejected = linked.counts[0].pooled
            eject_route(linked, route)
            if keep_what_fits:
                _refill(problem, linked, route, first_ejected)
    remove_empty_routes(linked)
    parallel_reconstruction(problem, linked, offers, len(result))
    return write_tour(linked, result)


@inline
def _refill(problem: Problem, linked: LinkedRoutes, route: int, first_ejected: int) -> None:
    """Give an ejected route its customers back in their order, except those that would then break a rule."""
    counts, last = linked.counts[0], as_int(DEPOT)
    end, counts.pooled = counts.pooled, first_ejected
    refresh(problem, linked, route)
    for index in range(first_ejected, end):
        customer = as_int(linked.pool[index])
        if has_room(problem, linked, route, customer) and on_time(problem, linked, last, customer, as_int(DEPOT)):
            insert(problem, linked, route, last, customer)
            last = customer
        else:
            to_pool(linked, customer)
