"""A firefly meets others, and tries their legs in its own plan."""

import math
from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.plus.descent import descend, enqueue, mark, penalty
from edfa._kernels.plus.edge_assembly import Buffers, borrow, link, meet, write_links
from edfa._kernels.plus.recreate import LEAVE_OUT, recreate
from edfa._kernels.plus.search_data import SearchData
from edfa._kernels.plus.walker import Walker, load, settle, write_saved
from edfa._kernels.plus.walks import DEAREST, Totals, bounded, touched_totals

TRIES = 10  # in one meeting, of which the best is taken
ROUNDS, PRICE_RISE = 4, 4.0  # of descent, until a plan keeps the rules
FEASIBLE_SHARE, PRICE_STEP = 0.4, 0.05  # of first rounds; the prices follow it
MARGIN = 1e-10  # what is not this much cheaper is the same plan, but for rounding


class SwarmSnapshot(NamedTuple):
    """The swarm as it stood when the generation began."""

    legs: Array  # for each firefly and customer, the stop that follows
    costs: Array  # distance, and the price of lateness and overload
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
    result: Array,
) -> int:
    """Meet `leaders` until one has legs that help. Returns that one, with the new plan in `result`, or -1.

    A feasible plan that beats the record is taken whatever the mover costs.
    """
    status, best, steps = walker.status[0], snapshot.costs[mover], 0
    for index in range(len(leaders)):
        meet(buffers.links, snapshot.legs[leaders[index]])
        helped = False
        for _ in range(TRIES):
            link(buffers.links, snapshot.legs[mover])
            changed = borrow(data, walker, buffers)
            if not changed or walker.halt[0]:
                break
            _take_up(data, walker, buffers, changed)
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


@inline
def _take_up(data: SearchData, walker: Walker, buffers: Buffers, changed: int) -> None:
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


@inline
def _repair(data: SearchData, walker: Walker, marks: Array, insist: bool, own: float, hopeless: float) -> Totals:
    status = walker.status[0]
    warp_price, load_price = status.warp_price, status.load_price
    for attempt in range(ROUNDS):
        descend(data, walker, marks, hopeless * MARGIN, touched_totals(data, walker, walker.routes).cost - own)
        totals = touched_totals(data, walker, walker.routes)
        if insist and not attempt:
            warp_price *= math.exp(PRICE_STEP * (FEASIBLE_SHARE - (totals.late == 0)))
            load_price *= math.exp(PRICE_STEP * (FEASIBLE_SHARE - (totals.overloaded == 0)))
        if not insist or totals.late + totals.overloaded == 0 or totals.cost > hopeless or attempt == ROUNDS - 1:
            break
        status.warp_price *= PRICE_RISE
        status.load_price *= PRICE_RISE
        for customer in range(1, status.members + 1):
            if penalty(data, walker, walker.stops[customer].route) > 0:
                enqueue(walker, marks, customer)
    status.warp_price = bounded(warp_price, status.usual_warp_price, DEAREST)
    status.load_price = bounded(load_price, status.usual_load_price, DEAREST)
    return totals


@inline
def _is_crowded(walker: Walker, snapshot: SwarmSnapshot, mover: int, cost: float) -> bool:
    for other in range(len(snapshot.costs)):
        if other != mover and snapshot.costs[other] <= cost:
            apart = 0
            for customer in range(1, snapshot.legs.shape[1]):
                apart += snapshot.legs[other, customer] != walker.stops[walker.stops[customer].next].place
            if apart < snapshot.radius:
                return True
    return False
