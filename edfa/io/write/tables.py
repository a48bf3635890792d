"""A result's schedule and history as tables."""

from collections.abc import Sequence
from typing import Any

from edfa.io.text.csv_cells import csv_text
from edfa.io.write.workbook import workbook_bytes
from edfa.model.instance import Instance
from edfa.model.trip import Trip, Visit
from edfa.search.result import SearchResult

_HISTORY = ("seconds", "successors", "vehicles", "distance", "mean_vehicles", "mean_distance")


def schedule_rows(instance: Instance, trips: Sequence[Trip]) -> list[dict[str, Any]]:
    """A row for each visit, the depot's at both ends included. `load` is on board on leaving."""
    units, has_names = instance.units, any(instance.names)

    def time(value: float) -> str | float:
        return units.time_text(value) if units.clock else round(value, 6)

    def row(trip: Trip, visit: Visit) -> dict[str, Any]:
        return {
            "vehicle": trip.vehicle,
            "stop": visit.id,
            **({"name": instance.names[visit.stop]} if has_names else {}),
            "arrival": time(visit.arrival),
            "wait": round(visit.wait, 2 if units.clock else 6),
            "start": time(visit.start),
            "departure": time(visit.departure),
            "load": round(visit.load, 6),
            **({"date": units.date} if units.date else {}),
        }

    return [row(trip, visit) for trip in trips for visit in trip.visits]


def schedule_csv(result: SearchResult) -> str:
    rows = schedule_rows(result.instance, result.trips)
    return csv_text(list(rows[0]), (list(row.values()) for row in rows))


def schedule_workbook(result: SearchResult) -> bytes:
    """The schedule on one sheet, and any warnings on a second."""
    rows = schedule_rows(result.instance, result.trips)
    sheets: dict[str, list[list[Any]]] = {"Schedule": [list(rows[0]), *(list(row.values()) for row in rows)]}
    if result.warnings:
        sheets["Warnings"] = [["warning"], *([warning] for warning in result.warnings)]
    return workbook_bytes(sheets)


def history_csv(result: SearchResult) -> str:
    rows = ([entry.number, *(round(getattr(entry, name), 6) for name in _HISTORY)] for entry in result.history)
    return csv_text(("generation", *_HISTORY), rows)
