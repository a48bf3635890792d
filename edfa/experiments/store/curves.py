"""Converts a run's curve, which lists the improvements of its best plan, from stored bytes and to a CSV cell."""

import numpy as np

from edfa.model.arrays import Floats
from edfa.model.errors import InputError
from edfa.model.words import quoted
from edfa.search.result import CURVE_FIELDS


def curve_from_bytes(data: bytes) -> Floats:
    return np.frombuffer(data, "<f4").reshape(-1, len(CURVE_FIELDS)).astype(float)


def curve_text(points: Floats) -> str:
    """Return text such as "0.012/0/21/1836.52 0.2/900/20/1790.1", with seconds/successors/vehicles/distance."""
    return " ".join("{:.4g}/{:.0f}/{:.0f}/{:.7g}".format(*point) for point in points.tolist())


def curve_from_text(text: str) -> Floats:
    try:
        points = np.array([point.split("/") for point in text.split()], float)
    except ValueError:
        points = np.empty(0)
    if points.shape[1:] != (len(CURVE_FIELDS),) or not ((points >= 0) & (points < 1e30)).all():
        raise InputError(f"The curve {quoted(text)} is not made of points such as {'/'.join(CURVE_FIELDS)}.")
    return points
