"""The line that a map draws for a route, and the words that say where its travel times come from."""

from collections.abc import Sequence

import numpy as np

from edfa.model.arrays import Floats
from edfa.model.problem.instance import Instance
from edfa.model.problem.units import Basis
from edfa.model.words import counted

COPYRIGHT_PAGE = "https://www.openstreetmap.org/copyright"

_BASES = {
    Basis.ROADS: "Times come from roads (© OpenStreetMap contributors), without traffic.",
    Basis.STRAIGHT_LINES: "Times come from straight lines, not from roads.",
    Basis.MATRIX: "Times come from the matrix that was given.",
}


def basis_text(instance: Instance) -> str:
    return _BASES[instance.units.basis]


def credit_of(instance: Instance) -> str:
    """Return the credit that a file with the instance's times or shapes must carry, or empty text if it needs none."""
    return f"Roads © OpenStreetMap contributors, {COPYRIGHT_PAGE}" if instance.units.basis is Basis.ROADS else ""


def path_of(instance: Instance, stops: Sequence[int]) -> tuple[Floats, int]:
    """Return the route's coordinates, along the roads where their shapes are known, and how many legs lack a shape."""
    assert instance.coordinates is not None
    points = instance.coordinates[list(stops)]
    if instance.origin.roads is None:
        return points, len(points) - 1
    pieces, shapes = [points[:1]], instance.origin.roads.shapes(points)
    for shape, end in zip(shapes, points[1:], strict=True):
        pieces += [end[None]] if shape is None else [shape, end[None]]
    return np.concatenate(pieces), sum(shape is None for shape in shapes)


def point_between(instance: Instance, first: int, second: int, share: float) -> list[float]:
    """Return the coordinates at a share of the way from one stop to another."""
    points = path_of(instance, [first, second])[0]
    along = np.r_[0.0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    return [float(np.interp(share * along[-1], along, axis)) for axis in points.T]


def lacking_shapes(instance: Instance, routes: Sequence[Sequence[int]]) -> list[str]:
    """Return a warning if routes with times from roads cannot all be drawn on those roads."""
    lacking = sum(path_of(instance, stops)[1] for stops in routes) if instance.units.basis is Basis.ROADS else 0
    return (
        [f"The map shows {counted(lacking, 'leg')} as straight, because the road's shape is not known."]
        if lacking
        else []
    )
