"""Distances from positions, and positions from distances."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from edfa.model.arrays import Floats, sealed

EARTH_RADIUS_KM = 6371.0088
_BLOCK = 16  # So many rows are computed at a time, so that temporary arrays stay in the processor's cache.

# Each way to round a distance has its function, and the words that describe it.
ROUNDINGS: dict[str, tuple[Callable[[Floats], Floats], str]] = {
    "none": (lambda d: d, "not rounded"),
    "nearest": (lambda d: np.floor(d + 0.5), "rounded to the nearest whole number"),
    "up": (np.ceil, "rounded up to a whole number"),
    "down": (np.floor, "rounded down to a whole number"),
    "tenths": (lambda d: np.floor(d * 10) / 10, "cut to one decimal"),
}


@dataclass(frozen=True)
class Metric:
    """How distance and travel time follow from coordinates."""

    on_earth: bool = False  # Points are (longitude, latitude) and distances are kilometres. Otherwise it is a plane.
    rounding: str = "none"
    detour: float = 1.0  # How many times longer a road is than the straight line.
    pace: float = 1.0  # The time for one unit of distance.
    scale: float = 1.0  # Distances are rounded to whole multiples of 1 / scale.

    def matrices(self, points: Floats) -> tuple[Floats, Floats]:
        """Return the matrices of distance and travel time. If they are equal, they are one array."""
        if self.on_earth:
            lon, lat = np.radians(np.where(np.isfinite(points), points, np.nan)).T  # NaN raises no warning.
            points = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
        matrix, axes = np.zeros((len(points), len(points))), np.ascontiguousarray(points.T)
        with np.errstate(over="ignore", invalid="ignore"):  # The instance refuses what is not finite.
            for first in range(0, len(points), _BLOCK):
                block = np.sqrt(sum(np.square(axis[first : first + _BLOCK, None] - axis) for axis in axes))
                if self.on_earth:  # Turn the chord into the arc.
                    block = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(block / 2, 1))
                matrix[first : first + _BLOCK] = ROUNDINGS[self.rounding][0](block * (self.detour * self.scale))
            if self.scale != 1:
                matrix /= self.scale
            return sealed(matrix), matrix if self.pace == 1 else sealed(matrix * self.pace)

    def __str__(self) -> str:
        detour = f", multiplied by {self.detour:g} for detours" if self.detour != 1 else ""
        steps = f" of steps of {1 / self.scale:g}" if self.scale != 1 else ""
        line = "straight line over the globe" if self.on_earth else "straight line"
        return f"{line}{detour}, {ROUNDINGS[self.rounding][1]}{steps}"


def flatten(lon_lat: Floats, others: Floats | None = None) -> Floats:
    """Project the points, or `others`, to kilometres east and north of the first point, at the mean latitude."""
    degrees = (lon_lat if others is None else others) - lon_lat[0]
    degrees[:, 0] = (degrees[:, 0] + 180) % 360 - 180
    return np.radians(degrees) * EARTH_RADIUS_KM * [np.cos(np.radians(lon_lat[:, 1].mean())), 1]


def embed(distance: Floats) -> Floats:
    """Return points in a plane whose distances resemble the matrix, by multidimensional scaling on landmarks."""
    marks = np.unique(np.linspace(0, len(distance) - 1, 200).astype(int))
    squared = ((distance[:, marks] + distance[marks].T) / 2) ** 2
    squared[marks, np.arange(len(marks))] = 0
    centred = squared - squared[marks].mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    strengths, axes = np.linalg.eigh(-centred[marks] / 2)
    floor = max(strengths[-1] * 1e-9, 1e-300)
    return np.ascontiguousarray((-centred / 2 @ axes[:, -2:] / np.sqrt(strengths[-2:].clip(floor)))[:, ::-1])
