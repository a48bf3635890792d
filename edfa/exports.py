"""A result as tables."""

from typing import Any

from edfa.checker import drive
from edfa.formats.csv_text import csv_text
from edfa.instance import Instance
from edfa.solution import Solution
from edfa.solver import Result

_HISTORY = ("seconds", "successors", "vehicles", "distance", "mean_vehicles", "mean_distance")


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
