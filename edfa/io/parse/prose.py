"""Capacity and fleet size from the lines around a table."""

import re

from edfa.io.parse.sheet import Sheet
from edfa.io.text.numbers import looks_numeric, parse_number
from edfa.model.errors import InstanceError

_NUMBER = r"(\d+(?:[.,]\d+|(?<=\d) \d{3}\b)*)"
_CAPACITY = re.compile(
    rf"(?:capacity|payload|\bcap\b|\bQ\s*[=:])(?:\s*\(\w+\)| of\b| is\b| per \w+|[\s:=_])*{_NUMBER}", re.I
)
_FLEET = re.compile(
    r"(?:vehicles|trucks|vans|fleet(?: size)?|vehicle[ _](?:number|count)|^number)\s*[:=\s]\s*(\d+)\b", re.I
)
_FLEET_FIRST = re.compile(r"\b(\d+)\s+(?:vehicles|trucks|vans)\b", re.I)


def read_prose(lines: list[tuple[int, str]], sheet: Sheet) -> None:
    """Set the sheet's capacity and fleet, and note each line that held neither."""
    previous, ignored = "", []
    for number, line in lines:
        words, labels = line.split(), re.findall(r"number|vehicles|capacity", previous, re.I)
        found = {}
        if all(map(looks_numeric, words)) and len(labels) == len(words):  # numbers under their labels
            found = {label.lower() == "capacity": word for label, word in zip(labels, words, strict=True)}
        else:
            matches = {True: _CAPACITY.search(line), False: _FLEET_FIRST.search(line) or _FLEET.search(line)}
            found = {is_capacity: match[1] for is_capacity, match in matches.items() if match}
        for is_capacity, text in found.items():
            _set(sheet, "capacity" if is_capacity else "vehicles", text, number)
        if not found and not re.fullmatch(r"vehicles?|customers?|(number|capacity|\s)+|eof|end", line, re.I):
            ignored.append(f"{number} ({line[:40]})")
        previous = line
    if ignored:
        sheet.notes.append(f"Ignored, as text around the table: line {', '.join(ignored[:10])}.")


def _set(sheet: Sheet, name: str, text: str, line: int) -> None:
    try:
        value = parse_number(text, None, sheet.point_is_usual)
    except ValueError as error:
        sheet.notes.append(f"Line {line}: the {name} was not used, since {error}.")
        return
    if getattr(sheet, name) not in (None, value):
        raise InstanceError(
            f"Line {line} gives a second, different value for the {name}. Mixed fleets are not supported."
        )
    setattr(sheet, name, value if name == "capacity" else int(value))
