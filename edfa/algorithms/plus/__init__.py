"""EDFA+, the default algorithm: a firefly algorithm in which fireflies pass legs and routes to each other.

It has two searches: `plain` for the plain problem, and `fleet` for real fleets. They share the other modules here.
`edfa._kernels.shared` defines the words that they use, such as leg, walk, mover and leader.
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
    """A firefly copies routes and legs from other fireflies, and then repairs and shortens its plan."""

    member: ClassVar[str] = "firefly"
    supported_rules = frozenset(Rule)

    def default_budget(self, instance: Instance) -> Budget:
        """Allow a second for each 20 customers, from 1 to 30 s. A real fleet is slower, and gets at least 3 s.

        A margin needs a second search, and so doubles the time.
        """
        seconds = min(max(instance.customers // 20, 1 if instance.is_plain else 3), 30)
        return Budget(seconds=seconds * (2 if needs_margin(instance) else 1))

    def search(self, run: Run) -> Search:
        return search_plain(run, self) if run.instance.is_plain else search_fleet(run, self)
