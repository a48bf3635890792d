"""The rivals of the paper's conclusion, and algorithms from outside."""

import json
import os
import subprocess
import sys
from itertools import combinations, pairwise

import pytest

import edfa
from edfa.algorithms.rivals import golden_ball
from edfa.io import samples
from edfa.operators import Operators
from edfa.search.budget import Budget
from edfa.search.run import Run
from tests.enumeration import optimum
from tests.instances import random_instance
from tests.plugin import install_example

RIVALS = ("SA", "GA", "Bat", "GoldenBall")


def cost(entry):
    return entry.vehicles, entry.distance


def history(name, instance="R105", **budget):
    return edfa.solve(edfa.load(instance), name, **budget or {"generations": 12}).history


@pytest.mark.parametrize("name", RIVALS)
@pytest.mark.slow
def test_feasible_on_all_56_and_better_than_the_start(name):
    runs = [edfa.solve(edfa.load(instance), name, successors=1200) for instance in samples.solomon_names()]
    for run in runs:  # `best` has passed the checker already, but the rest of the swarm has not
        for plan in sorted(run.history[-1].swarm)[-12:]:
            report = edfa.check(run.instance, plan.routes, fleet_limit=False)
            assert (report.violations, report.vehicles, report.distance) == (
                (),
                plan.vehicles,
                pytest.approx(plan.distance),
            )
    assert sum(cost(run.history[-1]) < cost(run.history[0]) for run in runs) > 40


@pytest.mark.parametrize("name", [*RIVALS, "HR-OF:patience=0", "FR-HD:first_movement=false"])
def test_the_seed_repeats_and_the_budget_of_successors_is_exact(name):
    for seed, customers in ((1, 20), (2, 20), (3, 1)):
        first, again = (edfa.solve(random_instance(seed, customers), name, seed=seed, successors=777) for _ in range(2))
        assert [list(entry.swarm) for entry in first.history] == [list(entry.swarm) for entry in again.history]
        assert first.history[-1].successors == 777
        assert all(edfa.check(first.instance, plan.routes).feasible for plan in first.history[-1].swarm)


def test_annealing_goes_uphill_only_when_warm():
    def climbs(name):
        chain = [entry.swarm[0] for entry in history(name, generations=300)]
        return sum(b.vehicles == a.vehicles and b.distance > a.distance + 0.01 for a, b in pairwise(chain))

    assert climbs("SA:steps=1,hot=3,cold=3") > 20
    assert climbs("SA:steps=1,hot=1e-6,cold=1e-6") == 0


def test_a_child_has_routes_of_both_parents_and_crossover_alone_makes_progress():
    operators = Operators(Run(edfa.load("R105"), 1, Budget()))
    mother, father = operators.i1_start(0), operators.random_start()
    children = [operators.crossover(mother, father).routes for _ in range(20)]
    assert any(all(any(route in parent.routes for route in child) for parent in (mother, father)) for child in children)
    with_it, without = (history(f"GA:population=50,mutations=0,crossover_rate={rate}") for rate in (1, 0))
    assert cost(with_it[-1]) < cost(without[-1]) == cost(without[0])


def test_bats_land_near_the_best_only_while_loud():
    def landings(settings):
        return [
            int((entry.swarm.drawn_by >= 0).sum()) for entry in history(f"Bat:population=50,local_steps=3,{settings}")
        ]

    assert sum(landings("loudness=0")) == 0
    assert sum(landings("loudness=1,alpha=0")) <= 50 < sum(landings("loudness=1,alpha=1"))
    assert sum(landings("pulse_rate=1,gamma=10")) < sum(landings("pulse_rate=0"))


def test_golden_balls_league_matches_transfers_and_captains():
    for teams in (2, 4, 5):
        assert sorted(tuple(sorted(pair)) for day in golden_ball.league(teams) for pair in day) == list(
            combinations(range(teams), 2)
        )
    squad = [edfa.Solution(None, 1, distance) for distance in range(8)]
    assert golden_ball.goal_difference([squad[k] for k in (7, 0, 2)], [squad[k] for k in (1, 3, 4)]) == 1
    table = [[0, 7], [2, 5], [3, 4], [6, 1]]
    golden_ball.transfer(squad, table)
    assert table == [[0, 1], [4, 5], [3, 2], [7, 6]]
    captains = set(history("GoldenBall:patience=1")[-1].swarm.drawn_by.tolist()) - {-1}
    assert 1 <= len(captains) <= 4


@pytest.mark.slow
def test_the_documented_example_runs_as_a_separate_package(tmp_path):
    environment = os.environ | {"PYTHONPATH": install_example(tmp_path)}

    def run(*arguments):
        return subprocess.run(
            [sys.executable, "-m", "edfa", *arguments], env=environment, capture_output=True, text=True
        )

    compared = run(
        "compare",
        "--instances",
        "R101.25",
        "C101.25",
        "--algorithms",
        "I1",
        "climbers:kicks=2",
        "--runs",
        "1",
        "--successors",
        "500",
    )
    assert (compared.returncode, "Climbers:kicks=2" in compared.stdout) == (0, True)
    assert (
        json.loads(run("solve", "R101.25", "--algorithm", "Climbers", "--generations", "5", "--json").stdout)[
            "generations"
        ]
        == 5
    )
    (tmp_path / "site" / "climbers.py").write_text("raise ImportError('no such library')")
    assert "no such library" in run("solve", "R101.25", "--algorithm", "Climbers").stderr
    assert run("solve", "R101.25", "--algorithm", "I1").returncode == 0


def test_pyvrp_enters_through_the_protocol():
    first, again = (edfa.solve(edfa.load("C101"), "pyvrp", successors=400) for _ in range(2))
    assert (first.best.vehicles, round(first.best.distance, 2), first.best) == (10, 828.94, again.best)
    assert edfa.solve(edfa.load("C202"), "PyVRP", successors=50).best.vehicles == 3  # its first plan is its best


@pytest.mark.parametrize("objective", ["vehicles", "distance"])
@pytest.mark.parametrize("seed", [3, 5, 6])
def test_pyvrp_is_given_the_right_problem(seed, objective):
    """With odd seeds, times differ from distances and both are one-way, so a matrix in the wrong place would show."""
    instance = random_instance(seed, 7)
    best = edfa.solve(instance, "PyVRP", objective=objective, successors=2000).best
    vehicles, distance = optimum(instance, objective)
    assert (best.vehicles, best.distance) == (vehicles, pytest.approx(distance))


def test_without_the_extra_pyvrp_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvrp", None)
    with pytest.raises(edfa.SettingError, match=r"pip install '\.\[pyvrp\]'"):
        edfa.compare(["R101"], ["PyVRP"])
