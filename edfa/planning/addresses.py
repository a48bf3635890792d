"""A source's addresses: those that are yet to be looked up, those to check, and the planner's corrections."""

from typing import NamedTuple

from edfa.io.addresses.matches import BY_HAND, LEFT_OUT, Match, Matches, matches_bytes
from edfa.io.addresses.table import Wanted, address_columns, wanted_in
from edfa.io.parse.sheet import Sheet
from edfa.io.text.contact_headers import HOUSE_NUMBER, holds
from edfa.planning.reading import corrected_table, matches_of, options_of, table_of
from edfa.planning.source import ADDRESSES, Attachment, CellEdits, Source


class Place(NamedTuple):
    address: str
    rows: list[int]  # none for the depot
    name: str  # the first cells of its first row, by which the planner knows it
    match: Match  # with any doubt that comes from the other places

    @property
    def is_missing(self) -> bool:
        return self.match.position is None and self.match != LEFT_OUT

    @property
    def is_doubtful(self) -> bool:
        return self.match.position is not None and bool(self.match.doubt)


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
    whole = corrected_table(source)
    if not isinstance(table, Sheet) or not isinstance(whole, Sheet):
        return []
    cells, places = dict(whole.rows), []
    for address, own in rows.items():
        name = ", ".join(cell for cell in cells[own[0]][:2] if cell not in address) if own else "the depot"
        doubt = table.doubts.get(own[0] if own else 0) or matches[address].doubt
        places.append(Place(address, own, name or f"row {own[0]}", matches[address]._replace(doubt=doubt)))
    return places


def readdressed(source: Source, place: Place, address: str, match: Match) -> Source:
    """The drivers get the new address too. The old one keeps the position, for a later file that has it again."""
    by_hand = match if match.doubt else match._replace(found=BY_HAND)
    source, table = with_matches(source, {place.address: by_hand, address: match}), corrected_table(source)
    assert isinstance(table, Sheet)
    if not place.rows:
        return source.answered(depot=address)
    columns = address_columns(table, options_of(source))
    street = next(column for column in columns if not holds(HOUSE_NUMBER, table.header[column]))
    cells = dict.fromkeys(columns, "") | {street: address}
    return source.edited(table, CellEdits(dict.fromkeys(place.rows, cells)))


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
        if match.position and (address in addresses or match.found in ("", BY_HAND))
    }
    return with_matches(source, kept)
