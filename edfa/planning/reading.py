"""Reads a source into its table and its instance, and adapts its answers when its tables change."""

from copy import copy
from dataclasses import replace
from typing import Any

from edfa.io.addresses.matches import Match, matches_from
from edfa.io.addresses.table import (
    DoubtError,
    doubt_lines,
    doubts_in,
    located,
    with_located_depot,
    with_position_columns,
)
from edfa.io.parse.plans import parse_plan
from edfa.io.parse.sheet import Sheet
from edfa.io.reader import Reading, interpret, parse
from edfa.io.reader.options import COLUMN_ANSWERS, Options, validated
from edfa.io.roads.network import Network
from edfa.io.text.headers import DOUBT
from edfa.io.text.ids import plain_id
from edfa.model.errors import InstanceError
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.problem.instance import Instance
from edfa.planning.caching import MemoryCache
from edfa.planning.source import ADDRESSES, SHAPES, TABLE, TIMES, Attachment, CellEdits, Source

_BYTES_A_CELL = 80
CHOICES_OF_TABLES = ("sheet", "encoding", "roles", "keys")  # the answers that change which cells there are


def bytes_of(held: object) -> int:
    """Estimate how much memory a reading, an instance or a table takes."""
    if isinstance(held, Reading):
        return bytes_of(held.instance)
    if isinstance(held, Instance):
        return 2 * held.distance.nbytes
    if isinstance(held, Sheet):
        has_matrices = held.router_matrices or held.matrix_tables
        return _BYTES_A_CELL * len(held.rows) * (len(held.header) + (len(held.rows) if has_matrices else 0))
    return 0


def identity(source: Source) -> str:
    """Return text that is the same for all sources that are read alike."""
    return repr(source.without_pieces(SHAPES).with_file("plan", None))


def _file_identity(source: Source) -> str:
    choices = [answers.get(name) for answers in (source.answers, source.settled) for name in CHOICES_OF_TABLES]
    return repr([source.tables(), choices, source.most_customers])


_tables = MemoryCache(bytes_of)


@_tables.keyed_by(_file_identity)
def file_table(source: Source) -> Sheet | Instance:
    """Return the cells as the file has them, or the whole instance if EDFA exported the file."""
    options = Options(source.answers, most_customers=source.most_customers, settled=source.settled)
    return parse([(file.name, file.content) for file in source.tables()], options)


def file_sheet(source: Source) -> Sheet:
    """Return the cells as the file has them, for a source that is known to be a table."""
    table = file_table(source)
    assert isinstance(table, Sheet)
    return table


def corrected_table(source: Source) -> Sheet | Instance:
    table = file_table(source)
    if not isinstance(table, Sheet):
        return table
    if ADDRESSES in source.files:
        table = with_position_columns(table, options_of(source))
    edits = source.edits_of(table)
    for join in table.joins:  # A row whose key was typed gets that key's details, unless those were typed too.
        keys = {row: plain_id(own[join.key]) for row, own in edits.cells.items() if join.key in own}
        found = {row: join.details.get(key, [""] * len(join.columns)) for row, key in keys.items()}
        edits = CellEdits({row: dict(zip(join.columns, own, strict=True)) for row, own in found.items()}).then(edits)
    return edits.applied_to(table)


def table_of(source: Source) -> Sheet | Instance:
    """Return the table with the user's corrections and with the positions that were looked up."""
    table = corrected_table(source)
    if not isinstance(table, Sheet) or ADDRESSES not in source.files:
        return table
    return _located_table(source, table)


@_tables.keyed_by(lambda source, _table: identity(source))
def _located_table(source: Source, table: Sheet) -> Sheet:
    return located(table, options_of(source), matches_of(source))


def free_row(source: Source) -> int:
    """Return the number for a new row of the source's table."""
    table = corrected_table(source)
    assert isinstance(table, Sheet)
    return source.edits_of(table).first_free_row(table)


def matches_of(source: Source) -> dict[str, Match]:
    return matches_from(source.files[ADDRESSES].content) if ADDRESSES in source.files else {}


def doubts_of(source: Source) -> dict[int, str]:
    """Return, by row, the doubts about positions that the user has not yet confirmed or corrected."""
    table = table_of(source)
    if not isinstance(table, Sheet):
        return {}
    if ADDRESSES in source.files:
        table, _ = with_located_depot(table, options_of(source), matches_of(source))
    return doubts_in(table)


def network_of(source: Source) -> Network:
    """Return the roads that are saved with the source. No router is contacted."""
    return Network(None, source.pieces(TIMES), source.pieces(SHAPES))


@MemoryCache(bytes_of).keyed_by(identity)
def read(source: Source) -> Reading:
    """Return the source's instance, or else the questions or the error that stand in its way."""
    options = options_of(source)
    try:
        table = table_of(source)
        if isinstance(table, Sheet) and not source.accepts_doubts and (doubts := doubts_of(source)):
            reading = interpret(table, source.name, options)
            return replace(reading, instance=None, questions=[], points=None, error=_doubt_error(table, doubts))
        if isinstance(table, Sheet) and ADDRESSES in source.files:
            table, options = with_located_depot(table, options, matches_of(source))
    except InstanceError as error:
        return Reading(options, error=copy(error))
    return interpret(table, source.name, options)


def settled(source: Source) -> Source:
    """Return the source with its mapping written out, so that a better guess in a later release leaves it alone."""
    if "columns" in source.settled or not (reading := read(source)).instance or not reading.columns:
        return source
    return replace(source, settled=validated(source.settled | reading.settled()))


def _doubt_error(table: Sheet, doubts: dict[int, str]) -> DoubtError:
    lines = ["No plan is made until you have checked the doubtful positions.", *doubt_lines(doubts)[:10]]
    if DOUBT in table.header:
        lines.append(f"When a row's position is right, clear its cell in the column {DOUBT}.")
    return DoubtError("\n".join(lines))


def instance_of(source: Source) -> Instance:
    reading = read(source)
    if reading.error:
        raise copy(reading.error)
    if reading.instance is None:
        raise InstanceError(" ".join(question.text for question in reading.questions))
    return reading.instance


def keys_of(instance: Instance) -> list[int]:
    """Return the key of each stop of an instance as it was read. The depot's is 0."""
    table, stops = instance.origin.table, range(1, instance.customers + 1)
    return [0, *(table.rows[instance.ids[stop]][0] if table else stop for stop in stops)]


def fleet_of(source: Source) -> Sheet | None:
    """Return the table of vehicles, wherever it comes from."""
    table = table_of(source)
    if source.fleet or not isinstance(table, Sheet):
        return source.fleet
    columns = read(source).columns
    return table.fleet_sheet or (columns.fleet.sheet if columns and columns.fleet else None)


def plan_of(source: Source, instance: Instance) -> GivenPlan:
    """Return the plan that the user drives at present. The source must have the file of that plan."""
    return parse_plan(source.files["plan"].content, instance, source.plan_columns, source.answers.get("encoding"))


def with_table_choices(source: Source, **choice: Any) -> Source:
    """Choose another sheet, encoding, role or key. The answers and the edits stay, as far as their columns do."""
    return _carried_over(source, source.answered(**choice))


def with_tables(source: Source, files: list[Attachment]) -> Source:
    return _carried_over(source, source.with_tables(files))


def without_table(source: Source, name: str) -> Source:
    """Remove a file that was given beside the first."""
    gone = {use.table.name for use in file_sheet(source).uses if use.table.file == name}
    files = {role: file for role, file in source.files.items() if not (role.startswith(TABLE) and file.name == name)}
    kept = {
        option: {one: text for one, text in source.answers.get(option, {}).items() if one not in gone}
        for option in ("roles", "keys")
    }
    return _carried_over(source, replace(source.answered(**kept), files=files))


def _carried_over(source: Source, other: Source) -> Source:
    """Fit the answers and the edits of `other` to its tables, which differ from those of `source`."""
    old, new = file_sheet(source), file_sheet(other)
    if old.encoding != new.encoding and len(old.uses) == len(new.uses):  # The same columns are spelled otherwise.
        return with_known_columns(other, dict(zip(old.header, new.header, strict=False)))
    if old.all_headers() != new.all_headers():
        other = replace(other, settled={name: one for name, one in other.settled.items() if name != "ignore"})
    if new.depot_sheet and not old.depot_sheet:  # The table of depots takes the place of a depot that was typed.
        other = other.answered(depot=None)
    if old.name != new.name:
        other = other.answered(sheet=new.name)
    elif old.header != new.header and (edits := source.edits_of(old)).cells:  # Another table has been joined.
        places = {k: new.header.index(title) for k, title in enumerate(old.header) if title in new.header}
        cells = {row: {places[k]: text for k, text in own.items() if k in places} for row, own in edits.cells.items()}
        other = replace(other, edits=other.edits | {new.name: CellEdits(cells, edits.deleted)})
    return with_known_columns(other) if old.all_headers() != new.all_headers() else other


def with_known_columns(source: Source, renamed: dict[str, str] | None = None) -> Source:
    """Drop the answers about columns that the source's tables lack. `renamed` leads from old headers to new ones."""
    table, answers, renamed = file_sheet(source), dict(source.answers), renamed or {}
    if ADDRESSES in source.files:
        table = with_position_columns(table, Options())
    sheets = {"stops": table, "vehicles": source.fleet or table.fleet_sheet or table, "depots": table.depot_sheet}
    everywhere = set()
    for role, sheet in sheets.items():
        known = {None, *map(str.lower, sheet.header if sheet else ())}
        chosen = {field: renamed.get(title, title) for field, title in answers.get(COLUMN_ANSWERS[role], {}).items()}
        answers[COLUMN_ANSWERS[role]] = {field: one for field, one in chosen.items() if (one and one.lower()) in known}
        everywhere |= known | {f"{role}:{title}" for title in known}
    renamed = renamed | {f"stops:{old}": f"stops:{new}" for old, new in renamed.items()}
    ignore = (renamed.get(title, title) for title in answers.get("ignore", ()))
    return source.answered(**answers | {"ignore": [title for title in ignore if title.lower() in everywhere]})


def options_of(source: Source) -> Options:
    files = source.files
    times, distances = (files[role].content if role in files else None for role in ("matrix", "distance_matrix"))
    roads = network_of(source.without_pieces(SHAPES)) if source.roads else None
    return Options(
        source.answers, times, distances, source.most_customers, source.fleet, roads, source.settled, source.is_from_0_3
    )
