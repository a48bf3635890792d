"""The moves for a real fleet as Python calls them. Every plan that they return is feasible."""

import math
import threading
from functools import cached_property
from typing import NamedTuple

import numpy as np

from edfa._kernels.fleet.attraction import take_routes
from edfa._kernels.fleet.fleet_data import FleetData, fleet_data_of
from edfa._kernels.fleet.walker import blank_plan, make_fleet_walker
from edfa._kernels.fleet.walks import FleetWalkSettings, anneal, fit, penalised_cost, price_lone_routes, take_up
from edfa._kernels.jit import Array
from edfa.algorithms.plus.penalties import Penalties, usual_penalties
from edfa.algorithms.plus.workers import Workers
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
    """What a minute on the road costs with each kind of vehicle."""
    return kinds["per_time"] + kinds["per_drive"]


class Problem:
    """What all of a run's moves share."""

    def __init__(self, instance: Instance, objective: Objective) -> None:
        self.instance, self.rules, self.objective = instance, instance.rules, objective
        impossible = impossible_stops(instance)
        self.data: FleetData = fleet_data_of(instance, objective, impossible)
        self.customers = as_customers(range(1, instance.customers + 1))
        self.without_prize = self.customers[self.data.places["tier"][self.customers] >= 0]  # and not impossible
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


class Place:
    """Where a firefly is: a feasible plan, with the kernels' figures for it."""

    def __init__(self, problem: Problem, rows: Rows, routes: Array, mean_leg: float) -> None:
        """`routes` are the walker's records of those that are not empty."""
        self.rows, self.mean_leg, self._problem = rows, mean_leg, problem
        rules, unserved = problem.rules, unserved_in(rows)
        self.unserved = unserved[problem.data.places["tier"][unserved] >= 0]  # who could be served, and have no prize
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

    def __lt__(self, other: "Place") -> bool:
        return self.rank < other.rank


class Walk(NamedTuple):
    """How to anneal."""

    steps: int
    hot: float
    cold: float
    most_vehicles: int
    broken_routes: float = 0.5
    penalty_step: float = 0.02


class Heir(NamedTuple):
    rows: Rows
    orphans: Customers  # whom it must serve, wherever it does not yet
    affected: Customers


class _ThreadBuffers(threading.local):
    """Each thread has its own."""

    def __init__(self, problem: Problem, halt: Array) -> None:
        self.walker = make_fleet_walker(problem.data, halt)
        self.unserved = problem.customers.copy()
        self.tiers = np.zeros((2, len(problem.rules.priorities) + 1))


class FleetMoves:
    """What one job can do. Its moves take at most `allowance` steps, and depend on that and `rng` alone."""

    def __init__(self, problem: Problem, buffers: _ThreadBuffers, rng: np.random.Generator, allowance: int) -> None:
        self.rng, self.penalties, self.usual_penalties = rng, problem.usual_penalties, problem.usual_penalties
        self.end = problem.nobody  # of the last walk, where rules may be broken
        self._problem, self._data, self._buffers, self._allowance = problem, problem.data, buffers, allowance
        self._walker, self._status = buffers.walker, buffers.walker.status[0]
        self._status["random"], self._status["steps"] = rng.bit_generator.random_raw(), 0
        self._status["usual_warp_penalty"], self._status["usual_load_penalty"] = problem.usual_penalties

    @property
    def steps(self) -> int:
        return int(self._status["steps"])

    @property
    def exhausted(self) -> bool:
        return bool(self._walker.halt[0]) or self.steps >= self._allowance

    def place_at(self, rows: Rows) -> Place:
        """Of a plan that is known to be feasible."""
        self._take_up(rows, NOTHING, len(self._problem.rules.vehicles), is_strict=True)
        used, stops = self._walker.routes[: self._status["routes"]], self._walker.stops[: rows.shape[1]]
        # The unit of temperature. A depot's legs are left out, since in short routes they would dwarf the others.
        inner = stops[(stops["route"] >= 0) & (stops["next"] < rows.shape[1])]
        kinds = self._data.kinds[used["kind"][inner["route"]]]
        legs = inner["leg"] * (kinds["per_distance"] + _per_minute(kinds) * self._data.terms["pace"][0])
        mean_leg = float(legs.mean()) if legs.any() else self._problem.reach / 5
        return Place(self._problem, rows, used[used["size"] > 0], mean_leg)

    def fit(self, rows: Rows, absences: Array, steps: int, most_vehicles: int) -> Place:
        """Serve as many as the rules allow, from a feasible plan. Adds to `absences`, and favours who has the most."""
        result, buffers = self._problem.nobody.copy(), self._buffers
        if not self._take_up(rows, self._problem.customers, most_vehicles, is_strict=True):
            self._take_up(self._problem.nobody, self._problem.customers, most_vehicles, is_strict=True)
        last_step = self.steps + self._affordable(steps)
        fit(self._data, self._walker, absences, last_step, buffers.unserved, buffers.tiers, result)
        return self.place_at(result)

    def anneal(self, rows: Rows, waiting: Customers, walk: Walk, seeds: Customers | None = None) -> Place | None:
        """Force the `waiting` customers in, and walk, around any `seeds`. Returns the best plan that was feasible."""
        problem, result, self.end = self._problem, self._problem.nobody.copy(), self._problem.nobody.copy()
        self._take_up(rows, waiting, walk.most_vehicles, is_strict=False)
        steps, free = self._affordable(walk.steps), problem.objective.free_vehicles
        settings = FleetWalkSettings(steps, walk.hot, walk.cold, free, walk.broken_routes, walk.penalty_step)
        seeds = problem.customers if seeds is None else seeds
        has_found = anneal(self._data, self._walker, settings, seeds, self._buffers.unserved, result, self.end)
        self.penalties = Penalties(float(self._status["warp_penalty"]), float(self._status["load_penalty"]))
        return self.place_at(result) if has_found else None

    def most_important(self, customers: Customers) -> Customers:
        tiers = self._data.places["tier"][customers]
        return customers[tiers == tiers.min()]

    def inherit(self, mover: Place, leader: Place, most_routes: int, tries: int, most_vehicles: int) -> Heir | None:
        """The mover's plan with some of the leader's routes: of several tries, the one that promises most."""
        best, lowest = None, math.inf
        self._take_up(mover.rows, NOTHING, most_vehicles, is_strict=False)
        before = penalised_cost(self._data, self._walker)
        for routes in self.rng.integers(1, most_routes + 1, self._affordable(tries)).tolist():
            rows = self._problem.nobody.copy()
            changed = take_routes(self._walker, mover.rows, leader.rows, routes, rows)
            if not changed:
                break
            self._status["steps"] += 1
            orphans = self._orphans(rows, mover)
            self._take_up(rows, orphans, most_vehicles, is_strict=False)
            # A larger change has more flaws that a walk can still mend.
            loss = (penalised_cost(self._data, self._walker) - before) / math.sqrt(changed)
            if loss < lowest:
                best, lowest = Heir(rows, orphans, self._walker.affected[:changed].copy()), loss
        return best

    def _orphans(self, rows: Rows, before: Place) -> Customers:
        """Those without a prize whom a plan must serve, to miss no more than the one `before`."""
        tiers = self._data.places["tier"]
        wanted = self._problem.without_prize
        if not len(before.unserved):
            return wanted
        # Of those who are out now, the ones who were out before stay so, as far as their tier has room for that.
        out = unserved_in(rows)
        out = np.concatenate(
            [np.intersect1d(out, before.unserved), self.rng.permutation(np.setdiff1d(out, before.unserved))]
        )
        spared = [out[tiers[out] == tier][:count] for tier, count in enumerate(np.bincount(tiers[before.unserved]))]
        return np.setdiff1d(wanted, np.concatenate(spared))

    def _take_up(self, rows: Rows, waiting: Customers, most_vehicles: int, is_strict: bool) -> bool:
        self._status["most_vehicles"] = min(most_vehicles, len(self._problem.rules.vehicles))
        self._status["warp_penalty"], self._status["load_penalty"] = self.penalties
        return take_up(self._data, self._walker, rows, waiting, is_strict)

    def _affordable(self, steps: int) -> int:
        return max(min(steps, self._allowance - self.steps), 0)


class FleetPool(Workers[FleetMoves]):
    """The workers for one objective, which is pursued until the run's progress reaches `until`."""

    def __init__(self, run: Run, until: float) -> None:
        super().__init__(run, until)
        self.problem = Problem(run.instance, run.objective)
        self._own = _ThreadBuffers(self.problem, self._halt)

    def measure_speed(self, place: Place) -> None:
        """For planning under a budget of time, since some rules make a step ten times as slow."""
        run, walk = self.run, Walk(_TIMED_STEPS, place.mean_leg, place.mean_leg, len(self.problem.rules.vehicles))
        if run.budget.seconds and not self.finished:
            began = run.seconds
            self.do([lambda moves: moves.anneal(place.rows, NOTHING, walk)] * run.workers)
            self._steps_a_second = _TIMED_STEPS / max(run.seconds - began, 1e-3)

    def steps_left(self) -> float:
        return super().steps_left() * max(self._until - self.run.progress, 1e-9) / max(1 - self.run.progress, 1e-9)

    def _moves(self, rng: np.random.Generator, allowance: int) -> FleetMoves:
        return FleetMoves(self.problem, self._own, rng, allowance)
