"""Compare an address with the house that a geocoder found for it.

Geocoders guess. Photon tries other spellings and drops words, so it may answer "12 Mill Lane, Otley" with
"12 Hill Lane, Ilkley". The comparison here forgives only capitals, accents and the usual abbreviations.
"""

import re
import unicodedata
from itertools import groupby
from typing import NamedTuple

from edfa.model.words import shortened

_ABBREVIATIONS = {
    **dict.fromkeys(("street", "saint", "sankt"), "st"),
    **dict.fromkeys(("avenue", "avenida", "ave", "avda"), "av"),
    **dict.fromkeys(("boulevard", "blvd"), "bd"),
    **dict.fromkeys(("place", "plaza", "platz"), "pl"),
    **{"road": "rd", "lane": "ln", "drive": "dr", "close": "cl", "court": "ct", "square": "sq", "calle": "c"},
    **{"crescent": "cres", "terrace": "ter", "gardens": "gdns", "highway": "hwy", "parkway": "pkwy"},
    **{"north": "n", "east": "e", "south": "s", "west": "w"},
}
_COMPASS = frozenset("nesw")
_FILLER_WORDS = frozenset(("the", "of", "de", "del", "des", "du", "la", "le", "no", "nr"))
_FLAT_NUMBER = re.compile(r"\b(flat|apartment|apt|unit|suite|floor|room)\W*\d+\w?\b")
_HOUSE_NUMBER = re.compile(r"(\d+)([^\W\d]?)")  # such as 12 or 12a


class House(NamedTuple):
    """What a geocoder says about a house or a point of interest. Each part is empty if the geocoder left it out."""

    name: str
    number: str
    street: str
    postcode: str
    towns: list[str]  # the names of its village, district, city and so on
    regions: list[str]  # the names of its county, state and country


def difference(address: str, house: House) -> str:
    """Return a sentence that says how the house differs from the address, or empty text if the two agree."""
    words = _words(address)
    known = {word for text in (house.name, house.postcode, *house.towns, *house.regions) for word in _words(text)}
    by_street, by_name = _words_around(house.street, words, known), _words_around(house.name, words, known)
    if house.street and not by_street and not by_name:
        return f"The place that was found is on another street: {_short(house.street)}."
    before, after = (by_street or by_name if house.number else by_name) or ([], words)
    postcode = _words(house.postcode)
    numbers = [word for word in before + after if _HOUSE_NUMBER.fullmatch(word) and word not in postcode]
    same_numbers = [word for word in numbers if any(_is_same_number(word, other) for other in _words(house.number))]
    is_named = by_name and not numbers  # such as "Town Hall, Otley", which needs no house number
    if house.number and not same_numbers and not is_named:
        return f"The place that was found has the house number {_short(house.number)}."
    if not house.number and (house.name or house.street) and not is_named:
        return f"The house was not found, only {_short(house.name or house.street)}."
    if has_postcode(address, house):
        return ""
    codes = [word for word in after if re.search(r"\d", word) and word not in same_numbers]
    if postcode and any(len(code) >= 3 for code in codes) and postcode[0] not in codes:
        return f"The place that was found has another postcode: {_short(house.postcode)}."
    if house.towns and not _is_same_town([*after, ",", *before], house, known):
        return f"The place that was found is in another town: {_short(', '.join(house.towns))}."
    return ""


def has_postcode(address: str, house: House) -> bool:
    """Return whether the address holds the house's whole postcode, with or without its spaces."""
    letters = "".join(_words(house.postcode))
    return bool(letters and re.search(rf"\b{' ?'.join(letters)}\b", " ".join(_words(address))))


def _words(text: str) -> list[str]:
    """Return the text's words in one standard spelling. Each comma is kept as a word of its own."""
    plain = "".join(one for one in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(one))
    plain = _FLAT_NUMBER.sub(" ", re.sub("['’]", "", plain))
    plain = re.sub(r"(strasse|straat|str)\b", " st", plain)  # German and Dutch join this word to the name
    words = (_ABBREVIATIONS.get(word, word) for word in re.findall(r"[^\W_]+|,", plain) if word not in _FILLER_WORDS)
    # German may write "ue" for "ü". Postcodes, which have digits or only two letters, are left as they are.
    return [re.sub("(?<=[aou])e", "", word) if word.isalpha() and len(word) > 2 else word for word in words]


def _words_around(name: str, words: list[str], known: set[str]) -> tuple[list[str], list[str]] | None:
    """Return the words before and after the name, or None if the words lack the name.

    "Old Mill Lane" is not "Mill Lane", so a word that touches the name must be a number or a `known` word.
    """
    for spelling in filter(None, map(_words, re.split(" [-/] ", name))):  # a street may be named in two languages
        for start in range(len(words)):
            before, after = words[:start], words[start + len(spelling) :]
            is_longer_name = any(word.isalpha() and word not in known for word in before[-1:] + after[:1])
            if words[start : start + len(spelling)] == spelling and not is_longer_name:
                return before, after
    return None


def _is_same_number(first: str, second: str) -> bool:
    """The number 12 agrees with 12a, but 12a does not agree with 12b."""
    one, other = _HOUSE_NUMBER.fullmatch(first), _HOUSE_NUMBER.fullmatch(second)
    return bool(one and other and one[1] == other[1] and (one[2] == other[2] or not (one[2] and other[2])))


def _is_same_town(words: list[str], house: House, known: set[str]) -> bool:
    """Compare the first part between commas that can be a town's name. An address without such a part agrees.

    A region alone is not enough, since Madrid is also the region of many other towns.
    """
    towns = [set(_words(name)) - {","} for town in house.towns for name in re.split(" [-/] ", town)]
    for _, part in groupby(words, ",".__eq__):
        words_of_part = set(part)
        name = {word for word in words_of_part if word.isalpha() and len(word) > 2}  # A shorter word may be a code.
        has_town = any(town and town <= words_of_part for town in towns)
        if has_town or not name <= {*_words(house.street), *_words(house.name)}:
            return has_town and name | (words_of_part & _COMPASS) <= known
    return True


def _short(text: str) -> str:
    return shortened(text, 60)
