"""Read the capacity and the fleet's size from the lines of text around a table."""

import re

from edfa.io.parse.grid import MAX_CELL_CHARACTERS, Row
from edfa.io.parse.sheet import Sheet
from edfa.io.text.loads import load_unit_named
from edfa.io.text.numbers import looks_numeric, parse_number
from edfa.model.errors import InstanceError
from edfa.model.words import named, shortened

_MOST_LINES = 500  # Only this many lines are searched. Any others are listed as not used.
_NUMBER = r"(\d++(?>(?:[.,]\d++| \d{3}\b)*))"
_CAPACITY = re.compile(
    rf"(?:capacity|payload|\bcap\b|\bQ ?[=:])(?>(?:\((\w++)\)|of\b|is\b|per \w++|[ :=_]){{0,12}}){_NUMBER} ?(\w+)?",
    re.I,
)
_DECIMAL = re.compile(r"(?<![\d.,])\d{1,3}[.,]\d++(?![.,]\d)")
_FLEET = re.compile(
    r"(?:vehicles|trucks|vans|fleet(?: size)?|vehicle[ _](?:number|count)|^number)\s*[:=\s]\s*(\d+)\b", re.I
)
_REMARK = re.compile(r"[:.*#]|\d\d|^(notes?|end|page|printed|generated|exported|checked|prepared|source)\b", re.I)
_FLEET_FIRST = re.compile(r"\b(\d+)\s+(?:vehicles|trucks|vans)\b", re.I)


def read_prose(lines: list[Row], sheet: Sheet, first_row: int, numbers_in_a_stop: int = 2) -> None:
    """Set the sheet's capacity and fleet, and account for each line that held neither.

    Text above `first_row`, or a remark without numbers below the last row, is only noted. Any other line may be a stop
    that would be lost, so the user must accept that.
    """
    previous, titles, doubtful, last_row = "", list[str](), list[str](), sheet.rows[-1].number if sheet.rows else 0
    for number, cells in lines[:_MOST_LINES]:
        whole_line = " ".join(filter(None, cells))
        line = " ".join(whole_line[:MAX_CELL_CHARACTERS].split())
        found = _values_in(line, previous)
        for name, text in found.items():
            _set(sheet, name, text, number)
        if (capacity := _CAPACITY.search(line)) and "capacity" in found:
            sheet.capacity_unit = load_unit_named(capacity[3] or "") or load_unit_named(capacity[1] or "")
        is_label = re.fullmatch(r"vehicles?|customers?|(number|capacity| )+|eof|end", line, re.I)
        numbers = max(len(_DECIMAL.findall(line)), sum(map(looks_numeric, line.split())) - len(found))
        may_be_a_stop = numbers >= numbers_in_a_stop
        if may_be_a_stop or not (found or is_label):
            is_a_name = number > first_row and len(line.split()) < 4 and not _REMARK.search(line)
            place = f"{number} ({shortened(line)})"
            (doubtful if may_be_a_stop or first_row < number < last_row or is_a_name else titles).append(place)
        previous = line
    doubtful += [str(number) for number, _ in lines[_MOST_LINES:]]
    if titles:
        sheet.notes.append(f"The text around the table is not used: {named('line', titles)}.")
    if doubtful:
        sheet.concerns.append(f"Some text cannot be read as a stop, and would be left out: {named('row', doubtful)}.")


def _values_in(line: str, previous: str) -> dict[str, str]:
    words, labels = line.split(), re.findall(r"number|vehicles|capacity", previous.lower())
    if all(map(looks_numeric, words)) and len(labels) == len(words):  # numbers under their labels
        names = ["capacity" if label == "capacity" else "vehicles" for label in labels]
        return dict(zip(names, words, strict=True))
    found = {}
    if capacity := _CAPACITY.search(line):
        found["capacity"] = capacity[2]
        line = f"{line[: capacity.start(2)]}; {line[capacity.end(2) :]}"  # as in "capacity 12 vehicles 3"
    if fleet := _FLEET_FIRST.search(line) or _FLEET.search(line):
        found["vehicles"] = fleet[1]
    return found


def _set(sheet: Sheet, name: str, text: str, line: int) -> None:
    try:
        value = parse_number(text, None, sheet.point_is_usual)
    except ValueError as error:
        sheet.concerns.append(f"Line {line}: the {name} cannot be used, since {error}.")
        return
    if getattr(sheet, name) not in (None, value):
        advice = "Vehicles that differ need a table."
        raise InstanceError(f"Line {line} gives a second, different value for the {name}. {advice}")
    setattr(sheet, name, value if name == "capacity" else int(value))
