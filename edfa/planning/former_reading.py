"""Migrate a day that release 0.3.0 stored, by writing out what that release assumed about its file.

That release passed over much that we now honour or ask about. The day's plan was made without it, and must stay as it
is. These choices are kept apart from the user's answers, so that tomorrow's file does not inherit them.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from edfa.io.parse.fleet_table import fleet_likeness
from edfa.io.parse.grid import Table, tables_in
from edfa.io.parse.sheet import Sheet
from edfa.io.reader.cells import Cells
from edfa.io.reader.guess import match_all_columns
from edfa.io.reader.guess.other_columns import holds_other_end
from edfa.io.reader.guess.tables import LOOKS, likely_header, look_of
from edfa.io.reader.options import COLUMN_ANSWERS, PLAN, Answers
from edfa.io.reader.questions import Inquiry
from edfa.io.text.fleet_headers import capacity_columns
from edfa.io.text.headers import columns_for, match_columns, measure_named, position_fields, split_header, words_of
from edfa.model.errors import InputError
from edfa.planning.caching import MemoryCache
from edfa.planning.reading import identity, options_of, read, table_of
from edfa.planning.source import Source

_ALWAYS = {
    "hidden_rows": PLAN,
    "blank_capacity": "unlimited",
    "matrix_origins": "outer",
    "reversed_windows": "overnight",
}
_ASKED_FOR = ("demand", "opens", "closes", "window", "lat", "lon", "position")  # That release asked for these too.
_FLEET_NAME = re.compile(
    r"(my|our)?(vehicles?|trucks?|vans?|fleet|drivers|fahrzeuge|fuhrpark|v[eé]h[ií]cul[eo]s)(info|data|list)?"
)
_VEHICLE = re.compile(r"(vehicle|truck|van|fleet|driver|plate|fahrzeug|v[eé]h[ií]cul).*")
_NEW_WORDS = re.compile(
    r"offload|^account$|prior(?!ity$)|\b(chf|aud|cad|nzd|sek|nok|dkk|pln|czk|inr|jpy|cny|brl|mxn|zar)\b"
    r"|\bper (day|vehicle|use) |\bper (km|mile|hour) .*\b(km|mi|mile|hour|hr|h)$"  # a cost, with its unit after it
)
_MOST_ROUNDS = 4  # An answer can bring up another question.


def as_read_before(source: Source, has_plan: bool) -> Source:
    return replace(source, settled=_choices(source, has_plan))


@MemoryCache(lambda _answers: 0).keyed_by(lambda source, has_plan: (identity(source), has_plan))
def _choices(source: Source, has_plan: bool) -> Answers:
    try:
        settled: Answers = _ALWAYS | {"roles": _roles(source)}
    except InputError:  # The day's page says why its file cannot be read.
        return {}
    source = replace(source, settled=settled)
    with suppress(InputError):
        settled["ignore"] = list(_unread_columns(source, has_plan))
    for _ in range(_MOST_ROUNDS):
        reading = read(replace(source, settled=settled))
        assumed = _assumed(reading.columns.stops, has_plan) if reading.columns else {}
        questions = [one for one in reading.questions if one.option in (*assumed, "roles")]
        for question in questions:
            if question.option == "depot_hours":
                settled = settled | {"small_hours": "night"}
            else:
                settled = question.answered(settled, assumed.get(question.option, "unused"))
        if not questions:
            break
    return settled


def _assumed(stops: Cells, has_plan: bool) -> Answers:
    """Return what that release took for granted where we now ask."""
    assumed = {"rounding": stops.sheet.rounding} | ({"coordinates": "lat-lon"} if "position" in stops else {})
    if has_plan:
        unit = stops.unit("window") or stops.unit("opens") or stops.unit("closes") or None
        assumed |= {"small_hours": "night", "depot_hours": "", "service_unit": "hours", "time_unit": unit or "hours"}
    return assumed


def _unread_columns(source: Source, has_plan: bool) -> Iterator[str]:
    """Yield the columns that the release did not use. Without a plan, those that it asked about stay open."""
    table, inquiry = table_of(source), Inquiry(options_of(source))
    for cells in match_all_columns(table, inquiry).tables if isinstance(table, Sheet) else ():
        header = cells.sheet.header
        asked = {one.subject: one.likely for one in inquiry.questions if one.option == COLUMN_ANSWERS[cells.role]}
        new = [
            k
            for field, k in cells.columns.items()
            if field not in cells.chosen and (_is_new(cells, field) or header[k] in asked)
        ]
        for column in (column for column in [*cells.assignable_columns(), *new] if cells.distinct(column)):
            if has_plan or not (asked.get(header[column]) in _ASKED_FOR or holds_other_end(cells, column)):
                yield f"{cells.role}:{header[column]}"


def _is_new(cells: Cells, field: str) -> bool:
    """Return whether the release did not know the field's header."""
    title = cells.header(field)
    is_a_bare_load = cells.role == "vehicles" and field.startswith("capacity") and not capacity_columns([title])
    is_a_bare_id = cells.role == "stops" and field == "id" and not columns_for("id", [title])
    has_new_words = bool(_NEW_WORDS.search(" ".join(words_of(title))))
    return field.startswith("status") or is_a_bare_load or is_a_bare_id or has_new_words


def _roles(source: Source) -> dict[str, str]:
    """Return each sheet's role in that release, which joined no sheets and knew fewer as vehicles or matrices."""
    tables = tables_in(source.files["stops"].content, encoding=source.answers.get("encoding"))
    if len(tables) == 1:
        return {}
    looks = {table.name: _former_look(table) for table in tables}
    likeliest = min(tables, key=lambda one: (one.is_hidden, LOOKS.index(looks[one.name])))
    stops = source.answers.get("sheet") or likeliest.name
    roles = {stops: "stops"}
    for table in (table for table in tables if table.name != stops):
        role = {"matrix": f"{measure_named(table.name)}s"}.get(looks[table.name], looks[table.name])
        is_used = role in ("vehicles", "depots", "times", "distances") and role not in roles.values()
        roles[table.name] = role if is_used and not table.is_hidden else "unused"
    return roles


def _former_look(table: Table) -> str:
    header = likely_header(table.top)
    columns, likeness, name = match_columns(header), fleet_likeness(table.top), split_header(table.name)[0]
    is_about_vehicles = any(_VEHICLE.fullmatch(split_header(text)[0]) for text in (table.name, *header[:2]))
    was_fleet = (_FLEET_NAME.fullmatch(name) and (likeness or not {"demand", "service"} & columns.keys())) or (
        "demand" not in columns and ("capacity" in columns or (is_about_vehicles and likeness > 1))
    )
    if (look := look_of(table)) != "vehicles" or was_fleet:
        return look
    return "places" if position_fields(columns) and not _VEHICLE.fullmatch(name) else "numbers"
