"""Checks whether the algorithms of an experiment did the same amount of work."""

from typing import NamedTuple

import pandas as pd

from edfa.experiments.store.runs_frame import limits_of
from edfa.model.words import full_listing
from edfa.search.budget import Budget

_MOST_RATIO = 1.2  # Two mean efforts count as equal up to this ratio.
_MOST_TIME_RATIO = 2.0  # This ratio holds for the seconds if the budget counts successors.
_MOST_SUCCESSOR_RATIO = 2.0  # This ratio holds for the successors if there is no limit.
EQUAL_EFFORT = Budget(successors=30_000)  # about what the paper's variants try by their own rule


class UnequalEffort(NamedTuple):
    caveat: str  # a short sentence for a verdict
    note: str  # a longer text with each algorithm's effort


def unequal_effort(runs: pd.DataFrame) -> UnequalEffort | None:
    """Describe any inequality of effort. `runs` must come from `summary.comparable`."""
    by_instance = runs.groupby(["algorithm", "instance"], sort=False)[["seconds", "successors"]].mean()
    means = by_instance.groupby("algorithm", sort=False).mean()
    seconds, successors = means["seconds"].dropna(), means["successors"].dropna()
    limits = limits_of(runs)
    cause = (
        "Some runs stopped before the budget was spent."
        if runs["budget"].any()
        else "Each algorithm stopped by its own rule."
    )
    if runs["budget"].nunique() > 1:
        cause = "Their budgets differ."
    elif "generations" in limits:
        cause = "A generation is not the same work for each algorithm."
    if "successors" in limits and len(successors) and not _differ(successors, _MOST_RATIO):
        if _differ(seconds, _MOST_TIME_RATIO):
            return _described(
                seconds, "s", "All tried the same number of successors, but a successor took longer for some."
            )
        return None
    if "successors" in limits and "seconds" not in limits and len(successors):
        return _described(successors, "successors", cause)
    if not limits and (unequal := unequal_successors(runs)):
        return unequal
    return _described(seconds, "s", cause) if _differ(seconds, _MOST_RATIO) else None


def unequal_successors(runs: pd.DataFrame) -> UnequalEffort | None:
    """Describe it if one algorithm tried far more successors than another. One that tries none does not count."""
    means = runs.groupby("algorithm", sort=False)["successors"].mean()
    means = means[means > 0]
    cause = "An algorithm may have won only because it tried more successors."
    return _described(means, "successors", cause) if _differ(means, _MOST_SUCCESSOR_RATIO) else None


def _differ(means: pd.Series, most_ratio: float) -> bool:
    return bool(means.max() > means.min() * most_ratio)


def _described(means: pd.Series, unit: str, cause: str) -> UnequalEffort:
    def amount(value: float) -> str:
        return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"

    each = full_listing(f"{amount(value)} for {label}" for label, value in means.sort_values().items())
    return UnequalEffort(
        f"The effort was unequal, from {amount(means.min())} to {amount(means.max())} a run.",
        f"The effort was unequal. {cause} On average, a run took {each}.",
    )
