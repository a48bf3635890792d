"""Recognise which field a header in a table of vehicles stands for."""

from collections.abc import Sequence

from edfa.io.text.headers import MOST_COLUMNS, columns_spelled, one_column_each, words_of
from edfa.io.text.loads import load_unit_named

_VEHICLE = r"(vehicle|truck|van|lorry|car|fahrzeug)"
_TIME_UNIT = r"(in)?(m|mins?|minutes|h|hrs?|hours|s|secs?|seconds|hhmm)?"
_LENGTH_UNIT = r"(km|kms|kilomet(er|re)s?|mi|miles?|m|met(er|re)s)"
_MONEY = r"(eur|euros?|usd|gbp|chf|aud|cad|nzd|sek|nok|dkk|pln|czk|inr|jpy|cny|brl|mxn|zar)?"
_COST = rf"(costs?|rate|price|wage|eur|usd|gbp){_MONEY}"
_MAX = r"(max|maximum)"
_START, _END = r"(start|depot|home|base|origin)?", r"(ends?|finish(es)?|returns?|destination)"
_LAT, _LON = r"(lat|latitude|x)", r"(lon|lng|long|longitude|y)"
_PLACE = r"depot|location|place|at|position|id"
_NUMBER_OF_VEHICLES = r"(num|numberof|noof)(vehicles|trucks|vans)|vehicles|vehiclecount"
_BREAK = r"(break|lunch|lunchbreak|pause)"
# Patterns for a header without its case and punctuation. An earlier one beats a later one.
_SPELLINGS = {
    "vehicle": [rf"{_VEHICLE}(name)?|name", rf"{_VEHICLE}?(id|no|nr)|(licen[cs]e|number)?plate|reg(istration)?"],
    "driver": [r"driver(name|id)?|fahrer|technician|courier"],
    "type": [rf"{_VEHICLE}?(type|class|model)"],
    "count": [rf"count|quantity|qty|available|anzahl|{_NUMBER_OF_VEHICLES}", "number"],
    "start": [rf"starts?({_PLACE})?|(home)?depot(id|name)?|base|home|origin|warehouse|position"],
    "end": [rf"{_END}({_PLACE}|to)?"],
    "start_lat": [_START + _LAT],
    "start_lon": [_START + _LON],
    "end_lat": [_END + _LAT],
    "end_lon": [_END + _LON],
    "shift_start": [
        rf"(shift|work|day)(start|starts|from|begin)(time)?{_TIME_UNIT}",
        rf"(starttime|clock(on|in)|availablefrom|earliest(start|departure|time)?|from|opens?|readytime|tw(start|early)){_TIME_UNIT}",
    ],
    "shift_end": [
        rf"(shift|work|day)(end|ends|to|until|finish)(time)?{_TIME_UNIT}",
        rf"((end|finish|return)time|clock(off|out)|available(to|until)|latest(end|return|time)?){_TIME_UNIT}",
        rf"(to|until|closes?|duetime|tw(end|late)){_TIME_UNIT}",
    ],
    "shift": [rf"(shift(times?)?|working(hours|time)|hours|availability|(time)?window){_TIME_UNIT}"],
    "max_duration": [
        rf"({_MAX}(route|shift|work|working)?(duration|time|shift|hours|minutes)|shift(length|duration)){_TIME_UNIT}"
    ],
    "max_distance": [rf"({_MAX}(route)?(distance|dist|range)|range)(in)?{_LENGTH_UNIT}?|{_MAX}{_LENGTH_UNIT}"],
    "max_stops": [rf"{_MAX}(numberof)?(stops|orders|visits|tasks|jobs|drops|customers|deliveries)"],
    "break_minutes": [rf"{_BREAK}(duration|length)?{_TIME_UNIT}", rf"{_BREAK}time{_TIME_UNIT}"],
    "break_window": [rf"{_BREAK}(time)?(window|between){_TIME_UNIT}"],
    "break_opens": [rf"{_BREAK}(window)?(start|from|opens|earliest){_TIME_UNIT}"],
    "break_closes": [rf"{_BREAK}(window)?(end|to|until|closes|latest){_TIME_UNIT}"],
    "skills": [rf"{_VEHICLE}?(skills?|capabilit(y|ies)|equipment|features|tags)"],
    "fixed_cost": [
        rf"(fixed|daily|day){_COST}((per)?day)?|{_COST}(fixed|perday|pervehicle|peruse)",
        rf"{_COST}per(day|vehicle|use){_MONEY}((per)?day)?",
    ],
    "distance_cost": [
        rf"(variable|distance|{_LENGTH_UNIT}){_COST}((per)?{_LENGTH_UNIT})?",
        rf"({_COST}(per)?|per)(distance|{_LENGTH_UNIT}){_MONEY}",
        rf"{_COST}per(km{_MONEY}(per)?km|mile{_MONEY}(per)?mi(le)?)",  # as in "cost per km (EUR/km)"
    ],
    "hour_cost": [
        rf"(hour|hourly|time){_COST}((per)?(hour|hr|h))?|({_COST}(per)?|per)(hour|hr|h){_MONEY}",
        rf"{_COST}perhour{_MONEY}(per)?(hour|hr|h)",
    ],
}
FLEET_FIELDS = (*_SPELLINGS, "capacity", "capacity_2", "status")
_CAPACITY_WORDS = {"capacity", "capacities", "cap", "payload", "kapazität"}
_LOAD_WORDS = {"weight", "volume", "vol", "load"}


def match_fleet_columns(header: Sequence[str]) -> dict[str, int]:
    names = ["".join(words_of(title)) for title in header[:MOST_COLUMNS]]
    return one_column_each(columns_spelled(_SPELLINGS, names) | {"capacity": capacity_columns(header)})


def capacity_columns(header: Sequence[str]) -> list[int]:
    """Return the columns with headers such as capacity, capacity_m3 or max weight."""
    return [k for k, title in enumerate(header[:MOST_COLUMNS]) if _is_capacity(words_of(title))]


def _is_capacity(words: tuple[str, ...]) -> bool:
    if _CAPACITY_WORDS.intersection(words) or words[:2] in (("load", "space"), ("cargo", "space")):
        return True
    return words[:1] in (("max",), ("maximum",)) and any(word in _LOAD_WORDS or load_unit_named(word) for word in words)
