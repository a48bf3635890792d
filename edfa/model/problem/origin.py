"""What is known about the file that an instance came from, apart from the routing problem itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from edfa.model.arrays import Floats


class StopTable(NamedTuple):
    """The cells of the user's table of stops, which the drivers' sheets show."""

    header: list[str]
    rows: dict[str, tuple[int, list[str]]]  # For each stop's id, the number of its row and its cells.
    columns: dict[str, str]  # For each field that was read, the header of its column.
    is_benchmark: bool  # Whether the file has the format of a benchmark, such as Solomon's.


class Roads(Protocol):
    def shapes(self, lon_lat: Floats) -> list[Floats | None]:
        """Return the shape of the road from each point to the next, or None where that shape is not known."""


@dataclass(frozen=True, eq=False)
class Origin:
    """Where an instance came from. An instance's JSON keeps only `absent_numbers`."""

    absent_numbers: tuple[int, ...] = ()  # The file's numbers for the customers that the instance leaves out.
    paths: tuple[str, ...] = ()  # The files that were read. No export may overwrite them.
    table: StopTable | None = None
    roads: Roads | None = None
    doubts: Mapping[str, str] = field(default_factory=dict)  # For a stop's id, why its position may be wrong.
    left_out_reasons: Mapping[str, str] = field(default_factory=dict)  # For the ids in `Instance.left_out`.
    cut_off: frozenset[str] = frozenset()  # The ids of the stops that no road reaches.
