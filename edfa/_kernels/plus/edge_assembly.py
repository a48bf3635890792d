"""Give one plan some legs of another, as edge assembly crossover does (Nagata, Bräysy and Dullaert 2010).

An AB-cycle alternates between the mover's legs and the leader's. It can be exchanged as a whole, because every stop is
still left once and reached once. This may cut off subtours that miss the depot. Their customers are called orphans, and
must be inserted again.
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.plus.descent import MARK
from edfa._kernels.plus.parameters import ATTRACTION
from edfa._kernels.plus.walker import Walker, open_route, refresh
from edfa._kernels.problem import DEPOT
from edfa._kernels.shared.links import LINK, link_plans
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import POOLED, depot_of, join, to_pool, touch, uniform


@by_reference
class Buffers(NamedTuple):
    """The scratch space of edge assembly and the descent. Each thread has its own."""

    links: Array
    marks: Array
    cycle: Array  # the tail and the head of each of the mover's legs on the cycle
    changed: Array  # the customers whose legs were exchanged
    untried: Array  # the customers whose next stop differs between the plans; entry 0 is their number
    beside_depot: Array  # the customers for which `_is_beside_depot` holds; entry 0 is their number


def make_buffers(size: int) -> Buffers:
    return Buffers(np.zeros(size, LINK), np.zeros(2 * size, MARK), *np.zeros((4, 2 * size + 8), np.int16))


@inline
def find_differences(buffers: Buffers, mover: Array, leader: Array) -> None:
    """List where two plans differ, so that no later try needs to look at the whole plan."""
    links, untried, beside_depot = buffers.links, buffers.untried, buffers.beside_depot
    link_plans(links, mover, leader)
    untried[0] = beside_depot[0] = 0
    for stop in range(1, len(links)):
        if links[stop].next != links[stop].leader_next:
            untried[0] += 1
            untried[untried[0]] = stop
        if _is_beside_depot(links[stop], True) or _is_beside_depot(links[stop], False):
            beside_depot[0] += 1
            beside_depot[beside_depot[0]] = stop


@inline
def exchange_cycles(data: SearchData, walker: Walker, buffers: Buffers) -> int:
    """Exchange an untried cycle, and perhaps some near it. Return the number of customers in `buffers.changed`."""
    links, untried, first = buffers.links, buffers.untried, 0
    while not first or links[first].tried:
        if not untried[0]:
            return 0
        drawn = 1 + int(uniform(walker) * untried[0])
        first, untried[drawn] = as_int(untried[drawn]), untried[untried[0]]
        untried[0] -= 1
    changed = _exchange(walker, buffers, first, 0)
    while changed and uniform(walker) < ATTRACTION.another_cycle_chance:
        for look in range(data.nearest.shape[1]):
            stop = as_int(buffers.changed[int(uniform(walker) * changed)])
            if look:
                stop = as_int(data.nearest[stop, look // 4])
            if links[stop].next != links[stop].leader_next:
                changed = _exchange(walker, buffers, stop, changed)
                break
    return changed


@inner
def _exchange(walker: Walker, buffers: Buffers, first: int, changed: int) -> int:
    """Exchange one cycle: go forwards along the mover's legs and backwards along the leader's, until it closes."""
    links, cycle = buffers.links, buffers.cycle
    tail, begin, end, depot_as_tail, depot_as_head = first, 0, 0, -1, -1
    while True:
        if tail == DEPOT:
            if depot_as_tail >= 0:
                begin = depot_as_tail
                break
            depot_as_tail = end
        head = as_int(links[tail].next) if tail else _beside_depot(walker, buffers, True)
        cycle[end], cycle[end + 1] = tail, head
        if head == DEPOT:
            if depot_as_head >= 0:
                begin = depot_as_head
                cycle[begin] = tail
                break
            depot_as_head = end
        end += 2
        tail = as_int(links[head].leader_previous) if head else _beside_depot(walker, buffers, False)
        if tail == first:
            break
    for at in range(begin, end, 2):
        head, tail = as_int(cycle[at + 1]), as_int(cycle[at + 2 if at + 2 < end else begin])
        links[tail].next, links[head].previous, links[tail].tried = head, tail, 1
        for stop in (head, tail):
            if stop and not links[stop].changed:
                links[stop].changed, buffers.changed[changed] = 1, stop
                changed += 1
    return changed


@inline
def _is_beside_depot(record: Array, starts: bool) -> bool:
    """Return whether a customer starts a route only in the mover or, without `starts`, ends one only in the leader."""
    if starts:
        return record.previous == DEPOT and record.leader_previous != DEPOT
    return record.leader_next == DEPOT and record.next != DEPOT


@inner
def _beside_depot(walker: Walker, buffers: Buffers, starts: bool) -> int:
    """Draw a customer for which `_is_beside_depot` holds. If there is none, the depot stands for an idle vehicle."""
    listed, chosen, count = buffers.beside_depot, DEPOT, 0
    for index in range(1, listed[0] + 1):
        if _is_beside_depot(buffers.links[listed[index]], starts):
            count += 1
            if uniform(walker) * count < 1:
                chosen = as_int(listed[index])
    return chosen


@inline
def apply_exchange(data: SearchData, walker: Walker, buffers: Buffers, changed: int) -> None:
    """Give the exchanged legs to the walker, which holds the mover's plan, and put the orphans in the pool.

    Afterwards `buffers.links` describes the mover's own plan again, ready for the next try.
    """
    stops, status, links = walker.stops, walker.status[0], buffers.links
    status.pooled = 0
    for index in range(changed):
        touch(walker, as_int(stops[buffers.changed[index]].route))
    for index in range(status.touched):
        depot = stop = depot_of(walker, as_int(walker.touched[index]))
        for _ in range(walker.routes[walker.touched[index]].size):
            stop = as_int(stops[stop].next)
            to_pool(walker, stop)
        join(data, walker, depot, depot)
    filled = 0
    for index in range(status.pooled):
        stop = as_int(walker.pool[index])
        if links[stop].previous == DEPOT:
            if filled == status.touched:
                open_route(data, walker)
            last = depot = depot_of(walker, as_int(walker.touched[filled]))
            while stop:
                join(data, walker, last, stop)
                last, stop = stop, as_int(links[stop].next)
            join(data, walker, last, depot)
            filled += 1
    for index in range(status.touched):
        refresh(data, walker, as_int(walker.touched[index]))
    affected, status.pooled = status.pooled, 0
    for index in range(affected):
        if stops[walker.pool[index]].route == POOLED:
            to_pool(walker, as_int(walker.pool[index]))
    for index in range(changed):
        record, saved = links[buffers.changed[index]], walker.saved_stops[buffers.changed[index]]
        record.next, record.previous, record.changed = stops[saved.next].place, stops[saved.previous].place, 0
