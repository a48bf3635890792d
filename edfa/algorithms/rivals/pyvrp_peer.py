"""PyVRP (Wouda, Lan and Kool 2024), as an algorithm of EDFA, written as any outside algorithm can be."""

import queue
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from edfa.algorithms.rivals.pyvrp_fleet import PyvrpFleet
from edfa.algorithms.rivals.whole_numbers import down, scale, up
from edfa.model.errors import SettingError
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import Rule
from edfa.search.algorithm import Algorithm, Search
from edfa.search.budget import Budget
from edfa.search.run import Run
from edfa.search.settings import setting

_ITERATIONS = 200  # So many of PyVRP's iterations make one generation.


@dataclass(frozen=True, kw_only=True)
class PyVRP(Algorithm):
    """A leading open-source solver. One of its iterations counts as a successor."""

    supported_rules = (
        *(Rule.VEHICLE_SIZES, Rule.KINDS_OF_LOAD, Rule.SHIFTS, Rule.DEPOTS, Rule.OPEN_ROUTES, Rule.VEHICLE_COSTS),
        *(Rule.MAX_DURATION, Rule.MAX_DISTANCE, Rule.MAX_STOPS),
        *(Rule.PICKUPS, Rule.SKILLS, Rule.SET_VEHICLES, Rule.PRIZES),
    )

    fleet_share: float = setting(
        0.5,
        "The share of the budget spent on taking vehicles away, one by one.",
        low=0,
        high=1,
        label="Effort to save vehicles",
    )

    def prepare(self) -> None:
        try:
            import pyvrp  # noqa: F401
        except ImportError:
            raise SettingError(
                "PyVRP is an optional extra. Install it in EDFA's folder with: pip install '.[pyvrp]'"
            ) from None

    def default_budget(self, instance: Instance) -> Budget:
        return Budget(seconds=5)

    def search(self, run: Run) -> Search:
        """PyVRP owns its loop, so it runs in a thread that waits at the end of each generation."""
        plans: queue.SimpleQueue[Solution | Exception] = queue.SimpleQueue()
        go_on: queue.SimpleQueue[bool] = queue.SimpleQueue()

        def end_generation(plan: Solution) -> None:
            plans.put(plan)
            if not go_on.get():
                raise RuntimeError("the run has ended")

        def work() -> None:
            try:
                if run.instance.is_plain:
                    _solve_plain(run, self.fleet_share, end_generation)
                else:
                    _solve_fleet(run, end_generation)
            except Exception as error:
                plans.put(error)

        threading.Thread(target=work, daemon=True).start()
        try:
            while isinstance(plan := plans.get(), Solution):
                yield plan
                go_on.put(True)
            raise plan
        finally:
            go_on.put(False)


def _solve_plain(run: Run, fleet_share: float, end_generation: Callable[[Solution], None]) -> None:
    import pyvrp

    instance, data = run.instance, _problem_data(run.instance)
    best = run.start.routes if run.start else [[customer] for customer in range(1, instance.customers + 1)]

    def keep(found: Any) -> None:
        best[:] = [[visit.idx + 1 for visit in route if visit.is_client()] for route in found.routes()]

    def report() -> None:
        end_generation(Solution.from_routes(instance, best, objective=run.objective))

    def solve(vehicles: int, enough: Callable[[], bool], start: bool = False) -> None:
        fleet = data.replace(vehicle_types=[data.vehicle_type(0).replace(num_available=vehicles)])
        first = pyvrp.Solution(fleet, [[customer - 1 for customer in route] for route in best]) if start else None
        _iterate(run, fleet, keep, report, enough, first)

    def reach(vehicles: int, share: float) -> None:
        solve(vehicles, lambda: len(best) <= vehicles or run.progress >= share)

    least = max(instance.demand[1:].sum() / instance.capacity - 1e-9, 1, run.objective.free_vehicles)
    if instance.max_vehicles and instance.max_vehicles < len(best):
        reach(instance.max_vehicles, 1)
    while len(best) - 1 >= least and run.progress < fleet_share:
        reach(len(best) - 1, fleet_share)
    solve(run.objective.counted_vehicles(len(best)), lambda: False, start=True)


def _solve_fleet(run: Run, end_generation: Callable[[Solution], None]) -> None:
    """PyVRP must serve every stop without a prize. Until it has found such a plan, its plan serves nobody."""
    fleet, best = PyvrpFleet(run.instance, run.objective), None

    def keep(found: Any) -> None:
        nonlocal best
        best = found

    _iterate(run, fleet.problem_data(), keep, lambda: end_generation(fleet.solution(best)), lambda: False)


def _iterate(run: Run, data: Any, keep: Callable, report: Callable, enough: Callable, first: Any = None) -> None:
    """Run PyVRP until `enough`. Give each new feasible best plan to `keep`, and call `report` after each generation."""
    import pyvrp

    class KeepBest(pyvrp.IteratedLocalSearchCallbacks):
        kept = None

        def on_iteration(self, _current: Any, _candidate: Any, leader: Any, _costs: Any) -> None:
            if leader is not self.kept and leader.is_feasible():
                keep(leader)
            self.kept = leader

    def stop(_cost: int) -> bool:
        run.successors += 1
        # Unless generations are the budget, the first ones are short, so that the curve shows when plans were found.
        is_early = run.budget.generations is None and run.successors < _ITERATIONS and run.successors.bit_count() == 1
        if is_early or run.successors % _ITERATIONS == 0 or run.interrupted or run.successors == run.budget.successors:
            report()
        return enough()

    # PyVRP warns of each fleet that is too small, but trying such fleets is intended.
    warnings.filterwarnings("ignore", category=pyvrp.exceptions.PenaltyBoundWarning)
    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=KeepBest()))
    pyvrp.solve(data, stop, int(run.rng.integers(2**31)), False, params=params, initial_solution=first)


def _problem_data(instance: Instance) -> Any:
    import pyvrp

    metre, tick = scale(instance.distance[0].mean()), scale(instance.travel_time[0].mean())
    gram = scale(instance.demand.mean())
    origin = min(instance.ready.min(), 0)
    ready, service, demand = up(instance.ready - origin, tick), up(instance.service, tick), up(instance.demand, gram)
    due = np.maximum(down(instance.due - origin, tick), ready)
    matrices = [(instance.distance * metre).round().astype(np.int64), up(instance.travel_time, tick)]
    for matrix in matrices:
        np.fill_diagonal(matrix, 0)
    clients = [pyvrp.Client(k, [demand[k]], [], service[k], ready[k], due[k]) for k in range(1, len(ready))]
    capacity = int(min(instance.capacity * gram, demand.sum()))
    fleet = pyvrp.VehicleType(len(clients), [capacity], tw_early=ready[0] + service[0], tw_late=due[0])
    places = [pyvrp.Location(x, y) for x, y in instance.plane]
    return pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], [fleet], matrices[:1], matrices[1:])
