"""Decide where times and distances come from, and guess the units of a matrix."""

import numpy as np

from edfa.io.parse.matrices.entries import Matrices
from edfa.io.reader.builder.travel import KM_IN
from edfa.io.reader.cells import Cells
from edfa.io.reader.mapping import Travel
from edfa.io.reader.questions import Inquiry
from edfa.io.text.times import MINUTES_IN
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.problem.geometry import Metric
from edfa.model.problem.units import Units
from edfa.model.words import listing

_SAMPLE = 40  # the number of stops on which a matrix is compared with the straight lines
_MOST_ROUNDED_AWAY = 0.1  # the share of the distance that rounding may change without a question
_TOWN_SPEED = 30  # km/h


def find_travel(stops: Cells, matrices: Matrices, points: Floats | None, units: Units, inquiry: Inquiry) -> Travel:
    """Choose roads, a matrix or straight lines. Ask for the speed or the rounding if that is needed."""
    options, sheet = inquiry.options, stops.sheet
    speed, rounding = options.get("speed"), options.get("rounding", sheet.rounding)
    if options.roads and matrices:
        raise InstanceError("There are both roads and a matrix of your own. Give only one of them.")
    if options.roads and not units.geographic:
        raise InstanceError("Roads need stops with latitude and longitude, or with addresses that are looked up.")
    # No matrix is read before the depot is known.
    has_times = "time" in matrices or (inquiry.asks("depot") and bool(options.matrix or "time" in sheet.matrix_tables))
    if units.clock and not (options.roads or has_times) and not (sheet.unitless and sheet.router_matrices):
        unit = "km" if units.geographic else stops.unit("x") or "units of x and y"
        text = f"How fast do vehicles drive on average, in {unit} per hour?"
        speed = inquiry.decide("speed", text, _TOWN_SPEED if unit == "km" else None)
    idle = ["speed", "detour", "rounding"] if options.roads else ["road_factor", *["speed"] * has_times]
    if unused := [name.replace("_", " ") for name in idle if options.get(name)]:
        inquiry.note(f"The travel times do not depend on these answers: the {listing(unused)}.")
    elif speed:
        inquiry.note(f"Vehicles drive at {speed:g} {'km/h' if units.geographic else 'units per hour'}.")
    scale = 1.0 if options.get("rounding") else sheet.scale
    if matrices:
        matrices = _with_units(matrices, points if units.geographic else None, units, inquiry)
    elif points is not None and rounding != "none" and not options.get("rounding"):
        exact = Metric(units.geographic).matrices(points[:_SAMPLE])[0]
        rounded = Metric(units.geographic, rounding, scale=scale).matrices(points[:_SAMPLE])[0]
        if np.abs(rounded - exact).sum() > _MOST_ROUNDED_AWAY * exact.sum():
            text = "The stops lie so close that the file's rounding distorts their distances, or makes them 0."
            inquiry.ask(
                "rounding", f"{text} How should distances be rounded? If x and y are degrees, say so too.", "none"
            )
    if sheet.open_routes:
        inquiry.note("These are open routes: each ends at its last stop. The way back is shown, but counts as 0.")
    road_factor, detour = options.get("road_factor", 1.0), options.get("detour", 1.0)
    return Travel(options.roads, road_factor, matrices, speed, detour, rounding, scale)


def _with_units(matrices: Matrices, lon_lat: Floats | None, units: Units, inquiry: Inquiry) -> Matrices:
    """Give each matrix its unit. If a matrix names none, compare it with the straight lines between the stops."""
    km = None if lon_lat is None else Metric(on_earth=True).matrices(lon_lat[:_SAMPLE])[0]
    if distances := matrices.get("distance"):
        if not distances.unit and _median_per_km(distances.values, km) > 100:
            matrices = matrices | {"distance": (distances := distances._replace(unit="metres"))}
        if distances.unit in KM_IN or km is not None:
            km = distances.values[:_SAMPLE, :_SAMPLE] * KM_IN.get(distances.unit, 1.0)
            inquiry.note(f"The matrix's distances were read as {distances.unit or 'km'}.")
    if not (times := matrices.get("time")) or not units.clock:
        return matrices
    unit, sample = inquiry.options.get("matrix_unit") or times.unit, times.values[:_SAMPLE, :_SAMPLE]
    if unit not in MINUTES_IN:
        unit, for_a_km = "minutes", _median_per_km(sample, km)
        # Less than 0.2 minutes for a kilometre would be over 300 km/h.
        if sample.any() and (for_a_km < 0.2 or for_a_km > 20 or (np.isnan(for_a_km) and sample.mean() > 200)):
            likely = "hours" if for_a_km < 0.2 else "seconds"
            unit = inquiry.ask("matrix_unit", f"The matrix's times look like {likely}. What is their unit?", likely)
        inquiry.defaults.append(f"The matrix names no unit, so its travel times were read as {unit}.")
    else:
        inquiry.note(f"The matrix's travel times were read as {unit}.")
    return matrices | {"time": times._replace(unit=unit)}


def _median_per_km(values: Floats, km: Floats | None) -> float:
    """Return the median of a matrix's entries for each kilometre, or NaN. One huge entry would distort a mean."""
    if km is None or not (km > 0).any():
        return np.nan
    return float(np.median(values[:_SAMPLE, :_SAMPLE][km > 0] / km[km > 0]))
