"""Describes where an address was found, and decides whether that position is doubtful."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from edfa.io.addresses.comparison import House, difference, has_postcode
from edfa.io.typed_json import Number, decoded, parsed, refusing_damage
from edfa.model.problem.geometry import Metric
from edfa.model.words import shortened

_HOUSE, _STREET, _AREA = range(3)
_ANOTHER_PLACE_KM = 2.0
_AREAS = ("boundary", "place", "waterway", "natural")  # With these OpenStreetMap keys, only a house is exact.
# The parts of an address, as Nominatim and Photon name them.
_STREETS = ("street", "road", "pedestrian", "square", "place")
_TOWNS = (
    *("hamlet", "village", "locality", "neighbourhood", "quarter", "suburb", "district", "city_district"),
    *("borough", "town", "city", "municipality"),
)
_FORMER_MARK = "the place that you chose"  # Older days hold this as `Match.found` of a position that the user chose.
_REGIONS = ("county", "province", "state_district", "state", "region", "country")


class Correction(NamedTuple):
    """The better address that the user typed in place of another."""

    address: str
    cells: dict[str, str]  # the same address, by the header of each column in lower case


class Match(NamedTuple):
    position: tuple[Number, Number] | None  # latitude and longitude; None if nothing was found
    found: str = ""  # The geocoder's name for the place. It is empty if the user chose or confirmed the position.
    doubt: str = ""
    correction: Correction | None = None

    @property
    def is_left_out(self) -> bool:
        """An address that was merely not found has neither a position nor a doubt."""
        return self.position is None and bool(self.doubt) and self.correction is None


LEFT_OUT = Match(None, doubt="It was left out.")

Matches = Mapping[str, Match]  # by address


def best_match(address: str, results: Sequence[Any]) -> Match:
    """Return the first result that agrees with the address. If none agrees, return the first with a doubt.

    `results` are geopy's locations, the best first.
    """
    if not results:
        return Match(None)
    agreeing = [one for one in results if not _doubt(address, one.raw)]
    best = (agreeing or results)[0]
    doubt = _doubt(address, best.raw)
    if len(agreeing) > 1 and not has_postcode(address, _house(best.raw)):
        points = np.array([(one.longitude, one.latitude) for one in agreeing], float)
        km = Metric(on_earth=True).matrices(points)[0][0]
        if km.max() > _ANOTHER_PLACE_KM:
            doubt = f"It may also be {shortened(_name(agreeing[km.argmax()]), 100)}."
    return Match((best.latitude, best.longitude), shortened(_name(best), 200), doubt)


def _name(result: Any) -> str:
    """Return the result's name without repeated parts, because geopy names the street of Photon's result twice."""
    return ", ".join(dict.fromkeys(str(result.address).split(", ")))


def _doubt(address: str, raw: dict[str, Any]) -> str:
    level = _level(raw)
    if level == _AREA:
        return "Only the centre of a town or an area was found."
    if level == _STREET:
        return "Only the street was found, and not the house."
    return difference(address, _house(raw))


def _level(raw: dict[str, Any]) -> int:
    if "properties" in raw:  # Photon's answer, in which the type "house" covers every point of interest
        facts = raw["properties"]
        key, value, kind = facts.get("osm_key"), facts.get("osm_value"), facts.get("type")
        level = _STREET if kind == "street" else _HOUSE if kind in ("house", "other", None) else _AREA
    else:  # Nominatim's answer, in which streets have the ranks 26 and 27
        key, value, rank = raw.get("class") or raw.get("category"), raw.get("type"), int(raw.get("place_rank", 30))
        level = _AREA if rank < 26 else _STREET if rank < 28 else _HOUSE
    if level != _HOUSE or value == "house" or _house(raw).number:
        return level
    return _AREA if key in _AREAS else _STREET if key == "highway" else _HOUSE


def _house(raw: dict[str, Any]) -> House:
    facts = raw.get("properties") or raw.get("address") or {}

    def texts(*keys: str) -> list[str]:
        return list(dict.fromkeys(str(facts[key]) for key in keys if facts.get(key)))

    def first(*keys: str) -> str:
        return next(iter(texts(*keys)), "")

    number = first("housenumber", "house_number")
    name = first("name") or str(raw.get("name") or "")
    if not name and not number:
        name = str(raw.get("display_name", "")).partition(",")[0]
    return House(name, number, first(*_STREETS), first("postcode"), texts(*_TOWNS), texts(*_REGIONS))


def matches_bytes(matches: Matches) -> bytes:
    """Return the matches in the form in which saved days and the cache hold them."""
    return json.dumps(matches).encode()


def matches_from(data: bytes) -> dict[str, Match]:
    with refusing_damage("The saved list of the addresses' positions"):
        matches = decoded(dict[str, Match], parsed(data))
    return {address: one._replace(found="") if one.found == _FORMER_MARK else one for address, one in matches.items()}
