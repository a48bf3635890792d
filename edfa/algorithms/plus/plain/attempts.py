"""Two ways to do without one of a plan's routes. One keeps every rule, and the other serves everyone."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from edfa._kernels.plus.elimination import PlacingSettings
from edfa._kernels.plus.walks import WalkSettings
from edfa.algorithms.plus.penalties import Penalties
from edfa.algorithms.plus.plain.moves import Moves, Weights, WorkerPool
from edfa.algorithms.plus.plain.position import mean_inner_leg, mean_leg
from edfa.model.plan.solution import Solution
from edfa.search.tour import NOTHING, Customers, Tour, customers_of, route_numbers, route_sizes, tour_of


class AttemptParameters(NamedTuple):
    size_noise: float = 1.5  # the route to eject is the smallest, after each size is multiplied by up to this
    placing_steps: int = 250  # of a stride, which is one call of a kernel

    # The method that breaks rules.
    annealing_steps: int = 1000  # of a stride
    heat: float = 2.5  # in mean legs
    cycle: int = 50  # steps for each customer, after which the penalties fall back
    rise: float = 35.0  # how fast they rise, divided by the number of customers
    fewest_customers: int = 50  # in that division


ATTEMPT = AttemptParameters()


class Attempt(NamedTuple):
    plan: Solution  # from which a route was ejected
    inner_leg: float  # its mean
    tour: Tour
    waiting: Customers
    weights: Weights
    penalties: Penalties
    fewest_waiting: int  # at any time
    strides: int = 0
    succeeded: bool = False  # `tour` is a feasible plan


Method = Callable[[WorkerPool, Attempt, Moves], Attempt]


def eject_a_route(pool: WorkerPool, plan: Solution, rng: np.random.Generator) -> Attempt:
    tour = tour_of(plan)
    sizes = route_sizes(tour) * rng.uniform(1, ATTEMPT.size_noise, plan.vehicles)
    is_ejected = route_numbers(tour) == sizes.argmin()
    waiting, weights = rng.permutation(customers_of(tour[is_ejected])), np.ones(len(tour) + 1, np.int64)
    leg = mean_inner_leg(plan, pool.run.instance)
    return Attempt(plan, leg, tour[~is_ejected], waiting, weights, pool.usual_penalties, len(waiting))


def place_one_by_one(_pool: WorkerPool, attempt: Attempt, moves: Moves) -> Attempt:
    """Place the waiting customers one by one, and eject others for them where need be."""
    settings = PlacingSettings(ATTEMPT.placing_steps, attempt.plan.vehicles - 1, attempt.inner_leg)
    tour, waiting, fewest = moves.place(attempt.tour, attempt.waiting, attempt.weights, settings)
    fewest = min(fewest, attempt.fewest_waiting)
    return attempt._replace(tour=tour, waiting=waiting, fewest_waiting=fewest, succeeded=not len(waiting))


def force_in(pool: WorkerPool, attempt: Attempt, moves: Moves) -> Attempt:
    """Force everyone in, and anneal while the penalties for lateness and overload rise."""
    instance = pool.run.instance
    cycle_strides = max(ATTEMPT.cycle * instance.customers // ATTEMPT.annealing_steps, 1)
    penalties = attempt.penalties if attempt.strides % cycle_strides else pool.usual_penalties
    heat = ATTEMPT.heat * mean_leg(attempt.plan, instance)
    rise = ATTEMPT.rise / max(instance.customers, ATTEMPT.fewest_customers)
    settings = WalkSettings(ATTEMPT.annealing_steps, heat, heat, attempt.plan.vehicles - 1, penalty_step=rise)
    walk = moves.anneal(attempt.tour, attempt.waiting, penalties, settings)
    return attempt._replace(tour=walk.tour, waiting=NOTHING, penalties=walk.penalties, succeeded=walk.feasible)
