"""Draws how far an experiment's runs are from the best-known results, as box plots and as a heat map."""

from typing import Any

import numpy as np
import pandas as pd

from edfa.plots.style import COLOURS, Spec, axis, label_axis, layout, plain, rows_height

# Columns of `summary.with_gaps`.
MEASURES = {"extra_vehicles": "Extra vehicles", "gap": "Extra distance (%)"}


def box_plots(values: dict[str, Any], title: str) -> Spec:
    """Draw a box for each name, with whiskers to the extremes. The figure holds only five numbers for each box."""
    traces = []
    for row, numbers in enumerate(values.values()):
        figures = np.nanpercentile(numbers, [0, 25, 50, 75, 100]).tolist()
        box = dict(zip(("lowerfence", "q1", "median", "q3", "upperfence"), ([x] for x in figures), strict=True))
        colour = COLOURS[row % len(COLOURS)]
        traces.append(
            {"type": "box", "orientation": "h", "y": [row], "marker": {"color": colour}, "hoverinfo": "x", **box}
        )
    size = {"height": 90 + rows_height(list(values), 45), "margin": {"l": 10, "r": 10, "t": 10, "b": 45}}
    return {"data": traces, "layout": layout(xaxis=axis(title, showgrid=True), yaxis=label_axis(list(values)), **size)}


def gap_heat_map(gaps: pd.DataFrame, measure: str) -> Spec:
    instances, labels = list(gaps["instance"].unique()), list(gaps["algorithm"].unique())
    means = gaps.groupby(["algorithm", "instance"])[measure].mean().unstack().reindex(index=labels, columns=instances)

    def hover(label: str, name: str, value: float) -> str:
        return f"{plain(label)} on {plain(name)}: {'no run' if pd.isna(value) else f'{value:+.2f}'}"

    trace = {
        "type": "heatmap",
        "x": list(map(plain, instances)),
        "z": means.astype(object).where(means.notna(), None).to_numpy(),
        "hovertext": [[hover(label, *cell) for cell in row.items()] for label, row in means.iterrows()],
        "hoverinfo": "text",
        "colorscale": "Cividis",
        "colorbar": {"thickness": 12, "title": {"text": MEASURES[measure], "side": "right"}},
        "xgap": 1 if len(instances) < 100 else 0,
        "ygap": 1,
    }
    columns = axis(type="category", automargin=True, showgrid=False, tickfont={"size": 10}, tickangle=-90)
    size = {"height": 130 + rows_height(labels, 36), "margin": {"l": 10, "r": 10, "t": 10, "b": 60}}
    return {"data": [trace], "layout": layout(xaxis=columns, yaxis=label_axis(labels), **size)}
