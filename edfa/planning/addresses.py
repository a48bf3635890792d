"""A source's addresses: those that are yet to be looked up, those to check, and the planner's corrections."""

from typing import NamedTuple

from edfa.io.addresses.matches import Match, Matches, matches_bytes
from edfa.io.addresses.table import Wanted, wanted_in
from edfa.io.parse.sheet import Sheet
from edfa.planning.reading import corrected_table, matches_of, options_of, table_of
from edfa.planning.source import ADDRESSES, Attachment, Source


class Place(NamedTuple):
    address: str
    rows: list[int]  # none for the depot
    match: Match  # with any doubt that comes from the other places


def wanted(source: Source) -> Wanted:
    table = corrected_table(source)
    return wanted_in(table, options_of(source)) if isinstance(table, Sheet) else Wanted({}, None)


def unknown_addresses(source: Source) -> list[str]:
    matches = matches_of(source)
    return [address for address in wanted(source).addresses if address not in matches]


def places_of(source: Source) -> list[Place]:
    """Those that have been looked up."""
    matches, table, asked = matches_of(source), table_of(source), wanted(source)
    rows: dict[str, list[int]] = {address: [] for address in asked.addresses if address in matches}
    for number, address in asked.rows.items():
        rows.get(address, []).append(number)
    doubts = table.doubts if isinstance(table, Sheet) else {}
    return [
        Place(address, own, matches[address]._replace(doubt=doubts.get(own[0], "")) if own else matches[address])
        for address, own in rows.items()
    ]


def with_matches(source: Source, matches: Matches) -> Source:
    if not matches:
        return source
    columns = {field: title for field, title in source.columns.items() if title or field not in ("lat", "lon")}
    file = Attachment.of(ADDRESSES, matches_bytes({**matches_of(source), **matches}))
    return source.with_file(ADDRESSES, file).with_columns(columns)


def with_matches_of(earlier: Source, source: Source) -> Source:
    """Those of its own addresses, and all that the planner has placed by hand, whose customers may come again."""
    addresses = set(wanted(source).addresses)
    kept = {
        address: match
        for address, match in matches_of(earlier).items()
        if match.position and (address in addresses or not match.found)
    }
    return with_matches(source, kept)
