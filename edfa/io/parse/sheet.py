"""What every instance format is parsed into: a table of stops as text, and what the file says besides."""

from dataclasses import dataclass, field

from edfa.io.parse.grid import Grid, Row
from edfa.io.parse.matrices.entries import Matrix
from edfa.io.text.loads import LoadUnit
from edfa.model.arrays import Floats

SOLOMON_HEADER = ["id", "x", "y", "demand", "ready time", "due date", "service time"]


@dataclass
class Sheet:
    format: str
    header: list[str]
    rows: list[Row]
    capacity: float | None = None
    capacity_unit: LoadUnit | None = None
    vehicles: int | None = None
    depots: tuple[str, ...] = ()  # their ids, where the format says which stops they are
    allowed: dict[str, list[int]] = field(default_factory=dict)  # by a stop's id, the vehicles that may serve it
    first_priority: str | None = None  # where the format says which end is the more important
    date: str = ""  # from whose midnight the format's times were counted
    rounding: str = "none"
    scale: float = 1.0  # of the rounding
    open_routes: bool = False  # they end at their last stop
    matrix: Floats | None = None  # distance and time, in the order of the rows
    router_matrices: dict[str, Matrix] = field(default_factory=dict)  # by kind, in the order of the rows too
    unitless: bool = False  # a benchmark format, whose x and y lie in a plane
    point_is_usual: bool = True  # 1.234 is a decimal unless the file shows otherwise
    is_typed: bool = False  # on the page, in place of any that the file has
    sheets: tuple[str, ...] = ()
    encoding: str = ""  # of a text file, if it has letters that depend on it
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # notes on what could change the plan
    doubts: dict[int, str] = field(default_factory=dict)  # by row, about a position that was looked up
    unplaced: list[Row] = field(default_factory=list)  # orders that were left out since their address was not found
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[str] = field(default_factory=list)  # ranges whose value was copied down
    depot_sheet: "Sheet | None" = None  # other sheets of its workbook
    fleet_sheet: "Sheet | None" = None
    matrix_sheets: dict[str, Grid] = field(default_factory=dict)  # by kind: time or distance

    def all_headers(self) -> list[str]:
        """Its own, and those of the sheets for its depot and its fleet."""
        sheets = [self, *filter(None, [self.depot_sheet, self.fleet_sheet])]
        return list(dict.fromkeys(title for sheet in sheets for title in sheet.header))
