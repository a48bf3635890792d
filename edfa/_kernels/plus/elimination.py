"""Place the customers of an ejected route in the other routes, after Nagata and Bräysy (2009).

A customer is inserted where they fit. Failing that they are squeezed in, and moves try to mend the plan. Failing that
too, others are ejected for them, and the plan around them is stirred, so that the search does not go in circles.
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.plus.descent import Move, apply_move, best_move, candidate_legs, mark, route_penalty, undo
from edfa._kernels.plus.ejection import EjectionBuffers, make_room
from edfa._kernels.plus.parameters import SQUEEZE, STIRRING
from edfa._kernels.plus.recreate import LEAVE_OUT, recreate
from edfa._kernels.plus.walker import Walker, load, open_route, settle, write_tour
from edfa._kernels.plus.walks import is_feasible
from edfa._kernels.shared.parameters import FORBIDDEN
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import OUT, depot_of, to_pool, uniform


class PlacingSettings(NamedTuple):
    steps: int
    routes: int  # empty routes are added up to this number
    mean_leg: float


@kernel
def place(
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
    """Writes the routes, which keep every rule, and then the customers who still wait to `result`.

    Returns how many wait, and the fewest that did at any time. Each try to place one is a step, and so is each move.
    """
    status, stack = walker.status[0], walker.waiting
    load(data, walker, tour, waiting)
    while status.routes < settings.routes:
        open_route(data, walker)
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
        else:  # to the bottom of the stack, so that others get their turn
            _take_back(data, walker, marks, customer)
            stack[left] = stack[0]
            stack[0], left = customer, left + 1
        _stir(data, walker, marks, customer, min(weights[customer] - 1, STIRRING.most_added) * settings.mean_leg)
    write_tour(walker, walker.saved_stops, result)
    for index in range(left):
        result[status.members - left + index] = stack[index]
    return left, fewest


@inline
def _insert(data: SearchData, walker: Walker, marks: Array, customer: int, weight: int, mean_leg: float) -> bool:
    """Within the rules or else by squeezing. If both fail, the plan is as it was."""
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
    mark(data, walker, marks, as_int(walker.stops[customer].route))
    for _ in range(SQUEEZE.most_moves):
        if status.steps >= status.most_steps or not _mend_a_route(data, walker, marks, least_gain):
            break
        status.steps += 1
    if is_feasible(data, walker):
        _keep(data, walker, marks)
        return True
    _take_back(data, walker, marks, customer)
    return False


@inline
def _mend_a_route(data: SearchData, walker: Walker, marks: Array, least_gain: float) -> bool:
    """Make the best move around the customers of a route that breaks a rule. Returns whether there was one."""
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
def _stir(data: SearchData, walker: Walker, marks: Array, centre: int, most_added: float) -> None:
    """Random moves near a customer, which keep the rules and add little distance."""
    status, legs = walker.status[0], candidate_legs(data, STIRRING.partners)
    status.warp_penalty = status.load_penalty = FORBIDDEN
    for _ in range(STIRRING.tries if legs else 0):
        customer = as_int(data.nearest[centre, int(uniform(walker) * data.nearest.shape[1])])
        if walker.stops[customer].route < 0 or status.steps >= status.most_steps:
            continue
        leg, dearest = int(uniform(walker) * legs), Move(most_added, 0, 0, 0, 0)
        move = best_move(data, walker, marks, customer, leg, leg + 1, dearest)
        if move.head:
            status.steps += 1
            apply_move(data, walker, marks, move)
            if is_feasible(data, walker):
                settle(walker, True)
            else:  # by rounding
                undo(data, walker, marks)


@inline
def _keep(data: SearchData, walker: Walker, marks: Array) -> None:
    for index in range(walker.status[0].touched):
        mark(data, walker, marks, as_int(walker.touched[index]))
    settle(walker, True)


@inline
def _take_back(data: SearchData, walker: Walker, marks: Array, customer: int) -> None:
    undo(data, walker, marks)
    walker.stops[customer].route = OUT
