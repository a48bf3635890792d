"""Review the columns whose headers are unknown. Ask about any that could change the plan, and offer a likely field."""

import re

from edfa.io.parse.grid import Row
from edfa.io.reader.cells import Cells, UnsupportedError
from edfa.io.reader.guess.columns import columns_of_pairs
from edfa.io.reader.guess.loads import marks_pickups
from edfa.io.reader.options import COLUMN_ANSWERS, FIELDS_OF
from edfa.io.reader.questions import SET_NOT_USED, UNUSED, Inquiry
from edfa.io.text.faults import fault_in
from edfa.io.text.fleet_headers import capacity_columns
from edfa.io.text.headers import POSITIONS, columns_for, is_for_drivers, position_fields, split_header, words_of
from edfa.io.text.numbers import LONGEST_VALUE, is_no, looks_numeric
from edfa.io.text.times import is_time_of_day
from edfa.model.errors import Remedy
from edfa.model.words import listing, quoted

_THIRD_WINDOW = (
    r"(third|3rd)(tw|window|time|open|clos).*|.*(tw|window|open|clos|ready|due|est|start|end)[a-z]*[3-8][a-z]*"
)
# What a column may ask for and EDFA cannot do, by the table's role: its headers, and the fewest values that show it.
_UNSUPPORTED = {
    "stops": {
        "traffic by the hour": (r"traffic.*|(rush|peak)hour(speed|factor|delay)", 1),
        "pickups of a load for which the vehicles have no capacity": (r".*(pick ?up|backhaul|collect).*|returns", 1),
        "one more window. Write several in one cell, as in 8:00-10:00; 14:00-16:00": (_THIRD_WINDOW, 1),
        "a depot for each stop. You can name a required vehicle for each stop instead": (r"depot(id|name|no|code)", 2),
        "needs that only a table of vehicles can meet": (r"(required)?(skills?|vehicletype)", 2),
    },
    "vehicles": {"second trips": (r"(max|num|numberof)?(reloads?|trips|tours)(depots?|time|perday)?", 1)},
}
_PAIR_HEADER = re.compile(
    r"(pick ?up|collect(ion)?)(lat|lo?ng?|longitude|latitude|x|y|address|location|id|index|stop|node)|"
    r"(pair|sibling|paired)(id|with|index)?"
)
_BOOKING = re.compile(r"(order|booking|shipment|request|ride|trip|job)[ _]?(id|no|nr|number|ref)?\.?$", re.I)
_END_OF_PAIR = re.compile(r"[-_ ](p|d|pick ?up|delivery|drop ?off)$", re.I)  # as in B12-P
# The headers whose numbers or times plainly do not matter.
_HARMLESS = re.compile(
    r"\b(zip\w*|post\w*|plz|floor|house|unnamed|invoice\w*|rechnung\w*|price|preis|prix|precio|value|vat|tax|revenue|"
    r"sales|discount|paid|cod|eur|usd|gbp|zone|area|region|rating|score|year|date|created|updated|modified|ordered|"
    r"timestamp|seq\w*|sku|ean|age|mileage|odometer|tel|fax|account|ticket|fee|tip)\b|"
    r"(id|\bno|nr|\bnum|number|nummer|\bref|reference|code|index|total|total due|name|^column 1)$"
)
# By field: how a header in another language, or in other words, hints at it.
_HINTS = {
    "lat": r"lat|breite",
    "lon": r"lon|l(ä|ae)nge",
    "service": r"servi|dauer|zeit|tiempo|temps|dur[eéa]|stay|wait|\bmin",
    "opens": r"\b(von|ab|van|desde|inicio|inferior|d[eé]but|from|start\w*|open\w*)\b",
    "closes": r"\b(bis|tot|hasta|fin|finish|superior|to|by|until|ende?|clos\w*)\b",
    "demand": r"demand|menge|gewicht|peso|poids|cantidad|quanti|aantal|seats",
}
_MEASURE = re.compile(
    r"[-(\[~<> ]*+\d[\d.,:/ -]*+([a-z³]{1,8}\.?(?>([\d.,:; -]++[a-z]{0,3})*))?[\d.,:; -]*+[)\]]*+", re.I
)
_MOST_SAMPLED = 200  # A column is judged by this many of its distinct values.


def refuse_pairs(stops: Cells, inquiry: Inquiry) -> None:
    """Refuse loads that go from one stop to another, since the solver cannot keep both stops on one route in order."""
    for column in (k for k in range(len(stops.sheet.header)) if holds_other_end(stops, k) or _links_rows(stops, k)):
        title = stops.sheet.header[column]
        text = f"The column {quoted(title)} shows pairs of pickup and delivery"
        if column in stops.ignored or (inquiry.options.is_from_0_3 and _links_rows(stops, column)):
            inquiry.warn(f"{text}, but each stop is planned by itself.")
        elif column in stops.assignable_columns() or _links_rows(stops, column):
            remedy = Remedy("If no load goes from one stop to another", {"ignore": [title]}, SET_NOT_USED)
            raise UnsupportedError(f"{text}, which EDFA cannot plan yet.", remedy=remedy)


def holds_other_end(stops: Cells, column: int) -> bool:
    """Return whether the column has a second place for each row, such as where its load is collected."""
    names = [split_header(title)[0] for title in stops.sheet.header]
    is_origin = re.search("origin|source.", names[column]) and any("dest" in name for name in names)
    is_named = stops.role == "stops" and (is_origin or _PAIR_HEADER.fullmatch(names[column]))
    return bool(is_named) and len(stops.distinct(column)) > 1


def _links_rows(stops: Cells, column: int) -> bool:
    """Return whether each value of the column, such as a booking, has a pickup here and a delivery elsewhere."""
    if "operation" not in stops or any(k == column and one not in ("id", "name") for one, k in stops.columns.items()):
        return False
    groups: dict[str, list[Row]] = {}
    for row in (row for row in stops.rows if row.cells[column]):
        groups.setdefault(_END_OF_PAIR.sub("", row.cells[column]), []).append(row)
    fields = [("operation",), position_fields(stops.columns) or ("id",)]
    pairs = sum(
        len(rows) == 2 and all(any(stops.raw(rows[0], f) != stops.raw(rows[1], f) for f in one) for one in fields)
        for rows in groups.values()
    )
    are_all_pairs = pairs >= 0.9 * (len(groups) - 1) and 4 * pairs > len(stops.rows)  # One row may be the depot.
    return pairs > 0 and bool(are_all_pairs or _BOOKING.search(stops.sheet.header[column]))


def review_columns(cells: Cells, vacant: list[str], names: set[str], inquiry: Inquiry) -> None:
    """Ask about unused columns. `vacant` are the fields without a column, and `names` the vehicles and drivers."""
    option = COLUMN_ANSWERS[cells.role]
    for column in cells.unused_columns():
        title, values = cells.sheet.header[column], cells.distinct(column)[:_MOST_SAMPLED]
        if holds_other_end(cells, column):  # `refuse_pairs` reports this column.
            continue
        if feature := _unsupported(cells, title, values):
            text = f"The column {quoted(title)} looks like {feature}"
            if column in cells.ignored:
                inquiry.warn(f"{text}. The plan does not use this column.")
            else:
                inquiry.ask(option, f"{text}. EDFA cannot plan with this column.", UNUSED, title)
        elif column in cells.ignored or not values:
            continue
        elif title in cells.headers().values():
            inquiry.ask(
                "ignore", f"Two columns are called {quoted(title)}. Go on without the second column?", title, title
            )
        elif (fields := _likely_fields(cells, column, vacant, names)) is not None:
            likely = next((field for field in fields if field not in {*cells.columns, *cells.chosen}), UNUSED)
            text = f"What does the column {quoted(title)} hold? Its values are {listing(values, 3, 20)}."
            cells.columns |= {} if inquiry.ask(option, text, likely, title) == UNUSED else {likely: column}


def _unsupported(cells: Cells, title: str, values: list[str]) -> str | None:
    nothing = ("0", "0.0", "1") if cells.role == "vehicles" else ("0", "0.0")
    wishes = sum(value not in nothing and not is_no(value) for value in values)
    for feature, (pattern, fewest) in _UNSUPPORTED.get(cells.role, {}).items():
        if wishes >= fewest and re.fullmatch(pattern, split_header(title)[0]):
            return feature
    return "pickups" if cells.role == "stops" and marks_pickups(values) else None


def is_harmless(title: str) -> bool:
    """Return whether the header shows that no plan depends on its column."""
    return is_for_drivers(title) or bool(_HARMLESS.search(" ".join(words_of(title))))


def _likely_fields(cells: Cells, column: int, vacant: list[str], names: set[str]) -> list[str] | None:
    """Return the fields that the column may hold, with the likeliest first, or None if it plainly does not matter."""
    title, is_fleet = cells.sheet.header[column], cells.role == "vehicles"
    words, values = " ".join(words_of(title)), cells.distinct(column)[:_MOST_SAMPLED]
    if names and not is_fleet and all(value.casefold() in names for value in values):
        return ["driver", "vehicle"]
    if is_fleet and re.search(r"\b(costs?|hire|rate|kosten)\b", words):
        return ["fixed_cost"] if re.search("trip|day|daily|shift|tag", words) else []
    if is_harmless(title):
        return None
    if names and cells.is_yes_or_no(column):
        return None if is_fleet else []  # A vehicle's skill matters only if a stop needs it.
    if "position" in vacant and column in columns_of_pairs(cells):
        return ["position"]
    wanted = [field for field in vacant if field not in cells]
    hinted = [field for field, pattern in _HINTS.items() if field in wanted and re.search(pattern, words)]
    if "service" not in hinted[:1] and all(map(_begins_with_a_time, values)):
        return _likely_time_fields(cells, title, is_whole_window=not all(map(is_time_of_day, values)))
    measures = sum(bool(_MEASURE.fullmatch(one[:LONGEST_VALUE]) or fault_in(one)) for one in values)
    if 2 * measures < len(values) or set(values) <= {"0", "0.0"} or (is_fleet and capacity_columns([title])):
        return None
    if is_fleet:
        return ["capacity"]
    is_spare_load = "demand" in cells and (columns_for("demand", [title]) or columns_for("capacity", [title]))
    if not wanted or is_spare_load or re.search("priority|cost|volume", words):
        return None
    guesses = ("lat", "lon") if all(re.search(r"[.,]\d{3}", value) for value in values) else ("demand",)
    return hinted or [field for field in guesses if field in wanted and all(map(looks_numeric, values))]


def _begins_with_a_time(cell: str) -> bool:
    return is_time_of_day(cell) or is_time_of_day(cell.partition("-")[0].strip())


def _likely_time_fields(cells: Cells, title: str, is_whole_window: bool) -> list[str]:
    is_fleet = cells.role == "vehicles"
    whole, first, last = ("shift", "shift_start", "shift_end") if is_fleet else ("window", "opens", "closes")
    if ": " in title:  # A joined table has the same header as the stops, so it is hardly a second window.
        return []
    if is_whole_window:
        fields = [whole] * (first not in cells and last not in cells) + ["window_2"]
    else:
        fields = [first, last] * (whole not in cells) + ["opens_2", "closes_2"]
        fields = fields[1::2] if re.search(_HINTS["closes"], " ".join(words_of(title))) else fields
    return [field for field in fields if field in FIELDS_OF[cells.role]]


def position_fields_wanted(cells: Cells) -> list[str]:
    half = next((way for way in POSITIONS if set(way) & cells.columns.keys()), ("lat", "lon", "position"))
    return [field for field in half if field not in cells]
