"""A run's objective ranks plans everywhere: in each algorithm, the best so far, the history and the player."""

import json
from dataclasses import dataclass

import pytest

import edfa
from edfa.algorithms import registry
from edfa.cli import main
from edfa.model.plan.objective import Objective
from edfa.player.replay import replay
from tests.instances import solver_for

TOGETHER, APART = [[1, 2, 3]], [[1, 3], [2]]


def zigzag(**more):
    """The windows send one vehicle east, west and east again, which is 60. Two vehicles drive only 40."""
    times = [0, 10, 30, 50]
    return edfa.Instance.from_coordinates(
        "zigzag",
        [(0, 0), (10, 0), (-10, 0), (10, 0)],
        **{"demand": [0] * 4, "ready": times, "due": [99, *times[1:]], "service": [0] * 4, "capacity": 1} | more,
    )


@pytest.mark.parametrize(
    ("name", "fleet", "best"),
    [("vehicles", None, TOGETHER), ("cost", None, TOGETHER), ("distance", None, APART), ("distance", 1, TOGETHER)],
)
def test_the_order_of_two_plans(name, fleet, best):
    instance = zigzag(max_vehicles=fleet)

    @dataclass(frozen=True)
    class Both(edfa.Algorithm):
        def search(self, run):
            plans = [edfa.Solution.from_routes(instance, one, objective=run.objective) for one in (TOGETHER, APART)]
            assert min(plans).routes == best
            yield [edfa.Solution.from_routes(instance, one) for one in (TOGETHER, APART)]
            yield max(plans)

    result = edfa.solve(instance, Both(), objective=name)
    first, last = result.history
    assert (result.objective, result.best.routes) == (name, best)
    assert first.swarm[first.brightest] == min(first.swarm) == result.best
    assert (last.vehicles, last.distance) == (result.best.vehicles, result.best.distance)


def test_plans_of_runs_with_different_objectives_are_compared_by_vehicles():
    few, short = (edfa.solve(zigzag(), objective=name, generations=3).best for name in ("vehicles", "distance"))
    assert (few.distance, short.distance) == (60, 40)
    assert few < short
    assert not short < few


@pytest.mark.parametrize("name", sorted(set(registry.entries()) - {"I1"}))
def test_every_algorithm_searches_by_it(name):
    """By distance the search must itself go another way, and not merely pick another of the same plans."""
    instance, budget = edfa.load("R201.50"), 400 if name == "PyVRP" else 10_000
    few, short = (edfa.solve(instance, name, objective=one, successors=budget) for one in ("vehicles", "distance"))
    assert short.best.distance == pytest.approx(min(entry.swarm.distances.min() for entry in short.history))
    assert set(short.history[-1].swarm) != set(few.history[-1].swarm)


def test_i1_picks_among_its_eight_plans_by_it():
    few, short = (edfa.solve(edfa.load("R103"), "I1", objective=name) for name in ("vehicles", "distance"))
    assert few.best.vehicles < short.best.vehicles
    assert short.best.distance == pytest.approx(short.history[0].swarm.distances.min())


def test_by_distance_a_firefly_is_drawn_by_a_shorter_one_and_only_gets_shorter():
    before, after = (
        entry.swarm for entry in solver_for(edfa.load("RC201"), "FR-OF", "distance", generations=1).run().history
    )
    assert (after.distances <= before.distances).all()
    followers = [(i, j) for i, j in enumerate(after.drawn_by) if j >= 0]
    assert all(after.distances[j] < before.distances[i] for i, j in followers)
    assert any(after.vehicles[j] > before.vehicles[i] for i, j in followers)


def test_the_player_ranks_by_it_and_shows_no_record_of_another_objective():
    solver = solver_for(edfa.load("RC201"), "FR-OF", "distance", generations=2)
    data = replay(solver.run())
    assert len(set(data["vehicles"])) > 1
    assert [distance for _, distance in sorted(zip(data["ranks"], data["distances"], strict=True))] == sorted(
        data["distances"]
    )
    assert data["bestKnown"] is None


def test_the_objective_belongs_to_the_run_and_is_no_setting_of_edfa_plus():
    with pytest.raises(edfa.SettingError, match="has no setting 'objective'"):
        edfa.solve(zigzag(), "EDFA+:objective=distance")
    with pytest.raises(edfa.SettingError, match="objective must be one of vehicles, distance, cost"):
        edfa.solve(zigzag(), objective="time")


def test_no_more_vehicles_are_free_than_there_are_customers():
    assert Objective.named("distance", zigzag(max_vehicles=10**6)).free_vehicles == 3


def test_the_flag(capsys):
    assert main(["solve", "R103", "--algorithm", "I1", "--objective", "distance", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    best = edfa.solve(edfa.load("R103"), "I1", objective="distance").best
    assert (printed["objective"], printed["distance"]) == ("distance", best.distance)
