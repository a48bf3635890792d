"""How soon and how often runs come close to the reference, after Hansen and others (2021), and Dolan and Moré (2002).

A plan is within x% if it has fewer vehicles than the reference, or exceeds it by at most x% in both vehicles and
distance. By distance alone, it must fit the fleet and be at most x% longer.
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
    """The least x for which a plan is within x%."""
    gap = np.maximum(summary.percent_above(distance, reference_distance), 0)
    if by_distance:
        return np.where(vehicles > reference_vehicles, np.inf, gap)
    return np.where(
        vehicles < reference_vehicles, 0, np.maximum(gap, summary.percent_above(vehicles, reference_vehicles))
    )


def with_curves(runs: pd.DataFrame) -> pd.DataFrame:
    """The rows of `summary.with_gaps` that have a curve, which is then an array in the column `points`."""
    gaps = summary.with_gaps(runs)
    gaps = summary.comparable(gaps[gaps["curve"] != ""])
    points = pd.Series([curve_from_text(text) for text in gaps["curve"]], gaps.index, object)
    return gaps.assign(points=points)


def coverage_note(curved: pd.DataFrame, runs: pd.DataFrame) -> str:
    finished = len(summary.finished(runs))
    return (
        f"Of the {finished:,} runs, these figures use {len(curved):,}, for lack of curves."
        if len(curved) < finished
        else ""
    )


def times_to_reach(curved: pd.DataFrame, targets: tuple[float, ...], effort: str) -> Floats:
    """For each run and each target, the effort that had been spent when it was first reached, or infinity."""
    require_effort(effort)
    by_distance, column = summary.is_by_distance(curved), CURVE_FIELDS.index(effort)
    times, limits = np.empty((len(curved), len(targets))), np.array(targets) + _TOLERANCE
    references = zip(curved["points"], curved["reference_vehicles"], curved["reference_distance"], strict=True)
    for row, (points, vehicles, distance) in enumerate(references):
        reached = excess(points[:, 2], points[:, 3], vehicles, distance, by_distance)[:, None] <= limits
        times[row] = np.where(reached, points[:, column, None], np.inf).min(axis=0)
    return times


def telling_target(curved: pd.DataFrame) -> float:
    """The hardest of TARGETS that half of all runs reach."""
    shares = np.isfinite(times_to_reach(curved, TARGETS, "seconds")).mean(axis=0)
    return next((target for target, share in zip(TARGETS, shares, strict=True) if share >= 0.5), TARGETS[-1])


def times_by_algorithm(curved: pd.DataFrame, targets: tuple[float, ...], effort: str) -> dict[str, Floats]:
    """Each algorithm's `times_to_reach`, in one list."""
    times, labels = times_to_reach(curved, targets, effort), curved["algorithm"].to_numpy()
    return {label: times[labels == label].ravel() for label in curved["algorithm"].unique()}


def expected_time(times: Floats, spent: Floats) -> float:
    """The mean effort for one success, if a run that fails is started afresh. `spent` is each run's whole effort."""
    reached = np.isfinite(times)
    return float(np.where(reached, times, spent).sum() / reached.sum()) if reached.any() else np.nan


def distribution(values: Floats) -> tuple[Floats, Floats]:
    """The steps of the empirical distribution: each finite value, and the share of all that are at most that."""
    steps, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    return steps, np.cumsum(counts) / len(values)


def performance_ratios(runs: pd.DataFrame) -> pd.DataFrame:
    """For each instance and algorithm: its mean result as a multiple of the best algorithm's there."""
    counted = runs.assign(counted=summary.counted_vehicles(runs))
    vehicles, distance = (summary.block_means(counted, figure, "instances") for figure in ("counted", "distance"))
    fewest = vehicles.round(9).eq(vehicles.round(9).min(axis=1), axis=0)
    best_vehicles, best_distance = vehicles.min(axis=1), distance.where(fewest).min(axis=1)
    references = (best_vehicles.to_numpy()[:, None], best_distance.to_numpy()[:, None])
    percent = excess(vehicles.to_numpy(), distance.to_numpy(), *references, summary.is_by_distance(runs))
    return pd.DataFrame(1 + percent.round(9) / 100, distance.index, distance.columns)
