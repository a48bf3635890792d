"""The signs by which a row is a depot, and not a customer."""

import re

from edfa.io.interpret.cells import Cells
from edfa.io.parse.grid import Row

_DEPOT = re.compile(r"(main |central |the )?(depot|warehouse|hub|dc)([ _-]?\d+)?", re.I)
_DEPOT_WORD = re.compile(r"(?<![^\W\d_])(d[eé]p[oô]t|warehouse|hub|dc|lager|almac[eé]n|dep[oó]sito)(?![^\W\d_])", re.I)
_LOADS = ("demand", "demand_2", "pickup")
_YES = {"1", "1.0", "true", "yes", "y", "x"}


def carries_nothing(cells: Cells, row: Row) -> bool:
    return "demand" in cells and not re.search("[1-9]", "".join(cells.text(row, field) for field in _LOADS))


def is_called_depot(cells: Cells, row: Row) -> bool:
    return any(_DEPOT_WORD.search(cells.text(row, field)) for field in ("id", "name", "type")) and (
        "demand" not in cells or carries_nothing(cells, row)
    )


def _is_depot_type(kind: str) -> bool:
    return bool(_DEPOT.fullmatch(kind.removeprefix("start").removeprefix("end").lstrip(" _-")))


def looks_like_a_customer(cells: Cells, row: Row, is_marked: bool) -> bool:
    if "demand" in cells:
        return not carries_nothing(cells, row)
    if cells.text(row, "service"):
        return bool(re.search("[1-9]", cells.text(row, "service"))) and not is_called_depot(cells, row)
    is_flagged = cells.text(row, "type").lower() in _YES
    return not is_called_depot(cells, row) and not is_flagged and (not is_marked or bool(cells.text(row, "name")))


def marked_depots(cells: Cells, rows: list[Row], ids: list[str]) -> list[int]:
    if cells.sheet.depots:
        return [k for k, name in enumerate(ids) if name in cells.sheet.depots]
    is_flag = re.search("depot|warehouse", cells.header("type"), re.I)
    kinds = [cells.text(row, "type").lower() for row in rows]
    if typed := [k for k, kind in enumerate(kinds) if _is_depot_type(kind) or (is_flag and kind in _YES)]:
        return typed
    idle = [k for k, row in enumerate(rows) if "demand" not in cells or carries_nothing(cells, row)]
    exactly_named = [k for k in idle if _DEPOT.fullmatch(ids[k]) or _DEPOT.fullmatch(cells.text(rows[k], "name"))]
    # Without demands to tell them apart, "Depot North" is one, but "Home Depot" may be a customer.
    loosely_named = [k for k in idle if is_called_depot(cells, rows[k])]
    if len(idle) == len(rows):
        loosely_named = [
            k for k in loosely_named if re.match("d[eé]p[oô]t ", cells.text(rows[k], "name") or ids[k], re.I)
        ]
    found = exactly_named or [k for k in idle if re.fullmatch(r"0++(\.0++)?", ids[k])][:1]
    # A first row numbered 1 is the depot only if it looks unlike a customer.
    stands_out = 0 in idle and (len(idle) < len(rows) or cells.sheet.unitless)
    takes_time = re.search("[1-9]", cells.text(rows[0], "service"))
    if not found and stands_out and not takes_time and re.fullmatch(r"0*+1(\.0++)?", ids[0]):
        found = [0]
    return sorted({*found, *loosely_named})


def is_depot_label(text: str) -> bool:
    return bool(_DEPOT.fullmatch(text))
