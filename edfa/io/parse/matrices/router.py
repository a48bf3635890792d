"""A matrix as JSON: from OSRM, openrouteservice, Valhalla, GraphHopper or Google, or dumped by pandas."""

import json
from typing import Any

import numpy as np

from edfa.io.parse.matrices.entries import NO_ROAD, Matrices, Matrix, MatrixRequest, stop_finder
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.problem.geometry import flatten
from edfa.model.words import shortened

_DISTANCE_UNITS = {"m": "metres", "km": "km", "kilometers": "km", "mi": "miles", "miles": "miles"}
_NEAR_KM = 0.5  # a router moves each stop onto the nearest road


def is_json(text: str) -> bool:
    return text[:200].lstrip()[:1] in ("{", "[")


def parse_router_json(text: str, kind: str, lon_lat: Floats | None, request: MatrixRequest) -> Matrices:
    """Return the matrices by kind, in the order of the request. `lon_lat` has any positions in that order too."""
    try:
        document = json.loads(text)
        if isinstance(document, list):
            return {kind: Matrix(_in_order(_table(document), None, None, request))}
        if found := _routers_matrices(document):
            starts = _indexes_by_position(document.get("sources"), lon_lat, request)
            ends = _indexes_by_position(document.get("destinations") or document.get("targets"), lon_lat, request)
            for name, matrix in found.items():
                found[name] = matrix._replace(values=_in_order(matrix.values, starts, ends, request))
            return found
        return {kind: _labelled_matrix(document, request)}
    except InstanceError:
        raise
    except json.JSONDecodeError as error:
        raise InstanceError(f"The matrix's JSON is damaged: {error}.") from None
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError):
        raise InstanceError(
            "The matrix is JSON, but not a whole table from OSRM, openrouteservice, Valhalla, GraphHopper, Google "
            "or pandas, with a number from 0 up for each pair of stops."
        ) from None


def _table(rows: Any) -> Floats:
    """Return the rows as an array, in which JSON's null means that there is no road."""
    values = np.array(rows, float)
    if values.ndim != 2 or (values < 0).any():
        raise ValueError("it needs rows of equal length, of numbers from 0 up")
    return np.nan_to_num(values, copy=False, nan=NO_ROAD, posinf=NO_ROAD)


def _routers_matrices(document: dict[str, Any]) -> Matrices:
    if str(document.get("code", "ok")).lower() != "ok" or "error" in document:
        fault = document.get("message") or document.get("error") or document["code"]
        raise InstanceError(f"In place of a matrix, the file holds the router's error: {shortened(str(fault), 200)}")
    parts, unit = document, document.get("metadata", {}).get("query", {}).get("units", "m")
    if "sources_to_targets" in document:  # Valhalla, in its concise form or with an object for each pair
        parts, unit = document["sources_to_targets"], document.get("units", "km")
        if isinstance(parts, list):
            keys = {"durations": "time", "distances": "distance"}
            parts = {name: [[pair.get(key) for pair in row] for row in parts] for name, key in keys.items()}
    elif "rows" in document:  # Google's Distance Matrix
        rows, keys = [row["elements"] for row in document["rows"]], {"durations": "duration", "distances": "distance"}
        parts = {name: [[pair.get(key, {}).get("value") for pair in row] for row in rows] for name, key in keys.items()}
    found = {}
    if times := parts.get("durations") or parts.get("times"):
        found["time"] = Matrix(_table(times), "seconds", from_router=True)
    if parts.get("distances"):
        found["distance"] = Matrix(_table(parts["distances"]), _DISTANCE_UNITS[unit], from_router=True)
    return found


def _indexes_by_position(entries: Any, lon_lat: Floats | None, request: MatrixRequest) -> Any:
    """Return each stop's row or column, found by the positions that the router gives, or None without those."""
    if lon_lat is None or not entries:
        return None
    entries = entries[0] if isinstance(entries[0], list) else entries  # older Valhalla nests them
    if not all(isinstance(entry, dict) for entry in entries):
        return None
    theirs = np.array([entry.get("location") or [entry["lon"], entry["lat"]] for entry in entries], float)
    plane = flatten(np.vstack([lon_lat, theirs]))
    own, theirs = plane[: len(lon_lat)], plane[len(lon_lat) :]
    nearest = np.array([np.hypot(*(theirs - point).T).argmin() for point in own])
    least = np.hypot(*(theirs[nearest] - own).T)
    if len(theirs) == len(own) and (np.hypot(*(theirs - own).T) <= 2 * least + 0.1).all():
        nearest = np.arange(len(own))
    else:
        request.notes.append("The matrix was matched to the stops by the positions in it.")
    if least.max() > _NEAR_KM:
        stop = request.ids[least.argmax()]
        request.concerns.append(f"The matrix's nearest place to {stop} is {least.max():.1f} km away.")
    return nearest


def _in_order(values: Floats, starts: Any, ends: Any, request: MatrixRequest) -> Floats:
    if starts is not None and ends is not None:
        return values[np.ix_(starts, ends)]
    size = len(request.ids)
    if values.shape != (size, size):
        shape = f"{values.shape[0]} rows and {values.shape[1]} columns"
        raise InstanceError(f"The matrix has {shape}, but there are {size} stops, the depot included.")
    request.notes.append("The matrix has no ids, so it follows the order of the rows, the depot included.")
    return values


def _labelled_matrix(document: dict[str, Any], request: MatrixRequest) -> Matrix:
    """Read pandas' orientation "split", or an object of objects whose outer keys become the rows."""
    if is_split := {"columns", "index", "data"} <= document.keys():
        values, sides = _table(document["data"]), [document["index"], document["columns"]]
    else:
        sides = [list(document), list(dict.fromkeys(end for row in document.values() for end in row))]
        if len(sides[0]) * len(sides[1]) > 4 * sum(map(len, document.values())):
            raise ValueError("most of its pairs are missing")
        values = np.array([[row.get(end) for end in sides[1]] for row in document.values()], float)
        if (values < 0).any():
            raise ValueError("an entry is negative")
    order = []
    for side in sides:
        find = stop_finder(list(map(str, side)), request)
        place_of = {find(str(label)): place for place, label in enumerate(side)}
        order.append([place_of[stop] for stop in range(len(request.ids))])
    values = values[np.ix_(*order)]
    return Matrix(values, may_be_transposed=not is_split and not np.array_equal(values, values.T, equal_nan=True))
