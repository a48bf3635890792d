"""A plan that serves every customer, and the giant tour in which it is packed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edfa.model.checker import InfeasibleError, check
from edfa.model.instance import Instance

# All customers in driving order, with the first of each route negated: [-1, 2, 5, -3, 4].
Tour = NDArray[np.int16]


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Solution:
    """`a < b` means that a is the better one: fewer vehicles, or as many and a shorter distance."""

    _tour: Tour
    vehicles: int
    distance: float

    @classmethod
    def from_routes(cls, instance: Instance, routes: Iterable[Sequence[int]]) -> "Solution":
        """Check and measure routes. They may outnumber the fleet, as a search's first plans often do."""
        routes = list(routes)
        report = check(instance, routes, fleet_limit=False)
        if not report.feasible:
            raise InfeasibleError(" ".join(report.violations[:3]))
        return cls(pack(routes), report.vehicles, report.distance)

    @property
    def routes(self) -> list[list[int]]:
        """Customers numbered 1..n in the order of the file, without the depot."""
        return unpack(self._tour)

    def __lt__(self, other: "Solution") -> bool:
        return (self.vehicles, self.distance) < (other.vehicles, other.distance)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and np.array_equal(self._tour, other._tour)

    def __hash__(self) -> int:
        return hash(self._tour.tobytes())

    def __repr__(self) -> str:
        return f"<Solution: {self.vehicles} vehicles, distance {self.distance:.2f}>"


def pack(routes: Iterable[Sequence[int]]) -> Tour:
    signed = [int(stop) if place else -int(stop) for route in routes for place, stop in enumerate(route)]
    return np.array(signed, np.int16)


def unpack(tour: Tour) -> list[list[int]]:
    stops = np.abs(tour).tolist()
    starts = np.flatnonzero(tour < 0).tolist()
    return [stops[start:end] for start, end in zip(starts, [*starts[1:], len(stops)], strict=False)]


def next_stops(tours: Tour) -> Tour:
    """For each tour, one a row, and each customer: the stop that follows."""
    following = np.zeros((len(tours), tours.shape[1] + 1), np.int16)
    np.put_along_axis(following, np.abs(tours), np.roll(tours, -1, axis=1).clip(0), axis=1)
    return following
