"""Tours compared by their legs. A leg leads from one stop to the next."""

import numpy as np
from numpy.typing import NDArray

from edfa.search.tour import Tour

Stops = NDArray[np.int16]  # by number; 0 is the depot


def next_stops(tours: Tour) -> Stops:
    """For each tour, one a row, and each customer: the stop that follows."""
    following = np.zeros((len(tours), tours.shape[1] + 1), np.int16)
    np.put_along_axis(following, np.abs(tours), np.roll(tours, -1, axis=1).clip(0), axis=1)
    return following


def inherited_legs(before: Tour, leaders: Tour, after: Tour) -> Stops:
    """The legs that each tour of `after` has gained since `before`, and that its leader has too.

    Where that has made a route equal to one of the leader's, all its legs are listed. Returns a row for each leg:
    the tour's row, and the stops that the leg leads from and to.
    """
    rows, stops, opens_route = np.arange(len(after))[:, None], np.abs(after), after < 0

    def legs(tours: Tour) -> Stops:
        """For each customer of `after`: where its leg leads in `tours`, and whether a route starts there."""
        is_first = np.zeros((len(tours), tours.shape[1] + 1), np.int16)
        is_first[rows, np.abs(tours)] = tours < 0
        return np.array([next_stops(tours), is_first])[:, rows, stops]

    own = legs(after)
    shared = own == legs(leaders)
    gained = shared & (own != legs(before))
    firsts, route = np.flatnonzero(opens_route), opens_route.cumsum().reshape(after.shape) - 1
    whole = np.logical_and.reduceat(shared.all(axis=0).ravel(), firsts)
    whole &= np.logical_or.reduceat(gained.any(axis=0).ravel(), firsts)
    onward, outward = gained | whole[route]
    outward &= opens_route
    members = np.broadcast_to(rows, after.shape)
    from_the_depot = [members[outward], np.zeros(outward.sum()), stops[outward]]
    from_customers = [members[onward], stops[onward], own[0][onward]]
    return np.hstack([from_the_depot, from_customers]).T.astype(np.int16)
