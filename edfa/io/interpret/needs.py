"""What each stop asks of a real fleet: skills, a set vehicle, its priority and its prize."""

import re
from collections.abc import Sequence

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.loads import Demands
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.skills import holds_marks, is_yes, skills_of
from edfa.io.interpret.stops import Stops
from edfa.io.interpret.vehicles import ListedFleet
from edfa.io.interpret.windows import Windows
from edfa.io.parse.grid import Row
from edfa.io.text.ids import plain_id, split_list
from edfa.io.text.numbers import looks_numeric
from edfa.model.rules import Needs
from edfa.model.words import listing, named, quoted

# These mean nothing without a table of vehicles.
FLEET_ONLY_FIELDS = ("skills", "vehicle", "driver", "priority")

_PRIORITY_WORDS = (
    r"critical|urgent|highest|very high|top|must|dringend",
    r"high|important|h|hoch|haute|alta|hoog",
    r"normal|medium|med|mid|standard|regular|m|mittel|normale|media|normaal",
    r"low|l|niedrig|basse|baja|laag",
    r"lowest|very low|optional",
)
_NUMBERED = re.compile(r"(?:p|prio(?:rity)?) ?(\d{1,9})", re.I)
_ANY = {"any", "anyone", "all", "unassigned", "tbd", "tbc"}
_MOST_PRIORITIES = 200


def read_needs(
    cells: Cells,
    stops: Stops,
    demands: Sequence[Demands],
    windows: Windows,
    fleet: ListedFleet | None,
    options: Options,
    reading: Reading,
) -> tuple[list[Needs], list[str]]:
    """Those of each stop, and the names of the priorities from the most important down."""
    ranks, priorities = _priorities(cells, stops.customers, options, reading)
    by_alias: dict[str, set[int]] = {}
    for number, aliases in enumerate(fleet.aliases if fleet else (), start=1):
        for alias in filter(None, aliases):
            by_alias.setdefault(plain_id(alias), set()).add(number)
    needs, is_typed = [Needs()] * len(stops.rows), bool(options.fleet and options.fleet.is_typed)
    for stop, row in enumerate(stops.customers, start=1):
        others, pickups = [kind.values[stop] for kind in demands[1:]], [kind.pickups[stop] for kind in demands]
        prize = _prize(cells, row)
        needs[stop] = Needs(
            other_demands=tuple(others) if any(others) else (),
            pickups=tuple(pickups) if any(pickups) else (),
            windows=windows.several.get(stop, ()),
            skills=skills_of(cells, row),
            vehicles=_vehicles(cells, row, by_alias, len(fleet.vehicles), is_typed) if fleet else None,
            priority=ranks.get(row.number) if prize is None else None,
            prize=prize,
        )
    required = [row.number for row, one in zip(stops.customers, needs[1:], strict=False) if one.is_required]
    if ranks and required:
        text = f"With no priority, and so more important than any that has one: {named('row', required)}."
        if re.fullmatch("|".join(_PRIORITY_WORDS[:2]), priorities[0]):  # which was hardly meant
            reading.warn(f"{text} Write normal there, if those marked {priorities[0]} are to come first.")
        else:
            reading.notes.append(text)
    return needs, priorities


def _prize(cells: Cells, row: Row) -> float | None:
    if not cells.text(row, "prize"):
        return None
    prize = cells.number(row, "prize", cells.text(row, "prize").strip("€$£ "))
    return prize if prize >= 0 else cells.fail(row, "prize", "a prize cannot be negative")


def _vehicles(
    cells: Cells, row: Row, by_alias: dict[str, set[int]], size: int, is_typed: bool
) -> tuple[int, ...] | None:
    """A cell may name a vehicle, its driver or its type, or list several.

    A name that the fleet lacks is an error, unless the fleet `is_typed`: then the planner has deleted that vehicle.
    """
    everyone = set(range(1, size + 1)) if cells.sheet.allowed or {"vehicle", "driver"} & cells.columns.keys() else set()
    allowed = everyone.intersection(cells.sheet.allowed.get(cells.raw(row, "id"), everyone))
    for field in ("vehicle", "driver"):
        text = cells.text(row, field)
        if not text or (text.lower() in _ANY and plain_id(text) not in by_alias):
            continue
        names = [text] if plain_id(text) in by_alias else split_list(text)
        if not is_typed and (unknown := [name for name in names if plain_id(name) not in by_alias]):
            fault = f"the fleet has no vehicle or driver {quoted(unknown[0])}"
            cells.fail(row, field, f"{fault}. Correct or clear the cell, or ignore the column")
        allowed &= set().union(*(by_alias.get(plain_id(name), ()) for name in names))
    return None if allowed == everyone else tuple(sorted(allowed))


def _priorities(cells: Cells, rows: list[Row], options: Options, reading: Reading) -> tuple[dict[int, int], list[str]]:
    """By row number, its place among the priorities; and their names."""
    texts = {row.number: text for row in rows if (text := " ".join(cells.text(row, "priority").split()).lower())}
    if "priority" in cells and holds_marks(cells, cells.columns["priority"]):  # such as a column "Urgent?"
        texts = {row.number: "high" if is_yes(cells.raw(row, "priority")) else "normal" for row in rows}
    are_numbers = all(looks_numeric(text) for text in texts.values())
    are_letters = {*texts.values()} <= set("abcdef")
    levels: dict[int, float] = {}
    for row in rows:
        if text := texts.get(row.number, ""):
            levels[row.number] = cells.number(row, "priority") if are_numbers else _level(cells, row, text, are_letters)
    order = sorted(set(levels.values()))
    if len(order) > _MOST_PRIORITIES:
        cells.fail(rows[0], "priority", f"the column has over {_MOST_PRIORITIES} priorities. Are they prizes")
    if are_numbers and len(order) > 1:
        first = options.get("first_priority") or cells.sheet.first_priority
        if not first:
            span = f"Priorities go from {order[0]:g} to {order[-1]:g}."
            reading.ask("first_priority", f"{span} Is the lowest the most important, or the highest?", "lowest")
        order = order[::-1] if first == "highest" else order
    names = {level: texts[number] for number, level in reversed(levels.items())}
    if order:
        reading.notes.append(f"Priorities, the most important first: {listing((names[level] for level in order), 12)}.")
    return {number: order.index(level) for number, level in levels.items()}, [names[level] for level in order]


def _level(cells: Cells, row: Row, text: str, are_letters: bool) -> float:
    if are_letters:
        return ord(text)
    if match := _NUMBERED.fullmatch(text):
        return int(match[1])
    for level, pattern in enumerate(_PRIORITY_WORDS):
        if re.fullmatch(pattern, text):
            return level
    return cells.fail(
        row, "priority", f"{quoted(text)} is not high, normal or low. Use those words, or numbers throughout"
    )
