"""Collects what the drivers are handed. The sheets, the workbook and the GPX file all take their lines from here."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cached_property, partial
from typing import NamedTuple

from edfa.io.text.headers import ADDRESS, HOUSE_NUMBER, LOCALITY, NOTES, PHONE, holds
from edfa.model.explain.stop_text import load_text, windows_text
from edfa.model.explain.violation_text import violation_text
from edfa.model.plan.checker import is_customer
from edfa.model.plan.margin import tight_stops
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.trip import BREAK, Trip, Visit, break_place
from edfa.model.plan.violations import Violation
from edfa.model.problem.instance import Instance
from edfa.model.problem.units import Basis, Units
from edfa.model.problem.vehicles import vehicle_text
from edfa.model.words import counted
from edfa.search.result import SearchResult


class Figure(StrEnum):
    """A column of times or loads on a driver's sheet. Its value is its heading."""

    WINDOW, ARRIVE, START, LATE, LEAVE = "Window", "Arrive", "Start", "Late", "Leave"
    DELIVER, COLLECT = "Deliver", "Collect"

    __repr__ = str.__repr__  # Saved days hold `Handout.digest`, which is made from the `repr` of the lines.


class Line(NamedTuple):
    """One line of a driver's sheet: a depot, a stop or the break."""

    number: int | None  # The stop's place in the route, from 1. A depot and the break have none.
    place: str
    figures: dict[Figure, str]
    details: dict[str, str]  # The cells of the planner's own columns, by their headers.
    position: tuple[float, float] | None  # latitude and longitude


@dataclass(frozen=True)
class Handout:
    instance: Instance
    trips: list[Trip]
    unserved: dict[str, str]  # The reason for each unserved stop, by its id.
    warnings: list[str]  # These are for the planner, and not for the drivers.
    date: str
    columns: Sequence[str]  # The columns of the planner's table that are shown with each stop.
    remarks: dict[str, list[str]] = field(default_factory=dict)  # Notes for each driver, by the vehicle's name.

    @classmethod
    def of(cls, result: SearchResult) -> "Handout":
        instance = result.instance
        return cls(
            instance, result.trips, result.unserved, result.warnings, instance.units.date, default_columns(instance)
        )

    def trips_for(self, vehicle: str | None) -> list[Trip]:
        """Return the trip of one vehicle, or all trips for the office."""
        return [trip for trip in self.trips if vehicle in (None, trip.vehicle)]

    @cached_property
    def violations(self) -> dict[str, list[Violation]]:
        """For each vehicle's name, the rules that its trip breaks as it is written."""
        instance = self.instance
        return {trip.vehicle: trip_violations(instance, instance.vehicle(trip.number), trip) for trip in self.trips}

    def broken_rules_for(self, vehicle: str | None) -> list[str]:
        broken = (one for trip in self.trips_for(vehicle) for one in self.violations[trip.vehicle])
        return [f"Broken rule: {violation_text(self.instance, violation)}" for violation in broken]

    @cached_property
    def _tight(self) -> dict[int, float]:
        return tight_stops(self.instance, self.trips)

    def alerts(self, trip: Trip) -> list[str]:
        """Return the broken rules, doubts and remarks that the trip's driver must be told."""
        own = self.broken_rules_for(trip.vehicle)
        if others := sum(map(len, self.violations.values())) - len(own):
            own.append(f"The plan breaks {counted(others, 'rule')} on other routes.")
        return own + self._doubts(trip) + self.remarks.get(trip.vehicle, [])

    def heading(self, trip: Trip) -> str:
        return vehicle_text(trip.vehicle) + (f", {trip.driver}" if trip.driver else "")

    @property
    def day_text(self) -> str:
        try:
            day = date.fromisoformat(self.date)
        except ValueError:
            return self.date
        return f"{day:%A} {day.day} {day:%B %Y}"

    def facts(self, trip: Trip) -> list[str]:
        instance, show = self.instance, partial(sheet_time, self.instance.units)
        facts = [counted(len(trip.calls), "stop"), f"{show(trip.departure)} to {show(trip.end)}"]
        facts += [instance.units.distance_text(trip.distance), f"load {load_text(instance, trip.visits[0].loads)}"]
        if trip.rest:
            facts.append(f"break {show(trip.rest.start)} to {show(trip.rest.end)}{break_place(trip)}")
        elif instance.vehicle(trip.number).rest:
            facts.append("ends before a break is due")
        return [*facts, f"times from {'a matrix' if instance.units.basis is Basis.MATRIX else instance.units.basis}"]

    def lines(self, trip: Trip) -> list[Line]:
        numbers = iter(range(1, len(trip.visits)))
        return [self._line(trip, visit, index == 0, numbers) for index, visit in enumerate(trip.agenda)]

    def headings(self, lines: list[Line]) -> dict[Figure, str]:
        """Return the heading of each figure that any of the lines has."""
        loads = " / ".join(filter(None, self.instance.rules.load_names))
        return {
            figure: f"{figure} ({loads})" if loads and figure in (Figure.DELIVER, Figure.COLLECT) else str(figure)
            for figure in Figure
            if any(figure in line.figures for line in lines)
        }

    def digest(self, trip: Trip) -> str:
        """Return a digest that changes whenever the trip's driver needs a new sheet."""
        faults = [violation_text(self.instance, violation) for violation in self.violations[trip.vehicle]]
        own = faults, self._doubts(trip) + self.remarks.get(trip.vehicle, [])
        return hashlib.sha256(repr((self.heading(trip), self.date, own, self.lines(trip))).encode()).hexdigest()[:16]

    def details(self, stop: int) -> dict[str, str]:
        table, name = self.instance.origin.table, self.instance.ids[stop]
        if table is None or name not in table.rows:
            return {}
        cells = dict(zip(table.header, table.rows[name][1], strict=True))
        return {title: str(cells[title]) for title in self.columns if cells.get(title)}

    def _doubts(self, trip: Trip) -> list[str]:
        doubts = self.instance.origin.doubts
        return [f"{self.instance.label(visit.stop)}: {doubts[visit.id]}" for visit in trip.calls if visit.id in doubts]

    def _line(self, trip: Trip, visit: Visit, is_first: bool, numbers: Iterator[int]) -> Line:
        instance, show = self.instance, partial(sheet_time, self.instance.units)
        stay = {Figure.START: show(visit.start), Figure.LEAVE: show(visit.departure)}
        times = {Figure.ARRIVE: show(visit.arrival)} | stay
        if visit.id == BREAK:
            return Line(None, f"Break{break_place(trip)}", stay, {}, None)
        position, label = position_of(instance, visit.stop), instance.label(visit.stop)
        if not is_customer(instance, visit.stop):
            figure = Figure.LEAVE if is_first else Figure.ARRIVE
            return Line(None, label, {figure: times[figure]}, self.details(visit.stop), position)
        figures = times | {Figure.WINDOW: windows_text(instance, visit.stop, show)}
        if visit.stop in self._tight:
            figures[Figure.WINDOW] += " (tight)"
        figures[Figure.DELIVER] = _amounts(instance.deliveries[visit.stop])
        if any(pickups := instance.pickups[visit.stop]):
            figures[Figure.COLLECT] = _amounts(pickups)
        if visit.late:
            figures[Figure.LATE] = instance.units.duration_text(visit.late)
        return Line(next(numbers), label, figures, self.details(visit.stop), position)


def default_columns(instance: Instance) -> list[str]:
    """Return the headers of the instance's table that hold an address, a phone number or notes."""
    table = instance.origin.table
    if table is None:
        return []
    shown_anyway, kinds = table.columns.get("name"), (ADDRESS, HOUSE_NUMBER, LOCALITY, PHONE, NOTES)
    return [title for title in table.header if title != shown_anyway and any(holds(kind, title) for kind in kinds)]


def position_of(instance: Instance, stop: int) -> tuple[float, float] | None:
    if not instance.units.geographic or instance.coordinates is None:
        return None
    return instance.coordinates.item(stop, 1), instance.coordinates.item(stop, 0)


def sheet_time(units: Units, value: float) -> str:
    """Write a time for a sheet. Seconds are cut off, so that a driver who keeps to the sheet is never late."""
    return units.time_text(round(value * 60) // 60 if units.clock else value)


def _amounts(amounts: Sequence[float]) -> str:
    return " / ".join(f"{amount:.10g}" for amount in amounts)
