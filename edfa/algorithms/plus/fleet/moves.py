"""The moves for a real fleet as Python calls them. Every plan that they return is feasible."""

import math
import threading
from functools import cached_property
from typing import NamedTuple

import numpy as np

from edfa._kernels.fleet.attraction import take_routes
from edfa._kernels.fleet.fleet_data import FleetData, fleet_data_of
from edfa._kernels.fleet.walker import blank_plan, make_fleet_walker
from edfa._kernels.fleet.walks import FleetWalk, anneal, penalised_cost, price_lone_routes, serve_more, start_from
from edfa._kernels.jit import Array
from edfa.algorithms.plus.penalties import Penalties, usual_penalties
from edfa.algorithms.plus.workers import JobMoves, Workers
from edfa.model.plan.costs import Account, missed_of
from edfa.model.plan.objective import Objective, Rank
from edfa.model.plan.solution import Solution
from edfa.model.plan.unserved import impossible_stops
from edfa.model.problem.instance import Instance
from edfa.search.fleet_plan import Rows, assigned_routes, unserved_in
from edfa.search.run import Run
from edfa.search.tour import NOTHING, Customers, PackedRoutes, as_customers, pack

_TIMED_STEPS = 1000


def _per_minute(kinds: Array) -> Array:
    """Return what a minute on the road costs with each kind of vehicle."""
    return kinds["per_time"] + kinds["per_drive"]


class FleetProblem:
    """The instance, the objective and the kernels' data, which all moves of a run share."""

    def __init__(self, instance: Instance, objective: Objective) -> None:
        self.instance, self.rules, self.objective = instance, instance.rules, objective
        impossible = impossible_stops(instance)
        self.data: FleetData = fleet_data_of(instance, objective, impossible)
        self.customers = as_customers(range(1, instance.customers + 1))
        self.without_prize = self.customers[self.data.places["tier"][self.customers] >= 0]  # and servable
        self.nobody = blank_plan(instance.customers)
        self.impossible = missed_of(self.rules, impossible)  # as `Account.missed`
        first_of_kind = (group[0] for group in self.rules.kinds)
        self.prices = np.array(
            [
                (one.fixed_cost, one.distance_cost, one.hour_cost / 60, one.driving_hour_cost / 60)
                for one in first_of_kind
            ]
        )
        plain, per_distance = usual_penalties(instance), float(self.data.kinds["per_distance"].mean())
        per_distance += float(_per_minute(self.data.kinds).mean() * self.data.terms["pace"][0])
        self.reach = per_distance * (float(instance.distance[0].mean()) or 1.0)  # what a mean trip to a stop costs
        self.usual_penalties = Penalties(plain.time_warp * per_distance, 1.5 * self.reach)
        walker = make_fleet_walker(self.data, np.zeros(1, np.uint8))
        price_lone_routes(self.data, walker, self.nobody)


class FleetPosition:
    """A firefly's position: a feasible plan, with the figures that the kernels measured for it."""

    def __init__(self, problem: FleetProblem, rows: Rows, routes: Array, mean_leg: float) -> None:
        """Measure a plan. `routes` holds the walker's records of the routes that are not empty."""
        self.rows, self.mean_leg, self._problem = rows, mean_leg, problem
        rules, unserved = problem.rules, unserved_in(rows)
        self.unserved = unserved[
            problem.data.places["tier"][unserved] >= 0
        ]  # those that are servable and have no prize
        self.vehicles, self.distance = len(routes), float(routes["distance"].sum())
        driving = self.distance
        if rules.prices_vehicles:
            prices = problem.prices[routes["kind"]].T
            driving = float((prices[0] + prices[1] * routes["distance"] + prices[2] * routes["duration"]).sum())
            driving += float(prices[3] @ routes["driving"])
        forfeits = float(problem.data.places["prize"][unserved].sum() + routes["late_cost"].sum())
        missed = problem.impossible + missed_of(rules, self.unserved.tolist())
        self.account = Account(missed, driving, forfeits, tuple(routes["duration"].tolist()))
        self.rank: Rank = problem.objective.fleet_rank(self.vehicles, self.distance, self.account)

    @cached_property
    def plan(self) -> Solution:
        problem = self._problem
        routes, unserved = assigned_routes(problem.instance, self.rows), tuple(unserved_in(self.rows).tolist())
        figures = (self.vehicles, self.distance, problem.objective, tuple(routes), unserved, self.account)
        return Solution(PackedRoutes(pack(routes.values())), *figures)

    def __lt__(self, other: "FleetPosition") -> bool:
        return self.rank < other.rank


class Child(NamedTuple):
    """A mover's plan with some routes of a leader, before it is repaired."""

    rows: Rows
    orphans: Customers  # the customers that the plan must serve, and that are inserted if it does not yet
    affected: Customers


class _ThreadBuffers(threading.local):
    """The scratch space of the kernels. Each thread makes its own on first use."""

    def __init__(self, problem: FleetProblem, halt: Array) -> None:
        self.walker = make_fleet_walker(problem.data, halt)
        self.unserved = problem.customers.copy()
        self.tiers = np.zeros((2, len(problem.rules.priorities) + 1))


class FleetMoves(JobMoves):
    def __init__(
        self, problem: FleetProblem, buffers: _ThreadBuffers, rng: np.random.Generator, max_steps: int
    ) -> None:
        super().__init__(rng, max_steps, buffers.walker.halt)
        self.penalties = self.usual_penalties = problem.usual_penalties
        self.end = problem.nobody  # the plan at which the last walk ended, which may break rules
        self._problem, self._data, self._buffers = problem, problem.data, buffers
        self._walker, self._status = buffers.walker, buffers.walker.status[0]
        self._status["random"] = rng.bit_generator.random_raw()
        self._status["usual_warp_penalty"], self._status["usual_load_penalty"] = problem.usual_penalties

    def position_at(self, rows: Rows) -> FleetPosition:
        """Measure a plan that is known to be feasible."""
        self._start_from(rows, NOTHING, len(self._problem.rules.vehicles), is_strict=True)
        used, stops = self._walker.routes[: self._status["routes"]], self._walker.stops[: rows.shape[1]]
        # The unit of temperature. A depot's legs are left out, since in short routes they would dwarf the others.
        inner = stops[(stops["route"] >= 0) & (stops["next"] < rows.shape[1])]
        kinds = self._data.kinds[used["kind"][inner["route"]]]
        legs = inner["leg"] * (kinds["per_distance"] + _per_minute(kinds) * self._data.terms["pace"][0])
        mean_leg = float(legs.mean()) if legs.any() else self._problem.reach / 5
        return FleetPosition(self._problem, rows, used[used["size"] > 0], mean_leg)

    def serve_more(self, rows: Rows, absences: Array, steps: int, most_vehicles: int) -> FleetPosition:
        """Serve as many customers as the rules allow. Those with the most `absences` so far are favoured."""
        result, buffers = self._problem.nobody.copy(), self._buffers
        if not self._start_from(rows, self._problem.customers, most_vehicles, is_strict=True):
            self._start_from(self._problem.nobody, self._problem.customers, most_vehicles, is_strict=True)
        steps = self._affordable(steps)
        self.steps += serve_more(self._data, self._walker, absences, steps, buffers.unserved, buffers.tiers, result)
        return self.position_at(result)

    def anneal(
        self, rows: Rows, waiting: Customers, walk: FleetWalk, seeds: Customers | None = None
    ) -> FleetPosition | None:
        """Force the `waiting` customers in, and anneal around any `seeds`. Return the best feasible plan, if any."""
        problem, result, self.end = self._problem, self._problem.nobody.copy(), self._problem.nobody.copy()
        self._start_from(rows, waiting, walk.most_vehicles, is_strict=False)
        settings = walk._replace(steps=self._affordable(walk.steps), free_vehicles=problem.objective.free_vehicles)
        seeds = problem.customers if seeds is None else seeds
        has_found, steps = anneal(self._data, self._walker, settings, seeds, self._buffers.unserved, result, self.end)
        self.steps += steps
        self.penalties = Penalties(float(self._status["warp_penalty"]), float(self._status["load_penalty"]))
        return self.position_at(result) if has_found else None

    def most_important(self, customers: Customers) -> Customers:
        tiers = self._data.places["tier"][customers]
        return customers[tiers == tiers.min()]

    def inherit(
        self, mover: FleetPosition, leader: FleetPosition, most_routes: int, tries: int, most_vehicles: int
    ) -> Child | None:
        """Copy some of the leader's routes into the mover's plan several times, and return the most promising child."""
        best, lowest = None, math.inf
        self._start_from(mover.rows, NOTHING, most_vehicles, is_strict=False)
        before = penalised_cost(self._data, self._walker)
        for routes in self.rng.integers(1, most_routes + 1, self._affordable(tries)).tolist():
            rows = self._problem.nobody.copy()
            changed = take_routes(self._walker, mover.rows, leader.rows, routes, rows)
            if not changed:
                break
            self.steps += 1
            orphans = self._orphans(rows, mover)
            self._start_from(rows, orphans, most_vehicles, is_strict=False)
            # A larger change has more flaws that a walk can still mend.
            loss = (penalised_cost(self._data, self._walker) - before) / math.sqrt(changed)
            if loss < lowest:
                best, lowest = Child(rows, orphans, self._walker.affected[:changed].copy()), loss
        return best

    def _orphans(self, rows: Rows, before: FleetPosition) -> Customers:
        """Return the customers without a prize that a plan must serve, to miss no more than the plan `before`."""
        tiers = self._data.places["tier"]
        wanted = self._problem.without_prize
        if not len(before.unserved):
            return wanted
        # Each tier may leave out as many customers as before. Those that were unserved before are chosen first.
        out = unserved_in(rows)
        out = np.concatenate(
            [np.intersect1d(out, before.unserved), self.rng.permutation(np.setdiff1d(out, before.unserved))]
        )
        spared = [out[tiers[out] == tier][:count] for tier, count in enumerate(np.bincount(tiers[before.unserved]))]
        return np.setdiff1d(wanted, np.concatenate(spared))

    def _start_from(self, rows: Rows, waiting: Customers, most_vehicles: int, is_strict: bool) -> bool:
        self._status["most_vehicles"] = min(most_vehicles, len(self._problem.rules.vehicles))
        self._status["warp_penalty"], self._status["load_penalty"] = self.penalties
        return start_from(self._data, self._walker, rows, waiting, is_strict)


class FleetPool(Workers[FleetMoves]):
    """The workers of the search for a real fleet, under one objective."""

    def __init__(self, run: Run, until: float) -> None:
        super().__init__(run, until)
        self.problem = FleetProblem(run.instance, run.objective)
        self._own = _ThreadBuffers(self.problem, self._halt)

    def measure_speed(self, position: FleetPosition) -> None:
        """Time a short walk, to plan a time budget. Some rules make a step ten times as slow."""
        run, heat = self.run, position.mean_leg
        walk = FleetWalk(_TIMED_STEPS, heat, heat, len(self.problem.rules.vehicles))
        if run.budget.seconds and not self.finished:
            began = run.seconds
            self.do([lambda moves: moves.anneal(position.rows, NOTHING, walk)] * run.workers)
            self._steps_a_second = _TIMED_STEPS / max(run.seconds - began, 1e-3)

    def steps_left(self) -> float:
        return super().steps_left() * max(self._until - self.run.progress, 1e-9) / max(1 - self.run.progress, 1e-9)

    def _moves(self, rng: np.random.Generator, max_steps: int) -> FleetMoves:
        return FleetMoves(self.problem, self._own, rng, max_steps)
