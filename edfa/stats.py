"""Statistical tests of whether algorithms differ, on an experiment's runs or on any table of results."""

from typing import Any

import pandas as pd

from edfa.experiments.analysis import statistics, summary
from edfa.experiments.analysis.statistics.findings import Analysis, Friedman, Holm, Pair, Wilcoxon
from edfa.experiments.results.missing import as_numbers
from edfa.experiments.results.runs import is_runs_table, with_all_columns
from edfa.model.errors import InputError

__all__ = ["Analysis", "Friedman", "Holm", "Pair", "Wilcoxon", "analyse"]


def analyse(
    table: pd.DataFrame,
    *,
    alpha: float = 0.05,
    control: str | None = None,
    pair: tuple[str, str] | None = None,
    tiebreak: pd.DataFrame | None = None,
    higher_is_better: bool = False,
    all_pairs: bool = False,
    ties: str = "drop",
    by: str | None = None,
    blocks: str | None = None,
) -> Analysis:
    """Test whether algorithms differ, with the tests of Friedman, Holm and Wilcoxon.

    Args:
        table: The runs from `edfa.compare`, or else a row for each problem and a column for each algorithm. A problem
            that lacks a result, or has text such as "timeout" in its place, is left out with a note.
        alpha: The significance level. A difference counts as significant if its p is at most this.
        control: The algorithm that Holm's test compares with each other one. By default, it is the best-ranked.
        pair: The two algorithms for Wilcoxon's test. By default, they are the two best-ranked.
        tiebreak: A second table of the same shape, which decides the ties of the first. It is not for runs.
        higher_is_better: Whether a higher result is better, as for an accuracy. It is not for runs.
        all_pairs: Also test every algorithm against every other, with Holm's correction.
        ties: Whether Wilcoxon's test should "drop" the problems on which the pair ties, or "split" them between both.
        by: Rank runs by "vehicles", by "distance", or by "both" in that order. By default, their objective decides.
        blocks: What counts as one problem in a test of runs: each of the "instances", or the mean of each of the
            "classes". By default it is an instance, except in the paper's own experiment with its 20 seeds.

    Returns:
        The mean ranks, each test's figures, and its verdict in words.

    Raises:
        InputError: If an argument is not valid, or does not fit the kind of table.
    """
    choices: dict[str, Any] = {"alpha": alpha, "control": control, "pair": pair, "all_pairs": all_pairs, "ties": ties}
    if not is_runs_table(table):
        if by or blocks:
            raise InputError("by and blocks are for an experiment's runs, and this is a plain table.")
        table, tiebreak = table.apply(as_numbers), None if tiebreak is None else tiebreak.apply(as_numbers)
        return statistics.analyse(table, tiebreak=tiebreak, higher_is_better=higher_is_better, **choices)
    if higher_is_better or tiebreak is not None:
        raise InputError("Runs are ranked by fewer vehicles and a shorter distance, so only by and blocks can be set.")
    runs = with_all_columns(table, [])
    blocks = blocks or summary.default_blocks(runs)
    analysis = summary.analyse_runs(runs, by, blocks, **choices)
    analysis.notes.insert(0, summary.ranking_words(runs, by, blocks))
    return analysis
