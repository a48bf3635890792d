"""The VRPLIB format: TSPLIB's keywords and sections, with demands and time windows."""

import re

import numpy as np

from edfa.io.parse.grid import MAX_CELL_CHARACTERS, Row
from edfa.io.parse.matrices.entries import Matrix
from edfa.io.parse.sheet import Sheet
from edfa.io.parse.vrplib_fleet import FLEET_PARTS, Lines, attach_fleet, load_titles
from edfa.io.text.numbers import looks_numeric, number_at
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.problem.instance import require_size
from edfa.model.words import listing, named, quoted

_ROUNDING = {"EUC_2D": "nearest", "CEIL_2D": "up", "FLOOR_2D": "down", "EXACT_2D": "none"}
_COLUMNS = {
    "NODE_COORD": ["x", "y"],
    "DISPLAY_DATA": ["x", "y"],
    "DEMAND": ["demand"],
    "LINEHAUL": ["demand"],
    "BACKHAUL": ["pickup"],
    "PRIZE": ["prize"],
    "TIME_WINDOW": ["ready time", "due date"],
    "TIME_WINDOWS": ["ready time", "due date"],
    "SERVICE_TIME": ["service time"],
}
_UNSUPPORTED = {
    "PICKUP_AND|PDP": "pairs of pickup and delivery",
    "^VRPB$": "routes that must deliver before they collect",
    "RELEASE": "release times",
    "EXCLUSIVE": "groups of which only one stop is served",
    "^DISTANCE$": "limits on a route's length that include its service times",
    "RELOAD|^MT": "reloads",
    "^TD": "travel times by the hour",
}
# The families of PyVRP's dialect have their own rounding, whatever EUC_2D means elsewhere: a rule and its scale.
_FAMILIES = {"HFVRP": ("none", 1), "MDVRPTW": ("nearest", 1000), "SDVRPTW": ("nearest", 1000), "PCVRPTW": ("tenths", 1)}
_UNDERSTOOD = {"NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "SERVICE_TIME", "EDGE_WEIGHT_TYPE"}
_UNDERSTOOD |= {"EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EDGE_WEIGHT_SECTION", "DEPOT_SECTION"}
_UNDERSTOOD |= {f"{name}_SECTION" for name in _COLUMNS} | FLEET_PARTS
_DESCRIPTIVE = re.compile("BEST|BKS|OPT|BOUND|AUTHOR|SOURCE|DATE$|SEED|CREAT|DESCRIPTION|LICEN|VERSION|COMMENT")
_PLAIN = re.compile(r"|A?((C|HF?|MD|SD|PC)?VRP|TSP)(TW|SPD)?")
_OPEN = re.compile(r"(OC?|CO)VRP(TW)?")
_TYPICAL_LINE = re.compile(r"^[ \t]*+(DIMENSION[ \t]*+:|(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)", re.I | re.M)
_SECTION = re.compile(r"([A-Z_]{1,60}_SECTION)\s*+:?$", re.I)
_KEYWORD = re.compile(r"([A-Z_]{3,60})(?:\s*+:|\s)\s*+(.*)", re.I)


def is_vrplib(text: str) -> bool:
    return bool(_TYPICAL_LINE.search(text[:20_000]))


def parse_vrplib(text: str, most_customers: int) -> Sheet:
    concerns: list[str] = []
    values, sections = _keywords_and_sections(text, concerns)
    problem, parts = values.get("TYPE", "").upper(), [*values, *sections]
    for name in [*parts, problem]:
        for pattern, feature in _UNSUPPORTED.items():
            if re.search(pattern, name):
                raise InstanceError(f"The file has {name}, but {feature} are not supported.")
    sheet = _stops(sections, most_customers)
    size, sheet.concerns = len(sheet.rows), concerns
    sheet.open_routes = bool(_OPEN.fullmatch(problem))
    # SD stands for split deliveries, unless the file says which vehicles may visit which sites.
    is_split = problem.startswith("SD") and "VEHICLES_ALLOWED_CLIENTS_SECTION" not in sections
    if is_split or not (sheet.open_routes or _PLAIN.fullmatch(problem)):
        sheet.refusals.append(f"The TYPE {quoted(values['TYPE'])} is not a problem that EDFA solves.")
    if "DIMENSION" in values and number_at("DIMENSION", values["DIMENSION"]) != size:
        raise InstanceError(f"DIMENSION is {values['DIMENSION'][:20]}, but the sections list {size} stops.")
    sheet.vehicles = int(number_at("VEHICLES", values["VEHICLES"])) if "VEHICLES" in values else None
    depots = [word for _, line in sections.get("DEPOT_SECTION", []) for word in line.split() if word != "-1"]
    sheet.depots, depots = tuple(depots), depots or [sheet.rows[0].cells[0]]
    has_rules = {"prize", "pickup", "demand 1", "pickup 1"}.intersection(sheet.header)
    if has_rules or FLEET_PARTS.intersection(parts) or len(depots) > 1:
        attach_fleet(sheet, values, sections, depots)
    elif "CAPACITY" in values:
        sheet.capacity = number_at("CAPACITY", values["CAPACITY"])
    if "SERVICE_TIME" in values and "service time" in sheet.header:
        concerns.append("The file has SERVICE_TIME and also SERVICE_TIME_SECTION. Only the section is used.")
    elif "SERVICE_TIME" in values:
        sheet.header.append("service time")
        for row in sheet.rows:
            row.cells.append("0" if row.cells[0] in depots else values["SERVICE_TIME"])
    kind = values.get("EDGE_WEIGHT_TYPE", "").upper()
    if "EDGE_WEIGHT_SECTION" in sections:
        layout = values.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX").upper()
        sheet.router_matrices = {"distance": Matrix(_matrix(sections["EDGE_WEIGHT_SECTION"], layout, size))}
    elif kind in _ROUNDING:
        sheet.rounding = _ROUNDING[kind]
        if kind == "EUC_2D" and problem in _FAMILIES:
            sheet.rounding, sheet.scale = _FAMILIES[problem]
        if "SCALE" in values:
            sheet.scale = number_at("SCALE", values.pop("SCALE"))
            if not 0 < sheet.scale <= 1e9:
                raise InstanceError("SCALE must be above 0, and at most 1e9.")
    elif kind:
        known = ", ".join(_ROUNDING)
        raise InstanceError(f"EDGE_WEIGHT_TYPE {kind[:20]} needs an EDGE_WEIGHT_SECTION. Or use {known}.")
    if unknown := sorted(name for name in {*values, *sections} - _UNDERSTOOD if not _DESCRIPTIVE.search(name)):
        sheet.refusals.append(f"EDFA does not know {listing(unknown)}. Delete from the file what no plan depends on.")
    return sheet


def _keywords_and_sections(text: str, concerns: list[str]) -> tuple[dict[str, str], dict[str, Lines]]:
    values: dict[str, str] = {}
    sections: dict[str, Lines] = {}
    current, has_ended, passed_over = None, False, []
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        has_ended |= line.upper() == "EOF"
        if has_ended or not line or line.startswith("#"):
            if sum(map(looks_numeric, line[:200].lstrip("#").split())) > 1 and (has_ended or current is not None):
                passed_over.append(number)
            continue
        if match := _SECTION.match(line):
            if match[1].upper() in sections:
                raise InstanceError(f"Line {number}: {match[1]} appears a second time.")
            current = sections[match[1].upper()] = []
        elif (current is None or ":" in line[:40]) and (match := _KEYWORD.match(line)):
            key, value, current = match[1].upper(), match[2].strip('"')[:MAX_CELL_CHARACTERS], None
            if values.get(key, value) != value and key not in ("NAME", "COMMENT"):
                concerns.append(f"Line {number} gives {key} a second time. Only that value is used.")
            values[key] = value
        elif current is None:
            raise InstanceError(f"Line {number}: expected a keyword or a section, but found {quoted(line)}.")
        else:
            current.append((number, line))
    if passed_over:
        concerns.append(f"Numbers in a comment or after EOF are not used: {named('line', passed_over)}.")
    return values, sections


def _stops(sections: dict[str, Lines], most_customers: int) -> Sheet:
    """Join the sections by id. The rows come in the order of the ids, which a matrix has too."""
    header, stops = ["id"], dict[str, Row]()
    for name, columns in _COLUMNS.items():
        lines = sections.get(f"{name}_SECTION")
        if not lines or columns[0] in header:
            continue
        require_size(len(lines) - 1, most_customers)
        if columns[0] in ("demand", "pickup"):
            columns = load_titles(columns[0], lines[0][1])
        for number, line in lines:
            stop, *cells = line.split()
            row = stops.setdefault(stop, Row(number, [stop]))
            if len(cells) != len(columns):
                expected = " and ".join(["an id", *columns])
                raise InstanceError(f"Line {number}: expected {expected}, but found {quoted(line)}.")
            if len(row.cells) != len(header):
                fault = "is repeated" if len(row.cells) > len(header) else "is not in the sections before"
                raise InstanceError(f"Line {number}: the id {stop[:20]} {fault}.")
            # In this format, a customer with a prize of 0 is required.
            row.cells.extend([""] if name == "PRIZE" and not re.search("[1-9a-z]", cells[0], re.I) else cells)
        header += columns
        if missing := [stop for stop, row in stops.items() if len(row.cells) < len(header)]:
            raise InstanceError(f"{name}_SECTION has no line for stop {missing[0][:20]}.")
    require_size(len(stops) - 1, most_customers)
    rows = sorted(stops.values(), key=lambda row: (len(row.cells[0]), row.cells[0]))
    return Sheet("VRPLIB", header, rows, unitless=True)


def _matrix(lines: Lines, layout: str, size: int) -> Floats:
    parts = []
    for number, line in lines:
        try:
            parts.append(np.array(line.split(), float))
        except ValueError as error:
            raise InstanceError(f"Line {number}: {str(error)[:80]}.") from None
        if not (np.isfinite(parts[-1]) & (parts[-1] >= 0)).all():
            raise InstanceError(f"Line {number}: a distance must be a number, 0 or more.")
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
