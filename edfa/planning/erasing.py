"""Erase the addresses and positions of a day or an upload from the caches of the geocoders and the routers."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

import numpy as np

from edfa.io.addresses.cache import erase_addresses
from edfa.io.addresses.table import address_columns, address_in, positions_in
from edfa.io.parse.sheet import Sheet
from edfa.io.roads.cache import erase_points
from edfa.io.roads.pieces import Block, points_of
from edfa.model.errors import InputError
from edfa.model.problem.instance import MAX_CUSTOMERS
from edfa.planning.documents import parse_day
from edfa.planning.reading import identity, matches_of, options_of, table_of
from edfa.planning.source import TIMES, Source


def sources_of(steps: Iterable[bytes], files_by_digest: Mapping[str, bytes]) -> list[Source]:
    """Return the source of each stored step, since the caches also know addresses that were corrected later."""
    sources: dict[str, Source] = {}
    for step in steps:
        with suppress(InputError):  # a damaged step must not keep its day from being erased
            source = parse_day(step, files_by_digest.__getitem__, MAX_CUSTOMERS).source
            sources[identity(source)] = source
    return list(sources.values())


def erase_from_caches(sources: Sequence[Source]) -> None:
    addresses: set[str] = set()
    positions: set[tuple[float, float]] = set()
    for source in sources:
        with suppress(InputError):
            matches = matches_of(source)
            addresses.update(matches)
            positions.update(match.position for match in matches.values() if match.position)
            table, options = table_of(source), options_of(source)
            if isinstance(table, Sheet):
                if columns := address_columns(table, options):
                    addresses.update(address_in(row, columns, table.header) for row in table.rows)
                positions.update(positions_in(table, options).values())
    # A table may give the latitude or the longitude first.
    points = [points_of([*positions, *(position[::-1] for position in positions)])]
    for piece in {piece for source in sources for piece in source.pieces(TIMES)}:
        with suppress(InputError):
            block = Block.from_bytes(piece)
            points += [block.sources, block.destinations]
    erase_addresses(addresses, {file.digest for source in sources for file in source.files.values()})
    erase_points(np.unique(np.concatenate(points)))
