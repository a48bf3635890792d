"""Translates an instance with a real fleet into PyVRP's problem data, and PyVRP's plans back into ours."""

from typing import Any

import numpy as np

from edfa.algorithms.rivals.whole_numbers import FAR, down, scale, up
from edfa.model.plan.objective import Objective
from edfa.model.plan.solution import Solution, plan_of_routes
from edfa.model.plan.unserved import impossible_stops
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle

_FORBIDDEN = 10**7  # The time and distance of a forbidden leg. With much more, PyVRP 0.14 never returns.
_PRICE_STEPS = 100  # PyVRP's prices are whole numbers. The dearest unit of distance or time costs this many.


class PyvrpFleet:
    def __init__(self, instance: Instance, objective: Objective) -> None:
        self._instance, self._rules, self._objective = instance, instance.rules, objective
        impossible = impossible_stops(instance)
        self._stops = [stop for stop in range(1, instance.customers + 1) if stop not in impossible]
        self._metre, self._tick = scale(instance.distance[0].mean()), scale(instance.travel_time[0].mean())
        self._origin = min(instance.ready.min(), 0)
        amounts = [(*instance.deliveries[stop], 1, *instance.pickups[stop], 0) for stop in range(len(instance.ids))]
        loads = np.array(amounts).reshape(len(amounts), 2, -1)  # A limit on stops is one more kind of load.
        self._grams = np.array([scale(mean) for mean in loads.max(axis=1).mean(axis=0)])
        self._loads = up(loads, self._grams)
        prices = [price for group in self._rules.kinds for price in self._prices(group[0])[1:]]
        self._coin = _PRICE_STEPS / max(prices) if any(prices) else self._metre

    def problem_data(self) -> Any:
        import pyvrp

        instance, nowhere = self._instance, len(self._instance.ids)  # Open routes end at one more depot.
        depots, profiles, kinds = [*instance.depots, nowhere], dict[tuple[int, ...], int](), []
        for group in self._rules.kinds:
            barred = tuple(stop for stop in self._stops if not self._rules.needs[stop].admits(group[0]))
            kinds.append(self._vehicle_type(group, depots, profiles.setdefault(barred, len(profiles))))
        distance, time = (
            (instance.distance * self._metre).round().astype(np.int64),
            up(instance.travel_time, self._tick),
        )
        matrices = [[_for_profile(matrix, barred) for barred in profiles] for matrix in (distance, time)]
        places = [pyvrp.Location(x, y) for x, y in [*instance.plane, instance.plane[0]]]
        clients = [self._client(stop) for stop in self._stops]
        return pyvrp.ProblemData(places, clients, [pyvrp.Depot(place) for place in depots], kinds, *matrices)

    def solution(self, found: Any) -> Solution:
        """Convert a feasible plan of PyVRP's. None gives the plan that serves nobody."""
        spare, routes = [iter(group) for group in self._rules.kinds], {}
        for route in found.routes() if found else ():
            stops = [self._stops[visit.idx] for visit in route if visit.is_client()]
            routes[next(spare[route.vehicle_type()]).number] = stops
        return plan_of_routes(self._instance, dict(sorted(routes.items())), self._objective)

    def _prices(self, vehicle: Vehicle) -> tuple[float, float, float]:
        """Return the vehicle's prices: for using it, and for each of PyVRP's units of distance and of time."""
        if self._objective.name == "cost" and self._rules.prices_vehicles:
            return vehicle.fixed_cost, vehicle.distance_cost / self._metre, vehicle.hour_cost / 60 / self._tick
        # Where vehicles count first, one costs more than most routes.
        return 0 if self._objective.free_vehicles else 10 * self._instance.distance[0].max(), 1 / self._metre, 0

    def _window(self, opens: float, closes: float) -> tuple[int, int]:
        early = int(up(opens - self._origin, self._tick))
        return early, max(int(down(closes - self._origin, self._tick)), early)

    def _client(self, stop: int) -> Any:
        import pyvrp

        instance, prize = self._instance, self._rules.needs[stop].prize
        window, service = self._window(instance.ready[stop], instance.due[stop]), up(instance.service[stop], self._tick)
        worth = {} if prize is None else {"prize": round(prize * self._coin), "required": False}
        return pyvrp.Client(stop, *self._loads[stop].tolist(), int(service), *window, **worth)

    def _vehicle_type(self, group: list[Vehicle], depots: list[int], profile: int) -> Any:
        import pyvrp

        vehicle = group[0]
        opens, closes = self._instance.working_hours(vehicle)
        early, late = self._window(opens + self._instance.service[vehicle.start], closes)
        fixed, per_distance, per_time = (round(price * self._coin) for price in self._prices(vehicle))
        return pyvrp.VehicleType(
            len(group),
            down([*vehicle.capacities, vehicle.max_stops], self._grams).tolist(),
            start_depot=depots.index(vehicle.start),
            end_depot=len(depots) - 1 if vehicle.end is None else depots.index(vehicle.end),
            fixed_cost=fixed,
            tw_early=early,
            tw_late=late,
            shift_duration=int(down(vehicle.max_duration, self._tick)),
            # Distances are rounded to the nearest, by up to half a unit a leg.
            max_distance=max(int(min(down(vehicle.max_distance, self._metre), FAR)) - len(self._stops) // 2 - 1, 0),
            unit_distance_cost=max(per_distance, 1),
            unit_duration_cost=per_time,
            profile=profile,
        )


def _for_profile(matrix: Any, barred: tuple[int, ...]) -> Any:
    matrix = np.pad(matrix, (0, 1))
    matrix[barred, :] = matrix[:, barred] = _FORBIDDEN
    np.fill_diagonal(matrix, 0)
    return matrix
