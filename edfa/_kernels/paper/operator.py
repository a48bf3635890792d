"""Algorithm 2 of the paper: the route minimisation operator."""

from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, kernel
from edfa._kernels.paper.ejection import init_ejection_pool, remove_empty_routes
from edfa._kernels.paper.intra_route import optimize_routes
from edfa._kernels.paper.linked_routes import LinkedRoutes, read_tour, write_tour
from edfa._kernels.paper.reinsertion import OFFER, parallel_reconstruction, reinsert_nearest
from edfa._kernels.problem import Problem, neighbour_lists


class Operator(NamedTuple):
    """The variant of Algorithm 2 that is run, and its scratch space."""

    pool_kind: int
    pool_most: int
    route_moves: int  # 0 skips line 4
    neighbours: Array  # empty lists skip line 7
    offers: Array
    paths: Array
    last_line: int = 11  # the lesson stops at an earlier line, to show the plan half made


def make_operator(problem: Problem, kind: int, most: int, moves: int, neighbours: int) -> Operator:
    size = len(problem.places)
    lists = neighbour_lists(problem.distance, neighbours)
    return Operator(kind, most, moves, lists, np.zeros(size, OFFER), np.zeros((2, size + 1), np.uint16))


@kernel
def successor(
    problem: Problem,
    linked: LinkedRoutes,
    operator: Operator,
    tour: Array,
    choice: int,
    most_routes: int,
    result: Array,
) -> tuple[int, float]:
    """Run lines 1 to 11, write the new plan to `result`, and return its cost. The caller runs line 12.

    If the plan would need more than `most_routes` routes, the distance is infinite and `result` is unchanged.
    """
    read_tour(problem, linked, tour)
    init_ejection_pool(problem, linked, operator.pool_kind, choice)
    if operator.last_line == 1:
        return 0, np.inf
    remove_empty_routes(linked)
    if operator.route_moves and operator.last_line >= 4:
        optimize_routes(problem, linked, operator.route_moves, operator.paths)
    if operator.neighbours.shape[1] and operator.last_line >= 7:
        reinsert_nearest(problem, linked, operator.neighbours, operator.offers)
    if operator.last_line < 10 or not parallel_reconstruction(problem, linked, operator.offers, most_routes):
        return most_routes + 1, np.inf
    return write_tour(linked, result)
