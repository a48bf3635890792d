"""Find the header and the rows of a table of stops, and set aside the text around them."""

import re
from collections import Counter
from dataclasses import replace

from edfa.io.parse.grid import Row, Table, address_list_header
from edfa.io.parse.prose import read_prose
from edfa.io.parse.sheet import SOLOMON_HEADER, SOLOMON_ORDER_NOTE, TEXT, WORKBOOK, Sheet
from edfa.io.text.headers import MOST_COLUMNS, is_unit, match_columns, position_fields
from edfa.io.text.numbers import is_blank, looks_numeric, parse_pair
from edfa.model.errors import InstanceError
from edfa.model.words import listing, shortened

_NO_TABLE = "No table of stops was found. It needs a header, and a row for each stop."
_LONGEST_HEADER = 200
_CAPACITY_LINE = re.compile(r"#\s|(vehicle )?capacity\b", re.I)


def empty_sheet(table: Table) -> Sheet:
    """Return a sheet that has everything from the table but its header and its rows."""
    grid = table.grid
    sheet = Sheet(WORKBOOK if table.book else TEXT, [], [], table.name, hidden_rows=grid.hidden_rows)
    sheet.point_is_usual = grid.delimiter != ";"
    if grid.merged:
        sheet.notes.append(f"The value of a merged cell is used for each of its rows: {listing(grid.merged)}.")
    return sheet


def parse_table(table: Table) -> Sheet:
    rows, sheet = table.grid.rows, empty_sheet(table)
    is_one_column = bool(rows) and len(rows[0].cells) == 1
    only_header = address_list_header([row.cells[0] for row in rows[:8]]) if is_one_column else None
    if len(rows) < 2 or (is_one_column and only_header is None):
        raise InstanceError(_NO_TABLE)
    if len(rows[0].cells) > MOST_COLUMNS:
        raise InstanceError(f"The table has over {MOST_COLUMNS} columns. Is it a matrix, and not the list of stops?")
    if only_header is not None:
        return replace(sheet, header=rows[only_header].cells, rows=rows[only_header + 1 :])
    start, has_header = _find_header(rows)
    if has_header:
        rows, start = _with_header_in_one_row(rows, start)
    around, titles = rows[:start], rows[start].cells
    body = [row for row in rows[start + has_header :] if not has_header or row.cells != titles]
    if has_header and len(body) > 1 and _holds_units(body[0], titles):
        _report_units(body[0], titles, sheet)
        titles = [
            f"{title} ({unit})" if title and unit != title and is_unit(unit) else title
            for title, unit in zip(titles, body.pop(0).cells, strict=True)
        ]
    known = match_columns(titles) if has_header else {}
    position = [known[field] for field in position_fields(known)]
    for row in body:
        (around if _is_remark(row) and not _may_hold_position(row, position) else sheet.rows).append(row)
    used = [k for k in range(len(titles)) if (has_header and titles[k]) or any(row.cells[k] for row in sheet.rows)]
    if not sheet.rows:
        raise InstanceError(_NO_TABLE)
    if has_header and not titles[used[-1]]:
        _refuse_overlong_row(sheet.rows, used[-1])
    sheet.rows = [Row(number, [cells[k] for k in used]) for number, cells in sheet.rows]
    if not has_header and len(used) == 7 and all(map(looks_numeric, sheet.rows[0].cells)):
        sheet.header = SOLOMON_HEADER
        sheet.notes.append(SOLOMON_ORDER_NOTE)
    else:
        names = [" ".join(title[:_LONGEST_HEADER].split()) if has_header else "" for title in titles]
        sheet.header = [names[k] or f"column {k + 1}" for k in used]
    around += [Row(rows[start].number, [title]) for title in sheet.header if re.search(r"capacity\W+\d", title, re.I)]
    read_prose(around, sheet, rows[start].number)
    return sheet


def _find_header(rows: list[Row]) -> tuple[int, bool]:
    """Return the index of the header and True, or the index of the first stop and False if there is no header."""
    top = rows[: min(60, len(rows) - 1)]
    known = [len(match_columns(row.cells)) if sum(map(looks_numeric, row.cells)) < 2 else 0 for row in top]
    usual = Counter(sum(map(bool, row.cells)) for row in rows[:200]).most_common(1)[0][0]
    if max(known) >= 3:
        return known.index(max(known)), True
    for index, row in enumerate(top):
        if sum(map(bool, row.cells)) >= max(usual - 1, 2):
            return index, not any(looks_numeric(cell) or parse_pair(cell) for cell in row.cells)
    raise InstanceError(_NO_TABLE)


def _with_header_in_one_row(rows: list[Row], start: int) -> tuple[list[Row], int]:
    """Join a header of two rows, such as "Window" above "from" and "to". Return the rows, and the header's index."""
    for upper in (start, start - 1):
        if 0 <= upper < len(rows) - 2 and not any(re.search(r"\d", cell) for cell in rows[upper + 1].cells):
            above, below = rows[upper].cells, rows[upper + 1].cells
            joined = [low if low and not is_unit(low) else high for high, low in zip(above, below, strict=True)]
            if len(match_columns(joined)) > len(match_columns(rows[start].cells)) and not all(below):
                return [*rows[:upper], Row(rows[upper + 1].number, joined), *rows[upper + 2 :]], upper
    return rows, start


def _holds_units(row: Row, titles: list[str]) -> bool:
    """Return whether the row gives the columns' units. A stop may be called "Miles", but its row has numbers."""
    units = [cell for cell, title in zip(row.cells, titles, strict=True) if cell != title and is_unit(cell)]
    others = [cell for cell, title in zip(row.cells, titles, strict=True) if cell not in ("", title, *units)]
    has_numbers = any(re.search(r"\d", cell) for cell in others)
    is_mostly_units = len(units) >= len(others) / 2 or all(map(is_blank, others))  # A dash may stand for no unit.
    return any(map(is_unit, row.cells[1:])) and is_mostly_units and not has_numbers


def _report_units(row: Row, titles: list[str], sheet: Sheet) -> None:
    """Note that the row was read as units. If it has other words too, it may be a stop, which calls for a warning."""
    filled = [cell for cell, title in zip(row.cells, titles, strict=True) if cell != title and not is_blank(cell)]
    if all(map(is_unit, filled)):
        sheet.notes.append(f"Row {row.number} was read as the units of the columns: {listing(filled)}.")
    else:
        sheet.warnings.append(
            f"Row {row.number} ({shortened(', '.join(filled), 80)}) was read as the units of the columns, and is not "
            "planned. If that row is a stop, move it further down in your file."
        )


def _may_hold_position(row: Row, columns: list[int]) -> bool:
    """Return whether the row has numbers in the `columns` of the position, or any two if those are not known."""
    if columns:
        return all(re.search(r"\d", row.cells[column]) for column in columns)
    filled = list(filter(None, row.cells))
    return sum(map(looks_numeric, filled)) >= 2 or any(parse_pair(cell) and not looks_numeric(cell) for cell in filled)


def _is_remark(row: Row) -> bool:
    filled = list(filter(None, row.cells))
    if len(filled) == 1 and (" " in filled[0] or filled[0].lower() in ("eof", "end")):
        return True
    return len(filled) <= max(len(row.cells) - 2, 2) and bool(_CAPACITY_LINE.match(filled[0]))


def _refuse_overlong_row(rows: list[Row], column: int) -> None:
    """Refuse a row with a number beyond the last header, since a stray separator has probably shifted its cells."""
    spilled = [row for row in rows if row.cells[column]]
    number, cells = spilled[0]
    if len(spilled) < len(rows) and looks_numeric(cells[column].replace(":", "")):
        raise InstanceError(f"Row {number} has more cells than the header. Is there a stray separator in it?")
