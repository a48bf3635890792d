"""Local search by descent: make the best move around each queued customer, until no move gains.

Every move creates one promising leg, from a stop `tail` to a customer `head`. The tail's record is called the host, and
the head's record the guest. Between two routes, a move exchanges their ends (2-opt*) or two short strings (CROSS
exchange). Within one route it moves a string (Or-opt). Lateness and overload are allowed at a penalty.
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.plus.parameters import DESCENT
from edfa._kernels.plus.walker import Walker, keep_or_undo, refresh, visit
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import depot_of, join, touch, uniform

ENDS = -1

# Each stop has a mark: the load up to it, and its position in its route. The field `queue` is a separate list.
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
def mark_route(data: SearchData, walker: Walker, marks: Array, route: int) -> None:
    """Note each stop's position in the route, and the load up to it. Only the descent needs these marks."""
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
    """Make the best move around each queued customer, and queue the customers next to it, until none is queued.

    A move must save more than `tolerance`. `excess` is how much more the plan now costs than the mover's own. If the
    moves save exactly that, they have led back to the mover's plan, which was searched before, so the descent ends.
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
    """Count a customer's candidate legs: from a predecessor, into a successor's place, and to a successor."""
    return 3 * min(partners, data.before.shape[1])


@inner
def best_move(data: SearchData, walker: Walker, marks: Array, customer: int, first: int, end: int, best: Move) -> Move:
    """Return the best of `best` and the moves that create the customer's candidate legs from `first` up to `end`."""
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
            best = _best_between_routes(data, walker, marks, tail, head, best)
        elif tail != head and stops[tail].next != head:
            best = _best_within_route(data, walker, marks, tail, head, best)
    return best


@inner
def undo(data: SearchData, walker: Walker, marks: Array) -> None:
    """Go back to the saved plan, and mark its routes again."""
    touched = walker.status[0].touched
    keep_or_undo(walker, False)
    for index in range(touched):
        mark_route(data, walker, marks, as_int(walker.touched[index]))


@inline
def _warp_through(data: SearchData, clock: float, warp: float, here: int, rest: Array) -> float:
    """Return the time warp of a route that leaves `here` at `clock`, and goes on unchanged from the stop `rest`."""
    return warp + rest.warp_after + max(clock + data.time[here, rest.place] - rest.latest, 0.0)


@inline
def _overload(data: SearchData, gaining: float, losing: float, shift: float) -> float:
    """Return the excess load of two routes after `shift` has moved from one load to the other."""
    return max(gaining + shift - data.capacity, 0.0) + max(losing - shift - data.capacity, 0.0)


@inline
def _best_between_routes(data: SearchData, walker: Walker, marks: Array, tail: int, head: int, best: Move) -> Move:
    stops, status, distance = walker.stops, walker.status[0], data.distance
    host, guest = stops[tail], stops[head]
    pre_guest, post_host = stops[guest.previous], stops[host.next]
    base = distance[host.place, head] - host.leg - pre_guest.leg
    base -= route_penalty(data, walker, as_int(host.route)) + route_penalty(data, walker, as_int(guest.route))
    clock, warp = visit(data, host.departure, host.warp_before, as_int(host.place), head)
    if base + status.warp_penalty * warp >= best.cost + DESCENT.detour * host.leg:
        return best
    host_load, guest_load = walker.routes[host.route].load, walker.routes[guest.route].load
    loads_apart = marks[tail].load - marks[guest.previous].load
    bridge = distance[pre_guest.place, post_host.place]
    cost = base + bridge
    if cost < best.cost:
        cost += status.load_penalty * _overload(data, host_load, guest_load, guest_load - host_load + loads_apart)
        cost += status.warp_penalty * (
            _warp_through(data, host.departure, host.warp_before, as_int(host.place), guest)
            + _warp_through(data, pre_guest.departure, pre_guest.warp_before, as_int(pre_guest.place), post_host)
        )
        if cost < best.cost:
            best = Move(cost, tail, head, ENDS, ENDS)
    moved = head
    for _ in range(DESCENT.longest_moved):
        guest_rest = stops[stops[moved].next]
        returned, here = tail, as_int(pre_guest.place)
        other_clock, other_warp = pre_guest.departure, pre_guest.warp_before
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
def _best_within_route(data: SearchData, walker: Walker, marks: Array, tail: int, head: int, best: Move) -> Move:
    stops, penalty, distance = walker.stops, walker.status[0].warp_penalty, data.distance
    host, guest = stops[tail], stops[head]
    pre_guest, post_host = stops[guest.previous], stops[host.next]
    base = distance[host.place, head] - host.leg - pre_guest.leg - penalty * walker.routes[host.route].warp
    moved = head
    for _ in range(DESCENT.longest_moved):
        following = as_int(stops[moved].next)
        rest = stops[following]
        cost = base - stops[moved].leg + distance[moved, post_host.place] + distance[pre_guest.place, rest.place]
        if cost < best.cost:
            # Two strings change places. Drive from `stop` to `turn`, and then from `jump` to `end`.
            if marks[tail].position < marks[head].position:
                origin, stop, turn = host, head, moved
                jump, end, final = as_int(host.next), as_int(guest.previous), rest
            else:
                origin, stop, turn = pre_guest, following, tail
                jump, end, final = head, moved, post_host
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
    """Queue both ends of each leg that a move is about to cut."""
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
    pre_guest, post_host = as_int(stops[head].previous), as_int(stops[tail].next)
    if moved == ENDS:
        moved = as_int(stops[depot_of(walker, routes[1])].previous)
        returned = as_int(stops[depot_of(walker, routes[0])].previous)
    guest_rest, host_rest = as_int(stops[moved].next), as_int(stops[returned].next)
    join(data, walker, tail, head)
    join(data, walker, moved, host_rest)
    if returned == tail:
        join(data, walker, pre_guest, guest_rest)
    else:
        join(data, walker, pre_guest, post_host)
        join(data, walker, returned, guest_rest)
    for route in routes:
        touch(walker, route)
        refresh(data, walker, route)
        mark_route(data, walker, marks, route)
