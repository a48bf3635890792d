"""The base class of every algorithm, whether it is built in or a user's own."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import Rule
from edfa.search.budget import Budget
from edfa.search.lineage import Passed
from edfa.search.run import Run
from edfa.search.settings import Configurable

Search = Iterator[Solution | Sequence[Solution]]


@dataclass(frozen=True, kw_only=True)
class Algorithm(Configurable):
    """The base of every algorithm: a frozen dataclass of settings, made with `setting`, and a `search` generator.

    A subclass's docstring describes it to users.

    Attributes:
        member: What the dashboard calls one member of the population.
        supported_rules: The rules beyond the plain problem that the search keeps, such as `{Rule.SKILLS}`. An instance
            with any other rule is refused. A search that names any rule also gets real fleets, so its plans must keep
            within `instance.rules.vehicles`, and say which vehicles drive and which stops are unserved.
    """

    member: ClassVar[str] = "solution"
    supported_rules: ClassVar[Collection[Rule]] = frozenset()

    def search(self, run: Run) -> Search:
        """Yield the start, then each generation, as a solution or a sequence of them.

        The solver keeps the best plan by the run's objective, and ends the search when the budget is spent. To end
        sooner, return the reason as text.

        Args:
            run: The instance, the objective, any plan to start from, the random generator and the budget.
        """
        raise NotImplementedError

    def prepare(self) -> None:
        """Do any slow imports here, or raise `SettingError`. It is called before the run's clock starts."""

    def default_budget(self, instance: Instance) -> Budget:
        """Return the budget for a caller who sets no limit. The paper's variants try about this many successors."""
        return Budget(generations=10_000, successors=30_000)

    def _without_early_stop(self) -> Self:
        """Return the same algorithm, set to use its whole budget. A stopping rule that the user has stated is kept."""
        return self

    def _member_names(self) -> list[str]:
        """Return what the player calls each member. Without names, it shows their numbers."""
        return []

    def _what_passes(self) -> Passed:
        """Return what passes to a member from the member that it follows, for swarms that do not say so."""
        return Passed.UNSAID
