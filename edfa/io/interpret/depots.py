"""Where a fleet's vehicles start and end: at a stop's row, at a depot of another sheet, or at a position."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from edfa.io.interpret.fleet_cells import FleetCells
from edfa.io.parse.grid import Row
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import parse_pair
from edfa.model.words import quoted

Bases = dict[int, tuple[int, int | None]]  # by the fleet's row: the numbers of its start and its end

MAX_DEPOTS = 500

_NO_RETURN = {"none", "no", "open", "last stop", "anywhere", "no return", "does not return", "doesn't return"}
_RETURNS = {"yes", "same", "start"}


class Place(NamedTuple):
    """A depot that has no row among the stops."""

    name: str
    position: tuple[float, float]  # latitude and longitude, or x and y
    hours: str | None = None


# A row of the stops by its index, a place, the usual depot as empty text, or None for no return.
Base = int | Place | str | None


def names_places(fleet: FleetCells) -> bool:
    return any(fleet.values(field) for field in ("start", "end", "start_lat", "end_lat"))


def needs_usual_depot(fleet: FleetCells | None) -> bool:
    """Whether some vehicle has no start of its own."""
    rows = fleet.sheet.rows if fleet else []
    return not fleet or any(
        fleet.text(row, "start").lower() in ("", "depot") and not fleet.text(row, "start_lat") for row in rows
    )


def find_bases(
    fleet: FleetCells, ids: Sequence[str], names: Sequence[str], places: Sequence[Place]
) -> dict[int, tuple[Base, Base]]:
    """By the fleet's row: its start and its end."""
    by_id, by_place = IdIndex(ids), IdIndex([place.name for place in places])
    repeats = Counter(names)
    by_name = IdIndex([name if repeats[name] == 1 else "" for name in names])

    def base(row: Row, field: str) -> Base:
        text = fleet.text(row, field)
        if not text and (fleet.text(row, f"{field}_lat") or fleet.text(row, f"{field}_lon")):
            return _at((fleet.number(row, f"{field}_lat"), fleet.number(row, f"{field}_lon")))
        if not text:
            return ""
        if (index := by_id.find(text)) is not None or (index := by_name.find(text)) is not None:
            return index
        if (index := by_place.find(text)) is not None:
            return places[index]
        if text.lower() == "depot":
            return ""
        if position := parse_pair(text):
            return _at(position)
        fault = f"{quoted(text)} is neither a depot's id nor a position such as 45.76,4.84"
        advice = "List depots among the stops, or on a sheet called Depots. For no return, the end is none"
        return fleet.fail(row, field, f"{fault}. {advice}")

    bases: dict[int, tuple[Base, Base]] = {}
    for row in fleet.sheet.rows:
        start, word = base(row, "start"), fleet.raw(row, "end").lower()
        if word in _NO_RETURN and word not in map(str.lower, ids):
            bases[row.number] = start, None
        else:
            is_given = word not in _RETURNS and any(fleet.text(row, field) for field in ("end", "end_lat", "end_lon"))
            bases[row.number] = start, base(row, "end") if is_given else start
    return bases


def _at(position: tuple[float, float]) -> Place:
    return Place("{:.10g},{:.10g}".format(*position), position)
