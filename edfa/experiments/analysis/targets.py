"""Measures how soon and how often runs reach a target, after Hansen and others (2021), and Dolan and Moré (2002).

The reference is the best-known result, or else the best run. A target is to come within x% of the reference.
A plan is within x% if it has fewer vehicles than the reference, or exceeds it by at most x% in both vehicles and
distance. If the objective is distance, the plan must fit the fleet and be at most x% longer.
"""

from typing import Any

import numpy as np
import pandas as pd

from edfa.experiments.analysis import summary
from edfa.experiments.store.curves import curve_from_text
from edfa.model.arrays import Floats
from edfa.model.errors import InputError
from edfa.search.result import CURVE_FIELDS

TARGETS = (0, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50)  # per cent
EFFORTS = ("seconds", "successors")
_TOLERANCE = 0.001  # per cent: records have two decimals, and curves seven digits


def require_effort(effort: str) -> None:
    if effort not in EFFORTS:
        raise InputError(f"effort must be seconds or successors, not {effort!r}.")


def excess(vehicles: Any, distance: Any, reference_vehicles: Any, reference_distance: Any, by_distance: bool) -> Floats:
    """Return the least x for which a plan is within x% of the reference."""
    gap = np.maximum(summary.percent_above(distance, reference_distance), 0)
    if by_distance:
        return np.where(vehicles > reference_vehicles, np.inf, gap)
    return np.where(
        vehicles < reference_vehicles, 0, np.maximum(gap, summary.percent_above(vehicles, reference_vehicles))
    )


def with_curves(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the rows of `summary.with_gaps` that have a curve, as an array in `points`. These are `curve_runs`."""
    gaps = summary.with_gaps(runs)
    gaps = summary.comparable(gaps[gaps["curve"] != ""])
    points = pd.Series([curve_from_text(text) for text in gaps["curve"]], gaps.index, object)
    return gaps.assign(points=points)


def coverage_note(curve_runs: pd.DataFrame, runs: pd.DataFrame) -> str:
    finished = len(summary.finished(runs))
    note = f"Of the {finished:,} runs, these figures use {len(curve_runs):,}, for lack of curves."
    return note if len(curve_runs) < finished else ""


def times_to_reach(curve_runs: pd.DataFrame, targets: tuple[float, ...], effort: str) -> Floats:
    """Return the effort that each run had spent when it first reached each target, or infinity if it never did."""
    require_effort(effort)
    by_distance, column = summary.is_by_distance(curve_runs), CURVE_FIELDS.index(effort)
    times, limits = np.empty((len(curve_runs), len(targets))), np.array(targets) + _TOLERANCE
    references = zip(
        curve_runs["points"], curve_runs["reference_vehicles"], curve_runs["reference_distance"], strict=True
    )
    for row, (points, vehicles, distance) in enumerate(references):
        reached = excess(points[:, 2], points[:, 3], vehicles, distance, by_distance)[:, None] <= limits
        times[row] = np.where(reached, points[:, column, None], np.inf).min(axis=0)
    return times


def default_target(curve_runs: pd.DataFrame) -> float:
    """Return the hardest of TARGETS that half of all runs reach."""
    shares = np.isfinite(times_to_reach(curve_runs, TARGETS, "seconds")).mean(axis=0)
    return next((target for target, share in zip(TARGETS, shares, strict=True) if share >= 0.5), TARGETS[-1])


def expected_time(times: Floats, spent: Floats) -> float:
    """Return the mean effort for one success, if a failed run starts again. `spent` is each run's whole effort."""
    reached = np.isfinite(times)
    return float(np.where(reached, times, spent).sum() / reached.sum()) if reached.any() else np.nan


def distribution(values: Floats) -> tuple[Floats, Floats]:
    """Return the empirical distribution: each finite value, and the share of all values that do not exceed it."""
    steps, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    return steps, np.cumsum(counts) / len(values)


def performance_ratios(runs: pd.DataFrame) -> pd.DataFrame:
    """Return each algorithm's mean result on each instance, as a multiple of the best algorithm's mean there."""
    counted = runs.assign(counted=summary.counted_vehicles(runs))
    vehicles, distance = (summary.block_means(counted, figure, "instances") for figure in ("counted", "distance"))
    fewest = vehicles.round(9).eq(vehicles.round(9).min(axis=1), axis=0)
    best_vehicles, best_distance = vehicles.min(axis=1), distance.where(fewest).min(axis=1)
    references = (best_vehicles.to_numpy()[:, None], best_distance.to_numpy()[:, None])
    percent = excess(vehicles.to_numpy(), distance.to_numpy(), *references, summary.is_by_distance(runs))
    return pd.DataFrame(1 + percent.round(9) / 100, distance.index, distance.columns)
