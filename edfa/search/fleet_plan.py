"""A real fleet's plan as its kernels hold it: for each customer the stop that follows, and the kind of its vehicle.

An unserved customer follows itself. Outside this package and the kernels, such rows are only passed on.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from edfa._kernels.fleet.walker import FOLLOWING, KIND_OF, blank_plan
from edfa.model.problem.instance import Instance
from edfa.search.tour import Customers

Rows = NDArray[np.int16]


def rows_of(instance: Instance, routes: Iterable[Sequence[int]], driven_by: Iterable[int]) -> Rows:
    """Pack routes into rows. No customer may be on two routes."""
    rows = blank_plan(instance.customers)
    for route, number in zip(routes, driven_by, strict=True):
        if route:
            rows[FOLLOWING, route], rows[KIND_OF, route] = [*route[1:], 0], instance.rules.kind_of[number]
    return rows


def routes_in(rows: Rows) -> list[list[int]]:
    following, is_first = rows[FOLLOWING].tolist(), np.ones(rows.shape[1], bool)
    is_first[rows[FOLLOWING]] = is_first[0] = False
    routes = []
    for customer in np.flatnonzero(is_first).tolist():
        route = [customer]
        while following[route[-1]]:
            route.append(following[route[-1]])
        routes.append(route)
    return routes


def assigned_routes(instance: Instance, rows: Rows) -> dict[int, list[int]]:
    """Return the routes under their vehicles' numbers, in order. Of each kind, the first vehicles are used."""
    spare = [iter(group) for group in instance.rules.kinds]
    return dict(sorted((next(spare[rows[KIND_OF, route[0]]]).number, route) for route in routes_in(rows)))


def unserved_in(rows: Rows) -> Customers:
    return (np.flatnonzero(rows[FOLLOWING, 1:] == np.arange(1, rows.shape[1])) + 1).astype(np.int16)


def served_in(rows: Rows) -> Customers:
    return np.flatnonzero(rows[FOLLOWING] != np.arange(rows.shape[1])).astype(np.int16)


def without(rows: Rows, route: Sequence[int]) -> Rows:
    """Return a copy in which all customers of the route are unserved."""
    changed = rows.copy()
    changed[FOLLOWING, route] = route
    return changed


def legs_of(rows: Rows) -> NDArray[np.int16]:
    return rows[FOLLOWING]
