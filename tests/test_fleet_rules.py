"""Each rule of a real fleet, in a case that is worked by hand. Stops lie on a line, and a unit takes a minute."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import edfa
from edfa.model.explain.unserved_text import reason_text
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.unserved import impossible_stops, unserved_stops
from edfa.model.problem.vehicles import Break
from tests.fleets import on_a_line, random_day

TWO = [{"x": 10, "demand": 4}, {"x": 20, "demand": 5}]


def trip_of(instance, route, vehicle=1):
    return schedule(instance, instance.vehicle(vehicle), route)


@pytest.mark.parametrize(
    ("stops", "kept", "broken", "fault"),
    [
        (TWO, {"capacity": 9}, {"capacity": 8}, "carries 9, but its capacity is 8"),
        ([{"x": 10, "pickups": (6,)}, TWO[1]], {"capacity": 11}, {}, "carries 11 after stop 1, but its capacity is 10"),
        (
            TWO,
            {"shift_start": 5, "shift_end": 45},
            {"shift_start": 6, "shift_end": 45},
            "ends at 46, but its shift ends",
        ),
        (TWO, {"max_duration": 40}, {"max_duration": 39}, "works for 40, but its limit is 39"),
        (TWO, {"max_distance": 20, "end": None}, {"max_distance": 20}, "drives 40.00, but its limit is 20.00"),
        (TWO, {"max_stops": 2}, {"max_stops": 1}, "makes 2 stops, but its limit is 1"),
        (
            [TWO[0], {"x": 20, "skills": ("cold", "lift")}],
            {"skills": ("cold", "lift")},
            {"skills": ("cold",)},
            "lacks the skill lift",
        ),
        (
            [{"x": 10, "windows": [(0, 10), (30, 35)]}, {"x": 20, "windows": [(0, 39)]}],
            {},
            {"shift_start": 1},
            "serves stop 2 at 40, but the stop closes at 39",
        ),
        (
            [{"x": 10, "windows": [(10, 10)]}, {"x": 20, "windows": [(20, 20)]}],
            {"rest": Break(15, 12, 20)},
            {"rest": Break(15, 12, 19)},
            "has no time for its break",
        ),
    ],
    ids=["capacity", "pickup", "shift", "duration", "distance", "stops", "skills", "windows", "break"],
)
def test_a_rule_holds_at_its_limit_and_is_named_past_it(stops, kept, broken, fault):
    assert edfa.check(on_a_line(stops, [kept]), [[1, 2]]).violations == ()
    (violation,) = edfa.check(on_a_line(stops, [broken]), [[1, 2]]).violations
    assert violation.startswith("V1 ")
    assert fault in violation


def test_each_kind_of_load_has_its_capacity():
    stops = [{"x": 10, "demand": 1, "other_demands": (3,)}, {"x": 20, "demand": 1, "other_demands": (3,)}]
    day = on_a_line(stops, [{"other_capacities": (5,)}], load_names=("kg", "m³"))
    assert edfa.check(day, [[1, 2]]).violations == ("V1 carries 6 m³, but its capacity is 5 m³.",)


def test_a_set_vehicle():
    day = on_a_line([{"x": 10, "vehicles": (2,)}], [{}, {"driver": "Ada"}])
    assert edfa.check(day, [[1]]).violations == ("V1 serves stop 1, which is only for V2 (Ada).",)
    assert edfa.check(day, [[1]], driven_by=[2]).feasible
    with pytest.raises(edfa.InputError, match="vehicle 3, but the fleet has 2"):
        edfa.check(day, [[1]], driven_by=[3])


def test_own_start_and_end():
    day = on_a_line(TWO, [{"start": 3, "end": 0}, {"start": 3, "end": None}], depots=(0, 25))
    assert [edfa.check(day, [[2, 1]], driven_by=[number]).distance for number in (1, 2)] == [25, 15]


def test_a_vehicle_leaves_late_and_pays_for_the_waiting_that_is_left():
    stops = [{"x": 10, "windows": [(0, 60)]}, {"x": 20, "windows": [(100, 200)], "service": 10}]
    day = on_a_line(stops, [{"fixed_cost": 7, "distance_cost": 0.5, "hour_cost": 30}])
    trip = trip_of(day, [1, 2])
    assert (trip.departure, trip.visits[2].wait, trip.end) == (50, 30, 130)
    assert edfa.check(day, [[1, 2]]).cost == 7 + 0.5 * 40 + 30 * 80 / 60


def test_a_later_window_is_taken_if_that_spares_waiting():
    stops = [{"x": 10, "windows": [(10, 20), (80, 95)]}, {"x": 20, "windows": [(100, 110)]}]
    assert [visit.start for visit in trip_of(on_a_line(stops, [{"hour_cost": 1}]), [1, 2]).visits] == [80, 90, 100, 120]


def test_a_break_is_taken_while_waiting_and_not_by_a_route_that_has_ended():
    stops = [{"x": 10, "windows": [(10, 10)]}, {"x": 20, "windows": [(60, 70)]}]
    day = on_a_line(stops, [{"rest": Break(30, 25, 45)}])
    trip = trip_of(day, [1, 2])
    assert (trip.rest, trip.end) == ((25, 55, 2), 80)
    assert [(visit.id, visit.arrival, visit.start) for visit in trip.agenda[2:4]] == [
        ("(break)", 20, 25),
        ("2", 55, 60),
    ]
    assert trip_of(day, [1]).rest is None


def test_lateness_has_its_cost_and_makes_later_stops_later():
    stops = [{"x": 10, "windows": [(0, 4)]}, {"x": 20, "windows": [(0, 15)]}]
    assert edfa.check(on_a_line(stops, [{}], late_cost=2), [[1, 2]]).cost == 40 + 2 * (6 + 5)
    (violation,) = edfa.check(on_a_line(stops, [{}], late_cost=2, max_late=5), [[1, 2]]).violations
    assert violation == "V1 serves stop 1 at 10, but the stop closes at 4, and at most 5 late is allowed."


def test_only_a_required_stop_must_be_served():
    day = on_a_line([{"x": 1}, {"x": 2, "prize": 9}, {"x": 3, "priority": 0}], [{}], priorities=("high",))
    assert (edfa.check(day, [[1]]).violations, edfa.check(day, [[1]]).cost) == ((), 2 + 9)
    assert edfa.check(day, [[2, 3]]).violations == ("Stop 1 is not visited.",)


def test_one_stop_outweighs_all_of_lower_priority():
    stops = [{"x": 90}, {"x": 50, "priority": 0}, *({"x": x, "priority": 1} for x in (1, 2, 3))]
    day = on_a_line(stops, [{}], priorities=("high", "low"))
    plans = [
        edfa.Solution.from_routes(day, [route], unserved={1} - {*route})
        for route in ([1, 2], [1, 3, 4, 5], [2, 3, 4, 5])
    ]
    assert plans[0] < plans[1] < plans[2]


def test_impossible_is_told_from_not_found():
    stops = [
        {"x": 1, "skills": ("cold",)},
        {"x": 1, "demand": 11},
        {"x": 30, "windows": [(0, 20)]},
        {"x": 1, "demand": 6},
        {"x": 1, "demand": 6, "priority": 0},
        {"x": 40, "prize": 3},
    ]
    day = on_a_line(stops, [{}], priorities=("low",))
    facts = unserved_stops(day, edfa.Solution.from_routes(day, [], unserved=range(1, 7)))
    found = {one.stop: reason_text(day, one) for one in facts}
    assert found[1] == "Impossible: no vehicle has the skill cold."
    assert found[2] == "Impossible: the stop's load is 11, but the largest vehicle that may serve it carries 10."
    assert found[3] == "Impossible: the stop closes at 20, but the earliest arrival is 30 (10 late)."
    assert found[4].startswith("Not found")
    assert "10, but the deliveries of all the day's stops of this or a higher priority add up to 12" in found[5]
    assert "prize of 3" in found[6]


def test_a_stop_that_a_detour_reaches_in_time_is_not_impossible():
    day = on_a_line([{"x": 5}, {"x": 10, "windows": [(0, 12)]}], [{}])
    time = day.travel_time.copy()
    time[0, 2] = 30
    assert impossible_stops(replace(day, travel_time=time)) == {}


def shortest_day(instance, vehicle, route):
    """By trying every whole minute of departure, every window and every place for the break."""
    opens, closes = instance.working_hours(vehicle)
    departures, shortest = np.arange(opens, 420), math.inf
    for windows, rest_at in product(
        product(*(instance.windows[stop] for stop in route)), range(-1, 2 * len(route) + 1)
    ):
        if rest_at >= 0 and not vehicle.rest:
            continue
        clock, is_feasible, here = departures.copy(), np.ones(len(departures), bool), vehicle.start
        tasks = []
        for stop, window in zip(route, windows, strict=True):
            tasks += [(-math.inf, math.inf, instance.travel_time[here, stop]), (*window, instance.service[stop])]
            here = stop
        if rest_at >= 0:
            tasks.insert(rest_at, (vehicle.rest.opens, vehicle.rest.closes, vehicle.rest.minutes))
        for earliest, latest, length in tasks:
            is_feasible &= np.maximum(clock, earliest) <= latest
            clock = np.maximum(clock, earliest) + length
        clock += 0 if vehicle.end is None else instance.travel_time[here, vehicle.end]
        is_feasible &= clock <= (closes if rest_at >= 0 or not vehicle.rest else min(closes, vehicle.rest.closes))
        shortest = min(shortest, (clock - departures)[is_feasible].min(initial=math.inf))
    return shortest


ON_TIME = ("late", "ends_after_shift", "ends_after_depot_closes", "no_break", "break_overlaps_drive")


def test_no_way_to_drive_a_route_is_shorter_than_the_schedule():
    rng, feasible = np.random.default_rng(1), 0
    for seed in range(400):
        day = random_day(seed, customers=4)
        whole = day.travel_time.round()
        day = replace(day, travel_time=whole, stated_rules=replace(day.rules, late_cost=None))
        vehicle, route = day.vehicle(1)._replace(max_duration=math.inf), (1 + rng.permutation(4)[:3]).tolist()
        trip = schedule(day, vehicle, route)
        is_late = any(one.kind in ON_TIME for one in trip_violations(day, vehicle, trip))
        assert shortest_day(day, vehicle, route) == (math.inf if is_late else trip.duration), seed
        feasible += not is_late
    assert feasible > 100
