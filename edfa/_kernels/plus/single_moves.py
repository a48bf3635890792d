"""Ruin and recreate, and the descent, one at a time and within the rules, for `edfa.operators`.

Each writes its plan to `result` and returns its vehicles and distance. No vehicles means that it found no feasible one.
"""

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.plus.descent import descend, enqueue, mark
from edfa._kernels.plus.recreate import OPEN_ROUTE, recreate
from edfa._kernels.plus.ruin import ruin
from edfa._kernels.plus.walker import Walker, load, open_route, settle, write_tour
from edfa._kernels.plus.walks import is_feasible, touched_totals
from edfa._kernels.shared.parameters import FORBIDDEN, MARGIN
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import uniform


@kernel
def ruin_and_recreate(data: SearchData, walker: Walker, tour: Array, routes: int, result: Array) -> tuple[int, float]:
    """Empty routes are added up to `routes`. A customer who fits in none gets a route of their own."""
    status = walker.status[0]
    status.warp_penalty = status.load_penalty = FORBIDDEN
    load(data, walker, tour, tour[:0])
    while status.routes < routes:
        open_route(data, walker)
    settle(walker, True)
    ruin(data, walker, as_int(walker.members[int(uniform(walker) * status.members)]), data.nearest)
    if not is_feasible(data, walker):  # without the triangle inequality, a removal can make a route late
        return 0, 0.0
    recreate(data, walker, np.inf, OPEN_ROUTE, 0)
    return _finish(data, walker, result)


@kernel
def local_search(
    data: SearchData, walker: Walker, marks: Array, tour: Array, most_moves: int, result: Array
) -> tuple[int, float]:
    """A move queues only the customers next to it, so all are tried again until a whole round brings none."""
    status = walker.status[0]
    status.warp_penalty = status.load_penalty = FORBIDDEN
    load(data, walker, tour, tour[:0])
    status.most_steps, moves = most_moves, -1
    tolerance = touched_totals(data, walker, walker.routes).distance * MARGIN
    for route in range(status.routes):
        mark(data, walker, marks, route)
    for _ in range(len(tour)):
        if status.steps == moves:
            break
        moves = status.steps
        for customer in range(1, len(tour) + 1):
            enqueue(walker, marks, customer)
        descend(data, walker, marks, tolerance, np.inf)
    return _finish(data, walker, result)


@inline
def _finish(data: SearchData, walker: Walker, result: Array) -> tuple[int, float]:
    if not is_feasible(data, walker):
        return 0, 0.0
    settle(walker, True)
    write_tour(walker, walker.saved_stops, result)
    vehicles, distance = 0, 0.0
    for route in range(walker.status[0].routes):
        if walker.routes[route].size:
            vehicles, distance = vehicles + 1, distance + walker.routes[route].distance
    return vehicles, distance
