"""Solomon's I1 construction alone, as a baseline."""

from collections.abc import Generator
from dataclasses import dataclass

from edfa._kernels.paper.starts import I1_SETTINGS
from edfa.algorithms.paper.operators import PaperOperators
from edfa.model.plan.solution import Solution
from edfa.search.algorithm import Algorithm
from edfa.search.run import Run


@dataclass(frozen=True, kw_only=True)
class I1(Algorithm):
    """Solomon's insertion heuristic builds a plan in each of its eight classic settings. No search follows."""

    def search(self, run: Run) -> Generator[list[Solution], None, str]:
        size = len(I1_SETTINGS) + 1 if run.start else len(I1_SETTINGS)
        yield PaperOperators(run).population(size, good_share=1)
        return "I1 only builds plans and does not search"
