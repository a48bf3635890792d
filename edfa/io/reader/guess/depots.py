"""Guess which rows are customers and which are depots, their ids, and where each vehicle starts and ends."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from edfa.io.parse.grid import Row
from edfa.io.reader.builder.positions import points_in, written_points
from edfa.io.reader.cells import Cells
from edfa.io.reader.guess.positions import position_order
from edfa.io.reader.guess.rows import rows_to_plan, without_totals
from edfa.io.reader.mapping import Places
from edfa.io.reader.questions import SET_NOT_USED, Inquiry
from edfa.io.text.headers import position_fields
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import is_yes, parse_pair
from edfa.model.errors import InstanceError, Remedy
from edfa.model.problem.instance import require_size
from edfa.model.words import counted, listing, named, quoted

MAX_DEPOTS = 500

_DEPOT = re.compile(r"(main |central |the )?(depot|warehouse|hub|dc)([ _-]?\d+)?", re.I)
_DEPOT_WORD = re.compile(r"(?<![^\W\d_])(d[eé]p[oô]t|warehouse|hub|dc|lager|almac[eé]n|dep[oó]sito)(?![^\W\d_])", re.I)
_NO_RETURN = {"none", "no", "open", "last stop", "anywhere", "no return", "does not return", "doesn't return"}
_RETURNS = {"yes", "same", "start"}
_WITHOUT_IDS = Remedy("To plan without these ids", {"columns": {"id": None}}, SET_NOT_USED)


class Depot(NamedTuple):
    name: str
    row: int | None = None  # its index among the rows, if it has one
    position: tuple[float, float] | None = None  # if it has no row, or lies elsewhere than its row says
    hours: str | None = None


_DEFAULT_DEPOT = Depot("")  # stands for the depot of the vehicles that name none


def find_places(stops: Cells, fleet: Cells | None, depots: Cells | None, inquiry: Inquiry) -> Places:
    all_rows, unplaced = without_totals(stops, inquiry), stops.sheet.unplaced
    called_depot = {row.number for row in all_rows if _is_called_depot(stops, row)}
    wanted = rows_to_plan(stops, [*all_rows, *unplaced], called_depot, inquiry)
    lost = {row.number for row in unplaced}
    rows = [*_depots_among_details(stops, fleet, depots, inquiry), *(row for row in wanted if row.number not in lost)]
    require_size(len(rows) - 1 or len(rows), inquiry.options.most_customers)  # One of the rows may be the depot.
    ids = _ids(stops, rows, inquiry)
    places = _with_depots(stops, rows, ids, fleet, depots, inquiry)
    require_size(len(places.customers), inquiry.options.most_customers)
    if places.other_depots > MAX_DEPOTS:
        raise InstanceError(f"Vehicles start or end at {len(places.depots):,} places, and the limit is {MAX_DEPOTS}.")
    kept, customers = {row.number for row in places.rows}, (row for row in all_rows if row is not places.rows[0])
    places.absent = [number for number, row in enumerate(customers, start=1) if row.number not in kept]
    for row in (row for row in wanted if row.number in lost):
        name = stops.raw(row, "name")
        own_id = stops.raw(row, "id") or name
        own_id = own_id if own_id and own_id not in (*ids, *places.unplaced) else f"row {row.number}"
        whose = f"The address of {name}" if name and name != own_id else "Its address"
        places.unplaced[own_id] = f"{whose} was not found."
    return places


def _depots_among_details(stops: Cells, fleet: Cells | None, depots: Cells | None, inquiry: Inquiry) -> list[Row]:
    """Return the rows of a joined table of customers that have no order because they are depots."""
    bases = fleet.distinct_values("start") + fleet.distinct_values("end") if fleet else []
    names = {inquiry.options.get("depot"), *bases}
    found, taken = [], set(stops.distinct_values("id"))
    for join in (join for join in stops.sheet.joins if join.places):
        for row in (Row(n, cells + [""] * (len(stops.sheet.header) - len(cells))) for n, cells in join.spare):
            key = row.cells[join.key]
            if "id" in stops:  # The row has no order, so its key stands in for the order's id.
                row.cells[stops.columns["id"]] = key
            is_marked = _is_called_depot(stops, row) or _has_depot_type(stops, row) or re.fullmatch("0+", key)
            if key in names or stops.text(row, "name") in names or (is_marked and depots is None):
                if key in taken:  # An order has the same id.
                    row.cells[stops.columns["id"]] = f"depot {key}"
                found.append(row)
        if len(join.spare) > len(found):
            inquiry.note(f"No order, and so no visit: {counted(len(join.spare) - len(found), 'row')} of {join.name}.")
    return found


def _ids(cells: Cells, rows: list[Row], inquiry: Inquiry) -> list[str]:
    if "id" not in cells:
        names = [cells.text(row, "name") for row in rows]
        if all(names) and len(set(names)) == len(names):
            return names
        first = 0 if _has_no_load(cells, rows[0]) else 1
        inquiry.note(f"There is no id column, so the stops are numbered from {first}, row by row.")
        return [str(first + k) for k in range(len(rows))]
    seen: dict[str, int] = {}
    for row in rows:
        name = str(cells.text(row, "id")) or ("depot" if _is_called_depot(cells, row) else "")
        if not name or name in seen:
            fault = f"the id is repeated from row {seen[name]}" if name else "the id is missing"
            cells.fail(row, "id", fault, _WITHOUT_IDS)
        seen[name] = row.number
    return list(seen)


def _has_no_load(cells: Cells, row: Row) -> bool:
    loads = "".join(cells.text(row, field) for field in ("demand", "demand_2", "pickup"))
    return "demand" in cells and not re.search("[1-9]", loads)


def _is_called_depot(cells: Cells, row: Row) -> bool:
    has_the_word = any(_DEPOT_WORD.search(cells.text(row, field)) for field in ("id", "name", "type"))
    return has_the_word and ("demand" not in cells or _has_no_load(cells, row))


def _has_depot_type(cells: Cells, row: Row) -> bool:
    kind = cells.text(row, "type").lower()
    is_flagged = re.search("depot|warehouse", cells.header("type"), re.I) and (is_yes(kind) or kind in ("1", "1.0"))
    return bool(is_flagged or _DEPOT.fullmatch(kind.removeprefix("start").removeprefix("end").lstrip(" _-")))


def _marked_depots(cells: Cells, rows: list[Row], ids: list[str]) -> list[int]:
    if cells.sheet.depots:
        return [k for k, name in enumerate(ids) if name in cells.sheet.depots]
    if typed := [k for k, row in enumerate(rows) if _has_depot_type(cells, row)]:
        return typed
    idle = [k for k, row in enumerate(rows) if "demand" not in cells or _has_no_load(cells, row)]
    exactly_named = [k for k in idle if _DEPOT.fullmatch(ids[k]) or _DEPOT.fullmatch(cells.text(rows[k], "name"))]
    named_so = [k for k in idle if _is_called_depot(cells, rows[k])]
    if len(idle) == len(rows):  # Without loads to tell them apart, "Depot North" is one, but "Home Depot" may not be.
        named_so = [k for k in named_so if re.match("(?i)d[eé]p[oô]t ", cells.text(rows[k], "name") or ids[k])]
    found = exactly_named or [k for k in idle if re.fullmatch(r"0++(\.0++)?", ids[k])][:1]
    # A first row numbered 1 is the depot only if it looks unlike a customer.
    stands_out = idle[:1] == [0] and (len(idle) < len(rows) or cells.sheet.unitless)
    takes_time = re.search("[1-9]", cells.text(rows[0], "service"))
    if not found and stands_out and not takes_time and re.fullmatch(r"0*+1(\.0++)?", ids[0]):
        found = [0]
    return sorted({*found, *named_so})


def _listed_depots(cells: Cells | None, inquiry: Inquiry) -> dict[str, Depot]:
    if cells is None:
        return {}
    order, depots = position_order(cells, cells.rows, inquiry), {}
    points = points_in(cells, cells.rows, order)[:, :: 1 if order == "plane" else -1]
    for row, (first, second) in zip(cells.rows, points.tolist(), strict=True):
        ends = [cells.text(row, field) or "none" for field in ("opens", "closes")]
        hours = cells.text(row, "window") or (" to ".join(ends) if ends != ["none", "none"] else None)
        name = cells.text(row, "id") or cells.text(row, "name") or f"row {row.number}"
        depots[name] = Depot(name, None, (first, second), hours)
    return depots


def _lies_elsewhere(cells: Cells, row: Row, position: tuple[float, float]) -> bool:
    """Return whether the row has a position that differs from this one, in either order of the two numbers."""
    fields = position_fields(cells.columns)
    if not fields or not all(re.search(r"\d", cells.raw(row, field)) for field in fields):
        return False
    return not np.allclose(sorted(written_points(cells, [row])[0]), sorted(position), rtol=0, atol=1e-3)


def _with_depots(
    cells: Cells, rows: list[Row], ids: list[str], fleet: Cells | None, depots: Cells | None, inquiry: Inquiry
) -> Places:
    """Return the places, with only those depots at which some vehicle starts or ends."""
    marked, listed = _marked_depots(cells, rows, ids), _listed_depots(depots, inquiry)
    for name, depot in listed.items():  # Each table may count its ids from 1, so one id may stand for two places.
        is_shared = name in ids and not inquiry.options.is_from_0_3
        if is_shared and depot.position and _lies_elsewhere(cells, rows[ids.index(name)], depot.position):
            listed[name] = depot._replace(name=f"depot {name}")
            marked = [k for k in marked if ids[k] != name or _is_called_depot(cells, rows[k])]
    bases = _find_bases(fleet, cells, rows, ids, listed) if fleet else {}
    used = [one for one in dict.fromkeys(depot for pair in bases.values() for depot in pair) if one] or [_DEFAULT_DEPOT]
    usual = _default_depot(cells, rows, ids, marked, listed, inquiry) if _DEFAULT_DEPOT in used else None
    if usual is None:
        used.sort(key=lambda depot: len(rows) if depot.row is None else depot.row)
        if inquiry.options.get("depot"):
            inquiry.warn("Every vehicle has a start of its own, so the depot that was given is not used.")
    first, *others = [usual or used[0], *(one for one in used if one.name not in ("", (usual or used[0]).name))]
    own_rows = {depot.row for depot in (first, *others)}
    idle = [k for k in marked if k not in own_rows and (usual is None or usual.row in marked)]
    if idle:
        inquiry.note(f"No vehicle uses the depot of {named('row', (f'{rows[k].number} ({ids[k]})' for k in idle))}.")
    for k, position in ((one.row, one.position) for one in (first, *others) if one.row is not None):
        if any(_DEPOT.fullmatch(cells.text(rows[k], field)) for field in ("id", "name", "type")):
            continue
        text = f"Row {rows[k].number}, stop {ids[k]}, serves as the depot, so nothing is delivered to it."
        if position and cells.text(rows[k], "name") and _lies_elsewhere(cells, rows[k], position):
            inquiry.confirm("file", f"{text} It is not at the depot that you gave, so it may be a customer.")
        elif k not in marked and re.search("[1-9]", cells.text(rows[k], "demand") or cells.text(rows[k], "service")):
            inquiry.warn(text)
    no_customers = own_rows.union(idle)
    order = [first, *(Depot(ids[k], k) for k in range(len(rows)) if k not in no_customers), *others]
    blank = Row(0, [""] * len(cells.sheet.header))
    places = Places([blank if one.row is None else rows[one.row] for one in order], [one.name for one in order])
    places.other_depots = len(others)
    numbers = {"": 0} | {places.ids[stop]: stop for stop in places.depots}
    for stop in places.depots:
        position, hours = order[stop].position, inquiry.options.get("depot_hours") or order[stop].hours
        places.positions |= {stop: position} if position else {}
        places.hours |= {stop: hours} if hours else {}
    places.bases = {row: (numbers[start.name], end and numbers[end.name]) for row, (start, end) in bases.items()}
    if others:
        inquiry.note(f"Vehicles start or end at {listing(depot.name for depot in (first, *others))}.")
    return places


def _default_depot(
    cells: Cells, rows: list[Row], ids: list[str], marked: list[int], listed: dict[str, Depot], inquiry: Inquiry
) -> Depot:
    wanted, hours = inquiry.options.get("depot", "").strip(), None
    if len(listed) > 1 and not wanted:
        wanted = inquiry.ask("depot", f"From which depot do vehicles leave: {listing(listed)}?", next(iter(listed)))
    if listed and (not wanted or wanted in listed):
        name, _, position, hours = listed[wanted or next(iter(listed))]
        inquiry.note(f"The depot is {quoted(name)}, from the table of depots.")
        row = ids.index(name) if name in ids else None
        position = position if row is None else None
    else:
        if listed:
            inquiry.warn(f"Vehicles leave from {wanted} as you have said, and not from {listing(listed)}.")
        row = IdIndex(ids).find(wanted) if wanted and (wanted in ids or not parse_pair(wanted)) else None
        position = parse_pair(wanted) if row is None else None
    if row is None and wanted and not position:
        row = next((k for k in marked if ids[k] == f"depot {wanted}" or cells.text(rows[k], "name") == wanted), None)
    if row is None and len(marked) > 1:
        numbers = listing(rows[k].number for k in marked)
        inquiry.ask("depot", f"Rows {numbers} are depots. From which depot do vehicles leave?", ids[marked[0]])
    if row is None and marked and (position or not wanted):
        row = marked[0]
    if row is not None:
        inquiry.note(f"The depot is the row with the id {ids[row]}.")
        return Depot(ids[row], row, position, hours)
    if not wanted and not position:
        inquiry.ask("depot", "No row is a depot. Where do the vehicles start? Give a position, or the id of a stop.")
    elif not position and position_fields(cells.columns):
        raise InstanceError(f"The depot {quoted(wanted)} is neither a stop's id nor a position such as 45.76,4.84.")
    elif not position:
        return Depot(wanted)  # Only the matrix knows it.
    return Depot("depot" if "depot" not in ids else "(depot)", None, position, hours)


def _find_bases(
    fleet: Cells, stops: Cells, rows: list[Row], ids: list[str], listed: dict[str, Depot]
) -> dict[int, tuple[Depot, Depot | None]]:
    """Return each vehicle's start and end, by its row. The end is None if the vehicle does not return."""
    names = [stops.text(row, "name") for row in rows]
    by_id, by_list, repeats = IdIndex(ids), IdIndex(list(listed)), Counter(names)
    by_name = IdIndex([name if repeats[name] == 1 else "" for name in names])

    def base(row: Row, field: str) -> Depot:
        text, position = fleet.text(row, field), None
        if not text and (fleet.text(row, f"{field}_lat") or fleet.text(row, f"{field}_lon")):
            position = fleet.number(row, f"{field}_lat"), fleet.number(row, f"{field}_lon")
        elif (index := by_list.find(text)) is not None and (depot := list(listed.values())[index]).name not in ids:
            return depot
        elif text and ((index := by_id.find(text)) is not None or (index := by_name.find(text)) is not None):
            return Depot(ids[index], index)
        elif text.lower() in ("", "depot"):
            return _DEFAULT_DEPOT
        if position := position or parse_pair(text):
            return Depot("{:.10g},{:.10g}".format(*position), None, position)
        fault = f"{quoted(text)} is neither a depot's id nor a position such as 45.76,4.84"
        fleet.fail(
            row,
            field,
            f"{fault}. List depots among the stops or in a table. If the vehicle does not return, write 'none'",
        )

    def ends(row: Row) -> tuple[Depot, Depot | None]:
        start, word = base(row, "start"), fleet.raw(row, "end").lower()
        if word in _NO_RETURN and word not in map(str.lower, ids):
            return start, None
        is_given = word not in _RETURNS and any(fleet.text(row, field) for field in ("end", "end_lat", "end_lon"))
        return start, base(row, "end") if is_given else start

    return {row.number: ends(row) for row in fleet.rows}
