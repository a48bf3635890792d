"""Guess which columns of yes and no are skills, and in which order the priorities rank."""

import re

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import NO_PRIORITY
from edfa.io.reader.builder.vehicles import skills_of
from edfa.io.reader.cells import Cells
from edfa.io.reader.options import SKILL
from edfa.io.reader.questions import Inquiry
from edfa.io.text.headers import words_of
from edfa.io.text.numbers import is_yes, looks_numeric
from edfa.model.words import listing, quoted

_GENERAL_WORDS = {"van", "vehicle", "truck", "has", "with", "is", "needs", "needed", "requires", "required"}
_PRIORITY_WORDS = (
    r"critical|urgent|highest|very high|top|must|vip|dringend",
    r"high|important|express|h|hoch|haute|alta|hoog",
    r"normal|medium|med|mid|standard|regular|m|mittel|normale|media|normaal",
    r"low|l|niedrig|basse|baja|laag",
    r"lowest|very low|optional",
)
# This matches priorities such as "P2" and "2 - Low".
_NUMBERED = re.compile(r"(?:(?:p|prio(?:rity)?) ?|(?=\d+ ?[-.:)] ?[a-z]))(\d{1,9})(?:\W+[a-z ]+)?", re.I)
_MOST_PRIORITIES = 200


def skill_field(title: str) -> str:
    """Return the field for a column of yes and no, which is named after the skill in its header."""
    return SKILL + (" ".join(word for word in words_of(title) if word not in _GENERAL_WORDS) or "marked")


def match_skill_columns(stops: Cells, fleet: Cells) -> None:
    """Take a stops' column of yes and no for a skill, if the fleet has a column of that name or lists that skill."""
    (wanted, stops_own), (offered, fleets_own) = _yes_or_no_columns(stops), _yes_or_no_columns(fleet)
    listed = {SKILL + skill for row in fleet.rows for skill in skills_of(fleet, row)}
    for field, column in wanted.items():
        if column == stops_own and fleets_own is not None:  # Both were chosen as the skills.
            offered.setdefault(field, fleets_own)
        if field in offered or field in listed or column == stops_own:
            stops.columns[field] = column
    needed = {SKILL + skill for row in stops.rows for skill in skills_of(stops, row)} | stops.columns.keys()
    fleet.columns |= {field: column for field, column in offered.items() if field in needed}


def _yes_or_no_columns(cells: Cells) -> tuple[dict[str, int], int | None]:
    """Return the columns of yes and no by their field, and the column Skills if it too says only yes or no."""
    own = cells.columns.pop("skills") if "skills" in cells and cells.is_yes_or_no(cells.columns["skills"]) else None
    return {skill_field(cells.sheet.header[k]): k for k in cells.assignable_columns() if cells.is_yes_or_no(k)}, own


def rank_priorities(stops: Cells, rows: list[Row], inquiry: Inquiry) -> tuple[dict[int, str], list[str]]:
    """Return each row's priority, and the priorities with the most important first.

    Among words, a blank is normal. Among numbers or letters, it is the least important.
    """
    texts = {row.number: " ".join(stops.text(row, "priority").split()).lower() for row in rows}
    if not any(texts.values()):
        return {}, []
    if stops.is_yes_or_no(stops.columns["priority"]):  # such as a column "Urgent?"
        texts = {number: "high" if is_yes(text) else "normal" for number, text in texts.items()}
    written = set(texts.values()) - {""}
    are_numbers, are_letters = all(map(looks_numeric, written)), written <= set("abcdef")
    if not (are_numbers or are_letters or all(map(_NUMBERED.fullmatch, written))):
        texts = {number: text or "normal" for number, text in texts.items()}

    def level(row: Row, text: str) -> float:
        if are_numbers or are_letters:
            return stops.number(row, "priority") if are_numbers else ord(text)
        if match := _NUMBERED.fullmatch(text):
            return int(match[1])
        levels = [level for level, pattern in enumerate(_PRIORITY_WORDS) if re.fullmatch(pattern, text)]
        fault = f"{quoted(text)} is not high, normal or low. Use those words, or numbers throughout"
        return levels[0] if levels else stops.fail(row, "priority", fault)

    levels = {row.number: level(row, texts[row.number]) for row in rows if texts[row.number]}
    order, names = sorted(set(levels.values())), {level: texts[number] for number, level in reversed(levels.items())}
    if len(order) > _MOST_PRIORITIES:
        stops.fail(rows[0], "priority", f"the column has over {_MOST_PRIORITIES} priorities. Are they prizes")
    if are_numbers and len(order) > 1:
        text = f"Priorities go from {order[0]:g} to {order[-1]:g}. Which number marks the most important stops?"
        first = inquiry.options.get("first_priority") or stops.sheet.first_priority
        order = order[:: -1 if (first or inquiry.ask("first_priority", text, "lowest")) == "highest" else 1]
    ranked = [names[level] for level in order] + [NO_PRIORITY] * (len(levels) < len(rows))
    inquiry.note(f"Priorities, the most important first: {listing(ranked, 12)}.")
    return {number: names[levels[number]] if number in levels else NO_PRIORITY for number in texts}, ranked
