"""Guesses what each column and cell means. Anything ambiguous becomes a question for the user, with a likely answer."""

from typing import NamedTuple

from edfa.io.parse.sheet import Sheet
from edfa.io.reader.builder.positions import read_positions, stops_with_own_position
from edfa.io.reader.cells import Cells, UnsupportedError
from edfa.io.reader.guess import columns, loads, needs, other_columns, positions, rows
from edfa.io.reader.guess.clock import find_clock, find_service
from edfa.io.reader.guess.depots import find_places
from edfa.io.reader.guess.matrices import find_matrices
from edfa.io.reader.guess.travel import find_travel
from edfa.io.reader.mapping import Load, Mapping
from edfa.io.reader.options import COLUMN_ANSWERS
from edfa.io.reader.questions import Inquiry
from edfa.io.text.headers import ADDRESS, LOCALITY, holds, position_fields
from edfa.model.errors import InstanceError
from edfa.model.problem.units import Units
from edfa.model.words import listing, quoted

_FIELDS_THAT_NEED_A_FLEET = ("skills", "vehicle", "driver", "priority")


class MatchedTables(NamedTuple):
    """The first part of a mapping, which the page shows even if the cells cannot be read."""

    stops: Cells
    fleet: Cells | None
    depots: Cells | None
    loads: list[Load]

    @property
    def tables(self) -> list[Cells]:
        return [cells for cells in (self.stops, self.fleet, self.depots) if cells]


def match_all_columns(sheet: Sheet, inquiry: Inquiry) -> MatchedTables:
    options, stops = inquiry.options, columns.stop_cells(sheet, inquiry.options)
    fleet = columns.fleet_cells(stops, inquiry)
    depots = columns.stop_cells(sheet.depot_sheet, options, "depots") if sheet.depot_sheet else None
    for field in (field for field in _FIELDS_THAT_NEED_A_FLEET if field in stops and not fleet):
        if field in options.answers.get("columns", {}):
            raise InstanceError(f"The column for {field} needs a table of vehicles.")
        title = sheet.header[stops.columns.pop(field)]
        inquiry.note(f"The column {quoted(title)} is used only if there is a table of vehicles.")
    needs_positions = not options.has_matrix(sheet)
    if needs_positions:
        columns.match_position_by_content(stops)
    for cells in filter(None, (stops, fleet)):
        rows.match_status_and_day(cells, inquiry)
    found = MatchedTables(stops, fleet, depots, loads.match_loads(stops, fleet, inquiry))
    if fleet:
        needs.match_skill_columns(stops, fleet)
    known = {title.lower() for cells in found.tables for title in cells.sheet.header}
    for title in (title for title in options.answers.get("ignore", ()) if title.lower() not in known):
        if title.partition(":")[0] not in COLUMN_ANSWERS:
            raise InstanceError(f"There is no column {quoted(title)}. The table has {listing(sheet.header, 30)}.")
    names = {
        value.casefold() for field in ("vehicle", "driver") for value in (fleet.distinct_values(field) if fleet else ())
    }
    for cells in found.tables:
        vacant = other_columns.position_fields_wanted(cells) if cells is depots or needs_positions else []
        vacant += _vacant_fields(stops, fleet, inquiry) if cells is stops else []
        other_columns.review_columns(cells, vacant, {name for name in names if not name.isdigit()}, inquiry)
    return found


def _vacant_fields(stops: Cells, fleet: Cells | None, inquiry: Inquiry) -> list[str]:
    """Return the fields that an unknown column of numbers could hold."""
    fields = ["demand", *(() if "window" in {*stops.columns, *stops.chosen} else ("opens", "closes"))]
    has_times = {"opens", "closes", "window"} & stops.columns.keys() or "x" not in stops or fleet
    if not has_times and sum(map(bool, map(stops.distinct, stops.assignable_columns()))) < 2:
        fields = ["demand"]  # One column of numbers is no window.
    fields += ["service"] if has_times and inquiry.options.get("service") is None else []
    return [field for field in fields if field not in stops and field not in stops.chosen]


def propose_mapping(found: MatchedTables, inquiry: Inquiry) -> Mapping | None:
    """Return the likely mapping, or None if so much is missing that guessing cannot go on."""
    stops, fleet, depots, _ = found
    sheet, options = stops.sheet, inquiry.options
    _handle_parser_findings(found, inquiry)
    other_columns.refuse_pairs(stops, inquiry)
    for cells in filter(None, (None if options.has_matrix(sheet) else stops, depots)):
        if not position_fields(cells.columns):
            _ask_for_positions(cells, inquiry)
            return None
    if fleet:
        fleet.rows = rows.rows_to_plan(fleet, fleet.rows, set(), inquiry)
    places = find_places(stops, fleet, depots, inquiry)
    order = positions.position_order(stops, [places.rows[stop] for stop in stops_with_own_position(places)], inquiry)
    points, on_earth = read_positions(stops, places, order), order != "plane"
    if on_earth and points is not None:
        positions.review_positions(points, places.ids, inquiry)
    kinds = [loads.with_capacity(load, stops, fleet, places, inquiry) for load in found.loads]
    size = loads.fleet_size(stops, fleet, places, inquiry)
    priorities = needs.rank_priorities(stops, places.customers, inquiry)
    matrices = {} if inquiry.asks("depot") else find_matrices(stops, places, points if on_earth else None, inquiry)
    # Plain windows beside a plain matrix need no unit, as long as they share one.
    unit_matters = options.get("matrix_unit") and not {"opens", "closes", "window"} & stops.columns.keys()
    has_real_times = "time" in matrices and bool(matrices["time"].from_router or unit_matters)
    clock = find_clock(stops, places, fleet, on_earth or has_real_times, inquiry)
    service = find_service(stops, places, clock, inquiry)
    travel = find_travel(stops, matrices, points, Units(clock.is_real, on_earth), inquiry)
    return Mapping(stops, fleet, places, order, kinds, size, *priorities, clock, service, travel)


def _handle_parser_findings(found: MatchedTables, inquiry: Inquiry) -> None:
    """Refuse a file with a rule that EDFA lacks, and pass on the parser's notes and questions."""
    sheet = found.stops.sheet
    if sheet.refusals and not inquiry.options.is_from_0_3:
        raise UnsupportedError(" ".join(sheet.refusals))
    for cells in found.tables:
        inquiry.notes += cells.sheet.notes
        inquiry.warnings += cells.sheet.warnings
        for concern in [*cells.sheet.refusals, *cells.sheet.concerns]:
            inquiry.confirm("file", concern)
    for use in (use for use in sheet.uses if use.doubt):
        if use.is_rival:
            inquiry.ask("sheet", f"{use.doubt} Which one should be planned?", sheet.name)
        else:
            inquiry.ask("roles", f"{use.doubt} What does this table hold?", use.role, use.table.name)
    for join in (join for join in sheet.joins if join.is_doubtful):
        inquiry.ask("keys", f"Which column of the stops names a row of {join.name}?", sheet.header[join.key], join.name)


def _ask_for_positions(cells: Cells, inquiry: Inquiry) -> None:
    header = cells.sheet.header
    has_addresses = "address" in cells or any(holds(ADDRESS, one) or holds(LOCALITY, one) for one in header)
    if has_addresses and cells.role == "stops":
        text = "Each stop needs a position. To have the addresses looked up, name your own server, photon or nominatim."
        inquiry.ask("geocoder", f"{text} Or give a matrix of travel times.")
    else:
        wanted = listing(field for field in other_columns.position_fields_wanted(cells) if field != "position")
        text = f"Which columns of the {cells.role} hold {wanted}? The table has {listing(header, 30)}."
        inquiry.ask(COLUMN_ANSWERS[cells.role], text)
