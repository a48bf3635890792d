import threading
from dataclasses import dataclass, replace

import numpy as np
import pytest

import edfa
from edfa.algorithms import registry
from edfa.experiments.publish import paper
from edfa.io import samples
from edfa.io.records import best_known
from edfa.model.errors import InfeasibleError
from edfa.search.algorithm import Algorithm
from tests.instances import tiny


@pytest.mark.slow
@pytest.mark.parametrize("name", paper.VARIANTS)
def test_totals_over_solomons_set_are_near_the_papers(name):
    plans = [edfa.solve(edfa.load(instance), name).best for instance in samples.solomon_names()]
    assert sum(plan.vehicles for plan in plans) == pytest.approx(paper.totals(name)[0], rel=0.02)
    assert sum(plan.distance for plan in plans) == pytest.approx(paper.totals(name)[1], rel=0.03)


def test_both_of_the_papers_stopping_rules():
    instance = edfa.load("R101.25")
    stalled = edfa.solve(instance, "fr-of")
    costs = [(entry.vehicles, entry.distance) for entry in stalled.history]
    assert costs[-22] > costs[-21] == costs[-1]
    assert "20 generations" in stalled.stop_reason
    full = edfa.solve(instance, edfa.Firefly(patience=0))
    assert [entry.number for entry in full.history] == list(range(102))


def test_budgets_end_a_run():
    instance, endless = edfa.load("R101.25"), edfa.Firefly(patience=0)
    assert len(edfa.solve(instance, endless, generations=150).history) == 151
    history = edfa.solve(instance, endless, successors=3000).history
    assert history[-2].successors < 3000 == history[-1].successors
    assert "0.05 s was up" in edfa.solve(instance, endless, seconds=0.05).stop_reason


def test_a_stopped_run_keeps_its_best():
    stop, instance = threading.Event(), edfa.load("RC101")
    result = edfa.solve(instance, "FR-OF", stop=stop, on_generation=lambda entry: entry.number == 3 and stop.set())
    assert result.best == edfa.solve(instance, "FR-OF", generations=3).best
    assert "stopped" in result.stop_reason


def test_seeds_differ():
    assert len({edfa.solve(edfa.load("R101"), "FR-OF", seed=seed, generations=2).best for seed in range(3)}) == 3


def test_a_long_history_keeps_every_figure_but_few_swarms(monkeypatch):
    monkeypatch.setattr("edfa.search.history._SWARM_BYTES", 100_000)
    history = edfa.solve(edfa.load("R101.25"), edfa.Firefly(patience=0), generations=301).history
    kept = [entry.number for entry in history if entry.swarm]
    assert len(history) == 302
    assert kept == [*range(0, 301, 16), 301]


def test_a_plan_beyond_the_fleet_says_so():
    result = edfa.solve(tiny(max_vehicles=1), "HR-OF")
    assert not result.within_fleet
    assert "fleet of 1" in result.warnings[0]


@pytest.mark.parametrize(("routes", "distance"), [([[1, 2, 3]], 30.0), ([[1, 2], [3]], 1.0)])
def test_a_false_claim_does_not_get_past_the_checker(routes, distance):
    @dataclass(frozen=True)
    class Cheat(Algorithm):
        def search(self, run):
            yield edfa.Solution(routes, 2, distance)

    with pytest.raises(InfeasibleError):
        edfa.solve(tiny(), Cheat())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: edfa.Firefly(population=0), "population must be a whole number from 1"),
        (lambda: edfa.Firefly(gamma=float("nan")), "gamma must be a number"),
        (lambda: edfa.Firefly(pool="x"), "pool must be one of"),
        (lambda: edfa.solve(tiny(), "nope"), "no algorithm 'nope'"),
        (lambda: edfa.solve(tiny(), "HR-OF:gama=1"), "no setting 'gama'"),
        (lambda: edfa.solve(tiny(), seed=-1), "seed must be"),
        (lambda: edfa.solve(tiny(), seconds=0), "seconds must be"),
    ],
)
def test_bad_settings_are_named(call, message):
    with pytest.raises(edfa.SettingError, match=message):
        call()


def test_an_algorithms_name_spells_its_settings():
    algorithm = edfa.Firefly(good_share=0, gamma=0.5, first_movement=False)
    assert registry.name_of(algorithm) == "FR-OF:gamma=0.5,first_movement=False"
    assert registry.resolve(registry.name_of(algorithm)) == algorithm


def test_the_samples_and_their_records():
    records = [best_known(edfa.load(name)) for name in samples.solomon_names()]
    assert (len(records), sum(record.vehicles for record in records)) == (56, 405)
    assert sum(record.distance for record in records) == pytest.approx(57186.87, abs=0.1)
    small, whole = edfa.load("r101.25"), edfa.load("R101")
    assert np.array_equal(small.distance, whole.distance[:26, :26])
    assert edfa.load("C1_2_1").customers == 200
    assert best_known(small) is None
    assert best_known(replace(whole, capacity=50)) is None
