"""Draws the results of several algorithms on one instance, with a dot for each seed."""

from typing import NamedTuple

import pandas as pd

from edfa.model.words import named
from edfa.player.colours import LANE_COLOURS
from edfa.plots.style import GRID, Spec, axis, layout, legend_above, plain, wrapped

TITLES = {"vehicles": "Vehicles", "unserved": "Stops not served", "distance": "Distance", "cost": "Cost"}
_SYMBOLS = ("circle", "diamond", "square", "triangle-up")
_BAND = 0.7  # The algorithms share this part of the height of one row.


class Axes(NamedTuple):
    """The columns of the runs that the chart shows."""

    rows: str = "vehicles"
    along: str = "distance"
    rows_count: bool = True  # whether a higher row is better, whatever its place along the row

    @property
    def hint(self) -> str:
        where = "top left" if self.rows_count else "left"
        return f"The best runs are at the {where}. A larger dot means several runs with the same result."


def seed_chart(runs: pd.DataFrame, axes: Axes, height: int = 440) -> Spec:
    """`runs` has the columns algorithm and seed, and those of the axes. A click on a dot gives its seed."""
    groups = list(runs.groupby("algorithm", sort=False))
    traces = [
        _dots(str(name), own, axes, lane, _BAND * ((lane + 0.5) / len(groups) - 0.5))
        for lane, (name, own) in enumerate(groups)
    ]
    fewest, most = int(runs[axes.rows].min()), int(runs[axes.rows].max())
    band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "fillcolor": GRID, "opacity": 0.5, "layer": "below"}
    bands = [band | {"y0": row - 0.5, "y1": row + 0.5, "line": {"width": 0}} for row in range(fewest, most + 1, 2)]
    rows = {"range": [most + 0.5, fewest - 0.5], "dtick": 1 + (most - fewest) // 12, "showgrid": False}
    return {
        "data": traces,
        "layout": layout(
            height=height,
            showlegend=True,
            legend=legend_above() | {"font": {"size": 14}, "itemsizing": "constant"},
            shapes=bands,
            xaxis=axis(TITLES[axes.along], fixedrange=True, tickformat=","),
            yaxis=axis(TITLES[axes.rows], fixedrange=True, **rows),
            margin={"l": 45, "r": 10, "t": 30, "b": 40},
        ),
    }


def _dots(name: str, runs: pd.DataFrame, axes: Axes, lane: int, offset: float) -> Spec:
    """Draw one algorithm's runs. Equal runs share a dot, which is larger the more they are."""
    seeds = runs.round({axes.along: 2}).groupby([axes.rows, axes.along])["seed"].agg(list)
    dots = [(row, value, own) for (row, value), own in zip(seeds.index, seeds, strict=True)]
    sizes = [8 * len(own) ** 0.4 + 2 for *_, own in dots]
    return {
        "name": wrapped(name),
        "mode": "markers",
        "x": [value for _, value, _ in dots],
        "y": [row + offset for row, *_ in dots],
        "customdata": [int(own[0]) for *_, own in dots],
        "hovertext": [
            f"{plain(name)}, {named('seed', own, 6)}<br>"
            f"{TITLES[axes.rows]}: {row}<br>{TITLES[axes.along]}: {value:,.2f}"
            for row, value, own in dots
        ],
        "hoverinfo": "text",
        "marker": {"color": LANE_COLOURS[lane], "symbol": _SYMBOLS[lane], "size": sizes, "line": {"width": 0}},
    }
