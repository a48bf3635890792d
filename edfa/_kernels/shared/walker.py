"""What the walkers of both searches can do: draw random numbers, link stops, and track what a step changes.

Each route is a doubly linked ring of stops, and has a depot stop of its own. `walker.stops` holds the places by their
numbers, and then those depot stops. A walker keeps a saved copy of its plan, so that it can undo a step.
"""

from typing import Any

import numpy as np

from edfa._kernels.jit import as_int, inline
from edfa._kernels.shared.parameters import PENALTY

# numba compiles each shared function once for the plain search's types, and once for the fleet's.
AnyWalker = Any
AnyData = Any

OUT, POOLED = -1, -2  # the `route` of a customer who is on no route, and of one who waits in the pool


@inline
def uniform(walker: AnyWalker) -> float:
    """Draw a number in [0, 1) by SplitMix64. One number seeds a walk, so it runs the same on any thread."""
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
    """Note that a route now differs from its saved copy."""
    if not walker.routes[route].touched:
        walker.routes[route].touched = 1
        walker.touched[walker.status[0].touched] = route
        walker.status[0].touched += 1


@inline
def join(data: AnyData, walker: AnyWalker, first: int, second: int) -> None:
    """Make `second` follow `first`, and store the length of that leg."""
    stops = walker.stops
    stops[first].next, stops[second].previous = second, first
    stops[first].leg = data.distance[stops[first].place, stops[second].into] if first != second else 0.0


@inline
def to_pool(walker: AnyWalker, customer: int) -> None:
    walker.stops[customer].route = POOLED
    walker.pool[walker.status[0].pooled] = customer
    walker.status[0].pooled += 1


@inline
def clamp_penalty(penalty: float, usual: float, highest_penalty: float) -> float:
    return min(max(penalty, usual * PENALTY.lowest), usual * highest_penalty)
