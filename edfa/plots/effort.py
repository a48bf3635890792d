"""Draws the quality of plans against the effort, for one run or for an experiment's algorithms.

`curve_runs` is always a table from `targets.with_curves`.
"""

import numpy as np
import pandas as pd

from edfa.experiments.analysis import summary, targets
from edfa.io.records import BestKnown
from edfa.model.arrays import Floats
from edfa.plots.gaps import MEASURES
from edfa.plots.style import BLUE, GREY, ORANGE, Spec, axis, layout, line_chart, log_axis, series
from edfa.search.result import CURVE_FIELDS

_LEAST = {"seconds": 1e-4, "successors": 1.0}  # a start costs no successor, and a log scale has no 0
_MOST_STEPS = 300  # A line has at most this many steps.


def run_curve(curve: pd.DataFrame, record: BestKnown | None, effort: str) -> Spec:
    """Draw one run's distance in an upper panel, and its vehicles in a lower panel."""
    traces, shapes = [], []
    for figure, colour, y_axis in (("distance", BLUE, "y"), ("vehicles", ORANGE, "y2")):
        points = {"x": curve[effort].to_numpy(), "y": curve[figure].to_numpy(), "yaxis": y_axis, "name": figure}
        traces.append({"type": "scatter", "mode": "lines+markers", "line": {"color": colour, "shape": "hv"}, **points})
        if known := getattr(record, figure, None):
            label = {"text": "best known", "textposition": "start", "font": {"color": GREY}}
            place = {"xref": "paper", "x0": 0, "x1": 1, "yref": y_axis, "y0": known, "y1": known}
            shapes.append({"type": "line", "line": {"color": GREY, "dash": "dot"}, "label": label, **place})
    step = 1 + int(np.ptp(curve["vehicles"])) // 4
    axes: Spec = {
        "xaxis": axis(effort.capitalize(), anchor="y2", showgrid=True),
        "yaxis": axis("Distance", domain=[0.34, 1], automargin=True),
        "yaxis2": axis("Vehicles", domain=[0, 0.26], dtick=step),
    }
    return {"data": traces, "layout": layout(height=400, shapes=shapes, **axes)}


def quality_curves(curve_runs: pd.DataFrame, measure: str, effort: str) -> Spec:
    """Draw the mean of the best plans so far, from when half of the runs have one. An ended run keeps its result."""
    column, by_distance, traces = CURVE_FIELDS.index(effort), summary.is_by_distance(curve_runs), []
    for index, (label, runs) in enumerate(curve_runs.groupby("algorithm", sort=False)):
        first = max(float(np.median([points[0, column] for points in runs["points"]])), _LEAST[effort])
        moments = np.geomspace(first, max(_most_spent(runs, effort), first * 1.2), 60)
        total = np.zeros(len(moments))
        for run in runs[["points", "reference_vehicles", "reference_distance"]].itertuples():
            best = run.points[(np.searchsorted(run.points[:, column], moments, "right") - 1).clip(0)]
            if measure == "gap":
                total += summary.percent_above(best[:, 3], run.reference_distance)
            else:
                total += (best[:, 2] - run.reference_vehicles).clip(0 if by_distance else -np.inf)
        traces.append(series(label, index, moments, total / len(runs)))
    return line_chart(traces, _effort_axis(traces, effort), axis(MEASURES[measure]))


def time_to_target(curve_runs: pd.DataFrame, within: float, effort: str) -> Spec:
    """Draw the time-to-target plot of Aiex, Resende and Ribeiro (2007)."""
    return _shares_reached(curve_runs, (within,), effort, f"Runs within {within:g}%")


def targets_reached(curve_runs: pd.DataFrame, effort: str) -> Spec:
    return _shares_reached(curve_runs, targets.TARGETS, effort, "Targets reached")


def performance_profile(runs: pd.DataFrame) -> Spec:
    ratios = targets.performance_ratios(runs)
    finite = ratios.to_numpy()[np.isfinite(ratios.to_numpy())]
    end = 1 + max(finite.max(initial=1) - 1, 0.001) * 1.05
    traces = [_steps(label, index, ratios[label].to_numpy(), 1, end) for index, label in enumerate(ratios)]
    ratio_axis = axis("Ratio to the best algorithm", range=[1 - (end - 1) * 0.01, end], showgrid=True)
    return line_chart(traces, ratio_axis, _share_axis("Instances within that ratio"))


def _shares_reached(curve_runs: pd.DataFrame, within: tuple[float, ...], effort: str, title: str) -> Spec:
    reached = np.maximum(targets.times_to_reach(curve_runs, within, effort), _LEAST[effort])
    labels = curve_runs["algorithm"].to_numpy()
    times = {label: reached[labels == label].ravel() for label in dict.fromkeys(labels)}
    end = max(_most_spent(curve_runs, effort), _LEAST[effort] * 10)
    start = min([end / 10, *(float(values.min()) for values in times.values())]) / 1.3
    traces = [_steps(label, index, values, start, end) for index, (label, values) in enumerate(times.items())]
    return line_chart(traces, _effort_axis(traces, effort), _share_axis(title))


def _most_spent(runs: pd.DataFrame, effort: str) -> float:
    last_improvements = [points[-1, CURVE_FIELDS.index(effort)] for points in runs["points"]]
    return float(np.nanmax([*last_improvements, *runs[effort]]))


def _steps(label: str, index: int, values: Floats, start: float, end: float) -> Spec:
    x, y = targets.distribution(values)
    kept = np.linspace(0, len(x) - 1, min(len(x), _MOST_STEPS)).round().astype(int)
    x, y = np.r_[start, x[kept], end], np.r_[0, y[kept], y[-1] if len(y) else 0]
    return series(label, index, x, y, shape="hv")


def _share_axis(title: str) -> Spec:
    return axis(title, range=[-0.02, 1.03], tickformat=".0%")


def _effort_axis(traces: list[Spec], effort: str) -> Spec:
    moments = np.concatenate([trace["x"] for trace in traces])
    return log_axis(effort.capitalize(), float(moments.min()), float(moments.max()))
