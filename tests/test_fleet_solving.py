"""A real fleet's run from its file to its exports."""

import csv
import io
import json
import threading

import openpyxl
import pytest

import edfa
from edfa.cli import main
from edfa.io.parse.plans import parse_plan
from edfa.io.write.saving import WRITERS
from edfa.player.replay import replay
from tests.fleets import on_a_line, random_day
from tests.instances import solver_for

STOPS = """id,lat,lon,crates,returns,window,service,priority,driver,skills
depot,48.20,16.37,0,0,,,,,
A,48.21,16.35,6,3,8:00-9:00; 14:00-15:00,10,high,,
B,48.23,16.41,5,0,8:30-10:00,5,normal,=Ida,
C,48.18,16.33,4,0,12:00-13:00,10,normal,,
D,48.16,16.40,7,0,,15,low,,
E,48.25,16.36,2,0,,5,high,,cold
"""
VANS = "van,driver,capacity,shift,break\n<b>Big</b>,=Ida,10,7:00-16:00,30 min 10:00-11:00\nSmall,Ole,6,7:00-16:00,\n"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS)
    (tmp_path / "vans.csv").write_text(VANS)
    return [str(tmp_path / "stops.csv"), "--fleet", str(tmp_path / "vans.csv"), "--speed", "30"]


@pytest.fixture
def day(files):
    return edfa.load(files[0], fleet=files[2], speed=30)


def test_what_matters_most_is_served_and_the_rest_has_its_reason(day):
    result = edfa.solve(day, successors=5000)
    assert {trip.vehicle: trip.stops for trip in result.trips} == {"<b>Big</b>": ["B", "C"], "Small": ["A"]}
    assert result.unserved["E"] == "Impossible: no vehicle has the skill cold."
    assert all(words in result.unserved["D"] for words in ("can carry 16 crates", "add up to 22 crates"))
    assert 600 <= result.trips[0].rest.start <= 660


def test_every_export_has_the_names_and_the_unserved_stops_and_reads_back(day):
    result = edfa.solve(day, successors=5000)
    files = {ending: write(result) for ending, write in WRITERS.items()}
    assert "&lt;b&gt;Big&lt;/b&gt;, =Ida" in files[".html"]
    assert all("has the skill cold" in files[ending] for ending in (".html", ".csv", ".json", ".geojson"))
    assert "'=Ida" in {row["driver"] for row in csv.DictReader(io.StringIO(files[".csv"]))}
    assert "E" in [row[0] for row in openpyxl.load_workbook(io.BytesIO(files[".xlsx"]))["Unserved"].values]
    for ending in (".sol", ".csv", ".xlsx"):
        plan = parse_plan(files[ending] if ending == ".xlsx" else files[ending].encode(), day)
        assert [(one.number, route) for one, route in plan.assigned(day)] == list(
            zip(result.best.driven_by, result.best.routes, strict=True)
        )


def test_the_exit_status_is_1_only_if_a_required_stop_is_unserved(files, capsys):
    assert main(["solve", *files, "--successors", "3000", "--json"]) == 0
    assert {"stop": "E", "reason": "Impossible: no vehicle has the skill cold."} in json.loads(capsys.readouterr().out)[
        "unserved"
    ]
    assert main(["solve", *files, "--successors", "3000", "--ignore", "priority"]) == 1
    assert "Not served: E. Impossible" in capsys.readouterr().out


def test_a_plan_that_serves_nobody_can_be_shown_and_saved():
    solver = solver_for(on_a_line([{"x": 5, "skills": ("cold",)}], [{}]), "EDFA+", successors=300)
    result = solver.run()
    assert (result.best.routes, result.best.unserved) == ([], (1,))
    assert all(WRITERS[ending](result) for ending in WRITERS)
    assert replay(result)["fleet"]["unserved"] == [1]
    assert edfa.plots.timeline(result).data == ()


def test_other_algorithms_refuse_by_name_what_they_lack(day):
    with pytest.raises(edfa.SettingError, match=r"HR-OF cannot solve stops, which has .*breaks, pickups"):
        edfa.solve(day, "HR-OF")
    with pytest.raises(edfa.SettingError, match="which has breaks, several windows for a stop and priorities"):
        edfa.solve(day, "PyVRP")


def test_vehicles_that_differ_only_in_name_suit_every_algorithm():
    day = on_a_line([{"x": 5, "demand": 6}, {"x": 7, "demand": 6, "windows": [(0, 99)]}], [{"shift_start": 3}] * 2)
    result = edfa.solve(day, "I1")
    assert (result.best.distance, result.trips[0].departure) == (24, 3)


def test_pyvrp_takes_what_it_supports():
    pytest.importorskip("pyvrp")
    stops = [{"x": 10, "demand": 8, "skills": ("cold",)}, {"x": 20, "pickups": (5,)}, {"x": 90, "prize": 5}]
    vehicles = [
        {"distance_cost": 1, "start": 4, "end": None},
        {"distance_cost": 2, "skills": ("cold",), "fixed_cost": 3},
    ]
    day = on_a_line(stops, vehicles, depots=(0, 22))
    for name in ("PyVRP", "EDFA+"):
        best = edfa.solve(day, name, successors=600).best
        assert (best.routes, best.driven_by, best.cost) == ([[2], [1]], (1, 2), 2 + 43 + 5)


def test_the_same_seed_gives_the_same_plan_with_any_workers_and_stop_stops():
    day, stop = random_day(3, customers=30, vehicles=6), threading.Event()
    one, two = (edfa.solve(day, edfa.EdfaPlus(population=4), successors=9000, workers=workers) for workers in (1, 2))
    assert (one.best, one.history[-1].successors) == (two.best, 9000)
    stopped = edfa.solve(day, seconds=600, stop=stop, on_generation=lambda entry: entry.number == 3 and stop.set())
    assert len(stopped.history) == 4


def test_a_start_is_kept_or_repaired():
    day = random_day(3, customers=30, vehicles=6)
    good = edfa.solve(day, successors=9000).best
    assert not good < edfa.solve(day, start_from=good, generations=0).best
    assert edfa.solve(day, start_from=[list(range(1, 31))], successors=500).best.vehicles


def test_even_hours_say_what_they_cost():
    stops = [{"x": x, "demand": 2, "service": 20} for x in (10, 11, 12, 13, 14, 15)]
    result = edfa.solve(on_a_line(stops, [{}, {}], balance=True), successors=20_000)
    assert (sorted(map(len, result.unbalanced.routes)), sorted(map(len, result.best.routes))) == ([1, 5], [3, 3])
    assert result.warnings == [
        "Hours were evened out: a working day now takes 84 to 90. Before, it took 40 to 130. That costs 4.00 (+8.0%)."
    ]


def test_an_experiment_keeps_who_drives_and_ranks_by_cost(tmp_path):
    day = on_a_line([{"x": 10}, {"x": 90, "prize": 5}], [{"distance_cost": 3}, {"distance_cost": 1}])
    runs = edfa.compare([day], ["EDFA+"], runs=1, successors=500, workers=1, store=tmp_path / "runs.sqlite")
    assert runs[["objective", "cost", "unserved"]].values.tolist() == [["cost", 25, 0]]
    assert (edfa.stored_run(runs.iloc[0]).best.driven_by, edfa.stored_run(runs.iloc[0]).best.unserved) == ((2,), (2,))
    with pytest.raises(edfa.SettingError, match="prizes"):
        edfa.compare([day], ["GA"], runs=1, store=tmp_path / "runs.sqlite")
