"""Phase 1: minimise the fleet. `attempts` to eliminate a route go on for as long as they make progress."""

import math
from collections.abc import Generator
from functools import partial
from typing import NamedTuple

from edfa.algorithms.plus.plain.attempts import Attempt, Method, eject_a_route, force_in, place_one_by_one
from edfa.algorithms.plus.plain.long_walk import LongWalk
from edfa.algorithms.plus.plain.moves import Moves, WorkerPool
from edfa.algorithms.plus.snapshot import Phase, lone_snapshot
from edfa.model.plan.solution import Solution
from edfa.model.problem.fleet_bound import fewest_vehicles
from edfa.search.run import Run
from edfa.search.swarm import Swarm
from edfa.search.tour import measure


class EliminationParameters(NamedTuple):
    # A generation has several rounds, and a round has several strides. The seconds apply only under a time budget.
    round_strides: int = 4  # after each round, all attempts go on from the best plan
    round_seconds: float = 0.08
    generation_rounds: int = 4
    generation_seconds: float = 0.25

    large: int = 300  # up to this many customers both methods run, since each succeeds where the other fails

    # When to give up.
    most_of_the_budget: float = 0.55
    most_if_over_the_fleet: float = 0.85
    # An attempt that is about to succeed has few waiting customers. So the fewer have waited, the longer it may go on.
    promising: int = 2  # with this many waiting, an attempt gets exactly `fleet_patience`
    patience_power: float = 1.5  # with 4 times as many, it gets 4 ** 1.5 = 8 times less
    hopeless: int = 10  # more waiting customers than this do not lower the patience further
    hopeless_if_large: int = 5


ELIMINATION = EliminationParameters()


class Closeness(NamedTuple):
    """How close the attempts have come to saving a vehicle. Lower is closer."""

    vehicles: int
    waiting: float


def eliminate_routes(pool: WorkerPool, best: Solution, patience: float) -> Generator[Swarm, None, Solution]:
    """Yield each generation's best plan, until the fleet meets its lower bound or progress ends. Return the last.

    Attempts care little for distance. So a plan that stays the best for a while is shortened by a quench, in case the
    user stops the run.
    """
    run, methods = pool.run, _methods(pool)
    floor = run.objective.counted_vehicles(fewest_vehicles(run.instance))
    attempts: list[Attempt | None] = [None] * len(methods)
    closest, reached_at, quenched = Closeness(best.vehicles, math.inf), run.progress, None
    rounds, began, shown, tried = 0, run.seconds, best, run.successors
    while run.progress < (deadline := _deadline(run, floor, closest, reached_at, patience)):
        jobs = [partial(_one_round, pool, *each, best, floor) for each in zip(methods, attempts, strict=True)]
        is_overtime = run.progress >= ELIMINATION.most_of_the_budget
        found = pool.do(jobs, until=deadline if is_overtime else ELIMINATION.most_of_the_budget)
        attempts, best = [attempt for attempt, _ in found], min(plan for _, plan in found)
        if (closeness := _closeness(best, attempts)) < closest:
            closest, reached_at = closeness, run.progress
        rounds += 1
        if best is not shown or run.interrupted or _is_a_generation(run, rounds, began):
            if best is shown and best is not quenched:
                best = quenched = LongWalk(pool, best).quench(ELIMINATION.most_of_the_budget)
            yield lone_snapshot(Phase.ELIMINATION, best, shown, run.successors - tried)
            rounds, began, shown, tried = 0, run.seconds, best, run.successors
    if best is not quenched and not run.finished:
        best = LongWalk(pool, best).quench(ELIMINATION.most_of_the_budget)
    if rounds or best is not shown:
        yield lone_snapshot(Phase.ELIMINATION, best, shown, run.successors - tried)
    return best


def _methods(pool: WorkerPool) -> list[Method]:
    """Return a method for each attempt that runs at the same time."""
    if pool.run.instance.customers > ELIMINATION.large:
        return [place_one_by_one] * pool.parallel_jobs
    return [(place_one_by_one, force_in)[number % 2] for number in range(max(pool.parallel_jobs, 2))]


def _deadline(run: Run, floor: int, closest: Closeness, reached_at: float, patience: float) -> float:
    """Return the run's progress at which to give up. The fewer customers have waited, the later that is."""
    if closest.vehicles <= floor:
        return 0.0
    if floor <= (run.instance.max_vehicles or math.inf) < closest.vehicles:
        return ELIMINATION.most_if_over_the_fleet
    is_large = run.instance.customers > ELIMINATION.large
    waiting = min(closest.waiting, ELIMINATION.hopeless_if_large if is_large else ELIMINATION.hopeless)
    patience *= math.pow(ELIMINATION.promising / waiting, ELIMINATION.patience_power)
    return min(reached_at + patience, ELIMINATION.most_of_the_budget)


def _closeness(best: Solution, attempts: list[Attempt | None]) -> Closeness:
    counts = [attempt.fewest_waiting for attempt in attempts if attempt and attempt.plan.vehicles == best.vehicles]
    return Closeness(best.vehicles, min(filter(None, counts), default=math.inf))


def _is_a_generation(run: Run, rounds: int, began: float) -> bool:
    if run.budget.seconds:
        return run.seconds - began > ELIMINATION.generation_seconds
    return rounds == ELIMINATION.generation_rounds


def _one_round(
    pool: WorkerPool, method: Method, attempt: Attempt | None, best: Solution, floor: int, moves: Moves
) -> tuple[Attempt | None, Solution]:
    """Go on with an attempt, and begin a new one whenever it succeeds. Return the last attempt and the best plan."""
    run = pool.run
    # Side by side, attempts take equal time and not equal steps, so that neither waits for the other.
    timed, ends, strides = pool.parallel_jobs > 1, run.seconds + ELIMINATION.round_seconds, 0
    while best.vehicles > floor and not moves.exhausted:
        if run.seconds >= ends if timed else strides == ELIMINATION.round_strides:
            break
        if attempt is None or attempt.plan.vehicles != best.vehicles:
            attempt = eject_a_route(pool, best, moves.rng)
        attempt = method(pool, attempt, moves)._replace(strides=attempt.strides + 1)
        if attempt.succeeded:
            best = measure(attempt.tour, run.instance, run.objective)
        else:
            strides += 1
    return attempt, best
