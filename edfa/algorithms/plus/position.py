"""Where a firefly is, and what it costs to be there. Plans that break rules are allowed, at a penalty."""

from typing import NamedTuple

from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.tour import Tour, inner_legs, tour_of

# At the usual penalties, a mean trip to a customer in lateness costs 3 such trips in distance, and a mean demand in
# overload 1.5.
_TIME_WARP_WEIGHT, _EXCESS_LOAD_WEIGHT = 3.0, 1.5
_LONG_ROUTE = 18  # customers, on average


class Penalties(NamedTuple):
    """What a unit of each costs, in distance."""

    time_warp: float
    excess_load: float

    def times(self, factor: float) -> "Penalties":
        return Penalties(self.time_warp * factor, self.excess_load * factor)


class Position(NamedTuple):
    """A tour, which may break rules, and the feasible plan that stands for it wherever it is ranked or shown."""

    tour: Tour
    distance: float
    time_warp: float
    excess_load: float
    plan: Solution  # with more vehicles, if need be, for the customers who break a rule

    @classmethod
    def at(cls, plan: Solution) -> "Position":
        return cls(tour_of(plan), plan.distance, 0.0, 0.0, plan)

    @property
    def feasible(self) -> bool:
        return not (self.time_warp or self.excess_load)

    def cost(self, penalties: Penalties) -> float:
        return self.distance + penalties.time_warp * self.time_warp + penalties.excess_load * self.excess_load


def usual_penalties(instance: Instance) -> Penalties:
    """In the instance's own units, so that no setting depends on them."""
    reach = float(instance.distance[0].mean()) or 1.0
    visit = float(instance.travel_time[0].mean() + instance.service.mean()) or 1.0
    demand = float(instance.demand.mean()) or 1.0
    return Penalties(_TIME_WARP_WEIGHT * reach / visit, _EXCESS_LOAD_WEIGHT * reach / demand)


def has_long_routes(plan: Solution, instance: Instance) -> bool:
    """Long routes set in their shapes early in a walk, so that meetings then gain more than walking on does."""
    return instance.customers >= _LONG_ROUTE * plan.vehicles


def mean_inner_leg(plan: Solution, instance: Instance) -> float:
    """Between two customers. On a large map the legs from and to the depot are far longer, and say little of a move."""
    legs = inner_legs(tour_of(plan), instance)
    return float(legs.mean()) if legs.any() else mean_leg(plan, instance)


def mean_leg(plan: Solution, instance: Instance) -> float:
    """The unit of temperature, so that one setting serves every unit of distance."""
    return plan.distance / (instance.customers + plan.vehicles) or 1.0
