"""Find the keys of VROOM's input that EDFA does not support, and name each with its place."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from edfa.model.errors import InstanceError
from edfa.model.words import listing, quoted

Item = dict[str, Any]


class _Place(NamedTuple):
    name: str  # A message writes the id of the job, the vehicle or the profile after this.
    known_keys: str = ""  # These are supported or change no plan. Any item may have a description too.


_TOP = _Place("the top level", "jobs vehicles matrices matrix options")
_OPTIONS = _Place("the options", "g t x l")  # the roads' shapes, and VROOM's threads, effort and time
_JOB = _Place("job", "id location location_index setup service delivery amount pickup skills priority time_windows")
_VEHICLE = _Place(
    "vehicle",
    "id profile start start_index end end_index capacity costs skills type time_window breaks speed_factor "
    "max_tasks max_distance startDescription endDescription",
)
_BREAK = _Place("the break of vehicle", "id service time_windows")
_COSTS = _Place("the costs of vehicle", "fixed per_hour per_km")
_MATRICES, _PROFILE = _Place("the matrices"), _Place("the matrices of profile", "durations distances")
# These keys change no plan while they are empty, false or 0, except that a `max_travel_time` of 0 is a limit.
_UNSUPPORTED = {
    "shipments": "pairs of pickup and delivery",
    "steps": "routes that are set in advance",
    "max_travel_time": "limits on the driving time alone",
    "service_per_type": "service times by the type of vehicle",
    "setup_per_type": "service times by the type of vehicle",
    "max_load": "limits on the load during a break",
    "per_task_hour": "costs for the time at stops alone",
}
_MOST_SENTENCES = 20


class _Fault(NamedTuple):
    key: str
    place: _Place
    reason: str
    is_fatal: bool = False  # no release could read such a file, so no stored day depends on it


def refusals_of(document: Item) -> list[str]:
    """Return a sentence for each key that is not honoured, but that release 0.3.0 passed over.

    Raises:
        InstanceError: If the file has a rule for which that release refused it too.
    """
    owners = defaultdict[_Fault, list[object]](list)
    for fault, owner in (*_faults_of_keys(document), *_faults_of_values(document)):
        owners[fault].append(owner)
    sentences = [
        f"VROOM's input has {quoted(key)} in {f'{place.name} {listing(names)}'.strip()}, but {reason}."
        for (key, place, reason, _), names in islice(
            sorted(owners.items(), key=lambda pair: not pair[0].is_fatal), _MOST_SENTENCES
        )
    ]
    if any(fault.is_fatal for fault in owners):
        raise InstanceError(" ".join(sentences))
    return sentences


def _items(document: Item) -> Iterator[tuple[_Place, object, Item]]:
    """Yield each item that has keys, after its place and the id of its owner."""
    yield _TOP, "", document
    yield _OPTIONS, "", document.get("options") or {}
    yield from ((_JOB, job["id"], job) for job in document.get("jobs", []))
    for vehicle in document["vehicles"]:
        name = _name_of(vehicle)
        yield _VEHICLE, name, vehicle
        yield _COSTS, name, vehicle.get("costs", {})
        yield from ((_BREAK, name, rest) for rest in vehicle.get("breaks", []))
    for profile in _profiles(document):
        yield _PROFILE, profile, document.get("matrices", {}).get(profile, {})


def _faults_of_keys(document: Item) -> Iterator[tuple[_Fault, object]]:
    for place, owner, item in _items(document):
        known = {"description", *place.known_keys.split()}
        for key in (key for key in item if key not in known):
            if key in _UNSUPPORTED:
                if item[key] or key == "max_travel_time":
                    yield _lacking(key, place, _UNSUPPORTED[key], bool(item[key])), owner
            elif (place, key) == (_PROFILE, "costs"):
                yield _lacking(key, place, "matrices of costs"), owner
            elif place != _OPTIONS or item[key] is not False:
                yield _Fault(key, place, "that key is not supported there"), owner


def _faults_of_values(document: Item) -> Iterator[tuple[_Fault, object]]:
    profiles, matrices = _profiles(document), document.get("matrices")
    for vehicle in document["vehicles"]:
        name, breaks = _name_of(vehicle), vehicle.get("breaks", [])
        windows = [window for rest in breaks for window in rest.get("time_windows", [])]
        start, end = vehicle.get("time_window", (0, math.inf))
        if len(breaks) > 1:
            yield _lacking("breaks", _VEHICLE, "several breaks for one vehicle"), name
        elif len(windows) > 1:
            yield _lacking("time_windows", _BREAK, "several windows for one break"), name
        elif any(closes < start or opens > end for opens, closes in windows):
            yield _Fault("time_windows", _BREAK, "it lies outside the vehicle's time_window"), name
        if vehicle.get("speed_factor", 1) != 1:
            yield _lacking("speed_factor", _VEHICLE, "vehicles of different speeds"), name
        if len(profiles) > 1 and "profile" in vehicle:
            yield _lacking("profile", _VEHICLE, "vehicles of different speeds"), name
    if matrices is not None:
        if "matrix" in document:
            yield _Fault("matrix", _TOP, "it has 'matrices' too, and only one can be used"), ""
        for key in (key for key, value in matrices.items() if not isinstance(value, dict)):
            reason = "a matrix belongs under the name of its profile, such as 'car'"
            yield _Fault(key, _MATRICES, reason, is_fatal=profiles[0] not in matrices), ""


def _lacking(key: str, place: _Place, feature: str, is_fatal: bool = True) -> _Fault:
    return _Fault(key, place, f"{feature} are not supported", is_fatal)


def _name_of(vehicle: Item) -> object:
    return vehicle.get("id", vehicle.get("description", ""))


def _profiles(document: Item) -> list[str]:
    return list(dict.fromkeys(vehicle.get("profile", "car") for vehicle in document["vehicles"]))
