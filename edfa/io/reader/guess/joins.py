"""Join a table of details, such as customers or loads, to the stops by a key that both have."""

import re
from dataclasses import replace
from typing import NamedTuple

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Join, Sheet
from edfa.io.text.faults import Faulty
from edfa.io.text.headers import ADDRESS, holds, match_columns, position_fields, split_header
from edfa.io.text.ids import IdIndex, plain_id
from edfa.io.text.numbers import looks_numeric
from edfa.model.errors import InstanceError
from edfa.model.words import quoted

_KEY_FIELDS = {"id", "name", "type"}
_ID_ENDING = re.compile(r"(id|no|nr|num|number|ref|code|key|name|s)$")
_MOST_CANDIDATES = 15  # columns of each table that are tried as the key


class Key(NamedTuple):
    """A column of the stops that may name rows of the details. Keys sort by how likely they are."""

    names_the_table: bool  # as customer_id names the table Customers
    is_likely: bool  # Its header or its cells suggest that it is the key.
    share: float  # the share of its values that the details have too
    in_stops: int
    in_details: int
    is_doubtful: bool = False


def find_key(stops: Sheet, details: Sheet, title: str | None = None) -> Key | None:
    """Find a column of the stops whose cells name rows of the details. `title` is its header, if the user chose it."""
    own = [k for k, one in enumerate(stops.header) if one.lower() == title.lower()] if title else _possible_keys(stops)
    named = {column: {plain_id(cell) for cell in _cells(stops, column)} for column in own}
    needs_places = "position" in _planning_fields(details) - _planning_fields(stops)
    their_id, fitting = match_columns(details.header).get("id", 0), []
    for other in _possible_keys(details):
        cells, theirs = _cells(details, other), split_header(details.header[other])[0]
        keys = set(map(plain_id, cells))
        for column in own if len(keys) == len(cells) else ():
            ours = split_header(stops.header[column])[0]
            share = len(named[column] & keys) / (min(len(named[column]), len(keys)) or 1)
            stem = _ID_ENDING.sub("", ours)
            names_it = len(stem) > 2 and (stem in theirs or stem in split_header(details.name)[0])
            # Numbers from 1 up match in any two tables, so the headers must say that they belong together.
            is_likely = bool(title or names_it or ours == theirs or not all(map(looks_numeric, keys)))
            if share >= 0.5 and (is_likely or (other == their_id and (needs_places or ours != stem))):
                # Orders have an id of their own, which is the key only if nearly every place has its row.
                is_own_id = needs_places and stem in ("", "order") and len(named[column]) < len(keys) - 1
                fitting.append(Key(names_it, is_likely and not is_own_id, share - is_own_id / 10, column, other))
    best = max(fitting, key=lambda key: key[:3], default=None)
    rivals = [key for key in fitting if best and key.in_stops != best.in_stops and key.in_details == best.in_details]
    return best and best._replace(is_doubtful=not best.names_the_table and any(key.share >= 0.9 for key in rivals))


def _possible_keys(sheet: Sheet) -> list[int]:
    measures = {column for field, column in match_columns(sheet.header).items() if field not in _KEY_FIELDS}
    return [column for column in range(len(sheet.header)) if column not in measures][:_MOST_CANDIDATES]


def _cells(sheet: Sheet, column: int) -> list[str]:
    return [row.cells[column] for row in sheet.rows if row.cells[column]]


def _planning_fields(sheet: Sheet) -> set[str]:
    """Return the table's fields on which a plan depends."""
    fields = match_columns(sheet.header).keys() - _KEY_FIELDS
    fields |= {"position"} if position_fields(dict.fromkeys(fields)) else set()
    return fields | ({"address"} if any(holds(ADDRESS, title) for title in sheet.header) else set())


def adds_to(stops: Sheet, details: Sheet) -> bool:
    return bool(_planning_fields(details) - _planning_fields(stops))


def lists_orders(table: Sheet, places: Sheet) -> bool:
    """Return whether this table lists the stops, and `places` only says where the customers are."""
    if "demand" in _planning_fields(places) or not adds_to(table, places):
        return False
    is_called_orders = re.search("order|deliver|shipment|job|auftr", table.name + table.header[0], re.I)
    return bool(("demand" in _planning_fields(table) or is_called_orders) and find_key(table, places))


def joined(stops: Sheet, details: Sheet, title: str | None) -> Sheet:
    """Return the stops with the columns of their details. A stop that has none gets blank cells."""
    key, width, own_columns = find_key(stops, details, title), len(stops.header), match_columns(stops.header)
    if key is None:
        wanted = f"The stops' column {quoted(title)} does not name" if title else "No column of the stops names"
        raise InstanceError(f"{wanted} its rows. Each of them needs an id that no other row has.")
    added, taken = [k for k in range(len(details.header)) if k != key.in_details], set(map(str.lower, stops.header))
    titles = [f"{details.name}: {one}" if one.lower() in taken else one for one in (details.header[k] for k in added)]
    is_of_places, columns = not position_fields(own_columns), match_columns(details.header)
    position = [columns[field] for field in position_fields(columns) if is_of_places]
    keys = [row.cells[key.in_details] for row in details.rows]
    index, rows, spare = IdIndex(keys), [], dict(enumerate(details.rows))
    for number, cells in stops.rows:
        name = cells[key.in_stops]
        if name and (found := index.find(name)) is not None:
            theirs = spare.pop(found, details.rows[found]).cells
        else:
            lost = Faulty.of("(not found)", f"{details.title} has no {quoted(name)}, so the position is not known")
            theirs = [lost if name and k in position else "" for k in range(len(details.header))]
        rows.append(Row(number, [*cells, *(theirs[k] for k in added)]))
    by_key = {plain_id(row.cells[key.in_details]): [row.cells[k] for k in added] for row in details.rows}
    new_columns = range(width, width + len(added))
    join = Join(details.name, key.in_stops, new_columns, keys * is_of_places, by_key, [], key.is_doubtful)
    for place, (number, cells) in spare.items():
        labels = [keys[place] if column == key.in_stops else "" for column in range(width)]
        join.spare.append(Row(rows[-1].number + number, labels + [cells[k] for k in added]))
    notes = [*stops.notes, f"The column {quoted(stops.header[key.in_stops])} names each stop's row in {details.title}."]
    if stops.capacity is None:
        stops = replace(stops, capacity=details.capacity, capacity_unit=details.capacity_unit)
    return replace(stops, header=stops.header + titles, rows=rows, joins=[*stops.joins, join], notes=notes)
