"""Writes a plan as GeoJSON, for a map program."""

import json
from typing import Any

from edfa.io.write.tables import schedule_rows
from edfa.model.explain.paths import credit_of, lacking_shapes, path_of, point_between
from edfa.model.plan.trip import BREAK, Trip
from edfa.model.problem.instance import Instance
from edfa.search.result import SearchResult


def geojson(result: SearchResult) -> str:
    """Return a line for each vehicle, along the roads if they are known, and a point for each visit."""
    instance, trips = result.instance, result.trips
    assert instance.coordinates is not None
    positions = dict(zip(instance.ids, instance.coordinates.tolist(), strict=True))
    features = []
    for trip in trips:
        line = path_of(instance, trip.places)[0].tolist()
        features.append(_feature("LineString", line, _vehicle(trip) | {"distance": trip.distance}))
    depots = [instance.ids[depot] for depot in instance.depots]
    features += [_feature("Point", positions[depot], {"stop": depot, "depot": True}) for depot in depots]
    for trip in trips:
        for visit, row in zip(trip.agenda, schedule_rows(instance, [trip]), strict=True):
            if visit.id not in depots:
                is_on_the_road = visit.id == BREAK and trip.rests_on_the_road
                position = _break_position(instance, trip) if is_on_the_road else positions[instance.ids[visit.stop]]
                features.append(_feature("Point", position, row | _vehicle(trip)))
    for stop, reason in result.unserved.items():
        if stop in positions:
            features.append(_feature("Point", positions[stop], {"stop": stop, "unserved": reason}))
    warnings = [*result.warnings, *lacking_shapes(instance, [trip.places for trip in trips])]
    about = {"times_from": instance.units.basis, "warnings": warnings}
    if credit := credit_of(instance):
        about["credit"] = credit
    return json.dumps({"type": "FeatureCollection", "features": features, **about})


def _vehicle(trip: Trip) -> dict[str, Any]:
    return {"vehicle": trip.number, "vehicle_name": trip.vehicle}


def _break_position(instance: Instance, trip: Trip) -> list[float]:
    """Return where the vehicle takes its break on the road, if it drives at an even speed."""
    assert trip.rest
    left, reached = trip.places[trip.rest.visit : trip.rest.visit + 2]
    return point_between(instance, left, reached, trip.driven_before_rest / instance.travel_time.item(left, reached))


def _feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}
