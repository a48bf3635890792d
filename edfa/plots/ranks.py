"""Diagrams of the algorithms' mean ranks."""

from typing import Any

from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.plots.style import BLUE, GREY, ORANGE, Spec, axis, label_axis, layout, legend_above, plain, rows_height

_MARGIN = {"l": 10, "r": 45, "t": 35, "b": 45}  # The figure beside the last dot may reach into the right margin.


def rank_diagram(analysis: Analysis) -> Spec:
    """Draw Holm's test. A band joins the control to the algorithms that do not differ significantly from it."""
    ranks = _best_first(analysis)
    apart = {step.algorithm for step in analysis.holm if step.significant}
    undecided = [name for name in ranks if name not in {*apart, analysis.control}]
    role = "first place" if analysis.control == next(iter(ranks)) else "control"
    traces = [
        _dots(ranks, [name for name in ranks if name == analysis.control], role, ORANGE, "star"),
        _dots(ranks, undecided, "the difference may be luck", GREY, "circle"),
        _dots(ranks, [name for name in ranks if name in apart], "significant difference", BLUE, "diamond"),
    ]
    joined = [rank for name, rank in ranks.items() if name not in apart]
    band = {"type": "rect", "yref": "paper", "x0": joined[0] - 0.04, "x1": joined[-1] + 0.04, "y0": 0, "y1": 1}
    shapes = [band | {"fillcolor": "rgba(230,159,0,0.16)", "line": {"width": 0}, "layer": "below"}]
    return {
        "data": traces,
        "layout": layout(
            height=85 + rows_height(list(ranks), 34),
            showlegend=True,
            legend=legend_above(),
            shapes=shapes if undecided else [],
            xaxis=_rank_axis(len(ranks)),
            yaxis=label_axis(list(ranks)),
            margin=_MARGIN,
        ),
    }


def critical_difference(analysis: Analysis) -> Spec:
    """Draw the diagram of Demšar (2006), with a row for each algorithm. Bars join algorithms that do not differ."""
    ranks, critical = _best_first(analysis), analysis.critical_difference or 0.0
    values, groups = list(ranks.values()), cliques(analysis)
    places = [len(ranks) - 0.2 + 0.4 * number for number in range(len(groups))]
    traces = []
    for (first, last), place in zip(groups, places, strict=True):
        traces.append(_line([values[first] - 0.03, values[last] + 0.03], [place, place], color=ORANGE, width=6))
    for row, rank in enumerate(values):
        bars = [place for (first, last), place in zip(groups, places, strict=True) if first <= row <= last]
        traces.insert(0, _line([rank, rank], [row, max(bars, default=row)], color=GREY, width=1))
    ruler = _line([1, 1 + critical], [-1, -1], color=GREY, width=2) | {
        "mode": "lines+markers+text",
        "marker": {"symbol": "line-ns-open", "size": 9, "color": GREY},
        "text": [f" critical difference {critical:.2f}", ""],
        "textposition": "top right",
    }
    bottom = max(places, default=len(ranks) - 1) + 0.5
    return {
        "data": [*traces, ruler, _dots(ranks, list(ranks), "", BLUE, "circle")],
        "layout": layout(
            height=round(130 + rows_height(list(ranks), 32) + 13 * len(groups)),
            xaxis=_rank_axis(max(len(ranks), 1 + critical)),
            yaxis=label_axis(list(ranks)) | {"range": [bottom, -1.9]},
            margin=_MARGIN | {"t": 10},
        ),
    }


def cliques(analysis: Analysis) -> list[tuple[int, int]]:
    """Return the first and last place, by rank, of each largest group in which no two algorithms differ."""
    names = list(_best_first(analysis))
    apart = {frozenset((pair.first, pair.second)) for pair in analysis.pairs if pair.significant}
    found: list[tuple[int, int]] = []
    for first, name in enumerate(names):
        last = max(place for place in range(first, len(names)) if frozenset((name, names[place])) not in apart)
        if last > first and not (found and found[-1][1] >= last):
            found.append((first, last))
    return found


def _best_first(analysis: Analysis) -> dict[str, float]:
    return dict(sorted(analysis.ranks.items(), key=lambda item: item[1]))


def _rank_axis(highest: float) -> Spec:
    return axis("Mean rank (1 is best)", range=[0.8, highest + 0.2], dtick=1 + highest // 15, showgrid=True)


def _line(x: list[float], y: list[float], **line: Any) -> Spec:
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, "hoverinfo": "skip"}


def _dots(ranks: dict[str, float], names: list[str], legend: str, colour: str, symbol: str) -> Spec:
    rows = {name: row for row, name in enumerate(ranks)}
    return {
        "type": "scatter",
        "name": plain(legend),
        "mode": "markers+text",
        "x": [ranks[name] for name in names],
        "y": [rows[name] for name in names],
        "text": [f" {ranks[name]:.2f}" for name in names],
        "textposition": "middle right",
        "marker": {"color": colour, "symbol": symbol, "size": 14},
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
