"""Recognise which field and which unit a column's header stands for."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

POSITIONS = (("lat", "lon"), ("x", "y"), ("position",))
MOST_COLUMNS = 300
TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum|average)\b", re.I)  # how a row of totals begins

_STOP = r"(cust|customer|client|order|stop|location|node|site|job|point|delivery|store|shipment)"
_WINDOW = r"(tw|(time|delivery|service)?window|time|delivery|deliver)"
_LOADS = r"(weight|volume|vol|load|pallets|parcels|boxes|crates)"
# Patterns for a header without its case, punctuation and unit. An earlier one beats a later one.
_SPELLINGS = {
    "id": [
        rf"{_STOP}?(id|no|nr|num|number|ref|reference|code|index)",
        rf"{_STOP}|i|idx",
        r"(?!depot|vehicle|route|driver|zone|val|pa|gr)[a-z]+id",
    ],
    "name": [rf"({_STOP}|company)?name|label|company", _STOP, r"address|description", "account"],
    "lat": [rf"({_STOP}|geo|gps)?(lat|latitude)"],
    "lon": [rf"({_STOP}|geo|gps)?(lon|lng|long|longitude)"],
    "x": [r"(coord|pos|loc)?x(co?ord|coordinate|pos)?|easting"],
    "y": [r"(coord|pos|loc)?y(co?ord|coordinate|pos)?|northing"],
    "position": [
        rf"({_STOP}|coordinates|coords|gps)?(lat(itude)?(lo?ng?|longitude)|(lo?ng?|longitude)lat(itude)?)",
        r"coordinates|coords|gps",
    ],
    "demand": [
        rf"({_STOP}|total)?(demands?|load)",
        rf"({_STOP}|total|parcel|package|gross)?weight|kg",
        rf"({_STOP}|total|num)?(quantity|qty|units|parcels|packages|pallets|boxes|crates|amount)",
        r"(total)?volume",
    ],
    "opens": [
        rf"ready(time)?|earliest(time|start|arrival)?|{_WINDOW}(early|start|open|opens|from|begin|earliest)(time)?",
        r"(start|open|opens|opening|from|early|begin)(time|tw|window|at)?",
    ],
    "closes": [
        rf"due(date|time)?|latest(time|start|arrival)?|deadline|{_WINDOW}(late|end|close|closes|to|until|latest|by)(time)?",
        r"(end|close|closes|closing|to|until|late)(time|tw|window|at)?",
    ],
    "window": [r"(time|delivery)?(windows?|slot)|tw|(opening|delivery)?hours"],
    "service": [
        r"(service|serv|dwell|stop|drop|(un|off)load(ing)?|handling)(time|duration)|service|dwell",
        r"duration|(un|off)load(ing)?|handling|(time)?onsite(time)?",
    ],
    "type": [r"is(depot|warehouse)|depot(flag)?", rf"({_STOP}|row)?(type|kind|role)"],
    "capacity": [
        r"(vehicle|truck|van|max)?(capacity|cap|payload)",
        rf"(vehicle|truck|van)?((capacity|cap){_LOADS}|{_LOADS}(capacity|cap))",
    ],
    "vehicles": [r"(num|numberof|max|no|n)?(vehicles|trucks|vans)|fleet(size)?|vehicle(count|number)"],
    "pickup": [
        rf"(pickups?|backhaul|collect|collections?|returns?|empties)({_LOADS}|qty|quantity|amount|demand|[2-8])?",
        rf"{_LOADS}(to)?(pickup|collect|return)(s|ed)?",
    ],
    "skills": [r"(required|needed)?(skills?|capabilit(y|ies)|equipment)(required|needed)?|requires|requirements"],
    "vehicle": [r"(assigned|required|allowed|set|only)?(vehicle|van|truck)(id|name|type)?|allowedvehicles"],
    "driver": [r"(assigned|required|set|only|fixed|mustbe)?driver(id|name)?"],
    "priority": [rf"{_STOP}?(priority|prio|importance)", r"(is)?urgent|urgency", r"prior[a-zäéà]+"],
    "prize": [r"prize|(drop|skip|unserved)(penalty|cost)|penalty"],
}
FIELDS = (*_SPELLINGS, "opens_2", "closes_2", "window_2", "demand_2", "address", "operation", "status", "day")
_WINDOW_FIELDS = ("opens", "closes", "window")  # the fields whose header may have a 2 in it
DEPOT_FIELDS = ("id", "name", "lat", "lon", "x", "y", "position", "opens", "closes", "window")
_UNITS = {
    "minutes": "m|min|mins|minute|minutes",
    "seconds": "s|sec|secs|second|seconds",
    "hours": "h|hr|hrs|hour|hours",
    "km": "km|kms|kilometers|kilometres",
    "miles": "mi|miles",
    "metres": "meters|metres",
    "": "kgs?|kilograms|g|grams|lbs?|t|tons|tonnes|m3|cbm|ft3|cuft|l|litres|liters|deg|degrees|units|pcs"
    "|hh|mm|ss|hhmm|utc|local",
}
_ENDS = {
    "from": [r"(from|origin|source|start|src|input|von)(id|stop|node|name|index|location)?|i"],
    "to": [r"(to|destination|dest|target|end|dst|nach)(id|stop|node|name|index|location)?|j"],
}
# An earlier one beats a later one: a "distance matrix in minutes" holds times.
_MEASURES = (
    ("time", r"time|durat|zeit|dauer|tiempo|temps|\b(min|mins|minutes|sec|secs|seconds|hours)\b"),
    ("distance", r"dist|entfern|length|\b(kms?|(kilo)?met(er|re)s|miles|mi)\b"),
)
# The headers of columns that no plan depends on, but that drivers and geocoders need.
PHONE = re.compile(r".*(phone|mobile|telefon|telefoon|handy|movil).*|(contact)?(tel|cell)(no|nr|number)?\d?")
_NOT_MAIL_OR_BILLING = "(?!.*(mail|billing|invoice)|ip|web)"
ADDRESS = re.compile(
    rf"{_NOT_MAIL_OR_BILLING}.*(add?ress?e?|street|stra(ss|ß)e|straat|anschrift|direcci|indirizzo).*|addr\d?|rue"
)
HOUSE_NUMBER = re.compile(r"(house|street|building|haus|huis)(no|nr|num|number|nummer)")
LOCALITY = re.compile(
    rf"{_NOT_MAIL_OR_BILLING}(.*(post(al)?code|codepostal|zip|plz).*|(delivery|shipping|customer)?(city|town))"
    r"|suburb|village|ort|stadt|(woon)?plaats|ville|ciudad"
)
REGION = re.compile(r"(delivery|shipping|customer)?(state|province|county|country)|land|pays|pais")
NOTES = re.compile(r".*(notes?|comments?|remarks?|instructions?|bemerkung(en)?|hinweise?|opmerking(en)?|notas)")
DOUBT = "Doubt"  # the header of the column in which `edfa locate` writes its doubts about a position


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """Return the header's words in lower case, without any example in brackets."""
    header = re.sub(r"[(\[](?=[^()\[\]]*\d\d)[^()\[\]]*+[)\]]", "", unicodedata.normalize("NFKC", header[:200]))
    return tuple(re.findall(r"[^\W_]+", re.sub(r"([a-z])([A-Z])", r"\1 \2", header).lower()))


def unit_named(word: str) -> str | None:
    """Return the unit of time or distance that a word names, empty text for any other unit, and None for no unit."""
    return next((name for name, pattern in _UNITS.items() if re.fullmatch(pattern, word)), None)


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str]:
    """Return a header's letters and digits without its unit, and that unit."""
    words, unit = words_of(header), ""
    while len(words) > 1 and words[-2:] not in (("opening", "hours"), ("delivery", "hours")):
        found = unit_named(words[-1])
        if found is None and words[-1] != "in":
            break
        unit, words = unit or found or "", words[:-1]
    return "".join(words) or ("id" if header.strip() == "#" else ""), unit


def is_unit(cell: str) -> bool:
    words = words_of(cell)
    return cell == "°" or (bool(words) and all(word == "in" or unit_named(word) is not None for word in words))


def columns_for(field: str, header: Sequence[str]) -> list[int]:
    """Return the columns whose headers may mean this field, with the likeliest first."""
    fitting = [(_meanings(title[:200])[field], k) for k, title in enumerate(header) if field in _meanings(title[:200])]
    return [k for _, k in sorted(fitting)]


@lru_cache(maxsize=4096)
def _meanings(title: str) -> dict[str, int]:
    """Return each field that a header may mean, with the index of the first of its patterns that fits."""
    name, found = re.sub("(?<=[a-z])1", "", split_header(title)[0]), dict[str, int]()
    for field, patterns in _SPELLINGS.items():
        for place, pattern in enumerate(patterns):
            if name[:1].isalpha() and re.fullmatch(pattern, name):
                found.setdefault(field, place)
    if (first := re.sub("^(second|2nd)|(?<=[a-z])2(?![0-9])", "", name, count=1)) != name:
        found |= {f"{field}_2": place for field, place in _meanings(first).items() if field in _WINDOW_FIELDS}
    return found


def match_columns(header: Sequence[str]) -> dict[str, int]:
    return one_column_each({field: columns_for(field, header[:MOST_COLUMNS]) for field in FIELDS})


def columns_spelled(spellings: Mapping[str, list[str]], names: Sequence[str]) -> dict[str, list[int]]:
    """Return for each field the columns whose names fit its patterns. An earlier pattern beats a later one."""
    return {
        field: [k for pattern in patterns for k, name in enumerate(names) if re.fullmatch(pattern, name)]
        for field, patterns in spellings.items()
    }


def one_column_each(candidates: Mapping[str, list[int]], **given: int) -> dict[str, int]:
    """Give each field the first of its candidates that is not `given` to a field, nor taken by an earlier one."""
    found = dict(given)
    for field, columns in candidates.items():
        if free := [column for column in columns if column not in found.values()]:
            found[field] = free[0]
    return found


def position_fields(columns: Mapping[str, object]) -> tuple[str, ...]:
    """Return the fields among `columns` that make a whole position, such as lat and lon, or an empty tuple."""
    return next((fields for fields in POSITIONS if set(fields) <= columns.keys()), ())


def end_columns(header: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns From and To of a table that has a row for each leg, or None if it lacks one of them."""
    ends = columns_spelled(_ENDS, [split_header(cell)[0] for cell in header[:20]])
    return (ends["from"][0], ends["to"][0]) if all(ends.values()) else None


def measure_named(title: str) -> str | None:
    """Return "time" or "distance" if the title of a matrix, or of its column, speaks of that measure."""
    text = " ".join(words_of(title))
    return next((measure for measure, pattern in _MEASURES if re.search(pattern, text)), None)


def holds(kind: re.Pattern[str], header: str) -> bool:
    """Return whether the header is of a kind such as ADDRESS or PHONE."""
    return bool(kind.fullmatch(split_header(header)[0]))


def is_for_drivers(header: str) -> bool:
    return any(holds(kind, header) for kind in (PHONE, ADDRESS, LOCALITY, NOTES))
