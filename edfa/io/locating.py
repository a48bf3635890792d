"""Looks up a file's addresses for `load` and the command line, and shows the progress on the terminal."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from edfa.io.addresses import table
from edfa.io.addresses.geocoder import Geocoder
from edfa.io.addresses.table import DEPOT_ROW, Unlocated
from edfa.io.parse.sheet import Sheet
from edfa.io.reader.options import Options
from edfa.io.services import Progress
from edfa.io.text.headers import DOUBT
from edfa.model.errors import InstanceError
from edfa.model.problem.instance import require_size
from edfa.model.words import counted, listing

log = logging.getLogger("edfa")

HOW_TO_CHECK = (
    f"If a doubtful position is right, clear its cell in the column {DOUBT}. If it is wrong or missing, type the right "
    "latitude and longitude and clear that cell, or correct the address and clear the position."
)

_MOST_NAMED = 50  # One error names at most this many rows.


def look_up_addresses(sheet: Sheet, options: Options, service: str) -> tuple[Sheet, Options, Unlocated]:
    """Return the table and the options with the positions that were found, and the addresses that were not found."""
    geocoder, wanted = Geocoder(service), table.unlocated_in(sheet, options)
    if not wanted.addresses:
        log.info("No address needs to be looked up.")
        return sheet, options, wanted
    require_size(max(len(wanted.rows) - 1, 1))
    minutes = geocoder.seconds_for(wanted.addresses) / 60
    columns = listing(sheet.header[column] for column in table.address_columns(sheet, options))
    log.info("Looking up %s at %s, which is sent %s.", counted(len(wanted.addresses), "place"), geocoder.url, columns)
    if geocoder.public:
        log.warning("%s Its usage policy is at %s", geocoder.public.policy, geocoder.public.policy_url)
    if minutes > 1:
        log.info("This takes about %.0f min.", minutes)
    with terminal_progress() as progress:
        matches = dict(geocoder.look_up(wanted.addresses, progress))
    sheet = table.located(table.with_position_columns(sheet, options), options, matches)
    sheet, options = table.with_located_depot(sheet, options, matches)
    return sheet, options, table.unlocated_in(sheet, options)


def with_sure_positions(sheet: Sheet, options: Options, service: str | None) -> tuple[Sheet, Options]:
    """Look up the addresses if a geocoder `service` is given, and require that no position is missing or doubtful.

    Raises:
        InstanceError: If an address was not found, or a position is doubtful. The message names the rows.
    """
    missing = Unlocated({}, None)
    if service is not None:
        sheet, options, missing = look_up_addresses(sheet, options, service)
    lines, advice = lines_to_check(sheet, missing), []
    if not lines:
        return sheet, options
    if missing.depot:
        advice.append("Correct the depot's address, or give its latitude and longitude.")
    if DEPOT_ROW in sheet.doubts:
        advice.append(f'The depot was found at "{options.get("depot")}". If that is right, give it as the depot.')
    if missing.rows or sheet.doubts.keys() - {DEPOT_ROW}:
        advice.append("Run `edfa locate` to save the table with the positions that were found, and check that table.")
    if missing.rows or table.doubts_in(sheet).keys() - {DEPOT_ROW}:
        advice.append(HOW_TO_CHECK)
    more = [f"There are {len(lines) - _MOST_NAMED:,} more."] if len(lines) > _MOST_NAMED else []
    heading = "No plan is made until you have checked these places."
    raise InstanceError("\n".join([heading, *lines[:_MOST_NAMED], *more, " ".join(advice)]))


def lines_to_check(sheet: Sheet, missing: Unlocated) -> list[str]:
    """Return a line for each address that was not found, and for each doubtful position."""
    depot = [f"The depot was not found: {missing.depot}"] if missing.depot else []
    rows = [f"Row {number} was not found: {address}" for number, address in missing.rows.items()]
    return depot + rows + table.doubt_lines(table.doubts_in(sheet))


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """Provide a function that draws progress bars. It draws only on a terminal, and only while the block runs."""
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
