"""Phase 3: the swarm evolves. In a meeting, a firefly copies single legs from another firefly.

After many meetings without a gain, it makes a leap: it copies whole routes from a brighter firefly, and anneals.
"""

import math
from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from edfa._kernels.plus.attraction import SwarmSnapshot
from edfa._kernels.plus.walks import WalkSettings
from edfa._kernels.shared.parameters import MARGIN, PENALTY
from edfa.algorithms.inheritance import inherit
from edfa.algorithms.plus.penalties import Penalties
from edfa.algorithms.plus.plain.moves import Moves, WorkerPool, routes_for_a_walk
from edfa.algorithms.plus.plain.position import Position, mean_leg
from edfa.algorithms.plus.snapshot import Phase, Turn, snapshot
from edfa.model.plan.objective import Rank
from edfa.model.plan.solution import Solution, rank_of
from edfa.search.lineage import Passed
from edfa.search.swarm import NOBODY, Swarm
from edfa.search.tour import NOTHING, as_customers, next_stops, pack, unpack


class EvolutionParameters(NamedTuple):
    most_meetings: int = 8  # for one firefly in one generation
    brighter_chance: float = 0.3  # that it meets only brighter ones; doing so always makes all plans alike

    leap_steps: int = 20  # the steps of a leap, for each customer
    shortest_leap: int = 1000  # in fewer steps, the penalties could not adapt
    hot: float = 2.0  # the first temperature of a leap, in mean legs
    cold: float = 0.2
    cooling: float = 0.4  # by the end of the run, both temperatures have fallen to this share

    # The penalties by which fireflies are compared.
    penalty_rise: float = 30.0  # the factor by which they rise from the first generation to the last
    feasible_share: float = 0.25  # while a smaller share of the fireflies is feasible, a boost raises them sooner
    boost_step: float = 0.5

    # Toward the end, fireflies may come closer. The worst ones rest, which leaves more time for the best.
    spacing_ends: float = 0.9  # the share of the phase after which fireflies need not keep apart
    resting: float = 0.85  # the share of the fireflies that rests in the end
    fewest_awake: int = 4  # for each worker


EVOLUTION = EvolutionParameters()


class MeetingRules(NamedTuple):
    """The constants that depend on how the swarm was formed."""

    tries: int  # the tries in one meeting
    patience: int  # after this many meetings without a gain, a firefly leaps
    spacing: float  # the factor on the setting `spacing`


FOR_INDEPENDENT_PLANS = MeetingRules(tries=20, patience=16, spacing=1.0)
# Branches of one walk are alike from the start. Their plans are large, so they offer many tries, and leaps are slow.
FOR_BRANCHES = MeetingRules(tries=30, patience=200, spacing=0.25)


class Memory(NamedTuple):
    """What a firefly has learned. It keeps its own penalties, at which its moves are feasible often enough."""

    idle: int  # the meetings since the last one that helped
    descent_penalties: Penalties
    walk_penalties: Penalties


class Conditions(NamedTuple):
    """The values that stay fixed during one generation."""

    spent: float  # the share of the phase that is spent
    penalty_level: float  # as a multiple of the usual penalties
    penalties: Penalties
    ranks: list[Rank]  # the rank of each firefly's feasible plan
    swarm: SwarmSnapshot

    def brighter_than(self, member: int) -> list[int]:
        return [other for other, rank in enumerate(self.ranks) if rank < self.ranks[member]]


class Proposal(NamedTuple):
    """The result of a firefly's move, which has yet to be accepted."""

    memory: Memory
    position: Position | None = None
    leader: int = NOBODY
    steps: int = 0
    is_leap: bool = False


def evolve(
    pool: WorkerPool, positions: list[Position], attraction: float, spacing: float, meeting_rules: MeetingRules
) -> Generator[Swarm, None, Solution]:
    """Yield generations until the run is finished or a plan saves a vehicle. Return the best plan."""
    run, fireflies = pool.run, _Fireflies(pool, positions, attraction, spacing, meeting_rules)
    counted = run.objective.counted_vehicles
    began, fleet, boost = run.progress, counted(fireflies.best.vehicles), 1.0
    while not run.finished and counted(fireflies.best.vehicles) == fleet:
        boost = _next_boost(boost, fireflies.positions)
        yield fireflies.move_all(pool.spent_since(began), boost)
    return fireflies.best


def _next_boost(boost: float, positions: list[Position]) -> float:
    feasible = sum(position.feasible for position in positions) / len(positions)
    boost *= math.exp(EVOLUTION.boost_step * (EVOLUTION.feasible_share - feasible))
    return min(max(boost, 1), EVOLUTION.penalty_rise)


class _Fireflies:
    """The swarm. Workers only read it, and make proposals; `move_all` alone changes it, once they have ended."""

    def __init__(
        self,
        pool: WorkerPool,
        positions: list[Position],
        attraction: float,
        spacing: float,
        meeting_rules: MeetingRules,
    ) -> None:
        self.positions = list(positions)
        self.best = min(position.plan for position in positions)
        self._memories = [Memory(0, pool.usual_penalties, pool.usual_penalties)] * len(positions)
        self._pool, self._run, self._meeting_rules = pool, pool.run, meeting_rules
        self._attraction, self._spacing = attraction, spacing * meeting_rules.spacing
        # Short generations search best. But workers wait at the end of each, and a budget may count generations.
        most = EVOLUTION.most_meetings
        self._meetings = most if pool.run.budget.generations else min(pool.parallel_jobs**2, most)

    def move_all(self, spent: float, boost: float) -> Swarm:
        """Run one generation, and return its swarm."""
        conditions, before = self._conditions(spent, boost), self._plans()
        awake = self._awake(conditions)
        proposals = self._pool.do([partial(self._propose, member, conditions) for member in awake])
        turns = {}
        for member, (memory, position, leader, steps, is_leap) in zip(awake, proposals, strict=True):
            self._memories[member] = memory
            passed = Passed.ROUTES if is_leap else Passed.LEGS
            turns[member] = Turn(steps, leader, position.plan if position else None, passed)
            if position:
                self._accept_or_refuse(member, position, is_leap, conditions)
        return snapshot(Phase.EVOLUTION, self._plans(), turns, before)

    def _plans(self) -> list[Solution]:
        return [position.plan for position in self.positions]

    def _conditions(self, spent: float, boost: float) -> Conditions:
        instance = self._run.instance
        level = min(math.pow(EVOLUTION.penalty_rise, spent) * boost, PENALTY.highest)
        penalties = self._pool.usual_penalties.times(level)
        radius = self._spacing * instance.customers * (1 - spent / EVOLUTION.spacing_ends)
        swarm = SwarmSnapshot(
            legs=next_stops(np.array([position.tour for position in self.positions])),
            costs=np.array([position.cost(penalties) for position in self.positions]),
            radius=max(int(radius), 1),
            record=self.best.distance,
            mean_leg=mean_leg(self.best, instance),
            tries=self._meeting_rules.tries,
        )
        ranks = [rank_of(plan, self._run.objective) for plan in self._plans()]
        return Conditions(spent, level, penalties, ranks, swarm)

    def _awake(self, conditions: Conditions) -> list[int]:
        """Return the cheapest fireflies, which move. Those that will leap come first, since leaps take longest."""
        count = round(len(self.positions) * (1 - EVOLUTION.resting * conditions.spent))
        cheapest = np.argsort(conditions.swarm.costs)[: max(count, EVOLUTION.fewest_awake * self._pool.parallel_jobs)]
        return sorted(cheapest.tolist(), key=lambda member: self._memories[member].idle < self._meeting_rules.patience)

    def _propose(self, member: int, conditions: Conditions, moves: Moves) -> Proposal:
        memory = self._memories[member]
        if moves.exhausted:
            return Proposal(memory)
        if self._attraction and len(self.positions) > 1 and memory.idle < self._meeting_rules.patience:
            return self._meet(member, conditions, moves)
        return self._leap(member, conditions, moves)

    def _meet(self, member: int, conditions: Conditions, moves: Moves) -> Proposal:
        mover, memory, size = self.positions[member], self._memories[member], len(self.positions)
        draws = moves.rng.random(self._meetings)
        has_brighter = any(rank < conditions.ranks[member] for rank in conditions.ranks)
        if has_brighter and moves.rng.random() < EVOLUTION.brighter_chance:
            brighter = np.array(conditions.brighter_than(member))
            leaders = brighter[(draws * len(brighter)).astype(np.int64)]
        else:
            leaders = (member + 1 + (draws * (size - 1)).astype(np.int64)) % size
        penalties = memory.descent_penalties if mover.feasible else conditions.penalties
        meeting = moves.attract(conditions.swarm, member, mover, leaders, penalties)
        learned = meeting.penalties if mover.feasible else memory.descent_penalties
        if meeting.position:
            return Proposal(Memory(0, learned, memory.walk_penalties), meeting.position, meeting.leader, moves.steps)
        idle = memory.idle + self._meetings
        return Proposal(Memory(idle, learned, memory.walk_penalties), None, int(leaders[0]), moves.steps)

    def _leap(self, member: int, conditions: Conditions, moves: Moves) -> Proposal:
        run, memory = self._run, self._memories[member]
        tour, orphans, leader = self.positions[member].tour, NOTHING, NOBODY
        if self._attraction and (brighter := conditions.brighter_than(member)):
            leader = brighter[int(moves.rng.random() * len(brighter))]
            child = inherit(unpack(tour), unpack(self.positions[leader].tour), self._attraction, moves.rng)
            tour, orphans = pack(child.routes), as_customers(child.orphans)
        heat = conditions.swarm.mean_leg * EVOLUTION.cooling**conditions.spent
        settings = WalkSettings(
            max(EVOLUTION.leap_steps * run.instance.customers, EVOLUTION.shortest_leap),
            EVOLUTION.hot * heat,
            EVOLUTION.cold * heat,
            routes_for_a_walk(self.best, run.objective),
            run.objective.free_vehicles,
            highest_penalty=conditions.penalty_level,
        )
        walk = moves.anneal(tour, orphans, memory.walk_penalties, settings)
        memory = Memory(0, memory.descent_penalties, walk.penalties)
        return Proposal(memory, moves.position_of(walk.tour), leader, moves.steps, is_leap=True)

    def _accept_or_refuse(self, member: int, new: Position, is_leap: bool, conditions: Conditions) -> None:
        """Take a new best plan. Take any other unless it is worse, or lies close to a firefly that costs no more.

        The snapshot is kept up to date, for the proposals that follow.
        """
        positions, costs, legs = self.positions, conditions.swarm.costs, conditions.swarm.legs
        objective, cost, new_legs = self._run.objective, new.cost(conditions.penalties), next_stops(new.tour[None])[0]
        displaced = member
        if objective.rank(new.plan.vehicles, new.plan.distance * (1 + MARGIN)) < rank_of(self.best, objective):
            self.best = new.plan
        else:
            if is_leap:  # for a meeting, the kernel has checked the spacing already
                near = np.flatnonzero((legs != new_legs).sum(axis=1) < conditions.swarm.radius).tolist()
                if any(costs[other] <= cost * (1 + MARGIN) for other in near if other != member):
                    return
                displaced = max(near, key=costs.__getitem__, default=member)
            if cost * (1 + MARGIN) >= costs[displaced] or (positions[member].feasible and not new.feasible):
                return
        # Two fireflies may not be too close, so a worse one near the new position takes the mover's old position.
        positions[displaced], costs[displaced], legs[displaced] = positions[member], costs[member], legs[member]
        positions[member], costs[member], legs[member] = new, cost, new_legs
