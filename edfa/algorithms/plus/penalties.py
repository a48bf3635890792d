"""The penalties that a plan pays for breaking rules during a search."""

from typing import NamedTuple

from edfa.model.problem.instance import Instance

# At the usual penalties, being late by one mean trip to a customer costs the distance of 3 such trips. An overload
# of one mean demand costs 1.5 trips.
_TIME_WARP_WEIGHT, _EXCESS_LOAD_WEIGHT = 3.0, 1.5


class Penalties(NamedTuple):
    """The cost of one unit of time warp, and of one unit of excess load."""

    time_warp: float
    excess_load: float

    def times(self, factor: float) -> "Penalties":
        return Penalties(self.time_warp * factor, self.excess_load * factor)


def usual_penalties(instance: Instance) -> Penalties:
    """Scale the penalties to the instance's own units, so that no setting depends on a unit."""
    reach = float(instance.distance[0].mean()) or 1.0
    visit = float(instance.travel_time[0].mean() + instance.service.mean()) or 1.0
    demand = float(instance.demand.mean()) or 1.0
    return Penalties(_TIME_WARP_WEIGHT * reach / visit, _EXCESS_LOAD_WEIGHT * reach / demand)
