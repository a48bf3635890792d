"""Skills, as words in one column, or as a column of yes and no for each."""

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Reading
from edfa.io.parse.grid import Row
from edfa.io.text.headers import words_of
from edfa.io.text.ids import split_list
from edfa.io.text.numbers import is_blank
from edfa.model.words import quoted

_YES = {"y", "yes", "x", "true", "ja", "oui", "sí", "si", "✓"}
_NO = {"n", "no", "false", "nein", "nee", "non"}
_GENERAL_WORDS = {"van", "vehicle", "truck", "has", "with", "is", "needs", "needed", "requires", "required"}
_MARKED = "skill: "  # how the field of a column of yes and no begins


def is_yes(cell: str) -> bool:
    return cell.lower() in _YES


def holds_marks(cells: Cells, column: int) -> bool:
    """Whether it says only yes or no, and yes at least once."""
    values = {row.cells[column].lower() for row in cells.sheet.rows if not is_blank(row.cells[column])}
    return bool(values & _YES) and values <= _YES | _NO


def match_marked_skills(cells: Cells, fleet: Cells, reading: Reading) -> None:
    """A stop's column of marks is a need if the fleet has one of that name, or lists that skill."""
    offered, wanted = _marked_columns(fleet), _marked_columns(cells)
    stops_own, fleets_own = (_take_marked_skills(table) for table in (cells, fleet))
    listed = {skill for row in fleet.sheet.rows for skill in skills_of(fleet, row)}
    for name, column in wanted.items():
        if column == stops_own and fleets_own is not None and name not in offered:  # both were chosen as the skills
            offered[name] = fleets_own
        if name in offered or name in listed or column == stops_own:
            cells.columns[_MARKED + name] = column
            reading.notes.append(f"A yes under {quoted(cells.sheet.header[column])} needs the skill {name}.")
    needed = {skill for row in cells.sheet.rows for skill in skills_of(cells, row)}
    for name, column in offered.items():
        if name in needed:
            fleet.columns[_MARKED + name] = column


def skills_of(cells: Cells, row: Row) -> tuple[str, ...]:
    marked = [field for field in cells.columns if field.startswith(_MARKED) and is_yes(cells.raw(row, field))]
    listed = [skill.casefold() for skill in split_list(cells.text(row, "skills"))]
    return tuple(sorted({*listed, *(field.removeprefix(_MARKED) for field in marked)}))


def _marked_columns(cells: Cells) -> dict[str, int]:
    """By the skill that the header names."""
    columns = {*cells.unused(), cells.columns.get("skills", -1)} - cells.ignored - {-1}
    names = {k: [word for word in words_of(cells.sheet.header[k]) if word not in _GENERAL_WORDS] for k in columns}
    return {" ".join(names[k]) or "marked": k for k in sorted(columns) if holds_marks(cells, k)}


def _take_marked_skills(cells: Cells) -> int | None:
    """The column of skills if it holds marks, which must not be read as the skills Y and N."""
    if "skills" in cells and holds_marks(cells, cells.columns["skills"]):
        return cells.columns.pop("skills")
    return None
