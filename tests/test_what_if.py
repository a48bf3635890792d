"""Other days are compared fairly with the present one."""

import re

import pytest

from edfa.planning import edits
from edfa.planning.handing_out import handout_of
from edfa.planning.situation import Situation
from edfa.planning.what_if import ScenarioSettings, compare
from edfa.ui.planner.what_if_cards import card_html
from tests.days import bakery_day, bakery_sheets, day_of, planned, search


@pytest.fixture(scope="module")
def compared():
    day = planned(bakery_day(bakery_sheets()))
    name = next(name for name, duty in day.duties.items() if duty.stops)
    return Situation(day), name, compare(day, ScenarioSettings(name, name, 30, 40), search()).tried


def test_each_day_is_what_its_title_says(compared):
    situation, name, tried = compared
    _, more, fewer, wider, slower = (Situation(one.day) for one in tried)
    assert more.rules.vehicles[-1].anonymous() == situation.instance.vehicle(situation.number(name)).anonymous()
    assert fewer.figures.vehicles == situation.figures.vehicles - 1
    assert (wider.instance.due - situation.instance.due).tolist() == [0] + [30] * 40
    assert all("opens 30 min earlier" in remarks[0] for remarks in handout_of(wider).remarks.values())
    assert slower.instance.travel_time == pytest.approx(1.4 * situation.instance.travel_time)
    assert not any(one.figures.broken_rules for one in tried)


def test_a_day_without_one_van_takes_out_no_other_and_says_that_none_steps_in(compared):
    _, name, tried = compared
    assert [one for one, duty in tried[2].day.duties.items() if duty.is_out] == [name]
    assert "No unused vehicle may replace it." in tried[2].remarks


def test_a_day_that_serves_fewer_stops_shows_no_saving(compared):
    situation, _, (improved, _, fewer, *_) = compared
    html = card_html("Without", fewer, improved.figures, situation.instance.units)
    assert fewer.figures.served < 40
    assert re.search(r"\d+ of 40 stops are not served\. This plan serves \d+ fewer", html)
    assert "<small" not in html


def test_slower_drives_first_show_the_late_stops_of_the_plan_as_printed():
    stops = "id,x,y,from,until,service\ndepot,0,0,6:00,,0\nA,60,0,8:00,9:00,10\nB,70,0,13:00,15:00,10\n"
    day = planned(day_of(stops, speed=60.0), 300)
    slower = compare(day, ScenarioSettings("1", "1", 30, 20), search(300)).tried[-1]
    assert (slower.as_printed, slower.figures.broken_rules) == (
        "With your present plan, 1 stop would be late: A by 7 min.",
        0,
    )


def test_a_supposition_gets_no_credit_for_improving_a_poor_plan():
    day = planned(day_of("id,x,y\ndepot,0,0\nA,9,0\nB,9,9\nC,0,9\n"), 300)
    poor = edits.move(day, 4, "1", edits.FIRST)
    improved, more, *_ = compare(poor, ScenarioSettings("1", "1", 30, 20), search(300)).tried
    assert improved.figures.distance == more.figures.distance == 36 < Situation(poor).figures.distance
