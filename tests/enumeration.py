"""The optimum of a small instance, found by trying everything."""

import math
from functools import cache

from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule


def optimum(instance, objective):
    """By enumeration: the best order of every set of customers, then the best partition into sets."""
    everyone, shortest = range(1, instance.customers + 1), {}

    def extend(route):
        for customer in set(everyone) - set(route):
            trip = schedule(instance, instance.vehicle(1), [*route, customer])
            violations = trip_violations(instance, instance.vehicle(1), trip)
            if not violations:
                key = frozenset([*route, customer])
                shortest[key] = min(shortest.get(key, math.inf), trip.distance)
            if all(violation.kind == "ends_after_depot_closes" for violation in violations):
                extend([*route, customer])

    @cache
    def best(left):
        first = min(left)
        options = [(1, shortest[left])] if left in shortest else []
        for route, distance in shortest.items():
            if first in route and route < left:
                options.append((1 + best(left - route)[0], distance + best(left - route)[1]))
        return min(options, key=lambda cost: cost if objective == "vehicles" else cost[1])

    extend([])
    return best(frozenset(everyone))
