"""Attraction by legs: a firefly meets other fireflies, and tries their legs in its own plan."""

import math
from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.plus.descent import descend, enqueue, mark_route, route_penalty, undo
from edfa._kernels.plus.edge_assembly import Buffers, apply_exchange, exchange_cycles, find_differences
from edfa._kernels.plus.parameters import ATTRACTION
from edfa._kernels.plus.recreate import LEAVE_OUT, recreate
from edfa._kernels.plus.walker import Walker, keep_or_undo, read_tour, write_tour
from edfa._kernels.plus.walks import Totals, totals_after, touched_totals
from edfa._kernels.shared.parameters import MARGIN, PENALTY
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import clamp_penalty, depot_of


@by_reference
class SwarmSnapshot(NamedTuple):
    """The swarm as it stood when the generation began."""

    legs: Array  # for each firefly and customer, the stop that follows
    costs: Array  # each firefly's distance plus its penalties
    radius: int  # a firefly must differ by this many legs from any other that costs no more
    record: float  # the distance of the shortest feasible plan so far
    mean_leg: float
    tries: int  # the tries in one meeting, of which the best is taken


@kernel
def attract(
    data: SearchData,
    walker: Walker,
    buffers: Buffers,
    snapshot: SwarmSnapshot,
    mover: int,
    tour: Array,
    leaders: Array,
    most_steps: int,
    result: Array,
) -> int:
    """Meet the `leaders` until the legs of one help. Return that leader, or -1, and write the plan to `result`.

    A feasible mover stays feasible. A feasible plan that beats the record is taken whatever the mover costs. Each try
    counts as a step, and so does each move of its descent.
    """
    status, best, steps = walker.status[0], snapshot.costs[mover], 0
    own, routes = _start_from(data, walker, buffers.marks, tour), status.routes
    stay_feasible, shortest = own.late + own.overloaded == 0, snapshot.record
    for index in range(len(leaders)):
        find_differences(buffers, snapshot.legs[mover], snapshot.legs[leaders[index]])
        helped = False
        for _ in range(snapshot.tries):
            changed = exchange_cycles(data, walker, buffers)
            if not changed or walker.halt[0] or steps == most_steps:
                break
            apply_exchange(data, walker, buffers, changed)
            status.steps, status.most_steps = 0, most_steps - steps - 1
            totals = _repair(data, walker, buffers, changed, own, best + snapshot.mean_leg)
            steps += 1 + status.steps
            feasible, cost = totals.late + totals.overloaded == 0, totals.cost * (1 + MARGIN)
            record = feasible and cost < shortest
            shortest = cost if record else shortest
            gains = shortest == snapshot.record and cost < best and (feasible or not stay_feasible)
            if record or (gains and not _is_crowded(walker, snapshot, mover, cost)):
                best, helped = totals.cost, True
                write_tour(walker, walker.stops, result)
            undo(data, walker, buffers.marks)
            status.routes = routes
        if helped:
            status.steps = steps
            return as_int(leaders[index])
    status.steps = steps
    return -1


@kernel
def one_try(
    data: SearchData, walker: Walker, buffers: Buffers, tour: Array, legs: Array, most_moves: int, results: Array
) -> int:
    """Make a single try of `attract` for the lesson to show, and end its descent after `most_moves`.

    `legs` holds the mover's and the leader's legs. `results` receives the routes after the exchange, and after the
    repair. Return the number of customers on routes after the exchange, or -1 if the two plans are the same.
    """
    own = _start_from(data, walker, buffers.marks, tour)
    find_differences(buffers, legs[0], legs[1])
    changed = exchange_cycles(data, walker, buffers)
    if not changed:
        return -1
    apply_exchange(data, walker, buffers, changed)
    routed = write_tour(walker, walker.stops, results[0])
    walker.status[0].most_steps = most_moves
    _repair(data, walker, buffers, changed, own, own.cost * 2)
    write_tour(walker, walker.stops, results[1])
    return routed


@inline
def _start_from(data: SearchData, walker: Walker, marks: Array, tour: Array) -> Totals:
    read_tour(data, walker, tour, tour[:0], 0)
    for route in range(walker.status[0].routes):
        mark_route(data, walker, marks, route)
    totals = touched_totals(data, walker, walker.routes)
    keep_or_undo(walker, True)
    return totals


@inline
def _repair(data: SearchData, walker: Walker, buffers: Buffers, changed: int, own: Totals, cost_limit: float) -> Totals:
    """Insert the orphans, descend around every affected customer, and return the whole plan's totals.

    If the mover's `own` plan is feasible, descend again at higher penalties until the new plan is feasible too, or
    costs more than `cost_limit`.
    """
    status, marks, must_be_feasible = walker.status[0], buffers.marks, own.late + own.overloaded == 0
    for index in range(changed):
        enqueue(walker, marks, as_int(buffers.changed[index]))
    for index in range(status.pooled):
        enqueue(walker, marks, as_int(walker.pool[index]))
    while status.pooled:
        recreate(data, walker, np.inf, LEAVE_OUT, status.members)
    for index in range(status.touched):
        mark_route(data, walker, marks, as_int(walker.touched[index]))
    warp_penalty, load_penalty = status.warp_penalty, status.load_penalty
    for attempt in range(ATTRACTION.repair_rounds):
        descend(data, walker, marks, cost_limit * MARGIN, totals_after(data, walker, own).cost - own.cost)
        totals = totals_after(data, walker, own)
        if must_be_feasible and not attempt:
            warp_penalty *= math.exp(ATTRACTION.penalty_step * (ATTRACTION.feasible_share - (totals.late == 0)))
            load_penalty *= math.exp(ATTRACTION.penalty_step * (ATTRACTION.feasible_share - (totals.overloaded == 0)))
        is_acceptable = not must_be_feasible or totals.late + totals.overloaded == 0
        if is_acceptable or totals.cost > cost_limit or attempt == ATTRACTION.repair_rounds - 1:
            break
        status.warp_penalty *= ATTRACTION.penalty_rise
        status.load_penalty *= ATTRACTION.penalty_rise
        for index in range(status.touched):
            route = as_int(walker.touched[index])
            stop = depot_of(walker, route)
            for _ in range(walker.routes[route].size if route_penalty(data, walker, route) > 0 else 0):
                stop = as_int(walker.stops[stop].next)
                enqueue(walker, marks, stop)
    status.warp_penalty = clamp_penalty(warp_penalty, status.usual_warp_penalty, PENALTY.highest)
    status.load_penalty = clamp_penalty(load_penalty, status.usual_load_penalty, PENALTY.highest)
    return totals


@inline
def _is_crowded(walker: Walker, snapshot: SwarmSnapshot, mover: int, cost: float) -> bool:
    """Return whether the walker's plan lies within the radius of another firefly that costs no more."""
    for other in range(len(snapshot.costs)):
        if other != mover and snapshot.costs[other] <= cost:
            apart = 0
            for customer in range(1, snapshot.legs.shape[1]):
                apart += snapshot.legs[other, customer] != walker.stops[walker.stops[customer].next].place
            if apart < snapshot.radius:
                return True
    return False
