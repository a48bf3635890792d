"""A plan has one schedule, and every page, chart and file shows it."""

import base64
import io
import json
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import openpyxl
import pandas as pd
import pytest

import edfa
from edfa.model.plan.scheduler import schedule
from edfa.model.problem.units import Units
from edfa.player.replay import replay
from edfa.plots.day_chart import timeline
from tests.instances import random_instance, solver_for, tiny

# The stops lie on one meridian, a tenth of a degree apart: 11.12 km, and at 60 km/h as many minutes.
STOPS = """id,name,Lat,Lon,Boxes,From,Until,Unload (min),capacity
depot,,52.0,5.0,0,7:00,,0,10
007,=Mill,52.1,5.0,4,8:00,9:00,12,
B,,52.2,5.0,3,11:00,12:00,5,
"""


@pytest.fixture
def day(tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS)
    return edfa.load(tmp_path / "stops.csv", speed=60, margin=0)


def earliest_trip(instance, vehicle, route):
    """Without clock times, a vehicle leaves as its shift starts."""
    return schedule(replace(instance, units=Units()), vehicle, route)


def saved(result, path):
    result.save(path)
    return path.read_text(encoding="utf-8")


def test_on_a_benchmark_a_vehicle_leaves_as_the_depot_opens():
    result = edfa.solve(tiny(), "I1")
    assert result.schedule().head(4).to_numpy().tolist() == [
        ["1", "0", 0, 0, 0, 0, 9],
        ["1", "1", 5, 5, 10, 12, 5],
        ["1", "2", 17, 0, 17, 18, 0],
        ["1", "0", 28, 0, 28, 28, 0],
    ]
    assert [(trip.vehicle, trip.stops, trip.load, trip.distance) for trip in result.trips] == [
        ("1", ["1", "2"], 9, 20),
        ("2", ["3"], 6, 15),
    ]


@pytest.mark.parametrize(
    ("ready", "due", "departure", "waits"),
    [
        ([0, 10, 0, 0], [100, 20, 18, 50], 5, [0, 0]),  # any later, and it would end later
        ([0, 10, 24, 0], [100, 20, 30, 50], 12, [0, 0]),  # the wait at the second stop goes too
        ([0, 10, 40, 0], [100, 20, 50, 50], 15, [0, 13]),  # the first stop closes, so some waiting stays
        ([0, 0, 0, 0], [100, 20, 18, 50], 0, [0, 0]),
    ],
)
def test_with_clock_times_it_leaves_as_late_as_it_can_without_ending_later(ready, due, departure, waits):
    instance = tiny(ready=ready, due=due, units=Units(clock=True))
    trip = schedule(instance, instance.vehicle(1), [1, 2])
    assert (trip.departure, [visit.wait for visit in trip.visits[1:-1]]) == (departure, waits)
    assert trip.end == earliest_trip(instance, instance.vehicle(1), [1, 2]).end


@pytest.mark.parametrize("seed", range(20))
def test_a_late_departure_keeps_every_window_and_none_later_would(seed):
    instance = replace(random_instance(seed, 20), units=Units(clock=True))
    result = edfa.solve(instance, "I1")
    for trip, route in zip(result.trips, result.best.routes, strict=True):
        vehicle = instance.vehicle(trip.number)
        assert trip.end == pytest.approx(earliest_trip(instance, vehicle, route).end)
        for before, visit in pairwise(trip.visits):
            assert visit.arrival == pytest.approx(before.departure + instance.travel_time[before.stop, visit.stop])
            assert visit.start == max(visit.arrival, instance.ready[visit.stop]) <= instance.due[visit.stop]
        later = earliest_trip(instance, vehicle._replace(shift_start=trip.departure + 1e-6), route)
        assert later.end > trip.end + 1e-7 or any(visit.start > instance.due[visit.stop] for visit in later.visits)


def test_every_file_has_the_same_times(day, tmp_path):
    result = edfa.solve(day, "I1")
    table = result.schedule()
    assert table[["stop", "arrival", "start", "departure"]].to_numpy().tolist() == [
        ["depot", "8:48:53", "8:48:53", "8:48:53"],
        ["007", "9:00", "9:00", "9:12"],
        ["B", "9:23:07", "11:00", "11:05"],
        ["depot", "11:27:14", "11:27:14", "11:27:14"],
    ]
    from_csv = pd.read_csv(io.StringIO(saved(result, tmp_path / "plan.csv")), dtype={"vehicle": str})
    pd.testing.assert_frame_equal(from_csv.drop(columns="name"), table.drop(columns="name"))

    result.save(str(tmp_path / "plan.XLSX"))
    header, *rows = openpyxl.load_workbook(tmp_path / "plan.XLSX", data_only=True)["Schedule"].values
    assert list(header) == list(table)
    assert [["" if cell is None else cell for cell in row] for row in rows] == table.to_numpy().tolist()

    points = json.loads(saved(result, tmp_path / "plan.geojson"))["features"][2:]
    assert [(point["properties"]["vehicle"], point["properties"]["arrival"]) for point in points] == [
        (1, "9:00"),
        (1, "9:23:07"),
    ]

    sheet = saved(result, tmp_path / "plan.html")
    out, mill, second, back = (re.findall("data-title.*?>(.*?)</td>", row) for row in sheet.split("<tbody")[1:])
    assert out == ["", "", "", "8:48", ""]
    assert mill == ["8:00 to 9:00", "9:00", "9:00", "9:12", "4"]
    assert (second[1:4], back[1]) == (["9:23", "11:00", "11:05"], "11:27")
    assert "52.10000, 5.00000" in sheet


def test_the_timeline_and_the_player_have_those_times_too(day):
    solver = solver_for(day, "I1")
    result = solver.run()
    (trip,) = result.trips
    traces = {trace.get("name"): trace for trace in timeline(day, result.best)["data"]}
    assert traces["Travel"]["x"][0] == trip.departure
    assert list(traces["Service"]["base"]) == [540, 660]
    data = replay(result)
    arrivals = day.ready[0] + np.frombuffer(base64.b64decode(data["arrivals"]), "<f4")
    assert arrivals.tolist() == pytest.approx([visit.arrival for visit in trip.visits[1:-1]])


def test_the_summary_names_vehicles_and_unserved_stops(day, tmp_path):
    result = edfa.solve(day.without([2]), "I1")
    summary = json.loads(saved(result, tmp_path / "plan.json"))
    assert [(trip["vehicle"], trip["stops"], trip["starts"]) for trip in summary["trips"]] == [("1", ["007"], [480])]
    assert summary["unserved"] == [{"stop": "B", "reason": "This stop was left out before the search."}]
    assert (summary["cost"], summary["warnings"]) == (result.best.distance, ["This plan leaves out the stops B."])
    result.save(tmp_path / "plan.xlsx")
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Warnings"]["A2"].value == summary["warnings"][0]


def test_a_plan_is_shown_with_its_own_vehicles_and_its_unserved_stops(tmp_path):
    partial = edfa.Solution.from_routes(tiny(), [[], [1, 2]], driven_by=[1, 3], unserved=[3])
    result = replace(edfa.solve(tiny(), "I1"), best=partial)
    assert (partial.driven_by, partial.unserved, set(result.schedule()["vehicle"])) == ((3,), (3,), {"3"})
    assert "This plan leaves out 1 stop of 3, 1 of them required: 3." in saved(result, tmp_path / "plan.html")
    assert json.loads(saved(result, tmp_path / "plan.json"))["unserved"][0]["stop"] == "3"


@pytest.mark.parametrize(
    ("name", "message"),
    [("plan.pdf", "cannot be saved as .pdf"), ("plan.geojson", "needs stops with latitude"), ("no/plan.sol", "Cannot")],
)
def test_a_file_that_cannot_be_made_is_refused(name, message, tmp_path):
    with pytest.raises(edfa.InputError, match=message):
        edfa.solve(tiny(), "I1").save(tmp_path / name)
    assert not list(tmp_path.iterdir())
