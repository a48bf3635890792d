"""Start a new day from a file. If an earlier day's file had the same headers, take over that day's answers."""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from edfa.io.parse.grid import Table
from edfa.io.parse.sheet import Sheet
from edfa.io.reader.options import COLUMN_ANSWERS, RULES
from edfa.model.errors import InputError
from edfa.model.problem.instance import Instance
from edfa.model.words import counted, listing
from edfa.planning.addresses import with_matches_of
from edfa.planning.day import Day
from edfa.planning.reading import (
    CHOICES_OF_TABLES,
    file_sheet,
    file_table,
    fleet_of,
    instance_of,
    matches_of,
    read,
    table_of,
    with_known_columns,
)
from edfa.planning.source import Source
from edfa.search.settings import Setting

_OF_ONE_FILE = ("day", "accept", *CHOICES_OF_TABLES)  # the answers that a new day does not inherit
_DATE_HEADER = re.compile(r"(delivery|route|planned|service|liefer)?[ _]?(date|datum)", re.I)


def headers_of(source: Source) -> str:
    """Return text that is equal for tables with the same headers in any order, and empty for an exported instance."""
    table = file_table(source)
    if not isinstance(table, Sheet):
        return ""
    own = table.header[: table.joins[0].columns.start] if table.joins else table.header
    return "\n".join(sorted(map(str.lower, own)))


def new_day(source: Source, earlier_days: Iterable[Day], today: datetime.date) -> Day:
    """Return a day for the source. The `earlier_days` have the same headers, and the latest comes first."""
    for earlier in earlier_days:
        with suppress(InputError):  # A day whose file was never fully read has no answers to pass on.
            day = _with_answers_of(earlier, instance_of(earlier.source), source)
            date = str(_date_in(day.source) or today)
            reminder = (
                " Both days have the same date. To change the date, click the day's name above."
                if date == earlier.date
                else ""
            )
            return replace(day, date=date, carried=day.carried and day.carried + reminder)
    return Day(source, str(_date_in(source) or today))


def _with_answers_of(earlier: Day, known: Instance, source: Source) -> Day:
    old, given = earlier.source, source
    source = _with_tables_of(old, source)
    answers = {name: value for name, value in old.answers.items() if name not in _OF_ONE_FILE}
    if not answers.get("margin"):  # A day without a margin is an exception, or comes from a release that had none.
        answers.pop("margin", None)
    fleet = source.fleet or _fleet_to_take(old, source)
    new = replace(source, answers=answers | source.answers, fleet=fleet, roads=old.roads)
    new = with_matches_of(old, with_known_columns(new))
    table = table_of(new)
    assert isinstance(table, Sheet)
    headers = {title.lower(): title for title in table.header}
    new = _with_depot_of(known, new)
    # What looks wrong is accepted again only if it is just what the planner accepted before.
    asked = {(question.likely, question.subject) for question in read(new).questions if question.option == "accept"}
    if asked and asked <= read(old).accepted and "accept" in old.answers:
        new = new.answered(accept=old.answers["accept"])
    columns = earlier.sheet_columns and tuple(headers.get(title.lower(), title) for title in earlier.sheet_columns)
    day = Day(new, "", rates=earlier.rates, sheet_columns=columns)
    return replace(day, carried=_inherited_text(earlier, day, given))


def _with_tables_of(old: Source, source: Source) -> Source:
    """Add the files that the earlier day had beside its stops and today lacks, and give each table its earlier role."""
    before = file_sheet(old)

    def earlier_name(table: Table) -> str | None:
        """Return the table's name on the earlier day. A name may hold a date, so the first rows are compared too."""
        tables = (use.table for use in before.uses)
        return next((one.name for one in tables if one.name == table.name or one.top[:1] == table.top[:1]), None)

    def counterparts(new: Source) -> dict[str | None, str]:
        table = file_sheet(new)
        return {earlier_name(use.table): use.table.name for use in table.uses} | {before.name: table.name}

    present = counterparts(source)
    # The details of yesterday's orders say nothing of today's, but the customers' places still hold.
    of_one_day = {join.name for join in before.joins if not join.places}
    lacking = {use.table.file for use in before.uses if use.role != "unused" and use.table.name not in of_one_day}
    lacking -= {use.table.file for use in before.uses if use.table.name in present}
    source = source.with_tables(file for file in old.tables() if file.name in lacking)
    names = counterparts(source)
    chosen = {
        option: {names[name]: one for name, one in old.answers.get(option, {}).items() if name in names}
        for option in ("roles", "keys")
    }
    return source.answered(**chosen)


def _fleet_to_take(old: Source, new: Source) -> Sheet | None:
    """Return the earlier day's vehicles if the new file has none, or has those that the planner corrected then."""
    own, before = fleet_of(new), fleet_of(old.with_fleet(None))
    if own is None:
        return fleet_of(old)
    return old.fleet if before and (own.header, own.rows) == (before.header, before.rows) else None


def _with_depot_of(known: Instance, source: Source) -> Source:
    """Give the earlier depot by its position if its id now stands for another stop, or for none."""
    if known.coordinates is None:
        return source
    position, reading = known.coordinates[0].tolist(), read(source)
    if not reading.error and not reading.asks("depot"):
        found = reading.instance.coordinates if reading.instance else None
        if "depot" not in source.answers or found is None or found[0].tolist() == position:
            return source
    elif reading.error and source.answers.get("depot") != known.ids[0]:
        return source
    return source.answered(depot="{:.10g}, {:.10g}".format(*position[:: -1 if known.units.geographic else 1]))


def _inherited_text(earlier: Day, day: Day, given: Source) -> str:
    source = day.source
    answers = {name: value for name, value in source.answers.items() if name not in given.answers}
    parts = [_answer_text(RULES[name], value) for name, value in answers.items() if name in RULES]
    if files := [file.name for file in source.tables() if file not in given.tables()]:
        parts.append(f"The tables from {listing(files)}")
    if source.fleet and not given.fleet:
        own = fleet_of(given)
        corrected = [row.cells[0] for row in source.fleet.rows if own and row not in own.rows]
        differing = corrected + [row.cells[0] for row in (own.rows if own else ()) if row not in source.fleet.rows]
        if own and differing:
            parts.append(f"Your corrections to {listing(dict.fromkeys(differing))}, which replace what this file says")
        elif not own:
            parts.append(f"The table of vehicles, with {counted(len(source.fleet.rows), 'row')}")
    titles = [title for name in COLUMN_ANSWERS.values() for title in answers.get(name, {}).values() if title]
    if words := [*titles, *(word for name in ("statuses", "slots") for word in answers.get(name, ()))]:
        parts.append(f"The meaning of {listing(words, 20)}")
    if "ignore" in answers:
        parts.append(
            f"The columns that are not used: {listing(title.rpartition(':')[2] for title in answers['ignore'])}"
        )
    if source.roads:
        parts.append("The roads")
    if matches_of(source):
        parts.append("The positions of known addresses, with your corrections")
    if any(day.rates):
        parts.append("The costs")
    if day.sheet_columns is not None:
        parts.append("The columns for the drivers' sheets")
    origin = f"This file has the same headers as {earlier.source.name} of {earlier.date}"
    lines = [f"{origin}, so EDFA took these answers from that day:", *(f"• {part}" for part in parts)]
    return "\n".join([*lines, "You can change them in the tabs below."]) if parts else ""


def _answer_text(rule: Setting, value: object) -> str:
    if rule.kind is bool:
        return f"{rule.label}: {'yes' if value else 'no'}"
    return f"{rule.label}: {rule.choice_label(str(value)) if rule.choices else str(value).removesuffix('.0')}"


def _date_in(source: Source) -> datetime.date | None:
    """Return the date that the file gives for all of its stops, or None."""
    table, reading = table_of(source), read(source)
    texts = [reading.instance.units.date] if reading.instance else []
    header, rows = (table.header, table.rows) if isinstance(table, Sheet) else ([], [])
    for column, title in enumerate(header):
        if _DATE_HEADER.fullmatch(title) and len(cells := {row.cells[column] for row in rows} - {""}) == 1:
            texts += cells
    for text in texts:
        with suppress(ValueError):
            return datetime.datetime.fromisoformat(text).date()
    return None
