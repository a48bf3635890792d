"""A generational genetic algorithm whose mutation is the paper's operator."""

from dataclasses import dataclass
from typing import ClassVar

from edfa.algorithms.paper.operators import Operators, OperatorSettings
from edfa.search.algorithm import Algorithm, Search
from edfa.search.run import Run
from edfa.search.settings import setting


@dataclass(frozen=True, kw_only=True)
class Genetic(Algorithm, OperatorSettings):
    """Children mix the routes of two parents and mutate. The best distinct plans of both generations survive."""

    member: ClassVar[str] = "individual"

    population: int = setting(300, "The number of individuals.", low=2, high=1000)
    good_share: float = setting(0.5, "The share that starts from Solomon's I1 heuristic.", low=0, high=1)
    crossover_rate: float = setting(0.8, "The chance that a child takes routes from a second parent.", low=0, high=1)
    mutations: int = setting(2, "How many times Algorithm 2 is applied to each child.", low=0, high=1000)
    tournament: int = setting(2, "A parent is the best of this many, drawn at random.", low=1, high=100)

    def search(self, run: Run) -> Search:
        operators = Operators(run, self)
        members = sorted(operators.population(self.population, self.good_share))
        counted = run.objective.counted_vehicles
        yield members
        while not run.finished:
            offspring = []
            for _ in members:
                if run.interrupted:
                    break
                first, second = run.rng.integers(len(members), size=(2, self.tournament)).min(axis=1).tolist()
                crossed = run.rng.random() < self.crossover_rate
                child = operators.crossover(members[first], members[second]) if crossed else members[first]
                for _ in range(self.mutations):
                    child = operators.successor(child)
                offspring.append(child)
            # Plans of equal cost count as one, or reorderings of the same routes would take over.
            distinct = {(counted(plan.vehicles), f"{plan.distance:.10g}"): plan for plan in offspring + members}
            survivors = sorted(distinct.values())
            members = sorted((survivors * len(members))[: len(members)])
            yield members
