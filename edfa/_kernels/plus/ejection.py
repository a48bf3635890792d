"""Make room for a customer by ejecting others from a route (Nagata and Bräysy 2009).

Each customer has a weight, which counts how often no room was found for it. The set with the least weight is ejected,
so the pool comes to hold customers that are easy to place.
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.plus.parameters import EJECTION
from edfa._kernels.plus.walker import Walker, refresh
from edfa._kernels.problem import DEPOT
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import OUT, depot_of, join, touch, uniform

NOT_YET = -1

# A branch of the depth-first search: a route that is decided up to some stop.
BRANCH = np.dtype(
    [
        ("clock", "f8"),  # the time of leaving `here`
        ("weight", "f8"),  # the sum of the ejected customers' weights
        ("overload", "f8"),  # the excess load with the new customer, and without the ejected ones
        ("here", "i8"),  # a place
        ("kept", "i8"),  # the last of the route's own stops that stays
        ("next", "i8"),  # the stop to decide on
        ("inserted_after", "i8"),  # a stop, or NOT_YET
        ("count", "i8"),  # the number of ejected customers
        ("last_ejected", "i8"),
    ]
)


@by_reference
class EjectionBuffers(NamedTuple):
    branches: Array  # a stack
    best: Array  # the complete branch with the least weight so far
    ejected: Array  # the customers that the present branch ejects
    best_ejected: Array
    routes: Array  # the routes that are searched for this customer


def make_ejection_buffers(size: int) -> EjectionBuffers:
    ejected, best_ejected = np.zeros((2, EJECTION.most_ejected + 1), np.int64)
    branches = np.zeros(2 * EJECTION.most_ejected + 4, BRANCH)
    return EjectionBuffers(branches, np.zeros(1, BRANCH), ejected, best_ejected, np.zeros(size, np.int64))


@inner
def make_room(
    data: SearchData, walker: Walker, buffers: EjectionBuffers, weights: Array, customer: int, mean_leg: float
) -> int:
    """Insert the customer in a partner's route. Return how many customers were ejected, or 0 if it failed.

    The ejected customers are in `buffers.best_ejected`, from index 1 on.
    """
    best, routes = buffers.best[0], _partners_routes(data, walker, buffers.routes, customer)
    best.weight, best.count, effort = np.inf, 0, EJECTION.effort
    tie_break = EJECTION.noise / mean_leg  # the weight of a unit of distance
    for most in range(1, EJECTION.most_ejected + 1):  # a small set gives a bound that prunes most large sets
        for index in range(routes if most < best.weight else 0):
            route = buffers.routes[index]
            effort = _search_route(data, walker, buffers, weights, customer, route, most, effort, tie_break)
    if not best.count:
        return 0
    stops = walker.stops
    route = as_int(stops[buffers.best_ejected[1]].route)
    touch(walker, route)
    for index in range(1, best.count + 1):
        stop = stops[buffers.best_ejected[index]]
        join(data, walker, as_int(stop.previous), as_int(stop.next))
        stop.route = OUT
    join(data, walker, customer, as_int(stops[best.inserted_after].next))
    join(data, walker, best.inserted_after, customer)
    refresh(data, walker, route)
    return best.count


@inline
def _partners_routes(data: SearchData, walker: Walker, routes: Array, customer: int) -> int:
    """List in `routes` each route that has a partner of the customer, and return their number."""
    count = 0
    for index in range(2 * data.before.shape[1]):
        partners = data.after if index % 2 else data.before
        routes[count] = walker.stops[partners[customer, index // 2]].route
        first = 0
        while routes[first] != routes[count]:
            first += 1
        if first == count and routes[count] >= 0 and count < EJECTION.most_routes:
            count += 1
    return count


@inline
def _search_route(
    data: SearchData,
    walker: Walker,
    buffers: EjectionBuffers,
    weights: Array,
    customer: int,
    route: int,
    most: int,
    effort: int,
    tie_break: float,
) -> int:
    """Search depth first: at each stop insert the customer, eject the stop, or keep it. Return the effort left."""
    stops, places, branches, best = walker.stops, data.places, buffers.branches, buffers.best[0]
    depot, new, root = depot_of(walker, route), places[customer], branches[0]
    root.clock, root.weight, root.overload = stops[depot].departure, 0.0, walker.routes[route].load + new.demand
    root.overload -= data.capacity
    root.here, root.kept, root.next, root.inserted_after, root.count = DEPOT, depot, stops[depot].next, NOT_YET, 0
    depth = 1
    while depth and effort > 0:
        effort -= 1
        branch = branches[depth - 1]
        stop, is_inserted = branch.next, branch.inserted_after != NOT_YET
        buffers.ejected[branch.count] = branch.last_ejected
        arrival = branch.clock + data.time[branch.here, stops[stop].place]
        is_on_time = is_inserted and arrival <= stops[stop].latest
        if branch.weight >= best.weight or (not is_inserted and branch.clock > new.due):
            depth -= 1
            continue
        if is_on_time and branch.overload <= 0:
            if branch.count:
                buffers.best[0] = branch
                for index in range(1, branch.count + 1):
                    buffers.best_ejected[index] = buffers.ejected[index]
            depth -= 1
            continue
        if branch.count == most and (is_inserted or branch.overload > 0):
            depth -= 1
            continue
        # The branch itself goes on by keeping the stop. The other two choices are copies, stacked above it.
        own = depth - 1
        start = max(branch.clock + data.time_into[customer, branch.here], new.ready)
        if not is_inserted and start <= new.due:
            branches[depth] = branch
            copy = branches[depth]
            copy.clock, copy.here, copy.inserted_after = start + new.service, customer, branch.kept
            following = stops[stop].place
            detour = data.distance_into[customer, branch.here] + data.distance[customer, following]
            copy.weight += tie_break * max(detour - data.distance[branch.here, following], 0.0)
            depth += 1
        if stop != depot and branch.count < most and branch.weight + weights[stop] < best.weight:
            branches[depth] = branch
            copy = branches[depth]
            copy.weight += weights[stop] + EJECTION.noise * uniform(walker)
            copy.weight += EJECTION.remoteness * tie_break * data.distance[DEPOT, stop]
            copy.overload -= places[stop].demand
            copy.next, copy.count, copy.last_ejected = stops[stop].next, branch.count + 1, stop
            depth += 1
        if stop == depot or arrival > places[stop].due:
            branches[own].weight = np.inf
            continue
        branch.clock = max(arrival, places[stop].ready) + places[stop].service
        branch.here, branch.kept, branch.next = stop, stop, stops[stop].next
        was_in_vain = branch.count and not is_inserted and branch.clock >= stops[stop].departure
        if was_in_vain and walker.routes[route].load + new.demand <= data.capacity:
            branch.weight = np.inf
    return effort
