"""A lower bound on the number of vehicles that a plan needs."""

import math

import numpy as np

from edfa.model.problem.instance import Instance
from edfa.model.tolerance import exceeds


def fewest_vehicles(instance: Instance) -> int:
    """Return a number of vehicles that no plan can go below, if it serves every stop that has no prize."""
    if not instance.is_plain:  # The other two bounds assume one depot, and hard windows.
        return _needed_for_loads(instance)
    return max(_needed_for_loads(instance), _needed_for_time(instance), _clashing_customers(instance))


def _needed_for_loads(instance: Instance) -> int:
    """Fill the largest vehicles first. Any load that is left goes to more vehicles of the largest size."""
    rules, fewest = instance.rules, 1
    stops = [stop for stop in range(1, instance.customers + 1) if rules.needs[stop].prize is None]
    for kind in range(len(rules.load_names)):
        total = max(sum(amounts[stop][kind] for stop in stops) for amounts in (instance.deliveries, instance.pickups))
        sizes = sorted((vehicle.capacities[kind] for vehicle in rules.vehicles), reverse=True)
        fewest = max(fewest, 1 + int(exceeds(total, np.cumsum(sizes + sizes[:1] * len(stops))).sum()))
    return fewest


def _needed_for_time(instance: Instance) -> int:
    """Each stop takes its service time and at least its shortest leg, and a vehicle works for one day."""
    time, day = instance.travel_time, instance.due[0] - instance.ready[0]
    shortest_legs = [min(row[:stop].min(), row[stop + 1 :].min(initial=np.inf)) for stop, row in enumerate(time[1:], 1)]
    return math.ceil((instance.service[1:].sum() + sum(shortest_legs)) / day - 1e-9) if day else 0


def _clashing_customers(instance: Instance) -> int:
    """Return the size of a set of customers of whom no two can share a vehicle. The set is found greedily."""
    if instance.customers > 300:  # The shortest paths below take cubic time.
        return 1
    # The least time from the start of one service to the arrival at another stop. A detour may be the quickest path.
    gap = instance.service[1:, None] + instance.travel_time[1:, 1:]
    for via in range(len(gap)):
        np.minimum(gap, gap[:, via, None] + gap[via], out=gap)
    cannot_precede = exceeds(instance.ready[1:, None] + gap, instance.due[1:])
    clash = cannot_precede & cannot_precede.T | exceeds(
        instance.demand[1:, None] + instance.demand[1:], instance.capacity
    )
    np.fill_diagonal(clash, False)
    largest = 1
    for first in np.argsort(-clash.sum(axis=1))[:30]:
        candidates, size = np.flatnonzero(clash[first]), 1
        while len(candidates):
            chosen = candidates[clash[np.ix_(candidates, candidates)].sum(axis=1).argmax()]
            candidates, size = candidates[clash[chosen, candidates]], size + 1
        largest = max(largest, size)
    return largest
