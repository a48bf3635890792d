"""Lists a source's addresses that need a look-up or a check, and applies the planner's corrections to them."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from edfa.io.addresses.matches import Correction, Match, Matches, matches_bytes
from edfa.io.addresses.table import Unlocated, address_columns, address_in, unlocated_in
from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.planning.reading import corrected_table, doubts_of, matches_of, options_of, table_of
from edfa.planning.source import ADDRESSES, Attachment, CellEdits, Source

_DEPOT_FIELD = "The depot's address"


class Place(NamedTuple):
    address: str
    rows: list[int]  # The rows that have this address. The depot has none.
    name: str  # The first cells of the first of those rows, by which the planner knows the place.
    match: Match  # It includes any doubt that comes from comparing the place with the others.
    is_stray: bool  # The only doubt is that the place lies far from all the others.

    @property
    def is_missing(self) -> bool:
        return self.match.position is None and not self.match.is_left_out

    @property
    def is_doubtful(self) -> bool:
        return self.match.position is not None and bool(self.match.doubt)


def unlocated(source: Source) -> Unlocated:
    table = corrected_table(source)
    return unlocated_in(table, options_of(source)) if isinstance(table, Sheet) else Unlocated({}, None)


def unknown_addresses(source: Source) -> list[str]:
    matches = matches_of(source)
    return [address for address in unlocated(source).addresses if address not in matches]


def places_of(source: Source) -> list[Place]:
    """Return the places whose addresses have been looked up."""
    matches, table, asked = matches_of(source), table_of(source), unlocated(source)
    rows: dict[str, list[int]] = {address: [] for address in asked.addresses if address in matches}
    for number, address in asked.rows.items():
        rows.get(address, []).append(number)
    whole = corrected_table(source)
    if not isinstance(table, Sheet) or not isinstance(whole, Sheet):
        return []
    cells, places = dict(whole.rows), []
    for address, own in rows.items():
        name = ", ".join(cell for cell in cells[own[0]][:2] if cell not in address) if own else "the depot"
        match = matches[address]
        doubt = table.doubts.get(own[0] if own else 0) or match.doubt
        is_stray = bool(doubt) and not match.doubt
        places.append(Place(address, own, name or f"row {own[0]}", match._replace(doubt=doubt), is_stray))
    return places


def address_cells(source: Source, place: Place) -> dict[str, str]:
    """Return the parts of the place's address, by the header of each column."""
    if not place.rows:
        return {_DEPOT_FIELD: place.address}
    table, titles = _address_titles(source)
    cells = dict(table.rows)[place.rows[0]]
    return {title: cells[column].replace("\n", ", ") for column, title in titles.items()}


def correction_of(source: Source, place: Place, cells: dict[str, str]) -> Correction:
    """Return the place's address with some of its `address_cells` changed. The other parts stay as they are."""
    whole = address_cells(source, place) | cells
    address = address_in(Row(0, list(whole.values())), list(range(len(whole))), list(whole))
    return Correction(address, {title.lower(): text for title, text in whole.items()})


def with_new_address(source: Source, place: Place, correction: Correction, match: Match) -> Source:
    """Write the new address into the place's rows, and remember it for later orders that have the old address."""
    if not place.rows:
        return with_matches(source.answered(depot=correction.address), {correction.address: match})
    old = matches_of(source).get(place.address, place.match)._replace(correction=correction)
    edited = _with_cells(source, dict.fromkeys(place.rows, correction))
    return with_matches(edited, {place.address: old, correction.address: match})


def with_corrections(source: Source, rows: Collection[int]) -> Source:
    """Give each of these rows the address to which the planner has corrected its own address before."""
    matches, corrections = matches_of(source), {}
    for number, address in unlocated(source).rows.items() if matches else ():
        seen = set()
        while number in rows and address not in seen and (match := matches.get(address)) and match.correction:
            seen.add(address)
            corrections[number], address = match.correction, match.correction.address  # It may be corrected too.
    return _with_cells(source, corrections) if corrections else source


def _with_cells(source: Source, corrections: dict[int, Correction]) -> Source:
    table, titles = _address_titles(source)
    cells = {
        number: {column: one.cells[title.lower()] for column, title in titles.items() if title.lower() in one.cells}
        for number, one in corrections.items()
    }
    return source.edited(table, CellEdits(cells))


def _address_titles(source: Source) -> tuple[Sheet, dict[int, str]]:
    """Return the table, and the header of each of its address columns. A repeated header gets a number."""
    table, titles = corrected_table(source), dict[int, str]()
    assert isinstance(table, Sheet)
    for number, column in enumerate(address_columns(table, options_of(source)), start=1):
        title = table.header[column]
        titles[column] = f"{title} ({number})" if title.lower() in map(str.lower, titles.values()) else title
    return table, titles


def with_matches(source: Source, matches: Matches) -> Source:
    if not matches:
        return source
    chosen = source.answers.get("columns", {})
    columns = {field: title for field, title in chosen.items() if title or field not in ("lat", "lon")}
    file = Attachment.of(ADDRESSES, matches_bytes({**matches_of(source), **matches}))
    new = source.with_file(ADDRESSES, file).answered(columns=columns)
    if source.accepts_doubts and doubts_of(new).items() - doubts_of(source).items():
        return replace(new, accepts_doubts=False)  # a new doubt waits, even on a day that was planned with old ones
    return new


def with_matches_of(earlier: Source, source: Source) -> Source:
    """Take an earlier day's matches for the source's addresses, and all of the planner's corrections.

    A correction is kept even if today's file lacks its address, since that customer may order again.
    """
    matches, still_used = matches_of(earlier), set(unlocated(earlier).addresses)
    corrected = {address: one for address, one in matches.items() if one.correction and address not in still_used}
    needed = {one.correction.address for one in corrected.values() if one.correction}
    if not earlier.accepts_doubts:  # otherwise the geocoder's matches were never compared with their addresses
        needed |= set(unlocated(source).addresses)
    kept = {
        address: match._replace(correction=None)
        for address, match in matches.items()
        if match.position and (address in needed or not match.found)
    }
    source = with_matches(source, kept | corrected)
    return with_corrections(source, unlocated(source).rows)
