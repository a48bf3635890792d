from dataclasses import replace

import numpy as np
import pytest

import edfa
from edfa.model.explain.unserved_text import reason_line
from edfa.model.plan.batch import check_batch
from edfa.model.plan.solution import trips_of
from edfa.model.plan.unserved import blocking_stops
from edfa.model.problem.units import Units
from edfa.search.tour import as_batch, pack
from tests.instances import random_instance, tiny


@pytest.mark.parametrize(
    ("changes", "routes", "message"),
    [
        ({}, [[1, 2]], "Stop 3 is not visited"),
        ({}, [[1, 2], [3, 3]], "Stop 3 is visited 2 times"),
        ({}, [[1, 2], [3, 4]], "4 is not a customer"),
        ({}, [[1, 2], [0, 3]], "0 is not a customer"),
        ({}, [[1], [2, 3]], "Vehicle 2 carries 11"),
        ({}, [[3, 1], [2]], "Vehicle 1 serves stop 1 at 22.38, but the stop closes at 20"),
        ({"due": [27.99, 20, 18, 50]}, [[1, 2], [3]], "Vehicle 1 ends at 28, but the depot closes at 27.99"),
        ({"max_vehicles": 2}, [[1], [2], [3]], "uses 3 vehicles, but the fleet has 2"),
    ],
)
def test_each_broken_rule_is_named(changes, routes, message):
    assert message in " ".join(edfa.check(tiny(**changes), routes).violations)


def test_a_window_bounds_the_start_of_service_and_may_be_met_exactly():
    assert edfa.check(tiny(due=[28, 10, 17, 50]), [[1, 2], [3]]).feasible


@pytest.mark.parametrize(
    ("choices", "violations"),
    [
        ({"driven_by": [3, 1]}, []),
        ({"driven_by": [2, 2]}, ["Vehicle 2 drives 2 routes."]),
        ({"driven_by": [1, 7]}, ["The plan uses vehicle 7, but the fleet has 3."]),
        ({"unserved": [3]}, ["Stop 3 is visited, but is listed as unserved."]),
        ({"unserved": [4]}, ["4 is not a customer."]),
    ],
)
def test_who_drives_and_who_is_left_out(choices, violations):
    assert list(edfa.check(tiny(), [[1, 2], [3]], **choices).violations) == violations


def test_a_violation_names_the_vehicle_that_was_given():
    report = edfa.check(tiny(), [[], [2, 3]], driven_by=[1, 3], unserved=[1])
    assert report.violations == ("Vehicle 3 carries 11, but its capacity is 10.",)
    with pytest.raises(edfa.InputError, match="each of the 2 routes"):
        edfa.check(tiny(), [[1, 2], [3]], driven_by=[1])


@pytest.mark.parametrize("clock", [False, True])
def test_checking_in_bulk_agrees_with_checking_one_plan(clock):
    rng, verdicts = np.random.default_rng(0), []
    for seed in range(150):
        instance = replace(random_instance(seed, 6), units=Units(clock=clock))
        plans = [[part.tolist() for part in np.split(rng.permutation(6) + 1, [2, 3, 5])] for _ in range(4)]
        feasible = [routes for routes in plans if edfa.check(instance, routes).feasible]
        verdicts.append(len(feasible))
        for routes in plans:
            if routes not in feasible:
                with pytest.raises(edfa.InfeasibleError):
                    check_batch(instance, as_batch(pack(routes)[None]))
        if not feasible:
            continue
        checked = check_batch(instance, as_batch(np.array([pack(routes) for routes in feasible])))
        for routes, distance, arrivals in zip(feasible, checked.distances, checked.arrivals, strict=True):
            solution = edfa.Solution.from_routes(instance, routes)
            visits = [visit for trip in trips_of(instance, solution) for visit in trip.visits[1:-1]]
            assert distance == pytest.approx(solution.distance)
            assert arrivals.tolist() == pytest.approx([visit.arrival for visit in visits])
        trips = [
            trip for routes in feasible for trip in trips_of(instance, edfa.Solution.from_routes(instance, routes))
        ]
        assert checked.departures.tolist() == pytest.approx([trip.departure for trip in trips], abs=1e-9)
        assert checked.ends.tolist() == pytest.approx([trip.end for trip in trips])
    assert 60 < sum(verdicts) < 540


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demand": [0, -1, 5, 6]}, "Stop 1: its demand"),
        ({"service": [0, 2, np.nan, 3]}, "Stop 2: its service"),
        ({"ready": [0, 30, 0, 0]}, "Stop 1: its window closes before"),
        ({"ids": ("a", "b", "b", "c")}, "id b is used 2 times"),
        ({"capacity": 0}, "capacity must be above 0"),
        ({"due": [1, 2]}, "due has the shape"),
    ],
)
def test_an_invalid_instance_is_refused(changes, message):
    with pytest.raises(edfa.InstanceError, match=message):
        tiny(**changes)


def test_every_unservable_stop_is_listed_with_its_shortfall():
    instance = tiny(demand=[0, 12, 5, 6], due=[17, 20, 8, 50])
    assert [reason_line(instance, unserved) for unserved in blocking_stops(instance).values()] == [
        "1. Impossible: the stop's load is 12, but the largest vehicle that may serve it carries 10.",
        "2. Impossible: the stop closes at 8, but the earliest arrival is 10 (2 late).",
        "3. Impossible: even with no other stop, Vehicle 1 ends at 18, but the depot closes at 17. That is 1 late.",
    ]
    with pytest.raises(edfa.InstanceError, match="No vehicle can serve 3 stops") as raised:
        edfa.solve(instance)
    assert "skip" not in str(raised.value)  # A page shows this text, and Python shows the note below it.
    assert raised.value.__notes__ == ["To solve without them, give skip_unservable=True to edfa.load."]
    assert raised.value.for_command_line().endswith("\nTo solve without them, give --skip-unservable.")


def test_a_broken_rule_is_also_a_fact():
    report = edfa.check(tiny(demand=[0, 6, 5, 6]), [[3, 1]])
    facts = [
        (one.kind, one.vehicle and one.vehicle.name, one.stop, round(one.value, 2), one.limit)
        for one in report.broken_rules
    ]
    assert facts == [("not_visited", None, 2, 0, 0), ("overloaded", "1", None, 12, 10), ("late", "1", 1, 22.38, 20)]
    assert len(report.violations) == 3


@pytest.mark.parametrize("seed", range(10))
def test_a_plain_instance_is_judged_like_the_same_vehicles_in_a_table(seed):
    plain = replace(random_instance(seed, 12), max_vehicles=None)
    routes = np.array_split(np.random.default_rng(seed).permutation(12) + 1, 3)
    found, listed = (edfa.check(instance, routes) for instance in (plain, plain.with_rules()))
    assert (plain.is_plain, plain.with_rules().is_plain) == (True, False)
    assert (found.violations, found.distance, found.cost) == (listed.violations, listed.distance, listed.cost)


def test_the_vehicles_of_a_plain_instance_follow_its_capacity():
    instance = tiny()
    assert [one.capacity for one in instance.rules.vehicles] == [10] * 3
    assert [one.capacity for one in replace(instance, capacity=7, max_vehicles=2).rules.vehicles] == [7, 7]
