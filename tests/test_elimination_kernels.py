"""EDFA+'s first plan, its route elimination and its regions. `.ci/run` repeats these with bounds checks on."""

from itertools import combinations

import numpy as np
import pytest

import edfa
from edfa._kernels.jit import kernel
from edfa._kernels.plus.ejection import make_ejection_buffers, make_room
from edfa._kernels.plus.elimination import PlacingSettings
from edfa._kernels.plus.parameters import EJECTION
from edfa._kernels.plus.walker import keep_or_undo, make_walker, read_tour, write_tour
from edfa._kernels.shared.search_data import search_data_of
from edfa.algorithms.plus.plain.attempts import eject_a_route
from edfa.algorithms.plus.plain.moves import WorkerPool
from edfa.algorithms.plus.plain.regions import regions_of
from edfa.algorithms.plus.plain.savings import savings_plan
from edfa.search.budget import Budget
from edfa.search.run import Run
from edfa.search.tour import as_customers, blank_tour, pack, unpack
from tests.instances import random_instance


@kernel
def eject_for(data, walker, buffers, weights, tour, waiting, result):
    read_tour(data, walker, tour, waiting, 0)
    keep_or_undo(walker, True)
    make_room(data, walker, buffers, weights, np.int64(waiting[0]), 1e6)
    return write_tour(walker, walker.stops, result)


def keeps_the_rules(instance, route):
    clock, here = instance.ready[0] + instance.service[0], 0
    for stop in [*route, 0]:
        clock = max(clock + instance.travel_time[here, stop], instance.ready[stop])
        if clock > instance.due[stop]:
            return False
        clock, here = clock + instance.service[stop], stop
    return instance.demand[route].sum() <= instance.capacity


def lightest_ejection(instance, routes, customer, weights):
    """By trying every set and every position. It is 0 if the customer fits as it is."""
    lightest = np.inf
    for route in routes:
        for count in range(min(EJECTION.most_ejected, len(route)) + 1):
            for ejected in combinations(route, count):
                kept = [stop for stop in route if stop not in ejected]
                if any(keeps_the_rules(instance, [*kept[:at], customer, *kept[at:]]) for at in range(len(kept) + 1)):
                    lightest = min(lightest, weights[list(ejected)].sum())
    return lightest


@pytest.mark.parametrize("seed", range(12))
def test_the_savings_plan_serves_everyone_within_the_rules(seed):
    instance = random_instance(seed, 80)
    routes = unpack(savings_plan(search_data_of(instance)))
    assert edfa.check(instance, routes, fleet_limit=False).violations == ()
    assert len(routes) < 40


def test_the_lightest_set_is_ejected():
    sizes = []
    for seed in range(0, 160, 2):
        instance, rng = random_instance(seed, 16), np.random.default_rng(seed)
        data, weights = search_data_of(instance), rng.integers(1, 9, 17)
        (customer, *_), *routes = unpack(savings_plan(data))
        lightest = lightest_ejection(instance, routes, customer, weights)
        if lightest in (0, np.inf):
            continue
        walker, result = make_walker(17, np.zeros(1, np.uint8)), blank_tour(16)
        arguments = (make_ejection_buffers(17), weights, pack(routes), as_customers([customer]), result)
        after = unpack(result[: eject_for(data, walker, *arguments)])
        ejected = {stop for route in routes for stop in route} - {stop for route in after for stop in route}
        assert any(customer in route for route in after)
        assert all(keeps_the_rules(instance, route) for route in after)
        assert weights[list(ejected)].sum() == lightest
        sizes.append(len(ejected))
    assert len(sizes) > 15
    assert max(sizes) > 1


@pytest.mark.parametrize("seed", range(12))
def test_placing_loses_nobody_and_breaks_no_rule(seed):
    instance = random_instance(seed, 40)
    run = Run(instance, seed, Budget(generations=1))
    with WorkerPool(run) as pool:
        plan = edfa.solve(instance, generations=2).best
        attempt = eject_a_route(pool, plan, run.rng)
        settings = PlacingSettings(3000, plan.vehicles - 1, 10.0)
        (placing,) = pool.do([lambda moves: moves.place(attempt.tour, attempt.waiting, attempt.weights, settings)])
    routes = unpack(placing.tour)
    assert sorted([*np.abs(placing.tour), *placing.waiting]) == list(range(1, 41))
    assert len(routes) < plan.vehicles
    assert all(keeps_the_rules(instance, route) for route in routes)
    assert placing.fewest_waiting <= len(placing.waiting)


@pytest.mark.parametrize(("name", "vehicles"), [("C1_2_3", 18), ("RC101", 14), ("RC106", 11)])
def test_it_reaches_fleets_that_windows_make_hard(name, vehicles):
    assert edfa.solve(edfa.load(name), successors=500_000).best.vehicles == vehicles


@pytest.mark.parametrize("count", [1, 2, 5, 9])
def test_regions_share_out_whole_routes_evenly(count):
    instance = edfa.load("R1_2_1")
    tour = savings_plan(search_data_of(instance))
    regions = [unpack(region) for region in regions_of(tour, count, instance.plane, np.random.default_rng(count))]
    assert sorted(route for region in regions for route in region) == sorted(unpack(tour))
    assert len(regions) == count
    assert max(map(len, regions)) - min(map(len, regions)) <= 1


@pytest.mark.parametrize("name", ["C1_2_2", "C2_2_2", "R1_2_2", "R2_2_2", "RC1_2_2", "RC2_2_2"])
def test_a_short_run_is_better_than_i1(name):
    instance = edfa.load(name)
    assert edfa.solve(instance, successors=40_000).best < edfa.solve(instance, "I1").best
