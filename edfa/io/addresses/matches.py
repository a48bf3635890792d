"""Where an address was found, and whether to believe it."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from edfa.model.errors import InstanceError
from edfa.model.geometry import Metric
from edfa.model.words import shortened

_HOUSE, _STREET, _AREA = range(3)
_ANOTHER_PLACE_KM = 2.0
_AREAS = ("boundary", "place")  # OpenStreetMap's keys, under which only a house is more exact


class Match(NamedTuple):
    position: tuple[float, float] | None  # latitude and longitude; None if nothing was found
    found: str = ""  # what the geocoder calls it
    doubt: str = ""


BY_HAND = "the place that you chose"  # as what was found. One that the user has confirmed has nothing there.
LEFT_OUT = Match(None, doubt="It was left out.")

Matches = Mapping[str, Match]  # by address


def judged(address: str, results: Sequence[Any]) -> Match:
    """`results` are geopy's locations, the best first."""
    if not results:
        return Match(None)
    best, level = results[0], _level(results[0].raw)
    found, number = shortened(str(best.address), 200), _house_number(best.raw)
    km = Metric(on_earth=True).matrices(np.array([(one.longitude, one.latitude) for one in results], float))[0][0]
    rivals = [
        one for one, away in zip(results, km, strict=True) if away > _ANOTHER_PLACE_KM and _level(one.raw) == level
    ]
    doubt = ""
    if level == _AREA:
        doubt = "Only the centre of a town or an area was found."
    elif level == _STREET and re.search(r"\d", address.partition(",")[0]):
        doubt = "Only the street was found, and not the house."
    elif number and not set(re.findall(r"\d+", number)) & set(re.findall(r"\d+", address)):
        doubt = f"What was found has the house number {shortened(number, 20)}."
    elif rivals and not _has_postcode_of(address, best.raw):
        doubt = f"It may also be {shortened(str(rivals[0].address), 100)}."
    return Match((best.latitude, best.longitude), found, doubt)


def _has_postcode_of(address: str, raw: dict[str, Any]) -> bool:
    code = _postcode(raw)
    return bool(code) and code.lower() in address.lower()


def _level(raw: dict[str, Any]) -> int:
    if "properties" in raw:  # Photon's
        facts = raw["properties"]
        key, value, kind = facts.get("osm_key"), facts.get("osm_value"), facts.get("type")
        if kind in ("house", "street"):
            return _HOUSE if kind == "house" and key != "highway" else _STREET
        return _HOUSE if kind in (None, "other") and (key not in _AREAS or value == "house") else _AREA
    key = raw.get("class") or raw.get("category")
    if "place_rank" in raw:  # Nominatim's: streets have 26 and 27
        return _AREA if int(raw["place_rank"]) < 26 else _STREET if int(raw["place_rank"]) < 28 else _HOUSE
    return _AREA if key in _AREAS and raw.get("type") != "house" else _STREET if key == "highway" else _HOUSE


def _facts(raw: dict[str, Any]) -> dict[str, Any]:
    return raw.get("properties") or raw.get("address") or {}


def _house_number(raw: dict[str, Any]) -> str:
    return str(_facts(raw).get("housenumber") or _facts(raw).get("house_number") or "")


def _postcode(raw: dict[str, Any]) -> str:
    return str(_facts(raw).get("postcode") or "")


def matches_bytes(matches: Matches) -> bytes:
    """Saved days hold these."""
    return json.dumps(matches).encode()


def matches_from(data: bytes) -> dict[str, Match]:
    try:
        return {
            address: Match(
                None if position is None else (float(position[0]), float(position[1])), str(found), str(doubt)
            )
            for address, (position, found, doubt) in json.loads(data).items()
        }
    except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError, RecursionError):
        raise InstanceError("The saved positions of the addresses are damaged.") from None
