"""A firefly's position, which is a plan that may break rules at a penalty, and some measures of a plan's scale."""

from typing import NamedTuple

from edfa.algorithms.plus.penalties import Penalties
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.tour import Tour, inner_legs, tour_of

_LONG_ROUTE = 18  # routes count as long if they have this many customers on average


class Position(NamedTuple):
    """A tour, which may break rules, and the feasible plan that stands for it wherever it is ranked or shown."""

    tour: Tour
    distance: float
    time_warp: float
    excess_load: float
    plan: Solution  # it has extra vehicles for any customers that break a rule

    @classmethod
    def at(cls, plan: Solution) -> "Position":
        return cls(tour_of(plan), plan.distance, 0.0, 0.0, plan)

    @property
    def feasible(self) -> bool:
        return not (self.time_warp or self.excess_load)

    def cost(self, penalties: Penalties) -> float:
        return self.distance + penalties.time_warp * self.time_warp + penalties.excess_load * self.excess_load


def has_long_routes(plan: Solution, instance: Instance) -> bool:
    """Return whether routes are long. A walk fixes their shape early, so meetings gain more than a longer walk."""
    return instance.customers >= _LONG_ROUTE * plan.vehicles


def mean_inner_leg(plan: Solution, instance: Instance) -> float:
    """Return the mean leg between two customers. On a large map, the legs at the depot would distort the mean."""
    legs = inner_legs(tour_of(plan), instance)
    return float(legs.mean()) if legs.any() else mean_leg(plan, instance)


def mean_leg(plan: Solution, instance: Instance) -> float:
    """Return the mean length of a leg. It is the unit of temperature, so no setting depends on a unit of distance."""
    return plan.distance / (instance.customers + plan.vehicles) or 1.0
