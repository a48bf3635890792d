"""A result as files for other people and programs."""

import json
import math
from html import escape
from typing import Any

from edfa.checker import drive
from edfa.formats.csv_text import csv_text
from edfa.instance import Instance
from edfa.solution import Solution
from edfa.solver import Result

_HISTORY = ("seconds", "successors", "vehicles", "distance", "mean_vehicles", "mean_distance")
_SHEET_STYLE = (
    "body { font: 11pt sans-serif; max-width: 50rem; margin: auto } section + section { break-before: page } "
    "table { width: 100%; border-collapse: collapse } td { padding: 0.4em; border-bottom: 1px solid #999 } "
    "tr:first-child { font-weight: bold }"
)


def schedule(instance: Instance, solution: Solution) -> list[dict[str, Any]]:
    """A row for each visit, the depot's at both ends included. `load` is on board on leaving."""
    time = instance.units.time_text if instance.units.clock else lambda value: round(value, 6)
    named = any(instance.names)
    return [
        {
            "vehicle": vehicle,
            "stop": instance.ids[visit.stop],
            **({"name": instance.names[visit.stop]} if named else {}),
            "arrival": time(visit.arrival),
            "wait": round(visit.start - visit.arrival, 2 if instance.units.clock else 6),
            "start": time(visit.start),
            "departure": time(visit.departure),
            "load": round(visit.load, 6),
        }
        for vehicle, route in enumerate(solution.routes, start=1)
        for visit in drive(instance, route).visits
    ]


def schedule_csv(result: Result) -> str:
    rows = schedule(result.instance, result.best)
    return csv_text(list(rows[0]), (list(row.values()) for row in rows))


def history_csv(result: Result) -> str:
    rows = ([entry.number, *(round(getattr(entry, name), 6) for name in _HISTORY)] for entry in result.history)
    return csv_text(("generation", *_HISTORY), rows)


def summary(result: Result) -> dict[str, Any]:
    instance = result.instance
    return {
        "instance": instance.name,
        "algorithm": result.algorithm,
        "seed": result.seed,
        "vehicles": result.best.vehicles,
        "distance": result.best.distance,
        "routes": [[instance.ids[stop] for stop in route] for route in result.best.routes],
        "generations": result.history[-1].number,
        "seconds": round(result.seconds, 3),
        "stop_reason": result.stop_reason,
        "distance_rule": instance.units.rule,
        "within_fleet": result.within_fleet,
        "left_out": list(instance.left_out),
    }


def geojson(result: Result) -> str:
    """A line for each vehicle, straight from stop to stop, and a point for each visit."""
    instance, routes = result.instance, result.best.routes
    assert instance.coordinates is not None
    positions = dict(zip(instance.ids, instance.coordinates.tolist(), strict=True))

    def feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
        return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}

    features = [
        feature(
            "LineString",
            instance.coordinates[[0, *route, 0]].tolist(),
            {"vehicle": vehicle, "distance": drive(instance, route).distance},
        )
        for vehicle, route in enumerate(routes, start=1)
    ]
    features.append(feature("Point", positions[instance.ids[0]], {"stop": instance.ids[0], "depot": True}))
    features += [
        feature("Point", positions[row["stop"]], row)
        for row in schedule(instance, result.best)
        if row["stop"] != instance.ids[0]
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, "warnings": result.warnings})


def route_sheets(result: Result) -> str:
    """HTML that prints a page for each driver."""
    instance, pages = result.instance, []
    units = instance.units

    def time(value: float) -> str:
        return units.time_text(round(value) if units.clock and math.isfinite(value) else value)

    for vehicle, route in enumerate(result.best.routes, start=1):
        trip = drive(instance, route)
        rows = [("", "Stop", "Window", "Arrive", "Start", "Leave", "Deliver", "Done")]
        for number, visit in enumerate(trip.visits):
            stop = visit.stop
            window = f"{time(instance.ready[stop])} to {time(instance.due[stop])}"
            times = (
                time(visit.arrival) * (number > 0),
                time(visit.start) * (stop > 0),
                time(visit.departure) * (number <= len(route)),
            )
            rows.append(
                (
                    str(number) * (stop > 0),
                    instance.label(stop),
                    window,
                    *times,
                    f"{instance.demand[stop]:.10g}" * (stop > 0),
                    "☐" * (stop > 0),
                )
            )
        table = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows)
        facts = (
            f"{instance.name}: {len(route)} stops, load {trip.visits[0].load:.10g}, distance "
            f"{units.distance_text(trip.distance)}."
        )
        depot, first = trip.visits[:2]
        if (wait := first.start - first.arrival) >= (1 if units.clock else 1e-9):
            later = depot.departure + wait
            facts += (
                f" To spare the wait at the first stop, leave at {time(math.floor(later) if units.clock else later)}."
            )
        notes = "".join(f"<p>{escape(text)}</p>" for text in (facts, *result.warnings))
        pages.append(
            f"<section><h1>Vehicle {vehicle} of {result.best.vehicles}</h1>{notes}<table>{table}</table></section>"
        )
    return (
        f"<!doctype html><meta charset='utf-8'><title>Route sheets</title><style>{_SHEET_STYLE}</style>{''.join(pages)}"
    )
