"""Make the distances and travel times from the user's matrices, or from positions and a speed."""

from dataclasses import replace
from typing import NamedTuple

from edfa.io.reader.mapping import Mapping, Travel
from edfa.io.text.times import MINUTES_IN
from edfa.model.arrays import Floats, sealed
from edfa.model.problem.geometry import Metric
from edfa.model.problem.units import Basis, Units

KM_IN = {"km": 1.0, "miles": 1.609344, "metres": 0.001}


class Legs(NamedTuple):
    distance: Floats
    time: Floats
    units: Units
    metric: Metric | None = None


def read_legs(mapping: Mapping, points: Floats | None, units: Units) -> Legs:
    """Return the distances and times. `units` says whether times are on a clock, and positions on Earth."""
    travel, named = mapping.travel, "km" if units.geographic else mapping.stops.unit("x")
    units = replace(units, distance=named if named in ("km", "miles") else "")
    pace = 60 / travel.speed if travel.speed else 1.0
    if travel.matrices:
        legs = _from_matrices(travel, units, pace)
    else:
        assert points is not None
        metric = Metric(units.geographic, travel.rounding, travel.detour, pace, travel.scale)
        legs = Legs(*metric.matrices(points), replace(units, rule=str(metric), basis=Basis.STRAIGHT_LINES), metric)
    return _without_return(legs) if mapping.stops.sheet.open_routes else legs


def _from_matrices(travel: Travel, units: Units, pace: float) -> Legs:
    """Convert times to minutes if there is a real clock, and distances to kilometres if their unit is known."""
    times, distances = travel.matrices.get("time"), travel.matrices.get("distance")
    time = times and sealed(_scaled(times.values, MINUTES_IN[times.unit] if units.clock else 1))
    if distances is None:
        assert times and time is not None
        rule = "there is no distance matrix, so travel time is minimised"
        return Legs(time, time, replace(units, distance="min" if units.clock else times.unit, rule=rule))
    distance, units = distances.values, replace(units, rule="from the matrix, as given")
    if distances.unit in KM_IN and (units.clock or distances.unit == "km" or distances.from_router):
        rule = units.rule if distances.unit == "km" else f"from the matrix, converted from {distances.unit}"
        distance, units = _scaled(distance, KM_IN[distances.unit]), replace(units, distance="km", rule=rule)
    distance = sealed(distance)
    return Legs(distance, sealed(_scaled(distance, pace)) if time is None else time, units)


def _scaled(values: Floats, factor: float) -> Floats:
    """Multiply a matrix. It may be large, so it is not copied if the factor is 1."""
    return values if factor == 1 else values * factor


def _without_return(legs: Legs) -> Legs:
    """Make the way back to the depot free, so that each route ends at its last stop."""
    distance = legs.distance.copy()
    time = distance if legs.time is legs.distance else legs.time.copy()
    distance[:, 0] = time[:, 0] = 0
    return Legs(sealed(distance), sealed(time), replace(legs.units, rule=f"{legs.units.rule}, without the way back"))
