"""A vehicle, with its capacity, its shift, its limits and its costs."""

import math
from typing import NamedTuple


class Break(NamedTuple):
    """A driver's break. It starts between `opens` and `closes`, at a stop or on the road.

    A route that ends by `closes` needs no break.
    """

    minutes: float
    opens: float
    closes: float


class Vehicle(NamedTuple):
    number: int  # Its place in the fleet, from 1.
    name: str  # Every message, chart and export shows this name.
    capacity: float
    shift_start: float  # The vehicle may leave later than this.
    shift_end: float
    other_capacities: tuple[float, ...] = ()  # For the second kind of load, the third, and so on.
    driver: str = ""
    start: int = 0  # The number of a depot in the instance.
    end: int | None = 0  # None if the vehicle ends at its last stop.
    max_duration: float = math.inf  # From the departure to the end of the route.
    max_distance: float = math.inf
    max_stops: float = math.inf
    rest: Break | None = None
    skills: tuple[str, ...] = ()
    fixed_cost: float = 0.0
    distance_cost: float = 0.0
    hour_cost: float = 0.0
    driving_hour_cost: float = 0.0  # For the time on the road alone, without service, waiting and the break.
    always_rests: bool = False  # The driver takes the break even if the route could end before the break is due.

    @property
    def capacities(self) -> tuple[float, ...]:
        return self.capacity, *self.other_capacities

    @property
    def title(self) -> str:
        """The vehicle's name, followed by its driver's name."""
        return f"{self.name} ({self.driver})" if self.driver else self.name

    def anonymous(self) -> "Vehicle":
        """Return the vehicle without its number and names, so that vehicles which are alike compare as equal."""
        return self._replace(number=0, name="", driver="")


def vehicle_text(name: str) -> str:
    """Return what a sentence calls the vehicle, such as "Vehicle 3" or "Sprinter 1"."""
    return f"Vehicle {name}" if name.isdigit() else name
