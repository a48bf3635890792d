"""HTML that prints a page for each driver."""

from html import escape

from edfa.model.instance import Instance
from edfa.model.trip import Trip, Visit
from edfa.model.units import NO_LIMIT, Units
from edfa.model.words import counted
from edfa.search.result import SearchResult

_STYLE = (
    "body { font: 11pt sans-serif; max-width: 50rem; margin: auto } section + section { break-before: page } "
    "table { width: 100%; border-collapse: collapse } td { padding: 0.4em; border-bottom: 1px solid #999 } "
    "tr:first-child { font-weight: bold } .warning { border-left: 4px solid #c97a10; padding-left: 0.6em }"
)
_COLUMNS = ("", "Stop", "Window", "Arrive", "Start", "Leave", "Deliver", "Done")


def route_sheets(result: SearchResult) -> str:
    pages = "".join(_page(result, trip) for trip in result.trips)
    return f"<!doctype html><meta charset='utf-8'><title>Route sheets</title><style>{_STYLE}</style>{pages}"


def _page(result: SearchResult, trip: Trip) -> str:
    instance, units = result.instance, result.instance.units
    facts = (
        f"{counted(len(trip.stops), 'stop')} of {instance.name}, load {trip.load:.10g}, "
        f"distance {units.distance_text(trip.distance)}."
    )
    if units.date:
        facts += f" The day is {units.date}."
    if units.clock:
        facts += " The vehicle leaves as late as it can without coming back later."
    notes = f"<p>{escape(facts)}</p>" + "".join(f"<p class=warning>{escape(text)}</p>" for text in result.warnings)
    rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in _rows(instance, trip))
    table = "".join(f"<tr>{row}</tr>" for row in rows)
    title = f"Vehicle {escape(trip.vehicle)} of {result.best.vehicles}"
    return f"<section><h1>{title}</h1>{notes}<table>{table}</table></section>"


def _rows(instance: Instance, trip: Trip) -> list[list[str]]:
    units = instance.units
    out, *deliveries, back = trip.visits
    rows = [["", *_place(instance, out), "", "", _time(units, out.departure), "", ""]]
    for number, visit in enumerate(deliveries, start=1):
        times = [_time(units, value) for value in (visit.arrival, visit.start, visit.departure)]
        rows.append([str(number), *_place(instance, visit), *times, f"{instance.demand[visit.stop]:.10g}", "☐"])
    rows.append(["", *_place(instance, back), _time(units, back.arrival), "", "", "", ""])
    if not units.geographic or instance.coordinates is None:
        return [list(_COLUMNS), *rows]
    for row, visit in zip(rows, trip.visits, strict=True):
        longitude, latitude = instance.coordinates[visit.stop]
        row.append(f"{latitude:.5f}, {longitude:.5f}")
    return [[*_COLUMNS, "Position"], *rows]


def _place(instance: Instance, visit: Visit) -> list[str]:
    """The stop, and its window."""
    opens, closes = _time(instance.units, instance.ready[visit.stop]), instance.due[visit.stop]
    window = f"{opens} to {_time(instance.units, closes)}" if closes < NO_LIMIT else f"from {opens}"
    return [instance.label(visit.stop), window]


def _time(units: Units, value: float) -> str:
    """A clock time is the schedule's without its seconds, so that a driver who keeps to the sheet is never late."""
    return units.time_text(round(value * 60) // 60 if units.clock else value)
