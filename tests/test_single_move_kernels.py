"""EDFA+'s two public moves, judged by the checker."""

from itertools import product

import pytest

import edfa
from edfa.model.plan.objective import Objective
from edfa.operators import Operators
from tests.instances import random_instance


def operators_for(instance, objective="vehicles", successors=None):
    run = edfa.Run(instance, 1, edfa.Budget(successors=successors), objective=Objective.named(objective, instance))
    return run, Operators(run)


@pytest.mark.parametrize(("seed", "objective"), list(product(range(12), ["vehicles", "distance"])))
def test_every_plan_is_feasible_and_measured_rightly(seed, objective):
    instance = random_instance(seed, [1, 2, 9, 40][seed % 4])
    _, operators = operators_for(instance, objective)
    plan = operators.random_start()
    for _ in range(25):
        kept = operators.ruin_and_recreate(plan)
        shaken = operators.ruin_and_recreate(plan, accept_worse=True)
        descended = operators.local_search(shaken)
        assert (kept is plan or kept < plan) and (descended is shaken or descended < shaken)
        for found in (kept, shaken, descended):
            report = edfa.check(instance, found.routes, fleet_limit=False)
            assert (report.violations, report.vehicles) == ((), found.vehicles)
            assert report.distance == pytest.approx(found.distance)
        plan = descended


def test_the_local_search_uncrosses_a_route():
    square = [(0, 0), (0, 1), (1, 1), (1, 0)]
    fields = {"demand": [0] * 4, "ready": [0] * 4, "due": [99] * 4, "service": [0] * 4, "capacity": 1}
    instance = edfa.Instance.from_coordinates("square", square, **fields)
    run, operators = operators_for(instance)
    best = operators.local_search(edfa.Solution.from_routes(instance, [[2, 1, 3]]))
    assert (best.distance, run.successors) == (4, 1)
    assert operators.local_search(best) is best


def test_ruin_and_recreate_alone_finds_a_best_known_plan():
    _, operators = operators_for(edfa.load("C101"))
    plan = operators.random_start()
    for _ in range(4000):
        plan = operators.ruin_and_recreate(plan)
    assert (plan.vehicles, round(plan.distance, 2)) == (10, 828.94)


def test_both_keep_a_budget_of_successors():
    run, operators = operators_for(edfa.load("R101"), successors=5)
    plan = operators.local_search(operators.ruin_and_recreate(operators.random_start()))
    assert run.successors == 5
    assert operators.local_search(plan) is operators.ruin_and_recreate(plan, accept_worse=True) is plan
