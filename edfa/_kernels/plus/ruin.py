"""Ruin: cut strings of customers out of neighbouring routes (Christiaens and Vanden Berghe 2020)."""

from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.plus.walker import Walker, refresh
from edfa._kernels.shared.parameters import RUIN
from edfa._kernels.shared.ruin import cut_string, swap_tails
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import touch, uniform


@inner
def ruin(data: SearchData, walker: Walker, seed: int, neighbours: Array) -> None:
    """Move about ten customers around `seed` to the pool. `neighbours` lists the customers near each one."""
    stops, status = walker.stops, walker.status[0]
    longest = min(RUIN.longest_string, status.members / status.routes + 1)
    strings = int(uniform(walker) * max(4 * RUIN.mean_removed / (1 + longest) - 1, 1.5)) + 1
    status.cut_count = 0
    for rank in range(-1, neighbours.shape[1]):
        customer = seed if rank < 0 else as_int(neighbours[seed, rank])
        route = as_int(stops[customer].route)
        if route < 0 or walker.routes[route].touched:
            continue
        touch(walker, route)
        walker.cuts[status.cut_count] = cut_string(data, walker, customer, route, longest)
        status.cut_count += 1
        if status.touched == strings:
            break
    for index in range(status.touched):
        refresh(data, walker, as_int(walker.touched[index]))


@inner
def offer_tail_swap(data: SearchData, walker: Walker) -> None:
    """Sometimes let two ruined routes exchange their tails at the cuts. Strings alone cannot do so on long routes."""
    uniform(walker)  # This number is unused, but every seed would give another plan without the draw.
    if uniform(walker) >= RUIN.tail_swap_chance:
        return
    for index in range(1, walker.status[0].cut_count):
        first, second = as_int(walker.cuts[0]), as_int(walker.cuts[index])
        if _tails_fit(data, walker, first, second):
            swap_tails(data, walker, first, second)
            refresh(data, walker, as_int(walker.stops[first].route))
            refresh(data, walker, as_int(walker.stops[second].route))
            return


@inline
def _tails_fit(data: SearchData, walker: Walker, first: int, second: int) -> bool:
    """Return whether each route has the time and the room for the other's tail. Other swaps are seldom kept."""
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
