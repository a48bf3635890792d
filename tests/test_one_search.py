"""An instance's rules alone choose its search, whichever page or program asks."""

import threading
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

import edfa
from edfa.io.sqlite_file import SqliteFile
from edfa.io.write.solomon import solomon_text
from edfa.planning import edits
from edfa.planning.late_orders import add_order
from edfa.planning.progress import set_clock
from edfa.planning.situation import Situation
from edfa.planning.solving import improve
from edfa.planning.store import FILE, Days
from edfa.search.solve import Solver
from edfa.ui.planner.board_data import board_data
from tests.days import day_of, planned, search
from tests.fleets import on_a_line


def stops_table(*more_rows):
    rng = np.random.default_rng(5)
    rows = [
        f"S{k},{rng.integers(-30, 30)},{rng.integers(-30, 30)},{rng.integers(1, 9)},{8 + k % 4}:00,{10 + k % 4}:00,5"
        for k in range(1, 31)
    ]
    return "\n".join(["id,x,y,demand,opens,closes,service", "depot,0,0,0,6:00,18:00,0", *more_rows, *rows])


def searched(day):
    """Return the day after a search, and whether each instance that the solver got was plain."""
    how = search(8000)
    with mock.patch("edfa.planning.solving.Solver", wraps=Solver) as solver:
        found = improve(day, how)
    assert how.begun == 1  # The progress bar counts a second solver as the same search.
    return found, [call.args[0].is_plain for call in solver.call_args_list]


@pytest.mark.parametrize("more_rows", [[], ["Piano,3,4,99,8:00,12:00,5"]], ids=["all can be served", "one cannot"])
def test_the_planner_finds_the_plan_that_python_finds_for_the_same_file(read, more_rows):
    table, answers = stops_table(*more_rows), {"capacity": 30.0, "speed": 60.0}
    result = edfa.solve(read(table, skip_unservable=True, **answers), successors=8000)
    day, kinds = searched(day_of(table, **answers))
    situation = Situation(day)
    assert kinds == [True]
    assert [trip.stops for trip in situation.trips.values()] == [trip.stops for trip in result.trips]
    assert ["load is 99" in reason for reason in situation.unserved.values()] == [True] * len(more_rows)


def test_a_pin_is_a_rule_and_so_takes_the_search_for_real_fleets():
    day = planned(day_of(stops_table(), capacity=30.0, speed=60.0))
    assert searched(day)[1] == [True]
    assert searched(replace(day, pinned=frozenset(day.duties["1"].stops[:1])))[1] == [False]


def test_a_day_keeps_within_vehicles_that_are_too_few():
    day, kinds = searched(day_of(stops_table(), capacity=30.0, speed=60.0, vehicles=2))
    figures = Situation(day).figures
    assert (kinds, figures.vehicles, figures.broken_rules) == ([False], 2, 0)
    assert 10 < figures.served < 30


def test_a_day_keeps_within_its_vehicles_when_only_a_search_shows_that_they_are_too_few():
    rows = [f"S{k},{k},0,6" for k in range(1, 4)]  # Two vehicles carry 20 together, but each takes only one stop.
    table = "\n".join(["id,x,y,demand", "depot,0,0,0", *rows, *(f"T{k},0,{k},0" for k in range(1, 300))])
    day, kinds = searched(day_of(table, capacity=10.0, vehicles=2))
    assert (kinds, Situation(day).figures[:3]) == ([True, False], (301, 302, 2))


def test_the_board_marks_the_late_stop_and_not_one_whose_name_begins_alike(tmp_path):
    table = "id,x,y,opens,closes\ndepot,0,0,0,999\nShop,50,0,0,999\nShop 2,0,10,0,20"
    day = planned(day_of(table, vehicles=1))
    first, second = day.duties["1"].stops
    store = Days(SqliteFile(tmp_path / "days.sqlite", FILE))
    saved = store.open(store.add(edits.move(day, second, "1", edits.FIRST)))
    visits = board_data(saved, Situation(saved.day), None)["vehicles"][0]["trip"]["visits"]
    assert [(visit["key"], visit["isFaulty"]) for visit in visits] == [(second, False), (first, True)]


class FirstAbleVehicle(edfa.Algorithm):
    supported_rules = frozenset({edfa.Rule.SKILLS})

    def search(self, run):
        rules = run.instance.rules
        able = next(one for one in rules.vehicles if set(rules.needs[1].skills) <= set(one.skills))
        yield edfa.Solution.from_routes(run.instance, [[1]], driven_by=[able.number], objective=run.objective)


def test_an_outside_algorithm_gets_the_rules_that_it_names_and_no_other():
    vehicles = [{}, {"skills": ("cold",)}]
    day = on_a_line([{"x": 5, "skills": ("cold",)}], vehicles)
    assert edfa.solve(day, FirstAbleVehicle()).best.driven_by == (2,)
    with pytest.raises(edfa.SettingError, match=r"which has prizes\. EDFA\+ can"):
        edfa.solve(on_a_line([{"x": 5, "skills": ("cold",), "prize": 90}], vehicles), FirstAbleVehicle())


def test_a_search_that_is_stopped_while_it_has_too_many_vehicles_keeps_its_fullest_routes():
    how = search(8000)
    how.stop = threading.Event()
    how.stop.set()
    day = day_of(solomon_text(edfa.load("R105")), vehicles=12)
    figures = Situation(improve(day, how)).figures
    assert (figures.vehicles, figures.broken_rules) == (12, 0)
    assert figures.served >= 70


def test_both_searches_together_keep_to_one_budget():
    with mock.patch("edfa.planning.solving.Solver") as made:
        solvers = []
        made.side_effect = lambda *arguments: solvers.append(Solver(*arguments)) or solvers[-1]
        improve(day_of(solomon_text(edfa.load("R105")), vehicles=12), search(100_000))
    assert [solver.instance.is_plain for solver in solvers] == [True, False]
    assert sum(solver.history[-1].successors for solver in solvers) <= 101_000


def test_an_order_that_comes_after_the_depot_has_closed_is_listed_as_not_served():
    day = set_clock(planned(day_of(stops_table(), capacity=30.0, speed=60.0)), 18 * 60 + 10.0)
    day, _ = add_order(day, {0: "Late", 3: "1"}, "3, 4")
    assert len(Situation(improve(day, search(500))).unserved) == 1
