"""What makes one plan better than another."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edfa.model.arrays import Floats
from edfa.model.plan.costs import Account
from edfa.model.problem.instance import Instance

OBJECTIVES = {
    "vehicles": "fewest vehicles, then distance",
    "distance": "least distance within the fleet",
    "cost": "least cost",
}

Rank = tuple[float, ...]  # the lower, the better

_DIGITS = 11  # of a cost; beyond them, sums differ by their order alone


@dataclass(frozen=True)
class Objective:
    """Plans are ranked by the stops that they leave unserved, then by their vehicles, then by their distance or cost.

    The objectives differ in how many vehicles are free. By distance or cost the whole fleet is, so that vehicles count
    only in a plan that needs more than there are.
    """

    name: str = "vehicles"
    free_vehicles: int = 0
    # To even out hours, a route that lasts longer than the target pays the weight times the square of the excess.
    target_duration: float = 0.0
    balance_weight: float = 0.0
    ties_by_vehicles: bool = False  # of two plans with the same cost, the one with fewer vehicles is better

    @classmethod
    def named(cls, name: str, instance: Instance) -> "Objective":
        """`name` is a key of OBJECTIVES. Where an instance gives no costs, the least cost is the fewest vehicles."""
        if name == "distance" or (name == "cost" and instance.has_costs):
            free = min(instance.max_vehicles or instance.customers, instance.customers)
            return cls(name, free, ties_by_vehicles=bool(instance.rules and instance.rules.prices_driving))
        return cls(name)

    def counted_vehicles(self, vehicles: int) -> int:
        """The same number for all plans that keep within the free vehicles."""
        return vehicles if vehicles > self.free_vehicles else self.free_vehicles  # quicker than max, in a hot path

    def rank(self, vehicles: int, distance: float, unserved: int = 0) -> Rank:
        return unserved, self.counted_vehicles(vehicles), distance

    def fleet_rank(self, vehicles: int, distance: float, account: Account) -> Rank:
        """Distance settles a tie, as where only the use of a vehicle has a cost."""
        value = float(f"{self.value(distance, account):.{_DIGITS}g}")
        ties = (vehicles, distance) if self.ties_by_vehicles else (distance,)
        return account.missed, self.counted_vehicles(vehicles), value, *ties

    def value(self, distance: float, account: Account) -> float:
        """What is minimised once the unserved stops and the vehicles are settled."""
        value = (account.driving if self.name == "cost" else distance) + account.forfeits
        if self.balance_weight:
            value += self.balance_weight * sum(max(one - self.target_duration, 0) ** 2 for one in account.durations)
        return value

    def order(self, vehicles: NDArray[np.int64], distances: Floats) -> NDArray[np.intp]:
        """The indexes of plans that serve every stop, from the lowest `rank` up. Equal ones keep their order."""
        return np.lexsort((distances, np.maximum(vehicles, self.free_vehicles)))


FEWEST_VEHICLES = Objective()


def usual_objective(instance: Instance) -> str:
    return "cost" if instance.has_costs else FEWEST_VEHICLES.name
