"""Distances from positions, and positions from distances."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088
_BLOCK = 64  # rows at a time, so that temporary arrays stay in the processor's cache


def euclidean(points: Floats) -> Floats:
    matrix = np.zeros((len(points), len(points)))
    with np.errstate(over="ignore", invalid="ignore"):  # the instance rejects what is not finite
        for first in range(0, len(points), _BLOCK):
            block = matrix[first : first + _BLOCK]
            for axis in points.T:
                block += np.square(axis[first : first + _BLOCK, None] - axis)
            np.sqrt(block, out=block)
    return matrix


def flatten(lon_lat: Floats) -> Floats:
    """Kilometres east and north of the first point, true to scale at the mean latitude."""
    degrees = lon_lat - lon_lat[0]
    degrees[:, 0] = (degrees[:, 0] + 180) % 360 - 180
    return np.radians(degrees) * EARTH_RADIUS_KM * [np.cos(np.radians(lon_lat[:, 1].mean())), 1]


def embed(distance: Floats) -> Floats:
    """Points in a plane whose distances resemble the matrix: multidimensional scaling on landmarks."""
    marks = np.unique(np.linspace(0, len(distance) - 1, 200).astype(int))
    squared = ((distance[:, marks] + distance[marks].T) / 2) ** 2
    squared[marks, np.arange(len(marks))] = 0
    centred = squared - squared[marks].mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    strengths, axes = np.linalg.eigh(-centred[marks] / 2)
    floor = max(strengths[-1] * 1e-9, 1e-300)
    return np.ascontiguousarray((-centred / 2 @ axes[:, -2:] / np.sqrt(strengths[-2:].clip(floor)))[:, ::-1])
