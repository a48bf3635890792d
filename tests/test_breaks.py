"""A break on the road: in the schedule, the checker, the search, the files and the planner's day."""

import json
from dataclasses import replace

import numpy as np
import pytest

import edfa
from edfa.model.explain.unserved_text import reason_text
from edfa.model.explain.violation_text import violation_text
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.trip import Rest
from edfa.model.plan.unserved import impossible_stops
from edfa.model.problem.vehicles import Break
from edfa.planning.progress import set_clock, take_out
from edfa.planning.situation import Situation
from tests.days import day_of, planned
from tests.fleets import on_a_line

FAR = [{"x": 100, "windows": [(120, 125)], "service": 10}]

# At 60 km/h, each of the three drives takes two hours or more.
LONG_DRIVES = """id,type,x_km,y_km,window,service,shift,break
Yard,depot,0,0,6:00-20:00,,,
Mill,,120,0,{mill},10,,
Farm,,240,0,{farm},10,,
Lorry,vehicle,,,,,6:00-{end},30 min {rest}
"""
OUTWARD = LONG_DRIVES.format(mill="8:00-8:05", farm="10:40-10:45", end="20:00", rest="9:00-9:30")
HOMEWARD = LONG_DRIVES.format(mill="8:00-8:05", farm="10:10-10:15", end="15:00", rest="12:00-12:30")


def trip_of(day, route):
    return schedule(day, day.vehicle(1), route)


def test_a_break_interrupts_a_drive_if_no_stop_has_time_for_it():
    day = on_a_line(FAR, [{"rest": Break(20, 40, 60)}])
    trip = trip_of(day, [1])
    assert (trip.rest, trip.rests_on_the_road, trip.driven_before_rest) == ((40, 60, 0), True, 40)
    assert [(visit.id, visit.arrival, visit.departure) for visit in trip.agenda[1:]] == [
        ("(break)", 40, 60),
        ("1", 120, 130),
        ("0", 230, 230),
    ]
    assert edfa.solve(day, successors=200).best.routes == [[1]]


def test_a_break_stays_at_a_stop_even_if_the_road_would_cost_less():
    """The driver waits at the stop until the break may start, and the search counts that time too."""
    stops = [{"x": 100, "windows": [(100, 100)]}]
    day = on_a_line(stops, [{"rest": Break(20, 140, 160), "hour_cost": 60}])
    result = edfa.solve(day, successors=200)
    assert (result.trips[0].rest, result.trips[0].rests_on_the_road) == ((140, 160, 1), False)
    assert (result.best.cost, result.history[-1].swarm[0].cost) == pytest.approx((260, 260))


def test_the_checker_finds_a_break_that_takes_no_time_from_the_drive():
    day = on_a_line([{"x": 100}], [{"rest": Break(20, 40, 60)}])
    unbroken = schedule(day, day.vehicle(1)._replace(rest=None), [1])
    forged = unbroken._replace(rest=Rest(40, 60, 0), rests_on_the_road=True)
    (violation,) = trip_violations(day, day.vehicle(1), forged)
    assert violation_text(day, violation) == "V1 has no time for both its break and the drive to 1."


def test_a_stop_is_impossible_if_the_break_leaves_no_time_for_it():
    assert impossible_stops(on_a_line(FAR, [{"rest": Break(25, 40, 60)}])) == {}
    day = on_a_line(FAR, [{"rest": Break(26, 40, 60)}])
    reason = reason_text(day, impossible_stops(day)[1])
    assert reason.endswith("V1 has no time for both this stop and its break, which must start between 40 and 60.")


def can_be_driven(day, route, rest_start):
    """Follow the route minute by minute, with the break at this time or with none."""
    vehicle, clock, here = day.vehicle(1), 0, 0
    pause = range(0) if rest_start is None else range(rest_start, rest_start + vehicle.rest.minutes)
    for stop in [*route, 0]:
        for _ in range(int(day.travel_time[here, stop])):
            clock = (pause.stop if clock in pause else clock) + 1
        clock, here = max(clock, int(day.ready[stop])), stop
        if pause and clock < pause.stop and clock + day.service[stop] > pause.start:
            clock = pause.stop
        if clock > day.due[stop]:
            return False
        clock += int(day.service[stop])
    return clock <= (vehicle.shift_end if pause else min(vehicle.shift_end, vehicle.rest.closes))


def test_a_route_keeps_its_rules_exactly_if_some_minute_suits_the_break():
    rng, on_the_road = np.random.default_rng(3), 0
    for _ in range(300):
        places = rng.choice(np.arange(1, 70), 3, replace=False).tolist()
        openings = np.cumsum(np.abs(np.diff([0, *places])) + rng.integers(0, 20, 3)).tolist()
        stops = [
            {"x": x, "windows": [(opens, opens + 15)], "service": 5} for x, opens in zip(places, openings, strict=True)
        ]
        opens = int(rng.integers(10, 150))
        day = on_a_line(stops, [{"rest": Break(12, opens, opens + 6), "shift_end": openings[-1] + places[-1] + 25}])
        is_possible = any(can_be_driven(day, [1, 2, 3], start) for start in [None, *range(opens, opens + 7)])
        assert edfa.check(day, [[1, 2, 3]]).feasible == is_possible
        on_the_road += trip_of(day, [1, 2, 3]).rests_on_the_road
    assert on_the_road > 30


def test_the_files_show_a_break_on_the_road(read, tmp_path):
    day = read(OUTWARD, speed=60)
    result = edfa.solve(replace(day, names=("", "Old mill", "")), successors=200)
    for ending in ("html", "csv", "json"):
        result.save(tmp_path / f"plan.{ending}")
    assert "Break on the road" in (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "(break),on the road,9:00,0.0,9:00,9:30" in (tmp_path / "plan.csv").read_text(encoding="utf-8")
    assert json.loads((tmp_path / "plan.json").read_text())["trips"][0]["break_on_the_road"]


def test_a_map_shows_the_break_between_its_stops(tmp_path):
    day = on_a_line([{"x": 10, "windows": [(12, 12)]}], [{"rest": Break(2, 4, 6)}])
    day = replace(day, units=replace(day.units, geographic=True))
    edfa.solve(day, successors=200).save(tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    (point,) = (one["geometry"] for one in features if one["properties"].get("stop") == "(break)")
    assert point["coordinates"] == pytest.approx([4, 0])


@pytest.mark.parametrize("table", [OUTWARD, HOMEWARD], ids=["outward", "homeward"])
def test_setting_the_time_does_not_move_a_break_on_the_road(table):
    day = planned(day_of(table, speed=60.0), 200)
    (trip,) = Situation(day).trips.values()
    assert trip.rests_on_the_road
    for now in range(350, 920, 15):
        day = set_clock(day, now)
        situation = Situation(day)
        assert (situation.trips[1], situation.figures.broken_rules) == (trip, 0), now


def test_a_past_break_on_the_road_stays_whatever_changes_later():
    day = set_clock(planned(day_of(OUTWARD, speed=60.0), 200), 11 * 60)
    for changed in (replace(day, slower_by=20), take_out(day, "Lorry")):
        situation = Situation(changed)
        trip = situation.trips[1]
        assert (trip.rest, trip.rests_on_the_road, situation.faults(trip)) == ((540, 570, 1), True, [])
