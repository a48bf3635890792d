"""Distances and travel times: from the user's matrices, or from coordinates and a speed."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from edfa.io.interpret.cells import Cells
from edfa.io.interpret.options import Options, Reading
from edfa.io.interpret.positions import look_like_degrees
from edfa.io.parse.matrices.entries import Matrix
from edfa.io.text.times import MINUTES_IN
from edfa.model.arrays import Floats, sealed
from edfa.model.geometry import Metric
from edfa.model.units import Units

_KM_IN = {"km": 1.0, "miles": 1.609344, "metres": 0.001}
_SAMPLE = 40  # stops on which a matrix is compared with the straight lines
_MOST_ROUNDED_AWAY = 0.1  # of the distance, without a warning


class Travel(NamedTuple):
    distance: Floats
    time: Floats
    units: Units
    metric: Metric | None = None


def read_travel(
    cells: Cells, matrices: dict[str, Matrix], points: Floats | None, units: Units, options: Options, reading: Reading
) -> Travel | None:
    """`units` says whether there is a clock and a globe. Nothing large is made while questions are open."""
    speed, has_times = options.get("speed"), "time" in matrices
    # No matrix is read before the depot is known.
    awaits_times = reading.asks("depot") and (options.matrix or "time" in cells.sheet.matrix_sheets)
    if units.clock and not (speed or has_times or awaits_times) and cells.sheet.matrix is None:
        unit = "km" if units.geographic else cells.unit("x") or "units of x and y"
        reading.ask("speed", f"How fast do vehicles drive on average, in {unit} an hour?")
    if options.get("road_factor"):
        reading.notes.append("The road factor was not used, since no roads were given.")
    if speed and has_times:
        reading.notes.append("The matrix has the travel times, so the speed was not used.")
    elif speed:
        reading.notes.append(f"Vehicles drive at {speed:g} {'km/h' if units.geographic else 'units an hour'}.")
    named = "km" if units.geographic else cells.unit("x")
    units, pace = replace(units, distance=named if named in ("km", "miles") else ""), 60 / speed if speed else 1.0
    if matrices:
        travel = _from_matrices(matrices, points, units, pace, options, reading)
    elif points is None or reading.questions:
        return None
    else:
        travel = _from_coordinates(cells, points, units, pace, options, reading)
    return _without_return(travel, reading) if cells.sheet.open_routes else travel


def _from_coordinates(
    cells: Cells, points: Floats, units: Units, pace: float, options: Options, reading: Reading
) -> Travel:
    scale = 1.0 if options.get("rounding") else cells.sheet.scale
    rounding = options.get("rounding", cells.sheet.rounding)
    metric = Metric(units.geographic, rounding, options.get("detour", 1.0), pace, scale)
    distance, time = metric.matrices(points)
    if rounding != "none" and np.isfinite(distance[:_SAMPLE]).all():
        exact = replace(metric, rounding="none").matrices(points[:_SAMPLE])[0]
        if np.abs(distance[:_SAMPLE, :_SAMPLE] - exact).sum() > _MOST_ROUNDED_AWAY * exact.sum():
            advice = "Set rounding to none"
            if not units.geographic and look_like_degrees(points):
                advice += " and, if the positions are degrees, say so under coordinates"
            reading.warn(f"The stops lie so close that rounding distorts their distances, or makes them 0. {advice}.")
    return Travel(distance, time, replace(units, rule=str(metric)), metric)


def _from_matrices(
    matrices: dict[str, Matrix], points: Floats | None, units: Units, pace: float, options: Options, reading: Reading
) -> Travel:
    straight_km = None
    if points is not None:
        reading.notes.append("Distances and times come from the matrix. Positions serve only the map.")
        straight_km = Metric(True).matrices(points[:_SAMPLE])[0] if units.geographic else None
    distance = None
    if "distance" in matrices:
        distance, units = _distances(matrices["distance"], straight_km, units, reading)
    if "time" not in matrices:
        assert distance is not None
        return Travel(distance, distance if pace == 1 else sealed(distance * pace), units)
    time = matrices["time"].values
    if units.clock:
        known_km = distance[:_SAMPLE, :_SAMPLE] if distance is not None and units.distance == "km" else straight_km
        time *= _minutes_in(matrices["time"], known_km, options, reading)
    if distance is not None:
        return Travel(distance, sealed(time), units)
    rule = "with no distance matrix, travel time is what is minimised"
    return Travel(
        sealed(time), time, replace(units, distance="min" if units.clock else matrices["time"].unit, rule=rule)
    )


def _distances(matrix: Matrix, straight_km: Floats | None, units: Units, reading: Reading) -> tuple[Floats, Units]:
    """With a clock they are converted to kilometres, as far as their unit is known."""
    distance, named = matrix.values, matrix.unit
    if not named and _usual_ratio(distance, straight_km) > 100:
        named = "metres"
    rule = "from the matrix, as given"
    if named in _KM_IN and (units.clock or named == "km" or matrix.from_router):
        units = replace(units, distance="km")
        if named != "km":
            distance *= _KM_IN[named]
            rule = f"from the matrix, converted from {named}"
    elif units.distance:
        reading.notes.append(f"The matrix's distances were read as {units.distance}.")
    return sealed(distance), replace(units, rule=rule)


def _usual_ratio(values: Floats, km: Floats | None) -> float:
    """The median of a matrix's entries for each kilometre, or NaN. A mean would follow one forbidden leg."""
    if km is None or not (km > 0).any():
        return np.nan
    return float(np.median(values[:_SAMPLE, :_SAMPLE][km > 0] / km[km > 0]))


def _minutes_in(matrix: Matrix, km: Floats | None, options: Options, reading: Reading) -> float:
    unit = options.get("matrix_unit") or (matrix.unit if matrix.unit in MINUTES_IN else None)
    sample = matrix.values[:_SAMPLE, :_SAMPLE]
    if not unit and (sample > 0).any():
        for_a_km = _usual_ratio(sample, km)
        guess = None
        if for_a_km < 0.2:  # which in minutes would be over 300 km/h
            guess = "hours"
        elif for_a_km > 20 or (np.isnan(for_a_km) and sample.mean() > 200):
            guess = "seconds"
        if guess:
            reading.ask("matrix_unit", f"The matrix's travel times look like {guess}, not minutes. Are they?", guess)
        elif np.isnan(for_a_km):
            reading.warn("The matrix does not name its unit. Its travel times were read as minutes (see matrix unit).")
            return 1.0
    reading.notes.append(f"The matrix's travel times were read as {unit or 'minutes'}.")
    return MINUTES_IN[unit or "minutes"]


def _without_return(travel: Travel, reading: Reading) -> Travel:
    """An open route is one whose way back is free."""
    distance = travel.distance.copy()
    time = distance if travel.time is travel.distance else travel.time.copy()
    distance[:, 0] = time[:, 0] = 0
    reading.warn("These are open routes: each ends at its last stop. The way back is shown, but counts as 0.")
    units = replace(travel.units, rule=f"{travel.units.rule}, without the way back")
    return Travel(sealed(distance), sealed(time), units)
