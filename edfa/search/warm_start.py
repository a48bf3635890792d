"""Repairs a user's plan, so that it is feasible and a search can start from it."""

import logging
from collections.abc import Iterable, Sequence

import numpy as np

from edfa._kernels.paper.completion import complete
from edfa._kernels.paper.linked_routes import empty_routes
from edfa._kernels.paper.reinsertion import OFFER
from edfa._kernels.problem import problem_of
from edfa.model.errors import InstanceError
from edfa.model.plan.checker import is_customer
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.plan.objective import Objective
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.solution import Solution, plan_of_routes
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle
from edfa.model.words import counted
from edfa.search.joined import JoinedStops
from edfa.search.tour import blank_tour, pack, unpack

StartingPlan = Solution | Iterable[Sequence[int]]

log = logging.getLogger("edfa")


def starting_plan(instance: Instance, plan: StartingPlan | GivenPlan) -> GivenPlan:
    """Convert what the caller gave as `start_from`. A depot within a route ends that route, and begins the next."""
    try:
        given = plan.routes if isinstance(plan, Solution | GivenPlan) else [list(route) for route in plan]
    except TypeError:
        given = None
    if given is None or isinstance(plan, str | bytes):
        raise InstanceError("start_from takes a solution, such as result.best, or routes, such as [[1, 2], [3]].")
    names = plan.vehicles if isinstance(plan, GivenPlan) else [str(number + 1) for number in range(len(given))]
    if isinstance(plan, Solution):
        names = list(map(str, plan.driven_by))
    trips: list[tuple[str, list[int]]] = []
    for name, route in zip(names, given, strict=True):
        trips.append((name, []))
        for stop in route:
            if is_customer(instance, stop):
                trips[-1][1].append(int(stop))
            elif np.isscalar(stop) and stop == 0:
                trips.append((name, []))
            else:
                raise InstanceError(
                    f"Route {name} of the plan to start from has {repr(stop)[:40]}, but the customers of "
                    f"{instance.name} are the numbers 1 to {instance.customers}."
                )
    routes, names = [route for _, route in trips if route], [name for name, route in trips if route]
    result = GivenPlan(routes, names, by_number=plan.by_number if isinstance(plan, GivenPlan) else True)
    result.assigned(instance)  # This raises at once for a vehicle that the fleet lacks.
    return result


def feasible_start(instance: Instance, plan: GivenPlan, objective: Objective, joined: JoinedStops | None) -> Solution:
    """Return the plan, repaired if it breaks a rule. If it has too many vehicles, the search must mend that."""
    if not instance.is_plain:
        return _with_stops_that_fit(instance, plan, objective)
    if plan.check(instance, fleet_limit=False).feasible:
        return Solution.from_routes(instance, plan.routes, objective=objective)
    if joined:
        return joined.spell_out(repaired(joined.instance, joined.join(plan.routes), objective))
    return repaired(instance, plan.routes, objective)


def log_start(instance: Instance, plan: GivenPlan, start: Solution) -> None:
    """Say what the user's plan breaks, and what its repaired form `start` measures."""
    violations = plan.check(instance, fleet_limit=False).violations
    figures = f"{counted(start.vehicles, 'vehicle')} and the distance {instance.units.distance_text(start.distance)}"
    if violations:
        broken = counted(len(violations), "rule")
        log.info("The plan to start from breaks %s, such as: %s Repaired, it has %s.", broken, violations[0], figures)
    else:
        log.info("The plan to start from has %s.", figures)


def repaired(instance: Instance, routes: list[list[int]], objective: Objective) -> Solution:
    """Let each route keep the customers who fit and were not visited before. The rest go where they cost least."""
    seen: set[int] = set()
    first_visits = []
    for route in routes:
        first_visits.append([stop for stop in dict.fromkeys(route) if stop not in seen])
        seen.update(route)
    problem, tour = problem_of(instance), blank_tour(instance.customers)
    complete(problem, empty_routes(problem), np.zeros(instance.customers + 1, OFFER), pack(first_visits), True, tour)
    return Solution.from_routes(instance, unpack(tour), objective=objective)


def _with_stops_that_fit(instance: Instance, plan: GivenPlan, objective: Objective) -> Solution:
    """Let each vehicle keep the stops of its first route that fit. The others are unserved, for the search to place."""
    routes: dict[int, list[int]] = {}
    served: set[int] = set()
    for vehicle, route in plan.assigned(instance):
        if vehicle.number not in routes:
            new_stops = [stop for stop in dict.fromkeys(route) if stop not in served]
            routes[vehicle.number] = _stops_that_fit(instance, vehicle, new_stops)
            served.update(routes[vehicle.number])
    return plan_of_routes(instance, dict(sorted(routes.items())), objective)


def _stops_that_fit(instance: Instance, vehicle: Vehicle, route: list[int]) -> list[int]:
    def fits(stops: list[int]) -> bool:
        return not trip_violations(instance, vehicle, schedule(instance, vehicle, stops))

    if fits(route):
        return route
    kept: list[int] = []
    for stop in route:
        if fits([*kept, stop]):
            kept.append(stop)
    return kept
