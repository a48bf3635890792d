"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on the paper's operator."""

import math
from dataclasses import dataclass

from edfa.algorithms.paper.operators import OperatorSettings, PaperOperators
from edfa.search.algorithm import Algorithm, Search
from edfa.search.lineage import Lineage, Origin, Passed
from edfa.search.run import Run
from edfa.search.settings import setting
from edfa.search.swarm import NOBODY, Swarm, with_lineage


@dataclass(frozen=True, kw_only=True)
class Annealing(Algorithm, OperatorSettings):
    """One plan changes step by step. Worse plans are accepted too, but less often as the temperature falls."""

    hot: float = setting(
        3.0,
        "With a higher temperature, more worse plans are accepted. 1 is the mean length of a leg in the first plan.",
        low=1e-6,
        high=1000,
        label="First temperature",
    )
    cold: float = setting(
        0.3, "The temperature falls to this value at the end.", low=1e-6, high=1000, label="Last temperature"
    )
    vehicle_cost: float = setting(
        0.3, "With 1, a vehicle costs as much as the mean length of a route in the first plan.", low=0, high=1000
    )
    steps: int = setting(
        300, "The temperature falls after this many successors.", low=1, high=10**6, label="Successors in a generation"
    )

    def search(self, run: Run) -> Search:
        operators = PaperOperators(run, self)
        best = current = min(operators.population(8, good_share=1))
        leg = best.distance / (run.instance.customers + best.vehicles)
        vehicle_cost = self.vehicle_cost * best.distance / best.vehicles
        yield [current, best]
        counted = run.objective.counted_vehicles
        while not run.finished:
            before, best_before = current, best
            temperature = leg * self.hot * (self.cold / self.hot) ** run.progress
            for _ in range(self.steps):
                if run.interrupted:
                    break
                trial = operators.successor(current, accept_worse=True)
                added_vehicles = counted(trial.vehicles) - counted(current.vehicles)
                rise = trial.distance - current.distance + vehicle_cost * added_vehicles
                if rise <= -temperature * math.log(1 - run.rng.random()):
                    current = trial
                best = min(best, trial)
            # The second member only records the best that the first has walked through.
            origins = [] if current == before else [Origin(0, Passed.ALONE, before)]
            if best is not best_before:
                origins.append(Origin(1, Passed.WHOLE_PLAN, best_before, before))
            drawn_by = [NOBODY, NOBODY if best is best_before else 0]
            yield with_lineage(Swarm.of([current, best], drawn_by), Lineage(origins=origins))
