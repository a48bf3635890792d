"""What a release stored opens whole. Each folder in `stored/` is named after the commit or format that wrote it."""

import json
import math
import shutil
from pathlib import Path

import pandas as pd
import pytest

import edfa
from edfa.experiments.results import read_results
from edfa.experiments.store import Store
from edfa.io.instance_json import instance_json
from edfa.model.instance import file_numbers

FORMAT_1 = Path(__file__).parent / "stored" / "6c4e9e6"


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
    migrated = saved | {"version": 2, "absent_numbers": [], "warnings": [], "units": saved["units"] | {"date": ""}}
    if "metric" in saved:
        migrated["metric"] = saved["metric"] | {"scale": 1}
    assert json.loads(instance_json(edfa.load(FORMAT_1 / name))) == migrated


def test_an_instance_of_version_2():
    path = FORMAT_1.with_name("instance-2") / "market.json"
    instance = edfa.load(path)
    assert (instance.units.date, file_numbers(instance), len(instance.warnings)) == ("2031-05-06", [0, 2], 2)
    assert json.loads(instance_json(instance)) == json.loads(path.read_text(encoding="utf-8"))


def test_an_experiment_opens_with_its_figures_plans_and_curves(store):
    (experiment,) = store.experiments()
    runs = store.runs(experiment)
    pd.testing.assert_frame_equal(runs, read_results((FORMAT_1 / "runs.csv").read_bytes())[0], check_dtype=False)
    for run in runs.itertuples():
        _, solution = store.solution(experiment, run.instance, run.algorithm, run.seed)
        assert (solution.vehicles, solution.distance) == (run.vehicles, pytest.approx(run.distance))
    last_points = sorted(curve[-1, -1] for curves in store.curves(experiment).values() for _, curve in curves)
    assert last_points == pytest.approx(sorted(runs["distance"]))


def test_an_old_experiment_can_be_run_again_and_stays_as_it_was(store):
    (old,) = store.experiments()
    before = store.runs(old)
    design = store.design_of(old)
    assert design.algorithms["short"] == edfa.EdfaPlus(objective="distance")
    again = edfa.compare(
        design.instances, {"paper": design.algorithms["paper"]}, runs=2, generations=4, store=store.path
    )
    assert again["distance"].tolist() == pytest.approx(before.query("algorithm == 'paper'")["distance"].tolist())
    pd.testing.assert_frame_equal(store.runs(old), before)
