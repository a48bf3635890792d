"""Pictures of an experiment."""

from typing import Any

import numpy as np
import pandas as pd

from edfa.experiments.statistics import Analysis
from edfa.experiments.task import CURVE_FIELDS
from edfa.plots.style import BLUE, COLOURS, DASHES, GREY, ORANGE, Spec, axis, layout, legend_above, plain

# Columns of `summary.with_gaps`.
MEASURES = {"extra_vehicles": "Extra vehicles", "gap": "Extra distance (%)"}


def rank_diagram(analysis: Analysis) -> Spec:
    """A critical-difference diagram for Holm's test: the band joins the control to those not told from it."""
    ranks = dict(sorted(analysis.ranks.items(), key=lambda item: item[1]))
    apart = {step.algorithm for step in analysis.holm if step.significant}
    groups: dict[str, tuple[list[Any], str, str]] = {
        f"control, {plain(analysis.control or '')}": ([analysis.control], ORANGE, "star"),
        "no significant difference": (
            [name for name in ranks if name not in {*apart, analysis.control}],
            GREY,
            "circle",
        ),
        "differs significantly": ([name for name in ranks if name in apart], BLUE, "diamond"),
    }
    rows = {name: row for row, name in enumerate(ranks)}
    traces = [
        {
            "type": "scatter",
            "name": legend,
            "mode": "markers+text",
            "x": [ranks[name] for name in names if name],
            "y": [rows[name] for name in names if name],
            "text": [f" {ranks[name]:.2f}" for name in names if name],
            "textposition": "middle right",
            "marker": {"color": colour, "symbol": symbol, "size": 14},
            "hoverinfo": "skip",
        }
        for legend, (names, colour, symbol) in groups.items()
    ]
    joined = [rank for name, rank in ranks.items() if name not in apart]
    band = {"type": "rect", "yref": "paper", "x0": joined[0] - 0.04, "x1": joined[-1] + 0.04, "y0": 0, "y1": 1}
    return {
        "data": traces,
        "layout": layout(
            height=130 + 32 * len(ranks),
            showlegend=True,
            legend=legend_above(),
            shapes=[band | {"fillcolor": "rgba(230,159,0,0.16)", "line": {"width": 0}, "layer": "below"}],
            xaxis=axis("Mean rank (1 is best)", range=[0.8, len(ranks) + 0.45], dtick=1, showgrid=True),
            yaxis=_labels(list(ranks)),
            margin={"l": 10, "r": 10, "t": 35, "b": 45},
        ),
    }


def box_plots(values: dict[str, Any], title: str) -> Spec:
    """Whiskers reach the extremes. Only the five figures are sent, however many runs there are."""
    traces = []
    for row, numbers in enumerate(values.values()):
        figures = np.nanpercentile(numbers, [0, 25, 50, 75, 100]).tolist()
        box = dict(zip(("lowerfence", "q1", "median", "q3", "upperfence"), ([x] for x in figures), strict=True))
        colour = COLOURS[row % len(COLOURS)]
        traces.append(
            {"type": "box", "orientation": "h", "y": [row], "marker": {"color": colour}, "hoverinfo": "x", **box}
        )
    size = {"height": 90 + 45 * len(values), "margin": {"l": 10, "r": 10, "t": 10, "b": 45}}
    return {"data": traces, "layout": layout(xaxis=axis(title, showgrid=True), yaxis=_labels(list(values)), **size)}


def gap_heat_map(gaps: pd.DataFrame, measure: str) -> Spec:
    instances, labels = list(gaps["instance"].unique()), list(gaps["algorithm"].unique())
    means = gaps.groupby(["algorithm", "instance"])[measure].mean().unstack().reindex(index=labels, columns=instances)
    trace = {
        "type": "heatmap",
        "z": means.astype(object).where(means.notna(), None).to_numpy(),
        "hovertext": [
            [
                f"{plain(label)} on {plain(name)}: {'no run' if pd.isna(value) else f'{value:+.2f}'}"
                for name, value in row.items()
            ]
            for label, row in means.iterrows()
        ],
        "hoverinfo": "text",
        "colorscale": "Cividis",
        "colorbar": {"thickness": 12},
        "xgap": 1,
        "ygap": 1,
    }
    columns = _labels(instances) | {"range": [-0.5, len(instances) - 0.5], "tickfont": {"size": 10}}
    size = {"height": 130 + 36 * len(labels), "margin": {"l": 10, "r": 10, "t": 10, "b": 60}}
    return {"data": [trace], "layout": layout(xaxis=columns, yaxis=_labels(labels), **size)}


def quality_curves(curves: dict[str, list[tuple[str, Any]]], gaps: pd.DataFrame, measure: str, effort: str) -> Spec:
    """The mean of the best so far, from when half of the runs have a plan. An ended run keeps its result."""
    references = gaps.drop_duplicates("instance").set_index("instance")
    vehicles, distances = references["reference_vehicles"].to_dict(), references["reference_distance"].to_dict()
    column, traces = CURVE_FIELDS.index(effort), []
    for index, (label, runs) in enumerate(curves.items()):
        runs = [(name, curve) for name, curve in runs if name in vehicles]
        if not runs:
            continue
        first = max(float(np.median([curve[0, column] for _, curve in runs])), 1e-4 if effort == "seconds" else 1)
        moments = np.geomspace(first, max(gaps.loc[gaps["algorithm"] == label, effort].max(), first * 1.2), 60)
        total = np.zeros(len(moments))
        for name, curve in runs:
            best = curve[(np.searchsorted(curve[:, column], moments, "right") - 1).clip(0)]
            total += (
                (best[:, 3] / (distances[name] or 1) - 1) * 100 if measure == "gap" else best[:, 2] - vehicles[name]
            )
        line = {"color": COLOURS[index % len(COLOURS)], "dash": DASHES[index % len(DASHES)]}
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": plain(label),
                "x": moments,
                "y": total / len(runs),
                "line": line,
            }
        )
    axes: Spec = {
        "xaxis": axis(effort.capitalize(), type="log", dtick=1, showgrid=True),
        "yaxis": axis(MEASURES[measure]),
    }
    margin = {"l": 50, "r": 10, "t": 40, "b": 45}
    return {"data": traces, "layout": layout(height=340, showlegend=True, legend=legend_above(), margin=margin, **axes)}


def _labels(names: list[str]) -> Spec:
    """A numeric axis with names as ticks, so that a label such as 0.9 is not read as a number."""
    ticks = {"tickvals": list(range(len(names))), "ticktext": [plain(name[:45]) for name in names]}
    return axis(range=[len(names) - 0.5, -0.5], automargin=True, showgrid=False) | ticks
