"""Colours and layout that all figures share. They read on a light and on a dark page."""

import html
from typing import Any

# A figure as plain data. Building a `go.Figure` costs more than a whole run of the paper's algorithm.
Spec = dict[str, Any]

# Okabe and Ito's palette for colour-blind viewers, with a darker yellow, and grey in place of black.
COLOURS = ("#0f7fc4", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#bfb314", "#8c8c8c")
DASHES = ("solid", "7px,3px", "2px,2px")  # tell routes apart once the colours are used up
BLUE, ORANGE, GREEN, RED, SKY, PINK, YELLOW, GREY = COLOURS
GOLD = "#ffd54a"
GRID = "rgba(128,128,128,0.18)"
CLEAR = "rgba(0,0,0,0)"


def plain(text: str) -> str:
    """Users' text for a figure, which would otherwise read tags and %{templates} in it."""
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
