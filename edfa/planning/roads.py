"""Gets a day's times and shapes on roads. They are saved among its files, so that the day opens without the router."""

from dataclasses import replace

from edfa.io.roads.fetching import Fetcher
from edfa.io.roads.network import legs_of
from edfa.io.roads.pieces import shapes_bytes
from edfa.model.errors import InstanceError
from edfa.planning.day import Day
from edfa.planning.reading import network_of, read
from edfa.planning.situation import Situation
from edfa.planning.source import SHAPES, TIMES, Source

_MOST_PIECES = 20  # With this many pieces of shapes, only the present plan's shapes are kept, as one piece.


def on_roads(source: Source, place: str) -> Source:
    """Choose the router at `place`, and drop the data of any other router. Empty text chooses straight lines."""
    return source if place == source.roads else replace(source.without_pieces(TIMES, SHAPES), roads=place)


def with_router(source: Source, place: str, fetcher: Fetcher) -> Source:
    """Choose the router at `place`, and fetch the times on its roads.

    Raises:
        InstanceError: If the router does not work, or its roads do not suit the stops, as with another region's map.
    """
    fetcher.require_answer()  # `with_road_times` may ask nothing, for example if the times are cached.
    new = with_road_times(on_roads(source, place), fetcher)
    if (error := read(new).error) and not read(source).error:
        raise InstanceError(f"These roads are not used. {error}")
    return new


def with_road_times(source: Source, fetcher: Fetcher, most_new_stops: int | None = None) -> Source:
    """Fetch the road times that the source lacks, unless they are for more than `most_new_stops` new stops."""
    reading = read(source)
    if reading.points is None:
        return source
    table = network_of(source).table(reading.points)
    gaps = table.gaps()
    missing_cells = sum(len(rows) * len(columns) for rows, columns in gaps)
    if most_new_stops and missing_cells > 2 * most_new_stops * len(table.points):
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
