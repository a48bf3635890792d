"""Split a plan into groups of neighbouring routes by their centres (Santini, Schneider, Vidal and Vigo 2023)."""

import math

import numpy as np

from edfa.model.arrays import Floats
from edfa.search.tour import Tour, route_numbers, route_sizes, sum_by_route


def regions_of(tour: Tour, count: int, plane: Floats, rng: np.random.Generator) -> list[Tour]:
    """Cut the plan into sectors around the depot, and those into rings. The borders lie elsewhere each time."""
    centres = sum_by_route(tour, plane - plane[0]) / route_sizes(tour)[:, None]
    angles = (np.arctan2(*centres.T) + rng.uniform(0, 2 * np.pi)) % (2 * np.pi)
    radii = np.hypot(*centres.T)
    most_rings = math.isqrt(count)
    sectors = math.ceil(count / rng.integers(1, most_rings + 1))
    groups = np.array_split(np.argsort(angles), count)
    region_of_route = np.zeros(len(centres), np.intp)
    for regions in np.array_split(np.arange(count), sectors):
        routes = np.concatenate([groups[region] for region in regions])
        rings = np.array_split(routes[np.argsort(radii[routes])], len(regions))
        for region, ring in zip(regions, rings, strict=True):
            region_of_route[ring] = region
    region_of_stop = region_of_route[route_numbers(tour)]
    return [tour[region_of_stop == region] for region in range(count)]
