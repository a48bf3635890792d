"""What a plan costs, and how much it leaves unserved."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from edfa.model.plan.trip import Trip
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import FleetRules


class Account(NamedTuple):
    """The figures, beside vehicles and distance, by which an objective ranks a plan."""

    missed: int  # The unserved stops as one number, weighed by `FleetRules.tier_weights`.
    driving: float  # The cost of the vehicles or, where they have no costs, their distance.
    forfeits: float  # The lost prizes, and the cost of lateness.
    durations: tuple[float, ...]  # The duration of each route.

    @property
    def cost(self) -> float:
        return self.driving + self.forfeits


def account_of(instance: Instance, trips: Sequence[Trip], unserved: Sequence[int]) -> Account:
    rules = instance.rules
    driving = sum(_driving_cost(instance, trip) for trip in trips)
    forfeits = sum((rules.needs[stop].prize or 0.0 for stop in unserved), 0.0)
    if rules.late_cost:
        forfeits += rules.late_cost * sum(visit.late for trip in trips for visit in trip.calls)
    return Account(missed_of(rules, unserved), driving, forfeits, tuple(trip.duration for trip in trips))


def missed_of(rules: FleetRules, unserved: Iterable[int]) -> int:
    """Return the weight of the unserved stops. A stop with a prize has no weight, since it has a cost."""
    tiers = (rules.tier(stop) for stop in unserved)
    return sum(rules.tier_weights[tier] for tier in tiers if tier is not None)


def _driving_cost(instance: Instance, trip: Trip) -> float:
    if not instance.rules.prices_vehicles:
        return trip.distance
    vehicle = instance.vehicle(trip.number)
    cost = vehicle.fixed_cost + vehicle.distance_cost * trip.distance + vehicle.hour_cost * trip.duration / 60
    if vehicle.driving_hour_cost:
        cost += vehicle.driving_hour_cost * sum(instance.travel_time.item(leg) for leg in pairwise(trip.places)) / 60
    return cost
