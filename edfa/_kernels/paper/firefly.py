"""Section 5.1 of the paper: how the fireflies move in one generation."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from edfa._kernels.jit import Array, as_int, inline, inner, kernel
from edfa._kernels.paper.ejection import count_choices
from edfa._kernels.paper.linked_routes import LinkedRoutes, copy_into
from edfa._kernels.paper.operator import Operator, successor
from edfa._kernels.problem import Problem, rank

NOBODY = -1
FEWEST_SUCCESSORS = 2
UNKNOWN = 0  # the number of vehicles of a successor that has not been made yet

COST = np.dtype([("vehicles", "i8"), ("distance", "f8")], align=True)
FIREFLY = np.dtype([*COST.descr, ("drawn_by", "i8"), ("tried", "i8")], align=True)


class Population(NamedTuple):
    tours: Array
    fireflies: Array
    # A firefly remembers its successors until it moves, in one slot for each choice of ejection pool. All further
    # choices share the last slot, which remembers nothing.
    known_tours: Array
    known_costs: Array
    chosen: Array


class Rules(NamedTuple):
    """The settings and limits of one generation."""

    by_hamming: bool
    first_movement: bool
    absorption: float  # gamma to the power of the generation
    successors_left: int  # the successors that the budget has left
    free_vehicles: int  # `Objective.free_vehicles`


def empty_population(size: int, customers: int) -> Population:
    slots = int(np.clip(2**24 // (size * customers), 2, 65))  # about 32 MB at most
    return Population(
        np.zeros((size, customers), np.int16),
        np.zeros(size, FIREFLY),
        np.zeros((size, slots, customers), np.int16),
        np.zeros((size, slots), COST),
        np.zeros(customers, np.int16),
    )


@kernel
def hamming_distance(tour: Array, other: Array) -> int:
    """Count the positions at which two giant tours, without their depots, differ."""
    differing = 0
    for position in range(len(tour)):
        differing += tour[position] != other[position] and tour[position] != -other[position]
    return differing


@kernel
def movement_length(distance: int, absorption: float, draw: float) -> int:
    """Eq. 4: n = Random(2, r * gamma^g), for a `draw` that is uniform in [0, 1)."""
    most = max(FEWEST_SUCCESSORS, int(distance * absorption))
    return FEWEST_SUCCESSORS + int(draw * (most - FEWEST_SUCCESSORS + 1))


@kernel
def move_fireflies(
    problem: Problem,
    linked: LinkedRoutes,
    operator: Operator,
    swarm: Population,
    rules: Rules,
    rng: Generator,
    first: int,
    effort: int,
) -> int:
    """Move the fireflies from `first` on, and pause after `effort` successors. Return the next firefly to move."""
    successors_left = rules.successors_left
    for i in range(first):
        successors_left -= swarm.fireflies[i].tried
    for i in range(first, len(swarm.fireflies)):
        if successors_left <= 0:
            break
        if effort <= 0:
            return i
        mover = swarm.fireflies[i]
        mover.drawn_by, mover.tried = NOBODY, 0
        for j in range(len(swarm.fireflies)):
            other = swarm.fireflies[j]
            if _is_better(rules, other.vehicles, other.distance, mover.vehicles, mover.distance):
                r = hamming_distance(swarm.tours[i], swarm.tours[j])
                n = min(movement_length(r, rules.absorption, rng.random()), successors_left - mover.tried)
                effort -= _move(problem, linked, operator, swarm, rules, rng, i, j if rules.by_hamming else NOBODY, n)
                mover.drawn_by = j
                if rules.first_movement or mover.tried == successors_left:
                    break
        if mover.drawn_by == NOBODY:  # the brightest moves at random
            n = min(FEWEST_SUCCESSORS, successors_left)
            effort -= _move(problem, linked, operator, swarm, rules, rng, i, as_int(NOBODY), n)
        successors_left -= mover.tried
    return len(swarm.fireflies)


@inner
def _move(
    problem: Problem,
    linked: LinkedRoutes,
    operator: Operator,
    swarm: Population,
    rules: Rules,
    rng: Generator,
    i: int,
    target: int,
    n: int,
) -> int:
    """Replace firefly i by the best of n successors: the nearest to `target`, if any, and then the cheapest.

    Return how many of the successors had to be made, because they were not remembered.
    """
    mover, tour = swarm.fireflies[i], swarm.tours[i]
    choices = count_choices(operator.pool_kind, operator.pool_most, mover.vehicles, len(tour))
    most_routes, _ = rank(mover.vehicles, mover.distance, rules.free_vehicles)  # more routes cannot be better
    spare = swarm.known_costs.shape[1] - 1
    made, least_apart, vehicles, distance = 0, len(tour) + 1, 0, 0.0
    for _ in range(n):
        choice = int(rng.random() * choices)
        slot = min(choice, spare)
        cost, result = swarm.known_costs[i, slot], swarm.known_tours[i, slot]
        if cost.vehicles == UNKNOWN or slot == spare:
            made += 1
            cost.vehicles, cost.distance = successor(problem, linked, operator, tour, choice, most_routes, result)
            if not _is_better(rules, cost.vehicles, cost.distance, mover.vehicles, mover.distance):  # line 12
                cost.vehicles, cost.distance = mover.vehicles, mover.distance
                copy_into(result, tour)
        apart = 0 if target == NOBODY else hamming_distance(result, swarm.tours[target])
        if apart < least_apart or (
            apart == least_apart and _is_better(rules, cost.vehicles, cost.distance, vehicles, distance)
        ):
            least_apart, vehicles, distance = apart, cost.vehicles, cost.distance
            copy_into(swarm.chosen, result)
    mover.tried += n
    if _is_better(rules, vehicles, distance, mover.vehicles, mover.distance):
        mover.vehicles, mover.distance = vehicles, distance
        copy_into(tour, swarm.chosen)
        _forget_successors(swarm, i)
    return made


@inline
def _is_better(rules: Rules, vehicles: int, distance: float, other_vehicles: int, other_distance: float) -> bool:
    """Return whether the first plan is better. Distances that differ only by rounding count as equal."""
    free = rules.free_vehicles
    return rank(vehicles, distance, free) < rank(other_vehicles, other_distance * (1 - 1e-12), free)


@inline
def _forget_successors(swarm: Population, i: int) -> None:
    for slot in range(swarm.known_costs.shape[1]):
        swarm.known_costs[i, slot].vehicles = UNKNOWN
