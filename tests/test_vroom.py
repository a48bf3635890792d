"""VROOM's input means what it means in VROOM: its objective, its defaults, and a refusal of any other key."""

import json
from dataclasses import replace

import numpy as np
import pytest

import edfa
from edfa._kernels.fleet.walker import make_fleet_walker
from edfa._kernels.fleet.walks import start_from
from edfa.algorithms.plus.fleet.moves import FleetProblem
from edfa.io.instance_json import instance_json
from edfa.io.parse.vroom import parse_vroom
from edfa.model.plan.objective import Objective
from edfa.model.plan.solution import rank_of
from edfa.model.problem.vehicles import Break
from edfa.planning.progress import set_clock
from edfa.planning.situation import Situation
from edfa.search.fleet_plan import rows_of
from edfa.search.tour import NOTHING
from tests.days import day_of, planned
from tests.fleets import best_rank, on_a_line, random_day

PLACES = (0, 5, 15, -10)  # in minutes along a road
DURATIONS = [[60 * abs(first - second) for second in PLACES] for first in PLACES]


def vroom(jobs, vehicles=({},), distances=None, **top):
    """Jobs and vehicles are dicts of what is unusual. Job 1 is at place 1, and so on. Vehicles return to place 0."""
    vehicles = [{"id": k, "start_index": 0, "end_index": 0} | own for k, own in enumerate(vehicles, start=1)]
    jobs = [{"id": k, "location_index": k} | own for k, own in enumerate(jobs, start=1)]
    matrices = {"car": {"durations": DURATIONS, "distances": distances}}
    return json.dumps({"vehicles": vehicles, "jobs": jobs, "matrices": matrices} | top)


@pytest.fixture
def solved(read):
    def solve(*arguments, **keys):
        instance = read(vroom(*arguments, **keys))
        assert instance.warnings == ()
        return edfa.solve(instance, successors=2000)

    return solve


def test_without_costs_the_driving_time_is_minimised_and_not_the_distance(solved):
    durations, distances = [[0, 60, 500], [500, 0, 60], [60, 500, 0]], [[0, 900, 100], [100, 0, 900], [900, 100, 0]]
    result = solved([{}, {}], matrices={"car": {"durations": durations, "distances": distances}})
    assert (result.best.routes, result.best.cost) == ([[1, 2]], pytest.approx(180))


def test_vehicles_only_break_ties(solved):
    """Jobs on both sides of the depot take as long with one vehicle as with two."""
    assert solved([{}, {}, {}], [{}, {}, {}]).best.vehicles == 1
    apart = solved([{}, {}, {}], [{"end_index": None}, {"end_index": None}]).best
    assert (apart.vehicles, apart.cost) == (2, pytest.approx(25 * 60))


def test_an_hour_costs_only_while_the_vehicle_drives(solved):
    costs = {"fixed": 7, "per_hour": 60, "per_km": 2}
    jobs = [{"service": 3000, "time_windows": [[0, 300]]}, {"time_windows": [[9000, 9900]]}]
    result = solved(jobs, [{"costs": costs}], distances=[[10 * one for one in row] for row in DURATIONS])
    assert result.best.cost == pytest.approx(7 + 30 + 2 * 18)


@pytest.mark.parametrize(("priorities", "unserved"), [((10, 6, 6), (1,)), ((13, 6, 6), (2, 3)), ((12, 6, 6), (1,))])
def test_priorities_add_up_and_then_the_most_jobs_win(solved, priorities, unserved):
    jobs = [{"delivery": [load], "priority": one} for load, one in zip((2, 1, 1), priorities, strict=True)]
    assert solved(jobs, [{"capacity": [2]}]).best.unserved == unserved


def test_a_vehicle_without_a_window_works_from_time_0_without_a_limit(solved):
    jobs = [{"time_windows": [[300, 400]]}, {"time_windows": [[200_000, 200_100]]}]
    result = solved(jobs, [{"time_window": [30_000, 40_000]}, {}])
    assert (result.best.routes, result.best.driven_by) == ([[1, 2]], (2,))


@pytest.mark.parametrize(
    ("vehicle", "windows", "rest", "end"),
    [({}, None, (0, 10), 20), ({}, [[3600, 4200]], (60, 70), 70), ({"end_index": None}, [[3600, 4200]], (60, 70), 70)],
    ids=["no window", "after the return", "after the last job"],
)
def test_a_break_is_always_taken(solved, vehicle, windows, rest, end):
    breaks = [{"id": 1, "service": 600, "time_windows": windows}]
    (trip,) = solved([{"time_windows": [[0, 900]]}], [vehicle | {"breaks": breaks}]).trips
    assert (trip.rest.end - trip.rest.start, trip.end) == (10, end)
    assert windows is None or trip.rest[:2] == rest


def test_a_break_may_be_taken_on_the_road(solved):
    breaks = [{"id": 1, "service": 300, "time_windows": [[400, 500]]}]
    (trip,) = solved([{"location_index": 2, "time_windows": [[0, 1200]]}], [{"breaks": breaks}]).trips
    assert (trip.rests_on_the_road, trip.calls[0].start) == (True, pytest.approx(20))


def test_amount_is_a_delivery_only_if_it_stands_alone(read):
    jobs = [{"amount": [4]}, {"amount": [4], "pickup": [1]}, {"amount": [4], "delivery": [2]}]
    assert read(vroom(jobs, [{"capacity": [9]}])).demand.tolist() == [0, 4, 0, 2]


def test_a_setup_is_not_counted_again_at_the_same_place(solved):
    jobs = [{"location_index": place, "setup": 600, "service": 60} for place in (0, 1, 1)]
    (trip,) = solved(jobs, [{"time_window": [0, 23 * 60]}]).trips
    assert [visit.departure - visit.start for visit in trip.calls] == pytest.approx([1, 11, 1])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (vroom([{}, {"time_window": [0, 9]}]), "'time_window' in job 2"),
        (vroom([{}], [{}, {"time_windows": [[0, 9]]}]), "'time_windows' in vehicle 2"),
        (vroom([{}], [{"max_travel_time": 0}]), "'max_travel_time' in vehicle 1"),
        (vroom([{}], [{"costs": {"per_mile": 1}}]), "'per_mile' in the costs of vehicle 1"),
        (vroom([{}], [{"costs": {"per_task_hour": 1}}]), "'per_task_hour' in the costs of vehicle 1"),
        (vroom([{}], [{"breaks": [{"id": 1, "duration": 9}]}]), "'duration' in the break of vehicle 1"),
        (vroom([{}], [{"time_window": [50, 90], "breaks": [{"time_windows": [[0, 9]]}]}]), "lies outside"),
        (
            vroom([{}], matrices={"car": {"durations": DURATIONS, "tolls": []}}),
            "'tolls' in the matrices of profile car",
        ),
        (vroom([{}], matrices={"durations": DURATIONS}), "'durations' in the matrices"),
        (vroom([{}], matrix=DURATIONS), "'matrix' in the top level"),
        (vroom([{}], depots=[]), "'depots' in the top level"),
        (vroom([{}], options={"c": True}), "'c' in the options"),
    ],
    ids=lambda value: "" if value.startswith("{") else value,
)
def test_a_key_that_is_not_honoured_is_refused_by_name_and_place(read, text, words):
    with pytest.raises(edfa.InstanceError, match=words):
        read(text)


def test_keys_that_change_no_plan_are_accepted(read):
    vehicle = {"description": "Van", "type": "small", "speed_factor": 1, "steps": [], "costs": {"per_task_hour": 0}}
    text = vroom([{"description": "Mill"}], [vehicle], options={"g": True, "c": False}, shipments=[])
    assert read(text).digest == read(vroom([{}])).digest


def test_the_rules_follow_a_table_that_was_edited():
    """The user has added a vehicle without costs, deleted a job, and written the priorities as words."""
    jobs = [{"setup": 60, "priority": 3}, {"location_index": 1, "setup": 60}]
    finish = parse_vroom(vroom(jobs, [{"costs": {"per_hour": 50}}]), 10).finish
    day = finish(on_a_line([{"x": 1, "service": 1, "priority": 0}], [{"hour_cost": 50}, {}], priorities=("high",)))
    assert [one.driving_hour_cost for one in day.rules.vehicles] == [50, 3600]
    assert (day.rules.priority_points, day.service[1], day.rules.needs[1].setup) == ((), 1, 0)


def test_another_algorithm_takes_a_plain_file_and_names_the_rule_that_it_lacks(read):
    assert edfa.solve(read(vroom([{}, {}])), "I1").best.distance == 30
    uneven = read(vroom([{}, {}], distances=[[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, 1, 0]]))
    shared = read(vroom([{"setup": 60}, {"location_index": 1}]))
    for algorithm in ("I1", "PyVRP"):
        for instance, rule in ((uneven, "costs for driving time"), (shared, "setup times")):
            with pytest.raises(edfa.SettingError, match=rule):
                edfa.solve(instance, algorithm)


def test_setting_the_time_keeps_a_planners_day():
    jobs = [{"location_index": 1, "setup": 300, "service": 120, "priority": one} for one in (0, 4, 9)]
    day = planned(day_of(vroom(jobs, [{"breaks": [{"id": 1, "service": 300, "time_windows": [[2400, 2500]]}]}])), 500)
    before = Situation(day).trips
    for now in range(0, 50, 3):
        assert Situation(planned(set_clock(day, now), 200)).trips[1].end == before[1].end == 45, now


def with_vrooms_rules(seed, customers=None):
    """A random day of a real fleet, with all the rules that VROOM adds."""
    day, rng = random_day(seed, customers, share=0.6), np.random.default_rng(seed)
    vehicles = [
        one._replace(driving_hour_cost=float(rng.integers(20, 90)), always_rests=True) for one in day.rules.vehicles
    ]
    needs = [one._replace(setup=float(rng.integers(15)), site=int(rng.integers(3))) for one in day.rules.needs]
    return replace(
        day, stated_rules=replace(day.rules, vehicles=tuple(vehicles), needs=tuple(needs), priority_points=(3, 2))
    )


def test_the_search_and_the_checker_agree_on_every_route():
    rng, feasible = np.random.default_rng(5), 0
    for seed in range(150):
        day = with_vrooms_rules(seed, 6)
        problem = FleetProblem(day, replace(Objective.named("cost", day), ties_by_vehicles=False))
        walker = make_fleet_walker(problem.data, np.zeros(1, np.uint8))
        walker.status[0]["most_vehicles"] = 1
        for _ in range(12):
            route = (1 + rng.permutation(6)[: rng.integers(1, 5)]).tolist()
            report = edfa.check(day, [route], unserved=set(range(1, 7)) - set(route))
            keeps_rules = start_from(problem.data, walker, rows_of(day, [route], [1]), NOTHING, True)
            assert (keeps_rules and walker.routes[0]["size"] == len(route)) == report.feasible, (seed, route)
            if report.feasible:
                feasible += 1
                prizes = sum(day.rules.needs[stop].prize or 0 for stop in range(1, 7) if stop not in route)
                assert walker.routes[0]["cost"] == pytest.approx(report.cost - prizes, abs=0.01), (seed, route)
    assert feasible > 300


@pytest.mark.parametrize("seed", range(4))
def test_small_days_are_solved_to_the_optimum(seed):
    day = with_vrooms_rules(seed, 5)
    best = edfa.solve(day, successors=20_000).best
    assert rank_of(best, Objective.named("cost", day))[:3] == pytest.approx(best_rank(day)[:3])


def test_the_new_rules_are_saved_with_an_instance(read):
    day = with_vrooms_rules(1)
    assert read(instance_json(day)).rules == day.rules
    assert day.digest != replace(day, stated_rules=replace(day.rules, priority_points=(4, 2))).digest


def test_an_instance_without_the_new_rules_keeps_its_digest():
    """Stored experiments find an instance by its digest. Release 0.3.0 gave this one."""
    day = on_a_line([{"x": 3, "priority": 0}], [{"rest": Break(5, 10, 20), "hour_cost": 2}], priorities=("high",))
    assert day.digest == "62a076e2dbd318d500ecb6b108892106"
