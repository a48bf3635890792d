"""The giant tour: the form in which searches and kernels hold a plan.

It lists all customers in driving order as int16, with the first of each route negated: [-1, 2, 5, -3, 4]. Outside
this package and the kernels, a tour is only passed on, and these functions look inside it.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from edfa.model.plan.batch import Batch
from edfa.model.plan.objective import Objective
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance

Tour = NDArray[np.int16]  # One tour, or several with one in each row.
Customers = NDArray[np.int16]  # Customers in no order, and on no route.

NOTHING = np.zeros(0, np.int16)  # An empty tour, or no customers.


class PackedRoutes:
    """A solution's routes, left packed: most plans of a search are only compared, or go back into a kernel."""

    __slots__ = ("tour",)

    def __init__(self, tour: Tour) -> None:
        self.tour = tour

    def __iter__(self) -> Iterator[list[int]]:
        return iter(unpack(self.tour))


def solution_of(tour: Tour, vehicles: int, distance: float, objective: Objective | None) -> Solution:
    """Make a solution with the figures that a kernel reported. The checker judges it before any user sees it."""
    return Solution(PackedRoutes(tour), vehicles, distance, objective)


def measure(tour: Tour, instance: Instance, objective: Objective) -> Solution:
    """Make the solution of a tour that is known to be feasible."""
    stops, firsts = np.abs(tour), tour < 0
    outward = instance.distance[np.where(firsts, 0, np.roll(stops, 1)), stops]
    homeward = instance.distance[stops[np.roll(firsts, -1)], 0]
    return solution_of(tour, count_routes(tour), float(outward.sum() + homeward.sum()), objective)


def inner_legs(tour: Tour, instance: Instance) -> NDArray[np.float64]:
    """Return the lengths of the legs that lead from one customer to another."""
    heads = np.flatnonzero(tour > 0)
    return instance.distance[np.abs(tour[heads - 1]), tour[heads]]


def tour_of(solution: Solution) -> Tour:
    routes = solution._routes
    return routes.tour if isinstance(routes, PackedRoutes) else pack(routes)


def whole_tour(solution: Solution) -> Tour:
    """Return the tour with one more route for each unserved customer, so that all tours are equally long."""
    return np.concatenate([tour_of(solution), -as_customers(solution.unserved)])


def pack(routes: Iterable[Sequence[int]]) -> Tour:
    signed = [int(stop) if place else -int(stop) for route in routes for place, stop in enumerate(route)]
    return np.array(signed, np.int16)


def unpack(tour: Tour) -> list[list[int]]:
    stops = np.abs(tour).tolist()
    starts = np.flatnonzero(tour < 0).tolist()
    return [stops[start:end] for start, end in zip(starts, [*starts[1:], len(stops)], strict=False)]


def blank_tour(customers: int) -> Tour:
    """Return an array into which a kernel can write a tour."""
    return np.zeros(customers, np.int16)


def as_customers(numbers: Iterable[int]) -> Customers:
    return np.fromiter(numbers, np.int16)


def customers_of(tour: Tour) -> Customers:
    return np.abs(tour)


def count_routes(tour: Tour) -> int:
    return int(np.count_nonzero(tour < 0))


def route_numbers(tour: Tour) -> NDArray[np.intp]:
    """Return the route's number for each place in the tour. Whole routes that are picked by these form a tour."""
    return np.cumsum(tour < 0) - 1


def route_sizes(tour: Tour) -> NDArray[np.intp]:
    return np.bincount(route_numbers(tour))


def sum_by_route(tour: Tour, values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return, for each route, the sum of its customers' entries in `values`."""
    return np.add.reduceat(values[np.abs(tour)], np.flatnonzero(tour < 0))


def next_stops(tours: Tour) -> NDArray[np.int16]:
    """Return the stop that follows each customer, with one row for each tour."""
    following = np.zeros((len(tours), tours.shape[1] + 1), np.int16)
    np.put_along_axis(following, np.abs(tours), np.roll(tours, -1, axis=1).clip(0), axis=1)
    return following


def as_batch(tours: Tour) -> Batch:
    return Batch(np.abs(tours).astype(np.intp), tours < 0)


def to_bytes(solution: Solution) -> bytes:
    """Return the routes as the experiments' store keeps them. This form must not change."""
    return tour_of(solution).astype("<i2").tobytes()


def routes_from_bytes(data: bytes) -> list[list[int]]:
    return unpack(np.frombuffer(data, "<i2"))
