"""Draws the runs of a class of students as histograms."""

import numpy as np
import pandas as pd

from edfa.model.words import counted
from edfa.plots.style import COLOURS, GREY, Spec, axis, layout, legend_above, plain


def distance_histograms(runs: pd.DataFrame, own_nickname: str | None = None) -> Spec:
    """Draw a histogram for each algorithm, coloured by the number of vehicles. A line marks the student's own run."""
    edges = np.histogram_bin_edges(runs["distance"], min(max(len(runs) // 3, 6), 20))
    names, fleets = list(runs["algorithm"].unique()), sorted(runs["vehicles"].unique())
    most = max(np.histogram(group, edges)[0].max() for _, group in runs.groupby("algorithm")["distance"])
    traces, shapes, axes = [], [], {}
    for row, name in enumerate(names):
        group, number = runs[runs["algorithm"] == name], row + 1 if row else ""
        domain = [1 - (row + 0.92) / len(names), 1 - row / len(names)]
        axes[f"yaxis{number}"] = axis(
            plain(name), domain=domain, range=[0, float(most) * 1.3], dtick=1 + int(most) // 4
        )
        for index, vehicles in enumerate(fleets):
            traces.append(
                {
                    "type": "bar",
                    "name": counted(vehicles, "vehicle"),
                    "x": (edges[:-1] + edges[1:]) / 2,
                    "y": np.histogram(group.loc[group["vehicles"] == vehicles, "distance"], edges)[0],
                    "yaxis": f"y{number}",
                    "marker": {"color": COLOURS[index % len(COLOURS)]},
                    "showlegend": row == 0,
                    "legendgroup": str(index),
                }
            )
        for distance in group.loc[group["nickname"] == own_nickname, "distance"]:
            side = "left" if distance < edges.mean() else "right"
            label = {"text": " you ", "textposition": "end", "textangle": 0, "xanchor": side, "yanchor": "top"}
            place = {"x0": distance, "x1": distance, "yref": f"y{number} domain", "y0": 0, "y1": 1}
            shapes.append(
                {"type": "line", "line": {"color": GREY}, "label": label | {"font": {"color": GREY}}, **place}
            )
    return {
        "data": traces,
        "layout": layout(
            height=130 + 100 * len(names),
            barmode="stack",
            bargap=0.06,
            showlegend=True,
            legend=legend_above() | {"traceorder": "normal"},
            shapes=shapes,
            font={"size": 15, "family": "Source Sans, sans-serif"},
            margin={"l": 55, "r": 10, "t": 40, "b": 50},
            xaxis=axis("Distance", anchor=f"y{len(names)}"),
            **axes,
        ),
    }
