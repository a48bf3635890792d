"""Stops that only a detour serves in time."""

import itertools

import numpy as np
import pytest

import edfa
from edfa.algorithms import registry
from edfa.model.explain.unserved_text import reason_text
from edfa.model.plan.unserved import blocking_stops
from edfa.player.replay import replay
from tests.instances import solver_for


def instance_of(time, due, ready=None, capacity=9):
    zeros = np.zeros(len(due))
    return edfa.Instance(
        name="detour",
        distance=time,
        travel_time=time,
        demand=np.arange(len(due)) > 0,
        ready=zeros if ready is None else ready,
        due=due,
        service=zeros,
        capacity=capacity,
    )


BRIDGE = [[0, 5, 50, 9], [5, 0, 5, 9], [8, 5, 0, 4], [9, 9, 40, 0]]  # stop 2 is near only by way of stop 1


@pytest.mark.parametrize("name", registry.entries())
def test_every_algorithm_finds_the_plan_that_check_accepts(name):
    instance = instance_of(BRIDGE, [99, 99, 12, 99])
    solver = solver_for(instance, name, generations=3)
    result = solver.run()
    assert (result.best.routes, result.best.distance) == ([[1, 2, 3]], 23)
    assert "kept in a row: 1, 2" in result.warnings[0]
    assert replay(result)["frames"]  # which checks every plan of the run


@pytest.mark.parametrize("start", [[[1, 2], [3]], [[2], [3, 1]]])
def test_a_plan_to_start_from_may_be_feasible_or_not(start):
    result = edfa.solve(instance_of(BRIDGE, [99, 99, 12, 99]), start_from=start, generations=3)
    assert result.best.routes == [[1, 2, 3]]


def test_a_detour_that_breaks_another_rule_is_no_help():
    instance = instance_of(BRIDGE, [99, 99, 12, 99], capacity=1)
    (unserved,) = blocking_stops(instance).values()
    assert reason_text(instance, unserved).endswith(
        "A detour would be quicker, but no detour was found that keeps every rule."
    )


def has_a_plan(instance):
    for order in itertools.permutations(range(1, instance.customers + 1)):
        for cuts in itertools.product([False, True], repeat=len(order) - 1):
            routes = np.split(order, np.flatnonzero(cuts) + 1)
            if edfa.check(instance, [route.tolist() for route in routes]).feasible:
                return True
    return False


def test_solve_refuses_just_those_instances_that_have_no_plan():
    rng, by_detour = np.random.default_rng(5), 0
    for _ in range(120):
        time = rng.choice([1.0, 2, 4, 30], (5, 5)) * (1 - np.eye(5))
        ready = rng.integers(0, 8, 5) * (np.arange(5) > 0)
        instance = instance_of(time, [25, *(ready[1:] + rng.integers(1, 12, 4))], ready, capacity=3)
        assert has_a_plan(instance) == (not blocking_stops(instance))
        if not blocking_stops(instance):
            result = edfa.solve(instance, "HR-OF", generations=2)
            assert edfa.check(instance, result.best.routes).feasible
            by_detour += bool(result.warnings)
    assert by_detour > 20
