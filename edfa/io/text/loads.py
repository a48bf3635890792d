"""The units in which loads and capacities are written."""

import re
import unicodedata
from typing import NamedTuple

from edfa.io.text.headers import words_of
from edfa.io.text.numbers import LONGEST_VALUE


class LoadUnit(NamedTuple):
    name: str
    kind: str
    size: float  # in the smallest usual unit of its kind


_UNITS = {
    LoadUnit("kg", "weight", 1): "kg|kgs|kilos?|kilograms?",
    LoadUnit("t", "weight", 1000): "t|tonnes?|tons?|tonnen",
    LoadUnit("g", "weight", 0.001): "g|grams?",
    LoadUnit("lb", "weight", 0.45359237): "lbs?|pounds",
    LoadUnit("l", "volume", 1): "l|ltr|litres?|liters?",
    LoadUnit("m³", "volume", 1000): "m3|cbm",
    LoadUnit("ft³", "volume", 28.316846592): "ft3|cuft",
    LoadUnit("pallets", "pallets", 1): "pallets?",
    LoadUnit("pieces", "pieces", 1): "pcs|pieces?|parcels?|packages|boxes|crates",
}
_KINDS = {"weight": "weight", "mass": "weight", "volume": "volume", "vol": "volume", "cube": "volume"}
_WITH_UNIT = re.compile(r"(.*\d) ?([a-z]+3?)\.?")


def load_unit_named(word: str) -> LoadUnit | None:
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, word.lower())), None)


def unit_of_header(header: str) -> LoadUnit | None:
    return next(filter(None, map(load_unit_named, reversed(words_of(header)))), None)


def kind_of_header(header: str) -> str | None:
    """Return the kind of load that a header names, such as weight or volume, or None."""
    if unit := unit_of_header(header):
        return unit.kind
    return next((_KINDS[word] for word in words_of(header) if word in _KINDS), None)


def split_load(cell: str) -> tuple[str, LoadUnit | None]:
    """Return the number and the unit of a cell such as "1.5 t"."""
    match = _WITH_UNIT.fullmatch(unicodedata.normalize("NFKC", cell).lower()) if len(cell) <= LONGEST_VALUE else None
    if match and (unit := load_unit_named(match[2])):
        return match[1], unit
    return cell, None
