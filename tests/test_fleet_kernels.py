"""The search for real fleets, against the checker and against enumeration."""

import numpy as np
import pytest

import edfa
from edfa._kernels.fleet.walker import make_fleet_walker
from edfa._kernels.fleet.walks import start_from
from edfa.algorithms.plus.fleet.moves import FleetProblem
from edfa.model.plan.costs import account_of
from edfa.model.plan.objective import Objective
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.solution import rank_of
from edfa.search.fleet_plan import rows_of
from edfa.search.tour import NOTHING
from tests.fleets import best_rank, random_day


def test_a_route_has_the_checkers_verdict_and_cost():
    rng, feasible = np.random.default_rng(2), 0
    for seed in range(150):
        day = random_day(seed, customers=6)
        problem = FleetProblem(day, Objective.named("cost", day))
        walker = make_fleet_walker(problem.data, np.zeros(1, np.uint8))
        walker.status[0]["most_vehicles"] = 1
        for _ in range(12):
            vehicle, route = day.vehicle(1), (1 + rng.permutation(6)[: rng.integers(1, 5)]).tolist()
            trip = schedule(day, vehicle, route)
            keeps_rules = start_from(problem.data, walker, rows_of(day, [route], [1]), NOTHING, True)
            keeps_rules &= walker.routes[0]["size"] == len(route)
            assert keeps_rules == (not trip_violations(day, vehicle, trip)), (seed, route)
            if keeps_rules:
                account, feasible = account_of(day, [trip], []), feasible + 1
                assert walker.routes[0]["cost"] == pytest.approx(account.driving + account.forfeits, abs=0.01)
    assert feasible > 400


@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 40), marks=pytest.mark.slow)], ids=["few", "more"])
def test_small_days_are_solved_to_the_optimum(seeds):
    for seed in seeds:
        day = random_day(seed)
        result = edfa.solve(day, successors=40_000)
        found = rank_of(result.best, Objective.named(result.objective, day))
        assert found[:3] == pytest.approx(best_rank(day)[:3]), seed


@pytest.mark.parametrize("seed", range(12))
def test_every_plan_of_a_larger_day_passes_the_checker_at_its_cost(seed):
    day = random_day(seed, customers=45, vehicles=9)
    result = edfa.solve(day, edfa.EdfaPlus(population=3), successors=12_000, seed=seed)
    for generation in result.history[:: max(len(result.history) // 6, 1)]:
        for plan in generation.swarm:
            report = edfa.check(day, plan.routes, driven_by=plan.driven_by, unserved=plan.unserved)
            assert report.violations == ()
            assert (report.distance, report.cost) == pytest.approx((plan.distance, plan.cost))
