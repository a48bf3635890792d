"""VROOM's own rules, which no table of stops or vehicles can state."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from edfa.io.parse.sheet import NO_PRIORITY
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import LARGEST, FleetRules
from edfa.model.problem.vehicles import Vehicle

USUAL_PER_HOUR = 3600.0  # so that the cost of a plan is its driving time in seconds


@dataclass(frozen=True)
class VroomRules:
    """What the file says besides its tables. The user may have edited those tables since, so stops go by their ids."""

    has_costs: bool
    has_free_vehicle: bool  # one whose costs are all given as 0
    setups: Mapping[str, float]  # in minutes; the table counts them as part of the service
    matrix_rows: Mapping[str, int]  # each job's and depot's row in the file's matrices, if it has any

    def apply(self, instance: Instance) -> Instance:
        """Return the instance with VROOM's objective, its breaks and its setup times."""
        if instance.is_plain:
            return instance
        vehicles = tuple(self._vehicle(vehicle) for vehicle in instance.rules.vehicles)
        rules = replace(instance.rules, vehicles=vehicles, priority_points=_points(instance.rules.priorities))
        return self._with_setups(instance, rules)

    def _vehicle(self, vehicle: Vehicle) -> Vehicle:
        """Charge the table's cost of an hour for driving only. Where it gives no cost, charge VROOM's usual cost."""
        per_hour = vehicle.hour_cost
        is_blank = not (vehicle.fixed_cost or vehicle.distance_cost or self.has_free_vehicle)
        if not per_hour and (is_blank or not self.has_costs):
            per_hour = USUAL_PER_HOUR
        return vehicle._replace(hour_cost=0.0, driving_hour_cost=per_hour, always_rests=vehicle.rest is not None)

    def _with_setups(self, instance: Instance, rules: FleetRules) -> Instance:
        """Separate the setup from the service time where several stops share a place, since it is needed only once."""
        places = [self._place(instance, stop) for stop in range(len(instance.ids))]
        counts, sites = Counter(places), dict[Hashable, int]()
        needs, service = list(rules.needs), instance.service.copy()
        for stop in range(1, instance.customers + 1):
            setup = min(self.setups.get(instance.ids[stop], 0.0), service.item(stop))
            if setup and counts[places[stop]] > 1:
                sites.setdefault(places[stop], len(sites))
                needs[stop] = needs[stop]._replace(setup=setup)
                service[stop] -= setup
        needs = [one._replace(site=sites.get(place)) for one, place in zip(needs, places, strict=True)]
        return replace(instance, service=service, stated_rules=replace(rules, needs=tuple(needs)))

    def _place(self, instance: Instance, stop: int) -> Hashable:
        name = instance.ids[stop]
        if self.matrix_rows or instance.coordinates is None:
            return self.matrix_rows.get(name, name)
        return tuple(instance.coordinates[stop].tolist())


def _points(priorities: tuple[str, ...]) -> tuple[int, ...]:
    """Return the priorities as points to add up. Any that a user has changed to words or put in reverse stay ranks."""
    try:
        points = [0.0 if name == NO_PRIORITY else float(name) for name in priorities]
    except ValueError:
        return ()
    are_points = all(0 <= one <= LARGEST and one.is_integer() for one in points)
    return tuple(map(int, points)) if are_points and points == sorted(points, reverse=True) else ()
