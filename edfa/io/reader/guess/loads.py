"""Guess which columns hold which kind of load, and how much of each the vehicles carry."""

import math
import re

from edfa.io.reader.builder.loads import PICKUP_WORD, Amounts, converted, load_in, read_amounts
from edfa.io.reader.cells import Cells
from edfa.io.reader.mapping import Load, Places
from edfa.io.reader.options import COLUMN_ANSWERS
from edfa.io.reader.questions import Inquiry
from edfa.io.text.fleet_headers import capacity_columns
from edfa.io.text.headers import columns_for, words_of
from edfa.io.text.loads import LoadUnit, kind_of_header, split_load
from edfa.io.text.numbers import looks_numeric, parse_number
from edfa.model.problem.rules import MAX_LOAD_KINDS
from edfa.model.words import named, quoted

_GENERAL_WORDS = re.compile(
    r"capacity|cap|payload|max|maximum|vehicle|truck|van|demands?|deliver(y|ies)?|load|total|qty|quantity|amount|in|of|"
    r"pick|ups?|pickups?|collect(ions?)?|backhaul|returns?|empt(y|ies)|to"
)
_COUNTED = re.compile(r"\b(seat|passenger|cage|tote|keg|tray|bag|carton)s?\b|^max.*s$", re.I)

Pair = tuple[int, int]  # a column of demands, and one of capacities
Stated = dict[str, tuple[float, LoadUnit | None]]  # capacities, by the place where each stands


def marks_pickups(values: list[str]) -> bool:
    """Return whether these are the values of a column that says which rows are pickups."""
    by_letter = {value.lower() for value in values} - {"depot", "vehicle"} == {"p", "d"}
    return by_letter or (len(values) <= 6 and any(map(PICKUP_WORD.fullmatch, values)))


def match_loads(stops: Cells, fleet: Cells | None, inquiry: Inquiry) -> list[Load]:
    """Pair each capacity with its loads, by name or else by unit, and give the columns their fields."""
    holder, numbered = fleet or stops, list(map(Load.numbered, range(1, MAX_LOAD_KINDS + 1)))
    for column in sorted({*stops.assignable_columns(), stops.columns.get("type", -1)} - {-1}):
        if "operation" not in stops.chosen and marks_pickups(stops.distinct(column)):
            stops.columns.setdefault("operation", column)
    chosen = [load for load in numbered[1:] if load.demand in stops or load.capacity in holder]
    pickups = [] if "pickup" in stops.chosen else _pickup_columns(stops)
    for load in chosen:
        _match_other_column(load, stops, holder, inquiry)
    pairs = _pairs(stops, holder, pickups)
    if not fleet:  # A second load that all fits in one vehicle is no rule.
        pairs = pairs[:1] + [pair for pair in pairs[1:] if _may_limit_the_plan(stops, *pair)]
    guessed = [load for load in numbered if load not in chosen][: len(pairs) or 1]
    for load, (demand, capacity) in zip(guessed, pairs, strict=False):
        stops.columns[load.demand], holder.columns[load.capacity] = demand, capacity
    loads = [load for load in numbered if load in chosen + guessed]
    titles = [stops.header(load.demand) or holder.header(load.capacity) for load in loads]
    for column in pickups:
        title = stops.sheet.header[column]
        index = _most_alike(title, titles)
        if index is None and (len(loads) == 1 or column == pickups[0]) and not _are_unlike(title, titles[0]):
            index = 0
            if len(loads) > 1:
                inquiry.ask(
                    "columns",
                    f"The column {quoted(title)} holds pickups. Which kind of load are they?",
                    "pickup",
                    title,
                )
        if index is not None:
            stops.columns.setdefault(loads[index].pickup, column)
    return loads


def _match_other_column(load: Load, stops: Cells, holder: Cells, inquiry: Inquiry) -> None:
    """Find the column of capacities for a further load whose demands the user has chosen, or the other way round."""
    has_demand = load.demand in stops
    cells, field = (holder, load.capacity) if has_demand else (stops, load.demand)
    title = stops.header(load.demand) if has_demand else holder.header(load.capacity)
    free = [column for column in cells.assignable_columns() if _holds_amounts(cells, column)]
    if field not in cells and (index := _most_alike(title, [cells.sheet.header[k] for k in free])) is not None:
        cells.columns[field] = free[index]
    elif field not in cells:
        text = f"{quoted(title)} is another kind of load. Which column of the {cells.role} goes with it?"
        inquiry.ask(COLUMN_ANSWERS[cells.role], text)


def _pairs(stops: Cells, holder: Cells, pickups: list[int]) -> list[Pair]:
    """Return each column of demands with its column of capacities. The usual demand comes first."""
    header, titles = stops.sheet.header, holder.sheet.header
    usual, own = stops.columns.get("demand"), holder.columns.get("capacity")
    capacities = [] if own is None else [own]
    capacities += [k for k in capacity_columns(titles) if k in holder.assignable_columns()]
    free = {k for k in stops.assignable_columns() if k not in pickups and not (holder is stops and k in capacities)}
    others = [k for k in [*columns_for("demand", header), *sorted(free)] if k in free and _holds_amounts(stops, k)]
    demands, pairs = list(dict.fromkeys([k for k in (usual,) if k is not None] + others)), dict[int, int]()

    def pair_by_likeness(columns: list[int]) -> None:
        for capacity in (k for k in columns if k not in pairs.values()):
            unpaired = [k for k in demands if k not in pairs]
            if (index := _most_alike(titles[capacity], [header[k] for k in unpaired])) is not None:
                pairs[unpaired[index]] = capacity

    is_chosen = "demand" in stops.chosen
    if is_chosen and usual is not None and own is not None and ("capacity" in holder.chosen or len(capacities) == 1):
        pairs[usual] = own
    pair_by_likeness(capacities)
    spare = [k for k in capacities if k not in pairs.values() and not _are_unlike(stops.header("demand"), titles[k])]
    if usual is not None and spare:
        pairs.setdefault(usual, spare[0])
    if holder is not stops:  # A vehicle's column Pallets is its capacity, if the stops have pallets too.
        pair_by_likeness([k for k in holder.assignable_columns() if _names_a_load(titles[k])])
    return [] if is_chosen and usual not in pairs else sorted(pairs.items(), key=lambda pair: pair[0] != usual)


def _names_a_load(title: str) -> bool:
    return bool(kind_of_header(title) or _COUNTED.search(title)) and not re.search("(?i)empty|tare|gross", title)


def _specific_words(title: str) -> list[str]:
    return [word.removesuffix("s") for word in words_of(title) if not _GENERAL_WORDS.fullmatch(word)]


def _most_alike(title: str, others: list[str]) -> int | None:
    words, kind = _specific_words(title), kind_of_header(title)
    by_name = [k for k, other in enumerate(others) if words and words == _specific_words(other)]
    return next(iter(by_name + [k for k, other in enumerate(others) if kind and kind == kind_of_header(other)]), None)


def _are_unlike(first: str, second: str) -> bool:
    kinds = {kind_of_header(first), kind_of_header(second)}
    return None not in kinds and len(kinds) > 1


def _holds_amounts(cells: Cells, column: int) -> bool:
    values = cells.distinct(column)[:200]
    return 2 * sum(looks_numeric(split_load(value)[0]) for value in values) > len(values)


def _pickup_columns(stops: Cells) -> list[int]:
    stops.columns.pop("pickup", None)
    assignable = stops.assignable_columns()
    return [k for k in columns_for("pickup", stops.sheet.header) if k in assignable and _holds_amounts(stops, k)]


def _may_limit_the_plan(stops: Cells, demand: int, capacity: int) -> bool:
    """Return False if all the demands together fit into the smallest capacity, as far as their units show."""

    def amounts(column: int) -> list[float]:
        values = (split_load(row.cells[column])[0] for row in stops.rows)
        return [parse_number(value, ".") for value in values if looks_numeric(value)]

    smallest, title = min(filter(None, amounts(capacity)), default=None), stops.sheet.header[demand]
    names_a_unit = kind_of_header(title) and len(words_of(title)) > 1
    units_may_differ = names_a_unit and _specific_words(title) != _specific_words(stops.sheet.header[capacity])
    return smallest is not None and bool(units_may_differ or sum(amounts(demand)) > smallest)


def with_capacity(load: Load, stops: Cells, fleet: Cells | None, places: Places, inquiry: Inquiry) -> Load:
    """Return the load with what the vehicles carry. The user can answer only for the first kind of load."""
    amounts, is_first = read_amounts(stops, places, load), load.capacity == "capacity"
    total = max(sum(amounts.demands), sum(amounts.pickups))
    if is_first and not amounts.title:
        inquiry.defaults.append("The stops have no loads.")
    if is_first and (given := inquiry.options.get("capacity")) is not None:
        if fleet and fleet.distinct_values(load.capacity):
            inquiry.warn(f"Every vehicle has the capacity that was given, and not that of {fleet.sheet.title}.")
        return load._replace(common_capacity=given)
    cells, rows = (fleet, fleet.rows) if fleet and fleet.distinct_values(load.capacity) else (stops, places.rows)
    stated = {f"row {row.number}": load_in(cells, row, load.capacity) for row in rows if cells.text(row, load.capacity)}
    if cells is stops:
        stated = {place: one for place, one in stated.items() if one[0]}
        if not stated and is_first and stops.sheet.capacity is not None:
            stated = {"the text around the table": (stops.sheet.capacity, stops.sheet.capacity_unit)}
    _compare_units(stated, kind_of_header(cells.header(load.capacity)), amounts, inquiry)
    if cells is fleet:
        blank = [fleet.raw(row, "vehicle") or f"row {row.number}" for row in rows if not fleet.text(row, load.capacity)]
        if not blank or not total:
            return load
        text = f"The column {quoted(fleet.header(load.capacity))} is blank for {named('vehicle', blank)}."
        answer = inquiry.decide(
            "blank_capacity", f"{text} Fill in the cell, or say what a blank cell means.", "smallest"
        )
        return load._replace(blank_capacity=answer)
    places_of = {converted(*one, amounts.unit): place for place, one in reversed(stated.items())}
    if len(places_of) > 1:
        listed = " and ".join(f"{value:g} in {place}" for value, place in sorted(places_of.items())[:4])
        inquiry.ask("capacity", f"The rows give different capacities: {listed}. What does each vehicle carry?")
    elif not places_of and total and is_first:
        unit = f" {amounts.unit.name}" if amounts.unit else ""
        inquiry.ask("capacity", f"What does one vehicle carry? The loads add up to {total:.10g}{unit}.")
    return load._replace(common_capacity=max(places_of, default=math.inf))


def _compare_units(stated: Stated, header_kind: str | None, amounts: Amounts, inquiry: Inquiry) -> None:
    kind = amounts.unit.kind if amounts.unit else kind_of_header(amounts.title)
    for place, (_, unit) in stated.items():
        if kind and (own_kind := unit.kind if unit else header_kind) and own_kind != kind:
            text = f"The loads are by {kind}, but the capacity in {place} is by {own_kind}."
            inquiry.ask("capacity", f"{text} What does one vehicle carry, by {kind}?")
    smallest, unit = min(stated.values(), key=lambda one: one[0], default=(0.0, None))
    if unit and amounts.unit and unit != amounts.unit:
        inquiry.note(f"The capacity was converted from {unit.name} to {amounts.unit.name}.")
    elif (only := unit or amounts.unit) and unit != amounts.unit and smallest > 20 * sum(amounts.demands) > 0:
        inquiry.confirm("units", f"The capacity is far above all loads together. Both were read as {only.name}.")


def fleet_size(stops: Cells, fleet: Cells | None, places: Places, inquiry: Inquiry) -> int | None:
    if inquiry.options.get("vehicles") or fleet:
        return inquiry.options.get("vehicles")
    sizes = {stops.number(row, "vehicles"): row.number for row in reversed(places.rows) if stops.text(row, "vehicles")}
    sizes.pop(0, None)
    if len(sizes) > 1:
        listed = " and ".join(f"{size:g} in row {row}" for size, row in sorted(sizes.items())[:4])
        inquiry.ask("vehicles", f"The rows give different fleet sizes: {listed}. How many vehicles are there?")
    size = max(sizes, default=None) or stops.sheet.vehicles
    return int(size) if size else None
