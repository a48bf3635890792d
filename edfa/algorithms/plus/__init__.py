"""EDFA+: the firefly loop, with each of its three ideas made to do real work.

A run has three phases, each in a module with its own constants:

1. `route_elimination` brings the `savings` plan down to the fewest vehicles.
2. `initial_swarm` forms a swarm with that fleet. Where that would take too long, `branching` does, from a `long_walk`.
3. `evolve` lets the fireflies attract each other, and keeps them apart.

All phases hand jobs to the `workers`, and a job is made of `moves`. A real `fleet` has phases and moves of its own.
"""

from dataclasses import dataclass
from typing import ClassVar

from edfa.algorithms.plus.fleet import search_fleet
from edfa.algorithms.plus.plain import search_plain
from edfa.algorithms.plus.settings import PlusSettings
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import Rule
from edfa.search.algorithm import Algorithm, Search
from edfa.search.budget import Budget
from edfa.search.margin import needs_margin
from edfa.search.run import Run


@dataclass(frozen=True, kw_only=True)
class EdfaPlus(Algorithm, PlusSettings):
    """Fireflies take routes from brighter ones and legs from any, mend their plans, and keep apart."""

    member: ClassVar[str] = "firefly"
    supported_rules = frozenset(Rule)

    def default_budget(self, instance: Instance) -> Budget:
        """A second for each 20 customers, from 1 to 30 s. A real fleet's steps are slower, so it gets at least 3.

        A margin needs a second search, and so doubles the time.
        """
        seconds = min(max(instance.customers // 20, 1 if instance.is_plain else 3), 30)
        return Budget(seconds=seconds * (2 if needs_margin(instance) else 1))

    def search(self, run: Run) -> Search:
        return search_plain(run, self) if run.instance.is_plain else search_fleet(run, self)
