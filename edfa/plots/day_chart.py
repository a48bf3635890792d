"""Draws each vehicle's day as a timeline, with its peak load beside it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from edfa.model.explain.stop_text import load_text
from edfa.model.plan.checker import is_customer
from edfa.model.plan.solution import Solution, trips_of
from edfa.model.plan.trip import BREAK, Trip, Visit
from edfa.model.problem.instance import Instance
from edfa.model.words import shortened
from edfa.plots.route_map import stop_label
from edfa.plots.style import COLOURS, GREY, Spec, axis, layout, legend_above, plain

_MOST_VEHICLES = 120


def timeline(instance: Instance, solution: Solution) -> Spec:
    """Return the figure, in the colours of the route map. Only the first 120 vehicles are drawn."""
    trips = trips_of(instance, solution)[:_MOST_VEHICLES]
    if not trips:
        return {"data": [], "layout": layout(height=60, xaxis={"visible": False}, yaxis={"visible": False})}
    opening, end = float(instance.ready[instance.depots].min()), max(trip.end for trip in trips)
    opening = max(opening, min(trip.departure for trip in trips) - (end - opening) * 0.1)
    horizon = max(end, min(instance.due[instance.depots].max(), end + (end - opening) * 0.15))
    drives, waits, windows, breaks = (list[tuple[float, float, float]]() for _ in range(4))
    services: list[tuple[int, float, float, str]] = []
    for row, trip in enumerate(trips, start=1):
        for order, (before, visit) in enumerate(pairwise(trip.agenda)):
            drives.append((before.departure, visit.arrival, row))
            if visit.wait:
                waits.append((visit.arrival, visit.start, row))
            if visit.id == BREAK and trip.rest:
                breaks.append((visit.start, visit.departure, row))
            elif is_customer(instance, visit.stop):
                for opens, closes in instance.windows[visit.stop]:
                    if opens <= horizon and closes >= opening:
                        height = row + 0.27 + 0.07 * (order % 4)  # Neighbouring windows must not hide each other.
                        windows.append((max(opens, opening), min(closes, horizon), height))
                services.append((row, visit.start, visit.departure - visit.start, _visit_label(instance, visit)))
    rows, starts, lengths, texts = zip(*services, strict=True)
    shortest = (horizon - opening) / 500  # so that a stop without service time still shows
    lengths_shown = np.maximum(lengths, shortest).tolist()
    loads, load_axis = _loads(instance, trips)
    traces = [
        _segments("Travel", drives, color=GREY, width=3),
        _segments("Wait", waits, color=GREY, width=2, dash="2px,3px"),
        _bars(trips, rows, lengths_shown, name="Service", base=starts, hovertext=texts, hoverinfo="text"),
        _segments("Time window", windows, color="rgba(128,128,128,0.7)", width=1),
        *loads,
    ]
    if breaks:
        traces.append(_segments("Break", breaks, color="rgba(128,128,128,0.4)", width=16))
    shown = "" if len(trips) == solution.vehicles else f" (first {len(trips)} of {solution.vehicles})"
    names = {"tickvals": list(range(1, len(trips) + 1)), "ticktext": list(map(_row_title, trips)), "automargin": True}
    return {
        "data": traces,
        "layout": layout(
            height=95 + max(38 if instance.rules.has_names else 30, 150 // len(trips)) * len(trips),
            barmode="overlay",
            showlegend=True,
            legend=legend_above(),
            margin={"l": 45, "r": 10, "t": 40, "b": 45},
            xaxis=axis("Time", domain=[0, 0.82], **_time_ticks(instance, opening, horizon)),
            xaxis2=load_axis | {"showticklabels": False, "domain": [0.85, 1]},  # each bar has its figure
            yaxis=axis(
                f"Vehicle{shown}" if shown or not instance.rules.has_names else "",
                range=[len(trips) + 0.7, 0.4],
                showgrid=False,
                **names,
            ),
        ),
    }


def _row_title(trip: Trip) -> str:
    return "<br>".join(plain(shortened(text, 18)) for text in (trip.vehicle, trip.driver) if text)


def _visit_label(instance: Instance, visit: Visit) -> str:
    show = instance.units.time_text
    times = f"arrival {show(visit.arrival)}, start {show(visit.start)}, departure {show(visit.departure)}"
    late = f"<br>{instance.units.duration_text(visit.late)} late" if visit.late else ""
    load = plain(load_text(instance, visit.loads))
    return f"{stop_label(instance, visit.stop)}<br>{times}{late}<br>load on leaving {load}"


def _loads(instance: Instance, trips: Sequence[Trip]) -> tuple[list[Spec], Spec]:
    """Return the bars that show how full each vehicle is at its fullest, their figures, and their axis."""
    lengths, texts = zip(*(_fullest(instance, trip) for trip in trips), strict=True)
    rows, shared = list(range(1, len(trips) + 1)), {"xaxis": "x2", "hoverinfo": "skip", "showlegend": False}
    bars = _bars(trips, rows, lengths, opacity=0.55, **shared)
    # A bar's own text would be cut off at the edge of a narrow screen.
    figures = {"mode": "text", "x": [0] * len(rows), "y": rows, "text": texts, "textposition": "middle right"}
    return [bars, figures | shared | {"cliponaxis": False}], axis("Peak<br>load", range=[0, 1])


def _fullest(instance: Instance, trip: Trip) -> tuple[float, str]:
    """Return the highest share of any of its capacities that the vehicle uses, and the figures as text."""
    peaks = np.max([visit.loads for visit in trip.visits], axis=0).tolist()
    kinds = zip(peaks, instance.vehicle(trip.number).capacities, instance.rules.load_names, strict=True)
    peak, capacity, name = max(kinds, key=lambda kind: kind[0] / (kind[1] or 1))
    limit, unit = f"/{capacity:.6g}" if np.isfinite(capacity) else "", f" {plain(name)}" if len(peaks) > 1 else ""
    return peak / (capacity or 1), f"{round(peak, 2):.6g}{limit}{unit}"


def _bars(trips: Sequence[Trip], rows: Sequence[int], lengths: Sequence[float], **more: object) -> Spec:
    marker = {"color": [COLOURS[(trips[row - 1].number - 1) % len(COLOURS)] for row in rows]}
    return {"type": "bar", "orientation": "h", "y": list(rows), "x": lengths, "width": 0.44, "marker": marker, **more}


def _segments(name: str, segments: list[tuple[float, float, float]], **line: object) -> Spec:
    x = [time for start, end, _ in segments for time in (start, end, None)]
    y = [row for *_, row in segments for _ in range(3)]
    behind_the_bars = {"hoverinfo": "skip", "zorder": -1}
    return {"type": "scatter", "name": name, "x": x, "y": y, "mode": "lines", "line": line, **behind_the_bars}


def _time_ticks(instance: Instance, opening: float, horizon: float) -> Spec:
    if not instance.units.clock:
        return {}
    step = 60 * max(1, round((horizon - opening) / 60 / 10))
    ticks = np.arange(opening // 60 * 60, horizon + 1, step).tolist()
    return {"tickvals": ticks, "ticktext": [instance.units.time_text(tick) for tick in ticks]}
