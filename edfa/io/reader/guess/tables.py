"""Guess what each sheet or file is for, and join them into one sheet of stops."""

import re
from contextlib import suppress
from itertools import pairwise

from edfa.io.parse.fleet_table import fleet_likeness, fleet_table
from edfa.io.parse.formats import MOST_ROWS
from edfa.io.parse.grid import Row, Table
from edfa.io.parse.matrices.router import is_json
from edfa.io.parse.sheet import Sheet, Use
from edfa.io.parse.table import parse_table
from edfa.io.reader.guess.joins import adds_to, find_key, joined, lists_orders
from edfa.io.reader.guess.other_columns import is_harmless
from edfa.io.reader.guess.rows import may_leave_out_rows
from edfa.io.reader.options import Options
from edfa.io.text.headers import end_columns, match_columns, measure_named, position_fields, split_header
from edfa.io.text.numbers import looks_numeric
from edfa.io.text.times import is_time_of_day
from edfa.model.errors import InstanceError
from edfa.model.words import listing, quoted

# What a table looks like, in the order in which it is taken for the stops. "places" have positions.
LOOKS = ("places", "numbers", "depots", "vehicles", "matrix", "text")
_DEPOTS = re.compile(
    r"(depots?|warehouses?|hubs?|dcs?|yards?|bases?|kitchens?|lager|dépôts?|dep[oó]sitos?|almac[eé]n)"
    r"(info|data|locations?)?"
)
_VEHICLES = re.compile(
    r"(my|our)?(vehicles?|trucks?|vans?|lorr(y|ies)|bus(es)?|cars?|fleet|drivers|fahrzeuge|fuhrpark|v[eé]h[ií]cul[eo]s)"
    r"(info|data|list|types?)?"
)
_VEHICLE = re.compile(r"(vehicle|truck|van|lorry|fleet|driver|plate|fahrzeug|v[eé]h[ií]cul).*")
_SHARED_ROLES = {"details", "unused"}  # Several tables may have these roles.
_OTHER_ROWS = 200  # titles, totals and depots, which a table may have besides its customers


def assemble(tables: list[Table], options: Options, stops: Sheet | None = None) -> Sheet:
    """Return the sheet of stops, with all that the other tables add. `stops` is given if its format is a solver's."""
    given = _given_roles(tables, options)
    if stops is None:
        stops = _find_stops(tables, given, options)
    for table in tables:
        if table.name == stops.name:
            stops.uses.append(Use(table, "stops"))
            continue
        use = Use(table, given[table.name]) if table.name in given else _likely_use(table, stops, options)
        if table.name not in given and use.role in set(given.values()) - _SHARED_ROLES:
            use = Use(table, "unused")
        try:
            stops = _with_table(stops, use, options)
        except InstanceError as error:
            if table.name in given:
                raise InstanceError(f"{table.name}: {error}", remedy=error.remedy) from None
            use = Use(table, "unused", f"{table.name} cannot be read as {use.role}. {error}")
        stops.uses.append(use)
    stops.encoding = next((table.encoding for table in tables if table.encoding), stops.encoding)
    return stops


def _given_roles(tables: list[Table], options: Options) -> dict[str, str]:
    names, roles = {table.name.lower(): table.name for table in tables}, options.answers.get("roles", {})
    if sheet := options.get("sheet"):
        roles = {name: "unused" if role == "stops" else role for name, role in roles.items()} | {sheet: "stops"}
    for name in roles:
        if name.lower() not in names:
            raise InstanceError(f"There is no sheet or file {quoted(name)}. There are {listing(names.values(), 30)}.")
    taken = set(roles.values()) - _SHARED_ROLES
    settled = {name: role for name, role in options.settled.get("roles", {}).items() if role not in taken}
    return settled | {names[name.lower()]: role for name, role in roles.items()}


def _find_stops(tables: list[Table], given: dict[str, str], options: Options) -> Sheet:
    if chosen := [table for table in tables if given.get(table.name) == "stops"]:
        return _stops_in(chosen[0], options)
    free = [table for table in tables if table.name not in given]
    if len(free) <= 1:
        return _stops_in((free or tables)[0], options)
    first = min(free, key=lambda table: (table.is_hidden, LOOKS.index(look_of(table))))
    for table in free:  # Orders are the stops, even if their positions are in a list of customers.
        if table is not first and not table.is_hidden and look_of(table) in ("places", "numbers", "text"):
            with suppress(InstanceError):
                if lists_orders(_details_in(table), _details_in(first)):
                    return _stops_in(table, options)
    return _stops_in(first, options)


def _stops_in(table: Table, options: Options) -> Sheet:
    """Parse the table of stops. Refuse one with too many rows first, since reading its cells takes long."""
    rows, most = table.shown_rows(), options.most_customers
    if rows > MOST_ROWS or (rows > most + _OTHER_ROWS and not may_leave_out_rows(table.top, options)):
        raise InstanceError(f"The table has {rows:,} rows, and the limit is {most:,} customers.")
    return parse_table(table)


def _details_in(table: Table) -> Sheet:
    if table.shown_rows() > MOST_ROWS:
        raise InstanceError(f"It has more than the limit of {MOST_ROWS:,} rows.")
    return parse_table(table)


def _likely_use(table: Table, stops: Sheet, options: Options) -> Use:
    if table.is_hidden:
        return Use(table, "unused")
    look, header, name = look_of(table), likely_header(table.top), table.name
    if look == "matrix":
        measure = measure_named(name) or measure_named(" ".join(table.top[0].cells[:20]) if table.top else "")
        is_known = measure or is_json(table.text)
        return Use(table, f"{measure or 'time'}s", "" if is_known else f"{name} is a matrix of times or distances.")
    if look in ("vehicles", "depots"):
        return Use(table, look)
    fields = match_columns(header).keys() - {"id", "name", "type"}
    with suppress(InstanceError):
        details = _details_in(table)
        if (key := find_key(stops, details)) and adds_to(stops, details):
            return Use(table, "details")
        if look == "places" and len(details.rows) == 1:
            return Use(table, "depots", f"{name} has one place, which may be the depot.")
        others = [title for k, title in enumerate(details.header) if key and k != key.in_details]
        if key and not all(title in stops.header or is_harmless(title) for title in others):
            return Use(table, "details", f"{name} has a row for some of the stops, with {listing(others, 4)}.")
    if stops.name and set(header) <= {*stops.header, ""} and len(fields) > 1:
        return Use(table, "unused", "" if options.get("sheet") else f"{stops.name} and {name} both list stops.", True)
    if not table.book or (look != "text" and fields):  # A user adds no file without a reason.
        return Use(table, "unused", f"It is not clear what {name} is for.")
    return Use(table, "unused")


def _with_table(stops: Sheet, use: Use, options: Options) -> Sheet:
    if use.role == "details":
        keys = {name.lower(): title for name, title in options.get("keys", {}).items()}
        return joined(stops, _details_in(use.table), keys.get(use.table.name.lower()))
    if use.role != "unused" and use.role in (other.role for other in stops.uses):
        raise InstanceError(f"Another table already holds the {use.role}.")
    if use.role == "vehicles":
        stops.fleet_sheet = fleet_table(use.table)
    elif use.role == "depots":
        stops.depot_sheet = _details_in(use.table)
    return stops


def likely_header(rows: list[Row]) -> list[str]:
    return max((row.cells for row in rows[:10]), key=lambda cells: len(match_columns(cells)), default=[])


def look_of(table: Table) -> str:
    """Return what the table seems to hold, as one of LOOKS."""
    if is_json(table.text):
        return "matrix"
    rows, header = table.top, likely_header(table.top)
    columns, name = match_columns(header), table.name
    if _is_called(_VEHICLES, name) and len(rows) > 1 and (fleet_likeness(rows) or not _lists_stops(columns)):
        return "vehicles"
    if not any(looks_numeric(cell) or is_time_of_day(cell) for row in rows for cell in row.cells):
        return "places" if position_fields(columns) else "text"
    if position_fields(columns) and _is_called(_DEPOTS, name) and (len(rows) < 3 or "demand" not in columns):
        return "depots"
    is_about_vehicles = any(_VEHICLE.fullmatch(split_header(text)[0]) for text in (table.name, *header[:2]))
    if "demand" not in columns and "capacity" in columns and (is_about_vehicles or not position_fields(columns)):
        return "vehicles"
    if is_about_vehicles and fleet_likeness(rows) > 1 and not _lists_stops(columns):
        return "vehicles"
    if position_fields(columns):
        return "numbers" if _is_called(_VEHICLE, name) else "places"
    return "matrix" if _is_square(rows) or _lists_legs(rows) else "numbers"


def _is_called(pattern: re.Pattern[str], name: str) -> bool:
    """Return whether a table's name, or one word of a name such as "2_depots_march", fits the pattern."""
    words = [split_header(name)[0], *(re.findall(r"[^\W\d_]+", name.lower()) if "_" in name or "-" in name else ())]
    return any(map(pattern.fullmatch, words))


def _lists_stops(columns: dict[str, int]) -> bool:
    """Return whether the columns are those of stops, as in a sheet called Van that has the stops of one van."""
    return "service" in columns or ("demand" in columns and bool(position_fields(columns)))


def _is_square(rows: list[Row]) -> bool:
    """Return whether the top row and the first column name the same stops, or zeros run down the diagonal."""
    rows = [row for row in rows if sum(map(bool, row.cells)) > 1]
    if len(rows) < 2:
        return False
    side = [row.cells[0] for row in rows[1:4]]
    diagonal = [row.cells[place : place + 1] for place, row in enumerate(rows[:4])]
    return (len(side) > 1 and set(side) <= set(rows[0].cells[1:])) or all(cell in (["0"], ["0.0"]) for cell in diagonal)


def _lists_legs(rows: list[Row]) -> bool:
    """Return whether the table has columns From and To that hold stops, and not times of day."""
    for header, first in pairwise(rows[:6]):
        if ends := end_columns(header.cells):
            return not any(is_time_of_day(first.cells[column]) for column in ends)
    return False
