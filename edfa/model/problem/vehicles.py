"""The vehicles. The schedule and the checker take a vehicle's limits from here, not from the instance."""

import math
from typing import NamedTuple


class Break(NamedTuple):
    """It starts between `opens` and `closes`, at a stop or on the road. A route that ends by `closes` needs none."""

    minutes: float
    opens: float
    closes: float


class Vehicle(NamedTuple):
    number: int  # its place in the fleet, from 1
    name: str  # in every message, chart and export
    capacity: float
    shift_start: float  # it may leave later
    shift_end: float
    other_capacities: tuple[float, ...] = ()  # for the second kind of load, and so on
    driver: str = ""
    start: int = 0  # a depot, by its number in the instance
    end: int | None = 0  # None if it ends at its last stop
    max_duration: float = math.inf  # from leaving to ending
    max_distance: float = math.inf
    max_stops: float = math.inf
    rest: Break | None = None
    skills: tuple[str, ...] = ()
    fixed_cost: float = 0.0
    distance_cost: float = 0.0
    hour_cost: float = 0.0
    driving_hour_cost: float = 0.0  # for the time on the road alone, without service, waiting and the break
    always_rests: bool = False  # it takes its break even if its route could end before the break's window closes

    @property
    def capacities(self) -> tuple[float, ...]:
        return self.capacity, *self.other_capacities

    @property
    def title(self) -> str:
        """Its name, and its driver's."""
        return f"{self.name} ({self.driver})" if self.driver else self.name

    def anonymous(self) -> "Vehicle":
        """The same for all vehicles that are alike."""
        return self._replace(number=0, name="", driver="")


def vehicle_text(name: str) -> str:
    """Such as "Vehicle 3" and "Sprinter 1"."""
    return f"Vehicle {name}" if name.isdigit() else name
