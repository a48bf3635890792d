"""The way that a route takes, and what its times rest on."""

from collections.abc import Sequence

import numpy as np

from edfa.model.arrays import Floats
from edfa.model.problem.instance import Instance

ON_ROADS = "on roads"  # begins the `Units.rule` of such an instance
COPYRIGHT_PAGE = "https://www.openstreetmap.org/copyright"

_BASES = {
    "roads": "Times come from roads (© OpenStreetMap contributors), without traffic.",
    "straight lines": "Times come from straight lines, not from roads.",
    "matrix": "Times come from the matrix that was given.",
}


def basis_of(instance: Instance) -> str:
    if instance.units.rule.startswith(ON_ROADS):
        return "roads"
    return "straight lines" if instance.units.rule.startswith(("great circle", "straight line")) else "matrix"


def basis_text(instance: Instance) -> str:
    return _BASES[basis_of(instance)]


def credit_of(instance: Instance) -> str:
    """Return the credit that a file with the instance's times or shapes must carry, or empty text if it needs none."""
    return f"Roads © OpenStreetMap contributors, {COPYRIGHT_PAGE}" if basis_of(instance) == "roads" else ""


def path_of(instance: Instance, stops: Sequence[int]) -> tuple[Floats, int]:
    """As coordinates, along the roads where their shapes are known. Also counts the legs that lack one."""
    assert instance.coordinates is not None
    points = instance.coordinates[list(stops)]
    if instance._roads is None:
        return points, len(points) - 1
    pieces, shapes = [points[:1]], instance._roads.shapes(points)
    for shape, end in zip(shapes, points[1:], strict=True):
        pieces += [end[None]] if shape is None else [shape, end[None]]
    return np.concatenate(pieces), sum(shape is None for shape in shapes)


def point_between(instance: Instance, first: int, second: int, share: float) -> list[float]:
    """Return the coordinates at a share of the way from one stop to another."""
    points = path_of(instance, [first, second])[0]
    along = np.r_[0.0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    return [float(np.interp(share * along[-1], along, axis)) for axis in points.T]


def lacking_shapes(instance: Instance, routes: Sequence[Sequence[int]]) -> list[str]:
    """A warning, if routes with times from roads cannot all be drawn on them."""
    lacking = sum(path_of(instance, stops)[1] for stops in routes) if basis_of(instance) == "roads" else 0
    return [f"Legs drawn as straight lines, since their shapes are not known: {lacking}."] if lacking else []
