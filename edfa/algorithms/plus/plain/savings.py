"""The first plan: the savings method of Clarke and Wright (1964), with time windows, and only between partners."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from edfa._kernels.problem import DEPOT
from edfa._kernels.shared.search_data import SearchData
from edfa.search.tour import Tour, pack

_WAITING_WEIGHT = 0.05  # waiting lowers a saving, since a long wait leaves a route no time for more stops


class _Chain(NamedTuple):
    """A sequence of customers, with the figures that let two sequences be joined in constant time."""

    stops: list[int]
    load: float
    duration: float  # from the arrival at the first customer to leaving the last, without waiting
    earliest_end: float  # the earliest time of leaving the last customer
    latest_arrival: float  # the latest arrival at the first customer that keeps all windows


def savings_plan(data: SearchData) -> Tour:
    """Give each customer its own route, and then join routes end to start, the greatest saving first."""
    places, time = data.places, data.time
    opening, closing = places["ready"][DEPOT] + places["service"][DEPOT], places["due"][DEPOT]
    ends = places["ready"] + places["service"]
    columns = (places["demand"], places["service"], ends, places["due"])
    chains = [_Chain([stop], *map(float, row)) for stop, row in enumerate(zip(*columns, strict=True))]
    starting, ending = dict(enumerate(chains)), dict(enumerate(chains))
    for tail, head in _legs_by_saving(data):
        if tail not in ending or head not in starting or ending[tail] is starting[head]:
            continue
        first, second, travel = ending[tail], starting[head], time.item(tail, head)
        if first.load + second.load > data.capacity or first.earliest_end + travel > second.latest_arrival:
            continue
        duration = first.duration + travel + second.duration
        earliest_end = max(first.earliest_end + travel + second.duration, second.earliest_end)
        latest_arrival = min(first.latest_arrival, second.latest_arrival - travel - first.duration)
        arrival = opening + time.item(DEPOT, first.stops[0])
        back = max(arrival + duration, earliest_end) + time.item(second.stops[-1], DEPOT)
        if arrival <= latest_arrival and back <= closing:
            chain = _Chain(first.stops + second.stops, first.load + second.load, duration, earliest_end, latest_arrival)
            del ending[tail], starting[head]
            starting[chain.stops[0]] = ending[chain.stops[-1]] = chain
    return pack(chain.stops for stop, chain in starting.items() if stop != DEPOT)


def _legs_by_saving(data: SearchData) -> Iterator[tuple[int, int]]:
    places, heads = data.places, data.after[1:].astype(np.intp)
    tails = np.broadcast_to(np.arange(1, len(heads) + 1)[:, None], heads.shape)
    latest_arrival = places["due"][tails] + places["service"][tails] + data.time[tails, heads]
    waiting = np.maximum(places["ready"][heads] - latest_arrival, 0) * data.speed
    savings = data.distance[tails, DEPOT] + data.distance[DEPOT, heads] - data.distance[tails, heads]
    savings -= _WAITING_WEIGHT * waiting
    order = np.argsort(-savings, axis=None, kind="stable")
    return zip(tails.ravel()[order].tolist(), heads.ravel()[order].tolist(), strict=True)
