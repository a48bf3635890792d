"""Writes and reads an instance as JSON, without any loss. The experiment store holds instances in this form."""

import dataclasses
import json
import math
import zlib
from dataclasses import asdict
from functools import lru_cache
from typing import Annotated, Any

import numpy as np

from edfa.io.typed_json import Integer, decoded, object_with, parsed, refusing_damage
from edfa.model.arrays import Floats, private_copy
from edfa.model.errors import InstanceError
from edfa.model.explain.paths import credit_of
from edfa.model.problem.geometry import Metric
from edfa.model.problem.instance import MAX_CUSTOMERS, Instance, require_size
from edfa.model.problem.origin import Origin
from edfa.model.problem.rules import FleetRules, Needs
from edfa.model.problem.units import Basis, Units
from edfa.model.problem.vehicles import Vehicle

FORMAT, VERSION = "edfa-instance", 5

_HOLD_LIMITS = ("due", "capacity", "rules")  # In these parts, null stands for no limit.
_Units = Annotated[Units, object_with("clock", "geographic", "distance", "rule", "date")]
_Metric = Annotated[Metric, object_with("on_earth", "rounding", "detour", "pace")]
_Rules = Annotated[FleetRules, object_with("load_names", "priorities", "late_cost", "max_late", "balance")]


def instance_json(instance: Instance) -> str:
    document: dict[str, Any] = {
        "format": FORMAT,
        "version": VERSION,
        "name": instance.name,
        "capacity": _with_null(instance.capacity),
        "max_vehicles": instance.max_vehicles,
        "units": asdict(instance.units),
        "ids": instance.ids,
        "names": instance.names,
        "left_out": instance.left_out,
        "absent_numbers": instance.origin.absent_numbers,
        "warnings": instance.warnings,
        "coordinates": None if instance.coordinates is None else instance.coordinates.tolist(),
        "demand": instance.demand.tolist(),
        "ready": instance.ready.tolist(),
        "due": _with_null(instance.due.tolist()),
        "service": instance.service.tolist(),
        "margin": instance.margin,
        "rules": instance.stated_rules and _with_null(_rules_document(instance.stated_rules)),
    }
    if credit := credit_of(instance):
        document["credit"] = credit
    if instance.metric and _metric_holds(instance, instance.metric):
        document["metric"] = asdict(instance.metric)
    else:
        document["distance"] = instance.distance.tolist()
        if instance.travel_time is not instance.distance:
            document["travel_time"] = instance.travel_time.tolist()
    return "{\n" + ",\n".join(f'"{key}": {json.dumps(value)}' for key, value in document.items()) + "\n}\n"


def parse_instance_json(text: str, most_customers: int = MAX_CUSTOMERS) -> Instance:
    with refusing_damage("The instance's JSON"):
        document = parsed(text)
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise InstanceError(_wrong_file_message(document))
        if (version := decoded(int, document["version"], "version")) > VERSION:
            raise InstanceError("This instance was saved by a newer version of EDFA. Please upgrade.")
        document = _upgraded(document, version)
        require_size(len(decoded(list, document["demand"], "demand")) - 1, most_customers)
        return _instance(document)


def pack_instance(instance: Instance) -> bytes:
    """Return the instance as compressed JSON, for a store or for another process."""
    return zlib.compress(instance_json(instance).encode(), 1)


@lru_cache(maxsize=1)
def unpack_instance(document: bytes) -> Instance:
    return parse_instance_json(zlib.decompress(document).decode())


def _upgraded(document: dict[str, Any], version: int) -> dict[str, Any]:
    """Add the parts that later versions have gained."""
    if version < 2:
        units = decoded(dict, document["units"], "units")
        document |= {"absent_numbers": [], "warnings": [], "units": units | {"date": ""}}
    if version < 3:
        document["rules"] = None
    if version < 4:  # Such an instance gets no margin, so that its plans keep their times.
        document["margin"] = 0.0
    if version < 5:  # The basis of the times was told only by the first words of `rule`.
        bases = {"on roads": Basis.ROADS, "great circle": Basis.STRAIGHT_LINES, "straight line": Basis.STRAIGHT_LINES}
        rule = decoded(_Units, document["units"], "units").rule
        document["units"]["basis"] = next((one for words, one in bases.items() if rule.startswith(words)), Basis.MATRIX)
    return document


def _instance(document: dict[str, Any]) -> Instance:
    def part(key: str, kind: Any) -> Any:
        return decoded(kind, _with_infinity(document[key]) if key in _HOLD_LIMITS else document[key], key)

    fields = {key: part(key, list[float]) for key in ("demand", "ready", "due", "service")}
    fields |= {key: tuple(map(str, part(key, list))) for key in ("ids", "names", "left_out", "warnings")}
    fields |= {
        "capacity": part("capacity", float),
        "max_vehicles": part("max_vehicles", Integer | None),
        "units": part("units", _Units),
        "margin": part("margin", float),
        "stated_rules": part("rules", _Rules) if document["rules"] else None,
        "origin": Origin(part("absent_numbers", tuple[Integer, ...])),
    }
    name, coordinates = str(document["name"]), part("coordinates", list[tuple[float, float]] | None)
    if "metric" in document:
        return Instance.from_coordinates(name, coordinates, metric=part("metric", _Metric), **fields)
    distance = _matrix(document, "distance")
    time = _matrix(document, "travel_time") if "travel_time" in document else distance
    return Instance(name=name, coordinates=coordinates, distance=distance, travel_time=time, **fields)


def _matrix(document: dict[str, Any], key: str) -> Floats:
    """A matrix may have millions of cells, so numpy converts it without pydantic."""
    try:
        return private_copy(document[key])
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"input should be a table of numbers, at {key}") from None


def _rules_document(rules: FleetRules) -> dict[str, Any]:
    """Return the rules as JSON. Vehicles and needs leave out the fields that have their default value."""

    def stated(record: Vehicle | Needs) -> dict[str, Any]:
        defaults = record._field_defaults
        return {key: value for key, value in record._asdict().items() if key not in defaults or value != defaults[key]}

    document = {field.name: getattr(rules, field.name) for field in dataclasses.fields(rules)}
    return document | {"vehicles": list(map(stated, rules.vehicles)), "needs": list(map(stated, rules.needs))}


def _with_null(value: Any) -> Any:
    """JSON has no infinity, so a limit that does not exist is written as null."""
    if isinstance(value, dict):
        return {key: _with_null(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_with_null, value))
    return None if value == math.inf else value


def _with_infinity(value: Any) -> Any:
    """Undo `_with_null`. In a vehicle's `end` and in `late_cost`, null stands for None."""
    if isinstance(value, dict):
        return {key: part if key in ("end", "late_cost") else _with_infinity(part) for key, part in value.items()}
    if isinstance(value, list):
        return list(map(_with_infinity, value))
    return math.inf if value is None else value


def _wrong_file_message(document: object) -> str:
    keys = document.keys() if isinstance(document, dict) else set()
    if "day" in keys and "files" in keys:
        return "This is a planner's saved day. Open it on the dashboard's Planner page."
    if keys & {"durations", "distances", "sources_to_targets"}:
        return "This is a road router's matrix. Give it as the matrix, beside a table of the stops."
    name = "JSON, but not an instance that EDFA exported"
    if "features" in keys:
        name = "GeoJSON, which is not supported as input"
    return f"This is {name}. Save the stops as a table, with a row for each."


def _metric_holds(instance: Instance, metric: Metric) -> bool:
    """Return whether the metric still gives the instance's matrices. A caller may have replaced a matrix."""
    if instance.coordinates is None:
        return False
    distance, time = metric.matrices(instance.coordinates)
    return np.array_equal(distance, instance.distance) and np.array_equal(time, instance.travel_time)
