"""A table of stops from a spreadsheet: finds its header, and sets aside the text around it."""

import re
from collections import Counter

from edfa.io.parse.grid import Grid, Row
from edfa.io.parse.prose import read_prose
from edfa.io.parse.sheet import SOLOMON_HEADER, Sheet
from edfa.io.text.headers import is_unit, match_columns
from edfa.io.text.numbers import looks_numeric
from edfa.model.errors import InstanceError

_MOST_COLUMNS = 300
_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum|average)\b", re.I)


def parse_table(grid: Grid) -> Sheet:
    rows = grid.rows
    if len(rows) < 2 or len(rows[0].cells) < 2:
        raise InstanceError("No table of stops was found. It needs a header, and a row for each stop.")
    if len(rows[0].cells) > _MOST_COLUMNS:
        raise InstanceError(f"The table has over {_MOST_COLUMNS} columns. Is it a matrix, and not the list of stops?")
    kind = "Excel workbook" if grid.sheets else "table"
    sheet = Sheet(kind, [], [], point_is_usual=grid.delimiter != ";", sheets=grid.sheets)
    if len(grid.sheets) > 1:
        sheet.notes.append(
            f"The sheet {grid.sheets[0]} was read, and not {', '.join(grid.sheets[1:])} (see sheet, --sheet)."
        )
    start, has_header = _find_header(rows)
    around, titles = rows[:start], rows[start].cells
    body = rows[start + has_header :]
    if has_header and len(body) > 1 and _holds_units(body[0]):
        titles = [
            f"{title} ({unit})" if title and is_unit(unit) else title
            for title, unit in zip(titles, body.pop(0).cells, strict=True)
        ]
    for row in body:
        if _is_remark(row) or (has_header and row.cells == titles):
            around.append(row)
        else:
            sheet.rows.append(row)
    used = [k for k in range(len(titles)) if (has_header and titles[k]) or any(row.cells[k] for row in sheet.rows)]
    if has_header and not titles[used[-1]]:
        _refuse_overlong_row(sheet.rows, used[-1])
    sheet.rows = [Row(number, [cells[k] for k in used]) for number, cells in sheet.rows]
    if not has_header and len(used) == 7 and all(map(looks_numeric, sheet.rows[0].cells)):
        sheet.header = SOLOMON_HEADER
        sheet.notes.append(f"With no header, the columns were taken in Solomon's order: {', '.join(SOLOMON_HEADER)}.")
    else:
        sheet.header = [
            " ".join(titles[k].split()) if has_header and titles[k].strip() else f"column {k + 1}" for k in used
        ]
    lines = [(row.number, " ".join(filter(None, row.cells))) for row in around]
    lines += [(rows[start].number, title) for title in sheet.header if re.search(r"capacity\W+\d", title, re.I)]
    read_prose(lines, sheet)
    return sheet


def _find_header(rows: list[Row]) -> tuple[int, bool]:
    """The header's index or, if there is none, that of the first stop."""
    top = rows[: min(60, len(rows) - 1)]
    known = [len(match_columns(row.cells)) if sum(map(looks_numeric, row.cells)) < 2 else 0 for row in top]
    usual = Counter(sum(map(bool, row.cells)) for row in rows[:200]).most_common(1)[0][0]
    if max(known) >= 3:
        return known.index(max(known)), True
    for index, row in enumerate(top):
        if sum(map(bool, row.cells)) >= max(usual - 1, 2):
            return index, not any(map(looks_numeric, row.cells))
    raise InstanceError("No table of stops was found. It needs a header, and a row for each stop.")


def _holds_units(row: Row) -> bool:
    return any(map(is_unit, row.cells)) and not any(map(looks_numeric, row.cells))


def _is_remark(row: Row) -> bool:
    filled = list(filter(None, row.cells))
    if len(filled) == 1 and (" " in filled[0] or filled[0].lower() in ("eof", "end")):
        return True
    sparse = len(filled) <= max(len(row.cells) - 2, 2)
    return bool(sparse and (_TOTAL.match(filled[0]) or re.match(r"#\s|(vehicle )?capacity\b", filled[0], re.I)))


def _refuse_overlong_row(rows: list[Row], column: int) -> None:
    """A stray separator shifts the rest of its row into other columns, which ends in a number past the header."""
    spilled = [row for row in rows if row.cells[column]]
    if len(spilled) < len(rows) and looks_numeric(spilled[0].cells[column].replace(":", "")):
        raise InstanceError(
            f"Row {spilled[0].number} has more cells than the header. Is there a stray separator in it?"
        )
