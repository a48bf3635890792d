"""Make an instance from files in two steps: `guess` proposes a mapping, and `builder` applies it."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field, replace

import numpy as np

from edfa.io.parse.formats import parse_program_file
from edfa.io.parse.grid import Table, tables_in
from edfa.io.parse.sheet import Sheet
from edfa.io.parse.solomon import parse_solomon
from edfa.io.reader.builder import build
from edfa.io.reader.builder.positions import read_positions
from edfa.io.reader.builder.vehicles import vehicle_rows
from edfa.io.reader.cells import UnknownDecimalMarkError, UnsupportedError
from edfa.io.reader.guess import MatchedTables, match_all_columns, propose_mapping
from edfa.io.reader.guess.tables import assemble
from edfa.io.reader.mapping import Mapping
from edfa.io.reader.options import COLUMN_ANSWERS, PREFERENCES, Answers, Options
from edfa.io.reader.questions import Inquiry
from edfa.io.write.solomon import fits_solomon_format, solomon_text
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError, Remedy
from edfa.model.explain.hints import hints
from edfa.model.problem.instance import Instance
from edfa.model.problem.rounding import rounded
from edfa.model.words import counted, listing

_RULE_PREFERENCES = ("late_cost", "max_late", "balance")  # the preferences that become rules of the fleet
_FIELD_WORDS = {"opens": "opening time", "closes": "closing time", "service": "service time"}
_PLAIN_QUESTIONS = ("capacity", "speed", "depot")  # Their answers do not change how any cell is read.


@dataclass
class Reading(Inquiry):
    """How the files were read. It has an instance only if it has no questions and no error."""

    format: str = "EDFA instance"
    instance: Instance | None = None
    error: InstanceError | None = None
    columns: MatchedTables | None = None
    vehicle_rows: list[int] = field(default_factory=list)  # for each vehicle of the fleet's table, its row's number
    points: Floats | None = None  # the stops' positions, while the times on the roads between them are missing

    def describe(self) -> list[str]:
        lines = [f"Format: {self.format}."]
        uses = self.columns.stops.sheet.uses if self.columns else []
        if len(uses) > 1:
            lines.append(f"Tables: {', '.join(_with_meaning(use.table.name, use.role) for use in uses)}.")
        for cells in self.columns.tables if self.columns else ():
            used = ", ".join(_with_meaning(title, name) for name, title in cells.headers().items())
            unused = ", ".join(cells.sheet.header[k] for k in cells.unused_columns())
            others = unused and f" Columns that do not affect the routes: {unused}."
            lines.append(f"The columns of the {cells.role}: {used}.{others}")
        return [*lines, *self.notes, *self.defaults]

    def settled(self) -> Answers:
        """Return the tables' roles and the columns' fields as answers, so that a later release reads them alike."""
        tables = self.columns.tables if self.columns else []
        roles = {use.table.name: use.role for cells in tables[:1] for use in cells.sheet.uses}
        unused = [
            f"{one.role}:{one.sheet.header[k]}" for one in tables for k in one.unused_columns() if one.distinct(k)
        ]
        return {"roles": roles, "ignore": unused} | {COLUMN_ANSWERS[cells.role]: cells.headers() for cells in tables}


def parse(files: Sequence[tuple[str, bytes]], options: Options) -> Sheet | Instance:
    """Return the cells of the stops, which a user may still correct, or the whole instance if EDFA exported it.

    Args:
        files: The name and the content of each file. Only the first may have the format of a solver.
        options: Only the encoding, the tables' roles and their keys are used here.
    """
    tables: list[Table] = []
    for name, data in files:
        own = tables_in(data, name, options.get("encoding"))
        for table in own if tables else ():
            is_taken = table.name.lower() in (other.name.lower() for other in tables)
            table.name = name if len(own) == 1 and (is_taken or table.sheet[-1:].isdigit()) else table.name
            while table.name.lower() in (other.name.lower() for other in tables):
                table.name += f" ({name})"
        tables += own
    parsed = None if tables[0].book else parse_program_file(tables[0], options.most_customers)
    if isinstance(parsed, Instance):
        if len(files) > 1:
            raise InstanceError(f"{files[0][0]} is a complete instance, so no other file can be read with it.")
        return parsed
    sheet = assemble(tables, options, parsed and replace(parsed, name=tables[0].name))
    if sheet.encoding:
        sheet.notes.append(f"The text was read as {sheet.encoding}. If letters look wrong, choose another encoding.")
    return sheet


def interpret(parsed: Sheet | Instance, name: str, options: Options) -> Reading:
    """Make an instance from what `parse` returned. Questions and errors are returned in the reading, not raised."""
    if isinstance(parsed, Instance) and options.fleet and fits_solomon_format(parsed):
        rounding = parsed.metric.rounding if parsed.metric else "none"
        parsed = replace(parse_solomon(solomon_text(parsed)), rounding=rounding)
    reading = Reading(options)
    try:
        with np.errstate(over="ignore", invalid="ignore"):  # The instance refuses what is not finite.
            reading.instance = _read(parsed, name, reading) if isinstance(parsed, Sheet) else _adjusted(parsed, options)
    except UnknownDecimalMarkError as error:
        reading.ask("decimal", f"{error} Which is the decimal mark?")
    except InstanceError as error:
        # A fault may come from a likely answer that is wrong, so the questions go first.
        is_provisional = any(question.option not in _PLAIN_QUESTIONS for question in reading.questions)
        if not is_provisional or isinstance(error, UnsupportedError):
            reading.error, reading.questions = copy(error), []  # The original's traceback would keep matrices alive.
    return reading


def _with_meaning(title: str, meaning: str) -> str:
    """Return words such as "Crates as demand". A title that says its meaning stands alone."""
    words = _FIELD_WORDS.get(meaning, meaning.replace("_", " "))
    return title if title.lower() in (meaning, words) else f"{title} as {words}"


def _read(sheet: Sheet, name: str, reading: Reading) -> Instance | None:
    reading.format, reading.columns = sheet.format, match_all_columns(sheet, reading)
    mapping = propose_mapping(reading.columns, reading)
    if mapping and mapping.travel.roads and not reading.questions:
        points = read_positions(mapping.stops, mapping.places, mapping.position_order)
        if points is not None and mapping.travel.roads.table(points).gaps():
            reading.points = points
            reading.ask("roads", "The times on the roads are not yet known for all stops.")
    if mapping is None or reading.questions:
        return None
    instance = _with_preferences(build(mapping, name), reading.options)
    if sheet.finish and not reading.options.is_from_0_3:
        instance = sheet.finish(instance)
    reading.vehicle_rows = [row.number for row in vehicle_rows(mapping.fleet)] if mapping.fleet else []
    _note_hours_and_fleet(instance, mapping, reading)
    return replace(instance, warnings=tuple(reading.warnings))


def _note_hours_and_fleet(instance: Instance, mapping: Mapping, reading: Reading) -> None:
    show, places, fleet = instance.units.time_text, mapping.places, mapping.fleet
    has_hours = 0 in places.hours or any(mapping.stops.text(places.rows[0], name) for name in ("opens", "window"))
    opening = f"Vehicles leave at {show(instance.ready[0])} or later"
    has_shifts = fleet and (fleet.distinct_values("shift") or fleet.distinct_values("shift_start"))
    if instance.units.clock and not (has_hours or has_shifts):
        reading.defaults.append(f"{opening}, because the depot has no opening time.")
    if instance.due[0] == np.inf:
        reading.defaults.append("Vehicles may return at any time.")
    elif instance.units.clock:
        reading.note(f"{opening}, and must be back by {show(instance.due[0])}.")
    if instance.service[0] > 0:
        length = instance.units.duration_text(instance.service[0])
        reading.note(f"Each vehicle spends the depot's service time of {length} there before it leaves.")
    size, listed = mapping.fleet_size, len(reading.vehicle_rows)
    if not fleet:
        capacity = "none needed" if instance.capacity == np.inf else f"{instance.capacity:.10g}"
        reading.note(f"Capacity: {capacity}. Vehicles: {f'at most {size}' if size else 'not limited'}.")
    elif size and size != listed:
        reading.warn(f"The fleet has {counted(size, 'vehicle')} as you asked, although its table lists {listed}.")
    for text in [*instance.warnings, *hints(instance)]:
        reading.warn(text)


def _with_preferences(instance: Instance, options: Options) -> Instance:
    """Add a margin, a cost of lateness and even hours, if the user has asked for them."""
    if options.get("margin") is not None:
        instance = replace(instance, margin=options.get("margin"))
    wishes = {name: options.get(name) for name in _RULE_PREFERENCES if options.get(name) is not None}
    rules = replace(instance.rules, **wishes)
    if rules.late_cost is None and "max_late" in wishes:
        remedy = Remedy("To let a minute late cost 1", {"late_cost": 1}, "type that cost in the tab Vehicles")
        raise InstanceError("A longest delay was given, but the cost of a minute late is missing.", remedy=remedy)
    return instance if rules == instance.rules else replace(instance, stated_rules=rules)


def _adjusted(instance: Instance, options: Options) -> Instance:
    """Apply the few answers that a complete instance can take, and refuse the others."""
    resized = {"capacity", "vehicles"} if instance.is_plain else set()
    allowed = [*sorted(resized), "rounding", *PREFERENCES]
    extras = [name for name in ("matrix", "distance_matrix", "fleet", "roads") if getattr(options, name)]
    if others := sorted(options.answers.keys() - allowed) + extras:
        refused, possible = (listing((name.replace("_", " ") for name in names), 40) for names in (others, allowed))
        fault = f"{instance.name} is complete, so its {refused} cannot be set. You can set only its {possible}."
        raise InstanceError(fault, remedy=Remedy("To read it as it is", dict.fromkeys(others)))
    if resized & options.answers.keys():
        capacity, vehicles = options.get("capacity", instance.capacity), options.get("vehicles", instance.max_vehicles)
        instance = replace(instance, capacity=capacity, max_vehicles=vehicles)
    instance = _with_preferences(instance, options)
    return rounded(instance, options.get("rounding")) if options.get("rounding") else instance
