"""What a table's headers mean."""

import re

FIELDS = {
    "id": "Id",
    "name": "Name",
    "lat": "Latitude",
    "lon": "Longitude",
    "x": "x",
    "y": "y",
    "position": "Latitude, longitude",
    "demand": "Demand",
    "opens": "Window opens",
    "closes": "Window closes",
    "window": "Whole window",
    "service": "Service time",
    "type": "Row type or depot flag",
    "capacity": "Vehicle capacity",
    "vehicles": "Fleet size",
}

_WHO = r"(cust|customer|client|order|stop|location|node|site|job|point|delivery|store|shipment)"
_WINDOW = r"(tw|(time|delivery|service)?window|time|delivery)"
# Patterns for a header without its case, punctuation and unit. An earlier one beats a later one.
_SPELLINGS = {
    "id": [
        rf"{_WHO}?(id|no|nr|num|number|ref|reference|code|index)",
        rf"{_WHO}|i|idx",
        r"(?!depot|vehicle|route|driver|zone|val|pa|gr)[a-z]+id",
    ],
    "name": [rf"({_WHO}|company)?name|label|company", _WHO, r"address|description"],
    "lat": [rf"({_WHO}|geo|gps)?(lat|latitude)"],
    "lon": [rf"({_WHO}|geo|gps)?(lon|lng|long|longitude)"],
    "x": [r"(coord|pos|loc)?x(co?ord|coordinate|pos)?|easting"],
    "y": [r"(coord|pos|loc)?y(co?ord|coordinate|pos)?|northing"],
    "position": [r"lat(itude)?(lo?ng?|longitude)|coordinates|coords|gps"],
    "demand": [
        rf"({_WHO}|total)?(demands?|load)",
        rf"({_WHO}|total|parcel|package|gross)?weight|kg",
        rf"({_WHO}|total|num)?(quantity|qty|units|parcels|packages|pallets|boxes|crates|amount)",
        r"(total)?volume",
    ],
    "opens": [
        rf"ready(time)?|earliest(time|start|arrival)?|{_WINDOW}(early|start|open|opens|from|begin|earliest)(time)?",
        r"(start|open|opens|opening|from|early|begin)(time|tw|window|at)?",
    ],
    "closes": [
        rf"due(date|time)?|latest(time|start|arrival)?|deadline|{_WINDOW}(late|end|close|closes|to|until|latest)(time)?",
        r"(end|close|closes|closing|to|until|late)(time|tw|window|at)?",
    ],
    "window": [r"(time|delivery)?(windows?|slot)|tw|(opening|delivery)?hours"],
    "service": [
        r"(service|serv|dwell|stop|unload|unloading|handling)(time|duration)|service|dwell",
        r"duration|unload(ing)?|handling|(time)?onsite(time)?",
    ],
    "type": [r"is(depot|warehouse)|depot(flag)?", rf"({_WHO}|row)?(type|kind|role)"],
    "capacity": [r"(vehicle|truck|van|max)?(capacity|cap|payload)"],
    "vehicles": [r"(num|numberof|max|no|n)?(vehicles|trucks|vans)|fleet(size)?|vehicle(count|number)"],
}
_UNITS = {
    "minutes": "m|min|mins|minute|minutes",
    "seconds": "s|sec|secs|second|seconds",
    "hours": "h|hr|hrs|hour|hours",
    "km": "km|kms|kilometers|kilometres",
    "miles": "mi|miles",
    "metres": "meters|metres",
    "": "kg|kgs|lb|lbs|t|tons|m3|l|deg|degrees|units|pcs|hh|mm|ss|hhmm|utc|local",
}
UNSUPPORTED = {
    "pickups": (
        r"(?!.*(lat|lo?ng?|longitude|latitude|address)$).*(pick ?up|backhaul|collect).*|return(s|qty|"
        r"quantity|weight)"
    ),
    "several windows for one stop": (
        r"(second|2nd)(tw|window|time|open|clos).*|.*(tw|window|open|clos|ready|due|"
        r"earliest|latest|start|end)[a-z]*[23][a-z]*"
    ),
    "several depots": r"depot(id|name|no|code)",
    "several days": r"(delivery|service)?(date|day)",
    "mixed fleets": r"(required)?(skills?|vehicletype)",
}


def split_header(header: str) -> tuple[str, str]:
    """A header as bare letters and digits, and the unit that it names."""
    spaced = re.sub(r"([a-z])([A-Z])", r"\1 \2", re.sub(r"[(\[][^)\]]*\d\d[^)\]]*[)\]]", "", header[:200]))
    words, unit = re.findall(r"[^\W_]+", spaced.lower()), ""
    while len(words) > 1 and words[-2:] not in (["opening", "hours"], ["delivery", "hours"]):
        found = [name for name, pattern in _UNITS.items() if re.fullmatch(pattern, words[-1])]
        if not found and words[-1] != "in":
            break
        unit, words = unit or "".join(found), words[:-1]
    return "".join(words) or ("id" if header.strip() == "#" else ""), unit


def is_unit(cell: str) -> bool:
    return bool(cell) and (cell == "°" or split_header(f"x {cell}")[0] == "x") and cell.strip("-") != ""


def match_columns(header: list[str]) -> dict[str, int]:
    names = [split_header(cell)[0] for cell in header]
    found: dict[str, int] = {}
    for field, patterns in _SPELLINGS.items():
        fitting = (
            k
            for pattern in patterns
            for k, name in enumerate(names)
            if re.fullmatch(pattern, re.sub("(?<=[a-z])1", "", name))
        )
        column = next((k for k in fitting if k not in found.values()), None)
        if column is not None:
            found[field] = column
    return found
