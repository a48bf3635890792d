"""Ranks a plan by the objective, plus a price for each way in which the plan differs from an earlier plan."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from edfa.model.plan.costs import account_of, missed_of
from edfa.model.plan.objective import Objective, Rank
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import effort_of, schedule
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance

Routes = dict[int, list[int]]  # Each route is under the number of its vehicle.

_DROPPED = 10  # To leave out a stop that was served costs as much as to move this many stops.


class RouteScore(NamedTuple):
    """The score of one route. The scores of a plan's routes add up."""

    served: int = 0  # The stops that it serves, weighed as in `Account.missed`.
    vehicles: int = 0
    value: float = 0.0  # The cost with the price of the changes. It is infinite if a rule is broken.


class Pricer:
    def __init__(
        self, instance: Instance, objective: Objective, earlier: Routes, found: Solution, share: float
    ) -> None:
        """Each stop that changes vehicle, and each changed route, costs `share` of a stop's mean cost in `found`."""
        self.instance, self.objective, self.earlier = instance, objective, earlier
        self.earlier_vehicles = {stop: number for number, route in earlier.items() for stop in route}
        self.visits_driven = 0  # This measures the work done, in a way that does not depend on the machine.
        served = max(instance.customers - len(found.unserved), 1)
        value = found.distance
        if found._account and objective.name == "cost":
            value = found._account.driving
        self.move_price, self.move_distance = share * (value or 1.0) / served, share * found.distance / served
        self._known: dict[tuple[int, ...], RouteScore] = {}

    def rank(self, routes: Routes, other_vehicles: int = 0) -> Rank:
        """Rank a whole plan, or only the routes in which two plans differ."""
        scores = [self.score(number, route) for number, route in routes.items()]
        value = math.fsum(one.value for one in scores)
        vehicles = self.objective.counted_vehicles(other_vehicles + sum(one.vehicles for one in scores))
        return math.isinf(value), -sum(one.served for one in scores), vehicles, value

    def score(self, number: int, route: list[int]) -> RouteScore:
        if not route:
            return RouteScore()
        if (key := (number, *route)) not in self._known:
            value = self.cost(number, route) + self.disturbance(number, route) - self._worth(route)
            self._known[key] = RouteScore(missed_of(self.instance.rules, route), 1, value)
        return self._known[key]

    def cost(self, number: int, route: list[int]) -> float:
        """Return the route's cost without the price of changes, or infinity if the route breaks a rule."""
        instance, vehicle = self.instance, self.instance.vehicle(number)
        self.visits_driven += effort_of(instance, route)
        trip = schedule(instance, vehicle, route)
        if trip_violations(instance, vehicle, trip):
            return math.inf
        return self.objective.value(trip.distance, account_of(instance, [trip], []))

    def disturbance(self, number: int, route: list[int]) -> float:
        """Return the price of the changes, if this vehicle drives the route."""
        newcomers = sum(self.earlier_vehicles.get(stop, number) != number for stop in route)
        return self.move_price * (newcomers + (route != self.earlier.get(number)))

    def _worth(self, stops: Iterable[int]) -> float:
        """Return what it would cost to leave the stops out, apart from their priority."""
        rules, worth = self.instance.rules, 0.0
        for stop in stops:
            prize = rules.needs[stop].prize
            if prize is None:
                worth += _DROPPED * self.move_price * (stop in self.earlier_vehicles)
            else:
                worth += prize + self.move_price * (stop in self.earlier_vehicles)
        return worth
