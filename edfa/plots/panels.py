"""The player's three figures. The player fills the traces that are left empty here, finding them by name."""

from collections.abc import Sequence

import numpy as np

from edfa.io.samples import BestKnown
from edfa.model.instance import Instance
from edfa.plots.style import BLUE, COLOURS, DASHES, GREEN, ORANGE, Spec, axis, layout, padded
from edfa.search.history import Generation

_MOST_POINTS = 400
_GOLD = "#ffd54a"


def _trace(name: str, mode: str, **more: object) -> Spec:
    return {"type": "scatter", "name": name, "mode": mode, "x": [], "y": [], "hoverinfo": "skip", **more}


def map_panel(instance: Instance, most_vehicles: int) -> Spec:
    x, y = instance.plane.T
    crowded = instance.customers > 300
    routes = [
        _trace("route", "lines", line={"color": colour, "dash": dash, "width": 1 if crowded else 1.8})
        for dash in DASHES
        for colour in COLOURS
    ][:most_vehicles]
    depot = {"symbol": "square", "size": 14, "color": "#111a2e", "line": {"color": _GOLD, "width": 2}}
    traces = [
        _trace("inherited", "lines", line={"color": "rgba(255,200,40,0.45)", "width": 10}),
        *routes,
        _trace(
            "arrows", "markers", marker={"symbol": "triangle-up", "size": 7 if crowded else 9, "line": {"width": 0}}
        ),
        _trace("customers", "markers", hoverinfo="text", marker={"size": 3.5 if crowded else 6.5}),
        _trace("depot", "markers", x=[x[0]], y=[y[0]], hoverinfo="text", marker=depot),
    ]
    bare: Spec = {"showgrid": False, "showticklabels": False}
    return {
        "data": traces,
        "layout": layout(
            xaxis=axis(range=padded(x.min(), x.max(), 0.03), **bare),
            yaxis=axis(range=padded(y.min(), y.max(), 0.03), scaleanchor="x", **bare),
            margin={"l": 2, "r": 2, "t": 2, "b": 2},
        ),
    }


def hamming_scale(customers: int) -> tuple[list[float], Spec]:
    """Where each Hamming distance lies on the swarm's axis, and its ticks.

    One stop more near a tour's start shifts all the rest, so most pairs differ almost everywhere. The
    scale stretches that end.
    """
    places = np.log((customers + 1.5) / (customers + 1.5 - np.arange(customers + 1))).round(3).tolist()
    ticks = [0, *(customers - short for short in (1000, 200, 50, 20, 10, 5, 2, 0) if short < customers * 0.6)]
    return places, {"tickvals": [places[tick] for tick in ticks], "ticktext": list(map(str, ticks))}


def swarm_panel(title: str, most_apart: float, ticks: Spec, distances: Sequence[float]) -> Spec:
    label = {"size": 13, "color": _GOLD, "shadow": ", ".join(["0 0 3px #0c1222"] * 6)}  # legible over other points
    traces = [
        _trace("pull", "lines", line={"color": "rgba(160,185,230,0.16)", "width": 1}),
        _trace("gain", "lines", line={"color": "rgba(255,213,74,0.6)", "width": 1.3}),
        _trace("glow", "markers", marker={"opacity": 0.16}),
        _trace("members", "markers+text", hoverinfo="text", textfont={"size": 9, "color": "#10182b"},
               marker={"size": 15, "line": {"width": 0.5, "color": "#10182b"}}),
        _trace("shown", "markers", marker={"symbol": "circle-open", "size": 24, "color": "#fff", "line": {"width": 2}}),
        _trace("donor", "markers+text", textposition="top center", textfont=label,
               marker={"symbol": "diamond-open", "size": 26, "color": _GOLD, "line": {"width": 2}}),
    ]  # fmt: skip
    return {
        "data": traces,
        "layout": layout(
            xaxis=axis(title, range=padded(0, max(most_apart, 1), 0.08), **ticks),
            yaxis=axis("Distance driven", range=padded(min(distances), max(distances), 0.08)),
        ),
    }


def convergence_panel(history: Sequence[Generation], record: BestKnown | None) -> Spec:
    entries = evenly([entry for entry in history if entry.swarm], _MOST_POINTS)
    numbers = [entry.number for entry in entries]
    span = padded(0, max(numbers[-1], 1), 0.02)
    traces: list[Spec] = []
    ranges = {}
    for figure, field, y_axis in (("vehicles", "vehicles", "y2"), ("distance", "distances", "y")):
        values = [getattr(entry.swarm, field) for entry in entries]
        lows, highs = [row.min().item() for row in values], [row.max().item() for row in values]
        best = [getattr(entry, figure) for entry in entries]
        known = [getattr(record, figure)] if record else []
        low, high = min(lows + best + known), max(highs + known)
        ranges[figure] = [low - 0.5, high + 0.5] if figure == "vehicles" else padded(low, high)
        mean = [getattr(entry, f"mean_{figure}") for entry in entries]
        hover = {"hoverinfo": "all", "hovertemplate": "generation %{x}: %{y:,.6~r}"}
        lines = [
            _trace("spread", "lines", x=numbers + numbers[::-1], y=highs + lows[::-1], fill="toself",
                   fillcolor="rgba(86,180,233,0.22)", line={"width": 0}),
            _trace("mean", "lines", x=numbers, y=mean, line={"color": BLUE, "width": 1.2}, **hover),
            _trace("best known", "lines", x=span, y=known * 2, line={"color": GREEN, "dash": "dash", "width": 1.8}),
            _trace("best", "lines", x=numbers, y=best, line={"color": ORANGE, "width": 2.5}, **hover),
        ]  # fmt: skip
        traces += [line | {"yaxis": y_axis} for line in lines]
    vehicle_step = int(np.ceil(np.ptp(ranges["vehicles"]) / 5))
    return {
        "data": traces,
        "layout": layout(
            xaxis=axis("Generation", range=span, **({"dtick": 1} if numbers[-1] < 6 else {})),
            yaxis=axis("Distance", range=ranges["distance"], domain=[0, 0.58]),
            yaxis2=axis("Vehicles", range=ranges["vehicles"], domain=[0.64, 1], dtick=vehicle_step),
        ),
    }


def evenly(entries: Sequence[Generation], count: int) -> list[Generation]:
    """At most `count` entries, evenly spaced, with the first and the last."""
    picks = np.linspace(0, len(entries) - 1, min(count, len(entries))).round().astype(int)
    return [entries[pick] for pick in picks]
