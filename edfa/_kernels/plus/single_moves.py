"""One step of ruin and recreate, and one descent, for `edfa.operators`. Neither breaks a rule.

Each writes its plan to `result`, and returns its vehicles and distance. 0 vehicles means that no plan was feasible.
"""

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.plus.descent import descend, enqueue, mark_route
from edfa._kernels.plus.recreate import OPEN_ROUTE, recreate
from edfa._kernels.plus.ruin import ruin
from edfa._kernels.plus.walker import Walker, keep_or_undo, read_tour, write_tour
from edfa._kernels.plus.walks import is_feasible, touched_totals
from edfa._kernels.shared.parameters import FORBIDDEN, MARGIN
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import uniform


@kernel
def ruin_and_recreate(data: SearchData, walker: Walker, tour: Array, routes: int, result: Array) -> tuple[int, float]:
    """Add empty routes up to `routes`, and make one step. A customer that fits nowhere gets a new route."""
    status = walker.status[0]
    status.warp_penalty = status.load_penalty = FORBIDDEN
    read_tour(data, walker, tour, tour[:0], routes)
    keep_or_undo(walker, True)
    ruin(data, walker, as_int(walker.members[int(uniform(walker) * status.members)]), data.nearest)
    if not is_feasible(data, walker):  # without the triangle inequality, a removal can make a route late
        return 0, 0.0
    recreate(data, walker, np.inf, OPEN_ROUTE, 0)
    return _finish(data, walker, result)


@kernel
def local_search(
    data: SearchData, walker: Walker, marks: Array, tour: Array, most_moves: int, result: Array
) -> tuple[int, float]:
    """Descend until a round over all customers brings no move. One descent queues only those next to a move."""
    status = walker.status[0]
    status.warp_penalty = status.load_penalty = FORBIDDEN
    read_tour(data, walker, tour, tour[:0], 0)
    status.most_steps, moves = most_moves, -1
    tolerance = touched_totals(data, walker, walker.routes).distance * MARGIN
    for route in range(status.routes):
        mark_route(data, walker, marks, route)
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
    keep_or_undo(walker, True)
    write_tour(walker, walker.saved_stops, result)
    vehicles, distance = 0, 0.0
    for route in range(walker.status[0].routes):
        if walker.routes[route].size:
            vehicles, distance = vehicles + 1, distance + walker.routes[route].distance
    return vehicles, distance
