"""Each vehicle's day, and its load."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from edfa.model.instance import Instance
from edfa.model.schedule import trips_of
from edfa.model.solution import Solution
from edfa.plots.route_map import stop_label
from edfa.plots.style import COLOURS, GREY, Spec, axis, layout, legend_above

_MOST_VEHICLES = 120


def timeline(instance: Instance, solution: Solution) -> Spec:
    """Colours are those of the route map. Only the first 120 vehicles are drawn."""
    trips = trips_of(instance, solution)[:_MOST_VEHICLES]
    show = instance.units.time_text
    end = max(trip.end for trip in trips)
    horizon = min(instance.due[0], end + (end - instance.ready[0]) * 0.15)
    lines: dict[str, list[tuple[float, float, float]]] = {"Travel": [], "Wait": [], "Window": []}
    services: list[tuple[int, float, float, str]] = []
    for vehicle, trip in enumerate(trips, start=1):
        for order, (before, visit) in enumerate(pairwise(trip.visits)):
            lines["Travel"].append((before.departure, visit.arrival, vehicle))
            if visit.wait:
                lines["Wait"].append((visit.arrival, visit.start, vehicle))
            if visit.stop:
                opens, closes = instance.ready[visit.stop], min(instance.due[visit.stop], horizon)
                lines["Window"].append((max(opens, instance.ready[0]), closes, vehicle + 0.27 + 0.07 * (order % 4)))
                times = (
                    f"<br>arrival {show(visit.arrival)}, start {show(visit.start)}, departure {show(visit.departure)}"
                )
                text = f"{stop_label(instance, visit.stop)}{times}<br>load on leaving {visit.load:.6g}"
                services.append((vehicle, visit.start, visit.departure - visit.start, text))
    vehicles, starts, lengths, texts = zip(*services, strict=True)
    loads = [trip.load for trip in trips]
    limited = np.isfinite(instance.capacity)
    rows = list(range(1, len(trips) + 1))
    shortest = (horizon - instance.ready[0]) / 500  # so that a stop without service time still shows
    traces = [
        _segments("Travel", lines["Travel"], color=GREY, width=3),
        _segments("Wait", lines["Wait"], color=GREY, width=2, dash="2px,3px"),
        _bars(
            vehicles,
            np.maximum(lengths, shortest).tolist(),
            name="Service",
            base=starts,
            hovertext=texts,
            hoverinfo="text",
        ),
        _segments("Window for the start of service", lines["Window"], color="rgba(128,128,128,0.7)", width=1),
        _bars(
            rows,
            loads,
            xaxis="x2",
            text=[f"{load:.6g}" for load in loads],
            textangle=0,
            textfont={"size": 12},
            constraintext="none",  # or it shrinks to the bar's height
            hoverinfo="skip",
            showlegend=False,
        ),
    ]
    shown = "" if len(trips) == solution.vehicles else f" (first {len(trips)} of {solution.vehicles})"
    return {
        "data": traces,
        "layout": layout(
            height=95 + max(30, 150 // len(trips)) * len(trips),
            barmode="overlay",
            showlegend=True,
            legend=legend_above(),
            margin={"l": 45, "r": 10, "t": 40, "b": 45},
            xaxis=axis("Time", domain=[0, 0.82], **_time_ticks(instance, horizon)),
            xaxis2=axis(
                f"Load<br>of {instance.capacity:.6g}" if limited else "Load",
                showticklabels=False,  # each bar has its figure
                domain=[0.85, 1],
                range=[0, instance.capacity if limited else max(loads) or 1],
            ),
            yaxis=axis(f"Vehicle{shown}", dtick=1, range=[len(trips) + 0.7, 0.4], showgrid=False),
        ),
    }


def _bars(vehicles: Sequence[int], lengths: Sequence[float], **more: object) -> Spec:
    marker = {"color": [COLOURS[(vehicle - 1) % len(COLOURS)] for vehicle in vehicles]}
    return {"type": "bar", "orientation": "h", "y": vehicles, "x": lengths, "width": 0.44, "marker": marker, **more}


def _segments(name: str, segments: list[tuple[float, float, float]], **line: object) -> Spec:
    x = [time for start, end, _ in segments for time in (start, end, None)]
    y = [row for *_, row in segments for _ in range(3)]
    return {
        "type": "scatter",
        "name": name,
        "x": x,
        "y": y,
        "mode": "lines",
        "line": line,
        "hoverinfo": "skip",
        "zorder": -1,
    }


def _time_ticks(instance: Instance, horizon: float) -> Spec:
    if not instance.units.clock:
        return {}
    step = 60 * max(1, round((horizon - instance.ready[0]) / 60 / 10))
    ticks = np.arange(instance.ready[0] // 60 * 60, horizon + 1, step).tolist()
    return {"tickvals": ticks, "ticktext": [instance.units.time_text(tick) for tick in ticks]}
