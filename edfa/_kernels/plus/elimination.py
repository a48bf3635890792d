"""Route elimination: place the customers of an ejected route in the other routes (Nagata and Bräysy 2009).

A customer is inserted where it fits. If that fails, it is squeezed in against the rules, and moves try to repair the
plan. If that fails too, other customers are ejected for it, and random moves perturb the plan around it.
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.plus.descent import Move, apply_move, best_move, candidate_legs, mark_route, route_penalty, undo
from edfa._kernels.plus.ejection import EjectionBuffers, make_room
from edfa._kernels.plus.parameters import PERTURBATION, SQUEEZE
from edfa._kernels.plus.recreate import LEAVE_OUT, recreate
from edfa._kernels.plus.walker import Walker, keep_or_undo, read_tour, write_tour
from edfa._kernels.plus.walks import is_feasible
from edfa._kernels.shared.parameters import FORBIDDEN
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import OUT, depot_of, to_pool, uniform


class PlacingSettings(NamedTuple):
    steps: int
    routes: int  # empty routes are added up to this number
    mean_leg: float


@kernel
def place_customers(
    data: SearchData,
    walker: Walker,
    marks: Array,
    buffers: EjectionBuffers,
    tour: Array,
    waiting: Array,
    weights: Array,
    settings: PlacingSettings,
    result: Array,
) -> tuple[int, int]:
    """Place the `waiting` customers. Write the feasible routes to `result`, followed by those that still wait.

    Return how many wait, and the fewest that waited at any time. Each customer tried is a step, and so is each move.
    """
    status, stack = walker.status[0], walker.waiting
    read_tour(data, walker, tour, waiting, settings.routes)
    _keep(data, walker, marks)
    status.most_steps, left, fewest = settings.steps, len(waiting), len(waiting)
    for index in range(left):
        stack[index] = waiting[index]
    while left and status.steps < status.most_steps and not walker.halt[0]:
        status.steps += 1
        left -= 1
        customer = as_int(stack[left])
        if _insert(data, walker, marks, customer, as_int(weights[customer]), settings.mean_leg):
            fewest = min(fewest, left)
            continue
        weights[customer] += 1
        ejected = make_room(data, walker, buffers, weights, customer, settings.mean_leg)
        if ejected and is_feasible(data, walker):
            _keep(data, walker, marks)
            for index in range(ejected):
                stack[left + index] = buffers.best_ejected[index + 1]
            left += ejected
        else:  # the customer goes to the bottom of the stack, so that others get their turn
            _undo_insertion(data, walker, marks, customer)
            stack[left] = stack[0]
            stack[0], left = customer, left + 1
        _perturb(data, walker, marks, customer, min(weights[customer] - 1, PERTURBATION.most_added) * settings.mean_leg)
    write_tour(walker, walker.saved_stops, result)
    for index in range(left):
        result[status.members - left + index] = stack[index]
    return left, fewest


@inline
def _insert(data: SearchData, walker: Walker, marks: Array, customer: int, weight: int, mean_leg: float) -> bool:
    """Insert a customer within the rules, or else by squeezing. If both fail, undo all and return False."""
    status = walker.status[0]
    status.pooled, status.warp_penalty, status.load_penalty = 0, FORBIDDEN, FORBIDDEN
    to_pool(walker, customer)
    most_added = SQUEEZE.detour * weight * mean_leg
    level = min(SQUEEZE.first_penalty * weight**2, SQUEEZE.highest_penalty)
    least_gain = SQUEEZE.least_gain * level * mean_leg
    while True:
        recreate(data, walker, most_added, LEAVE_OUT, 1)
        if not status.pooled:
            break
        most_added = np.inf
        status.warp_penalty = status.usual_warp_penalty * level
        status.load_penalty = status.usual_load_penalty * level
    mark_route(data, walker, marks, as_int(walker.stops[customer].route))
    for _ in range(SQUEEZE.most_moves):
        if status.steps >= status.most_steps or not _mend_a_route(data, walker, marks, least_gain):
            break
        status.steps += 1
    if is_feasible(data, walker):
        _keep(data, walker, marks)
        return True
    _undo_insertion(data, walker, marks, customer)
    return False


@inline
def _mend_a_route(data: SearchData, walker: Walker, marks: Array, least_gain: float) -> bool:
    """Make the best move around the customers of a route that breaks a rule. Return whether there was a move."""
    for index in range(walker.status[0].touched):
        route = as_int(walker.touched[index])
        if route_penalty(data, walker, route) > 0:
            best, stop = Move(-least_gain, 0, 0, 0, 0), depot_of(walker, route)
            for _ in range(walker.routes[route].size):
                stop = as_int(walker.stops[stop].next)
                best = best_move(data, walker, marks, stop, 0, candidate_legs(data, SQUEEZE.partners), best)
            if best.head:
                apply_move(data, walker, marks, best)
            return best.head != 0
    return False


@inline
def _perturb(data: SearchData, walker: Walker, marks: Array, centre: int, most_added: float) -> None:
    """Make random moves near a customer. They keep the rules, and add little distance."""
    status, legs = walker.status[0], candidate_legs(data, PERTURBATION.partners)
    status.warp_penalty = status.load_penalty = FORBIDDEN
    for _ in range(PERTURBATION.tries if legs else 0):
        customer = as_int(data.nearest[centre, int(uniform(walker) * data.nearest.shape[1])])
        if walker.stops[customer].route < 0 or status.steps >= status.most_steps:
            continue
        leg, dearest = int(uniform(walker) * legs), Move(most_added, 0, 0, 0, 0)
        move = best_move(data, walker, marks, customer, leg, leg + 1, dearest)
        if move.head:
            status.steps += 1
            apply_move(data, walker, marks, move)
            if is_feasible(data, walker):
                keep_or_undo(walker, True)
            else:  # rounding has made the move look feasible
                undo(data, walker, marks)


@inline
def _keep(data: SearchData, walker: Walker, marks: Array) -> None:
    for index in range(walker.status[0].touched):
        mark_route(data, walker, marks, as_int(walker.touched[index]))
    keep_or_undo(walker, True)


@inline
def _undo_insertion(data: SearchData, walker: Walker, marks: Array, customer: int) -> None:
    undo(data, walker, marks)
    walker.stops[customer].route = OUT
