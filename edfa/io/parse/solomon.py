"""Solomon's text format in its many dialects."""

import re
from collections import Counter

from edfa.io.parse.grid import MAX_CELL_CHARACTERS, Row
from edfa.io.parse.prose import read_prose
from edfa.io.parse.sheet import SOLOMON_HEADER, SOLOMON_ORDER_NOTE, Sheet
from edfa.io.text.numbers import looks_numeric
from edfa.model.errors import InstanceError

_TWO_WORDS = re.compile(r"\b(cust\w*\.?|ready|due|service|[xy])[ \t]+(no\b|nr\b|number|id\b|time|date|coord)", re.I)


def numbered_words(text: str) -> list[Row]:
    return [Row(number, words) for number, line in enumerate(text.split("\n"), start=1) if (words := line.split())]


def _is_numeric(row: Row) -> bool:
    return all(map(looks_numeric, row.cells))


def is_solomon(text: str) -> bool:
    """Return whether most lines have seven numbers, and the text is no table with tabs and a header."""
    lines = numbered_words(text[:20_000])
    widths = Counter(len(row.cells) for row in lines if len(row.cells) > 3 and _is_numeric(row))
    if not widths:
        return False
    width = widths.most_common(1)[0][0]
    if width == 9 and len(lines[0].cells) == 3 and _is_numeric(lines[0]):
        raise InstanceError("This is Li and Lim's pickup and delivery format. Pickups are not supported.")
    if width != 7:
        return False
    tab_separated = [line for line in text[:20_000].split("\n") if line.count("\t") >= 6]
    first_cells = tab_separated[0].split("\t") if tab_separated else []
    has_titles = sum(bool(re.search("[a-z]{2}", cell, re.I)) for cell in first_cells) > 1
    return not (has_titles and len({line.count("\t") for line in tab_separated[:-1]}) == 1)


def parse_solomon(text: str) -> Sheet:
    lines = [row for row in numbered_words(text) if "".join(row.cells).strip("-=_*#")]
    stops = [index for index, row in enumerate(lines) if sum(map(looks_numeric, row.cells[:9])) > 3]
    first, last = stops[0], stops[-1]
    while last + 1 < len(lines) and len(lines[last + 1].cells) > 1 and looks_numeric(lines[last + 1].cells[0]):
        last += 1  # a last row that was cut short
    sheet = Sheet("Solomon", SOLOMON_HEADER, [], unitless=True)
    above = lines[:first]
    header_line = " ".join(above[-1].cells)[:MAX_CELL_CHARACTERS] if above else ""
    names = _TWO_WORDS.sub(r"\1_\2", header_line.lstrip("# ")).split()
    if len(names) == 7 and not any(map(looks_numeric, names)):
        sheet.header, above = names, above[:-1]
        sheet.unitless = "cust" in names[0].lower()
    else:
        sheet.notes.append(SOLOMON_ORDER_NOTE)
    for row in lines[first : last + 1]:
        if first and row.cells == lines[first - 1].cells:
            continue  # the header, on a new page
        if row.cells[0].startswith("#"):
            above.append(row)
        elif len(row.cells) != 7:
            raise InstanceError(f"Line {row.number}: expected seven numbers, but found {' '.join(row.cells)[:70]!r}.")
        else:
            sheet.rows.append(row)
    if len(sheet.rows) > 1 and re.fullmatch(r"999+( 0([.,]0*)?){6}", " ".join(sheet.rows[-1].cells)):
        sheet.notes.append(f"Line {sheet.rows.pop().number} marks the end of the file, and is not a stop.")
    starts_with_one_word = above[:1] == lines[:1] and len(lines[0].cells) == 1
    if starts_with_one_word and not _is_numeric(lines[0]) and not re.search("[:=]", lines[0].cells[0]):
        above = above[1:]  # the instance's name
    read_prose(above + lines[last + 1 :], sheet, lines[first].number, numbers_in_a_stop=4)
    if sheet.unitless and sheet.rows and re.fullmatch(r"0([.,]0*)?", sheet.rows[0].cells[3]):
        sheet.depots = (sheet.rows[0].cells[0],)
    return sheet
