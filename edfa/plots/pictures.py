"""Gives each figure of an experiment a file name and a caption, for both the Compare page and the report."""

from typing import NamedTuple

import pandas as pd

from edfa.experiments.analysis import summary, targets
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.store.runs_frame import swept_columns
from edfa.plots import effort as effort_charts
from edfa.plots import ranks
from edfa.plots.gaps import MEASURES, box_plots, gap_heat_map
from edfa.plots.settings_chart import sweep_chart
from edfa.plots.style import Spec
from edfa.plots.winners import winner_map

_WORDS = {"extra_vehicles": "vehicles", "gap": "distance"}
_MOST_SWEEPS = 8


class Picture(NamedTuple):
    name: str  # the file's name, without an ending
    caption: str
    figure: Spec


def measures_for(runs: pd.DataFrame) -> list[str]:
    """Return the columns of `summary.with_gaps` that matter under the runs' objective."""
    return ["gap"] if summary.is_by_distance(runs) else ["extra_vehicles", "gap"]


def of_control(analysis: Analysis) -> Picture:
    are_all_apart = all(step.significant for step in analysis.holm)
    finding = "all others differ" if are_all_apart else "the algorithms in the band do not differ"
    caption = f"Mean ranks. By Holm's test, {finding} significantly from {analysis.control}."
    return Picture("ranks", caption, ranks.rank_diagram(analysis))


def of_all_pairs(analysis: Analysis) -> Picture:
    caption = (
        "Critical-difference diagram. A bar joins algorithms of which no two differ significantly, "
        f"with Holm's correction for all pairs at the level {analysis.alpha:g}."
    )
    return Picture("critical-difference", caption, ranks.critical_difference(analysis))


def of_winners(runs: pd.DataFrame, by: str | None) -> Picture:
    caption = (
        "Who wins where. Orange marks the best result on an instance, and faint orange a shared best result. "
        "The second place is the faintest grey."
    )
    return Picture("winners", caption, winner_map(runs, by))


def of_sweeps(runs: pd.DataFrame) -> list[Picture]:
    done = summary.finished(runs)
    settings = [name for name, column in swept_columns(done).items() if done[column].nunique() > 1]
    return [
        Picture(
            f"sweep-{setting}-{_WORDS[measure]}",
            f"Mean extra {_WORDS[measure]} compared with {summary.reference_words(runs)}, for each value of {setting}. "
            "With several seeds, the bars show one standard error.",
            sweep_chart(runs, setting, measure),
        )
        for setting in settings[:_MOST_SWEEPS]
        for measure in measures_for(runs)
    ]


def of_spread(runs: pd.DataFrame) -> list[Picture]:
    return [spread_of(runs, measure) for measure in measures_for(runs)]


def spread_of(runs: pd.DataFrame, measure: str) -> Picture:
    by_algorithm = summary.comparable(summary.with_gaps(runs)).groupby("algorithm", sort=False)
    return Picture(
        f"spread-{_WORDS[measure]}",
        f"Each run's extra {_WORDS[measure]} compared with {summary.reference_words(runs)}. "
        "A box holds the middle half of the runs, and its lines reach the best and the worst.",
        box_plots({label: group[measure] for label, group in by_algorithm}, MEASURES[measure]),
    )


def of_instances(runs: pd.DataFrame) -> list[Picture]:
    gaps = summary.with_gaps(runs)
    return [
        Picture(
            f"instances-{_WORDS[measure]}",
            f"Mean extra {_WORDS[measure]} compared with {summary.reference_words(runs)}, on each instance.",
            gap_heat_map(gaps, measure),
        )
        for measure in measures_for(runs)
    ]


def of_profile(runs: pd.DataFrame) -> Picture:
    both = "" if summary.is_by_distance(runs) else ", in both vehicles and distance"
    caption = (
        "Performance profile: the share of instances on which an algorithm's mean is at most x times the best "
        f"algorithm's mean{both}. Higher is better."
    )
    return Picture("performance-profile", caption, effort_charts.performance_profile(runs))


def of_targets(curve_runs: pd.DataFrame, within: float, effort: str) -> list[Picture]:
    reference = summary.reference_words(curve_runs)
    if not summary.is_by_distance(curve_runs):
        reference += ", in both vehicles and distance"
    return [
        Picture(
            "time-to-target",
            f"Time to target: the share of runs that have come within {within:g}% of {reference}.",
            effort_charts.time_to_target(curve_runs, within, effort),
        ),
        Picture(
            "targets-reached",
            f"The share of all runs' targets that have been reached. Each run has {len(targets.TARGETS)} targets: "
            f"to come within {', '.join(f'{target:g}' for target in targets.TARGETS)}% of {reference}.",
            effort_charts.targets_reached(curve_runs, effort),
        ),
    ]


def of_convergence(curve_runs: pd.DataFrame, effort: str) -> list[Picture]:
    return [
        Picture(
            f"convergence-{_WORDS[measure]}",
            f"The best plan so far: its mean extra {_WORDS[measure]} compared with "
            f"{summary.reference_words(curve_runs)}.",
            effort_charts.quality_curves(curve_runs, measure, effort),
        )
        for measure in measures_for(curve_runs)
    ]
