"""An instance as JSON that loads again unchanged. The experiment store holds instances in this form."""

import json
import zlib
from dataclasses import asdict
from functools import lru_cache
from typing import Any

import numpy as np

from edfa.io.rules_json import rules_document, rules_of
from edfa.model.arrays import private_copy
from edfa.model.errors import InstanceError
from edfa.model.explain.paths import credit_of
from edfa.model.problem.geometry import Metric
from edfa.model.problem.instance import MAX_CUSTOMERS, Instance, require_size
from edfa.model.problem.rules import FleetRules
from edfa.model.problem.units import Units

FORMAT, VERSION = "edfa-instance", 4


def instance_json(instance: Instance) -> str:
    """Infinity, for no capacity or no closing time, is written as null."""
    document: dict[str, Any] = {
        "format": FORMAT,
        "version": VERSION,
        "name": instance.name,
        "capacity": instance.capacity if np.isfinite(instance.capacity) else None,
        "max_vehicles": instance.max_vehicles,
        "units": asdict(instance.units),
        "ids": instance.ids,
        "names": instance.names,
        "left_out": instance.left_out,
        "absent_numbers": instance._absent,
        "warnings": instance.warnings,
        "coordinates": None if instance.coordinates is None else instance.coordinates.tolist(),
        "demand": instance.demand.tolist(),
        "ready": instance.ready.tolist(),
        "due": [due if np.isfinite(due) else None for due in instance.due.tolist()],
        "service": instance.service.tolist(),
        "margin": instance.margin,
        "rules": instance.rules and rules_document(instance.rules),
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
    try:
        document = json.loads(text)
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise InstanceError(_what_else(document))
        if document["version"] > VERSION:
            raise InstanceError("This instance was saved by a newer version of EDFA. Please upgrade.")
        for upgrade in (_from_version_1, _from_version_2, _from_version_3)[max(int(document["version"]), 1) - 1 :]:
            document = upgrade(document)
        rules = document["rules"] and rules_of(document["rules"])
        require_size(len(document["demand"]) - 1, most_customers)
        return _instance(document, rules or None)
    except InstanceError:
        raise
    except KeyError as error:
        raise InstanceError(f"The instance's JSON lacks {error}.") from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError, RecursionError) as error:
        raise InstanceError(f"The instance's JSON is damaged: {error}.") from None


def pack_instance(instance: Instance) -> bytes:
    """Return the instance as compressed JSON, for a store or for another process."""
    return zlib.compress(instance_json(instance).encode(), 1)


@lru_cache(maxsize=1)
def unpack_instance(document: bytes) -> Instance:
    return parse_instance_json(zlib.decompress(document).decode())


def _from_version_1(document: dict[str, Any]) -> dict[str, Any]:
    """It had no warnings and no date, and did not keep the numbers of the stops that it left out."""
    return document | {"absent_numbers": [], "warnings": [], "units": document["units"] | {"date": ""}}


def _from_version_2(document: dict[str, Any]) -> dict[str, Any]:
    """It had no real fleets."""
    return document | {"rules": None}


def _from_version_3(document: dict[str, Any]) -> dict[str, Any]:
    """It had no margin, and so keeps the times that it had."""
    return document | {"margin": 0.0}


def _instance(document: dict[str, Any], rules: FleetRules | None) -> Instance:
    fields: dict[str, Any] = {key: document[key] for key in ("demand", "ready", "service")} | {"rules": rules}
    fields |= {key: tuple(map(str, document[key])) for key in ("ids", "names", "left_out", "warnings")}
    units = document["units"]
    fields |= {
        "due": [np.inf if due is None else due for due in document["due"]],
        "capacity": np.inf if document["capacity"] is None else document["capacity"],
        "max_vehicles": None if document["max_vehicles"] is None else int(document["max_vehicles"]),
        "units": Units(
            bool(units["clock"]), bool(units["geographic"]), *(str(units[key]) for key in ("distance", "rule", "date"))
        ),
        "margin": float(document["margin"]),
        "_absent": tuple(map(int, document["absent_numbers"])),
    }
    name, coordinates = str(document["name"]), document["coordinates"]
    if "metric" in document:
        return Instance.from_coordinates(name, coordinates, metric=Metric(**document["metric"]), **fields)
    distance = private_copy(document["distance"])
    time = document.get("travel_time", distance)
    return Instance(name=name, coordinates=coordinates, distance=distance, travel_time=time, **fields)


def _what_else(document: object) -> str:
    keys = document.keys() if isinstance(document, dict) else set()
    if "day" in keys and "files" in keys:
        return "This is a planner's saved day. Open it on the dashboard's Planner page."
    if keys & {"durations", "distances", "sources_to_targets"}:
        return "This is a road router's matrix. Give it as the matrix (--matrix), beside a table of the stops."
    name = "JSON, but not an instance that EDFA exported"
    if "features" in keys:
        name = "GeoJSON, which is not supported as input"
    return f"This is {name}. Save the stops as a table, with a row for each."


def _metric_holds(instance: Instance, metric: Metric) -> bool:
    """A caller may have replaced a matrix after the metric made it."""
    if instance.coordinates is None:
        return False
    distance, time = metric.matrices(instance.coordinates)
    return np.array_equal(distance, instance.distance) and np.array_equal(time, instance.travel_time)
