"""A generational genetic algorithm whose mutation is the paper's operator."""

from dataclasses import dataclass
from typing import ClassVar

from edfa.algorithms.paper.operators import OperatorSettings, PaperOperators
from edfa.model.plan.solution import Solution
from edfa.search.algorithm import Algorithm, Search
from edfa.search.lineage import Lineage, Origin, Passed
from edfa.search.run import Run
from edfa.search.settings import setting
from edfa.search.swarm import NOBODY, Swarm, with_lineage


@dataclass(frozen=True, kw_only=True)
class Genetic(Algorithm, OperatorSettings):
    """Children mix the routes of two parents and mutate. The best distinct plans of both generations survive."""

    member: ClassVar[str] = "individual"

    population: int = setting(
        300, "Each individual is one whole plan.", low=2, high=1000, label="Number of individuals"
    )
    good_share: float = setting(
        0.5,
        "The share of individuals that start from Solomon's I1 heuristic.",
        low=0,
        high=1,
        label="Share that starts from a good plan",
    )
    crossover_rate: float = setting(0.8, "The chance that a child takes routes from a second parent.", low=0, high=1)
    mutations: int = setting(2, "How many times each child is changed, in the paper's way.", low=0, high=1000)
    tournament: int = setting(
        2, "A parent is the best of this many random individuals.", low=1, high=100, label="Tournament size"
    )

    def search(self, run: Run) -> Search:
        operators = PaperOperators(run, self)
        members = sorted(operators.population(self.population, self.good_share))
        counted = run.objective.counted_vehicles
        yield members
        while not run.finished:
            offspring, births = [], {}
            for _ in members:
                if run.interrupted:
                    break
                first, second = run.rng.integers(len(members), size=(2, self.tournament)).min(axis=1).tolist()
                crossed = run.rng.random() < self.crossover_rate
                child = operators.crossover(members[first], members[second]) if crossed else members[first]
                crossed = child is not members[first]  # with its budget spent, a crossover does nothing
                for _ in range(self.mutations):
                    child = operators.successor(child)
                offspring.append(child)
                births[id(child)] = (first, second if crossed else NOBODY)
            # Plans of equal cost count as one, or reorderings of the same routes would take over.
            distinct = {(counted(plan.vehicles), f"{plan.distance:.10g}"): plan for plan in offspring + members}
            survivors = sorted(distinct.values())
            previous, members = members, sorted((survivors * len(members))[: len(members)])
            yield _with_parents(members, previous, births)


def _with_parents(members: list[Solution], previous: list[Solution], births: dict[int, tuple[int, int]]) -> Swarm:
    """Build the swarm with each child's parents. `births` has their indices in `previous`, by the child's id."""
    old_places = {id(plan): place for place, plan in enumerate(previous)}
    new_places = {id(plan): place for place, plan in enumerate(members)}
    parents, drawn_by, origins = [], [NOBODY] * len(members), []
    for member, plan in enumerate(members):
        if id(plan) in old_places:
            parents.append(old_places[id(plan)])
            continue
        first, second = births[id(plan)]
        parents.append(first)
        if second == NOBODY:
            origins.append(Origin(member, Passed.ALONE, previous[first]))
        else:
            origins.append(Origin(member, Passed.CROSSOVER, previous[first], previous[second]))
            drawn_by[member] = new_places.get(id(previous[second]), NOBODY)
    return with_lineage(Swarm.of(members, drawn_by), Lineage(origins=origins, parents=parents))
