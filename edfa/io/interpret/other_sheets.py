"""The depots, where a workbook keeps them on a sheet of their own."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.depots import Place
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.positions import points_of
from edfa.io.parse.sheet import Sheet
from edfa.io.text.headers import position_fields
from edfa.model.errors import InstanceError
from edfa.model.words import listing, named, quoted


@contextmanager
def cells_of(sheet: Sheet, options: Options) -> Iterator[Cells]:
    """Another sheet's cells, to which the user's choice of columns does not apply. Their errors name the sheet."""
    ignore = tuple(title for title in sheet.header if title.lower() in map(str.lower, options.ignore))
    try:
        yield Cells(sheet, Options(options.answers, ignore=ignore))
    except InstanceError as error:
        raise type(error)(f"The sheet {sheet.sheets[0]}. {error}") from None


def warn_of_unused_columns(cells: Cells, used: set[str], reading: Reading) -> None:
    sheet, read = cells.sheet, {cells.columns[field] for field in {"id", "name", *used} if field in cells}
    unused = [
        k for k in range(len(sheet.header)) if k not in read | cells.ignored and any(row.cells[k] for row in sheet.rows)
    ]
    if titles := [quoted(sheet.header[k]) for k in unused if k or "id" in cells]:  # else the first names the rows
        reading.warn(f"The plan takes no account of the {named('column', titles)} of the sheet {sheet.sheets[0]}.")


def listed_depots(sheet: Sheet | None, options: Options, reading: Reading) -> list[Place]:
    if sheet is None:
        return []
    with cells_of(sheet, options) as cells:
        if not position_fields(cells.columns):
            return []
        if not {"id", "name"} & cells.columns.keys() and 0 in cells.unused():
            cells.columns["name"] = 0
        points, on_earth = points_of(sheet.rows, cells, options, reading)
        places = []
        for row, (first, second) in zip(sheet.rows, points[:, :: -1 if on_earth else 1].tolist(), strict=True):
            ends = [cells.text(row, field) or "none" for field in ("opens", "closes")]
            hours = cells.text(row, "window") or (" to ".join(ends) if ends != ["none", "none"] else None)
            places.append(
                Place(cells.text(row, "id") or cells.text(row, "name") or f"row {row.number}", (first, second), hours)
            )
        warn_of_unused_columns(cells, {*position_fields(cells.columns), "opens", "closes", "window", "type"}, reading)
    return places


def with_depot_sheet(sheet: Sheet, stop_ids: set[str], options: Options, reading: Reading) -> Options:
    """The options, with the usual depot's position and hours as if the user had given them."""
    wanted, title = options.get("depot", "").strip(), sheet.sheets[0]
    depots = {place.name: place for place in listed_depots(sheet, options, reading)}
    if not depots or (wanted and wanted not in depots):
        reading.warn(f"The depot was not taken from the sheet {title}.")
        return options
    name = wanted or next(iter(depots))
    if len(sheet.rows) > 1 and not wanted:
        text = f"The sheet {title} has the depots {listing(depots)}, but no table of vehicles gives each its start."
        reading.ask("depot", f"{text} From which do they leave?", name)
    elif len(sheet.rows) > 1:
        reading.warn(
            f"Vehicles with no start of their own leave from {name}, and not from the others of the sheet {title}."
        )
    reading.notes.append(f"The depot is {quoted(name)} of the sheet {title}.")
    position = "; ".join(map(repr, depots[name].position))
    answers = {"depot_hours": depots[name].hours} | options.answers | {"depot": name if name in stop_ids else position}
    return replace(options, answers=answers)
