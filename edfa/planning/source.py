"""Holds a user's file with their answers and corrections. A `Source` never changes: each correction makes a new one."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, NamedTuple

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.io.reader.options import Answers, validated
from edfa.io.typed_json import Integer, Range
from edfa.model.problem.instance import MAX_CUSTOMERS

_RowNumber = Annotated[int, Range(1)]
Columns = dict[str, str | None]  # from field to header; None for no column

LONGEST_NAME = 60
# The roles of the files that services have given. Times and shapes come in numbered pieces.
ADDRESSES, TIMES, SHAPES = "addresses", "times", "shapes"
TABLE = "table"  # how the role of each further file of tables begins


@dataclass(frozen=True)
class Attachment:
    name: str
    digest: str
    content: bytes = field(repr=False, compare=False)

    @classmethod
    def of(cls, name: str, content: bytes) -> "Attachment":
        return cls(name, hashlib.sha256(content).hexdigest(), content)


class CellEdits(NamedTuple):
    """Changes to a table, cell by cell, so that edits from two tabs combine. Editing a missing row adds that row."""

    cells: dict[_RowNumber, dict[Integer, str]]  # by the row's number and the column's index
    deleted: frozenset[_RowNumber] = frozenset()

    def then(self, later: "CellEdits") -> "CellEdits":
        """Combine these edits with later ones. A later edit to a deleted row brings the row back."""
        cells = self.cells | {row: self.cells.get(row, {}) | own for row, own in later.cells.items()}
        return CellEdits(cells, (self.deleted - later.cells.keys()) | later.deleted)

    def applied_to(self, sheet: Sheet) -> Sheet:
        if not self.cells and not self.deleted:
            return sheet
        rows = {number: [""] * len(sheet.header) for number in self.cells} | dict(sheet.rows)
        for number, own in self.cells.items():
            rows[number] = [own.get(column, cell) for column, cell in enumerate(rows[number])]
        kept = (number for number in sorted(rows) if number not in self.deleted and any(rows[number]))
        return replace(sheet, rows=[Row(number, rows[number]) for number in kept])

    def first_free_row(self, sheet: Sheet) -> int:
        """Return a row number that was never used, because a plan knows its stops by their rows."""
        return max([0, *self.cells, *self.deleted, *(row.number for row in sheet.rows)]) + 1


NO_EDITS = CellEdits({})


@dataclass(frozen=True)
class Source:
    name: str
    files: dict[str, Attachment]  # "stops", and any "matrix", "distance_matrix", "plan" and services' files
    answers: Answers = field(default_factory=dict)
    settled: Answers = field(default_factory=dict)  # the mapping that its plan was made with; see `Reading.settled`
    edits: dict[str, CellEdits] = field(default_factory=dict)  # by the name of the stops' table
    fleet: Sheet | None = None  # The table of vehicles, if it was typed, edited, or read from a file of its own.
    plan_columns: Columns = field(default_factory=dict)
    most_customers: int = MAX_CUSTOMERS  # The limit for the source's owner.
    roads: str = ""  # The router that the times come from, as the user named it.
    accepts_doubts: bool = False  # Release 0.3.0 planned this day without asking about doubtful positions.
    is_from_0_3: bool = False  # true for every day of that release; see `Options`

    @classmethod
    def of(cls, name: str, content: bytes, most_customers: int = MAX_CUSTOMERS) -> "Source":
        return cls(name[:LONGEST_NAME], {"stops": Attachment.of(name, content)}, most_customers=most_customers)

    def answered(self, **answers: Any) -> "Source":
        """Return the source with these answers. A value of None takes an answer back."""
        return replace(self, answers=validated(self.answers | answers))

    def tables(self) -> list[Attachment]:
        """Return the files that the stops, the depots and the vehicles are read from."""
        return [self.files["stops"], *(file for role, file in self.files.items() if role.partition(" ")[0] == TABLE)]

    def with_tables(self, files: Iterable[Attachment]) -> "Source":
        added = {f"{TABLE} {file.digest}": file for file in files if file not in self.tables()}
        return replace(self, files=self.files | added)

    def edits_of(self, sheet: Sheet) -> CellEdits:
        return self.edits.get(sheet.name, NO_EDITS)

    def edited(self, sheet: Sheet, edits: CellEdits) -> "Source":
        return replace(self, edits=self.edits | {sheet.name: self.edits_of(sheet).then(edits)})

    def with_file(self, role: str, file: Attachment | None) -> "Source":
        files = {other: one for other, one in self.files.items() if other != role} | ({role: file} if file else {})
        return replace(self, files=files, plan_columns={} if role == "plan" else self.plan_columns)

    def pieces(self, kind: str) -> list[bytes]:
        return [file.content for role, file in self.files.items() if role.partition(" ")[0] == kind]

    def with_piece(self, kind: str, content: bytes) -> "Source":
        return self.with_file(f"{kind} {len(self.pieces(kind)) + 1}", Attachment.of(kind, content))

    def without_pieces(self, *kinds: str) -> "Source":
        kept = {role: file for role, file in self.files.items() if role.partition(" ")[0] not in kinds}
        return replace(self, files=kept)

    def with_fleet(self, fleet: Sheet | None) -> "Source":
        """Other vehicles may give the stops' columns another meaning, so the columns are no longer settled."""
        settled = {name: one for name, one in self.settled.items() if name not in ("ignore", "fleet_columns")}
        return replace(self.answered(fleet_columns=None), fleet=fleet, settled=settled)
