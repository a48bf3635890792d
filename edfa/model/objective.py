"""What makes one plan better than another."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edfa.model.arrays import Floats
from edfa.model.instance import Instance

OBJECTIVES = {
    "vehicles": "fewest vehicles, then distance",
    "distance": "least distance within the fleet",
    "cost": "least cost",
}

Rank = tuple[int, int, float]  # the lower, the better


@dataclass(frozen=True)
class Objective:
    """Plans are ranked by the stops that they leave unserved, then by their vehicles, then by their distance.

    The objectives differ in how many vehicles are free. By distance the whole fleet is, so that vehicles count
    only in a plan that needs more than there are.
    """

    name: str = "vehicles"
    free_vehicles: int = 0

    @classmethod
    def named(cls, name: str, instance: Instance) -> "Objective":
        """`name` is a key of OBJECTIVES. Where an instance gives no costs, the least cost is the fewest vehicles."""
        if name == "distance":
            return cls(name, min(instance.max_vehicles or instance.customers, instance.customers))
        return cls(name)

    def counted_vehicles(self, vehicles: int) -> int:
        """The same number for all plans that keep within the free vehicles."""
        return vehicles if vehicles > self.free_vehicles else self.free_vehicles  # quicker than max, in a hot path

    def rank(self, vehicles: int, distance: float, unserved: int = 0) -> Rank:
        return unserved, self.counted_vehicles(vehicles), distance

    def order(self, vehicles: NDArray[np.int64], distances: Floats) -> NDArray[np.intp]:
        """The indexes of plans that serve every stop, from the lowest `rank` up. Equal ones keep their order."""
        return np.lexsort((distances, np.maximum(vehicles, self.free_vehicles)))


FEWEST_VEHICLES = Objective()
