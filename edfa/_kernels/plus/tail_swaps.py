"""After a ruin, two of its routes may exchange their tails (2-opt*), which strings alone cannot do on long routes."""

from edfa._kernels.jit import as_int, inline, inner
from edfa._kernels.plus.parameters import RUIN
from edfa._kernels.plus.search_data import SearchData
from edfa._kernels.plus.walker import Walker, depot_of, join, refresh, uniform


@inner
def offer_tail_swap(data: SearchData, walker: Walker) -> None:
    """At the first cut, and the first other one that fits it."""
    is_forced = uniform(walker) < data.swap_chance
    if not is_forced and uniform(walker) >= RUIN.fitting_swap_chance:
        return
    for index in range(1, walker.status[0].cut_count):
        first, second = as_int(walker.cuts[0]), as_int(walker.cuts[index])
        if is_forced or _tails_fit(data, walker, first, second):
            _swap_tails(data, walker, first, second)
            return


@inline
def _tails_fit(data: SearchData, walker: Walker, first: int, second: int) -> bool:
    """Whether each route is in time for the other's tail, and has room for it. Any other swap seldom survives."""
    if not _is_in_time(data, walker, first, second) or not _is_in_time(data, walker, second, first):
        return False
    shift = _load_after(data, walker, second) - _load_after(data, walker, first)
    gaining, losing = walker.routes[walker.stops[first].route], walker.routes[walker.stops[second].route]
    return max(gaining.load + shift, losing.load - shift) <= data.capacity


@inline
def _is_in_time(data: SearchData, walker: Walker, cut: int, other_cut: int) -> bool:
    last, head = walker.stops[cut], walker.stops[walker.stops[other_cut].next]
    return last.departure + data.time[last.place, head.place] <= head.latest


@inline
def _load_after(data: SearchData, walker: Walker, cut: int) -> float:
    load, stop = 0.0, walker.stops[walker.stops[cut].next]
    while stop.place:
        load, stop = load + data.places[stop.place].demand, walker.stops[stop.next]
    return load


@inline
def _swap_tails(data: SearchData, walker: Walker, first: int, second: int) -> None:
    stops = walker.stops
    depots = (depot_of(walker, stops[first].route), depot_of(walker, stops[second].route))
    heads = (as_int(stops[first].next), as_int(stops[second].next))
    ends = (as_int(stops[depots[0]].previous), as_int(stops[depots[1]].previous))
    for own in range(2):
        cut, other = second if own else first, 1 - own
        if heads[other] != depots[other]:
            join(data, walker, cut, heads[other])
            cut = ends[other]
        join(data, walker, cut, depots[own])
        refresh(data, walker, as_int(stops[depots[own]].route))
