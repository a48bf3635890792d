"""The VRPLIB format: TSPLIB's keywords and sections, with demands and time windows."""

import re

import numpy as np

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.io.text.numbers import parse_number
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.instance import require_size

_ROUNDING = {"EUC_2D": "nearest", "CEIL_2D": "up", "FLOOR_2D": "down", "EXACT_2D": "none"}
_COLUMNS = {
    "NODE_COORD": ["x", "y"],
    "DISPLAY_DATA": ["x", "y"],
    "DEMAND": ["demand"],
    "TIME_WINDOW": ["ready time", "due date"],
    "TIME_WINDOWS": ["ready time", "due date"],
    "SERVICE_TIME": ["service time"],
}
_UNSUPPORTED = {
    "PICKUP|BACKHAUL|PDP|VRPB|VRPSPD": "pickups",
    "^MD|VEHICLES_DEPOT": "several depots",
    "^HF|^HVRP|CAPACITY_SECTION|VEHICLES_.*COST|ALLOWED_CLIENTS": "mixed fleets",
    "RELEASE": "release times",
    "PRIZE|^PC|EXCLUSIVE": "optional customers",
    "^DISTANCE$|MAX_D": "limits on a route's length",
    "RELOAD|^MT": "several trips for a vehicle",
}
_UNDERSTOOD = {"NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "SERVICE_TIME", "EDGE_WEIGHT_TYPE"}
_UNDERSTOOD |= {"EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EDGE_WEIGHT_SECTION", "DEPOT_SECTION"}
_UNDERSTOOD |= {f"{name}_SECTION" for name in _COLUMNS}
_SECTION = re.compile(r"\s*([A-Z_]+_SECTION)\s*:?\s*$", re.I)
_KEYWORD = re.compile(r"\s*([A-Z_]{3,})\s*(?::|\s)\s*(.*?)\s*$", re.I)

Lines = list[tuple[int, str]]


def is_vrplib(text: str) -> bool:
    return bool(
        re.search(r"^[ \t]*(DIMENSION[ \t]*:|(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)", text[:20_000], re.I | re.M)
    )


def parse_vrplib(text: str, most_customers: int) -> Sheet:
    values, sections = _split(text)
    for name in [*values, *sections, values.get("TYPE", "").upper()]:
        for pattern, feature in _UNSUPPORTED.items():
            if re.search(pattern, name):
                raise InstanceError(f"The file has {name}, but {feature} are not supported.")
    sheet = _stops(sections, most_customers)
    size = len(sheet.rows)
    if "DIMENSION" in values and _number(values, "DIMENSION") != size:
        raise InstanceError(f"DIMENSION is {values['DIMENSION'][:20]}, but the sections list {size} stops.")
    sheet.capacity = _number(values, "CAPACITY") if "CAPACITY" in values else None
    sheet.vehicles = int(_number(values, "VEHICLES")) if "VEHICLES" in values else None
    depots = [word for _, line in sections.get("DEPOT_SECTION", []) for word in line.split() if word != "-1"]
    if len(depots) > 1:
        raise InstanceError(f"DEPOT_SECTION lists {len(depots)} depots, but several depots are not supported.")
    sheet.depot = depots[0] if depots else None
    if "SERVICE_TIME" in values and "service time" not in sheet.header:
        sheet.header.append("service time")
        for row in sheet.rows:
            row.cells.append("0" if row.cells[0] == (sheet.depot or sheet.rows[0].cells[0]) else values["SERVICE_TIME"])
    kind = values.get("EDGE_WEIGHT_TYPE", "").upper()
    if "EDGE_WEIGHT_SECTION" in sections:
        sheet.matrix = _matrix(
            sections["EDGE_WEIGHT_SECTION"], values.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX").upper(), size
        )
    elif kind in _ROUNDING:
        sheet.rounding = _ROUNDING[kind]
    elif kind:
        raise InstanceError(
            f"EDGE_WEIGHT_TYPE {kind[:20]} needs an EDGE_WEIGHT_SECTION. Or use {', '.join(_ROUNDING)}."
        )
    if unknown := sorted({*values, *sections} - _UNDERSTOOD):
        sheet.notes.append(f"Ignored: {', '.join(unknown)}.")
    return sheet


def _split(text: str) -> tuple[dict[str, str], dict[str, Lines]]:
    values: dict[str, str] = {}
    sections: dict[str, Lines] = {}
    current = None
    for number, line in enumerate(text.split("\n"), start=1):
        if line.strip().upper() == "EOF":
            break
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if match := _SECTION.match(line):
            if match[1].upper() in sections:
                raise InstanceError(f"Line {number}: {match[1]} appears a second time.")
            current = sections[match[1].upper()] = []
        elif (current is None or ":" in line[:40]) and (match := _KEYWORD.match(line)):
            values[match[1].upper()], current = match[2].strip('"'), None
        elif current is None:
            raise InstanceError(f"Line {number}: expected a keyword or a section, but found {line.strip()[:40]!r}.")
        else:
            current.append((number, line))
    return values, sections


def _number(values: dict[str, str], key: str) -> float:
    try:
        return parse_number(values[key], ".")
    except ValueError as error:
        raise InstanceError(f"{key}: {error}.") from None


def _stops(sections: dict[str, Lines], most_customers: int) -> Sheet:
    """Joins the sections by id, in the order of the ids, which is also that of a matrix."""
    header, stops = ["id"], dict[str, Row]()
    for name, columns in _COLUMNS.items():
        lines = sections.get(f"{name}_SECTION")
        if not lines or columns[0] in header:
            continue
        require_size(len(lines) - 1, most_customers)
        for number, line in lines:
            stop, *cells = line.split()
            row = stops.setdefault(stop, Row(number, [stop]))
            if len(cells) != len(columns):
                raise InstanceError(
                    f"Line {number}: expected an id and {' and '.join(columns)}, but found {line.strip()[:40]!r}."
                )
            if len(row.cells) != len(header):
                fault = "is repeated" if len(row.cells) > len(header) else "is not in the sections before"
                raise InstanceError(f"Line {number}: the id {stop[:20]} {fault}.")
            row.cells.extend(cells)
        header += columns
        if missing := [stop for stop, row in stops.items() if len(row.cells) < len(header)]:
            raise InstanceError(f"{name}_SECTION has no line for stop {missing[0][:20]}.")
    require_size(len(stops) - 1, most_customers)
    return Sheet(
        "VRPLIB", header, sorted(stops.values(), key=lambda row: (len(row.cells[0]), row.cells[0])), unitless=True
    )


def _matrix(lines: Lines, layout: str, size: int) -> Floats:
    parts = []
    for number, line in lines:
        try:
            parts.append(np.array(line.split(), float))
        except ValueError as error:
            raise InstanceError(f"Line {number}: {str(error)[:80]}.") from None
        if not (np.isfinite(parts[-1]) & (parts[-1] >= 0)).all():
            raise InstanceError(f"Line {number}: a distance must be a finite number, 0 or more.")
    numbers = np.concatenate(parts or [np.zeros(0)])
    triangle = re.fullmatch(r"(LOWER|UPPER)(_DIAG)?_(ROW|COL)", layout)
    if not triangle and layout != "FULL_MATRIX":
        raise InstanceError(f"EDGE_WEIGHT_FORMAT {layout[:20]} is not supported.")
    expected = size * (size + (1 if triangle[2] else -1)) // 2 if triangle else size * size
    if len(numbers) != expected:
        raise InstanceError(f"EDGE_WEIGHT_SECTION has {len(numbers):,} numbers, but {layout} needs {expected:,}.")
    if not triangle:
        return numbers.reshape(size, size)
    lower = np.tri(size, k=0 if triangle[2] else -1, dtype=bool)
    matrix = np.zeros((size, size))
    matrix[lower if (triangle[1] == "LOWER") == (triangle[3] == "ROW") else lower.T] = numbers
    return np.maximum(matrix, matrix.T)
