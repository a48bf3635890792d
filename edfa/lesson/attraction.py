"""Records one attraction of EDFA+ stage by stage, as the solver's own kernels run it."""

from enum import Enum, auto
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from edfa._kernels.plus.attraction import one_try
from edfa._kernels.plus.edge_assembly import make_buffers
from edfa._kernels.plus.walker import make_walker
from edfa._kernels.shared.parameters import NEIGHBOURHOOD
from edfa._kernels.shared.search_data import search_data_of
from edfa.algorithms.plus import EdfaPlus
from edfa.algorithms.plus.penalties import usual_penalties
from edfa.api import solve
from edfa.model.plan.checker import check
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.tour import blank_tour, next_stops, tour_of, unpack

Leg = tuple[int, int]
Routes = list[list[int]]

_FIREFLIES = 12
_MOVERS, _TRIES = 3, 20  # each of the 3 dimmest fireflies makes 20 tries


class Stage(Enum):
    START = auto()
    COMPARE = auto()
    EXCHANGE = auto()
    REINSERT = auto()
    DESCEND = auto()
    JUDGE = auto()


class AttractionMoment(NamedTuple):
    stage: Stage
    routes: Routes
    lost: frozenset[Leg] = frozenset()  # the legs that were lost since the moment before
    gained: frozenset[Leg] = frozenset()  # the legs that were gained, or at COMPARE those that only the leader has
    orphans: tuple[int, ...] = ()  # the customers that the exchange left on no route


class Attraction(NamedTuple):
    mover: Solution
    leader: Solution
    result: Solution | None  # None if the new plan still breaks a rule
    moments: list[AttractionMoment]


def legs_of(routes: Routes) -> frozenset[Leg]:
    return frozenset(leg for route in routes for leg in pairwise([0, *route, 0]))


def slow_attraction(instance: Instance, seed: int) -> Attraction:
    """Return a try in which one firefly of a real first swarm takes legs from the brightest.

    Most tries fail, and many are hard to follow. So this picks the simplest try that keeps some legs and improves.
    """
    swarm = (
        solve(instance, EdfaPlus(population=_FIREFLIES, fleet_patience=0), seed=seed, generations=2).history[-1].swarm
    )
    assert swarm is not None
    leader, *others = sorted(swarm)
    tries = (
        _judged(instance, mover, leader, _moments(instance, mover, leader, attempt))
        for mover in others[-_MOVERS:]
        for attempt in range(_TRIES)
    )
    return min(tries, key=_difficulty)


def _judged(instance: Instance, mover: Solution, leader: Solution, moments: list[AttractionMoment]) -> Attraction:
    start, *changes = moments
    is_feasible = check(instance, changes[-1].routes, fleet_limit=False).feasible
    result = Solution.from_routes(instance, changes[-1].routes) if is_feasible else None
    compare = AttractionMoment(Stage.COMPARE, mover.routes, gained=legs_of(leader.routes) - legs_of(mover.routes))
    judge = AttractionMoment(Stage.JUDGE, result.routes if result and result < mover else mover.routes)
    return Attraction(mover, leader, result, [start, compare, *changes, judge])


def _difficulty(attraction: Attraction) -> tuple[bool, bool, int]:
    """Return a sort key that puts first the tries that are easiest to learn from."""
    _, _, exchange, *_, judge = moments = attraction.moments
    keeps_legs = bool(exchange.gained & legs_of(judge.routes))
    descends = any(moment.stage is Stage.DESCEND for moment in moments)
    return not keeps_legs, not descends, len(moments) + len(exchange.lost)


def _moments(instance: Instance, mover: Solution, leader: Solution, seed: int) -> list[AttractionMoment]:
    """Record a try's moments, by running it repeatedly from one seed with one more move of its descent each time."""
    data, size = search_data_of(instance), instance.customers + 1
    walker, buffers = make_walker(size, np.zeros(1, np.uint8)), make_buffers(size)
    exchanged, result = results = np.array([blank_tour(instance.customers)] * 2)
    status, penalties = walker.status[0], usual_penalties(instance)
    status["usual_warp_penalty"], status["usual_load_penalty"] = penalties
    status["partners"] = NEIGHBOURHOOD.partners
    legs = next_stops(np.array([tour_of(mover), tour_of(leader)]))
    moments = [AttractionMoment(Stage.START, mover.routes)]

    def add(stage: Stage, routes: Routes, orphans: tuple[int, ...] = ()) -> None:
        before, after = legs_of(moments[-1].routes), legs_of(routes)
        moments.append(AttractionMoment(stage, routes, before - after, after - before, orphans))

    for moves in count():
        status["random"], status["warp_penalty"], status["load_penalty"] = seed, *penalties
        routed = one_try(data, walker, buffers, tour_of(mover), legs, moves, results)
        if routed < 0:
            add(Stage.EXCHANGE, mover.routes)
            break
        if status["steps"] < moves:
            break
        if moves:
            add(Stage.DESCEND, unpack(result))
            continue
        orphans = tuple(sorted(set(range(1, size)) - set(np.abs(exchanged[:routed]).tolist())))
        add(Stage.EXCHANGE, unpack(exchanged[:routed]), orphans)
        if orphans:
            add(Stage.REINSERT, unpack(result))
    return moments
