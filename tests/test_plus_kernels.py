"""EDFA+. `.ci/run` repeats these with bounds checks on."""

import threading
from dataclasses import replace
from itertools import count, islice

import numpy as np
import pytest

import edfa
from edfa._kernels.clock import clock
from edfa.algorithms.plus import workers as workers_module
from edfa.algorithms.plus.plain.moves import Moves, WorkerPool
from edfa.model.problem.fleet_bound import fewest_vehicles
from edfa.search.budget import Budget
from edfa.search.run import Run
from edfa.search.tour import pack
from tests.enumeration import optimum
from tests.instances import random_instance, tiny


@pytest.mark.parametrize("objective", ["vehicles", "distance"])
@pytest.mark.parametrize("seed", range(24))
def test_it_finds_the_optimum_of_small_instances(seed, objective):
    """The budget is about that of a default run. To save time, the test stops a run that has got there."""
    instance, stop = random_instance(seed, 8 - seed // 2 % 8), threading.Event()
    vehicles, distance = optimum(instance, objective)

    def watch(entry):
        if (entry.vehicles, entry.distance) == (vehicles, pytest.approx(distance)):
            stop.set()

    best = edfa.solve(instance, objective=objective, seed=seed, generations=200, on_generation=watch, stop=stop).best
    assert (best.vehicles, best.distance) == (vehicles, pytest.approx(distance))
    assert fewest_vehicles(instance) <= vehicles


@pytest.mark.parametrize(
    ("settings", "objective"), [("EDFA+", None), ("EDFA+:population=1", None), ("EDFA+", "distance")]
)
@pytest.mark.parametrize(("seed", "customers"), [(1, 40), (2, 40), (3, 450)])
def test_always_feasible_and_the_same_with_any_number_of_workers(settings, objective, seed, customers):
    instance = random_instance(seed, customers)
    one, three = (
        edfa.solve(instance, settings, objective=objective, seed=seed, generations=5, workers=workers)
        for workers in (1, 3)
    )
    assert [list(entry.swarm) for entry in one.history] == [list(entry.swarm) for entry in three.history]
    assert one.best.distance < one.history[0].distance
    for plan in {plan for entry in one.history for plan in entry.swarm}:
        report = edfa.check(instance, plan.routes)
        assert (report.violations, report.distance) == ((), pytest.approx(plan.distance))


@pytest.mark.parametrize(
    ("settings", "objective"),
    [("EDFA+", None), ("EDFA+:population=1", None), ("EDFA+:population=6", None), ("EDFA+", "distance")],
)
@pytest.mark.parametrize("customers", [1, 12, 60])
def test_a_budget_of_successors_is_kept_exactly_with_any_number_of_workers(settings, objective, customers):
    instance = random_instance(customers, customers)
    for budget in (1, 2, 100, 4321, 30_000):
        one, three = (
            edfa.solve(instance, settings, objective=objective, successors=budget, workers=workers)
            for workers in (1, 3)
        )
        assert (one.history[-1].successors, one.stop_reason) == (budget, f"it tried its {budget:,} successors")
        assert [list(entry.swarm) for entry in one.history] == [list(entry.swarm) for entry in three.history]


def test_a_small_budget_of_successors_is_not_all_spent_on_the_fleet():
    history = edfa.solve(edfa.load("R101"), successors=5000).history
    assert history[1].successors <= 0.56 * 5000
    assert history[-1].distance < history[1].distance


@pytest.mark.parametrize(("name", "settings"), [("R105.50", "EDFA+:population=12"), ("R1_2_1", "EDFA+")])
def test_two_workers_share_a_budget_of_seconds(name, settings, monkeypatch):
    """Only then is the work cut to fit the workers. The second case has no time for a swarm, and walks by regions.

    Time passes here as the clock is read, so the test does not depend on the machine's speed.
    """
    ticks, threads, jobs_at_once = count(), set(), []
    monkeypatch.setattr(clock, "now", lambda: next(ticks) * 0.001)
    anneal, do = Moves.anneal, WorkerPool.do

    def noting_the_thread(*arguments, **named):
        threads.add(threading.current_thread())
        return anneal(*arguments, **named)

    def noting_the_jobs(pool, jobs, **named):
        jobs_at_once.append(len(jobs))
        return do(pool, jobs, **named)

    monkeypatch.setattr(Moves, "anneal", noting_the_thread)
    monkeypatch.setattr(WorkerPool, "do", noting_the_jobs)
    monkeypatch.setattr(workers_module, "_POLL_SECONDS", None)  # polling would read the clock, too
    result = edfa.solve(edfa.load(name), settings, seconds=0.6, workers=2)
    assert result.stop_reason == "its time of 0.6 s was up"
    assert (len(threads), min(jobs_at_once)) == (2, 2)
    assert not any(thread.is_alive() for thread in threads)
    assert len(result.history[-1].swarm) >= 12
    assert result.best < result.history[0].swarm[0]
    for plan in {plan for entry in result.history for plan in entry.swarm}:
        report = edfa.check(result.instance, plan.routes, fleet_limit=False)
        assert (report.violations, report.distance) == ((), pytest.approx(plan.distance))


def test_each_phase_ends_by_itself_when_the_budget_is_spent():
    for algorithm in (edfa.EdfaPlus(), edfa.EdfaPlus(population=1), edfa.EdfaPlus(population=3)):
        run = Run(edfa.load("R105.50"), 1, Budget(successors=20_000))
        assert len(list(islice(algorithm.search(run), 1000))) < 1000
        assert run.successors == 20_000


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_that_breaks_rules_is_shown_as_a_feasible_one(seed):
    instance = random_instance(seed, 30)
    run = Run(instance, seed, Budget(generations=1))
    with WorkerPool(run) as pool:
        firefly = pool.own_moves().position_of(pack(np.array_split(run.rng.permutation(30) + 1, 2)))
    assert not firefly.feasible
    assert edfa.check(instance, firefly.plan.routes, fleet_limit=False).feasible


def test_units_do_not_matter():
    instance = edfa.load("RC105.50")
    times = {name: getattr(instance, name) * 64 for name in ("travel_time", "ready", "due", "service")}
    scaled = replace(instance, distance=instance.distance / 1024, demand=instance.demand * 8, capacity=1600, **times)
    assert edfa.solve(scaled, generations=6).best.routes == edfa.solve(instance, generations=6).best.routes


def test_the_default_reaches_a_best_known_plan():
    result = edfa.solve(edfa.load("R105"), generations=30)
    assert (result.algorithm, result.best.vehicles, round(result.best.distance, 2)) == ("EDFA+", 14, 1377.11)


def test_distance_alone_uses_more_vehicles_but_honours_the_fleet():
    free, limited = (edfa.solve(edfa.load("R201", vehicles=k), objective="distance", generations=8) for k in (25, 5))
    assert limited.best.vehicles <= 5 < free.best.vehicles
    assert free.best.distance < limited.best.distance < 1252
    assert not edfa.solve(tiny(max_vehicles=1), generations=3).within_fleet


def test_a_run_stopped_at_once_has_a_feasible_plan():
    stop = threading.Event()
    stop.set()
    assert len(edfa.solve(edfa.load("R1_2_1"), seconds=600, stop=stop).history) == 1


def test_stops_at_one_point_with_no_limits():
    none = np.zeros(6)
    instance = edfa.Instance.from_coordinates(
        "dot", np.zeros((6, 2)), demand=none, ready=none, due=none + np.inf, service=none, capacity=np.inf
    )
    assert (best := edfa.solve(instance, generations=3).best).vehicles == 1
    assert best.distance == 0
