"""Writes a result's schedule and history as tables."""

from collections.abc import Sequence
from typing import Any

from edfa.io.text.csv_cells import csv_text
from edfa.model.explain.paths import credit_of
from edfa.model.plan.trip import BREAK, Trip, Visit
from edfa.model.problem.instance import Instance
from edfa.search.result import SearchResult

_HISTORY = ("seconds", "successors", "vehicles", "distance", "mean_vehicles", "mean_distance", "cost", "unserved")


def schedule_rows(instance: Instance, trips: Sequence[Trip]) -> list[dict[str, Any]]:
    """Return a row for each visit, depot and break. The `load` is what is on board when the vehicle leaves."""
    return [row for trip in trips for row in _trip_rows(instance, trip)]


def _trip_rows(instance: Instance, trip: Trip) -> list[dict[str, Any]]:
    units, rules, has_names = instance.units, instance.rules, any(instance.names)
    has_drivers = any(vehicle.driver for vehicle in rules.vehicles)
    load_titles = [f"load {name}" for name in rules.load_names] if len(rules.load_names) > 1 else ["load"]

    def time(value: float) -> str | float:
        return units.time_text(value) if units.clock else round(value, 6)

    def length(value: float) -> float:
        return round(value, 2 if units.clock else 6)

    def name(visit: Visit) -> str:
        return "on the road" if visit.id == BREAK and trip.rests_on_the_road else instance.names[visit.stop]

    def row(visit: Visit) -> dict[str, Any]:
        return {
            "vehicle": trip.vehicle,
            **({"driver": trip.driver} if has_drivers else {}),
            "stop": visit.id,
            **({"name": name(visit)} if has_names else {}),
            "arrival": time(visit.arrival),
            "wait": length(visit.wait),
            "start": time(visit.start),
            "departure": time(visit.departure),
            **({"late": length(visit.late)} if rules.late_cost is not None else {}),
            **{title: round(load, 6) for title, load in zip(load_titles, visit.loads, strict=True)},
            **({"date": units.date} if units.date else {}),
        }

    return [row(visit) for visit in trip.agenda]


def schedule_table(instance: Instance, trips: Sequence[Trip]) -> list[list[Any]]:
    """Return the schedule's header and rows. The header is there even if no vehicle drives."""
    credit = {"credit": credit_of(instance)} if credit_of(instance) else {}
    rows = [row | credit for row in schedule_rows(instance, trips)]
    return [list(rows[0]), *(list(row.values()) for row in rows)] if rows else [["vehicle", "stop"]]


def unserved_rows(instance: Instance, reasons: dict[str, str]) -> list[dict[str, str]]:
    names = dict(zip(instance.ids, instance.names, strict=True))
    return [
        {"stop": stop, **({"name": names.get(stop, "")} if any(names.values()) else {}), "reason": reason}
        for stop, reason in reasons.items()
    ]


def schedule_csv(result: SearchResult) -> str:
    """Return the schedule as CSV. The unserved stops follow, with no vehicle and with their reason in a last column."""
    header, *rows = schedule_table(result.instance, result.trips)
    if result.unserved:
        header.append("unserved")
        rows = [[*row, ""] for row in rows]
        for one in unserved_rows(result.instance, result.unserved):
            rows.append([(one | {"unserved": one["reason"]}).get(title, "") for title in header])
    return csv_text(header, rows)


def history_csv(result: SearchResult) -> str:
    rows = ([entry.number, *(round(getattr(entry, name), 6) for name in _HISTORY)] for entry in result.history)
    return csv_text(("generation", *_HISTORY), rows)
