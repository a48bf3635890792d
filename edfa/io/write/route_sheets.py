"""HTML that prints a page for each driver."""

from collections.abc import Sequence
from functools import partial
from html import escape

from edfa.model.checker import is_customer
from edfa.model.fleet_trip import demands_of, pickups_of
from edfa.model.instance import Instance
from edfa.model.stop_text import load_text, windows_text
from edfa.model.trip import BREAK, Trip
from edfa.model.units import Units
from edfa.model.unserved import reasons
from edfa.model.vehicles import vehicle_text
from edfa.model.words import counted
from edfa.search.result import SearchResult

_STYLE = (
    "body { font: 11pt sans-serif; max-width: 50rem; margin: auto } section + section { break-before: page } "
    "table { width: 100%; border-collapse: collapse } td { padding: 0.4em; border-bottom: 1px solid #999 } "
    "tr:first-child { font-weight: bold } .warning { border-left: 4px solid #c97a10; padding-left: 0.6em }"
)
_COLUMNS = ("", "Stop", "Window", "Arrive", "Start", "Late", "Leave", "Deliver", "Collect", "Done", "Position")


def route_sheets(result: SearchResult) -> str:
    warnings = result.warnings
    pages = "".join(_page(result, trip, warnings) for trip in result.trips)
    if result.instance.rules and result.best.unserved:
        pages += _unserved_page(result)
    return f"<!doctype html><meta charset='utf-8'><title>Route sheets</title><style>{_STYLE}</style>{pages}"


def _page(result: SearchResult, trip: Trip, warnings: list[str]) -> str:
    instance, units = result.instance, result.instance.units
    facts = (
        f"{counted(len(trip.stops), 'stop')} of {instance.name}, load {load_text(instance, trip.visits[0].loads)}, "
        f"distance {units.distance_text(trip.distance)}."
    )
    if units.date:
        facts += f" The day is {units.date}."
    if units.clock:
        facts += " The vehicle leaves as late as it can without coming back later."
    notes = f"<p>{escape(facts)}</p>" + "".join(f"<p class=warning>{escape(text)}</p>" for text in warnings)
    rows = _rows(instance, trip)
    columns = [title for title in _COLUMNS if any(title in row for row in rows)]
    loads = " / ".join(filter(None, instance.rules.load_names if instance.rules else ()))
    header = [f"{title} ({loads})" if loads and title in ("Deliver", "Collect") else title for title in columns]
    table = _table([header, *([row.get(title, "") for title in columns] for row in rows)])
    title = f"Vehicle {trip.vehicle} of {result.best.vehicles}"
    if instance.rules:
        title = vehicle_text(trip.vehicle) + (f", {trip.driver}" if trip.driver else "")
    return f"<section><h1>{escape(title)}</h1>{notes}{table}</section>"


def _unserved_page(result: SearchResult) -> str:
    rows = [
        ["Stop", "Why"],
        *([result.instance.label(stop), why] for stop, why in reasons(result.instance, result.best)),
    ]
    return f"<section><h1>Not served</h1>{_table(rows)}</section>"


def _table(rows: list[list[str]]) -> str:
    lines = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def _rows(instance: Instance, trip: Trip) -> list[dict[str, str]]:
    """By column."""
    units, rows, numbers = instance.units, list[dict[str, str]](), iter(range(1, len(trip.visits)))
    for visit in trip.agenda:
        times = {"Arrive": visit.arrival, "Start": visit.start, "Leave": visit.departure}
        row = {"Stop": instance.label(visit.stop), "Window": windows_text(instance, visit.stop, partial(_time, units))}
        if visit.id == BREAK:
            row = {"Stop": "Break"}
            del times["Arrive"]
        elif not is_customer(instance, visit.stop):
            times = {"Arrive": visit.arrival} if rows else {"Leave": visit.departure}
        else:
            row |= {"": str(next(numbers)), "Deliver": _amounts(demands_of(instance, visit.stop)), "Done": "☐"}
            if any(pickups := pickups_of(instance, visit.stop)):
                row["Collect"] = _amounts(pickups)
            if visit.late:
                row["Late"] = units.duration_text(visit.late)
        if units.geographic and instance.coordinates is not None and visit.id != BREAK:
            longitude, latitude = instance.coordinates[visit.stop]
            row["Position"] = f"{latitude:.5f}, {longitude:.5f}"
        rows.append(row | {title: _time(units, value) for title, value in times.items()})
    return rows


def _amounts(amounts: Sequence[float]) -> str:
    return " / ".join(f"{amount:.10g}" for amount in amounts)


def _time(units: Units, value: float) -> str:
    """A clock time is the schedule's without its seconds, so that a driver who keeps to the sheet is never late."""
    return units.time_text(round(value * 60) // 60 if units.clock else value)
