"""Ruin: cut strings of customers out of neighbouring routes."""

from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.plus.parameters import RUIN
from edfa._kernels.plus.search_data import SearchData
from edfa._kernels.plus.walker import OUT, AnyWalker, Walker, depot_of, join, refresh, to_pool, touch, uniform


@inner
def ruin(data: SearchData, walker: Walker, seed: int, neighbours: Array) -> None:
    """Pool about ten customers around `seed`, who has a row in `neighbours`."""
    stops, status = walker.stops, walker.status[0]
    longest = min(RUIN.longest_string, status.members / status.routes + 1)
    strings = int(uniform(walker) * max(4 * RUIN.mean_removed / (1 + longest) - 1, 1.5)) + 1
    status.cut_count = 0
    for rank in range(-1, neighbours.shape[1]):
        customer = seed if rank < 0 else as_int(neighbours[seed, rank])
        route = as_int(stops[customer].route)
        if route == OUT or walker.routes[route].touched:
            continue
        touch(walker, route)
        walker.cuts[status.cut_count] = _cut_string(data, walker, customer, route, longest)
        status.cut_count += 1
        if status.touched == strings:
            break
    for index in range(status.touched):
        refresh(data, walker, as_int(walker.touched[index]))


@inline
def draw_string(walker: AnyWalker, customer: int, route: int, longest: float) -> tuple[int, int, int, int]:
    """A string around a customer: its first stop, how many are cut, and where and how long a spared middle is."""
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
    return first, length, 1 + int(uniform(walker) * (length - 1)), spared


@inline
def _cut_string(data: SearchData, walker: Walker, customer: int, route: int, longest: float) -> int:
    """Returns the stop before the cut."""
    stops = walker.stops
    first, length, spare_from, spared = draw_string(walker, customer, route, longest)
    cut = kept = as_int(stops[first].previous)
    stop = first
    for step in range(length + spared):
        if spare_from <= step < spare_from + spared:
            join(data, walker, kept, stop)
            kept = stop
        else:
            to_pool(walker, stop)
        stop = as_int(stops[stop].next)
    join(data, walker, kept, stop)
    return cut
