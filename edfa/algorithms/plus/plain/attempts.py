"""Two methods to do without one route. One keeps every rule and lets customers wait; the other breaks rules."""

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
    placing_steps: int = 250  # the steps in a stride, which is one call of a kernel

    # The constants of `force_in`.
    annealing_steps: int = 1000  # the steps in a stride
    heat: float = 2.5  # the temperature, in mean legs
    cycle: int = 50  # after this many steps for each customer, the penalties are reset
    rise: float = 35.0  # how fast the penalties rise; it is divided by the number of customers
    fewest_customers: int = 50  # that number counts as at least this


ATTEMPT = AttemptParameters()


class Attempt(NamedTuple):
    """The state of one attempt to do without a route."""

    plan: Solution  # the plan from which a route was ejected
    inner_leg: float  # the mean leg between two customers of that plan
    tour: Tour
    waiting: Customers
    weights: Weights
    penalties: Penalties
    fewest_waiting: int  # the fewest customers that waited at any time
    strides: int = 0
    succeeded: bool = False  # whether `tour` is a feasible plan that serves everyone


Method = Callable[[WorkerPool, Attempt, Moves], Attempt]


def eject_a_route(pool: WorkerPool, plan: Solution, rng: np.random.Generator) -> Attempt:
    tour = tour_of(plan)
    sizes = route_sizes(tour) * rng.uniform(1, ATTEMPT.size_noise, plan.vehicles)
    is_ejected = route_numbers(tour) == sizes.argmin()
    waiting, weights = rng.permutation(customers_of(tour[is_ejected])), np.ones(len(tour) + 1, np.int64)
    leg = mean_inner_leg(plan, pool.run.instance)
    return Attempt(plan, leg, tour[~is_ejected], waiting, weights, pool.usual_penalties, len(waiting))


def place_one_by_one(_pool: WorkerPool, attempt: Attempt, moves: Moves) -> Attempt:
    """Place the waiting customers one by one, and eject others to make room where that is needed."""
    settings = PlacingSettings(ATTEMPT.placing_steps, attempt.plan.vehicles - 1, attempt.inner_leg)
    tour, waiting, fewest = moves.place(attempt.tour, attempt.waiting, attempt.weights, settings)
    fewest = min(fewest, attempt.fewest_waiting)
    return attempt._replace(tour=tour, waiting=waiting, fewest_waiting=fewest, succeeded=not len(waiting))


def force_in(pool: WorkerPool, attempt: Attempt, moves: Moves) -> Attempt:
    """Insert all waiting customers against the rules, and anneal while the penalties rise."""
    instance = pool.run.instance
    cycle_strides = max(ATTEMPT.cycle * instance.customers // ATTEMPT.annealing_steps, 1)
    penalties = attempt.penalties if attempt.strides % cycle_strides else pool.usual_penalties
    heat = ATTEMPT.heat * mean_leg(attempt.plan, instance)
    rise = ATTEMPT.rise / max(instance.customers, ATTEMPT.fewest_customers)
    settings = WalkSettings(ATTEMPT.annealing_steps, heat, heat, attempt.plan.vehicles - 1, penalty_step=rise)
    walk = moves.anneal(attempt.tour, attempt.waiting, penalties, settings)
    return attempt._replace(tour=walk.tour, waiting=NOTHING, penalties=walk.penalties, succeeded=walk.feasible)
