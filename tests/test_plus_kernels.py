"""EDFA+. `.ci/run` repeats these with bounds checks on."""

import math
import threading
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

import edfa
from edfa.checker import drive
from edfa.diagnosis import fewest_vehicles
from edfa.solution import unpack
from tests.instances import random_instance, tiny


def optimum(instance, objective):
    """By enumeration: the best order of every set of customers, then the best partition into sets."""
    everyone, shortest = range(1, instance.customers + 1), {}

    def extend(route):
        for customer in set(everyone) - set(route):
            trip = drive(instance, [*route, customer])
            if not trip.violations:
                key = frozenset([*route, customer])
                shortest[key] = min(shortest.get(key, math.inf), trip.distance)
            if all("the depot" in violation for violation in trip.violations):
                extend([*route, customer])

    @cache
    def best(left):
        first = min(left)
        options = [(1, shortest[left])] if left in shortest else []
        for route, distance in shortest.items():
            if first in route and route < left:
                options.append((1 + best(left - route)[0], distance + best(left - route)[1]))
        return min(options, key=lambda cost: cost if objective == "vehicles" else cost[1])

    extend([])
    return best(frozenset(everyone))


@pytest.mark.parametrize("objective", ["vehicles", "distance"])
@pytest.mark.parametrize("seed", range(24))
def test_it_finds_the_optimum_of_small_instances(seed, objective):
    instance = random_instance(seed, 8 - seed // 2 % 8)
    best = edfa.solve(instance, edfa.EdfaPlus(objective=objective), seed=seed, generations=8).best
    vehicles, distance = optimum(instance, objective)
    assert (best.vehicles, best.distance) == (vehicles, pytest.approx(distance))
    assert fewest_vehicles(instance) <= vehicles


@pytest.mark.parametrize("settings", ["EDFA+", "EDFA+:population=1", "EDFA+:objective=distance"])
@pytest.mark.parametrize(("seed", "customers"), [(1, 40), (2, 40), (3, 450)])
def test_always_feasible_and_the_same_with_any_number_of_workers(settings, seed, customers):
    instance = random_instance(seed, customers)
    one, three = (edfa.solve(instance, settings, seed=seed, generations=5, workers=workers) for workers in (1, 3))
    assert [list(entry.swarm) for entry in one.history] == [list(entry.swarm) for entry in three.history]
    assert one.best.distance < one.history[0].distance
    for plan in {plan for entry in one.history for plan in entry.swarm}:
        report = edfa.check(instance, plan.routes)
        assert (report.violations, report.distance) == ((), pytest.approx(plan.distance))


def test_inherited_routes_are_the_brighter_fireflys_and_new_to_the_mover():
    history, gifts = edfa.solve(edfa.load("R107"), generations=14).history, 0
    for before, after in pairwise(history):
        for member, routes in enumerate(map(unpack, after.swarm._inherited)):
            leader = after.swarm.drawn_by[member]
            if routes and len(before.swarm) == len(after.swarm):
                gifts += 1
                assert all(route in before.swarm[leader].routes for route in routes)
    assert gifts > 10


def test_units_do_not_matter():
    instance = edfa.load("RC105.50")
    times = {name: getattr(instance, name) * 64 for name in ("travel_time", "ready", "due", "service")}
    scaled = replace(instance, distance=instance.distance / 1024, demand=instance.demand * 8, capacity=1600, **times)
    assert edfa.solve(scaled, generations=6).best.routes == edfa.solve(instance, generations=6).best.routes


def test_the_default_reaches_a_best_known_plan():
    result = edfa.solve(edfa.load("R105"), generations=30)
    assert (result.algorithm, result.best.vehicles, round(result.best.distance, 2)) == ("EDFA+", 14, 1377.11)


def test_distance_alone_uses_more_vehicles_but_honours_the_fleet():
    free, limited = (
        edfa.solve(edfa.load("R201", vehicles=k), "EDFA+:objective=distance", generations=8) for k in (25, 5)
    )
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
