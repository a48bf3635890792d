"""Give one plan some legs of another, as in edge assembly (Nagata, Bräysy and Dullaert 2010).

A cycle that takes turns between the mover's legs and the leader's can be exchanged as a whole: every stop
is still left once and reached once. Loops that miss the depot may fall off, and their customers are orphans.
"""

from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.plus.descent import MARK
from edfa._kernels.plus.parameters import ATTRACTION
from edfa._kernels.plus.search_data import SearchData
from edfa._kernels.plus.walker import Walker, uniform
from edfa._kernels.problem import DEPOT

# One for each customer. The depot's own record is written to, and never read.
LINK = np.dtype(
    [(name, "i2") for name in ("next", "previous", "leader_next", "leader_previous", "tried", "routed", "changed")]
)


@by_reference
class Buffers(NamedTuple):
    """What edge assembly and the descent write to. Each thread has its own."""

    links: Array
    marks: Array
    cycle: Array  # the tail and the head of each of the mover's legs on it
    tour: Array
    changed: Array  # the customers whose legs were exchanged


def make_buffers(size: int) -> Buffers:
    return Buffers(np.zeros(size, LINK), np.zeros(2 * size, MARK), *np.zeros((3, 2 * size + 8), np.int16))


@inner
def link(links: Array, following: Array) -> None:
    for stop in range(len(links)):
        links[stop].next, links[stop].previous, links[stop].routed, links[stop].changed = following[stop], DEPOT, 0, 0
    for stop in range(1, len(links)):
        links[following[stop]].previous = stop


@inline
def meet(links: Array, leader: Array) -> None:
    link(links, leader)
    for stop in range(len(links)):
        record = links[stop]
        record.leader_next, record.leader_previous, record.tried = record.next, record.previous, 0


@inline
def borrow(data: SearchData, walker: Walker, buffers: Buffers) -> int:
    """Exchange a cycle not yet tried, and perhaps some near it. Returns how many customers `buffers.changed` lists."""
    links, count = buffers.links, 0
    for stop in range(1, len(links)):
        buffers.cycle[count] = stop
        count += links[stop].next != links[stop].leader_next and not links[stop].tried
    if not count:
        return 0
    first = as_int(buffers.cycle[int(uniform(walker) * count)])
    links[first].tried = 1
    changed = _exchange(walker, buffers, first, as_int(0))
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
    """Go forwards along the mover's legs and backwards along the leader's, until a stop comes up again."""
    links, cycle = buffers.links, buffers.cycle
    tail, begin, end, depot_as_tail, depot_as_head = first, 0, 0, -1, -1
    while True:
        if tail == DEPOT:
            if depot_as_tail >= 0:
                begin = depot_as_tail
                break
            depot_as_tail = end
        head = as_int(links[tail].next) if tail else _beside_depot(walker, links, True)
        cycle[end], cycle[end + 1] = tail, head
        if head == DEPOT:
            if depot_as_head >= 0:
                begin = depot_as_head
                cycle[begin] = tail
                break
            depot_as_head = end
        end += 2
        tail = as_int(links[head].leader_previous) if head else _beside_depot(walker, links, False)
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
def _beside_depot(walker: Walker, links: Array, starts: bool) -> int:
    """A customer who starts a route only in the mover, or ends one only in the leader. The depot is an idle vehicle."""
    chosen, count = as_int(DEPOT), 0
    for stop in range(1, len(links)):
        record = links[stop]
        at_depot, elsewhere = (record.previous, record.leader_previous) if starts else (record.leader_next, record.next)
        if at_depot == DEPOT and elsewhere != DEPOT:
            count += 1
            if uniform(walker) * count < 1:
                chosen = stop
    return chosen


@inline
def write_links(links: Array, tour: Array) -> int:
    """Write the routes and then the orphans. Returns how many customers are on routes."""
    routed = 0
    for first in range(1, len(links)):
        stop = first if links[first].previous == DEPOT else DEPOT
        while stop:
            tour[routed], links[stop].routed = -stop if stop == first else stop, 1
            routed, stop = routed + 1, as_int(links[stop].next)
    written = routed
    for stop in range(1, len(links)):
        if not links[stop].routed:
            tour[written] = stop
            written += 1
    return routed
