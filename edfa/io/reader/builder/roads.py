"""Make the distances and times on roads, and find the stops that lie far from a road or that no road reaches."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edfa.io.reader.builder.travel import Legs
from edfa.io.reader.mapping import Travel
from edfa.io.roads.pieces import NO_ROAD, points_of
from edfa.model.arrays import Floats, sealed
from edfa.model.errors import InstanceError
from edfa.model.problem.geometry import Metric
from edfa.model.problem.instance import Instance
from edfa.model.problem.units import Basis, Units
from edfa.model.words import counted, listing

_FAR = 200  # metres from a road
_OFF_THE_MAP = 5000
_PACE = 1.2  # minutes a kilometre, for the legs that no plan may use


class Reach(NamedTuple):
    joined: NDArray[np.bool_]  # for each two stops, whether a road leads from the first to the second
    moved: NDArray[np.int32]  # for each stop, the metres to its nearest road
    warnings: list[str]


def road_legs(travel: Travel, points: Floats, units: Units) -> tuple[Legs, Reach]:
    assert travel.roads
    table, factor, warnings = travel.roads.table(points), travel.road_factor, []
    index = table.index(points_of(points))
    tenths, moved = table.tenths[:, index[:, None], index], table.moved[index]
    is_on_the_map = moved <= _OFF_THE_MAP
    joined = (tenths[0] != NO_ROAD) & is_on_the_map & is_on_the_map[:, None]
    time, distance = tenths[0] * (factor / 600), tenths[1] / 10_000
    if not joined.all():
        straight = Metric(on_earth=True).matrices(points)[0]
        by_the_depot = ~joined & joined[:, :1] & joined[:1]  # The router may have missed a way by the depot.
        for matrix, pace in ((time, _PACE), (distance, 1.0)):
            np.copyto(matrix, matrix[:, :1] + matrix[:1], where=by_the_depot)
            np.copyto(matrix, straight * pace, where=~joined & ~by_the_depot)
            np.fill_diagonal(matrix, 0)
        np.fill_diagonal(by_the_depot, False)
        if by_the_depot.any():
            warnings.append(
                f"For {counted(by_the_depot.sum(), 'leg')} with no direct road, the way via the depot is used."
            )
    rule = f"on roads, by OSRM{f', with its times multiplied by {factor:g}' if factor != 1 else ''}"
    legs = Legs(sealed(distance), sealed(time), replace(units, distance="km", rule=rule, basis=Basis.ROADS))
    return legs, Reach(joined, moved, warnings)


def within_reach(instance: Instance, reach: Reach) -> Instance:
    """Allow each stop only the vehicles that can get there and back, and warn of stops that are far from a road."""
    moved, label, warnings = reach.moved.tolist(), instance.label, [*instance.warnings, *reach.warnings]
    for depot in instance.depots:
        if moved[depot] > _OFF_THE_MAP:
            raise InstanceError(
                f"The depot {label(depot)} lies {_length_text(moved[depot])} from the nearest road. "
                "Is the map for this region, and does the latitude come first?"
            )
    instance, cut_off = _with_able_vehicles(instance, reach.joined)
    if len(cut_off) == instance.customers:
        raise InstanceError("No road leads from the depot to any stop and back. Check the depot, and the map's region.")
    far = sorted((stop for stop, metres in enumerate(moved) if metres > _FAR), key=moved.__getitem__, reverse=True)
    each = (f"{label(stop)} by {_length_text(moved[stop])}" for stop in far if stop not in cut_off)
    if names := listing(each, 40, 120):
        warnings.append(
            f"These stops were moved to the nearest road, and the way from that road is not counted: {names}."
        )
    if cut_off:
        away = {stop: f", {_length_text(moved[stop])} from the map's roads" for stop in far}
        each = (label(stop) + away.get(stop, "") for stop in cut_off)
        warnings.append(f"No road leads there and back, so no plan serves {listing(each, 40, 120)}.")
    doubts = dict(instance.origin.doubts)
    texts = [(stop, f"It lies {_length_text(moved[stop])} from the nearest road.") for stop in far]
    for stop, text in texts + [(stop, "No road leads there and back.") for stop in cut_off]:
        doubts[instance.ids[stop]] = f"{doubts.get(instance.ids[stop], '')} {text}".strip()
    cut_off_ids = frozenset(instance.ids[stop] for stop in cut_off)
    return replace(instance, warnings=tuple(warnings)).with_origin(doubts=doubts, cut_off=cut_off_ids)


def _with_able_vehicles(instance: Instance, joined: NDArray[np.bool_]) -> tuple[Instance, list[int]]:
    """Allow each stop only the vehicles that can reach it. Also return the stops that no vehicle can reach."""
    if joined.all():
        return instance, []
    rules, cut_off = instance.rules, []
    ends = {(vehicle.start, vehicle.end) for vehicle in rules.vehicles}
    reaches = {(start, end): joined[start] & (True if end is None else joined[:, end]) for start, end in ends}
    needs = list(rules.needs)
    for stop in range(1, instance.customers + 1):
        if not all(row[stop] for row in reaches.values()):
            able = [one.number for one in rules.vehicles if reaches[one.start, one.end][stop]]
            wanted = needs[stop].vehicles
            needs[stop] = needs[stop]._replace(vehicles=tuple(one for one in able if wanted is None or one in wanted))
            if not able:
                cut_off.append(stop)
    if tuple(needs) == rules.needs:
        return instance, []
    return instance.with_rules(needs=tuple(needs)), cut_off


def _length_text(metres: int) -> str:
    return f"{metres} m" if metres < 1000 else f"{metres / 1000:,.1f} km"
