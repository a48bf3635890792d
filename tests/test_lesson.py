from itertools import pairwise

import numpy as np
import pytest

import edfa
from edfa.lesson import continuous
from edfa.lesson.attraction import Stage, slow_attraction
from edfa.lesson.slow_motion import slow_motion
from edfa.operators import OperatorSettings
from tests.instances import legs_of


def test_equations_1_to_3_by_hand():
    assert continuous.attractiveness(2, beta0=0.5, gamma=0.25) == pytest.approx(0.5 / np.e)
    step = continuous.moved(np.zeros(2), np.array([3.0, 4.0]), 1, np.log(2) / 25, 2, np.array([1, 0.5]))
    assert step == pytest.approx([1.5 + 1, 2])


def test_absorption_decides_whether_the_swarm_gathers_or_splits():
    def hills(gamma):
        final = continuous.fly(0.2, gamma, 0.15)[-1]
        return (np.linalg.norm(final[:, None] - continuous.PEAKS[:, :2], axis=2) < 1).any(axis=0).sum()

    assert hills(0) == 1
    assert hills(0.5) >= 3
    still = continuous.fly(0, 1, 0)
    assert (still == still[0]).all()


@pytest.mark.parametrize("pool", ["random-route", "smallest-routes", "farthest"])
@pytest.mark.parametrize("optional_lines", [False, True])
def test_slow_motion_places_one_customer_at_a_time(pool, optional_lines):
    instance = edfa.load("R104.25")
    settings = OperatorSettings(
        pool=pool, optimize_routes="both" if optional_lines else "none", proximity_reinsertion=optional_lines
    )
    for seed in range(5):
        start, result, moments = slow_motion(instance, settings, seed)
        for before, moment in pairwise(moments):
            assert sorted(moment.pool + [stop for route in moment.routes for stop in route]) == list(range(1, 26))
            assert all("not visited" in fault for fault in edfa.check(instance, moment.routes).violations)
            if moment.inserted:
                assert set(before.pool) - set(moment.pool) == {moment.inserted}
        assert moments[1].pool
        assert moments[-1].routes == (result if result < start else start).routes


def test_the_settings_of_a_move_in_slow_motion_do_not_change_the_plan_that_it_starts_from():
    instance = edfa.load("R104.25")
    shortening = OperatorSettings(optimize_routes="both")
    others = [shortening, OperatorSettings(proximity_reinsertion=True), OperatorSettings(pool="farthest")]
    for seed in range(1, 6):
        start, _, moments = slow_motion(instance, OperatorSettings(), seed)
        assert all(slow_motion(instance, settings, seed)[0].routes == start.routes for settings in others)
        assert slow_motion(instance, shortening, seed)[2][1].pool == moments[1].pool


@pytest.mark.parametrize(("name", "seed"), [("R104.25", 1), ("R104.25", 2), ("RC104.25", 5)])
def test_an_attraction_in_slow_motion_takes_only_the_leaders_legs_and_then_descends(name, seed):
    instance = edfa.load(name)
    mover, leader, result, moments = slow_attraction(instance, seed)
    start, compare, exchange, *repairs, judge = moments
    assert (start.routes, judge.routes, repairs[-1].routes) == (mover.routes, result.routes, result.routes)
    assert frozenset() < exchange.gained <= compare.gained == legs_of(leader.routes) - legs_of(mover.routes)
    assert exchange.gained & legs_of(result.routes)
    assert result < mover
    assert (repairs[0].stage is Stage.REINSERT) == bool(exchange.orphans) == (seed == 5)
    for before, moment in pairwise([start, exchange, *repairs]):
        assert legs_of(moment.routes) == legs_of(before.routes) - moment.lost | moment.gained
        assert sorted([*moment.orphans, *(stop for route in moment.routes for stop in route)]) == list(range(1, 26))
        assert moment.stage is not Stage.DESCEND or 0 < len(moment.gained) <= 4  # one move of the descent
