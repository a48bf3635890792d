"""A fast path that checks and schedules thousands of plans for a plain instance at once, as a replay needs.

It does over arrays what `checker.check` and `scheduler.schedule` do, and tests hold its results equal to theirs.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edfa.model.arrays import Floats
from edfa.model.errors import InfeasibleError
from edfa.model.problem.instance import Instance
from edfa.model.tolerance import exceeds


class Batch(NamedTuple):
    """Many plans. Each is one row of customers, with its routes one after another."""

    stops: NDArray[np.intp]
    opens_route: NDArray[np.bool_]

    @property
    def vehicles(self) -> NDArray[np.int64]:
        return self.opens_route.sum(axis=1)

    @property
    def route_sizes(self) -> NDArray[np.intp]:
        """The number of stops on each route of each plan, in one list."""
        return np.diff(np.flatnonzero(self.opens_route), append=self.stops.size)


class CheckedBatch(NamedTuple):
    distances: Floats  # One for each plan.
    arrivals: Floats  # One for each stop of each plan.
    departures: Floats  # When each route of each plan leaves the depot.
    ends: Floats  # When each route is back.


def check_batch(instance: Instance, batch: Batch) -> CheckedBatch:
    """Measure and schedule the plans. Raise `InfeasibleError` for any broken rule except the size of the fleet."""
    stops, opens_route = batch
    if stops.shape[1] != instance.customers or (np.sort(stops) != np.arange(1, instance.customers + 1)).any():
        raise InfeasibleError("A plan does not visit every customer exactly once.")
    before = np.where(opens_route, 0, np.roll(stops, 1, axis=1))
    ends_route = np.roll(opens_route, -1, axis=1)
    travel = instance.travel_time[before, stops]
    arrivals, clock, load = np.zeros(stops.shape), np.zeros(len(stops)), np.zeros(len(stops))
    broken = ~opens_route[:, 0]
    for position, stop in enumerate(stops.T):
        clock = np.where(opens_route[:, position], instance.ready[0] + instance.service[0], clock)
        load = np.where(opens_route[:, position], 0, load) + instance.demand[stop]
        arrivals[:, position] = clock + travel[:, position]
        clock = np.maximum(arrivals[:, position], instance.ready[stop]) + instance.service[stop]
        broken |= exceeds(arrivals[:, position], instance.due[stop]) | exceeds(load, instance.capacity)
        broken |= ends_route[:, position] & exceeds(clock + instance.travel_time[stop, 0], instance.due[0])
    if broken.any():
        raise InfeasibleError("A plan is late or overloaded.")
    if instance.units.clock:
        arrivals += _delays(instance, batch, arrivals)
    distances = (instance.distance[before, stops] + ends_route * instance.distance[stops, 0]).sum(axis=1)
    lasts = stops[ends_route]
    leaves_last = np.maximum(arrivals[ends_route], instance.ready[lasts]) + instance.service[lasts]
    return CheckedBatch(
        distances, arrivals, (arrivals - travel)[opens_route], leaves_last + instance.travel_time[lasts, 0]
    )


def _delays(instance: Instance, batch: Batch, earliest_arrivals: Floats) -> Floats:
    """Return how much later each stop is reached when its vehicle leaves later to spare its driver the waiting."""
    firsts, sizes = np.flatnonzero(batch.opens_route), batch.route_sizes
    starts = np.maximum(earliest_arrivals, instance.ready[batch.stops])
    waits = starts - earliest_arrivals
    waited = (waits.cumsum(axis=1) - waits).ravel()
    waited -= waited[firsts].repeat(sizes)  # The waiting before each stop, on its own route.
    slacks = waited + np.maximum(instance.due[batch.stops] - instance.margin - earliest_arrivals, 0).ravel()
    late_by = np.minimum(np.minimum.reduceat(slacks, firsts), np.add.reduceat(waits.ravel(), firsts))
    return np.maximum(late_by.repeat(sizes) - waited, 0).reshape(batch.stops.shape)
