"""Runs any algorithm from its start to its checked result."""

import math
import threading
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from edfa._kernels.clock import clock
from edfa.model.errors import InfeasibleError, SettingError
from edfa.model.explain.unserved_text import require_servable
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.plan.objective import Objective, default_objective
from edfa.model.plan.solution import Solution, plan_of_routes
from edfa.model.plan.unserved import detours
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import Rule
from edfa.model.words import listing
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.earlier_plan import EarlierPlan
from edfa.search.few_changes import with_few_changes
from edfa.search.history import Generation, History
from edfa.search.joined import JoinedStops
from edfa.search.lineage import Members
from edfa.search.margin import MAIN_SHARE, needs_margin, with_margin
from edfa.search.result import SearchResult
from edfa.search.run import OBJECTIVE, SEED, Run, time_is_up
from edfa.search.warm_start import StartingPlan, feasible_start, log_start, repaired, starting_plan

_LEAST_PART = 0.25  # Even in a run that is late, a search for the margin gets this part of its share of the time.


class Solver:
    """One run. Another thread may read its `history`, and ask for its `result`, while it goes on."""

    def __init__(
        self,
        instance: Instance,
        algorithm: Algorithm,
        name: str,
        seed: int,
        budget: Budget,
        objective: str | None = None,
        start_from: StartingPlan | GivenPlan | None = None,
    ) -> None:
        objective = default_objective(instance) if objective is None else OBJECTIVE.validate(objective)
        instance, objective = problem_for(algorithm, name, instance, objective)
        require_servable(instance)
        algorithm.prepare()
        self.instance = instance
        self.algorithm = algorithm
        self.name = name
        self.members = Members(algorithm.member, algorithm._member_names(), algorithm._what_passes())
        self.seed: int = SEED.validate(seed)
        self.budget = budget or algorithm.default_budget(instance)
        self.objective = Objective.named(objective, instance)
        self.progress = 0.0
        self._given = None if start_from is None else starting_plan(instance, start_from)
        self._start: Solution | None = None
        self._unbalanced: Solution | None = None
        self._main_share = MAIN_SHARE if needs_margin(instance) else 1.0
        self._history = History()
        self._lock = threading.Lock()

    @property
    def history(self) -> list[Generation]:
        return self._history.generations

    def run(
        self,
        workers: int = 1,
        stop: threading.Event | None = None,
        on_generation: Callable[[Generation], None] | None = None,
    ) -> SearchResult:
        began = clock.now()
        result = self.result(self._search(workers, stop, on_generation))
        if needs_margin(self.instance):
            result = self._with_margin(result, workers, stop, began)
        return replace(result, seconds=clock.now() - began)

    def _search(
        self,
        workers: int,
        stop: threading.Event | None,
        on_generation: Callable[[Generation], None] | None = None,
        logs_start: bool = True,
    ) -> str:
        """Run the algorithm, and return the reason why it ended."""
        joined = _joined(self.instance)
        if self._given is not None:
            self._start = feasible_start(self.instance, self._given, self.objective, joined)
            if logs_start:
                log_start(self.instance, self._given, self._start)
        searched, start = joined.instance if joined else self.instance, self._start
        if joined and start:
            start = repaired(searched, joined.join(start.routes), self.objective)
        self._history.best = self._start
        budget = replace(self.budget, seconds=self.budget.part(self._main_share).seconds)
        run = Run(searched, self.seed, budget, workers, stop, objective=self.objective, start=start)
        search = iter(self.algorithm.search(run))
        reason = None
        try:
            while reason is None:
                try:
                    state = next(search)
                except StopIteration as end:
                    # A search may see its time run out before the solver does.
                    reason = str(end.value or run._reason_to_stop(run.generation - 1) or "the algorithm finished")
                    break
                with self._lock:
                    generation = self._history.record(run, joined.spell_out_all(state) if joined else state)
                    if run._unbalanced:
                        self.objective, self._unbalanced = run.objective, run._unbalanced
                if on_generation:
                    on_generation(generation)
                reason = run._reason_to_stop(last_made=run.generation)
                run.generation += 1
                self.progress = run.progress * self._main_share
        finally:
            getattr(search, "close", lambda: None)()
        is_cut_short = budget != self.budget and run.interrupted and not (stop and stop.is_set())
        return time_is_up(self.budget) if is_cut_short else reason  # The other searches use the rest of that time.

    def result(self, stop_reason: str) -> SearchResult:
        """Return the result of the main search so far."""
        with self._lock:
            claimed, history = self._history.best, list(self.history)
        best, earlier = self._best(claimed if history else None), None
        if self._given and self._start:
            earlier = EarlierPlan.of(self.instance, self._given)
            best = with_few_changes(self.instance, self.objective, earlier.routes, self._start, best)
        unbalanced = self._unbalanced and self._checked(self._unbalanced)
        return SearchResult(
            self.instance,
            self.name,
            self.seed,
            best,
            history,
            stop_reason,
            history[-1].seconds,
            self.objective.name,
            unbalanced,
            _earlier=earlier,
            _members=self.members,
            _ranked_by=self.objective,
        )

    def _best(self, claimed: Solution | None) -> Solution:
        if claimed is None:
            raise InfeasibleError("The algorithm ended without yielding a solution.")
        best = self._checked(claimed)
        # A kernel's sum may make the same routes in another order look shorter, by its rounding.
        return min(self._start, best) if self._start and not self._unbalanced else best

    def _with_margin(
        self, result: SearchResult, workers: int, stop: threading.Event | None, began: float
    ) -> SearchResult:
        def search_again(instance: Instance, plan: Solution, share: float) -> Solution:
            budget = self.budget.part(share)
            if self.budget.seconds:  # The time that went into checking plans is made up, as far as that is possible.
                left = 1 - (clock.now() - began) / self.budget.seconds
                budget = replace(budget, seconds=self.budget.part(min(max(left, share * _LEAST_PART), share)).seconds)
            solver = Solver(instance, self.algorithm, self.name, self.seed, budget, self.objective.name, plan)
            solver._search(workers, stop, logs_start=False)
            self.progress += share
            best = solver._best(solver._history.best)
            if result._earlier and self._given:
                start = feasible_start(instance, self._given, solver.objective, _joined(instance))
                best = with_few_changes(instance, solver.objective, result._earlier.routes, start, best)
            return plan_of_routes(self.instance, dict(zip(best.driven_by, best.routes, strict=True)), self.objective)

        best = with_margin(self.instance, result.best, self._start, search_again, self.budget.seconds is not None)
        return replace(result, best=best, _without_margin=result.best)

    def _checked(self, claimed: Solution) -> Solution:
        driven_by, unserved = (None, ()) if self.instance.is_plain else (claimed.driven_by, claimed.unserved)
        best = Solution.from_routes(
            self.instance, claimed.routes, driven_by=driven_by, unserved=unserved, objective=self.objective
        )
        if best.vehicles != claimed.vehicles or not math.isclose(best.distance, claimed.distance, rel_tol=1e-9):
            raise InfeasibleError(f"The algorithm claimed {claimed!r}, but the checker measured {best!r}.")
        return best


def _joined(instance: Instance) -> JoinedStops | None:
    return JoinedStops(instance, detours(instance)) if detours(instance) else None


def problem_for(algorithm: Algorithm, name: str, instance: Instance, objective: str) -> tuple[Instance, str]:
    """Return the instance and the objective as the algorithm takes them. Refuse a rule that the algorithm lacks."""
    if instance.is_plain:
        return instance, objective
    if instance.rules.prices_driving and Rule.DRIVING_TIME_COSTS not in algorithm.supported_rules:
        instance = _with_driving_priced_by_distance(instance)
    if missing := [rule.value for rule in instance.rules.special_rules() if rule not in algorithm.supported_rules]:
        raise SettingError(f"{name} cannot solve {instance.name}, which has {listing(missing, 20)}. EDFA+ can.")
    if algorithm.supported_rules:
        return instance, objective
    return instance.as_plain(), "distance" if objective == "cost" and instance.has_costs else objective


def _with_driving_priced_by_distance(instance: Instance) -> Instance:
    """If every drive has the same speed, return the same problem with costs for distance alone. Else change nothing."""
    pace = float(instance.travel_time.sum() / (instance.distance.sum() or 1.0))
    if not np.allclose(instance.travel_time, pace * instance.distance, rtol=1e-9, atol=0):
        return instance
    vehicles = tuple(
        one._replace(distance_cost=one.distance_cost + one.driving_hour_cost * pace / 60, driving_hour_cost=0.0)
        for one in instance.rules.vehicles
    )
    return instance.with_rules(vehicles=vehicles)
