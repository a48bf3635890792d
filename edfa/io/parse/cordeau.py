"""Cordeau's text format, with one depot or several, and with or without time windows.

Its first line has the type of problem, the vehicles at each depot, the customers and the depots. A line for each depot
follows, with the longest route and the capacity. Then come the stops.
"""

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import SOLOMON_HEADER, Sheet
from edfa.io.parse.solomon import numbered_words
from edfa.io.text.numbers import looks_numeric, number_at
from edfa.model.errors import InstanceError

_PLAIN, _SEVERAL_DEPOTS, _WITH_WINDOWS = 0, 2, 4  # The type is a sum of these.
_UNSUPPORTED = {1: "periodic", 3: "site-dependent", 5: "periodic", 7: "site-dependent"}


def is_cordeau(text: str) -> bool:
    """Recognise the format by its first lines. Some files with several depots lack the type in the first line."""
    lines = numbered_words(text[:2000])
    if len(lines) < 3 or not all(word.isdecimal() and len(word) < 9 for word in lines[0].cells):
        return False
    has_limits = len(lines[1].cells) == 2 and all(map(looks_numeric, lines[1].cells))
    return has_limits and (len(lines[0].cells) == 4 or (len(lines[0].cells) == 3 and len(lines[2].cells) == 2))


def parse_cordeau(text: str) -> Sheet:
    first, *lines = numbered_words(text)
    numbers = list(map(int, first.cells))
    kind, vehicles, customers, depots = numbers if len(numbers) == 4 else [_type_shown_by(lines[-1]), *numbers]
    has_several_depots = kind in (_SEVERAL_DEPOTS, _SEVERAL_DEPOTS + _WITH_WINDOWS)
    if not has_several_depots and (kind not in (_PLAIN, _WITH_WINDOWS) or depots > 1):
        problem = f"{_UNSUPPORTED.get(kind, 'several-period')} problem (type {kind})"
        raise InstanceError(f"Line {first.number}: this is Cordeau's {problem}, which is not supported.")
    depots = max(depots, 1)
    limits, stops = lines[:depots], lines[depots:]
    if len(stops) != customers + depots:
        places = "a depot" if depots == 1 else f"{depots} depots"
        announced = f"{places} and {customers} customers"
        raise InstanceError(f"Line {first.number} announces {announced}, but {len(stops)} rows follow.")
    rows = [_stop(line, kind >= _WITH_WINDOWS) for line in stops]
    if has_several_depots:
        return _with_several_depots(rows, limits, vehicles)
    duration, capacity = _limits(limits[0])
    if duration and (kind == _PLAIN or duration < _number(rows[0], 5) - _number(rows[0], 4)):
        raise InstanceError(f"Line {limits[0].number}: a limit on a route's duration ({duration:g}) is not supported.")
    depot, fleet_size = rows[0].cells[0], vehicles or None
    return Sheet("Cordeau", SOLOMON_HEADER, rows, "", capacity, vehicles=fleet_size, depots=(depot,), unitless=True)


def _type_shown_by(last_depot: Row) -> int:
    """Return the type of a file that does not state it. A depot's line has seven numbers, or nine with a window."""
    return _SEVERAL_DEPOTS + _WITH_WINDOWS * (len(last_depot.cells) == 9)


def _stop(line: Row, has_window: bool) -> Row:
    """Return the stop's cells in Solomon's order. Its patterns of visits do not matter for one day."""
    number, words = line
    patterns = int(words[6]) if len(words) > 6 and words[6].isdecimal() and len(words[6]) < 9 else 0
    if (has_window and len(words) != 9 + patterns) or len(words) < 5:
        raise InstanceError(f"Line {number}: expected {9 + patterns} numbers, but found {len(words)}.")
    return Row(number, [*words[:3], words[4], *(words[-2:] if has_window else ("", "")), words[3]])


def _with_several_depots(rows: list[Row], limits: list[Row], vehicles_each: int) -> Sheet:
    """Return a sheet whose last rows are the depots. Each has its own vehicles, and the aim is the least distance."""
    depots, vehicles = tuple(row.cells[0] for row in rows[-len(limits) :]), []
    for depot, line in zip(depots, limits, strict=True):
        longest = line.cells[0] if _limits(line)[0] else ""
        vehicles.append(Row(line.number, [str(vehicles_each), line.cells[1], depot, longest, "1"]))
    header = ["count", "capacity", "start", "max_duration", "distance_cost"]
    fleet = Sheet("Cordeau", header, vehicles, unitless=True)
    return Sheet("Cordeau", SOLOMON_HEADER, rows, depots=depots, unitless=True, fleet_sheet=fleet)


def _limits(line: Row) -> tuple[float, float]:
    """Return the longest duration of a route, which is 0 for no limit, and the capacity."""
    if len(line.cells) != 2:
        raise InstanceError(f"Line {line.number}: expected a route's longest duration and a capacity.")
    return _number(line, 0), _number(line, 1)


def _number(row: Row, column: int) -> float:
    return number_at(f"Line {row.number}", row.cells[column])
