"""Phase 1: the paper's route elimination, grown into a fleet minimiser.

Two methods work side by side, since each succeeds where the other fails. One keeps every rule and leaves
customers out. The other serves everyone and breaks rules.
"""

import math
from collections.abc import Callable, Generator
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from edfa._kernels.plus.walks import WalkSettings
from edfa.algorithms.plus.moves import Absences, Moves, no_absences
from edfa.algorithms.plus.position import Penalties, mean_leg
from edfa.algorithms.plus.snapshot import Phase, lone_snapshot
from edfa.algorithms.plus.workers import WorkerPool
from edfa.model.diagnosis import fewest_vehicles
from edfa.model.solution import Solution
from edfa.search.run import Run
from edfa.search.swarm import Swarm
from edfa.search.tour import NOTHING, Customers, Tour, as_customers, measure, pack


class EliminationParameters(NamedTuple):
    # The work comes in strides, rounds of strides, and generations of rounds. Only a time budget measures them in time.
    stride_steps: int = 1000  # one call of a kernel
    round_strides: int = 4  # after a round, the attempts compare notes
    round_seconds: float = 0.08
    generation_rounds: int = 4
    generation_seconds: float = 0.25

    # When to give up.
    most_of_the_budget: float = 0.55
    most_if_over_the_fleet: float = 0.85
    hopeless_pool: int = 8  # steps with more customers left out are slow, so such an attempt gets fewer
    least_patience: float = 4.0  # the patience is divided by the fewest ever left out, up to this
    least_patience_if_large: float = 1.3  # since that count then says less
    large: int = 300  # customers

    size_noise: float = 1.5  # the route to eject is the smallest, after each size is multiplied by up to this

    # The method that breaks rules.
    squeeze_heat: float = 2.5  # in mean legs
    squeeze_cycle: int = 50  # steps for each customer, after which the penalties fall back
    squeeze_rise: float = 120.0  # how fast they rise, divided by the number of customers
    squeeze_fewest_customers: int = 50  # in that division


ELIMINATION = EliminationParameters()


class Attempt(NamedTuple):
    """An attempt to do without one of a plan's routes."""

    routes: int
    tour: Tour
    waiting: Customers
    absences: Absences
    penalties: Penalties
    strides: int = 0
    succeeded: bool = False  # `tour` is a feasible plan


Method = Callable[[WorkerPool, Attempt, Solution, Moves], Attempt]


class Standing(NamedTuple):
    """How close the attempts have come. The lower, the closer."""

    vehicles: int
    left_out: float


def eliminate_routes(pool: WorkerPool, best: Solution, patience: float) -> Generator[Swarm, None, Solution]:
    """Yield each generation's best plan, until the fleet meets its lower bound or hope fades. Returns the last."""
    run = pool.run
    floor = run.objective.counted_vehicles(fewest_vehicles(run.instance))
    methods = [(_leave_out, _squeeze)[number % 2] for number in range(max(pool.parallel_jobs, 2))]
    attempts: list[Attempt | None] = [None] * len(methods)
    closest, reached_at = Standing(best.vehicles, math.inf), 0.0
    rounds, began, shown, tried = 0, run.seconds, best, run.successors
    while run.progress < (deadline := _deadline(run, floor, closest, reached_at, patience)):
        vehicles = best.vehicles
        jobs = [partial(_one_round, pool, *each, best, floor) for each in zip(methods, attempts, strict=True)]
        found = pool.do(jobs, until=max(deadline, ELIMINATION.most_of_the_budget))
        attempts, best = [attempt for attempt, _ in found], min(plan for _, plan in found)
        if (standing := _standing(best, attempts)) < closest:
            closest, reached_at = standing, run.progress
        rounds += 1
        if best.vehicles < vehicles or run.interrupted or _is_a_generation(run, rounds, began):
            yield lone_snapshot(Phase.ELIMINATION, best, shown, run.successors - tried)
            rounds, began, shown, tried = 0, run.seconds, best, run.successors
    if rounds:
        yield lone_snapshot(Phase.ELIMINATION, best, shown, run.successors - tried)
    return best


def _deadline(run: Run, floor: int, closest: Standing, reached_at: float, patience: float) -> float:
    """The progress at which to give up. The fewer customers an attempt has ever left out, the later that is."""
    if closest.vehicles <= floor:
        return 0.0
    if floor <= (run.instance.max_vehicles or math.inf) < closest.vehicles:
        return ELIMINATION.most_if_over_the_fleet
    is_large = run.instance.customers > ELIMINATION.large
    divisor = min(closest.left_out, ELIMINATION.least_patience_if_large if is_large else ELIMINATION.least_patience)
    return min(reached_at + patience / divisor, ELIMINATION.most_of_the_budget)


def _standing(best: Solution, attempts: list[Attempt | None]) -> Standing:
    pools = [len(attempt.waiting) for attempt in attempts if attempt and attempt.routes < best.vehicles]
    return Standing(best.vehicles, min(filter(None, pools), default=math.inf))


def _is_a_generation(run: Run, rounds: int, began: float) -> bool:
    if run.budget.seconds:
        return run.seconds - began > ELIMINATION.generation_seconds
    return rounds == ELIMINATION.generation_rounds


def _one_round(
    pool: WorkerPool, method: Method, attempt: Attempt | None, best: Solution, floor: int, moves: Moves
) -> tuple[Attempt | None, Solution]:
    """Go on with an attempt, and begin a new one whenever it succeeds. Returns the last, and the best plan."""
    run = pool.run
    # Side by side, attempts take equal time and not equal steps, so that neither waits for the other.
    timed, ends = pool.parallel_jobs > 1, run.seconds + ELIMINATION.round_seconds
    for stride in count():
        is_over = run.seconds >= ends if timed else stride == ELIMINATION.round_strides
        if is_over or best.vehicles <= floor or moves.exhausted:
            break
        if attempt is None or attempt.routes != best.vehicles - 1:
            attempt = _eject_a_route(pool, best, moves.rng)
        attempt = method(pool, attempt, best, moves)._replace(strides=attempt.strides + 1)
        if attempt.succeeded:
            best = measure(attempt.tour, run.instance, run.objective)
        if len(attempt.waiting) > ELIMINATION.hopeless_pool and not timed:
            break
    return attempt, best


def _eject_a_route(pool: WorkerPool, plan: Solution, rng: np.random.Generator) -> Attempt:
    routes = plan.routes
    sizes = np.array([len(route) for route in routes]) * rng.uniform(1, ELIMINATION.size_noise, len(routes))
    ejected = as_customers(routes.pop(int(sizes.argmin())))
    return Attempt(len(routes), pack(routes), ejected, no_absences(pool.run.instance.customers), pool.usual_penalties)


def _leave_out(pool: WorkerPool, attempt: Attempt, best: Solution, moves: Moves) -> Attempt:
    """Ruin and recreate, until those who were most often left out have a place."""
    tour, waiting = moves.place(attempt.tour, attempt.waiting, attempt.absences, ELIMINATION.stride_steps)
    return attempt._replace(tour=tour, waiting=waiting, succeeded=not len(waiting))


def _squeeze(pool: WorkerPool, attempt: Attempt, best: Solution, moves: Moves) -> Attempt:
    """Force everyone in, and anneal while the penalties for lateness and overload rise."""
    instance = pool.run.instance
    cycle_strides = max(ELIMINATION.squeeze_cycle * instance.customers // ELIMINATION.stride_steps, 1)
    penalties = attempt.penalties if attempt.strides % cycle_strides else pool.usual_penalties
    heat = ELIMINATION.squeeze_heat * mean_leg(best, instance)
    rise = ELIMINATION.squeeze_rise / max(instance.customers, ELIMINATION.squeeze_fewest_customers)
    settings = WalkSettings(ELIMINATION.stride_steps, heat, heat, attempt.routes, penalty_step=rise)
    walk = moves.anneal(attempt.tour, attempt.waiting, penalties, settings)
    return attempt._replace(tour=walk.tour, waiting=NOTHING, penalties=walk.penalties, succeeded=walk.feasible)
