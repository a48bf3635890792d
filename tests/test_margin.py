"""A plan on clock times has time to spare before its stops close, unless that would cost a stop or a vehicle."""

import json
from dataclasses import replace

import numpy as np
import pytest

import edfa
from edfa.cli import main
from edfa.io.instance_json import instance_json, parse_instance_json
from edfa.model.plan.batch import Batch, check_batch
from edfa.model.plan.margin import shortfall
from edfa.model.plan.scheduler import schedule
from edfa.model.problem.units import Units
from edfa.planning.handing_out import handout_of
from edfa.planning.reading import instance_of
from edfa.planning.situation import Situation
from edfa.planning.solving import improve
from tests.days import bakery_day, bakery_sheets, day_of, planned, search
from tests.fleets import random_day
from tests.instances import random_instance

# At the speed 60, a unit of distance takes a minute.
HEAD = "id,x,y,from,until,service\ndepot,0,0,8:00,,0\n"
WAITING = HEAD + "A,10,0,8:00,9:00,10\nB,20,0,11:00,12:00,10\n"
# The shortest tour reaches C at 8:32, after A and B. With C before B, the tour is longer and has time to spare.
DETOUR = HEAD + "A,10,0,8:00,8:20,1\nB,10,10,8:00,12:00,1\nC,0,10,8:00,8:33,1\n"
# One vehicle reaches B two minutes before it closes. Only a second vehicle could be there sooner.
RUSH = HEAD + "A,10,0,8:00,8:16,10\nB,20,0,8:25,8:32,10\n"
FLEET = "vehicle,capacity\nVan,9\nSpare,9\n"


@pytest.fixture(params=["plain", "fleet"])
def load(request, tmp_path):
    def load(stops, **answers):
        (tmp_path / "stops.csv").write_text(stops)
        (tmp_path / "fleet.csv").write_text(FLEET)
        fleet = tmp_path / "fleet.csv" if request.param == "fleet" else None
        return edfa.load(tmp_path / "stops.csv", speed=60, fleet=fleet, **answers)

    return load


@pytest.mark.parametrize(("margin", "start"), [(None, 535), (0, 540), (20, 520), (90, 490)])
def test_a_vehicle_leaves_early_enough_for_the_margin_and_no_earlier(load, margin, start):
    (trip,) = edfa.solve(load(WAITING, margin=margin), successors=200).trips
    assert (trip.calls[0].start, trip.end) == (start, 690)


def test_a_vehicle_comes_early_for_an_appointment(load):
    result = edfa.solve(load(HEAD + "A,10,0,9:00,9:00,10\n"), successors=200)
    assert (result.trips[0].calls[0].arrival, result.trips[0].calls[0].start, result.tight) == (535, 540, {})


def test_the_margin_is_worth_a_detour(load):
    assert edfa.solve(load(DETOUR, margin=0), successors=500).trips[0].stops == ["A", "B", "C"]
    result = edfa.solve(load(DETOUR), successors=500)
    assert (result.trips[0].stops, result.tight) == (["A", "C", "B"], {})


def test_the_planner_searches_for_the_margin_too():
    (trip,) = Situation(planned(day_of(DETOUR, speed=60.0), 500)).trips.values()
    assert trip.stops == ["A", "C", "B"]


def test_the_margin_is_not_worth_a_vehicle_and_the_tight_stop_is_marked(load, tmp_path):
    result = edfa.solve(load(RUSH), successors=500)
    assert (result.best.vehicles, result.tight) == (1, {"B": 2})
    assert "Tight stops, with less than 5 min to spare before they close: B." in result.warnings
    result.save(tmp_path / "sheets.html")
    assert "8:25 to 8:32 (tight)" in (tmp_path / "sheets.html").read_text(encoding="utf-8")


def test_a_stop_that_must_stay_tight_does_not_cost_the_others_their_margin(load):
    far_away = "D,-100,0,8:00,9:46,10\nE,-110,0,9:55,10:02,10\n"
    assert edfa.solve(load(DETOUR + far_away), successors=500).tight == {"E": 2}


def test_the_margin_is_not_worth_a_prize(read, tmp_path):
    (tmp_path / "van.csv").write_text("vehicle,capacity,max_stops\nVan,9,2\n")
    stops = "id,x,y,from,until,service,prize\ndepot,0,0,8:00,,0,\nA,10,0,8:00,8:16,10,\nB,20,0,8:25,8:32,10,1000\n"
    instance = read(stops + "C,11,0,8:00,12:00,10,50\n", speed=60, fleet=tmp_path / "van.csv")
    assert list(edfa.solve(instance, successors=500).unserved) == ["C"]


def test_a_late_stop_is_not_preferred_to_a_tight_one(read, tmp_path):
    (tmp_path / "van.csv").write_text("vehicle,capacity\nVan,9\n")
    instance = read(RUSH, speed=60, late_cost=10, fleet=tmp_path / "van.csv")
    result = edfa.solve(instance, successors=500, start_from=[[2, 1]])
    assert (result.trips[0].stops, result.best.cost) == (["A", "B"], 40)


def test_the_command_line_takes_a_margin(tmp_path, capsys):
    (tmp_path / "stops.csv").write_text(RUSH)
    for flags, tight in (([], [{"stop": "B", "minutes": 2}]), (["--margin", "1"], [])):
        main(["solve", str(tmp_path / "stops.csv"), "--speed", "60", "--successors", "200", "--json", *flags])
        assert json.loads(capsys.readouterr().out)["tight"] == tight


def test_benchmarks_and_other_solvers_files_have_no_margin(read):
    jobs = [{"id": 1, "location": [5.1, 52.1], "time_windows": [[30000, 40000]]}]
    vroom = read(json.dumps({"vehicles": [{"id": 1, "start": [5, 52], "end": [5, 52]}], "jobs": jobs}), speed=30)
    assert (vroom.units.clock, vroom.margin, edfa.load("R101").margin) == (True, 0, 0)
    assert read("id,x,y,ready,due\ndepot,0,0,0,90\nA,1,0,5,20\n").margin == 0


def test_an_experiment_measures_plans_without_the_margin(load, tmp_path):
    runs = edfa.compare([load(DETOUR)], ["EDFA+"], runs=1, successors=500, workers=1, store=tmp_path / "runs.sqlite")
    assert runs["distance"].tolist() == [40]


def test_a_saved_instance_keeps_its_margin(load):
    assert parse_instance_json(instance_json(load(RUSH, margin=7))).margin == 7


@pytest.mark.parametrize("seed", range(30))
def test_the_margin_never_costs_a_stop_or_a_vehicle_and_never_makes_a_plan_tighter(seed):
    day = random_day(seed, customers=12, vehicles=4) if seed % 3 else random_instance(seed, 15)
    day = replace(day, units=Units(clock=True))
    careful = replace(day, margin=10.0)
    without, found = (edfa.solve(one, successors=600) for one in (day, careful))
    assert len(found.best.unserved) <= len(without.best.unserved)
    assert found.best.vehicles <= without.best.vehicles
    assert shortfall(careful, found.trips) <= shortfall(careful, replace(without, instance=careful).trips) + 1e-6
    assert not handout_faults(found)


def handout_faults(result):
    plan = result.best
    choices = {"driven_by": plan.driven_by, "unserved": plan.unserved, "fleet_limit": False}
    return edfa.check(result.instance, plan.routes, **choices).violations


@pytest.mark.parametrize("seed", range(5))
def test_the_three_schedulers_agree_on_a_margin(seed):
    instance = replace(random_instance(seed, 20), units=Units(clock=True), margin=8.0)
    result = edfa.solve(instance, "I1")
    routes, departures = result.best.routes, [trip.departure for trip in result.trips]
    firsts = np.array([[index == 0 for route in routes for index in range(len(route))]])
    assert check_batch(instance, Batch(np.concatenate(routes)[None], firsts)).departures == pytest.approx(departures)
    as_fleet = Situation(day_of(instance_json(instance))).instance
    assert [schedule(as_fleet, as_fleet.vehicle(1), route).departure for route in routes] == pytest.approx(departures)


@pytest.mark.parametrize("seed", [1, 2])
def test_a_bakerys_plan_survives_slower_drives_and_another_search(seed):
    situation = Situation(planned(bakery_day(bakery_sheets(seed=seed))))
    assert (instance_of(situation.day.source).margin, situation.figures.served, situation.tight) == (5, 40, {})
    slower = Situation(situation.day.after("", slower_by=3))
    for number, trip in situation.trips.items():
        assert not slower.faults(slower.drive(number, situation.routes[number], trip.departure))
    again = Situation(improve(situation.day, search(seed=7)))
    assert (again.tight, handout_of(again).unserved) == ({}, {})
    assert again.figures.distance <= situation.figures.distance + 1e-6
