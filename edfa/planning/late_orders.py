"""Add a late order to a day. It becomes one more row of the day's table, and is read like the others."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from edfa.io.parse.sheet import Sheet
from edfa.io.text.headers import ADDRESS, HOUSE_NUMBER, LOCALITY, holds, position_fields
from edfa.io.text.numbers import parse_pair
from edfa.io.write.handout import default_columns
from edfa.model.errors import CellError, InstanceError
from edfa.model.problem.instance import Instance
from edfa.model.problem.origin import StopTable
from edfa.model.words import quoted
from edfa.planning import addresses
from edfa.planning.day import Day, PlanError
from edfa.planning.reading import doubts_of, free_row, instance_of, matches_of, read, table_of
from edfa.planning.situation import Situation
from edfa.planning.source import CellEdits, Source

_NOT_TYPED = ("lat", "lon", "x", "y", "position", "type", "capacity", "vehicles", "status", "day")
_OF_ONE_ORDER = ("id", "demand", "pickup", "prize", "status", "day")
_USUALLY_ALIKE = ("service", "priority", "type")
_CLOCK_TIME = re.compile(r"(?<![\d:.,])(\d{1,2})(?:[.,]?([0-5]\d))?(?![\d:]|[.,]\d| ?[aph])", re.I)
# The form cannot take an answer to the reader's questions, so it says how to write the cell in one way only.
_ADVICE = {
    "time_unit": "Write times as the table's other rows do.",
    "small_hours": "Write times on the 24-hour clock, such as 13:00.",
    "accept": "The latitude and longitude look swapped. Type the latitude first.",
    "reversed_windows": "The time window closes before it opens.",
    "service_unit": "Write the time at the stop with its unit, such as 10 min.",
    "decimal": "Write numbers without a mark between the thousands, and with no more than two decimals.",
}


class Field(NamedTuple):
    column: int
    title: str
    value: str  # what the field shows at first


def order_form(day: Day) -> list[Field]:
    """Return a field for each column that the plan or the drivers' sheets use, apart from the position."""
    instance = instance_of(day.source)
    table = _table_for_orders(day, instance)
    shown = default_columns(instance) if day.sheet_columns is None else day.sheet_columns
    wanted = {*table.columns.values(), *shown} - {table.columns.get(field) for field in _NOT_TYPED}
    usual = _commonest_cells(instance, table)
    return [Field(column, title, usual.get(column, "")) for column, title in enumerate(table.header) if title in wanted]


def add_order(
    day: Day, typed: dict[int, str], position: str, complete: Callable[[Source], Source] | None = None
) -> tuple[Day, int]:
    """Return the day with a new order that is not planned yet, and that order's key.

    Without a `position`, the order is at the known customer of its name, or else at its address. `complete` adds the
    position and the travel times from a geocoder and a router.
    """
    instance, sheet = instance_of(day.source), table_of(day.source)
    table = _table_for_orders(day, instance)
    assert isinstance(sheet, Sheet)
    typed = {column: text.strip() for column, text in typed.items() if column in range(len(table.header))}
    if instance.units.clock and "time_unit" not in day.source.answers:
        typed |= _clock_cells(table, typed)
    known = {} if position.strip() else _known_customers_cells(instance, table, sheet, typed)
    cells = _commonest_cells(instance, table) | typed | {k: cell for k, cell in known.items() if not typed.get(k)}
    if position.strip():
        cells |= _position_cells(instance, table, position)
    key = free_row(day.source)
    try:
        source = addresses.with_corrections(day.source.edited(sheet, CellEdits({key: cells})), [key])
        source = complete(source) if complete else source
        if not position.strip() and not known:
            _require_found(source, key)
        reading = read(source)
        if isinstance(fault := reading.error, CellError) and not fault.sheet and fault.row == key and fault.column:
            raise PlanError(f"The order was not added. Column {quoted(fault.column)}: {fault.cause}.")
        if reading.questions:
            advice = _ADVICE.get(reading.questions[0].option, reading.questions[0].text)
            raise PlanError(f"The order was not added, because a value could mean two things. {advice}")
        situation = Situation(day.with_source("", source))
    except InstanceError as error:
        raise PlanError(f"The order was not added. {error}") from None
    if key not in situation.stops or instance_of(source).customers != instance.customers + 1:
        raise PlanError("The order was not added, since its row would be taken for a depot, a vehicle or a total.")
    stop = situation.stops[key]
    name, number = situation.instance.names[stop], situation.instance.ids[stop]
    return situation.day.after(f"Add a new order{name and f' for {name}'} with the id {number}"), key


def _window_columns(table: StopTable) -> list[int]:
    return [_column(table, field) for field in table.columns if field.startswith(("opens", "closes", "window"))]


def _clock_cells(table: StopTable, typed: dict[int, str]) -> dict[int, str]:
    """Return the window's cells with 14.30, 1430 and 14 written as clock times, if the table has its times so."""
    columns = _window_columns(table)
    if not any(":" in cells[column] for _, cells in table.rows.values() for column in columns):
        return {}
    return {
        column: _CLOCK_TIME.sub(lambda time: f"{time[1]}:{time[2] or '00'}", typed[column])
        for column in columns
        if column in typed and not re.search(r"\d{4}-\d\d-", typed[column])
    }


def _require_found(source: Source, key: int) -> None:
    match = matches_of(source).get(addresses.unlocated(source).rows.get(key, ""))
    if match is None:
        raise PlanError(
            "The order has no position. Click the map, type a position, or type the name of a known customer."
        )
    if match.position is None:
        raise PlanError("The order's address was not found. Correct the address, or click the map.")
    if doubt := doubts_of(source).get(key):
        position = "{:.6f}, {:.6f}".format(*match.position)
        raise PlanError(
            f"The order was not added yet, since its address is doubtful. {doubt} Found: {match.found}. If that place "
            f"is right, type {position} as the position. Otherwise correct the address, or click the map."
        )


def _table_for_orders(day: Day, instance: Instance) -> StopTable:
    if instance.origin.table is None:
        raise PlanError("Orders cannot be added to an exported instance. Start from the original table instead.")
    if instance.metric is None and not day.source.roads:
        raise PlanError(
            "This day's distances come from your matrix, which has no distances for a new stop. "
            "Add the stop's row under Stops and vehicles, and upload a matrix that includes the stop."
        )
    return instance.origin.table


def _customer_rows(instance: Instance, table: StopTable) -> list[list[str]]:
    return [table.rows[name][1] for name in instance.ids[1 : instance.customers + 1]]


def _column(table: StopTable, field: str) -> int:
    return table.header.index(table.columns[field])


def _commonest_cells(instance: Instance, table: StopTable) -> dict[int, str]:
    """Return a new id, and the commonest value of each column in which most orders are alike."""
    rows, cells = _customer_rows(instance, table), {}
    for field in filter(table.columns.__contains__, _USUALLY_ALIKE):
        cells[_column(table, field)] = str(Counter(row[_column(table, field)] for row in rows).most_common(1)[0][0])
    if "id" in table.columns:
        number = next(number for number in range(1, len(table.rows) + 2) if f"late-{number}" not in table.rows)
        cells[_column(table, "id")] = f"late-{number}"
    return cells


def _position_cells(instance: Instance, table: StopTable, text: str) -> dict[int, str]:
    """Return the cells for a typed latitude and longitude, or x and y, written like those of the first stop."""
    pair = parse_pair(text.strip())
    if pair is None:
        example = "52.07, 5.09" if instance.units.geographic else "35, 20"
        raise PlanError(f"{quoted(text)} is not a position such as {example}. Click the map to fill it in.")
    assert instance.coordinates is not None
    columns = [_column(table, field) for field in position_fields(table.columns)]
    model = [_customer_rows(instance, table)[0][column] for column in columns]
    known = instance.coordinates[1, :: -1 if instance.units.geographic else 1]
    written = parse_pair("; ".join(model)) or known
    if abs(written[0] - known[1]) < abs(written[0] - known[0]):
        pair = pair[::-1]
    numbers = [f"{value:.6f}" for value in pair]
    if len(columns) == 1:
        return {columns[0]: ", ".join(numbers)}
    others = (row[column] for row in _customer_rows(instance, table) for column in columns)
    has_commas = any("," in cell and "." not in cell for cell in others)
    return {column: one.replace(".", "," if has_commas else ".") for column, one in zip(columns, numbers, strict=True)}


def _known_customers_cells(instance: Instance, table: StopTable, sheet: Sheet, typed: dict[int, str]) -> dict[int, str]:
    """Return the position, address, window and so on of the known customer who has the typed name, if there is one."""
    name = typed.get(_column(table, "name"), "").casefold() if "name" in table.columns else ""
    known = [*sheet.rows, *(row for join in sheet.joins for row in join.spare)]
    rows = [cells + [""] * (len(table.header) - len(cells)) for _, cells in known]
    rows = [row for row in rows if name and row[_column(table, "name")].casefold() == name]
    for column, title in enumerate(table.header):  # The same name at another address is another place.
        if typed.get(column) and any(holds(kind, title) for kind in (ADDRESS, HOUSE_NUMBER, LOCALITY)):
            rows = [row for row in rows if row[column].casefold() == typed[column].casefold()]
    position = [_column(table, field) for field in position_fields(table.columns)]
    if len({tuple(row[column] for column in position) for row in rows}) != 1:
        return {}
    of_one_order = [_column(table, field) for field in table.columns if field.startswith(_OF_ONE_ORDER)]
    window = _window_columns(table)
    if any(map(typed.get, window)):  # A window that is half typed is not completed from an earlier order.
        of_one_order += window
    shown = [table.header.index(title) for title in [*table.columns.values(), *default_columns(instance)]]
    return {column: rows[0][column] for column in shown if column not in of_one_order and rows[0][column]}
