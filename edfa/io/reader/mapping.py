"""The mapping: everything that has been decided about a file. Guessing proposes one, and the builder applies it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from edfa.io.parse.grid import Row
from edfa.io.parse.matrices.entries import Matrix
from edfa.io.reader.cells import Cells
from edfa.io.roads.network import Network


@dataclass
class Places:
    """The rows to plan. The depot comes first, and any other depots last. A depot without a row has a blank one."""

    rows: list[Row]
    ids: list[str]
    other_depots: int = 0
    # A depot's position and hours that its row does not give, by its index in `rows`. The latitude, or x, comes first.
    positions: dict[int, tuple[float, float]] = field(default_factory=dict)
    hours: dict[int, str] = field(default_factory=dict)
    bases: dict[int, tuple[int, int | None]] = field(default_factory=dict)  # by a vehicle's row: its start and end
    absent: list[int] = field(default_factory=list)  # among the table's customers, the numbers of those left out
    unplaced: dict[str, str] = field(default_factory=dict)  # by their ids, why the day's other orders are no stops

    @property
    def customers(self) -> list[Row]:
        return self.rows[1 : len(self.rows) - self.other_depots]

    @property
    def depots(self) -> list[int]:
        return [0, *range(len(self.rows) - self.other_depots, len(self.rows))]


class Load(NamedTuple):
    """One kind of load: the names of its three fields, and what the vehicles carry of it."""

    demand: str
    pickup: str
    capacity: str
    common_capacity: float | None = None  # None if the table of vehicles gives each vehicle its own capacity
    blank_capacity: str = "unlimited"  # what a blank capacity means in that table

    @classmethod
    def numbered(cls, number: int) -> "Load":
        suffix = f"_{number}" if number > 1 else ""
        return cls(f"demand{suffix}", f"pickup{suffix}", f"capacity{suffix}")


class Clock(NamedTuple):
    """How windows, shifts, breaks and the depots' hours are written."""

    is_real: bool  # otherwise times are plain numbers, in the unit of the distances
    unit: str | None  # the unit of times that are plain numbers
    slots: dict[str, str]  # from a word in lower case to its window
    opening: float | None = None  # when a shift or a window without a start begins, if the format defines that
    is_from_0_3: bool = False  # no assumed time and no break is moved, since that release's plans keep their times
    has_twelve_hours: bool = False  # 11:00 to 1:00 ends in the afternoon
    has_night_shifts: bool = False  # a shift from 11:00 to 1:00 ends at night
    swaps_ends: bool = False  # 16:00 to 14:00 means 14:00 to 16:00


class Service(NamedTuple):
    """How service times are written."""

    unit: str  # the unit of service times that are plain numbers
    begins_with_minutes: bool  # 10:00 is ten minutes
    default: float


class Travel(NamedTuple):
    """Where times and distances come from: from roads, or else from matrices, or else from the positions."""

    roads: Network | None
    road_factor: float
    matrices: dict[str, Matrix]  # by kind, in the order of the places, without gaps, and each with its unit
    speed: float | None
    detour: float
    rounding: str
    scale: float  # Distances are multiplied by this before they are rounded.


class Mapping(NamedTuple):
    """All that the builder needs to make an instance without guessing."""

    stops: Cells
    fleet: Cells | None
    places: Places
    position_order: str  # lat-lon, lon-lat or plane
    loads: list[Load]
    fleet_size: int | None  # None for as many as the table lists, or for no limit
    priorities: dict[int, str]  # by a stop's row, the name of its priority
    priority_order: list[str]  # those names, with the most important first
    clock: Clock
    service: Service
    travel: Travel
