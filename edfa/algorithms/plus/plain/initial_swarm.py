"""Phase 2: form the swarm. Each firefly inserts all customers afresh into the smallest fleet found, and anneals."""

import math
from collections.abc import Generator
from functools import partial
from typing import NamedTuple

from edfa._kernels.plus.walks import WalkSettings
from edfa.algorithms.plus.plain.moves import Moves, WorkerPool, routes_for_a_walk
from edfa.algorithms.plus.plain.position import Position, has_long_routes, mean_leg
from edfa.algorithms.plus.snapshot import Phase, Turn, snapshot
from edfa.model.plan.solution import Solution
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import NOTHING, customers_of, tour_of


class FormingParameters(NamedTuple):
    # The swarm's size. More time is best spent on both a larger swarm and more generations.
    share_of_the_budget: float = 0.25  # forming takes at most this share of the budget that is left
    growth: float = 5.0  # if that share affords n fireflies, the swarm has at most growth * sqrt(n)
    most_fireflies: int = 100
    usual_fireflies: int = 24  # under a budget of generations alone
    fewest_fireflies: int = 8  # a smaller swarm does worse than one that branches off a long walk
    customers_a_firefly: int = 16  # so does a swarm with more customers than this for each firefly
    customers_a_firefly_if_long: int = 32
    batch: int = 4  # the fireflies that are made in one generation

    # The steps of each firefly's walk.
    steps_a_pair: float = 0.25  # the steps are this many times the square of the number of customers
    fewest_steps: int = 300
    fewest_steps_if_hurried: int = 100
    most_steps_a_customer: int = 100  # under a budget of generations alone

    hot: float = 4.0  # the first temperature, in mean legs
    cold: float = 0.2
    # Rules stay cheap to break: a short plan that is a little late has better legs to give than a long, punctual one.
    penalty_step: float = 0.1
    highest_penalty: float = 3.0


FORMING = FormingParameters()


class SwarmSize(NamedTuple):
    fireflies: int
    steps_each: int
    is_fixed: bool  # if not, the number of fireflies is corrected by how fast they are made
    too_small: bool  # whether the swarm is too small to be worth forming


def affordable_swarm(pool: WorkerPool, start: Solution, population: int) -> SwarmSize:
    """Choose the swarm that suits the budget that is left, unless a `population` above 0 is asked for."""
    customers, steps = pool.run.instance.customers, pool.steps_left() * FORMING.share_of_the_budget
    steps_each = max(int(customers**2 * FORMING.steps_a_pair), FORMING.fewest_steps)
    if math.isinf(steps):
        fireflies, steps_each = FORMING.usual_fireflies, min(steps_each, FORMING.most_steps_a_customer * customers)
    else:
        fireflies = _fireflies_for(steps / steps_each)
        steps_each = int(min(steps_each, max(steps / (population or 1), FORMING.fewest_steps_if_hurried)))
    if population:
        return SwarmSize(population, steps_each, is_fixed=True, too_small=False)
    is_long = has_long_routes(start, pool.run.instance)
    most_customers = FORMING.customers_a_firefly_if_long if is_long else FORMING.customers_a_firefly
    fewest = max(FORMING.fewest_fireflies, customers / most_customers)
    return SwarmSize(fireflies, steps_each, bool(pool.run.budget.generations), fireflies < fewest)


def initial_swarm(pool: WorkerPool, start: Solution, size: SwarmSize) -> Generator[Swarm, None, list[Position]]:
    """Yield the swarm as it grows, and return it."""
    run, leg = pool.run, mean_leg(start, pool.run.instance)
    settings = WalkSettings(
        size.steps_each,
        FORMING.hot * leg,
        FORMING.cold * leg,
        routes_for_a_walk(start, run.objective),
        run.objective.free_vehicles,
        penalty_step=FORMING.penalty_step,
    )
    batch = size.fireflies if run.budget.generations else FORMING.batch * math.ceil(pool.parallel_jobs / 2)
    began, wanted = run.progress, size.fireflies
    swarm: list[Position] = []
    while len(swarm) < wanted:
        newcomers = range(len(swarm), min(len(swarm) + batch, wanted))
        walked = pool.do([partial(_first_walk, pool, start, settings, member == 0) for member in newcomers])
        swarm += [position for position, _ in walked]
        turns = {member: turn for member, (_, turn) in zip(newcomers, walked, strict=True)}
        # The first firefly goes on from the start, and the others are new.
        parents = [NOBODY if member in newcomers and member else member for member in range(len(swarm))]
        before = [start] if 0 in newcomers else []
        yield snapshot(Phase.FORMING, [position.plan for position in swarm], turns, before, parents)
        if not size.is_fixed:
            wanted = _fireflies_for(len(swarm) * FORMING.share_of_the_budget / max(pool.spent_since(began), 1e-9))
    return swarm


def _fireflies_for(affordable: float) -> int:
    return int(min(affordable, FORMING.growth * math.sqrt(affordable), FORMING.most_fireflies))


def _first_walk(
    pool: WorkerPool, start: Solution, settings: WalkSettings, is_first: bool, moves: Moves
) -> tuple[Position, Turn]:
    tour = tour_of(start)
    if is_first or moves.exhausted:  # one firefly keeps the plan that is known to be feasible, or a better one
        walk = moves.anneal(tour, NOTHING, pool.usual_penalties, settings)
    else:
        loose = settings._replace(highest_penalty=FORMING.highest_penalty, keep_end=True)
        walk = moves.anneal(NOTHING, customers_of(tour), pool.usual_penalties, loose)
    position = moves.position_of(walk.tour)
    return position, Turn(moves.steps, found=position.plan)
