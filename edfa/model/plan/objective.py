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

Rank = tuple[float, ...]  # The plan with the lower rank is better.

_DIGITS = 11  # Costs are compared to this many digits. Beyond them, sums differ by their order alone.


@dataclass(frozen=True)
class Objective:
    """Plans are ranked by the stops that they leave unserved, then by their vehicles, then by their distance or cost.

    A plan may use `free_vehicles` vehicles at no cost to its rank. Under the objectives distance and cost, that is the
    whole fleet, so vehicles count only in a plan that needs more than there are.
    """

    name: str = "vehicles"
    free_vehicles: int = 0
    # To even out hours, a route that lasts longer than the target pays the weight times the square of the excess.
    target_duration: float = 0.0
    balance_weight: float = 0.0
    ties_by_vehicles: bool = False  # Of two plans with the same cost, the one with fewer vehicles is better.

    @classmethod
    def named(cls, name: str, instance: Instance) -> "Objective":
        """Make the objective for a key of OBJECTIVES. Without any costs, "cost" means the same as "vehicles"."""
        if name == "distance" or (name == "cost" and instance.has_costs):
            free = min(instance.max_vehicles or instance.customers, instance.customers)
            return cls(name, free, ties_by_vehicles=instance.rules.prices_driving)
        return cls(name)

    def counted_vehicles(self, vehicles: int) -> int:
        """Return the vehicles that count in a rank: the same number for all plans within the free vehicles."""
        return vehicles if vehicles > self.free_vehicles else self.free_vehicles  # This is quicker than max.

    def rank(self, vehicles: int, distance: float, unserved: int = 0) -> Rank:
        return unserved, self.counted_vehicles(vehicles), distance

    def fleet_rank(self, vehicles: int, distance: float, account: Account) -> Rank:
        """Rank a plan that has an account. Distance settles a tie, as when only the use of a vehicle has a cost."""
        value = float(f"{self.value(distance, account):.{_DIGITS}g}")
        ties = (vehicles, distance) if self.ties_by_vehicles else (distance,)
        return account.missed, self.counted_vehicles(vehicles), value, *ties

    def value(self, distance: float, account: Account) -> float:
        """Return what is minimised once the unserved stops and the vehicles are settled."""
        value = (account.driving if self.name == "cost" else distance) + account.forfeits
        if self.balance_weight:
            value += self.balance_weight * sum(max(one - self.target_duration, 0) ** 2 for one in account.durations)
        return value

    def order(self, vehicles: NDArray[np.int64], distances: Floats) -> NDArray[np.intp]:
        """Sort plans that serve every stop by `rank`, and return their indexes. Equal plans keep their order."""
        return np.lexsort((distances, np.maximum(vehicles, self.free_vehicles)))


FEWEST_VEHICLES = Objective()


def default_objective(instance: Instance) -> str:
    return "cost" if instance.has_costs else FEWEST_VEHICLES.name
