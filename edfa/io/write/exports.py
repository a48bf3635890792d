"""A result as files for other people and programs."""

import json
import math
from collections.abc import Sequence
from html import escape
from typing import Any

from edfa.io.text.csv_cells import csv_text
from edfa.model.checker import Visit, drive
from edfa.model.instance import Instance
from edfa.model.solution import Solution
from edfa.search.solve import Result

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
    for vehicle, route in enumerate(result.best.routes, start=1):
        trip = drive(instance, route)
        rows = _sheet_rows(instance, _leaving_late(trip.visits))
        table = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows)
        facts = (
            f"{len(route)} stop{'s' * (len(route) > 1)} of {instance.name}, load {trip.visits[0].load:.10g}, distance "
            f"{instance.units.distance_text(trip.distance)}. The vehicle leaves so as not to wait at its first stop."
        )
        notes = "".join(f"<p>{escape(text)}</p>" for text in (facts, *result.warnings))
        pages.append(
            f"<section><h1>Vehicle {vehicle} of {result.best.vehicles}</h1>{notes}<table>{table}</table></section>"
        )
    return (
        f"<!doctype html><meta charset='utf-8'><title>Route sheets</title><style>{_SHEET_STYLE}</style>{''.join(pages)}"
    )


def _leaving_late(visits: Sequence[Visit]) -> list[Visit]:
    depot, first, *rest = visits
    departure = depot.departure + first.start - first.arrival
    return [depot._replace(departure=departure), first._replace(arrival=first.start), *rest]


def _sheet_rows(instance: Instance, visits: list[Visit]) -> list[list[str]]:
    units = instance.units
    points = instance.coordinates if units.geographic else None

    def time(value: float) -> str:
        # Down to the minute, so that a driver who keeps to the sheet is never late.
        return units.time_text(math.floor(value + 1e-6) if units.clock else value)

    rows = [["", "Stop", "Window", "Arrive", "Start", "Leave", "Deliver", "Done"] + ["Position"] * (points is not None)]
    for number, (stop, arrival, start, departure, _) in enumerate(visits):
        opens, closes = instance.ready[stop], instance.due[stop]
        rows.append(
            [
                str(number) * (stop > 0),
                instance.label(stop),
                f"{time(opens)} to {time(closes)}" if math.isfinite(closes) else f"from {time(opens)}",
                time(arrival) * (number > 0),
                time(start) * (stop > 0),
                time(departure) * (number < len(visits) - 1),
                f"{instance.demand[stop]:.10g}" * (stop > 0),
                "☐" * (stop > 0),
            ]
            + ([] if points is None else ["{1:.5f}, {0:.5f}".format(*points[stop])])
        )
    return rows
