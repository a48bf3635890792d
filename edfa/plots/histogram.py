"""The room's runs as a histogram."""

import numpy as np
import pandas as pd

from edfa.plots.style import COLOURS, GREY, Spec, axis, layout, legend_above, plain


def distance_histogram(runs: pd.DataFrame, own_nickname: str | None = None) -> Spec:
    """A colour for each algorithm. A line marks each of the viewer's own runs."""
    edges = np.histogram_bin_edges(runs["distance"], min(max(len(runs) // 3, 6), 20))
    traces, shapes = [], []
    for index, (name, group) in enumerate(runs.groupby("algorithm", sort=False)):
        colour, counts = COLOURS[index % len(COLOURS)], np.histogram(group["distance"], edges)[0]
        bars = {"x": (edges[:-1] + edges[1:]) / 2, "y": counts}
        legend = f"{plain(name)}: {group['vehicles'].mean():.1f} vehicles"
        traces.append({"type": "bar", "name": legend, "marker": {"color": colour}, **bars})
        for distance in group.loc[group["nickname"] == own_nickname, "distance"]:
            label = {"text": "you", "textposition": "end", "textangle": 0, "yanchor": "top", "font": {"color": GREY}}
            place = {"x0": distance, "x1": distance, "yref": "paper", "y0": 0, "y1": 1}
            shapes.append({"type": "line", "line": {"color": colour, "dash": "dot"}, "label": label, **place})
    most = max(int(trace["y"].max()) for trace in traces)
    return {
        "data": traces,
        "layout": layout(
            height=320,
            barmode="group",
            bargap=0.12,
            showlegend=True,
            legend=legend_above(),
            shapes=shapes,
            font={"size": 15, "family": "Source Sans, sans-serif"},
            margin={"l": 50, "r": 10, "t": 40, "b": 50},
            xaxis=axis("Distance"),
            yaxis=axis("Runs", dtick=1 + most // 6, range=[0, most * 1.15]),
        ),
    }
