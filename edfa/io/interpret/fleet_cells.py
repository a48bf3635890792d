"""The fleet's table: where it comes from, and its columns by their meaning."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.io.text.fleet_headers import FLEET_FIELDS, RELOADS, match_fleet_columns
from edfa.io.text.headers import words_of
from edfa.io.text.numbers import is_blank, looks_numeric
from edfa.io.text.times import is_time_of_day
from edfa.model.errors import InstanceError
from edfa.model.words import named, quoted, shortened

_VEHICLE_ROW = {"vehicle", "truck", "van"}
# What the stops' columns mean on a vehicle's row, where the table has no column of its own for that.
_BORROWED = {
    "name": "vehicle",
    "id": "vehicle",
    "demand": "capacity",
    "opens": "shift_start",
    "closes": "shift_end",
    "window": "shift",
    "position": "start",
    "lat": "start_lat",
    "lon": "start_lon",
    "x": "start_lat",
    "y": "start_lon",
}


class FleetCells(Cells):
    def _match(self, free: list[str], chosen: dict[str, int]) -> None:
        self.columns = {
            field: k for field, k in match_fleet_columns(free).items() if field not in self._wishes
        } | chosen
        for place, time in (("start", "shift_start"), ("end", "shift_end")):
            if place not in chosen and time not in self and any(map(is_time_of_day, self.values(place))):
                self.columns[time] = self.columns.pop(place)
        if "count" not in chosen and not all(map(looks_numeric, self.values("count"))):
            del self.columns["count"]
        if not {"vehicle", "driver", "type"} & self.columns.keys() and 0 in self.unused() and free[0]:
            self.columns["vehicle"] = 0

    @property
    def title(self) -> str:
        """For messages."""
        return f"the sheet {self.sheet.sheets[0]}" if self.sheet.sheets else "the fleet"

    def headers(self) -> dict[str, str]:
        return {field: self.header(field) for field in FLEET_FIELDS if field in self.columns}

    def _place(self, row: Row, field: str) -> str:
        name = f" ({shortened(self.raw(row, 'vehicle'), 30)})" if self.raw(row, "vehicle") else ""
        column = f", column {quoted(self.header(field))}" if field in self else ""
        return f"Row {row.number}{name} of {self.title}{column}"


def is_vehicle_row(cells: Cells, row: Row) -> bool:
    return cells.text(row, "type").lower() in _VEHICLE_ROW


def find_fleet(cells: Cells, options: Options, reading: Reading) -> FleetCells | None:
    """The one that was given, or else that of the file's own sheet or rows."""
    rows = [row for row in cells.sheet.rows if is_vehicle_row(cells, row)]
    sheet = options.fleet or cells.sheet.fleet_sheet
    if sheet and (rows or (options.fleet and cells.sheet.fleet_sheet and not options.fleet.is_typed)):
        unused = named("row", (row.number for row in rows)) if rows else "the file's own fleet"
        if not sheet.is_typed:
            reading.warn(f"There are two lists of vehicles. Not used: {unused}.")
    if sheet is None and not rows:
        if options.fleet_columns:
            raise InstanceError("The fleet's columns were named, but there is no table of vehicles.")
        return None
    sheet = sheet or _sheet_of_rows(cells, rows)
    if not sheet.rows:
        return None
    reading.notes += sheet.notes
    for warning in sheet.warnings:
        reading.warn(warning)
    ignore = tuple(title for title in sheet.header if title.lower() in map(str.lower, options.ignore))
    with naming_the_fleet():
        return FleetCells(sheet, Options(options.answers, ignore=ignore), options.fleet_columns)


@contextmanager
def naming_the_fleet() -> Iterator[None]:
    try:
        yield
    except InstanceError as error:
        raise type(error)(f"The fleet: {error}") from None


def _sheet_of_rows(cells: Cells, rows: list[Row]) -> Sheet:
    """The vehicles' rows as a table of their own. The columns that only they fill are none of the stops' concern."""
    sheet, numbers = cells.sheet, {row.number for row in rows}
    filled = [k for k in range(len(sheet.header)) if any(not is_blank(row.cells[k]) for row in rows)]
    kept = [k for k in filled if k != cells.columns["type"]]
    header = [sheet.header[k] for k in kept]
    for field, meaning in _BORROWED.items():
        own = match_fleet_columns(header)
        if (
            cells.columns.get(field) in kept
            and meaning not in own
            and kept.index(cells.columns[field]) not in (own.get("start"), own.get("end"))
        ):
            unit = " ".join(words_of(cells.header(field))[1:]) if field == "demand" else cells.unit(field)
            header[kept.index(cells.columns[field])] = f"{meaning} {unit}".strip()
    others = [row for row in sheet.rows if row.number not in numbers]
    cells.set_aside |= {k for k in filled if all(is_blank(row.cells[k]) for row in others)}
    own_rows = [Row(row.number, [row.cells[k] for k in kept]) for row in rows]
    return replace(sheet, header=header, rows=own_rows, sheets=(), notes=[], warnings=[])


def review_fleet_columns(fleet: FleetCells, reading: Reading) -> None:
    """Once all that are used are known."""
    sheet, doubtful, harmless = fleet.sheet, [], []
    for column in fleet.unused():
        title, values = (
            sheet.header[column],
            {row.cells[column] for row in sheet.rows if not is_blank(row.cells[column])},
        )
        if RELOADS.fullmatch("".join(words_of(title))) and values - {"0", "1", "no"}:
            if column in fleet.ignored:
                reading.warn(f"Each vehicle makes one trip, whatever the column {quoted(title)} says.")
            else:
                text = f"The column {quoted(title)} looks like reloads, which are not supported. Go on without it?"
                reading.ask("ignore", text, title)
        elif column in fleet.ignored or words_of(title) in (("id",), ("notes",), ("phone",)):
            harmless.append(title)
        elif values:
            doubtful.append(quoted(title))
    used = "; ".join(
        title if title.lower() == field else f"{field} = {title}" for field, title in fleet.headers().items()
    )
    reading.notes.append(f"The fleet's columns: {used}." + (f" Ignored: {', '.join(harmless)}." if harmless else ""))
    if doubtful:
        reading.warn(f"The plan takes no account of the {named('column', doubtful)} of {fleet.title}.")
    if hidden := [row.number for row in sheet.rows if row.number in sheet.hidden_rows]:
        reading.warn(f"Hidden in {fleet.title}, but used like the others: {named('row', hidden)}.")
