"""A firefly meets others, and tries their legs in its own plan."""

import math
from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.plus.descent import descend, enqueue, mark, route_penalty
from edfa._kernels.plus.edge_assembly import Buffers, borrow, link, meet, write_links
from edfa._kernels.plus.parameters import ATTRACTION, MARGIN, PENALTY
from edfa._kernels.plus.recreate import LEAVE_OUT, recreate
from edfa._kernels.plus.search_data import SearchData
from edfa._kernels.plus.walker import Walker, load, settle, write_saved
from edfa._kernels.plus.walks import Totals, bounded, touched_totals


@by_reference
class SwarmSnapshot(NamedTuple):
    """The swarm as it stood when the generation began."""

    legs: Array  # for each firefly and customer, the stop that follows
    costs: Array  # distance, and the penalty of lateness and overload
    radius: int  # a firefly keeps this many legs from any that costs no more
    record: float  # the shortest feasible plan so far
    mean_leg: float


@kernel
def attract(
    data: SearchData,
    walker: Walker,
    buffers: Buffers,
    snapshot: SwarmSnapshot,
    mover: int,
    stay_feasible: bool,
    leaders: Array,
    most_steps: int,
    result: Array,
) -> int:
    """Meet `leaders` until one has legs that help. Returns that one, with the new plan in `result`, or -1.

    A feasible plan that beats the record is taken whatever the mover costs. Each try is a step, and so is each move
    of its descent.
    """
    status, best, steps = walker.status[0], snapshot.costs[mover], 0
    for index in range(len(leaders)):
        meet(buffers.links, snapshot.legs[leaders[index]])
        helped = False
        for _ in range(ATTRACTION.tries):
            link(buffers.links, snapshot.legs[mover])
            changed = borrow(data, walker, buffers)
            if not changed or walker.halt[0] or steps == most_steps:
                break
            _take_up(data, walker, buffers, changed)
            status.most_steps = most_steps - steps - 1
            totals = _repair(
                data, walker, buffers.marks, stay_feasible, snapshot.costs[mover], best + snapshot.mean_leg
            )
            steps += 1 + status.steps
            feasible, cost = totals.late + totals.overloaded == 0, totals.cost * (1 + MARGIN)
            record = feasible and cost < snapshot.record
            if record or (
                cost < best and (feasible or not stay_feasible) and not _is_crowded(walker, snapshot, mover, cost)
            ):
                best, helped = totals.cost, True
                settle(walker, True)
                write_saved(walker, result)
                if record:
                    break
        if helped:
            status.steps = steps
            return as_int(leaders[index])
    status.steps = steps
    return -1


@kernel
def one_try(
    data: SearchData, walker: Walker, buffers: Buffers, mover: Array, leader: Array, most_moves: int, result: Array
) -> int:
    """A single try of `attract`, whose descent ends after `most_moves`, for the lesson to look at.

    `buffers.tour` keeps the routes and the orphans as the exchange left them. Returns how many customers were on
    those routes, or -1 if the two have the same legs.
    """
    meet(buffers.links, leader)
    link(buffers.links, mover)
    changed = borrow(data, walker, buffers)
    if not changed:
        return -1
    routed = _take_up(data, walker, buffers, changed)
    walker.status[0].most_steps = most_moves
    _repair(data, walker, buffers.marks, True, 0.0, touched_totals(data, walker, walker.routes).cost * 2)
    settle(walker, True)
    write_saved(walker, result)
    return routed


@inline
def _take_up(data: SearchData, walker: Walker, buffers: Buffers, changed: int) -> int:
    """Load the exchanged legs into the walker, insert the orphans, and queue every customer that was affected.

    Returns how many customers were on routes before that.
    """
    status, customers = walker.status[0], len(buffers.links) - 1
    routed = write_links(buffers.links, buffers.tour)
    load(data, walker, buffers.tour[:routed], buffers.tour[routed:customers])
    while status.pooled:
        recreate(data, walker, np.inf, as_int(LEAVE_OUT), customers)
    for route in range(status.routes):
        mark(data, walker, buffers.marks, route)
    for index in range(changed):
        enqueue(walker, buffers.marks, as_int(buffers.changed[index]))
    for index in range(routed, customers):
        enqueue(walker, buffers.marks, as_int(buffers.tour[index]))
    return routed


@inline
def _repair(data: SearchData, walker: Walker, marks: Array, insist: bool, own: float, hopeless: float) -> Totals:
    """Descend. With `insist`, do so again at higher penalties while the plan breaks a rule and is not `hopeless`.

    `own` is what the mover's plan costs.
    """
    status = walker.status[0]
    warp_penalty, load_penalty = status.warp_penalty, status.load_penalty
    for attempt in range(ATTRACTION.repair_rounds):
        descend(data, walker, marks, hopeless * MARGIN, touched_totals(data, walker, walker.routes).cost - own)
        totals = touched_totals(data, walker, walker.routes)
        if insist and not attempt:
            warp_penalty *= math.exp(ATTRACTION.penalty_step * (ATTRACTION.feasible_share - (totals.late == 0)))
            load_penalty *= math.exp(ATTRACTION.penalty_step * (ATTRACTION.feasible_share - (totals.overloaded == 0)))
        if (
            not insist
            or totals.late + totals.overloaded == 0
            or totals.cost > hopeless
            or attempt == ATTRACTION.repair_rounds - 1
        ):
            break
        status.warp_penalty *= ATTRACTION.penalty_rise
        status.load_penalty *= ATTRACTION.penalty_rise
        for customer in range(1, status.members + 1):
            if route_penalty(data, walker, walker.stops[customer].route) > 0:
                enqueue(walker, marks, customer)
    status.warp_penalty = bounded(warp_penalty, status.usual_warp_penalty, PENALTY.highest)
    status.load_penalty = bounded(load_penalty, status.usual_load_penalty, PENALTY.highest)
    return totals


@inline
def _is_crowded(walker: Walker, snapshot: SwarmSnapshot, mover: int, cost: float) -> bool:
    """Whether the walker's plan lies within the radius of another firefly that costs no more."""
    for other in range(len(snapshot.costs)):
        if other != mover and snapshot.costs[other] <= cost:
            apart = 0
            for customer in range(1, snapshot.legs.shape[1]):
                apart += snapshot.legs[other, customer] != walker.stops[walker.stops[customer].next].place
            if apart < snapshot.radius:
                return True
    return False
