"""From a plan that drivers already know: who keeps which stop, and what is said of the changes."""

import json
import math
import statistics
from dataclasses import dataclass, replace

import numpy as np
import pytest

import edfa
from edfa.cli import main
from edfa.model.plan.gaps import gaps_of, promising
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.problem.units import Units
from edfa.planning.reading import instance_of
from tests.days import bakery_day, bakery_sheets, order
from tests.fleets import on_a_line, random_day


@dataclass(frozen=True, kw_only=True)
class Finds(edfa.Algorithm):
    supported_rules = frozenset(edfa.Rule)
    routes: tuple = ()

    def search(self, run):
        yield edfa.Solution.from_routes(run.instance, self.routes, objective=run.objective)


def two_vans(gap, clock=True):
    """Each van serves two stops, and both are full. To swap stops 2 and 4 saves twice the `gap`."""
    stops = [{"x": x, "demand": 5} for x in (100, 50 - gap, 10, 50)]
    return replace(on_a_line(stops, [{}, {}]), units=Units(clock=clock))


def owners(result):
    return {stop: trip.vehicle for trip in result.trips for stop in trip.stops}


def test_the_same_routes_in_another_order_keep_their_vehicles():
    result = edfa.solve(two_vans(0), Finds(routes=([3, 4], [2, 1])), start_from=[[2, 1], [3, 4]])
    assert (result.best.routes, result.best.driven_by) == ([[2, 1], [3, 4]], (1, 2))


@pytest.mark.parametrize(("gap", "clock", "is_taken"), [(1, True, False), (40, True, True), (1, False, True)])
def test_stops_change_vehicle_for_a_real_gain_or_on_a_benchmark_for_any(gap, clock, is_taken):
    result = edfa.solve(two_vans(gap, clock), Finds(routes=([3, 2], [4, 1])), start_from=[[2, 1], [3, 4]])
    assert (owners(result)["1"] == owners(result)["4"]) == is_taken


def test_twenty_late_orders_move_few_other_stops():
    sheets, moved = bakery_sheets(), []
    first = edfa.solve(instance_of(bakery_day(sheets).source), successors=30_000)
    for seed in range(20):
        late = order(np.random.default_rng(100 + seed), "late")
        instance = instance_of(bakery_day(sheets | {"Orders": [*sheets["Orders"], late]}).source)
        result = edfa.solve(instance, start_from=first.best, seed=seed, successors=3000)
        assert not result.unserved
        moved.append(sum(owners(result)[stop] != vehicle for stop, vehicle in owners(first).items()))
    assert statistics.median(moved) == 0
    assert max(moved) <= 3


def test_a_poor_plan_is_still_made_good():
    instance = instance_of(bakery_day(bakery_sheets()).source)
    poor, good = (edfa.solve(instance, successors=budget).best for budget in (1, 20_000))
    again = edfa.solve(instance, start_from=poor, successors=20_000).best
    assert poor.distance > 1.25 * good.distance
    assert again.vehicles == good.vehicles
    assert again.distance < 1.1 * good.distance


@pytest.mark.parametrize("seed", range(12))
def test_under_any_rules_the_result_is_no_worse_than_its_start(seed):
    day = replace(random_day(seed, customers=14, vehicles=4), units=Units(clock=True))
    start = edfa.solve(day, successors=1).best
    assert not start < edfa.solve(day, start_from=start, successors=600).best


def test_no_gap_in_which_a_stop_fits_is_ruled_out():
    fitting = ruled_out = 0
    for seed in range(120):
        day, rng = random_day(seed, customers=4), np.random.default_rng(seed)
        vehicle, (stop, *route) = day.vehicle(1), rng.permutation([1, 2, 3, 4])[: rng.integers(1, 5)].tolist()
        before = schedule(day, vehicle, route).distance if route else 0
        for position, detour in enumerate(promising(day, gaps_of(day, vehicle, route), stop)):
            trip = schedule(day, vehicle, [*route[:position], stop, *route[position:]])
            ruled_out += detour == math.inf
            if not trip_violations(day, vehicle, trip):
                fitting += 1
                assert detour == pytest.approx(trip.distance - before)
    assert min(fitting, ruled_out) > 40


STOPS = "id,x,y,demand,capacity\ndepot,0,0,0,2\nN,0,9,1,\nS,0,-9,1,\nE,9,0,2,\nnew,1,9,1,\n"


@pytest.mark.parametrize(("north", "south", "east"), [("Blue", "Red", "Green"), ("4", "1", "2"), ("17", "3", "2")])
def test_the_command_keeps_a_plain_plans_names_and_lists_the_changes(tmp_path, capsys, north, south, east):
    (tmp_path / "stops.csv").write_text(STOPS)
    (tmp_path / "plan.csv").write_text(f"vehicle,stop\n{east},E\n{north},N\n{south},S\n")
    command = ["solve", str(tmp_path / "stops.csv"), "--generations", "3", "--start-from"]
    assert main([*command, str(tmp_path / "plan.csv"), "--json", "--out", str(tmp_path / "next.xlsx")]) == 0
    summary = json.loads(capsys.readouterr().out)
    routes = {trip["vehicle"]: set(trip["stops"]) for trip in summary["trips"]}
    assert routes == {north: {"N", "new"}, south: {"S"}, east: {"E"}}
    assert (summary["changes"], summary["print_again"]) == ([{"stop": "new", "from": None, "to": north}], [north])
    main([*command, str(tmp_path / "plan.csv")])
    assert capsys.readouterr().out.endswith(f"{north}.\n")
    main([*command, str(tmp_path / "next.xlsx")])
    assert capsys.readouterr().out.endswith("No route changed.\n")
