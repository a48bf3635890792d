"""A plan for a map program."""

import json
from typing import Any

from edfa.io.write.tables import schedule_rows
from edfa.search.result import SearchResult


def geojson(result: SearchResult) -> str:
    """A line for each vehicle, straight from stop to stop, and a point for each visit. Vehicles go by number."""
    instance, trips = result.instance, result.trips
    assert instance.coordinates is not None
    positions = dict(zip(instance.ids, instance.coordinates.tolist(), strict=True))
    depot = instance.ids[0]
    features = []
    for trip in trips:
        line = [positions[visit.id] for visit in trip.visits]
        features.append(_feature("LineString", line, {"vehicle": trip.number, "distance": trip.distance}))
    features.append(_feature("Point", positions[depot], {"stop": depot, "depot": True}))
    numbers = {trip.vehicle: trip.number for trip in trips}
    for row in schedule_rows(instance, trips):
        if row["stop"] != depot:
            features.append(_feature("Point", positions[row["stop"]], row | {"vehicle": numbers[row["vehicle"]]}))
    return json.dumps({"type": "FeatureCollection", "features": features, "warnings": result.warnings})


def _feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}
