"""The Evolutionary Discrete Firefly Algorithm of Osaba, Carballedo, Yang and Diaz."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from edfa._kernels.paper.firefly import NOBODY, Population, Rules, empty_population, move_fireflies
from edfa.algorithms.paper.operators import OperatorSettings, PaperOperators
from edfa.model.plan.objective import Rank
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.lineage import Passed
from edfa.search.run import Run
from edfa.search.settings import Unstated, setting
from edfa.search.swarm import Swarm
from edfa.search.tour import tour_of


@dataclass(frozen=True, kw_only=True)
class Firefly(Algorithm, OperatorSettings):
    """The paper's firefly algorithm. The more a firefly differs from a brighter one, the more successors it tries."""

    member: ClassVar[str] = "firefly"

    population: int = setting(
        50, "Each firefly is one whole plan.", low=1, high=1000, label="Number of fireflies", main=True
    )
    good_share: float = setting(
        0.5,
        "This share of the fireflies starts from Solomon's I1 heuristic, and the rest start at random. "
        "HR has 0.5, and FR has 0.",
        low=0,
        high=1,
        label="Share that starts from a good plan",
        main=True,
    )
    selection: str = setting(
        "objective",
        "OF keeps the best successor. HD keeps the successor that is most similar to the brighter firefly.",
        choices={"objective": "Objective function (OF)", "hamming": "Hamming distance (HD)"},
        label="Choice of successor",
        main=True,
    )
    gamma: float = setting(
        0.95,
        "In each generation, the largest number of successors is multiplied by γ. With a lower γ, fireflies try fewer.",
        low=0,
        high=1,
        label="Light absorption γ (gamma)",
        main=True,
    )
    first_movement: bool = setting(
        True,
        "In each generation, a firefly moves only toward the first brighter firefly. Otherwise it moves toward all.",
        label="One move in each generation",
    )
    patience: int = setting(
        Unstated(20),
        "Stop after this many generations without a better plan. 0 turns this rule off, and is the default in an "
        "experiment that has a limit.",
        label="Generations without a better plan",
        low=0,
        high=10**6,
    )

    def search(self, run: Run) -> Generator[Swarm, None, str]:
        operators = PaperOperators(run, self)
        start = self._initial_swarm(run, operators)
        swarm = empty_population(len(start), run.instance.customers)
        for i, solution in enumerate(start):
            swarm.tours[i] = tour_of(solution)
            swarm.fireflies[i] = (solution.vehicles, solution.distance, NOBODY, 0)
        yield _snapshot(run, swarm)

        best, stalled = _best_rank(run, swarm), 0
        while not self.patience or stalled < self.patience:
            self._move_all(run, operators, swarm)
            yield _snapshot(run, swarm)
            rank = _best_rank(run, swarm)
            best, stalled = (rank, 0) if rank < best else (best, stalled + 1)
        return f"{self.patience} generations brought no better plan"

    def default_budget(self, instance: Instance) -> Budget:
        return Budget(generations=101)

    def _without_early_stop(self) -> Self:
        return replace(self, patience=0) if isinstance(self.patience, Unstated) else self

    def _what_passes(self) -> Passed:
        return Passed.CHOICE if self.selection == "hamming" else Passed.EFFORT

    def _initial_swarm(self, run: Run, operators: PaperOperators) -> list[Solution]:
        return operators.population(self.population, self.good_share)

    def _move_all(self, run: Run, operators: PaperOperators, swarm: Population) -> None:
        rules = Rules(
            self.selection == "hamming",
            self.first_movement,
            self.gamma**run.generation,
            run.successors_left,
            run.objective.free_vehicles,
        )
        effort = max(1, 5 * 10**6 // run.instance.customers**2)  # the successors that take roughly 50 ms
        swarm.fireflies["drawn_by"], swarm.fireflies["tried"] = NOBODY, 0
        i = 0
        while i < len(swarm.tours) and not run.interrupted:
            i = move_fireflies(
                operators._problem, operators._linked, operators._operator, swarm, rules, run.rng, i, effort
            )
        run.successors += int(swarm.fireflies["tried"].sum())


def _best_rank(run: Run, swarm: Population) -> Rank:
    vehicles, distances = swarm.fireflies["vehicles"], swarm.fireflies["distance"]
    best = run.objective.order(vehicles, distances)[0]
    return run.objective.rank(int(vehicles[best]), float(distances[best]))


def _snapshot(run: Run, swarm: Population) -> Swarm:
    vehicles, distances, drawn_by, tried = (
        swarm.fireflies[field].copy() for field in ("vehicles", "distance", "drawn_by", "tried")
    )
    return Swarm(swarm.tours.copy(), vehicles, distances, drawn_by, tried, _objective=run.objective)
