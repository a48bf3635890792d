"""From a source to its table and its instance."""

from dataclasses import replace

from edfa.io.addresses.matches import Match, matches_from
from edfa.io.addresses.table import (
    DoubtError,
    doubt_lines,
    doubts_in,
    located,
    with_located_depot,
    with_position_columns,
)
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.reader import interpret, parse
from edfa.io.parse.plans import parse_plan
from edfa.io.parse.sheet import Sheet
from edfa.io.roads.network import Network
from edfa.io.text.contact_headers import DOUBT
from edfa.model.errors import InstanceError
from edfa.model.given_plan import GivenPlan
from edfa.model.instance import Instance
from edfa.planning.recent import Recent
from edfa.planning.source import ADDRESSES, SHAPES, TIMES, Source

_BYTES_A_CELL = 80


def bytes_of(held: object) -> int:
    """Roughly."""
    if isinstance(held, Reading):
        return bytes_of(held.instance)
    if isinstance(held, Instance):
        return 2 * held.distance.nbytes
    if isinstance(held, Sheet):
        has_matrices = held.matrix is not None or held.router_matrices or held.matrix_sheets
        return _BYTES_A_CELL * len(held.rows) * (len(held.header) + (len(held.rows) if has_matrices else 0))
    return 0


_files = Recent[Sheet | Instance](bytes_of)
_readings = Recent[Reading | InstanceError](bytes_of)


def file_table(source: Source) -> Sheet | Instance:
    """The file's own cells, or the whole instance if EDFA exported it."""
    file, choices = source.files["stops"], (source.answers.get("sheet"), source.answers.get("encoding"))
    return _files.get(
        (file.digest, *choices, source.most_customers), lambda: parse(file.content, *choices, source.most_customers)
    )


def corrected_table(source: Source) -> Sheet | Instance:
    table = file_table(source)
    if not isinstance(table, Sheet):
        return table
    if ADDRESSES in source.files:
        table = with_position_columns(table, options_of(source))
    return source.edits_of(table).applied_to(table)


def table_of(source: Source) -> Sheet | Instance:
    """As it was corrected, and with the positions that were looked up."""
    table = corrected_table(source)
    if not isinstance(table, Sheet) or ADDRESSES not in source.files:
        return table
    return _files.get(identity(source), lambda: located(table, options_of(source), matches_of(source)))


def free_row(source: Source) -> int:
    """The number for a new row of its table."""
    table = corrected_table(source)
    assert isinstance(table, Sheet)
    return source.edits_of(table).first_free_row(table)


def matches_of(source: Source) -> dict[str, Match]:
    return matches_from(source.files[ADDRESSES].content) if ADDRESSES in source.files else {}


def doubts_of(source: Source) -> dict[int, str]:
    """By row, the doubts about positions that the user has not yet confirmed or corrected."""
    table = table_of(source)
    if not isinstance(table, Sheet):
        return {}
    if ADDRESSES in source.files:
        table, _ = with_located_depot(table, options_of(source), matches_of(source))
    return doubts_in(table)


def network_of(source: Source) -> Network:
    """What it knows of the roads. That contacts nobody."""
    return Network(None, source.pieces(TIMES), source.pieces(SHAPES))


def read(source: Source) -> Reading | InstanceError:
    def afresh() -> Reading | InstanceError:
        try:
            table, options = table_of(source), options_of(source)
            if isinstance(table, Sheet) and not source.accepts_doubts and (doubts := doubts_of(source)):
                return _doubt_error(table, doubts)
            if isinstance(table, Sheet) and ADDRESSES in source.files:
                table, options = with_located_depot(table, options, matches_of(source))
            return interpret(table, source.name, options)
        except InstanceError as error:
            return InstanceError(str(error))  # without its traceback, which would keep matrices alive

    return _readings.get(identity(source), afresh)


def _doubt_error(table: Sheet, doubts: dict[int, str]) -> DoubtError:
    lines = ["No plan is made until you have checked the doubtful positions.", *doubt_lines(doubts)[:10]]
    if DOUBT in table.header:
        lines.append(f"When a row's position is right, clear its cell in the column {DOUBT}.")
    return DoubtError("\n".join(lines))


def identity(source: Source) -> str:
    """The same for all sources that are read alike."""
    return repr(source.without_pieces(SHAPES).with_file("plan", None))


def reading_of(source: Source) -> Reading:
    reading = read(source)
    if isinstance(reading, InstanceError):
        raise InstanceError(str(reading))
    return reading


def instance_of(source: Source) -> Instance:
    reading = reading_of(source)
    if reading.instance is None:
        raise InstanceError(" ".join(question.text for question in reading.questions))
    return reading.instance


def keys_of(instance: Instance) -> list[int]:
    """Return the key of each stop of an instance as it was read. The depot's is 0."""
    table, stops = instance._table, range(1, instance.customers + 1)
    return [0, *(table.rows[instance.ids[stop]][0] if table else stop for stop in stops)]


def fleet_of(source: Source) -> Sheet | None:
    """The table of vehicles, wherever it comes from."""
    table = table_of(source)
    if source.fleet or not isinstance(table, Sheet):
        return source.fleet
    reading = read(source)
    return table.fleet_sheet or (reading.fleet if isinstance(reading, Reading) else None)


def plan_of(source: Source, instance: Instance) -> GivenPlan:
    """The one that the user drives today, if they have given its file."""
    return parse_plan(source.files["plan"].content, instance, source.plan_columns, source.answers.get("encoding"))


def read_otherwise(source: Source, **choice: str) -> Source:
    """From another `sheet`, or in another `encoding`. Answers and edits stay, and so do the columns that still fit."""
    other = source.answered(**choice)
    old, new = file_table(source), file_table(other)
    assert isinstance(old, Sheet) and isinstance(new, Sheet)
    if old.header == new.header:
        return other
    titles: dict[str | None, str | None] = {title: title for title in new.all_headers()}
    if "encoding" in choice:  # the same columns, spelled otherwise
        titles[None] = None
        titles.update(zip(old.header, new.header, strict=False))
    columns = {field: titles[title] for field, title in source.columns.items() if title in titles}
    return replace(other, columns=columns, ignore=tuple(filter(None, map(titles.get, source.ignore))))


def options_of(source: Source) -> Options:
    files = source.files
    times, distances = (files[role].content if role in files else None for role in ("matrix", "distance_matrix"))
    return Options(
        source.answers,
        source.columns,
        source.ignore,
        times,
        distances,
        source.most_customers,
        source.fleet,
        source.fleet_columns,
        network_of(source.without_pieces(SHAPES)) if source.roads else None,
    )
