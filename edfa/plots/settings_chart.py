"""Draws an experiment's results against the values of a swept setting."""

import pandas as pd

from edfa.algorithms import registry
from edfa.experiments.analysis import summary
from edfa.experiments.run.entries import named_settings, short_labels, without_settings
from edfa.experiments.store.runs_frame import swept_columns
from edfa.model.errors import SettingError
from edfa.plots.gaps import MEASURES
from edfa.plots.style import Spec, axis, line_chart, log_axis, plain, series

_WIDE_RANGE = 20  # The axis is logarithmic if the highest value is at least this many times the lowest.


def sweep_chart(runs: pd.DataFrame, setting: str, measure: str) -> Spec:
    """Draw a line for each choice of the other settings. The bars reach one standard error over the seeds."""
    column = swept_columns(runs)[setting]
    gaps = summary.comparable(summary.with_gaps(runs)).dropna(subset=column)
    gaps = gaps[~gaps["algorithm"].isin(list(summary.repeated_algorithms(runs)))]  # they would shrink the bars
    is_number = pd.api.types.is_numeric_dtype(gaps[column]) and not pd.api.types.is_bool_dtype(gaps[column])
    gaps = gaps.assign(value=gaps[column] if is_number else gaps[column].astype(str), line=_lines(gaps, setting))
    varies = gaps.groupby("line")["value"].transform("nunique") > 1
    gaps = gaps[varies] if varies.any() else gaps  # another entry's single point would only squash the lines
    traces = []
    for index, (label, line) in enumerate(gaps.groupby("line", sort=False)):
        by_instance = line.groupby(["value", "instance"], sort=is_number)[measure].agg(["mean", "sem"])
        means = by_instance["mean"].groupby("value", sort=is_number).mean()
        variances = by_instance["sem"].pow(2).groupby("value", sort=is_number)
        errors = variances.sum() ** 0.5 / variances.size()
        values = means.index.to_numpy() if is_number else [plain(value) for value in means.index]
        trace = series(label, index, values, means.to_numpy())
        bars = {"array": errors.to_numpy(), "thickness": 1, "visible": bool(errors.any())}
        traces.append(
            trace | {"mode": "lines+markers" if is_number else "markers", "marker": {"size": 9}, "error_y": bars}
        )
    return line_chart(traces, _setting_axis(setting, gaps["value"], is_number), axis(MEASURES[measure]))


def _lines(gaps: pd.DataFrame, setting: str) -> pd.Series:
    """Return the name of each run's line. An entry outside the sweep joins the line with the same other settings."""
    entries = dict(zip(gaps["algorithm"], gaps["settings"], strict=True))
    names = {label: without_settings(label, [setting]) for label in entries if setting in named_settings([label])}
    lines = {_other_settings(entries[label], setting): name for label, name in names.items()}
    for label, settings in entries.items():
        if label not in names:
            names[label] = lines.setdefault(_other_settings(settings, setting), without_settings(settings, [setting]))
    return gaps["algorithm"].map(names).map(short_labels(set(names.values())))


def _other_settings(settings: str, setting: str) -> str:
    """Return a key that entries share if they differ only in this setting, even under two names such as HR-OF."""
    try:
        algorithm = registry.resolve(settings)
    except SettingError:  # the user's own algorithm
        return without_settings(settings, [setting])
    changes = registry.changed_settings(algorithm, type(algorithm))
    return repr((type(algorithm), {name: value for name, value in changes.items() if name != setting}))


def _setting_axis(setting: str, values: pd.Series, is_number: bool) -> Spec:
    if not is_number or values.empty:
        return axis(plain(setting), type="category")
    low, high = float(values.min()), float(values.max())
    ticks = {"tickvals": sorted(values.unique()), "ticktext": [f"{value:g}" for value in sorted(values.unique())]}
    scale = log_axis(plain(setting), low / 1.2, high * 1.2) if 0 < low * _WIDE_RANGE <= high else axis(plain(setting))
    return scale | ticks if values.nunique() <= 10 else scale
