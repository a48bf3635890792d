"""Builds the small tables that sum up an experiment: test results, totals, and the time to reach a target."""

import numpy as np
import pandas as pd

from edfa.experiments.analysis import targets
from edfa.experiments.analysis.statistics.findings import Analysis, Holm, Pair
from edfa.experiments.analysis.summary import block_means, has_fleets, reference_words
from edfa.experiments.publish.printable_table import PValue, Table, without_empty_columns
from edfa.experiments.store.runs_frame import FLEET_FIGURES


def analysis_tables(analysis: Analysis) -> dict[str, Table]:
    ranks = sorted(analysis.ranks.items(), key=lambda item: item[1])
    tables = {"ranks": Table("Mean ranks (1 is best)", ["Algorithm", "Mean rank"], [list(item) for item in ranks])}
    if test := analysis.friedman:
        f_p = None if test.iman_davenport_p is None else PValue(test.iman_davenport_p)
        no_f = "F has no value: every problem ranks the algorithms alike, so its formula divides by zero."
        tables["friedman"] = Table(
            "Friedman's test: do the algorithms differ at all?",
            ["Form", "Statistic", "p"],
            [
                ["Plain, as in the paper", test.statistic, PValue(test.p)],
                ["Corrected for ties", test.corrected_statistic, PValue(test.corrected_p)],
                ["Iman and Davenport's F", test.iman_davenport, f_p],
            ],
            no_f if f_p is None else "",
        )
        tables["holm"] = Table(
            f"Holm's test: which differ from {analysis.control}?",
            ["Algorithm", "z", "p", "Adjusted p", "Significant"],
            [[step.algorithm, *_step_cells(step)] for step in analysis.holm],
        )
    if analysis.pairs:
        tables["pairs"] = Table(
            "All pairs, with Holm's correction",
            ["Better rank", "Worse rank", "z", "p", "Adjusted p", "Significant"],
            [[step.first, step.second, *_step_cells(step)] for step in analysis.pairs],
        )
    if pair := analysis.wilcoxon:
        ties = "The ties are split between the two." if pair.ties_split else "The ties are dropped."
        tables["wilcoxon"] = Table(
            f"Wilcoxon's signed-rank test: {pair.first} against {pair.second}",
            ["Wins", "Losses", "Ties", "Statistic", "p", "Effect size"],
            [[pair.wins, pair.losses, pair.ties, pair.statistic, PValue(pair.p), pair.effect_size]],
            ties if pair.ties else "",
        )
    return tables


def _step_cells(step: Holm | Pair) -> list[object]:
    return [step.z, PValue(step.p), PValue(step.adjusted_p), "yes" if step.significant else "no"]


def totals_table(runs: pd.DataFrame) -> Table:
    figures = ["vehicles", "distance", *(FLEET_FIGURES if has_fleets(runs) else ()), "seconds"]
    sums = [block_means(runs, figure, "instances").sum(skipna=False) for figure in figures]
    rows = [[label, *(figure[label] for figure in sums)] for label in sums[0].index]
    header = ["Algorithm", *map(str.capitalize, figures)]
    return without_empty_columns("Totals over all instances, from the mean of each instance's runs", header, rows)


def target_table(curve_runs: pd.DataFrame, within: float, effort: str) -> Table:
    """Tabulate how soon each algorithm reached the target. `curve_runs` comes from `targets.with_curves`."""
    timed = curve_runs.assign(time=targets.times_to_reach(curve_runs, (within,), effort)[:, 0])
    rows: list[list[object]] = []
    for label, runs in timed.groupby("algorithm", sort=False):
        times = runs["time"].to_numpy()
        median = float(np.quantile(times, 0.5, method="inverted_cdf"))
        expected = targets.expected_time(times, runs[effort].to_numpy(float))
        rows.append([label, len(times), int(np.isfinite(times).sum()), median if median < np.inf else None, expected])
    digits = 3 if effort == "seconds" else 0
    return Table(
        f"{effort.capitalize()} to come within {within:g}% of {reference_words(curve_runs)}",
        ["Algorithm", "Runs", "Reached it", "Median", "Expected"],
        rows,
        "There is a median only if half of the runs reached the target. The expected effort is the effort of all runs, "
        "divided by the number of runs that reached the target.",
        digits=[0, 0, 0, digits, digits],
    )
