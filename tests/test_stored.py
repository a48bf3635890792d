"""What a release stored opens whole. Each folder in `stored/` is named after the commit or format that wrote it."""

import datetime
import json
import math
import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import edfa
from edfa.experiments.results import read_results
from edfa.experiments.store.database import Store
from edfa.experiments.store.experiment import Experiment
from edfa.experiments.store.runs_frame import FIGURES, runs_frame
from edfa.io.instance_json import instance_json
from edfa.io.sqlite_file import SqliteFile
from edfa.model.explain.paths import path_of
from edfa.model.problem.instance import file_numbers
from edfa.planning.documents import day_file, parse_day_file
from edfa.planning.former_reading import as_read_before
from edfa.planning.new_day import new_day
from edfa.planning.reading import read
from edfa.planning.situation import Situation
from edfa.planning.source import Source
from edfa.planning.store import FILE, Days
from tests.test_workbooks import STOPS, workbook

FORMAT_1 = Path(__file__).parent / "stored" / "6c4e9e6"
FORMAT_2 = FORMAT_1.with_name("store-2")
FORMAT_3 = FORMAT_1.with_name("store-3")


@pytest.fixture
def store(tmp_path):
    return Store(shutil.copy(FORMAT_1 / "runs.sqlite", tmp_path))


def test_an_instance_with_coordinates():
    instance = edfa.load(FORMAT_1 / "harbour.json")
    assert instance.digest == "9b03b8493d7adf34f47f1714d77dce5b"
    assert (instance.ids[1], instance.names[1], instance.left_out) == ("01", "Fährhaus", ("04",))
    assert (instance.units.clock, instance.units.geographic, instance.due[2]) == (True, True, math.inf)


def test_an_instance_with_matrices():
    instance = edfa.load(FORMAT_1 / "one-way.json")
    assert (instance.distance[1].tolist(), instance.travel_time[1].tolist()) == ([5, 0, 2], [10, 0, 3])
    assert (instance.capacity, instance.max_vehicles, instance.coordinates) == (math.inf, 2, None)


@pytest.mark.parametrize("name", ["harbour.json", "one-way.json"])
def test_nothing_in_an_instance_is_lost(name):
    saved = json.loads((FORMAT_1 / name).read_text(encoding="utf-8"))
    migrated = saved | {"version": 5, "margin": 0, "rules": None, "absent_numbers": [], "warnings": []}
    migrated["units"] = saved["units"] | {"date": "", "basis": "straight lines" if "metric" in saved else "matrix"}
    if "metric" in saved:
        migrated["metric"] = saved["metric"] | {"scale": 1}
    assert json.loads(instance_json(edfa.load(FORMAT_1 / name))) == migrated


def test_an_instance_of_version_2():
    path = FORMAT_1.with_name("instance-2") / "market.json"
    instance = edfa.load(path)
    assert (instance.units.date, file_numbers(instance), len(instance.warnings)) == ("2031-05-06", [0, 2], 2)
    saved = json.loads(path.read_text(encoding="utf-8"))
    saved["units"]["basis"] = "straight lines"
    assert json.loads(instance_json(instance)) == saved | {"version": 5, "margin": 0, "rules": None}


def test_an_instance_of_version_3():
    path = FORMAT_1.with_name("instance-3") / "vans.json"
    instance = edfa.load(path)
    assert len(instance.rules.special_rules()) > 10
    saved = json.loads(path.read_text(encoding="utf-8"))
    saved["units"]["basis"], saved["rules"]["priority_points"] = "matrix", []
    assert json.loads(instance_json(instance)) == saved | {"version": 5, "margin": 0}


@pytest.mark.parametrize("version", [3, 4])
def test_an_older_instance_still_has_its_times_from_roads(read, version):
    saved = json.loads((FORMAT_1.with_name("instance-3") / "vans.json").read_text(encoding="utf-8"))
    saved["units"]["rule"] = "on roads, by OSRM"
    instance = read(json.dumps(saved | {"version": version, "margin": 0}))
    assert instance.units.basis == read(instance_json(instance)).units.basis == "roads"


@pytest.mark.parametrize(("part", "key"), [("units", "clock"), ("rules", "late_cost")])
def test_an_instance_that_lacks_a_field_is_refused(read, part, key):
    document = json.loads(instance_json(edfa.load(FORMAT_1.parent / "instance-3" / "vans.json")))
    del document[part][key]
    with pytest.raises(edfa.InstanceError, match=f"'{key}' is missing, at {part}"):
        read(json.dumps(document))


def test_a_damaged_instance_names_the_place(read):
    saved = json.loads((FORMAT_1.with_name("instance-3") / "vans.json").read_text(encoding="utf-8"))
    saved["rules"]["vehicles"][1]["capacity"] = "much"
    with pytest.raises(edfa.InstanceError, match=r"damaged: input should be a valid number.*vehicles\.1\.capacity"):
        read(json.dumps(saved))


@pytest.mark.parametrize("folder", [FORMAT_1, FORMAT_2, FORMAT_3], ids=["format 1", "format 2", "format 3"])
def test_an_experiment_opens_unchanged_with_its_figures_plans_and_curves(folder, tmp_path):
    store = Store(shutil.copy(folder / "runs.sqlite", tmp_path))
    (experiment,) = store.experiments()
    runs, exported = store.runs(experiment), pd.read_csv(folder / "runs.csv").columns
    loaded = read_results((folder / "runs.csv").read_bytes()).table
    pd.testing.assert_frame_equal(runs[exported], loaded[exported], check_dtype=False)
    assert runs["objective"].tolist() == loaded["objective"].tolist()
    for _, row in runs.iterrows():
        run = edfa.stored_run(row)
        assert (run.best.vehicles, run.best.distance) == (row["vehicles"], pytest.approx(row["distance"]))
        assert run.curve["distance"].iloc[-1] == pytest.approx(row["distance"])
    assert store.path.read_bytes() == (folder / "runs.sqlite").read_bytes()


@pytest.mark.parametrize("others", [["HR-OF"], []])
def test_format_1_loses_only_the_records_that_stood_beside_runs_by_distance(others):
    entries = [(name, name, name) for name in ["EDFA+:objective=distance", *others]]
    fields = {"instances": [("R101", "p", "d", 19, 1650.8)], "entries": entries, "runs": 1, "budget": {}, "version": ""}
    experiment = Experiment.from_json("id", "", json.dumps(fields))
    rows = [{"problem": "p", "setup": setup, "seed": 1} for _, _, setup in entries]
    found = pd.DataFrame(rows).assign(**dict.fromkeys([*FIGURES, "error", "machine", "curve"]))
    runs = runs_frame(experiment, found, {setup: ("", {}) for _, _, setup in entries})
    assert runs["best_known_distance"].fillna(0).tolist() == [0, *[1650.8] * len(others)]


def test_an_old_experiment_can_be_run_again_and_stays_as_it_was(store):
    (old,) = store.experiments()
    before = store.runs(old)
    design = store.design_of(old)
    assert design.algorithms["short"] == edfa.EdfaPlus()
    again = edfa.compare(
        design.instances, {"paper": design.algorithms["paper"]}, runs=2, generations=4, store=store.path
    )
    assert again["distance"].tolist() == pytest.approx(before.query("algorithm == 'paper'")["distance"].tolist())
    assert again["machine"].str.contains("numba").all()
    pd.testing.assert_frame_equal(store.runs(old), before)


def test_format_2_is_upgraded_by_a_write_and_loses_nothing(tmp_path):
    store = Store(shutil.copy(FORMAT_2 / "runs.sqlite", tmp_path))
    (old,) = store.experiments()
    before = store.runs(old)
    edfa.compare(["C101.25"], ["I1"], runs=1, workers=1, store=store.path)
    pd.testing.assert_frame_equal(store.runs(old), before)


def test_a_planners_days_of_format_1(tmp_path):
    folder = FORMAT_1.with_name("days-1")
    days = Days(SqliteFile(Path(shutil.copy(folder / "days.sqlite", tmp_path)), FILE))
    saved = days.open(days.listed()[0].id)
    content = (folder / "bakery.edfa-day.json").read_bytes()
    assert saved.day == parse_day_file(content, 6000)
    assert parse_day_file(day_file(saved.day).encode(), 6000) == saved.day
    assert saved.day.source.answers["margin"] == 0
    assert (saved.printed, Situation(saved.before).figures.served) == ({"Van 1": "0" * 16}, 14)
    situation = Situation(saved.day)
    assert (situation.trips[1].driver, situation.trips[1].stops) == ("Zoë", ["B1-5"])
    assert situation.figures == pytest.approx((12, 12, 2, 281.0638, 82.60218, 181.25755, 0))


def test_a_days_addresses_and_roads_of_format_1():
    content = FORMAT_1.with_name("days-1").joinpath("on-roads.edfa-day.json").read_bytes()
    instance = Situation(parse_day_file(content, 6000)).drawn
    assert (instance.coordinates[1].tolist(), set(instance.origin.doubts)) == ([9.52, 47.11], {"New", "Farm"})
    assert (instance.distance[0, 1], instance.distance[1, 0], instance.travel_time[1, 0]) == pytest.approx((3.3, 3, 5))
    line, lacking = path_of(instance, [0, *Situation(parse_day_file(content, 6000)).routes[1], 0])
    assert (len(line) > 12, lacking) == (True, 0)


def test_a_day_of_format_1_stays_as_it_was_read_and_passes_no_assumption_on():
    """Its file has a cancelled order, a hidden row, a blank capacity, swapped times, and unused columns and sheets."""
    content = FORMAT_1.with_name("days-1").joinpath("assumed.edfa-day.json").read_bytes()
    for day in (parse_day_file(content, 6000), parse_day_file(day_file(parse_day_file(content, 6000)).encode(), 6000)):
        (trip,) = Situation(day).trips.values()
        assert Situation(day).figures == pytest.approx((4, 4, 1, 261.59128, 16.315823, None, 0))
        assert [round(visit.start, 2) for visit in trip.visits[1:-1]] == [712.24, 720, 724.69, 960]
    tomorrow = new_day(Source.of("next", day.source.files["stops"].content), [day], datetime.date(2031, 3, 5))
    asked = {question.option for question in read(tomorrow.source).questions}
    assert asked >= {"hidden_rows", "statuses", "coordinates"}


def test_a_day_without_a_mapping_gains_no_cost_from_a_header_that_its_release_did_not_know():
    vans = [["van", "capacity", "cost per day (EUR)", "cost per hour (EUR/h)", "cost per km"], ["A", 20, 80, 30, 2]]
    source = replace(Source.of("day", workbook(Stops=STOPS, Vans=vans)), answers={"speed": 40})
    vehicles = [read(one).instance.vehicle(1) for one in (source, as_read_before(source, has_plan=True))]
    assert [(van.fixed_cost, van.hour_cost, van.distance_cost) for van in vehicles] == [(80, 30, 2), (0, 0, 2)]
