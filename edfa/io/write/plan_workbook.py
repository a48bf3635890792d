"""Writes a plan as a workbook: the whole schedule, a sheet for each vehicle, and any unserved stops and warnings."""

import re
from collections.abc import Container
from itertools import count
from typing import Any

from edfa.io.parse.plans import SCHEDULE_SHEET
from edfa.io.write.handout import Handout
from edfa.io.write.tables import schedule_table, unserved_rows
from edfa.io.write.workbook import workbook_bytes, xml_text
from edfa.model.explain.paths import credit_of
from edfa.model.plan.trip import Trip
from edfa.model.problem.vehicles import vehicle_text

_RESERVED = (SCHEDULE_SHEET, "Unserved", "Warnings", "Broken rules", "History")  # Excel keeps the last for itself
_LONGEST_NAME = 31
_NOT_IN_A_NAME = re.compile(r"[\\/?*\[\]:'\t\n\r\U00010000-\U0010ffff]")  # Excel counts an emoji as two letters


def plan_workbook(handout: Handout, vehicle: str | None = None) -> bytes:
    """With a `vehicle`, the workbook is for its driver alone, and names no other driver's stop."""
    trips = handout.trips_for(vehicle)
    sheets, headers = {SCHEDULE_SHEET: schedule_table(handout.instance, trips)}, {}
    if broken_rules := handout.broken_rules_for(vehicle):  # first, so that the workbook opens on them
        sheets = {"Broken rules": [["This plan breaks rules"], *([text] for text in broken_rules)]} | sheets
    for trip in trips:
        name = _sheet_name(vehicle_text(trip.vehicle), {taken.lower() for taken in (*sheets, *_RESERVED)})
        above = [handout.heading(trip), handout.day_text, ", ".join(handout.facts(trip)), *handout.alerts(trip)]
        above.append(credit_of(handout.instance))
        sheets[name] = [[text] for text in above if text]
        headers[name] = len(sheets[name])
        sheets[name] += _table(handout, trip)
    if vehicle is None and (unserved := unserved_rows(handout.instance, handout.unserved)):
        sheets["Unserved"] = [list(unserved[0]), *(list(row.values()) for row in unserved)]
    if vehicle is None and handout.warnings:
        sheets["Warnings"] = [["warning"], *([warning] for warning in handout.warnings)]
    return workbook_bytes(sheets, headers)


def _table(handout: Handout, trip: Trip) -> list[list[Any]]:
    lines = handout.lines(trip)
    headings, has_positions = handout.headings(lines), any(line.position for line in lines)
    rows: list[list[Any]] = [["No.", "Stop", *headings.values(), *handout.columns]]
    rows[0] += ["Latitude", "Longitude"] if has_positions else []
    for line in lines:
        details = [line.details.get(title) for title in handout.columns]
        rows.append([line.number, line.place, *map(line.figures.get, headings), *details, *(line.position or ())])
    return rows


def _sheet_name(wanted: str, taken: Container[str]) -> str:
    """Return a sheet name that Excel allows and that is not yet taken."""
    name = _NOT_IN_A_NAME.sub(" ", xml_text(wanted)).strip() or "Vehicle"
    endings = (f" ({number})" if number > 1 else "" for number in count(1))
    return next(one for end in endings if (one := name[: _LONGEST_NAME - len(end)] + end).lower() not in taken)
