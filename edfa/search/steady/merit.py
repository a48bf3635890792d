"""A plan's rank by the objective, with a price on each way in which it differs from an earlier plan."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from edfa.model.plan.costs import account_of, missed_of
from edfa.model.plan.objective import Objective, Rank
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import effort_of, schedule
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance

Routes = dict[int, list[int]]  # by the vehicle's number

_DROPPED = 10  # to leave out a stop that was served weighs as much as to move this many


class Merit(NamedTuple):
    """Of some routes. Each part adds up over them."""

    served: int = 0  # weighed as in `Account.missed`
    vehicles: int = 0
    value: float = 0.0  # infinite if a rule is broken


class Judge:
    def __init__(
        self, instance: Instance, objective: Objective, earlier: Routes, found: Solution, share: float
    ) -> None:
        """A stop that changes vehicle costs `share` of a mean stop of `found`, and so does each route that changes."""
        self.instance, self.objective, self.earlier = instance, objective, earlier
        self.homes = {stop: number for number, route in earlier.items() for stop in route}
        self.visits_driven = 0  # a measure of the work done, which does not depend on the machine
        served = max(instance.customers - len(found.unserved), 1)
        value = found.distance
        if found._account and objective.name == "cost":
            value = found._account.driving
        self.move_price, self.move_distance = share * (value or 1.0) / served, share * found.distance / served
        self._known: dict[tuple[int, ...], Merit] = {}

    def rank(self, routes: Routes, other_vehicles: int = 0) -> Rank:
        """Of a whole plan, or of the part of one that differs from another."""
        merits = [self.merit(number, route) for number, route in routes.items()]
        value = math.fsum(one.value for one in merits)
        vehicles = self.objective.counted_vehicles(other_vehicles + sum(one.vehicles for one in merits))
        return math.isinf(value), -sum(one.served for one in merits), vehicles, value

    def merit(self, number: int, route: list[int]) -> Merit:
        if not route:
            return Merit()
        if (key := (number, *route)) not in self._known:
            value = self.cost(number, route) + self.disturbance(number, route) - self._worth(route)
            self._known[key] = Merit(missed_of(self.instance.rules, route), 1, value)
        return self._known[key]

    def cost(self, number: int, route: list[int]) -> float:
        """Infinite if the route breaks a rule."""
        instance, vehicle = self.instance, self.instance.vehicle(number)
        self.visits_driven += effort_of(instance, route)
        trip = schedule(instance, vehicle, route)
        if trip_violations(instance, vehicle, trip):
            return math.inf
        return self.objective.value(trip.distance, account_of(instance, [trip], []))

    def disturbance(self, number: int, route: list[int]) -> float:
        newcomers = sum(self.homes.get(stop, number) != number for stop in route)
        return self.move_price * (newcomers + (route != self.earlier.get(number)))

    def _worth(self, stops: Iterable[int]) -> float:
        """What it would cost to leave them out, apart from their rank."""
        rules, worth = self.instance.rules, 0.0
        for stop in stops:
            prize = rules.needs[stop].prize
            if prize is None:
                worth += _DROPPED * self.move_price * (stop in self.homes)
            else:
                worth += prize + self.move_price * (stop in self.homes)
        return worth
