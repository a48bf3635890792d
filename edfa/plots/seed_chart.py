"""Draws the results of several algorithms on one instance, with a dot for each seed."""

import pandas as pd

from edfa.model.words import counted, named
from edfa.player.colours import LANE_COLOURS
from edfa.plots.style import GRID, Spec, axis, layout, legend_above, plain, wrapped

_SYMBOLS = ("circle", "diamond", "square", "triangle-up")
_BAND = 0.7  # The algorithms share this part of the height that one number of vehicles has.


def seed_chart(runs: pd.DataFrame, height: int = 440) -> Spec:
    """`runs` has the columns algorithm, seed, vehicles and distance. A click on a dot gives its seed."""
    groups = list(runs.groupby("algorithm", sort=False))
    traces = [
        _dots(str(name), own, lane, _BAND * ((lane + 0.5) / len(groups) - 0.5))
        for lane, (name, own) in enumerate(groups)
    ]
    fewest, most = int(runs["vehicles"].min()), int(runs["vehicles"].max())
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
            xaxis=axis("Distance", fixedrange=True, tickformat=","),
            yaxis=axis("Vehicles", fixedrange=True, **rows),
            margin={"l": 45, "r": 10, "t": 30, "b": 40},
        ),
    }


def _dots(name: str, runs: pd.DataFrame, lane: int, offset: float) -> Spec:
    """Draw one algorithm's runs. Equal runs share a dot, which is larger the more they are."""
    seeds = runs.round({"distance": 2}).groupby(["vehicles", "distance"])["seed"].agg(list)
    dots = [(vehicles, distance, own) for (vehicles, distance), own in zip(seeds.index, seeds, strict=True)]
    sizes = [8 * len(own) ** 0.4 + 2 for *_, own in dots]
    return {
        "name": wrapped(name),
        "mode": "markers",
        "x": [distance for _, distance, _ in dots],
        "y": [vehicles + offset for vehicles, *_ in dots],
        "customdata": [int(own[0]) for *_, own in dots],
        "hovertext": [
            f"{plain(name)}, {named('seed', own, 6)}<br>{counted(vehicles, 'vehicle')}, distance {distance:,.2f}"
            for vehicles, distance, own in dots
        ],
        "hoverinfo": "text",
        "marker": {"color": LANE_COLOURS[lane], "symbol": _SYMBOLS[lane], "size": sizes, "line": {"width": 0}},
    }
