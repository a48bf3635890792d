"""The parts of a walker that both searches have."""

from typing import Any

import numpy as np

from edfa._kernels.jit import as_int, inline
from edfa._kernels.shared.parameters import PENALTY

# numba compiles each shared function once for the plain search's types, and once for the fleet's.
AnyWalker = AnyData = Any

OUT, POOLED = -1, -2  # the `route` of a customer who is on no route, and of one who waits in the pool


@inline
def uniform(walker: AnyWalker) -> float:
    """SplitMix64. A walk is seeded by one number, and so gives the same on any thread."""
    walker.status[0].random += np.uint64(0x9E3779B97F4A7C15)
    bits = walker.status[0].random
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return as_int(bits >> np.uint64(11)) * 2.0**-53


@inline
def depot_of(walker: AnyWalker, route: int) -> int:
    return len(walker.routes) + route


@inline
def touch(walker: AnyWalker, route: int) -> None:
    if not walker.routes[route].touched:
        walker.routes[route].touched = 1
        walker.touched[walker.status[0].touched] = route
        walker.status[0].touched += 1


@inline
def join(data: AnyData, walker: AnyWalker, first: int, second: int) -> None:
    stops = walker.stops
    stops[first].next, stops[second].previous = second, first
    stops[first].leg = data.distance[stops[first].place, stops[second].into] if first != second else 0.0


@inline
def to_pool(walker: AnyWalker, customer: int) -> None:
    walker.stops[customer].route = POOLED
    walker.pool[walker.status[0].pooled] = customer
    walker.status[0].pooled += 1


@inline
def bounded(penalty: float, usual: float, highest_penalty: float) -> float:
    return min(max(penalty, usual * PENALTY.lowest), usual * highest_penalty)
