"""Holds road data in pieces that can be combined: blocks of a table, and shapes of legs. Saved days hold their bytes.

A point is one number, made of its longitude and latitude in millionths of a degree, which is as exact as OSRM is.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError

Coordinates = Sequence[Sequence[float]]  # A longitude and a latitude for each point.
Points = NDArray[np.int64]
Leg = tuple[int, int]
Shapes = dict[Leg, Points]  # A leg without a road has an empty shape.

NO_ROAD, UNKNOWN = -1, -2

_DAMAGED = "The saved roads are damaged."


def points_of(lon_lat: ArrayLike) -> Points:
    return np.ascontiguousarray(np.rint(np.reshape(lon_lat, (-1, 2)) * 1e6), "<i4").view("<i8")[:, 0]


def degrees_of(points: ArrayLike) -> Floats:
    return np.ascontiguousarray(points, "<i8").view("<i4").reshape(-1, 2) / 1e6


class Block(NamedTuple):
    sources: Points
    destinations: Points
    # Tenths of a second and of a metre, indexed [time or distance, source, destination]. A cell may be NO_ROAD.
    tenths: NDArray[np.int32]
    moved: NDArray[np.int32]  # the metres from each source, and then from each destination, to its road

    def to_bytes(self) -> bytes:
        points = np.r_[len(self.sources), len(self.destinations), self.sources, self.destinations]
        return points.astype("<i8").tobytes() + np.r_[self.tenths.ravel(), self.moved].astype("<i4").tobytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Block":
        rows, columns = np.frombuffer(data[:16].ljust(16, b"\0"), "<i8").tolist()
        if min(rows, columns) < 1 or len(data) != 16 + 12 * (rows + columns) + 8 * rows * columns:
            raise InstanceError(_DAMAGED)
        points = np.frombuffer(data, "<i8", rows + columns, 16)
        values = np.frombuffer(data, "<i4", offset=16 + points.nbytes)
        tenths = values[: 2 * rows * columns].reshape(2, rows, columns)
        return cls(points[:rows], points[rows:], tenths, values[tenths.size :])


class Table:
    """The times and distances between some points. A cell is UNKNOWN until a block that covers it is added."""

    def __init__(self, points: Points) -> None:
        self.points = np.unique(points)
        self.tenths = np.full((2, len(self.points), len(self.points)), UNKNOWN, np.int32)
        self.moved = np.zeros(len(self.points), np.int32)

    def add(self, block: Block) -> None:
        has_row, has_column = np.isin(block.sources, self.points), np.isin(block.destinations, self.points)
        rows, columns = self.index(block.sources[has_row]), self.index(block.destinations[has_column])
        self.tenths[:, rows[:, None], columns] = block.tenths[:, has_row][:, :, has_column]
        np.maximum.at(self.moved, np.r_[rows, columns], block.moved[np.r_[has_row, has_column]])

    def index(self, points: Points) -> NDArray[np.intp]:
        return np.searchsorted(self.points, points)

    def part(self, sources: Points, destinations: Points) -> Block:
        rows, columns = self.index(sources), self.index(destinations)
        return Block(sources, destinations, self.tenths[:, rows[:, None], columns], self.moved[np.r_[rows, columns]])

    def gaps(self) -> list[tuple[Points, Points]]:
        """Return sources and destinations that cover all unknown cells. A new point needs one row and one column."""
        unknown = self.tenths[0] == UNKNOWN
        alike: dict[bytes, list[int]] = {}
        for row in np.flatnonzero(unknown.any(axis=1)).tolist():
            alike.setdefault(np.packbits(unknown[row]).tobytes(), []).append(row)
        if len(alike) > 8:  # The gaps are scattered, so a few large requests are quicker than many small ones.
            return [(self.points[unknown.any(axis=1)], self.points[unknown.any(axis=0)])]
        return [(self.points[rows], self.points[unknown[rows[0]]]) for rows in alike.values()]


def shapes_bytes(shapes: Shapes) -> bytes:
    return b"".join(np.r_[leg, len(shape), shape].astype("<i8").tobytes() for leg, shape in shapes.items())


def shapes_from(pieces: Iterable[bytes]) -> Shapes:
    shapes: Shapes = {}
    for data in pieces:
        numbers, at = np.frombuffer(data, "<i8", len(data) // 8), 0
        while at < len(numbers):
            if at + 3 > len(numbers) or not 0 <= numbers[at + 2] <= len(numbers) - at - 3:
                raise InstanceError(_DAMAGED)
            start, end, length = numbers[at : at + 3].tolist()
            shapes[start, end], at = numbers[at + 3 : at + 3 + length], at + 3 + length
    return shapes
