"""A plan that someone already has: a `.sol` file, or a table with a vehicle and a stop in each row."""

import re
from collections import Counter
from collections.abc import Mapping

from edfa.io.parse.grid import Row, read_table
from edfa.io.parse.sol import is_sol, parse_sol, without_depot
from edfa.io.text.faults import fault_in
from edfa.io.text.headers import MOST_COLUMNS, TOTAL, columns_spelled, one_column_each, split_header
from edfa.io.text.ids import IdIndex, spelled_alike
from edfa.io.text.numbers import looks_numeric, number_at
from edfa.io.text.times import clock_minutes
from edfa.model.errors import InstanceError
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.plan.trip import BREAK
from edfa.model.problem.instance import Instance
from edfa.model.words import listing, quoted, shortened

SCHEDULE_SHEET = "Schedule"  # in our own workbooks

# Patterns for a header. An earlier one beats a later one.
PLAN_FIELDS = {
    "vehicle": [r"(vehicle|route|driver|truck|van|tour)(id|no|name|number)?"],
    "stop": [r"(stop|customer|order|location)(id|ref|code)|custno", r"stop|customer|location", r"id|ref|code"],
    "order": [r"seq|sequence|position|visit|stop(no|number|order|sequence)", "order"],
}


class PlanColumnsError(InstanceError):
    """The plan's table has no column that is known to hold its vehicles, or its stops."""


def parse_plan(
    data: bytes, instance: Instance, columns: Mapping[str, str | None] | None = None, encoding: str | None = None
) -> GivenPlan:
    """Read a plan. `columns` gives the header of a field of PLAN_FIELDS, or None if the table lacks that field.

    The file is in Unicode, as ours are, or in the `encoding` of the user's stops.
    """
    table = read_table(data, encoding, SCHEDULE_SHEET)
    if is_sol(table.text):
        return parse_sol(table.text, instance)
    all_rows, columns = table.grid.rows, columns or {}
    header, places, rows = _find_table(all_rows, _own_id_column(all_rows, instance, columns) | dict(columns))
    index, passed_over = IdIndex([*instance.ids, *instance.left_out]), []
    visits: dict[str, list[tuple[float, int]]] = {}
    repeats = Counter(instance.names)
    by_name = IdIndex([name if repeats[name] == 1 else "" for name in instance.names])

    def find(name: str) -> int | None:
        return by_name.find(name) if name and index.find(name) is None else index.find(name)

    rows = [row for row in rows if not _is_sentence(row) or find("".join(row.cells)) is not None]
    vehicles = spelled_alike([row.cells[places["vehicle"]] for row in rows])
    free = [column for column in range(min(len(header), MOST_COLUMNS)) if column not in places.values()]
    if "order" not in {*places, *columns}:
        places |= next(({"order": column} for column in free if _numbers_visits(rows, vehicles, column)), {})

    # Our own schedules have an id and a name. Ids may be new each day, and a depot or a break may have no name.
    own_columns = [header.index(title) for title in ("stop", "name")] if {"stop", "name"} <= set(header) else []
    for row, vehicle in zip(rows, vehicles, strict=True):
        names = [row.cells[column] for column in (places["stop"], *own_columns)]
        name = next((name for name in names if name == BREAK or find(name) is not None), names[0])
        stop = find(name)
        if own_columns and names[-1] and BREAK not in names and (namesake := by_name.find(names[-1])) is not None:
            stop = namesake  # Today, the row's id may be another customer's.
        if (not name and TOTAL.match(next(filter(None, row.cells)))) or (name == BREAK and stop is None):
            continue
        if not vehicle and header[-1] == "unserved" and row.cells[-1]:  # as our own schedules list them
            continue
        where = f"The plan, row {row.number}"
        if stop is None:
            raise InstanceError(
                f"{where}: {quoted(name)} is neither the id of a stop nor the name of exactly one stop."
            )
        if not vehicle or fault_in(vehicle):
            raise InstanceError(f"{where}: the vehicle is missing.")
        if stop >= len(instance.ids):
            passed_over.append(name)
        else:
            visits.setdefault(vehicle, []).append((_place_in_route(row, places.get("order")), stop))
    routes = [[stop for _, stop in sorted(route, key=lambda visit: visit[0])] for route in visits.values()]
    names = [shortened(vehicle, 60) for vehicle in visits]
    used = {field: header[column] for field, column in places.items()}
    return GivenPlan([without_depot(route, instance) for route in routes], names, passed_over, used)


def plan_headers(data: bytes, encoding: str | None = None) -> list[str]:
    """Return the headers from which a user can choose the plan's columns. A `.sol` file has none."""
    table = read_table(data, encoding, SCHEDULE_SHEET)
    return [] if is_sol(table.text) else _likely_header(table.grid.rows)


def _own_id_column(rows: list[Row], instance: Instance, chosen: Mapping[str, str | None]) -> dict[str, str | None]:
    """Choose the column that is headed like the stops' ids, if the plan cannot be read by the usual headers.

    Beside a column of stops, a column Order that holds numbers is taken for the order of the visits.
    """
    title = instance.origin.table.columns.get("id") if instance.origin.table else None
    if title is None or "stop" in chosen or title in chosen.values():
        return {}
    try:
        header, places, below = _find_table(rows, chosen)
    except PlanColumnsError:
        return {"stop": title}
    column = places.get("order")
    is_taken = column is not None and header[column].lower() == title.lower()
    return {"stop": title} if is_taken and not looks_numeric(below[0].cells[places["order"]] if below else "0") else {}


def _likely_header(rows: list[Row]) -> list[str]:
    filled = [list(dict.fromkeys(filter(None, row.cells[:MOST_COLUMNS]))) for row in rows[:20]]
    return next((cells for cells in filled if len(cells) >= max(max(map(len, filled)) - 1, 2)), [])


def _find_table(rows: list[Row], chosen: Mapping[str, str | None]) -> tuple[list[str], dict[str, int], list[Row]]:
    """Return the header, each field's column, and the rows below the header."""
    if unknown := chosen.keys() - PLAN_FIELDS.keys():
        raise InstanceError(f"A plan has no field {quoted(min(unknown))}. Its fields are {listing(PLAN_FIELDS)}.")
    needed = {"vehicle", "stop", *(field for field, title in chosen.items() if title)}
    for index, (_, header) in enumerate(rows[:20]):
        places = _columns_in(header[:MOST_COLUMNS], chosen)
        if needed <= places.keys():
            return header, places, [row for row in rows[index + 1 :] if row.cells != header]
    titles = f" It has {listing(_likely_header(rows), 30)}." if _likely_header(rows) else ""
    raise PlanColumnsError(f"Which of the plan's columns hold the vehicle and the stop?{titles}")


def _columns_in(header: list[str], chosen: Mapping[str, str | None]) -> dict[str, int]:
    titles, names = [title.lower() for title in header], [split_header(title)[0] for title in header]
    given = {field: titles.index(title.lower()) for field, title in chosen.items() if title and title.lower() in titles}
    spellings = {field: patterns for field, patterns in PLAN_FIELDS.items() if field not in chosen}
    return one_column_each(columns_spelled(spellings, names), **given)


def _is_sentence(row: Row) -> bool:
    """Return whether the row has only one cell of several words, such as "Printed on 14 March"."""
    first, *others = filter(None, row.cells)
    return not others and len(first.split()) > 3


def _numbers_visits(rows: list[Row], vehicles: list[str], column: int) -> bool:
    """Return whether a column numbers each vehicle's visits, in another order than that of the rows."""
    numbers: dict[str, list[int]] = {}
    for row, vehicle in (one for one in zip(rows, vehicles, strict=True) if one[1] and not TOTAL.match(one[1])):
        if not re.fullmatch("[0-9]{1,6}", row.cells[column]):
            return False
        numbers.setdefault(vehicle, []).append(int(row.cells[column]))
    counts = all(max(route) - min(route) == len(set(route)) - 1 == len(route) - 1 for route in numbers.values())
    return counts and any(route != sorted(route) for route in numbers.values())


def _place_in_route(row: Row, column: int | None) -> float:
    if column is None:
        return row.number
    minutes = clock_minutes(row.cells[column])
    return number_at(f"The plan, row {row.number}", row.cells[column]) if minutes is None else minutes
