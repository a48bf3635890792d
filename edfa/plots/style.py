"""Defines the colours and the layout that all figures share. They are readable on a light and on a dark page."""

import html
import json
import math
import textwrap
from typing import Any

from edfa.player.colours import COLOURS as COLOURS

# A figure as plain data. Building a `go.Figure` costs more than a whole run of the paper's algorithm.
Spec = dict[str, Any]

DASHES = ("solid", "7px,3px", "2px,2px")  # tell routes apart once the colours are used up
BLUE, ORANGE, GREEN, RED, SKY, PINK, YELLOW, GREY = COLOURS
_LINE_DASHES = ("solid", "7px,3px", "2px,2px", "9px,3px,2px,3px", "4px,4px")  # so that lines differ in grey print too
_LABEL_WIDTH = 26  # characters in a line
GOLD = "#ffd54a"
GRID = "rgba(128,128,128,0.18)"
CLEAR = "rgba(0,0,0,0)"


def plain(text: str) -> str:
    """Escape users' text for a figure, which would otherwise read tags and %{templates} in it."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def axis(title: str = "", **more: Any) -> Spec:
    return {"title": {"text": title, "standoff": 4}, "gridcolor": GRID, "zeroline": False, **more}


def layout(**more: Any) -> Spec:
    return {
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "showlegend": False,
        "hovermode": "closest",
        "font": {"size": 12, "family": "Source Sans, sans-serif"},
        "margin": {"l": 52, "r": 10, "t": 8, "b": 38},
        **more,
    }


def padded(low: float, high: float, share: float = 0.05) -> list[float]:
    margin = (high - low) * share or max(abs(high) * 0.01, 0.5)
    return [float(low - margin), float(high + margin)]


def legend_above() -> Spec:
    return {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}


def wrapped(name: str) -> str:
    """Escape a user's label, and break it into as many lines as it needs."""
    if len(name) <= _LABEL_WIDTH:
        return plain(name)
    lines = textwrap.wrap(name.replace(",", ", "), _LABEL_WIDTH, drop_whitespace=False)
    return "<br>".join(map(plain, lines))


def label_axis(names: list[str]) -> Spec:
    """Return a numeric axis with names as ticks, so that a label such as 0.9 is not read as a number."""
    ticks = {"tickvals": list(range(len(names))), "ticktext": list(map(wrapped, names))}
    return axis(range=[len(names) - 0.5, -0.5], automargin=True, showgrid=False) | ticks


def rows_height(names: list[str], least: int) -> int:
    """Return the height of all rows of a `label_axis`, in pixels."""
    lines = max((wrapped(name).count("<br>") + 1 for name in names), default=1)
    return len(names) * max(least, 16 * lines + 4)


def log_axis(title: str, low: float, high: float) -> Spec:
    """Return a logarithmic axis whose title says so. It has two ticks or more, however close the values are."""
    if high < low * 5:
        middle = math.sqrt(low * high)
        low, high = middle / 2.3, middle * 2.3
    factors = (1, 2, 5) if high < low * 1500 else (1,)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [tick for power in powers for factor in factors if low <= (tick := float(f"{factor}e{power}")) <= high]
    return axis(
        f"{title} (log scale)",
        type="log",
        range=[math.log10(low), math.log10(high) + 0.02],
        tickvals=ticks,
        ticktext=[f"{tick:,.10g}" for tick in ticks],
        showgrid=True,
    )


def series(label: str, index: int, x: Any, y: Any, **line: Any) -> Spec:
    """Return the line of one algorithm among several. Its `index` decides its colour and dashes."""
    line |= {"color": COLOURS[index % len(COLOURS)], "dash": _LINE_DASHES[index % len(_LINE_DASHES)]}
    return {"type": "scatter", "mode": "lines", "name": wrapped(label), "x": x, "y": y, "line": line}


def line_chart(traces: list[Spec], x_axis: Spec, y_axis: Spec) -> Spec:
    """Return a chart of the lines, with room for a legend of any length."""
    legend_lines = sum(min(len(trace["name"]) + 8, 35) for trace in traces) // 55
    sizes: Spec = {"height": 340 + 22 * legend_lines, "margin": {"l": 55, "r": 18, "t": 40, "b": 45}}
    return {
        "data": traces,
        "layout": layout(showlegend=True, legend=legend_above(), xaxis=x_axis, yaxis=y_axis, **sizes),
    }


def on_paper(figure: Spec) -> Spec:
    """Give the figure a white background and dark text, for a notebook or a file."""
    font = {"size": 13, "family": "Helvetica, Arial, sans-serif", "color": "#222"}
    paper = {"paper_bgcolor": "white", "plot_bgcolor": "white", "template": {}, "font": font}
    return figure | {"layout": figure["layout"] | paper}


def figure_json(figure: Spec) -> str:
    return json.dumps(figure, default=lambda array: array.tolist(), allow_nan=False)
