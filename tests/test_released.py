"""Programs written against release 0.2.0 keep working. Everything here passed on that release."""

import inspect
import json
import pickle
import threading
from dataclasses import dataclass, fields, replace

import pytest

import edfa
from edfa import operators, stats
from edfa.cli import main
from tests.instances import SOLOMON_TEXT

NAMES = {
    edfa: "I1 Algorithm Budget EdfaPlus Firefly Instance InstanceError Result SettingError Solution Swarm __version__ "
    "check compare load setting solve",
    operators: "OperatorSettings Operators hamming_distance",
    stats: "Analysis Friedman Holm Wilcoxon analyse",
}
# Those before the star may be given by position, so their order counts too.
ARGUMENTS = {
    edfa.solve: "instance algorithm * seed generations seconds successors workers on_generation stop",
    edfa.check: "instance routes * fleet_limit",
    edfa.load: "source * columns ignore matrix distance_matrix skip_unservable answers",
    edfa.compare: "instances algorithms * runs generations seconds successors workers scheduler store on_progress stop",
    edfa.setting: "default help * low high choices",
    edfa.Budget: "generations seconds successors *",
    edfa.Result: "instance algorithm seed best history stop_reason seconds *",
    edfa.Solution.from_routes: "instance routes *",
    edfa.Swarm.of: "members drawn_by *",
    edfa.EdfaPlus: "* population attraction spacing fleet_patience",
    edfa.Firefly: "* population good_share selection gamma first_movement patience pool pool_routes pool_customers "
    "optimize_routes proximity_reinsertion neighbours",
    edfa.Instance: "* name distance travel_time demand ready due service capacity max_vehicles coordinates ids names "
    "units metric left_out",
    stats.analyse: "table * alpha control pair tiebreak",
}


def test_every_name_is_still_there():
    assert [name for module, names in NAMES.items() for name in names.split() if not hasattr(module, name)] == []


@pytest.mark.parametrize("function", ARGUMENTS, ids=lambda function: function.__name__)
def test_every_argument_is_still_taken_and_no_new_one_is_required(function):
    by_position, by_name = (part.split() for part in ARGUMENTS[function].split("*"))
    taken = inspect.signature(function).parameters
    assert list(taken)[: len(by_position)] == by_position
    assert set(by_name) <= set(taken)
    added = {name for name in taken if taken[name].kind != inspect.Parameter.VAR_POSITIONAL} - {*by_position, *by_name}
    assert [name for name in added if taken[name].default is inspect.Parameter.empty] == []


@pytest.mark.parametrize(
    ("name", "budget", "distance", "successors"),
    [
        ("HR-OF", None, 882.195, 16921),
        ("HR-HD", None, 870.494, 16661),
        ("FR-OF", None, 866.701, 17556),
        ("FR-HD", None, 822.035, 22921),
        ("I1", None, 1164.081, 0),
        ("SA", 2000, 902.970, 2000),
        ("GA", 2000, 863.389, 2000),
        ("Bat", 2000, 828.236, 2000),
        ("GoldenBall", 2000, 852.091, 2000),
    ],
)
def test_a_seed_gives_the_plan_that_it_gave(name, budget, distance, successors):
    result = edfa.solve(edfa.load("RC203.50"), name, seed=5, successors=budget)
    assert (round(result.best.distance, 3), result.history[-1].successors) == (distance, successors)


def test_a_result_keeps_its_parts():
    instance, seen = edfa.load("C201.25"), []
    algorithm = edfa.EdfaPlus(population=3)
    result = edfa.solve(instance, algorithm, generations=3, on_generation=seen.append, stop=threading.Event())
    assert isinstance(result, edfa.Result)
    assert (result.instance, result.algorithm) == (instance, "EDFA+:population=3")
    assert (result.within_fleet, result.warnings, seen) == (True, [], result.history)
    assert {type(route) for route in result.best.routes} == {type(result.best.routes)} == {list}
    assert pickle.loads(pickle.dumps(result.best)) in {edfa.Solution.from_routes(instance, result.best.routes)}
    last = result.history[-1]
    entry = "number seconds successors vehicles distance mean_vehicles mean_distance brightest swarm"
    assert [field.name for field in fields(last)][:9] == entry.split()
    assert last.swarm[last.brightest].distance == last.swarm.distances.min()
    assert len(last.swarm.vehicles) == len(last.swarm.drawn_by) == len(last.swarm.tried) == 3


def test_an_algorithm_of_ones_own_that_builds_its_plans_by_hand():
    @dataclass(frozen=True)
    class Alone(edfa.Algorithm, operators.OperatorSettings):
        rounds: int = edfa.setting(2, "How often.", low=1, high=5)

        def search(self, run):
            plan = edfa.Solution.from_routes(run.instance, [[stop] for stop in range(1, run.instance.customers + 1)])
            for _ in range(self.rounds):
                better = operators.Operators(run, self).successor(plan)
                yield edfa.Swarm.of(sorted([plan, better]), [-1, 0])
                plan = better
            return "enough"

    result = edfa.solve(edfa.load("C201.25"), replace(Alone(), rounds=3))
    assert (result.best.vehicles, result.stop_reason, result.algorithm) == (22, "enough", "Alone:rounds=3")


def test_the_command_lines_files_keep_their_form(tmp_path, capsys):
    (tmp_path / "tiny.txt").write_text(SOLOMON_TEXT)
    for name in ("plan.csv", "plan.sol", "plan.txt", "plan.json"):
        assert main(["solve", str(tmp_path / "tiny.txt"), "--algorithm", "I1", "--out", str(tmp_path / name)]) == 0
    assert "tiny, I1, seed 1: 2 vehicles, distance 35.00" in capsys.readouterr().out
    assert (tmp_path / "plan.sol").read_text() == "Route #1: 1 2\nRoute #2: 3\nCost: 35.0000\n"
    assert (tmp_path / "plan.txt").read_text() == (tmp_path / "plan.sol").read_text()
    assert (tmp_path / "plan.csv").read_text().splitlines()[:3] == [
        "vehicle,stop,arrival,wait,start,departure,load",
        "1,0,0.0,0.0,0.0,0.0,9.0",
        "1,1,5.0,5.0,10.0,12.0,5.0",
    ]
    released = {
        "instance": "tiny",
        "algorithm": "I1",
        "seed": 1,
        "vehicles": 2,
        "distance": 35,
        "routes": [["1", "2"], ["3"]],
        "generations": 0,
        "stop_reason": "I1 only builds plans and does not search",
        "distance_rule": "straight line, not rounded",
        "within_fleet": True,
        "left_out": [],
    }
    printed = json.loads((tmp_path / "plan.json").read_text())
    assert {key: printed[key] for key in released} == released
