import numpy as np
import pytest

import edfa
from edfa.io.write import exports
from edfa.model.checker import InfeasibleError, drive, drive_all
from edfa.model.diagnosis import unservable
from edfa.model.solution import pack
from tests.instances import random_instance, tiny


def test_a_schedule_worked_by_hand():
    instance = tiny()
    solution = edfa.Solution.from_routes(instance, [[1, 2], [3]])
    assert (solution.vehicles, solution.distance) == (2, 35)
    assert [list(row.values()) for row in exports.schedule(instance, solution)[:4]] == [
        [1, "0", 0, 0, 0, 0, 9],
        [1, "1", 5, 5, 10, 12, 5],
        [1, "2", 17, 0, 17, 18, 0],
        [1, "0", 28, 0, 28, 28, 0],
    ]


@pytest.mark.parametrize(
    ("changes", "routes", "message"),
    [
        ({}, [[1, 2]], "Stop 3 is not visited"),
        ({}, [[1, 2], [3, 3]], "Stop 3 is visited 2 times"),
        ({}, [[1, 2], [3, 4]], "4 is not a customer"),
        ({}, [[1, 2], [0, 3]], "0 is not a customer"),
        ({}, [[1], [2, 3]], "Vehicle 2 carries 11"),
        ({}, [[3, 1], [2]], "Vehicle 1 reaches stop 1 at 22.38, but it closes at 20"),
        ({"due": [27.99, 20, 18, 50]}, [[1, 2], [3]], "reaches the depot at 28"),
        ({"max_vehicles": 2}, [[1], [2], [3]], "uses 3 vehicles, but the fleet has 2"),
    ],
)
def test_each_broken_rule_is_named(changes, routes, message):
    assert message in " ".join(edfa.check(tiny(**changes), routes).violations)


def test_a_window_bounds_the_start_of_service_and_may_be_met_exactly():
    assert edfa.check(tiny(due=[28, 10, 17, 50]), [[1, 2], [3]]).feasible


def test_checking_in_bulk_agrees_with_checking_one_plan():
    rng, verdicts = np.random.default_rng(0), []
    for seed in range(300):
        instance = random_instance(seed, 6)
        routes = [part.tolist() for part in np.split(rng.permutation(6) + 1, [2, 3, 5])]
        report = edfa.check(instance, routes)
        verdicts.append(report.feasible)
        if not report.feasible:
            with pytest.raises(InfeasibleError):
                drive_all(instance, pack(routes)[None])
            continue
        arrivals, distances = drive_all(instance, pack(routes)[None])
        assert distances[0] == pytest.approx(report.distance)
        assert arrivals[0].tolist() == [v.arrival for route in routes for v in drive(instance, route).visits[1:-1]]
    assert 30 < sum(verdicts) < 270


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
    assert [fault.cause for fault in unservable(instance)] == [
        "1 needs 12, but a vehicle carries 10 (2 too little).",
        "2 closes at 8, but the earliest arrival is 10 (2 late).",
        "After 3, the earliest return is 18, but the depot closes at 17 (1 late).",
    ]
    with pytest.raises(edfa.InstanceError, match="No vehicle can serve 3 stops"):
        edfa.solve(instance)
