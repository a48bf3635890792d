"""A day on roads. Its times and shapes are among its own files, so that it opens without the router."""

from dataclasses import replace

from edfa.io.roads.fetching import Fetcher
from edfa.io.roads.network import legs_of
from edfa.io.roads.pieces import shapes_bytes
from edfa.model.errors import InstanceError
from edfa.planning.day import Day
from edfa.planning.reading import network_of, read
from edfa.planning.situation import Situation
from edfa.planning.source import SHAPES, TIMES, Source

_MOST_PIECES = 20  # of shapes; then those of the present plan become one


def on_roads(source: Source, place: str) -> Source:
    """Without what another router has said. Empty text is straight lines."""
    return source if place == source.roads else replace(source.without_pieces(TIMES, SHAPES), roads=place)


def with_router(source: Source, place: str, fetcher: Fetcher) -> Source:
    """The source on the roads of the router at `place`, with their times.

    Raises:
        InstanceError: If the router does not work, or its roads do not suit the stops, as with another region's map.
    """
    fetcher.require_answer()  # since no times are asked for if they are cached, or while a question is open
    new = measured(on_roads(source, place), fetcher)
    if (error := read(new).error) and not read(source).error:
        raise InstanceError(f"These roads are not used. {error}")
    return new


def measured(source: Source, fetcher: Fetcher, most_new_stops: int | None = None) -> Source:
    """With the times that it lacks."""
    reading = read(source)
    if reading.points is None:
        return source
    table = network_of(source).table(reading.points)
    gaps = table.gaps()
    if most_new_stops and sum(len(rows) * len(columns) for rows, columns in gaps) > 2 * most_new_stops * len(
        table.points
    ):
        return source
    fetcher.complete(table)
    for gap in gaps:
        source = source.with_piece(TIMES, table.part(*gap).to_bytes())
    return source


def with_shapes(day: Day, fetcher: Fetcher) -> Day:
    situation, source = Situation(day), day.source
    points, known = situation.instance.coordinates, network_of(source).known_shapes
    assert points is not None
    legs = [leg for trip in situation.trips.values() for leg in legs_of(points[trip.places])]
    lacking = [leg for leg in legs if leg not in known]
    if not lacking:
        return day
    shapes = fetcher.shapes(lacking)
    if len(source.pieces(SHAPES)) >= _MOST_PIECES:
        source, shapes = source.without_pieces(SHAPES), {leg: known[leg] for leg in legs if leg in known} | shapes
    return replace(day, source=source.with_piece(SHAPES, shapes_bytes(shapes)))
