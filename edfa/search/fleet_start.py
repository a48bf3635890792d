"""From a plan that a user has for a real fleet to one that keeps every rule."""

from edfa.model.plan.checker import trip_violations
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.plan.objective import Objective
from edfa.model.plan.scheduler import fleet_trip
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle


def fleet_start(instance: Instance, plan: GivenPlan, objective: Objective) -> Solution:
    """Each vehicle keeps the stops of its first route that fit. The others are unserved, for the search to place."""
    routes: dict[int, list[int]] = {}
    unserved = set(range(1, instance.customers + 1))
    for vehicle, route in plan.assigned(instance):
        if vehicle.number not in routes:
            routes[vehicle.number] = _what_fits(
                instance, vehicle, [one for one in dict.fromkeys(route) if one in unserved]
            )
            unserved -= set(routes[vehicle.number])
    numbers = sorted(routes)
    ordered = [routes[number] for number in numbers]
    return Solution.from_routes(instance, ordered, driven_by=numbers, unserved=unserved, objective=objective)


def _what_fits(instance: Instance, vehicle: Vehicle, route: list[int]) -> list[int]:
    def fits(stops: list[int]) -> bool:
        return not trip_violations(instance, vehicle, fleet_trip(instance, vehicle, stops))

    if fits(route):
        return route
    kept: list[int] = []
    for stop in route:
        if fits([*kept, stop]):
            kept.append(stop)
    return kept
