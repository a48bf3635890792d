"""Distances and travel times: from the user's matrices, or from coordinates and a speed."""

from typing import Any

import numpy as np

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.stops import Stops
from edfa.io.parse.matrix import Matrix, parse_matrices
from edfa.io.text.times import MINUTES_IN
from edfa.model.arrays import Floats, sealed
from edfa.model.geometry import Metric
from edfa.model.units import Units

_KM_IN = {"km": 1.0, "miles": 1.609344, "metres": 0.001, "meters": 0.001, "minutes": 0.001}  # a bare m reads as minutes
_SAMPLE = 40  # stops on which a matrix is compared with the straight lines


def read_travel(
    cells: Cells, stops: Stops, points: Floats | None, on_earth: bool, clock: bool, options: Options, reading: Reading
) -> dict[str, Any]:
    """The instance's fields that say how far and how long. Nothing large is made while questions are open."""
    speed = options.get("speed")
    own_matrix = cells.sheet.matrix is not None
    matrices = (
        {} if any(question.option == "depot" for question in reading.questions) else _matrices(cells, stops, options)
    )
    if clock and not speed and not (options.matrix or own_matrix or "time" in matrices):
        reading.ask(
            "speed",
            f"How fast do vehicles drive on average, in "
            f"{'km' if on_earth else cells.unit('x') or 'units of x and y'} an hour?",
        )
    pace = 60 / speed if speed else 1.0
    if speed and "time" not in matrices:
        reading.notes.append(f"Vehicles drive at {speed:g} {'km/h' if on_earth else 'units an hour'}.")
    unit = "km" if on_earth else cells.unit("x")
    if unit not in ("km", "miles"):
        unit = ""
    if not matrices:
        metric = Metric(on_earth, options.get("rounding", cells.sheet.rounding), options.get("detour", 1.0), pace)
        if reading.questions or points is None:
            return {}
        distance, time = metric.matrices(points)
        return {
            "distance": distance,
            "travel_time": time,
            "metric": metric,
            "units": Units(clock, on_earth, unit, str(metric)),
        }
    straight = Metric(True).matrices(points[:_SAMPLE])[0].sum() if on_earth and points is not None else 0.0
    rule = "from the matrix, as given"
    if "distance" in matrices:
        distance, named = matrices["distance"]
        in_metres = straight and distance[:_SAMPLE, :_SAMPLE].sum() > 100 * straight
        factor = _KM_IN.get(named, 0.001 if in_metres else 1.0) if clock else 1.0
        if factor != 1:
            distance *= factor
            rule = f"from the matrix, converted from {'miles' if factor > 1 else 'metres'}"
        unit = "km" if clock and named in _KM_IN else unit
    if "time" in matrices:
        time = matrices["time"].values
        time *= _minutes_in(matrices["time"], straight, options, reading) if clock else 1
        if "distance" not in matrices:
            distance, unit = time, "min" if clock else ""
            rule = rule if own_matrix else "with no distance matrix, travel time is what is minimised"
    else:
        time = distance * pace if speed else distance
    if points is not None:
        reading.notes.append("Distances and times come from the matrix. Positions serve only the map.")
    return {"distance": sealed(distance), "travel_time": sealed(time), "units": Units(clock, on_earth, unit, rule)}


def _matrices(cells: Cells, stops: Stops, options: Options) -> dict[str, Matrix]:
    """A matrix follows the file's order of rows, with a depot that the file lacks in front."""
    places = {id(row): place for place, row in enumerate(cells.sheet.rows)}
    in_file_order = sorted(range(len(stops.rows)), key=lambda stop: places.get(id(stops.rows[stop]), -1))
    found = {}
    if cells.sheet.matrix is not None and len(cells.sheet.matrix) == len(stops.rows):
        found["distance"] = Matrix(cells.sheet.matrix)
    for kind, data in (("time", options.matrix), ("distance", options.distance_matrix)):
        if data is not None:
            found |= parse_matrices(
                data, [stops.ids[stop] for stop in in_file_order], kind, options.get("decimal"), options.get("encoding")
            )
    order = np.argsort(in_file_order)
    return {kind: matrix._replace(values=matrix.values[np.ix_(order, order)]) for kind, matrix in found.items()}


def _minutes_in(matrix: Matrix, straight_km: float, options: Options, reading: Reading) -> float:
    unit = options.get("matrix_unit") or (matrix.unit if matrix.unit in MINUTES_IN else None)
    sample = matrix.values[:_SAMPLE, :_SAMPLE]
    if not unit and sample.any():
        speed = 60 * straight_km / sample.sum()
        guess = "hours" if speed > 300 else None
        if 0 < speed < 3 or (not straight_km and sample.mean() > 200):
            guess = "seconds"
        if guess:
            reading.ask("matrix_unit", f"The matrix's travel times look like {guess}, not minutes. Are they?", guess)
    reading.notes.append(f"The matrix's travel times were read as {unit or 'minutes'}.")
    return MINUTES_IN[unit or "minutes"]
