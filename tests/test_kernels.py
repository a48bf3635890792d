"""The compiled algorithm against the plain reference. `.ci/run` repeats these with bounds checks on."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import edfa
from edfa._kernels.paper.firefly import movement_length
from edfa.algorithms import registry
from edfa.operators import Operators, OperatorSettings, hamming_distance
from edfa.search.budget import Budget
from edfa.search.run import Run
from tests.instances import random_instance
from tests.reference import Reference

POOLS = ("random-route", "smallest-routes", "farthest")
VARIANTS = ("HR-OF", "HR-HD", "FR-OF", "FR-HD")


def both(instance, settings=None, seed=1):
    settings = settings or OperatorSettings()
    return Operators(Run(instance, seed, Budget()), settings), Reference(instance, settings, seed)


def test_the_papers_hamming_example_gives_four():
    instance = edfa.Instance.from_coordinates(
        "seven", np.zeros((8, 2)), demand=[0] * 8, ready=[0] * 8, due=[1] * 8, service=[0] * 8, capacity=1
    )
    first = edfa.Solution.from_routes(instance, [[1, 2, 5], [3, 4, 6, 7]])
    second = edfa.Solution.from_routes(instance, [[1, 2, 6], [7, 4], [5, 3]])
    assert hamming_distance(first, second) == 4
    assert first < second


@pytest.mark.parametrize(("r", "generation", "most"), [(100, 1, 95), (100, 45, 9), (100, 101, 2), (0, 1, 2)])
def test_equation_4_spans_two_to_the_absorbed_distance(r, generation, most):
    lengths = {movement_length(r, 0.95**generation, draw) for draw in np.arange(1000) / 1000}
    assert lengths == set(range(2, most + 1))


@pytest.mark.parametrize("seed", range(8))
def test_starts_match_the_reference(seed):
    operators, reference = both(random_instance(seed, 20))
    for variant in range(8):
        assert operators.i1_start(variant).routes == reference.i1(variant)
        assert operators.random_start().routes == reference.random_start()


@pytest.mark.parametrize("seed", range(8))
def test_i1_goes_on_after_each_look_at_the_clock_and_ends_feasibly_if_interrupted(seed, monkeypatch):
    monkeypatch.setattr("edfa.algorithms.paper.operators._I1_EFFORT", 30)
    instance = random_instance(seed, 20)
    operators, reference = both(instance)
    assert operators.i1_start(seed).routes == reference.i1(seed)
    operators._run._stop.set()
    hasty = operators.i1_start(seed)
    assert hasty.routes != reference.i1(seed)
    assert edfa.check(instance, hasty.routes, fleet_limit=False).feasible


@pytest.mark.parametrize(
    ("pool", "moves", "proximity"), list(product(POOLS, ("none", "or-opt", "2-opt", "both"), (False, True)))
)
def test_every_form_of_algorithm_2_matches_the_reference(pool, moves, proximity):
    settings = OperatorSettings(pool=pool, optimize_routes=moves, proximity_reinsertion=proximity, neighbours=4)
    for seed in range(10):
        instance = random_instance(seed)
        operators, reference = both(instance, settings, seed)
        for _ in range(6):
            start, routes = operators.random_start(), reference.random_start()
            result = operators.successor(start, accept_worse=True)
            assert result.routes == reference.successor(routes, accept_worse=True)
            report = edfa.check(instance, result.routes)
            assert report.feasible
            assert (result.vehicles, result.distance) == (report.vehicles, pytest.approx(report.distance))


@pytest.mark.parametrize("pool", POOLS)
def test_the_operator_never_worsens_and_sometimes_improves(pool):
    improved = 0
    for seed in range(20):
        operators, _ = both(random_instance(seed, 25), OperatorSettings(pool=pool))
        solution = operators.random_start()
        for _ in range(15):
            previous, solution = solution, operators.successor(solution)
            assert not previous < solution
            improved += solution < previous
    assert improved > 20


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "name", [*VARIANTS, "FR-HD:first_movement=false", "FR-OF:pool=farthest,pool_customers=99,gamma=1"]
)
def test_whole_runs_match_the_reference(name, seed):
    instance = random_instance(seed, 70 if "farthest" in name and seed else 16)
    size = 2 if instance.customers > 16 else 8
    settings = replace(registry.resolve(name), population=size, patience=4)
    generations = 1 if size == 2 else 101
    history = edfa.solve(instance, settings, seed=seed, generations=generations).history
    swarms = [[member.routes for member in entry.swarm] for entry in history]
    assert swarms == Reference(instance, settings, seed).run(generations)


@pytest.mark.parametrize(
    "name", [*VARIANTS, "I1", "FR-OF:pool=farthest,optimize_routes=both,proximity_reinsertion=true"]
)
@pytest.mark.parametrize("customers", [1, 2, 3, 30])
def test_every_firefly_is_always_feasible_and_the_seed_repeats(name, customers):
    for seed in range(4):
        instance = random_instance(seed, customers)
        first, again = (edfa.solve(instance, name, seed=seed, generations=6) for _ in range(2))
        assert [list(entry.swarm) for entry in first.history] == [list(entry.swarm) for entry in again.history]
        for member in {member for entry in first.history for member in entry.swarm}:
            assert edfa.check(instance, member.routes).feasible


def test_a_solution_of_another_instance_never_reaches_a_kernel():
    operators, _ = both(random_instance(0, 5))
    with pytest.raises(ValueError, match="another instance"):
        operators.successor(both(random_instance(0, 9))[0].random_start())
