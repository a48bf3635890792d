"""A real fleet's instance as kernels read it. Vehicles that are alike are one kind, with a count."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from edfa._kernels.by_reference import by_reference
from edfa._kernels.jit import Array, record
from edfa._kernels.problem import SLACK, read_only
from edfa._kernels.shared.search_data import search_data_of
from edfa.model.plan.objective import Objective
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import FleetRules
from edfa.model.problem.vehicles import Vehicle

PRIZED, NEVER = -1, -2  # the tier of a stop with a prize, and of one that no vehicle can serve
DELIVERED, COLLECTED = 0, 1

_TIE_BREAK = 1e-6  # where distance is free, a mean trip still costs this share of a vehicle
_VEHICLE_TIE_BREAK = 1e-4  # where vehicles settle a tie, each costs this share of a mean trip more


# `ready` and `due` span all of a place's windows, and any lateness that is allowed. `demand` is its first load.
# A `tier` is a level of priority, and 0 is the highest. Plans are compared by the `weight` of their unserved stops in
# each `grade`, from grade 0 on. Each tier is a grade of its own, but priorities that add up all share grade 0.
PLACE = record("ready due service setup demand prize weight", "tier grade site windows")
KIND = record(
    "shift_start shift_end max_duration max_distance capacity fixed per_distance per_time per_drive "
    "break_length break_opens break_closes",
    "start end count has_break always_rests",
)
TERMS = record(
    "late_cost max_late target_duration balance_weight pace",
    # The flags let kernels skip the rules that an instance lacks. A stop is intricate if it has several windows,
    # soft windows or a setup time.
    "customers tiers has_times has_durations has_intricate_stops has_one_plain_load has_prizes prices_times "
    "prices_driving",
)
ALONE = record("cost warp excess")


@by_reference
class FleetData(NamedTuple):
    distance: Array
    time: Array
    distance_into: Array  # transposed, so that all legs of one customer lie together in memory
    time_into: Array
    places: Array
    windows: Array  # by place and window: when it opens and closes
    loads: Array  # by place and kind of load: delivered and collected, in mean amounts
    kinds: Array
    capacities: Array  # by kind of vehicle and of load
    allowed: Array  # by place and kind of vehicle
    alone: Array  # by customer and kind: a route with no other stop. `price_lone_routes` fills it in.
    nearest: Array
    before: Array
    after: Array
    orders: Array  # as in `SearchData`, and so are the three lists above
    terms: Array  # one record, with the prices and flags that hold for the whole instance


def fleet_data_of(instance: Instance, objective: Objective, impossible: Collection[int]) -> FleetData:
    rules = instance.rules
    plain, size = search_data_of(instance), len(instance.demand)
    matrices = plain.distance, plain.time, plain.distance_into, plain.time_into
    if any(vehicle.end is None for vehicle in rules.vehicles):  # open routes end at an extra place, 0 from all others
        padded = {id(matrix): read_only(np.pad(matrix, (0, 1))) for matrix in matrices}
        matrices = tuple(padded[id(matrix)] for matrix in matrices)
    vehicles = [group[0] for group in rules.kinds]
    loads, capacities = _loads(instance, vehicles)
    kinds, windows = _kinds(instance, rules, objective, capacities), _windows(instance)
    places = np.zeros(size, PLACE)
    places["ready"], places["due"] = instance.ready, _widened(instance.due + rules.lateness_allowed)
    places["service"], places["demand"] = instance.service, loads[:, 0, DELIVERED]
    places["prize"] = [needs.prize or 0.0 for needs in rules.needs]
    places["tier"] = [PRIZED if (tier := rules.tier(stop)) is None else tier for stop in range(size)]
    places["tier"][[*instance.depots, *impossible]] = NEVER
    places["grade"], places["weight"] = places["tier"], 1.0
    if rules.priority_points:
        places["grade"] = np.minimum(places["tier"], 0)
        places["weight"] = np.array(rules.tier_weights, float)[np.maximum(places["tier"], 0)]
    places["setup"], sites = [needs.setup for needs in rules.needs], dict[int, int]()
    places["site"] = [k if one.site is None else sites.setdefault(one.site, k) for k, one in enumerate(rules.needs)]
    places["windows"] = [len(needs.windows) or 1 for needs in rules.needs]
    allowed = _allowed(rules, vehicles)
    bulk, choice = loads.max(axis=2).sum(axis=1), allowed @ kinds["count"]
    orders = [-bulk] * 4 + list(plain.orders[4:]) + [choice - bulk / (bulk.max() + 1)] * 3 * (not allowed.all())
    if (places["tier"] == PRIZED).any():
        orders += [-places["prize"]] * 3
    alone = np.zeros((instance.customers + 1, len(kinds)), ALONE)
    terms = _terms(instance, rules, objective, places, kinds, loads)
    lists = (plain.nearest, plain.before, plain.after, np.array(orders))
    return FleetData(*matrices, places, windows, loads, kinds, capacities, allowed, alone, *lists, terms)


def _widened(limits: Array) -> Array:
    return limits + SLACK * np.abs(limits)


def _loads(instance: Instance, vehicles: list[Vehicle]) -> tuple[Array, Array]:
    """Return the loads and capacities in mean amounts. A limit on stops is one more load, and each stop takes 1."""
    stops = range(len(instance.demand))
    loads = np.array([(instance.deliveries[stop], instance.pickups[stop]) for stop in stops]).transpose(0, 2, 1)
    capacities = np.array([vehicle.capacities for vehicle in vehicles])
    if any(vehicle.max_stops < np.inf for vehicle in vehicles):
        loads = np.concatenate([loads, np.tile([1.0, 0.0], (len(loads), 1, 1))], axis=1)
        capacities = np.column_stack([capacities, [vehicle.max_stops for vehicle in vehicles]])
    means = loads.max(axis=2).mean(axis=0)
    means[means == 0] = 1
    return np.ascontiguousarray(loads / means[:, None]), np.ascontiguousarray(_widened(capacities / means))


def _kinds(instance: Instance, rules: FleetRules, objective: Objective, capacities: Array) -> Array:
    kinds = np.zeros(len(rules.kinds), KIND)
    for kind, group in zip(kinds, rules.kinds, strict=True):
        vehicle = group[0]
        opens, closes = instance.working_hours(vehicle)
        kind["shift_start"], kind["shift_end"] = opens + instance.service[vehicle.start], _widened(closes)
        kind["max_duration"], kind["max_distance"] = _widened(np.array([vehicle.max_duration, vehicle.max_distance]))
        kind["start"], kind["end"] = vehicle.start, len(instance.demand) if vehicle.end is None else vehicle.end
        kind["count"], kind["per_distance"] = len(group), 1.0
        if objective.name == "cost" and rules.prices_vehicles:
            kind["fixed"], kind["per_time"] = vehicle.fixed_cost, vehicle.hour_cost / 60
            kind["per_distance"], kind["per_drive"] = vehicle.distance_cost, vehicle.driving_hour_cost / 60
        if vehicle.rest:
            kind["has_break"], kind["break_length"] = True, vehicle.rest.minutes
            kind["always_rests"] = vehicle.always_rests
            kind["break_opens"], kind["break_closes"] = vehicle.rest.opens, _widened(vehicle.rest.closes)
    kinds["capacity"] = capacities[:, 0]
    reach, hours = instance.distance[0].mean() or 1.0, instance.travel_time[0].mean()
    usual = (kinds["fixed"] + kinds["per_distance"] * reach + (kinds["per_time"] + kinds["per_drive"]) * hours).mean()
    kinds["fixed"] += _VEHICLE_TIE_BREAK * usual * objective.ties_by_vehicles
    kinds["per_distance"][kinds["per_distance"] == 0] = _TIE_BREAK * usual / reach
    return kinds


def _windows(instance: Instance) -> Array:
    each = [instance.windows[stop] for stop in range(len(instance.demand))]
    windows = np.zeros((len(each), max(map(len, each)), 2))
    for stop, own in enumerate(each):
        windows[stop, : len(own)] = own
    windows[:, :, 1] = _widened(windows[:, :, 1])
    return windows


def _allowed(rules: FleetRules, vehicles: list[Vehicle]) -> Array:
    distinct = {(needs.skills, needs.vehicles): needs for needs in rules.needs}
    rows = {key: [needs.admits(vehicle) for vehicle in vehicles] for key, needs in distinct.items()}
    return np.array([rows[needs.skills, needs.vehicles] for needs in rules.needs], np.uint8)


def _terms(
    instance: Instance, rules: FleetRules, objective: Objective, places: Array, kinds: Array, loads: Array
) -> Array:
    terms = np.zeros(1, TERMS)
    terms["late_cost"], terms["max_late"] = rules.late_cost or 0.0, rules.lateness_allowed
    terms["target_duration"], terms["balance_weight"] = objective.target_duration, objective.balance_weight
    terms["pace"] = instance.travel_time[0].sum() / (instance.distance[0].sum() or 1) or 1.0
    terms["customers"], terms["tiers"] = instance.customers, len(rules.priorities) + 1
    has_durations = rules.balance or kinds["per_time"].any() or np.isfinite(kinds["max_duration"]).any()
    has_deadlines = np.isfinite(instance.due).any() or np.isfinite(kinds["shift_end"]).any() or kinds["has_break"].any()
    terms["has_durations"], terms["has_times"] = has_durations, has_durations or has_deadlines
    terms["has_intricate_stops"] = rules.late_cost is not None or (places["windows"] > 1).any() or places["setup"].any()
    terms["prices_driving"] = rules.prices_driving
    terms["has_one_plain_load"] = loads.shape[1] == 1 and not loads[:, :, COLLECTED].any()
    terms["prices_times"] = rules.balance or bool(rules.late_cost) or any(one.hour_cost for one in rules.vehicles)
    terms["has_prizes"] = (places["tier"] == PRIZED).any()
    return terms
