"""Draws the figures that only the lesson uses."""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum

import numpy as np

from edfa.lesson.continuous import BOUND, PEAKS, peaks
from edfa.model.arrays import Floats
from edfa.model.problem.instance import Instance
from edfa.plots.route_map import route_map
from edfa.plots.style import BLUE, GREY, ORANGE, Spec, axis, layout, legend_above


class LegChange(Enum):
    """What happens to a leg in a move. Each value holds the legend's label and the line's style."""

    LOST = "lost", {"color": "#e0245e", "width": 2.5, "dash": "dot"}
    ON_OFFER = "only in the other plan", {"color": ORANGE, "width": 2, "dash": "dash"}
    TAKEN = "copied", {"color": ORANGE, "width": 4}
    NEW = "new", {"color": BLUE, "width": 4}


def landscape(history: Floats) -> Spec:
    """Draw the continuous swarm over its hills, with a frame for each generation."""
    # Each hill's contour lines, as shapes: Plotly drops a contour trace while it animates another.
    hills = [
        {
            "type": "circle",
            "x0": x - r,
            "x1": x + r,
            "y0": y - r,
            "y1": y + r,
            "fillcolor": "rgba(95,150,230,0.14)",
            "line": {"width": 0},
            "layer": "below",
        }
        for x, y, height, width in PEAKS.tolist()
        for r in width * np.sqrt(2 * np.log(height / np.arange(0.08, height, 0.1)))
    ]
    points = [
        {"x": swarm[:, 0].round(3), "y": swarm[:, 1].round(3), "marker": {"size": (7 + 12 * peaks(swarm)).round(1)}}
        for swarm in history
    ]
    glow = {"color": "#ffe27a", "opacity": 0.9, "line": {"color": "rgba(255,213,74,0.3)", "width": 6}}
    first = points[0] | {
        "type": "scatter",
        "mode": "markers",
        "hoverinfo": "skip",
        "marker": points[0]["marker"] | glow,
        "ids": list(map(str, range(history.shape[1]))),
    }
    glide = {
        "mode": "immediate",
        "frame": {"duration": 300, "redraw": False},
        "transition": {"duration": 280, "easing": "linear"},
    }
    steps = [{"label": str(g), "method": "animate", "args": [[str(g)], glide]} for g in range(len(history))]
    buttons = [{"label": "Replay", "method": "animate", "args": [None, glide]}]
    no_ticks = {"ticklen": 0, "minorticklen": 0}
    slider = {"steps": steps, "currentvalue": {"prefix": "Generation "}, "x": 0.2, "len": 0.78, **no_ticks}
    menu = {"type": "buttons", "buttons": buttons, "x": 0.17, "y": -0.05, "showactive": False, "bgcolor": "#ffe27a"}
    bare: Spec = {
        "range": [-BOUND, BOUND],
        "showgrid": False,
        "zeroline": False,
        "showticklabels": False,
        "fixedrange": True,
        "constrain": "domain",
    }
    return {
        "data": [first],
        "frames": [{"name": str(g), "data": [frame]} for g, frame in enumerate(points)],
        "autoplay": glide,
        "layout": layout(
            height=500,
            shapes=hills,
            plot_bgcolor="#0c1222",
            xaxis=bare,
            yaxis=bare | {"scaleanchor": "x"},
            margin={"l": 0, "r": 0, "t": 0, "b": 70},
            sliders=[slider],
            updatemenus=[menu],
        ),
    }


def move_lengths(r: int, gamma: float, tried: Sequence[int], generation: int) -> Spec:
    """Draw Eq. 4's upper limit for two fireflies that are r apart, and the lengths that one firefly really got."""
    numbers = np.arange(len(tried))
    limits, drawn = np.maximum(r * gamma**numbers, 2), [n or None for n in tried]
    traces = [
        {"name": f"the largest possible n, for r = {r}", "y": limits, "mode": "lines", "line": {"color": BLUE}},
        {"name": "this firefly's random n", "y": drawn, "mode": "markers", "marker": {"color": ORANGE}},
    ]
    whole_height = {"yref": "paper", "y0": 0, "y1": 1}
    cursor = {"type": "line", "x0": generation, "x1": generation, "line": {"color": GREY}, **whole_height}
    axes: Spec = {"xaxis": axis("Generation g"), "yaxis": axis("Successors n", rangemode="tozero")}
    return {
        "data": traces,
        "layout": layout(height=220, showlegend=True, legend=legend_above(), shapes=[cursor], **axes),
    }


def changed_legs(
    instance: Instance, routes: Sequence[Sequence[int]], marked: Mapping[LegChange, Iterable[tuple[int, int]]]
) -> Spec:
    """Draw a plan in grey, and highlight the legs that are lost, taken, new or on offer."""
    figure, (x, y) = route_map(instance, routes, 410), instance.plane.T.tolist()
    *lines, customers, depot = figure["data"]
    for line in lines:
        line |= {"line": {"color": GREY, "width": 1.2}, "showlegend": False, "marker": line["marker"] | {"size": 8}}
    customers["marker"]["color"] = GREY
    for change, legs in marked.items():
        label, style = change.value
        if ends := [stop for leg in sorted(legs) for stop in (*leg, None)]:
            points = {
                "x": [stop if stop is None else x[stop] for stop in ends],
                "y": [stop if stop is None else y[stop] for stop in ends],
            }
            lines.append({"name": label, "mode": "lines", "line": style, "hoverinfo": "skip", **points})
    figure["layout"] |= {"showlegend": True, "legend": legend_above(), "margin": figure["layout"]["margin"] | {"t": 30}}
    return figure | {"data": [*lines, customers, depot]}
