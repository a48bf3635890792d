"""The two ways in which both searches ruin routes."""

from edfa._kernels.jit import as_int, inline
from edfa._kernels.shared.parameters import RUIN
from edfa._kernels.shared.walker import AnyData, AnyWalker, depot_of, join, to_pool, uniform


@inline
def cut_string(data: AnyData, walker: AnyWalker, customer: int, route: int, longest: float) -> int:
    """Move a random string of stops around a customer to the pool. Return the stop before the cut.

    The string may be split: its middle then stays in the route (Christiaens and Vanden Berghe 2020).
    """
    stops, size, depot = walker.stops, walker.routes[route].size, depot_of(walker, route)
    length, spared = int(uniform(walker) * min(size, longest)) + 1, 0
    if 1 < length < size and uniform(walker) < RUIN.split_chance:
        spared = 1 + int(uniform(walker) ** 2.0 * (size - length))
    first, last, ahead = customer, customer, int(uniform(walker) * (length + spared))
    for step in range(length + spared - 1):
        if (step < ahead and stops[first].previous != depot) or stops[last].next == depot:
            first = as_int(stops[first].previous)
        else:
            last = as_int(stops[last].next)
    stop, spare_from = first, 1 + int(uniform(walker) * (length - 1))
    cut = kept = as_int(stops[first].previous)
    for step in range(length + spared):
        if spare_from <= step < spare_from + spared:
            join(data, walker, kept, stop)
            kept = stop
        else:
            to_pool(walker, stop)
        stop = as_int(stops[stop].next)
    join(data, walker, kept, stop)
    return cut


@inline
def swap_tails(data: AnyData, walker: AnyWalker, first: int, second: int) -> None:
    """Exchange all that follows `first` and `second` in their routes (2-opt*). Refresh both routes afterwards."""
    stops = walker.stops
    depots = (depot_of(walker, as_int(stops[first].route)), depot_of(walker, as_int(stops[second].route)))
    heads = (as_int(stops[first].next), as_int(stops[second].next))
    ends = (as_int(stops[depots[0]].previous), as_int(stops[depots[1]].previous))
    for own in range(2):
        cut, other = second if own else first, 1 - own
        if heads[other] != depots[other]:
            join(data, walker, cut, heads[other])
            cut = ends[other]
        join(data, walker, cut, depots[own])
