"""Draws a heat map of instances by algorithms, which shows where each algorithm wins."""

import zlib

import numpy as np
import pandas as pd

from edfa.experiments.analysis import summary
from edfa.plots.style import ORANGE, Spec, axis, label_axis, layout, plain, rows_height

_ALONE, _SHARED, _SECOND = 0.0, 0.1, 0.2  # places on the colour scale, on which the worst rank is 1
_SCALE = [
    [_ALONE, ORANGE],
    [_SHARED, "rgba(230,159,0,0.42)"],
    [_SECOND, "rgba(128,128,128,0.15)"],
    [1, "rgba(128,128,128,0.7)"],
]


def cell_id(instance: str, algorithm: str) -> int:
    """Return what a click on a cell gives. It stays the same while more instances fill in."""
    return zlib.crc32(f"{instance}\n{algorithm}".encode(errors="replace"))


def winner_map(runs: pd.DataFrame, by: str | None) -> Spec:
    ranks = summary.instance_ranks(runs, by).T
    is_best = ranks.eq(ranks.min())
    behind = _SECOND + (1 - _SECOND) * ((ranks - 2) / max(len(ranks) - 2, 1)).clip(0, 1)
    shades = np.where(is_best, np.where(is_best.sum() > 1, _SHARED, _ALONE), behind)
    figures = ("unserved", "vehicles", "cost") if summary.has_fleets(runs) else ("vehicles", "distance")
    means = {figure: summary.block_means(runs, figure, "instances").round(2).to_dict() for figure in figures}

    def hover(label: str, name: str, rank: float) -> str:
        results = ", ".join(f"{figure} {means[figure][label][name]:,.12g}" for figure in figures)
        return f"{plain(label)} on {plain(name)}: rank {rank:g}<br>{results}"

    texts = [[hover(label, *cell) for cell in row.items()] for label, row in ranks.iterrows()]
    trace = {
        "type": "heatmap",
        "x": list(map(plain, ranks.columns)),
        "z": shades.tolist(),
        "customdata": [[cell_id(name, label) for name in ranks] for label in ranks.index],
        "hovertext": texts,
        "hoverinfo": "text",
        "colorscale": _SCALE,
        "zmin": 0,
        "zmax": 1,
        "showscale": False,
        "xgap": 2 if ranks.shape[1] < 100 else 0,
        "ygap": 2,
    }
    labels = list(ranks.index)
    columns = axis(type="category", automargin=True, showgrid=False, fixedrange=True, tickfont={"size": 11})
    size = {"height": 55 + rows_height(labels, 28), "margin": {"l": 10, "r": 10, "t": 5, "b": 50}}
    return {"data": [trace], "layout": layout(xaxis=columns, yaxis=label_axis(labels) | {"fixedrange": True}, **size)}
