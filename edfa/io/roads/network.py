"""Provides times, distances and shapes on roads from saved data, and asks a router for those that are missing."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from edfa.io.roads.fetching import Fetcher
from edfa.io.roads.pieces import Block, Leg, Shapes, Table, degrees_of, points_of, shapes_from
from edfa.model.arrays import Floats
from edfa.model.errors import InputError

log = logging.getLogger("edfa")


@dataclass(eq=False)
class Network:
    """The roads that are known. Without a `fetcher`, no router is contacted."""

    fetcher: Fetcher | None = None
    saved_blocks: Sequence[bytes] = field(default=(), repr=False)
    saved_shapes: Sequence[bytes] = field(default=(), repr=False)

    def table(self, lon_lat: Floats) -> Table:
        """Return the times and distances between the points. Without a fetcher, the table may have gaps."""
        table = Table(points_of(lon_lat))
        for data in self.saved_blocks:
            table.add(Block.from_bytes(data))
        if self.fetcher and table.gaps():
            self.fetcher.complete(table)
        return table

    @cached_property
    def known_shapes(self) -> Shapes:
        return shapes_from(self.saved_shapes)

    def shapes(self, lon_lat: Floats) -> list[Floats | None]:
        """Return the shape of the leg from each point to the next, or None. A router that fails is not used again."""
        legs = legs_of(lon_lat)
        if self.fetcher and (lacking := [leg for leg in legs if leg not in self.known_shapes]):
            try:
                self.known_shapes.update(self.fetcher.shapes(lacking))
            except InputError as error:
                log.warning("Some legs are drawn as straight lines. %s", error)
                self.fetcher = None  # Otherwise every further route would wait for the router too.
        found = (self.known_shapes.get(leg, ()) for leg in legs)
        return [degrees_of(shape) if len(shape) else None for shape in found]


def legs_of(lon_lat: Floats) -> list[Leg]:
    return list(pairwise(points_of(lon_lat).tolist()))
