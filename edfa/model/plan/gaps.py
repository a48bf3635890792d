"""The places between a route's visits where another stop could be inserted, here called gaps.

Each gap has bounds on its time and load. They rule out most gaps for a stop without scheduling the route again.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edfa.model.arrays import Floats
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle

Gaps = NDArray[Any]

# `position` is the index that a stop would get in the route. `after` is -1 at the end of a route that does not return.
# The vehicle leaves `before` at `earliest` or later, and must be at `after` by `latest`. Breaks are not allowed for.
_INDEXES, _FIGURES = ("vehicle", "position", "before", "after"), ("leg", "earliest", "latest", "room")
_GAP = np.dtype([(name, "i8") for name in _INDEXES] + [(name, "f8") for name in _FIGURES])
_ROUNDING = 1e-6


def gaps_of(instance: Instance, vehicle: Vehicle, route: Sequence[int]) -> Gaps:
    gaps, stops = np.zeros(len(route) + 1, _GAP), list(route)
    before, after = np.array([vehicle.start, *stops]), np.array([*stops, -1 if vehicle.end is None else vehicle.end])
    gaps["vehicle"], gaps["position"] = vehicle.number, np.arange(len(gaps))
    gaps["before"], gaps["after"] = before, after
    gaps["leg"] = instance.distance[before, after] * (after >= 0) if stops else 0.0
    gaps["room"] = vehicle.capacity - instance.demand[stops].sum()
    # With the time that is spent driving and serving taken out, the bounds are a running maximum and minimum.
    opens, closes = instance.working_hours(vehicle)
    travel = instance.travel_time[before, after] * (after >= 0)
    arrivals = np.cumsum(instance.service[before] + travel)
    earliest = np.maximum.accumulate(np.r_[opens, instance.ready[stops] - arrivals[:-1]])
    latest = np.r_[instance.due[stops] + instance.rules.lateness_allowed, closes] - arrivals
    gaps["earliest"] = earliest + arrivals - travel
    gaps["latest"] = np.minimum.accumulate(latest[::-1])[::-1] + arrivals
    return gaps


def detours_for(instance: Instance, gaps: Gaps, stop: int) -> Floats:
    """Return how much farther the vehicle drives with the stop in each gap."""
    onward = instance.distance[stop, gaps["after"]] * (gaps["after"] >= 0)
    return instance.distance[gaps["before"], stop] + onward - gaps["leg"]


def overruns_for(instance: Instance, gaps: Gaps, stop: int) -> Floats:
    """Return a lower bound on how late the vehicle is somewhere on its route, with the stop in each gap."""
    start = np.maximum(gaps["earliest"] + instance.travel_time[gaps["before"], stop], instance.ready[stop])
    arrival = start + instance.service[stop] + instance.travel_time[stop, gaps["after"]] * (gaps["after"] >= 0)
    late = np.maximum(start - instance.due[stop] - instance.rules.lateness_allowed, arrival - gaps["latest"])
    return np.where(late > _ROUNDING, late, 0.0)


def promising(instance: Instance, gaps: Gaps, stop: int) -> Floats:
    """Return each gap's detour, or infinity where the stop is certain to break a rule."""
    may_fit = (overruns_for(instance, gaps, stop) == 0) & (instance.demand[stop] <= gaps["room"] + _ROUNDING)
    return np.where(may_fit, detours_for(instance, gaps, stop), math.inf)
