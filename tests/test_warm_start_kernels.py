"""Starting from a plan. `.ci/run` repeats these with bounds checks on, since users' routes reach a kernel."""

import json
import logging
from dataclasses import dataclass

import numpy as np
import pytest

import edfa
from edfa.algorithms import registry
from edfa.cli import main
from tests.instances import SOLOMON_TEXT, random_instance, tiny


@dataclass(frozen=True)
class Still(edfa.Algorithm):
    """Shows the plan that it is given."""

    def search(self, run):
        yield run.start


@pytest.fixture(scope="module")
def good():
    return edfa.solve(edfa.load("RC105.50"), generations=12).best


@pytest.mark.parametrize("objective", ["vehicles", "distance"])
@pytest.mark.parametrize("name", registry.entries())
def test_every_algorithm_starts_from_it_and_ends_no_worse(name, objective, good):
    result = edfa.solve(edfa.load("RC105.50"), name, objective=objective, start_from=good, successors=300)
    assert good in result.history[0].swarm
    for figures in (result.best, *result.history):
        assert figures.distance <= good.distance + 1e-9 or (
            objective == "vehicles" and figures.vehicles < good.vehicles
        )
    assert not edfa.Solution.from_routes(result.instance, good.routes) < result.best


def test_it_is_kept_even_by_an_algorithm_that_ignores_it(good):
    @dataclass(frozen=True)
    class Deaf(edfa.Algorithm):
        def search(self, run):
            yield edfa.operators.Operators(run).random_start()

    assert edfa.solve(edfa.load("RC105.50"), Deaf(), start_from=good.routes).best == good


@pytest.mark.parametrize("name", ["EDFA+", "HR-OF:population=1", "SA", "PyVRP"])
def test_a_poor_start_is_improved(name):
    alone = [[customer] for customer in range(1, 26)]
    assert edfa.solve(edfa.load("R105.25"), name, start_from=alone, successors=500).best.vehicles < 10


@pytest.mark.parametrize(
    ("given", "repaired"),
    [
        ([[3], [1, 2]], [[3], [1, 2]]),
        ([[0, 3, 0, 1, 2, 0], []], [[3], [1, 2]]),  # written with its depots
        ([[3], [1]], [[3], [2, 1]]),  # 2 is missing; of two equal places it takes the first
        ([[3, 3], [1, 2, 3], [2]], [[3], [1, 2]]),
        ([[1, 2, 3]], [[1, 2], [3]]),  # 3 overloads the vehicle
        ([[3, 2], [1]], [[3], [2, 1]]),  # 2 is late
        ([], [[1, 2], [3]]),
    ],
)
def test_repairs_worked_by_hand(given, repaired):
    assert edfa.solve(tiny(), Still(), start_from=given).best.routes == repaired


def test_a_repair_touches_only_what_it_must_and_says_so(good, caplog):
    instance, routes = edfa.load("RC105.50"), good.routes
    routes[0].append(routes[1].pop(0))
    with caplog.at_level(logging.INFO):
        repaired = edfa.solve(instance, Still(), start_from=routes).best
    assert not edfa.check(instance, routes).feasible
    assert repaired == good
    assert "The plan to start from breaks" in caplog.text


@pytest.mark.parametrize("seed", range(30))
def test_any_routes_give_a_feasible_plan(seed):
    instance, rng = random_instance(seed, 25), np.random.default_rng(seed)
    routes = [rng.integers(0, 26, rng.integers(0, 40)) for _ in range(rng.integers(1, 6))]
    assert edfa.check(instance, edfa.solve(instance, Still(), start_from=routes).best.routes).feasible


def test_a_solution_with_unserved_stops_or_too_many_vehicles():
    partial = edfa.Solution.from_routes(tiny(), [[1], [3]], unserved=[2])
    assert edfa.solve(tiny(), Still(), start_from=partial).best.routes == [[2, 1], [3]]
    assert edfa.solve(tiny(max_vehicles=2), start_from=[[1], [2], [3]], generations=2).within_fleet


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([[1, 2], [3, 4]], "Route 2 of the plan to start from has 4, but the customers of tiny are the numbers 1 to 3"),
        ([["1", "2"]], "has '1'"),
        ([[-1]], "has -1"),
        ([1, 2, 3], "takes a solution"),
        ("plan.sol", "takes a solution"),
    ],
)
def test_what_is_no_plan_of_this_instance_is_refused(given, message):
    with pytest.raises(edfa.InstanceError, match=message):
        edfa.solve(tiny(), start_from=given)


@pytest.mark.parametrize("ending", ["sol", "csv", "xlsx"])
def test_the_flag_takes_what_was_saved(ending, good, tmp_path, capsys):
    edfa.solve(edfa.load("RC105.50"), Still(), start_from=good).save(tmp_path / f"plan.{ending}")
    assert (
        main(["solve", "RC105.50", "--algorithm", "I1", "--json", "--start-from", str(tmp_path / f"plan.{ending}")])
        == 0
    )
    printed = capsys.readouterr()
    assert json.loads(printed.out)["distance"] == good.distance
    assert f"The plan to start from has {good.vehicles} vehicles" in printed.err


def test_the_command_says_that_it_repaired(tmp_path, capsys):
    (tmp_path / "tiny.txt").write_text(SOLOMON_TEXT)
    (tmp_path / "plan.sol").write_text("Route #1: 2 3\n")
    assert (
        main(["solve", str(tmp_path / "tiny.txt"), "--generations", "1", "--start-from", str(tmp_path / "plan.sol")])
        == 0
    )
    assert "breaks 2 rules, such as: Stop 1 is not visited. Repaired, it has 2 vehicles" in capsys.readouterr().err
