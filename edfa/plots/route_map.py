"""Draws a still map of one plan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from edfa.model.arrays import Floats
from edfa.model.explain.paths import path_of
from edfa.model.explain.stop_text import stop_lines
from edfa.model.problem.geometry import flatten
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import vehicle_text
from edfa.model.words import shortened
from edfa.plots.style import COLOURS, DASHES, GOLD, GREY, Spec, axis, layout, padded, plain

UNSERVED, DOUBTFUL = "#d62839", "#a23bc9"


class Path(NamedTuple):
    """A route as it is drawn."""

    title: str
    place: int  # The vehicle's place in the fleet, from 0. It decides the colour.
    stops: list[int]  # These include the depots.


def paths_of(instance: Instance, routes: Sequence[Sequence[int]], driven_by: Sequence[int] = ()) -> list[Path]:
    paths = []
    for number, route in zip(driven_by or range(1, len(routes) + 1), routes, strict=True):
        vehicle = instance.vehicle(number)
        ends = [] if vehicle.end is None else [vehicle.end]
        paths.append(Path(plain(vehicle_text(vehicle.title)), number - 1, [vehicle.start, *route, *ends]))
    return paths


def stop_label(instance: Instance, stop: int) -> str:
    heading, *lines = map(plain, stop_lines(instance, stop))
    return "<br>".join([f"<b>{heading}</b>", *lines])


def route_map(
    instance: Instance, routes: Sequence[Sequence[int]] = (), height: int = 480, driven_by: Sequence[int] = ()
) -> Spec:
    """Return the figure. Customers that no route visits are hollow. Up to 30 customers are labelled with their ids."""
    x, y = _positions(instance).T.tolist()
    traces: list[Spec] = []
    colours: dict[int, str] = {}

    def points(name: str, stops: Sequence[int]) -> Spec:
        return {
            "type": "scatter",
            "name": name,
            "mode": "markers",
            "x": [x[stop] for stop in stops],
            "y": [y[stop] for stop in stops],
            "hoverinfo": "text",
            "hovertext": [stop_label(instance, stop) for stop in stops],
            "customdata": list(stops),
            "showlegend": False,
        }

    for title, place, stops in paths_of(instance, routes, driven_by):
        colour, dash = COLOURS[place % len(COLOURS)], DASHES[place // len(COLOURS) % len(DASHES)]
        colours |= dict.fromkeys(stops, colour)
        arrows = {"symbol": "arrow", "angleref": "previous", "size": 10 if len(x) < 300 else 5, "standoff": 4}
        line = instance.plane[stops]
        if instance.origin.roads and instance.coordinates is not None:
            line = flatten(instance.coordinates, path_of(instance, stops)[0])
        traces.append(
            {
                "type": "scatter",
                "name": title,
                "mode": "lines" if instance.origin.roads else "lines+markers",
                "x": line[:, 0].tolist(),
                "y": line[:, 1].tolist(),
                "line": {"color": colour, "dash": dash, "width": 1.8},
                "marker": arrows,
                "hoverinfo": "skip",
            }
        )
    everyone = range(1, instance.customers + 1)
    customers = points("customers", everyone)
    customers["marker"] = {
        "size": 3.5 if instance.customers > 300 else 6.5,
        "color": [colours.get(stop, GREY) for stop in everyone],
        "symbol": ["circle" if stop in colours or not routes else "circle-open" for stop in everyone],
    }
    if instance.customers <= 30:
        customers |= _labelled(instance, everyone)
        customers["marker"]["size"] = 10
    traces.append(customers)
    if driven_by and (unserved := [stop for stop in everyone if stop not in colours]):
        crosses = {"symbol": "x", "size": 11 if len(unserved) <= 30 else 4, "color": UNSERVED}
        traces.append(points("Not served", unserved) | {"marker": crosses, "showlegend": True})
    if doubtful := [stop for stop, name in enumerate(instance.ids) if name in instance.origin.doubts]:
        rings = {"symbol": "circle-open", "size": 16, "color": DOUBTFUL, "line": {"width": 2}}
        traces.append(points("Check the position", doubtful) | {"marker": rings, "showlegend": True})
    if away := np.flatnonzero((instance.plane != np.array([x, y]).T).any(axis=1)).tolist():
        texts = [f"{plain(shortened(instance.label(stop), 30))}, far beyond this edge" for stop in away]
        sides = ["middle right" if x[stop] < np.median(x) else "middle left" for stop in away]
        traces.append(
            points("", away)
            | {"mode": "text", "text": [f"\xa0\xa0\xa0{one}\xa0\xa0\xa0" for one in texts], "textposition": sides}
        )
    square = {"symbol": "square", "size": 14, "color": "#111a2e", "line": {"color": GOLD, "width": 2}}
    depots = points("depot", instance.depots) | {"marker": square}
    if 1 < len(instance.depots) <= 30:
        depots |= _labelled(instance, instance.depots)
    bare: Spec = {"showgrid": False, "showticklabels": False}
    return {
        "data": [*traces, depots],
        "layout": layout(
            xaxis=axis(range=padded(min(x), max(x), 0.03), **bare),
            yaxis=axis(range=padded(min(y), max(y), 0.03), scaleanchor="x", **bare),
            height=height,
            margin=dict.fromkeys("lrtb", 16),
        ),
    }


def _positions(instance: Instance) -> Floats:
    """Move each far stop that no road reaches to the map's edge. Otherwise all other stops would be one dot."""
    if not instance.origin.cut_off:
        return instance.plane
    others = instance.plane[[name not in instance.origin.cut_off for name in instance.ids]]
    reach = max(np.ptp(others, axis=0).max(), 1.0)
    low, high = others.min(axis=0), others.max(axis=0)
    is_away = ((instance.plane < low - reach) | (instance.plane > high + reach)).any(axis=1)
    return np.where(is_away[:, None], instance.plane.clip(low - reach / 10, high + reach / 10), instance.plane)


def _labelled(instance: Instance, stops: Sequence[int]) -> Spec:
    names = (instance.ids[stop] for stop in stops)
    return {
        "mode": "markers+text",
        "text": [plain(name if len(name) <= 16 else f"{name[:15]}…") for name in names],
        "textposition": "top center",
        "cliponaxis": False,
    }
