"""Parse the vehicles in PyVRP's dialect of VRPLIB. A keyword gives one value for all, and a section one for each."""

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.model.errors import InstanceError
from edfa.model.problem.rules import MAX_LOAD_KINDS, MAX_VEHICLES
from edfa.model.words import quoted

Lines = list[tuple[int, str]]

_COLUMNS = {
    "CAPACITY": "capacity",
    "VEHICLES_DEPOT": "start",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_MAX_DISTANCE": "max_distance",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "distance_cost",
}
_ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"
FLEET_PARTS = {*_COLUMNS, *(f"{name}_SECTION" for name in _COLUMNS), _ALLOWED} - {"CAPACITY"}


def load_titles(title: str, line: str) -> list[str]:
    """Return a header for each kind of load that this line of a section has."""
    kinds = min(len(line.split()) - 1, MAX_LOAD_KINDS)
    return [f"{title} {kind}" for kind in range(1, kinds + 1)] if kinds > 1 else [title]


def attach_fleet(sheet: Sheet, values: dict[str, str], sections: dict[str, Lines], depots: list[str]) -> None:
    listed = [lines for name, lines in sections.items() if name in FLEET_PARTS]
    size = sheet.vehicles or max(map(len, listed), default=0) or len(sheet.rows) - len(depots)
    if not 0 < size <= MAX_VEHICLES:
        raise InstanceError(f"The fleet must have from 1 to {MAX_VEHICLES:,} vehicles, not {size:,}.")
    fleet = Sheet("VRPLIB", ["vehicle"], [Row(number, [str(number)]) for number in range(1, size + 1)], unitless=True)
    values = {"VEHICLES_UNIT_DISTANCE_COST": "1", "VEHICLES_DEPOT": depots[0]} | values
    for name, title in _COLUMNS.items():
        if lines := sections.get(f"{name}_SECTION"):
            titles = load_titles(title, lines[0][1]) if name == "CAPACITY" else [title]
            each = _by_vehicle(f"{name}_SECTION", lines, size, len(titles))
        elif name in values:
            titles = load_titles(title, f"0 {values[name]}") if name == "CAPACITY" else [title]
            each = [values[name].split()[: len(titles)] or [""]] * size
        else:
            continue
        fleet.header += titles
        for row, cells in zip(fleet.rows, each, strict=True):
            row.cells.extend(cells)
    if len(depots) > 1 and "VEHICLES_DEPOT_SECTION" not in sections:
        sheet.notes.append("With no VEHICLES_DEPOT_SECTION, all vehicles leave from the first depot.")
    if _ALLOWED in sections:
        sheet.allowed = {row.cells[0]: [] for row in sheet.rows}
        for number, stops in enumerate(_by_vehicle(_ALLOWED, sections[_ALLOWED], size, None), start=1):
            for stop in stops:
                if stop not in sheet.allowed:
                    fault = f"gives vehicle {number} the stop {quoted(stop)}, which the file lacks"
                    raise InstanceError(f"{_ALLOWED} {fault}.")
                sheet.allowed[stop].append(number)
    sheet.fleet_sheet, sheet.vehicles, sheet.capacity = fleet, None, None


def _by_vehicle(name: str, lines: Lines, size: int, width: int | None) -> list[list[str]]:
    found: dict[str, list[str]] = {}
    for number, line in lines:
        vehicle, *cells = line.split()
        if vehicle in found or width not in (None, len(cells)):
            expected = "a new vehicle's number and its value"
            raise InstanceError(f"Line {number}: expected {expected}, but found {quoted(line)}.")
        found[vehicle] = cells
    if found.keys() != {str(number) for number in range(1, size + 1)}:
        raise InstanceError(f"{name} must have a line for each of the vehicles 1 to {size}.")
    return [found[str(number)] for number in range(1, size + 1)]
