"""A plan that someone already has: a `.sol` file, or a table with a vehicle and a stop in each row."""

import re

from edfa.io.parse.grid import read_grid
from edfa.io.parse.sol import is_sol, parse_sol, without_depot
from edfa.io.parse.workbook import is_workbook
from edfa.io.text.files import decode
from edfa.io.text.headers import split_header
from edfa.io.text.numbers import parse_number
from edfa.model.errors import InstanceError
from edfa.model.instance import Instance

_COLUMNS = {
    "vehicle": [r"(vehicle|route|driver|truck|van|tour)(id|no|name|number)?"],
    "stop": [r"(stop|customer|order|location)?(id|ref|code)|custno", r"stop|customer|location"],
    "order": [r"seq|sequence|position|order|visit|stop(no|number|order|sequence)"],
}


def parse_plan(data: bytes, instance: Instance) -> list[list[int]]:
    """The routes, unchecked. Stops that the instance left out are passed over."""
    if not is_workbook(data) and is_sol(text := decode(data).text):
        return parse_sol(text, instance)
    rows = read_grid(data).rows
    for index, header in enumerate(rows[:20]):
        names = [split_header(cell)[0] for cell in header.cells]
        columns = {
            field: k
            for field, patterns in _COLUMNS.items()
            for pattern in patterns[::-1]
            for k, name in enumerate(names)
            if re.fullmatch(pattern, name)
        }
        if {"vehicle", "stop"} <= columns.keys():
            rows = rows[index + 1 :]
            break
    else:
        raise InstanceError("A plan is a table with the columns vehicle and stop, or lines such as 'Route #1: 5 3 7'.")
    stops = {name: stop for stop, name in enumerate(instance.ids)}
    routes: dict[str, list[tuple[float, int]]] = {}
    for number, cells in rows:
        vehicle, stop = cells[columns["vehicle"]], cells[columns["stop"]]
        if stop in instance.left_out:
            continue
        if stop not in stops or not vehicle:
            fault = f"there is no stop {stop[:40]!r}" if vehicle else "the vehicle is missing"
            raise InstanceError(f"The plan, row {number}: {fault}.")
        try:
            place = parse_number(cells[columns["order"]], ".") if "order" in columns else number
        except ValueError as error:
            raise InstanceError(f"The plan, row {number}: {error}.") from None
        routes.setdefault(vehicle, []).append((place, stops[stop]))
    return [without_depot([stop for _, stop in sorted(route, key=lambda visit: visit[0])]) for route in routes.values()]
