"""The public functions of `edfa.plots`."""

import pandas as pd
from plotly.graph_objects import Figure

from edfa.api import Result
from edfa.experiments.analysis import summary, targets
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.results.runs import is_runs_table, with_all_columns
from edfa.experiments.run.design import WITHIN
from edfa.experiments.store.experiment import StoredRun
from edfa.experiments.store.runs_frame import swept_columns
from edfa.io.records import best_known
from edfa.model.errors import InputError
from edfa.model.words import counted, listing
from edfa.plots import day_chart, pictures, ranks
from edfa.plots import effort as effort_charts
from edfa.plots.route_map import route_map
from edfa.plots.settings_chart import sweep_chart
from edfa.plots.style import Spec, on_paper
from edfa.stats import analyse

_MEASURES = {"distance": "gap", "vehicles": "extra_vehicles"}


def routes(result: Result | StoredRun) -> Figure:
    """Draw a map of the best plan. `result` comes from `edfa.solve` or `edfa.stored_run`."""
    spec = route_map(result.instance, result.best.routes, driven_by=result.best.driven_by)
    return _figure(spec, _broken_rule(result))


def timeline(result: Result | StoredRun) -> Figure:
    """Draw each vehicle's day and its load in the best plan. `result` comes from `edfa.solve` or `edfa.stored_run`."""
    return _figure(day_chart.timeline(result.instance, result.best), _broken_rule(result))


def convergence(
    results: Result | StoredRun | pd.DataFrame, *, measure: str = "distance", effort: str = "seconds"
) -> Figure:
    """Draw how the best plan improves as the effort grows.

    Args:
        results: The result of one run, or the runs from `edfa.compare`. For those, each algorithm's mean is drawn.
        measure: Whether to draw an experiment's extra "distance" or its extra "vehicles", over the best-known result.
        effort: Whether to count the effort in "seconds" or in "successors", which are the changed plans tried.
    """
    targets.require_effort(effort)
    if isinstance(results, pd.DataFrame):
        return _figure(effort_charts.quality_curves(_runs_with_curves(results), _measure(measure), effort))
    record = results.best_known if isinstance(results, StoredRun) else best_known(results.instance, results.objective)
    return _figure(effort_charts.run_curve(results.curve, record, effort))


def critical_difference(results: pd.DataFrame | Analysis) -> Figure:
    """Draw the mean ranks, with a bar under the algorithms that Holm's test over all pairs cannot tell apart.

    Args:
        results: Any table that `edfa.stats.analyse` takes, or what that returned with `all_pairs=True`.
    """
    analysis = results if isinstance(results, Analysis) else analyse(results, all_pairs=True)
    if not analysis.pairs:
        raise InputError("Analyse with all_pairs=True." if analysis.friedman else " ".join(analysis.notes))
    return _figure(ranks.critical_difference(analysis))


def spread(runs: pd.DataFrame, *, measure: str = "distance") -> Figure:
    """Draw a box plot for each algorithm, of how far its runs are above the best-known result.

    Args:
        runs: The runs from `edfa.compare`.
        measure: Whether to draw the extra "distance" or the extra "vehicles".
    """
    table = summary.with_short_labels(_checked_runs(runs))
    return _figure(pictures.spread_of(table, _measure(measure)).figure)


def time_to_target(runs: pd.DataFrame, within: float | None = None, *, effort: str = "seconds") -> Figure:
    """Draw the share of runs that have reached one target, against the effort.

    Args:
        runs: The runs from `edfa.compare`.
        within: The target, in per cent above the best-known result. By default, it is the hardest that half reach.
        effort: Whether to count the effort in "seconds" or in "successors", which are the changed plans tried.
    """
    curve_runs = _runs_with_curves(runs)
    within = targets.default_target(curve_runs) if within is None else WITHIN.validate(within)
    return _figure(effort_charts.time_to_target(curve_runs, within, effort))


def targets_reached(runs: pd.DataFrame, *, effort: str = "seconds") -> Figure:
    """Draw the share of ten targets, from 50% to 0% above the best-known result, that the runs have reached.

    Args:
        runs: The runs from `edfa.compare`.
        effort: Whether to count the effort in "seconds" or in "successors", which are the changed plans tried.
    """
    return _figure(effort_charts.targets_reached(_runs_with_curves(runs), effort))


def performance_profile(runs: pd.DataFrame) -> Figure:
    """Draw how often each algorithm is within a ratio of the best one. `runs` comes from `edfa.compare`."""
    return _figure(effort_charts.performance_profile(summary.with_short_labels(_checked_runs(runs))))


def sweep(runs: pd.DataFrame, setting: str | None = None, *, measure: str = "distance") -> Figure:
    """Draw how far the runs are above the best-known result, against the values of a setting.

    Args:
        runs: The runs from `edfa.compare`, with a sweep such as "HR-OF:gamma=0.8/0.9".
        setting: The name of a swept setting. By default, it is the first one.
        measure: Whether to draw the mean extra "distance" or the mean extra "vehicles".
    """
    table = _checked_runs(runs)
    swept = list(swept_columns(table))
    if not swept or setting not in (None, *swept):
        raise InputError(f"The swept settings are: {listing(swept) or 'none'}. A sweep is such as HR-OF:gamma=0.8/0.9.")
    return _figure(sweep_chart(table, setting or swept[0], _measure(measure)))


def _figure(spec: Spec, warning: str = "") -> Figure:
    figure = Figure(on_paper(spec))
    return figure.update_layout(title=warning, margin_t=70) if warning else figure


def _broken_rule(result: Result | StoredRun) -> str:
    if result.best.unserved:
        return f"This plan leaves out {counted(len(result.best.unserved), 'stop')}."
    fleet, vehicles = result.instance.max_vehicles, result.best.vehicles
    return f"This plan needs {vehicles} vehicles, but the fleet has {fleet}." if fleet and vehicles > fleet else ""


def _measure(name: str) -> str:
    if name not in _MEASURES:
        raise InputError(f"measure must be distance or vehicles, not {name!r}.")
    return _MEASURES[name]


def _checked_runs(runs: pd.DataFrame) -> pd.DataFrame:
    if not isinstance(runs, pd.DataFrame) or not is_runs_table(runs):
        raise InputError("This figure needs the runs that edfa.compare returns.")
    table = with_all_columns(runs, [])
    summary.require_comparable(table)
    return table


def _runs_with_curves(runs: pd.DataFrame) -> pd.DataFrame:
    curve_runs = targets.with_curves(summary.with_short_labels(_checked_runs(runs)))
    if curve_runs.empty:
        raise InputError("These runs have no curves: their column curve is missing or empty.")
    return curve_runs
