"""The result of parsing any format: a table of stops as text, and whatever else the file says."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from edfa.io.parse.grid import Row, Table
from edfa.io.parse.matrices.entries import Matrix
from edfa.io.text.loads import LoadUnit
from edfa.model.problem.instance import Instance

SOLOMON_HEADER = ["id", "x", "y", "demand", "ready time", "due date", "service time"]
SOLOMON_ORDER_NOTE = f"There is no header, so the columns were read in Solomon's order: {', '.join(SOLOMON_HEADER)}."
TABLE_FORMATS = TEXT, WORKBOOK = "table", "Excel workbook"
NO_PRIORITY = "blank"  # the name of the priority that an empty cell gives


class Use(NamedTuple):
    """How one of the user's tables is used."""

    table: Table
    role: str
    doubt: str = ""  # why the user is asked for the role
    is_rival: bool = False  # it has the stops' headers, as another day's sheet has


class Join(NamedTuple):
    """A table of details, whose columns were added to the stops' table."""

    name: str
    key: int  # the stops' column that names a row of the details
    columns: range  # the columns that it added
    places: list[str]  # the keys of its rows in their order, if it gives the positions
    details: dict[str, list[str]]  # the added cells, by the key as `plain_id` writes it
    spare: list[Row]  # its rows that no stop names, as rows of the table at that time
    is_doubtful: bool  # another column could be the key too


@dataclass
class Sheet:
    format: str
    header: list[str]
    rows: list[Row]
    name: str = ""  # of the sheet or the file
    capacity: float | None = None
    capacity_unit: LoadUnit | None = None
    vehicles: int | None = None
    depots: tuple[str, ...] = ()  # their ids, where the format says which stops they are
    allowed: dict[str, list[int]] = field(default_factory=dict)  # by a stop's id, the vehicles that may serve it
    first_priority: str | None = None  # lowest or highest, if the format says which number matters most
    date: str = ""  # from whose midnight the format's times were counted
    opening: float | None = None  # where the format says when a shift or a window without a start begins
    finish: Callable[[Instance], Instance] | None = None  # applies the format's own rules
    rounding: str = "none"
    scale: float = 1.0  # Distances are multiplied by this before they are rounded.
    open_routes: bool = False  # Routes end at their last stop.
    router_matrices: dict[str, Matrix] = field(default_factory=dict)  # the file's own, by kind, in its rows' order
    unitless: bool = False  # a benchmark format, whose x and y lie in a plane
    point_is_usual: bool = True  # 1.234 is a decimal unless the file shows otherwise
    is_typed: bool = False  # The user has typed or edited this table of vehicles on the page.
    encoding: str = ""  # of a text file, if it has letters that depend on it
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # what follows from the user's decisions
    concerns: list[str] = field(default_factory=list)  # what looks wrong, and the user must accept
    refusals: list[str] = field(default_factory=list)  # what the file asks for, and EDFA cannot do
    doubts: dict[int, str] = field(default_factory=dict)  # by row, about a position that was looked up
    unplaced: list[Row] = field(default_factory=list)  # orders that were left out since their address was not found
    hidden_rows: set[int] = field(default_factory=set)
    uses: list[Use] = field(default_factory=list)  # the role of this table, and of each that came with it
    joins: list[Join] = field(default_factory=list)
    depot_sheet: "Sheet | None" = None
    fleet_sheet: "Sheet | None" = None

    @property
    def title(self) -> str:
        """The words by which a message calls this table."""
        return f"the {'sheet' if self.format == WORKBOOK else 'file'} {self.name}" if self.name else "the fleet"

    @property
    def matrix_tables(self) -> dict[str, Table]:
        """The tables that hold matrices, under the keys "time" and "distance"."""
        return {use.role.removesuffix("s"): use.table for use in self.uses if use.role in ("times", "distances")}

    def all_headers(self) -> list[str]:
        """Return the headers of this table, and those of its tables of depots and of vehicles."""
        sheets = [self, *filter(None, [self.depot_sheet, self.fleet_sheet])]
        return list(dict.fromkeys(title for sheet in sheets for title in sheet.header))
