"""Which columns hold which kind of load: what is delivered, what is collected, and what a vehicle carries."""

import re
from typing import NamedTuple

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.text.fleet_headers import capacity_columns
from edfa.io.text.headers import columns_for, words_of
from edfa.io.text.loads import kind_of_header, split_load
from edfa.io.text.numbers import is_blank, looks_numeric, parse_number
from edfa.model.words import quoted

_PICKUP = re.compile(
    r"pick[ _-]?ups?|collect(ions?)?|backhaul|returns?|abholung|abholen|ophalen|ramassage|enl[eè]vement|recogida|"
    r"ritiro|coleta",
    re.I,
)
_GENERAL_WORDS = re.compile(
    r"capacity|cap|payload|max|maximum|vehicle|truck|van|demands?|deliver(y|ies)?|load|total|qty|quantity|amount|in|of|"
    r"pick|ups?|pickups?|collect(ions?)?|backhaul|returns?|empt(y|ies)|to"
)


class LoadKind(NamedTuple):
    """The fields under which its columns are known to the cells."""

    demand: str
    pickup: str
    capacity: str


def _fields(index: int) -> LoadKind:
    return LoadKind(*(f"{name}_{index + 1}" if index else name for name in LoadKind._fields))


def match_load_kinds(cells: Cells, fleet: Cells | None, options: Options, reading: Reading) -> list[LoadKind]:
    """Pair each capacity with its loads, by name or else by unit, and give the cells fields for them."""
    _find_pickup_marks(cells)
    holder = fleet or cells
    free = {*holder.unused(), holder.columns.get("capacity")} - holder.ignored
    capacities = [k for k in capacity_columns(holder.sheet.header) if k in free]
    if "capacity" in holder:
        capacities = list(dict.fromkeys([holder.columns["capacity"], *capacities]))
    pickups = _pickup_columns(cells, options)
    pairs = _pairs(cells, holder, capacities, pickups, options)
    if not fleet:  # a second load that all fits in one vehicle is no rule
        pairs = pairs[:1] + [pair for pair in pairs[1:] if _can_bind(cells, *pair)]
    for place, (demand, capacity) in enumerate(pairs):
        cells.columns[_fields(place).demand], holder.columns[_fields(place).capacity] = demand, capacity
    kinds = [_fields(index) for index in range(len(pairs) or 1)]
    titles = [cells.header(kind.demand) or holder.header(kind.capacity) for kind in kinds]
    cells.columns.pop("pickup", None)
    for column in pickups:
        title = cells.sheet.header[column]
        index = _most_alike(title, titles)
        if index is None and (len(kinds) == 1 or column == pickups[0]) and not _are_unlike(title, titles[0]):
            index = 0
            if len(kinds) > 1:
                reading.warn(f"The column {quoted(title)} was counted with {quoted(titles[0])}, as it names no load.")
        if index is not None and kinds[index].pickup not in cells:
            cells.columns[kinds[index].pickup] = column
    if len(kinds) > 1:
        each = (f"{title} within {holder.header(kind.capacity)}" for title, kind in zip(titles, kinds, strict=True))
        reading.notes.append(f"Loads: {'; '.join(each)}.")
    return kinds


def _pairs(
    cells: Cells, holder: Cells, capacities: list[int], pickups: list[int], options: Options
) -> list[tuple[int, int]]:
    """A column of demands and one of capacities for each kind. That of the usual demand comes first."""
    header, usual = cells.sheet.header, cells.columns.get("demand")
    taken = {*pickups, *cells.ignored, *(capacities if holder is cells else ())}
    others = [k for k in cells.unused() if k not in taken and _holds_amounts(cells, k)]
    known = [k for k in columns_for("demand", header) if k in others]
    candidates = [] if usual is None else [usual]
    if "demand" not in options.columns or (usual is not None and len(capacities) > 1):
        candidates = list(dict.fromkeys([*candidates, *known, *others]))
    pairs, unpaired = [], []
    for capacity in capacities:
        index = _most_alike(holder.sheet.header[capacity], [header[k] for k in candidates])
        if index is None:
            unpaired.append(capacity)
        else:
            pairs.append((candidates.pop(index), capacity))
    if usual in candidates and usual is not None:
        fitting = [k for k in unpaired if not _are_unlike(header[usual], holder.sheet.header[k])]
        if fitting:
            pairs.append((usual, fitting[0]))
        elif "demand" in options.columns:
            return []
    return sorted(pairs, key=lambda pair: pair[0] != usual)


def _own_words(title: str) -> list[str]:
    return [word.removesuffix("s") for word in words_of(title) if not _GENERAL_WORDS.fullmatch(word)]


def _most_alike(title: str, others: list[str]) -> int | None:
    by_name = [k for k, other in enumerate(others) if _own_words(title) and _own_words(title) == _own_words(other)]
    by_kind = [
        k for k, other in enumerate(others) if kind_of_header(title) and kind_of_header(title) == kind_of_header(other)
    ]
    return next(iter(by_name + by_kind), None)


def _are_unlike(first: str, second: str) -> bool:
    kinds = {kind_of_header(first), kind_of_header(second)}
    return None not in kinds and len(kinds) > 1


def _holds_amounts(cells: Cells, column: int) -> bool:
    values = [row.cells[column] for row in cells.sheet.rows[:200] if not is_blank(row.cells[column])]
    return 2 * sum(looks_numeric(split_load(value)[0]) for value in values) > len(values)


def _pickup_columns(cells: Cells, options: Options) -> list[int]:
    if "pickup" in options.columns:
        return [cells.columns["pickup"]] if "pickup" in cells else []
    free = {*cells.unused(), cells.columns.get("pickup")} - cells.ignored
    return [k for k in columns_for("pickup", cells.sheet.header) if k in free and _holds_amounts(cells, k)]


def _can_bind(cells: Cells, demand: int, capacity: int) -> bool:
    """False if all the demands together fit the smallest capacity, as far as their units let one tell."""

    def amounts(column: int) -> list[float]:
        values = (split_load(row.cells[column])[0] for row in cells.sheet.rows)
        return [parse_number(value, ".") for value in values if looks_numeric(value)]

    smallest = min(filter(None, amounts(capacity)), default=None)
    if smallest is None:
        return False
    title = cells.sheet.header[demand]
    names_a_unit = kind_of_header(title) and len(words_of(title)) > 1
    if names_a_unit and _own_words(title) != _own_words(cells.sheet.header[capacity]):
        return True
    return sum(amounts(demand)) > smallest


def is_pickup_mark(cell: str) -> bool:
    return cell.lower() == "p" or bool(_PICKUP.fullmatch(cell))


def marks_pickups(values: list[str]) -> bool:
    """Of a column of categories, and not of remarks."""
    by_letter = {value.lower() for value in values} - {"depot", "vehicle"} == {"p", "d"}
    return by_letter or (len(values) <= 6 and any(map(_PICKUP.fullmatch, values)))


def _find_pickup_marks(cells: Cells) -> None:
    """A column may say which rows' demands are collected, and not delivered."""
    for column in sorted({*cells.unused(), cells.columns.get("type", -1)} - cells.ignored - {-1}):
        if marks_pickups(list({row.cells[column] for row in cells.sheet.rows if not is_blank(row.cells[column])})):
            cells.columns.setdefault("operation", column)
