"""Descent: the best move around each queued customer, until none gains. Lateness and overload have their penalties.

Every move makes one promising leg, from a stop `tail` to a customer `head`. Between two routes it exchanges
their ends (2-opt*) or two short strings (CROSS); within one it moves a string (Or-opt).
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.plus.parameters import DESCENT
from edfa._kernels.plus.walker import Walker, refresh, settle, visit
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import depot_of, join, touch, uniform

ENDS = -1

# One for each stop. `queue` is a list of its own, which shares the array.
MARK = np.dtype([("load", "f8"), ("position", "i2"), ("queued", "i2"), ("queue", "i2")], align=True)


class Move(NamedTuple):
    cost: float
    tail: int
    head: int
    last_moved: int  # the string from `head` to here goes after `tail`; ENDS for the rest of the route
    last_returned: int  # the string after `tail` up to here takes its place; `tail` itself for none


@inline
def enqueue(walker: Walker, marks: Array, stop: int) -> None:
    if stop < len(walker.routes) and not marks[stop].queued:
        marks[stop].queued = 1
        marks[walker.status[0].queued].queue = stop
        walker.status[0].queued += 1


@inner
def mark(data: SearchData, walker: Walker, marks: Array, route: int) -> None:
    """Note each stop's position, and the load up to it. Only a descent needs them."""
    stop, load = depot_of(walker, route), 0.0
    for position in range(walker.routes[route].size + 1):
        marks[stop].load, marks[stop].position = load, position
        stop = as_int(walker.stops[stop].next)
        load += data.places[walker.stops[stop].place].demand


@inline
def route_penalty(data: SearchData, walker: Walker, route: int) -> float:
    status, record = walker.status[0], walker.routes[route]
    return status.warp_penalty * record.warp + status.load_penalty * max(record.load - data.capacity, 0.0)


@inner
def descend(data: SearchData, walker: Walker, marks: Array, tolerance: float, excess: float) -> None:
    """Take the best move around each queued customer, and queue those whom it affects, until the queue is empty.

    A move must save more than `tolerance`. `excess` is what the plan now costs over the mover's own. If the moves
    save exactly that, they have led back to the mover's plan, which was searched before, and so the descent ends.
    """
    status, legs = walker.status[0], candidate_legs(data, DESCENT.partners)
    most_steps = min(status.steps + DESCENT.most_moves * status.members, status.most_steps)
    while status.queued:
        drawn = int(uniform(walker) * status.queued)
        status.queued -= 1
        customer = as_int(marks[drawn].queue)
        marks[drawn].queue, marks[customer].queued = marks[status.queued].queue, 0
        if abs(excess) < tolerance or status.steps >= most_steps or walker.halt[0]:
            continue
        best = best_move(data, walker, marks, customer, 0, legs, Move(-tolerance, 0, 0, 0, 0))
        if best.head:
            status.steps += 1
            excess += best.cost
            enqueue(walker, marks, customer)
            _enqueue_ends(walker, marks, best)
            apply_move(data, walker, marks, best)


@inline
def candidate_legs(data: SearchData, partners: int) -> int:
    return 3 * min(partners, data.before.shape[1])


@inner
def best_move(data: SearchData, walker: Walker, marks: Array, customer: int, first: int, end: int, best: Move) -> Move:
    """Of `best` and the moves that make one of the customer's candidate legs, from number `first` up to `end`."""
    stops = walker.stops
    for index in range(first, end):
        rank, kind = index // 3, index % 3
        partner = as_int(data.after[customer, rank] if kind else data.before[customer, rank])
        if stops[partner].route < 0:
            continue
        if kind == 0:
            tail, head = partner, customer
        elif kind == 1:
            tail, head = as_int(stops[partner].previous), customer
        else:
            tail, head = customer, partner
        if stops[tail].route != stops[head].route:
            best = _between(data, walker, marks, tail, head, best)
        elif tail != head and stops[tail].next != head:
            best = _within(data, walker, marks, tail, head, best)
    return best


@inner
def undo(data: SearchData, walker: Walker, marks: Array) -> None:
    """Go back to the saved plan."""
    touched = walker.status[0].touched
    settle(walker, False)
    for index in range(touched):
        mark(data, walker, marks, as_int(walker.touched[index]))


@inline
def _warp_through(data: SearchData, clock: float, warp: float, here: int, rest: Array) -> float:
    """Of a route that leaves `here` at `clock`, and goes on unchanged from the stop `rest`."""
    return warp + rest.warp_after + max(clock + data.time[here, rest.place] - rest.latest, 0.0)


@inline
def _overload(data: SearchData, gaining: float, losing: float, shift: float) -> float:
    return max(gaining + shift - data.capacity, 0.0) + max(losing - shift - data.capacity, 0.0)


@inline
def _between(data: SearchData, walker: Walker, marks: Array, tail: int, head: int, best: Move) -> Move:
    stops, status, distance = walker.stops, walker.status[0], data.distance
    host, guest = stops[tail], stops[head]
    before_guest, after_host = stops[guest.previous], stops[host.next]
    base = distance[host.place, head] - host.leg - before_guest.leg
    base -= route_penalty(data, walker, host.route) + route_penalty(data, walker, guest.route)
    clock, warp = visit(data, host.departure, host.warp_before, as_int(host.place), head)
    if base + status.warp_penalty * warp >= best.cost + DESCENT.detour * host.leg:
        return best
    host_load, guest_load = walker.routes[host.route].load, walker.routes[guest.route].load
    loads_apart = marks[tail].load - marks[guest.previous].load
    bridge = distance[before_guest.place, after_host.place]
    cost = base + bridge
    if cost < best.cost:
        cost += status.load_penalty * _overload(data, host_load, guest_load, guest_load - host_load + loads_apart)
        cost += status.warp_penalty * (
            _warp_through(data, host.departure, host.warp_before, as_int(host.place), guest)
            + _warp_through(
                data, before_guest.departure, before_guest.warp_before, as_int(before_guest.place), after_host
            )
        )
        if cost < best.cost:
            best = Move(cost, tail, head, ENDS, ENDS)
    moved = head
    for _ in range(DESCENT.longest_moved):
        guest_rest = stops[stops[moved].next]
        returned, here = tail, as_int(before_guest.place)
        other_clock, other_warp = before_guest.departure, before_guest.warp_before
        for length in range(DESCENT.longest_returned + 1):
            host_rest = stops[stops[returned].next]
            cost = base - stops[moved].leg + distance[moved, host_rest.place] + distance[here, guest_rest.place]
            cost += bridge - stops[returned].leg if length else 0.0
            if cost < best.cost:
                shift = marks[moved].load - marks[returned].load + loads_apart
                cost += status.load_penalty * _overload(data, host_load, guest_load, shift)
            if cost < best.cost:
                cost += status.warp_penalty * (
                    _warp_through(data, clock, warp, moved, host_rest)
                    + _warp_through(data, other_clock, other_warp, here, guest_rest)
                )
                if cost < best.cost:
                    best = Move(cost, tail, head, moved, returned)
            if not host_rest.place:
                break
            returned = as_int(host_rest.place)
            other_clock, other_warp = visit(data, other_clock, other_warp, here, returned)
            here = returned
        if not guest_rest.place:
            break
        clock, warp = visit(data, clock, warp, moved, as_int(guest_rest.place))
        moved = as_int(guest_rest.place)
    return best


@inline
def _within(data: SearchData, walker: Walker, marks: Array, tail: int, head: int, best: Move) -> Move:
    stops, penalty, distance = walker.stops, walker.status[0].warp_penalty, data.distance
    host, guest = stops[tail], stops[head]
    before_guest, after_host = stops[guest.previous], stops[host.next]
    base = distance[host.place, head] - host.leg - before_guest.leg - penalty * walker.routes[host.route].warp
    moved = head
    for _ in range(DESCENT.longest_moved):
        following = as_int(stops[moved].next)
        rest = stops[following]
        cost = base - stops[moved].leg + distance[moved, after_host.place] + distance[before_guest.place, rest.place]
        if cost < best.cost:
            # Two strings change places. Drive from `stop` to `turn`, and then from `jump` to `end`.
            if marks[tail].position < marks[head].position:
                origin, stop, turn, jump, end, final = (
                    host,
                    head,
                    moved,
                    as_int(host.next),
                    as_int(guest.previous),
                    rest,
                )
            else:
                origin, stop, turn, jump, end, final = before_guest, following, tail, head, moved, after_host
            clock, warp, here = origin.departure, origin.warp_before, as_int(origin.place)
            while cost + penalty * warp < best.cost:
                clock, warp = visit(data, clock, warp, here, stop)
                here = stop
                if stop == end:
                    cost += penalty * _warp_through(data, clock, warp, here, final)
                    if cost < best.cost:
                        best = Move(cost, tail, head, moved, tail)
                    break
                stop = jump if stop == turn else as_int(stops[stop].next)
        moved = following
        if not rest.place or moved == tail:
            break
    return best


@inline
def _enqueue_ends(walker: Walker, marks: Array, move: Move) -> None:
    """Those of the legs that a move is about to cut."""
    stops = walker.stops
    tails = (move.tail, as_int(stops[move.head].previous), move.last_moved, move.last_returned)
    for index in range(2 if move.last_moved == ENDS else 4):
        enqueue(walker, marks, tails[index])
        enqueue(walker, marks, as_int(stops[tails[index]].next))


@inner
def apply_move(data: SearchData, walker: Walker, marks: Array, move: Move) -> None:
    stops = walker.stops
    _, tail, head, moved, returned = move
    routes = (as_int(stops[tail].route), as_int(stops[head].route))
    before_guest, after_host = as_int(stops[head].previous), as_int(stops[tail].next)
    if moved == ENDS:
        moved = as_int(stops[depot_of(walker, routes[1])].previous)
        returned = as_int(stops[depot_of(walker, routes[0])].previous)
    guest_rest, host_rest = as_int(stops[moved].next), as_int(stops[returned].next)
    join(data, walker, tail, head)
    join(data, walker, moved, host_rest)
    if returned == tail:
        join(data, walker, before_guest, guest_rest)
    else:
        join(data, walker, before_guest, after_host)
        join(data, walker, returned, guest_rest)
    for route in routes:
        touch(walker, route)
        refresh(data, walker, route)
        mark(data, walker, marks, route)
