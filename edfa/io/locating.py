"""Looking up a file's addresses for `load` and the command line, where progress goes to the terminal."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from edfa.io.addresses.geocoder import Geocoder
from edfa.io.addresses.table import (
    Wanted,
    address_columns,
    located,
    wanted_in,
    with_located_depot,
    with_position_columns,
)
from edfa.io.interpret.options import Options
from edfa.io.parse.sheet import Sheet
from edfa.io.services import Progress
from edfa.model.instance import require_size
from edfa.model.words import counted, listing

log = logging.getLogger("edfa")


def looked_up(sheet: Sheet, options: Options, service: str) -> tuple[Sheet, Options, Wanted]:
    """The table and the answers with the positions that were found, and what still lacks one."""
    geocoder, wanted = Geocoder(service), wanted_in(sheet, options)
    if not wanted.addresses:
        log.info("No address needs to be looked up.")
        return sheet, options, wanted
    require_size(max(len(wanted.rows) - 1, 1))
    columns = listing(sheet.header[column] for column in address_columns(sheet, options))
    log.info("Looking up %s at %s, which is sent %s.", counted(len(wanted.addresses), "place"), geocoder.url, columns)
    with terminal_progress() as progress:
        matches = dict(geocoder.look_up(wanted.addresses, progress))
    sheet, options = with_located_depot(
        located(with_position_columns(sheet, options), options, matches), options, matches
    )
    return sheet, options, wanted_in(sheet, options)


def not_found(missing: Wanted) -> list[str]:
    depot = [f"The depot was not found: {missing.depot}"] if missing.depot else []
    return depot + [f"Row {number} was not found: {address}" for number, address in missing.rows.items()]


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """It shows on a terminal only, and only while the block runs."""
    bars: dict[str, Any] = {}
    is_open = True

    def show(what: str, done: int, total: int) -> None:
        from tqdm import tqdm

        if is_open and what not in bars:
            bars[what] = tqdm(desc=what, total=total, leave=False, disable=None, bar_format="{l_bar}{bar}| {remaining}")
        if is_open:
            bars[what].update(done - bars[what].n)

    try:
        yield show
    finally:
        is_open = False
        for bar in bars.values():
            bar.close()
