"""From any plan that a user has to a feasible one that a search can start from."""

import logging
from collections.abc import Iterable, Sequence

import numpy as np

from edfa._kernels.paper.completion import complete
from edfa._kernels.paper.linked_routes import empty_routes
from edfa._kernels.paper.reinsertion import OFFER
from edfa._kernels.problem import problem_of
from edfa.model.checker import check, is_customer
from edfa.model.errors import InstanceError
from edfa.model.instance import Instance
from edfa.model.objective import Objective
from edfa.model.solution import Solution
from edfa.model.words import counted
from edfa.search.tour import blank_tour, pack, unpack

StartingPlan = Solution | Iterable[Sequence[int]]

log = logging.getLogger("edfa")


def starting_routes(instance: Instance, plan: StartingPlan) -> list[list[int]]:
    """The plan's routes, unchecked. A depot within a route ends it, and begins the next."""
    try:
        given = plan.routes if isinstance(plan, Solution) else [list(route) for route in plan]
    except TypeError:
        given = None
    if given is None or isinstance(plan, str | bytes):
        raise InstanceError("start_from takes a solution, such as result.best, or routes, such as [[1, 2], [3]].")
    routes: list[list[int]] = []
    for number, route in enumerate(given, start=1):
        routes.append([])
        for stop in route:
            if is_customer(instance, stop):
                routes[-1].append(int(stop))
            elif np.isscalar(stop) and stop == 0:
                routes.append([])
            else:
                raise InstanceError(
                    f"Route {number} of the plan to start from has {repr(stop)[:40]}, but the customers of "
                    f"{instance.name} are the numbers 1 to {instance.customers}."
                )
    return [route for route in routes if route]


def feasible_start(instance: Instance, routes: list[list[int]], objective: Objective) -> Solution:
    """The routes as they are, or repaired if they break a rule. Too large a fleet is left for the search to mend."""
    violations = check(instance, routes, fleet_limit=False).violations
    start = Solution.from_routes(instance, _repaired(instance, routes) if violations else routes, objective=objective)
    figures = f"{counted(start.vehicles, 'vehicle')} and the distance {instance.units.distance_text(start.distance)}"
    if violations:
        broken = counted(len(violations), "rule")
        log.info("The plan to start from breaks %s, such as: %s Repaired, it has %s.", broken, violations[0], figures)
    else:
        log.info("The plan to start from has %s.", figures)
    return start


def _repaired(instance: Instance, routes: list[list[int]]) -> list[list[int]]:
    """Each route keeps the customers who fit and were not visited before. The rest go where they cost least."""
    seen: set[int] = set()
    first_visits = []
    for route in routes:
        first_visits.append([stop for stop in dict.fromkeys(route) if stop not in seen])
        seen.update(route)
    problem, tour = problem_of(instance), blank_tour(instance.customers)
    complete(problem, empty_routes(problem), np.zeros(instance.customers + 1, OFFER), pack(first_visits), True, tour)
    return unpack(tour)
