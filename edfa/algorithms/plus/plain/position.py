"""Where a firefly is, and what it costs to be there. Plans that break rules are allowed, at a penalty."""

from typing import NamedTuple

from edfa.algorithms.plus.penalties import Penalties
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.tour import Tour, inner_legs, tour_of

_LONG_ROUTE = 18  # customers, on average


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
