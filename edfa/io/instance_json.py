"""An instance as JSON that loads again unchanged. The experiment store holds instances in this form."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from edfa.model.arrays import private_copy
from edfa.model.errors import InstanceError
from edfa.model.geometry import Metric
from edfa.model.instance import MAX_CUSTOMERS, Instance, require_size
from edfa.model.units import Units

FORMAT, VERSION = "edfa-instance", 1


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
        "coordinates": None if instance.coordinates is None else instance.coordinates.tolist(),
        "demand": instance.demand.tolist(),
        "ready": instance.ready.tolist(),
        "due": [due if np.isfinite(due) else None for due in instance.due.tolist()],
        "service": instance.service.tolist(),
    }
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
            raise InstanceError("This JSON is not an instance that EDFA exported.")
        if document["version"] > VERSION:
            raise InstanceError("This instance was saved by a newer version of EDFA. Please upgrade.")
        require_size(len(document["demand"]) - 1, most_customers)
        return _instance(document)
    except InstanceError:
        raise
    except KeyError as error:
        raise InstanceError(f"The instance's JSON lacks {error}.") from None
    except (TypeError, ValueError, IndexError, AttributeError, OverflowError, RecursionError) as error:
        raise InstanceError(f"The instance's JSON is damaged: {error}.") from None


def _instance(document: dict[str, Any]) -> Instance:
    fields = {key: document[key] for key in ("demand", "ready", "service")}
    fields |= {key: tuple(map(str, document[key])) for key in ("ids", "names", "left_out")}
    units = document["units"]
    fields |= {
        "due": [np.inf if due is None else due for due in document["due"]],
        "capacity": np.inf if document["capacity"] is None else document["capacity"],
        "max_vehicles": None if document["max_vehicles"] is None else int(document["max_vehicles"]),
        "units": Units(bool(units["clock"]), bool(units["geographic"]), str(units["distance"]), str(units["rule"])),
    }
    name, coordinates = str(document["name"]), document["coordinates"]
    if "metric" in document:
        return Instance.from_coordinates(name, coordinates, metric=Metric(**document["metric"]), **fields)
    distance = private_copy(document["distance"])
    time = document.get("travel_time", distance)
    return Instance(name=name, coordinates=coordinates, distance=distance, travel_time=time, **fields)


def _metric_holds(instance: Instance, metric: Metric) -> bool:
    """A caller may have replaced a matrix after the metric made it."""
    if instance.coordinates is None:
        return False
    distance, time = metric.matrices(instance.coordinates)
    return np.array_equal(distance, instance.distance) and np.array_equal(time, instance.travel_time)
