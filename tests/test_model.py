"""The instance and the solution as values."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import edfa
from edfa.operators import Operators
from tests.instances import tiny

ARRAYS = ("distance", "travel_time", "demand", "ready", "due", "service", "coordinates")


def read_only_view(array):
    view = array.view()
    view.flags.writeable = False
    return view


@pytest.mark.parametrize("hand_over", [lambda array: array, read_only_view, memoryview])
def test_an_instance_does_not_change_when_the_callers_arrays_do(hand_over):
    own = {name: getattr(tiny(), name).copy() for name in ARRAYS}
    instance = edfa.Instance(name="mine", capacity=10, max_vehicles=3, **{name: hand_over(own[name]) for name in own})
    for array in own.values():
        array += 1
    assert instance.digest == tiny().digest
    for name in (*ARRAYS, "plane"):
        with pytest.raises(ValueError, match="read-only"):
            getattr(instance, name)[1] = 0


def test_nor_when_its_coordinates_do():
    points = tiny().coordinates.copy()
    fields = {name: getattr(tiny(), name) for name in ("demand", "ready", "due", "service", "capacity")}
    instance = edfa.Instance.from_coordinates("mine", points, **fields)
    points[1] = 99
    assert instance.coordinates[1].tolist() == [3, 4]


def test_a_changed_instance_shares_its_large_matrices():
    instance = tiny()
    changed = replace(instance, capacity=20)
    assert changed.distance is changed.travel_time is instance.distance


def test_a_solution_is_the_same_value_however_it_was_made():
    instance = tiny()
    packed = Operators(edfa.Run(instance, 1, edfa.Budget())).i1_start()
    plain = edfa.Solution.from_routes(instance, map(np.array, packed.routes))
    assert len({packed, plain, pickle.loads(pickle.dumps(packed))}) == 1
    assert (plain.driven_by, plain.unserved, plain.cost) == (packed.driven_by, (), 35)
    assert plain != edfa.Solution.from_routes(instance, plain.routes, driven_by=[2, 1])
    plain.routes[0].clear()
    assert plain == packed


def test_a_stop_is_unserved_only_if_the_plan_says_so():
    with pytest.raises(edfa.InfeasibleError, match="Stop 3 is not visited"):
        edfa.Solution.from_routes(tiny(), [[1, 2]])
    partial = edfa.Solution.from_routes(tiny(), [[1, 2]], unserved=[3])
    assert edfa.Solution.from_routes(tiny(), [[1], [2], [3]]) < partial
    with pytest.raises(edfa.InfeasibleError, match="must serve every stop"):
        edfa.Swarm.of([partial])
