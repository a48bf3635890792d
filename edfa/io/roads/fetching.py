"""Asks a router for the times and shapes that the cache lacks, in requests that are small enough for it."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from edfa.io import services
from edfa.io.roads.cache import RoadCache
from edfa.io.roads.embedded import EmbeddedOsrm
from edfa.io.roads.pieces import NO_ROAD, Block, Leg, Points, Shapes, Table, degrees_of, points_of
from edfa.io.roads.server import OsrmServer, TooBigError
from edfa.io.services import Progress, ServiceError

_MOST_LEGS = 50  # One request asks for the shapes of at most this many legs.


class Fetcher:
    def __init__(self, place: str, progress: Progress = services.no_progress, is_hurried: bool = False) -> None:
        """Choose the router, without contacting it. `place` is a server's address or the path of a map."""
        self._router = OsrmServer(place, is_hurried) if services.is_url(place) else EmbeddedOsrm(place, progress)
        self._progress = progress

    @cached_property
    def _cache(self) -> RoadCache:
        return RoadCache(self._router.identity)

    def require_answer(self) -> None:
        """Raise a ServiceError unless the router works. The request holds the position of no stop."""
        self._router.route([(0.0, 0.0), (0.0, 0.0)])

    def complete(self, table: Table) -> None:
        self._cache.fill(table)
        gaps = table.gaps()
        done, total = 0, sum(len(sources) * len(destinations) for sources, destinations in gaps)
        while gaps:
            sources, destinations = gaps.pop()
            side = math.isqrt(self._router.most_cells)
            # A long thin block has few cells, but its address would be longer than servers allow.
            if len(sources) * len(destinations) > side**2 or len(sources) + len(destinations) > 2 * side + 1:
                gaps += _tiles(sources, destinations, side)
                continue
            self._progress("Getting the times on the roads", done, total)
            try:
                block = self._block(sources, destinations)
            except TooBigError:
                if side == 1:
                    raise ServiceError(f"{self._router.title} refuses even the smallest table.") from None
                self._router.most_cells = (side // 2) ** 2
                gaps.append((sources, destinations))
                continue
            self._cache.add_block(block)
            table.add(block)
            done += block.tenths[0].size

    def shapes(self, legs: Sequence[Leg]) -> Shapes:
        """Return the shape of each leg. Legs that follow each other are fetched in one request."""
        shapes = self._cache.shapes(legs)
        chains: list[list[int]] = []
        for start, end in dict.fromkeys(leg for leg in legs if leg not in shapes):
            if not chains or chains[-1][-1] != start or len(chains[-1]) > _MOST_LEGS:
                chains.append([start])
            chains[-1].append(end)
        for done, chain in enumerate(chains):
            self._progress("Getting the routes' shapes", done, len(chains))
            found = self._shapes_along(chain)
            self._cache.add_shapes(found)
            shapes |= found
        return shapes

    def _block(self, sources: Points, destinations: Points) -> Block:
        points = np.union1d(sources, destinations)
        ends = (np.searchsorted(points, own).tolist() for own in (sources, destinations))
        reply = self._router.table(degrees_of(points).tolist(), *ends)
        with self._expecting("times and distances"):
            values = np.array([reply["durations"], reply["distances"]], float).reshape(2, len(sources), -1)
            moved = np.array([one["distance"] for one in (*reply["sources"], *reply["destinations"])], float)
            is_whole = values.shape[2] == len(destinations) and len(moved) == len(sources) + len(destinations)
            if not is_whole or (np.abs(values) > 2e8).any() or not (np.abs(moved) < 2e8).all():
                raise ValueError
        tenths = np.where(np.isnan(values).any(axis=0), NO_ROAD, np.rint(10 * values.clip(0)))
        return Block(sources, destinations, tenths.astype(np.int32), moved.astype(np.int32))

    def _shapes_along(self, chain: list[int]) -> Shapes:
        try:
            reply = self._router.route(degrees_of(chain).tolist())
        except TooBigError:
            reply = None
        if reply is None and len(chain) == 2:
            return {(chain[0], chain[1]): np.zeros(0, np.int64)}
        if reply is None:
            return {leg: self._shapes_along(list(leg))[leg] for leg in pairwise(chain)}
        with self._expecting("a route's shape"):
            line = np.array(reply["routes"][0]["geometry"]["coordinates"], float)
            cuts = [0]
            for waypoint in reply["waypoints"][1:-1]:
                cuts.append(cuts[-1] + int(np.abs(line[cuts[-1] :] - waypoint["location"]).sum(axis=1).argmin()))
            spans = pairwise([*cuts, len(line) - 1])
            return {leg: points_of(line[a : b + 1]) for leg, (a, b) in zip(pairwise(chain), spans, strict=True)}

    @contextmanager
    def _expecting(self, wanted: str) -> Iterator[Any]:
        try:
            yield
        except (LookupError, TypeError, ValueError):
            raise ServiceError(f"{self._router.title} sent a reply without {wanted}, as OSRM gives them.") from None


def _tiles(sources: Points, destinations: Points, side: int) -> list[tuple[Points, Points]]:
    height = min(len(sources), side if len(destinations) >= side else 2 * side - len(destinations))
    width = 2 * side - height
    return [
        (sources[row : row + height], destinations[column : column + width])
        for row in range(0, len(sources), height)
        for column in range(0, len(destinations), width)
    ]
