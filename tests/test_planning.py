"""Changing a day's plan: by hand, by a search, and while the vans are on the road."""

import datetime
from dataclasses import replace

import numpy as np
import pytest

import edfa
from edfa.io.instance_json import instance_json
from edfa.model.problem.units import Units
from edfa.planning import edits, progress
from edfa.planning.day import PlanError
from edfa.planning.handing_out import changes_since, handout_of, print_again
from edfa.planning.late_orders import add_order
from edfa.planning.new_day import new_day
from edfa.planning.offers import best_places
from edfa.planning.reading import fleet_of, instance_of, table_of, with_table_choices
from edfa.planning.situation import Situation
from edfa.planning.solving import improve
from edfa.planning.source import Attachment, CellEdits, Source
from tests.days import DEPOT, HEADER, bakery_day, bakery_sheets, day_of, order, planned, search, typed, workbook
from tests.fleets import random_day

TODAY = datetime.date(2031, 3, 5)


@pytest.fixture(scope="module")
def day():
    return planned(bakery_day(bakery_sheets()))


def driving(day):
    return [name for name, duty in day.duties.items() if duty.stops]


def times(situation):
    return {
        visit.id: (trip.vehicle, visit.arrival, visit.start, visit.departure)
        for trip in situation.trips.values()
        for visit in trip.calls
    }


def checked(situation):
    """By the checker alone, which schedules the routes afresh."""
    routes, numbers = situation.routes.values(), list(situation.routes)
    return edfa.check(situation.instance, routes, driven_by=numbers, unserved=situation.unserved)


def test_a_move_that_breaks_a_rule_is_kept_and_stated(day):
    name = driving(day)[0]
    last = day.duties[name].stops[-1]
    moved = Situation(edits.move(day, last, name, edits.FIRST))
    assert moved.day.duties[name].stops == (last, *day.duties[name].stops[:-1])
    assert moved.figures.broken_rules == len(checked(moved).violations) > 0
    assert moved.figures.distance == pytest.approx(checked(moved).distance)
    assert not Situation(improve(moved.day, search())).figures.broken_rules


def test_pins_and_locks_hold_while_the_rest_is_improved(day):
    first, second, locked = driving(day)[:3]
    pinned, loose = day.duties[first].stops[:2]
    route = day.duties[locked].stops
    day = edits.lock(edits.move(day, route[-1], locked, edits.FIRST), locked, True)
    day = edits.pin(edits.move(edits.move(day, pinned, second), loose, second), pinned, True)
    for afresh in (False, True):
        better = improve(day, search(), afresh)
        assert pinned in better.duties[second].stops
        assert better.duties[locked].stops == (route[-1], *route[:-1])
        assert Situation(better).figures.served == 40
    with pytest.raises(PlanError, match="is locked"):
        edits.move(day, pinned, locked)


def test_a_stop_pinned_where_it_cannot_be_served_stays_there():
    stops = "id,x,y,demand\ndepot,0,0,0\nA,1,0,9\nB,2,0,1\n"
    day = planned(day_of(stops, capacity=5.0, vehicles=2), 300)
    day = improve(edits.pin(edits.move(day, 3, "2"), 3, True), search(300))
    assert 3 in day.duties["2"].stops
    assert Situation(day).figures.broken_rules == 1


@pytest.mark.parametrize("seed", range(6))
def test_the_first_offer_is_the_best_of_all_places(day, seed):
    day, key = add_order(day, *typed(order(np.random.default_rng(seed), "late")))
    situation, found = Situation(day), []
    for name in driving(day):
        for after in (edits.FIRST, *day.duties[name].stops):
            figures = Situation(edits.move(day, key, name, after)).figures
            found += [] if figures.broken_rules else [figures.distance - situation.figures.distance]
    offers = best_places(situation, situation.stop(key))
    assert offers[0].distance == pytest.approx(min(found))
    assert len(offers) == 3
    assert not any(offer.faults for offer in offers)


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        ("name,lon,lat\ndepot,5.1,52.1\nMill,5.2,52.2\n", {}),
        ("name;lat;lon;weight;capacity\ndepot;52,1;5,1;0;9\nMill;52,2;5,2;1,5;\n", {}),
        ('name,coordinates\ndepot,"52.1, 5.1"\nMill,"52.2, 5.2"\n', {}),
        ("name,lon lat\ndepot,POINT (5.1 52.1)\nMill,POINT (5.2 52.2)\n", {}),
        ("name,x,y\ndepot,5.1,52.1\nMill,5.2,52.2\n", {"coordinates": "lon-lat"}),
        ("name,x,y\ndepot,52.1,5.1\nMill,52.2,5.2\n", {"coordinates": "lat-lon"}),
    ],
)
def test_a_late_order_is_where_it_was_put_however_the_table_writes_positions(table, answers):
    day, key = add_order(day_of(table, speed=30.0, **answers), {0: "Late", 3: "1"}, "52.3, 5.4")
    assert Situation(day).instance.coordinates.tolist() == [[5.1, 52.1], [5.2, 52.2], [5.4, 52.3]]
    assert key == 4


def test_a_late_order_of_a_known_customer_and_orders_that_are_refused(day):
    situation = Situation(add_order(day, {1: "shop b1-7", 7: "2"}, "")[0])
    assert (situation.instance.distance[7, 41], situation.instance.due[41]) == (0, situation.instance.due[7])
    assert handout_of(situation).details(41) == handout_of(situation).details(7)
    for cells, position, cause in [
        ({7: "lots"}, DEPOT, "Column 'Crates'"),
        ({0: "B1-1", 7: "1"}, DEPOT, "repeated from row 2"),
        ({7: "1"}, "by the church", "is not a position"),
        ({7: "1"}, "0.12, 52.2", "look swapped"),
        ({1: "Stranger", 7: "1"}, "", "has no position"),
    ]:
        with pytest.raises(PlanError, match=cause):
            add_order(day, cells, position)


def test_a_cancelled_stop_changes_one_sheet_and_can_be_restored(day):
    name, handout = driving(day)[1], handout_of(Situation(day))
    printed, key = {trip.vehicle: handout.digest(trip) for trip in handout.trips}, day.duties[name].stops[3]
    without = Situation(edits.cancel(day, key))
    assert (without.figures.served, without.figures.stops) == (39, 39)
    assert print_again(handout, printed) == ""
    assert print_again(handout_of(without), printed) == f"Sheets to print: {name} (Driver {name[-1]})."
    restored = Situation(edits.restore(without.day, key))
    assert list(restored.unserved) == [restored.stop(key)]


def test_a_plan_follows_its_stops_and_vans_through_corrections(day):
    sheet, fleet, name = table_of(day.source), fleet_of(day.source), driving(day)[0]
    source = day.source.edited(sheet, CellEdits({3: {0: "renamed"}}, frozenset([2])))
    source = replace(source, fleet=CellEdits({int(name[-1]) + 1: {0: "Old Blue"}}).applied_to(fleet))
    before, after = times(Situation(day)), times(Situation(day.with_source("", source)))
    expected = {"renamed" if stop == "B1-2" else stop: one[0] for stop, one in before.items()}
    del expected["B1-1"]
    assert {stop: one[0].replace("Old Blue", name) for stop, one in after.items()} == expected
    assert "Old Blue" in {one[0] for one in after.values()}


def test_a_van_that_is_taken_out_in_the_morning_hands_on_its_stops(day):
    name = driving(day)[0]
    after = Situation(improve(progress.take_out(day, name), search()))
    assert not after.day.duties[name].stops
    assert checked(after).feasible
    assert after.figures.served > 40 - len(day.duties[name].stops)
    assert Situation(improve(progress.put_back(after.day, name), search())).figures.served == 40


def assert_the_past_stands(before, after, now):
    old, new = times(before), times(after)
    assert {stop: one for stop, one in old.items() if one[2] <= now}.items() <= new.items()
    assert not after.figures.broken_rules
    for trip in after.trips.values():
        for first, second in zip(trip.agenda, trip.agenda[1:], strict=False):
            travel = after.instance.travel_time[first.stop, second.stop] if first.stop != second.stop else 0
            assert second.arrival == pytest.approx(first.departure + travel)
        for first, second in zip(trip.visits, trip.calls, strict=False):
            assert first.departure >= now or old[second.id] == new[second.id], "it set out in the past"


@pytest.mark.parametrize("hour", [7.5, 9, 10.25, 11.75])
def test_a_van_that_drops_out_on_the_road_leaves_the_past_as_it_was(day, hour):
    before, name = Situation(day), driving(day)[0]
    assert times(Situation(progress.set_clock(day, hour * 60))) == times(before)
    after = Situation(improve(progress.take_out(day, name, hour * 60), search()))
    assert_the_past_stands(before, after, hour * 60)
    assert all(one[2] <= hour * 60 for one in times(after).values() if one[0] == name)
    on_the_road = {trip.vehicle for trip in before.trips.values() if trip.departure < hour * 60} - {name}
    assert not {one.old for one in changes_since(before, after).transfers} & on_the_road


@pytest.mark.parametrize("seed", range(25))
def test_the_past_stands_under_any_rules(seed):
    instance = replace(random_day(seed, customers=12, vehicles=4), units=Units(clock=True))
    before = Situation(planned(day_of(instance_json(instance)), 400))
    now, name = 60.0 + 6 * seed, (driving(before.day) or ["V1"])[0]
    assert_the_past_stands(before, Situation(improve(progress.take_out(before.day, name, now), search(400))), now)


def test_what_has_happened_cannot_be_changed_and_goods_in_the_wrong_van_are_named(day):
    day = progress.set_clock(day, 9.5 * 60)
    first, second = [name for name, duty in day.duties.items() if duty.past][:2]
    stops = day.duties[first].stops
    for change in (lambda: edits.cancel(day, stops[0]), lambda: edits.move(day, stops[-1], second, edits.FIRST)):
        with pytest.raises(PlanError, match=r"has served|already past"):
            change()
    remarks = handout_of(Situation(edits.move(day, stops[-1], second))).remarks
    assert "still has the goods" in remarks[first][0]
    assert f"from {first} (Driver {first[-1]}). The planned times" in remarks[second][0]
    idle = next(name for name, duty in day.duties.items() if not duty.stops)
    assert f"from {first} (" in handout_of(Situation(edits.move(day, stops[-1], idle))).remarks[idle][0]


def test_the_present_plan_is_taken_as_it_is():
    day = day_of("id,x,y,demand,capacity\ndepot,0,0,0,1\nA,1,0,1,\nB,2,0,1,\nC,3,0,1,\n")
    source = day.source.with_file("plan", Attachment.of("plan.csv", b"vehicle,stop\nx,B\nx,A\n"))
    situation = Situation(edits.take_present_plan(day.with_source("", source)))
    assert (situation.routes[1], list(situation.unserved), situation.figures.broken_rules) == ([2, 1], [3], 1)


def following(earlier, content):
    return new_day(Source.of("next", content.encode() if isinstance(content, str) else content), [earlier], TODAY)


def test_the_next_day_takes_the_answers_and_says_so(day):
    tomorrow = following(day, workbook(bakery_sheets(seed=2)))
    assert "• Depot: 52.2, 0.12\n• Speed (km/h): 35\n• The meaning of Minutes" in tomorrow.carried
    assert (tomorrow.date, tomorrow.duties) == ("2031-03-05", {})
    assert instance_of(tomorrow.source).service[1:].all()


@pytest.mark.parametrize(("today", "tomorrow"), [(10.0, 10), (0.0, 5)])
def test_the_next_day_takes_a_margin_but_not_the_lack_of_one(day, today, tomorrow):
    earlier = day.with_source("", day.source.answered(margin=today))
    assert instance_of(following(earlier, workbook(bakery_sheets(seed=2))).source).margin == tomorrow


def test_the_next_day_takes_corrected_vans_unless_its_file_has_news_of_them(day):
    day = day.with_source("", replace(day.source, fleet=CellEdits({2: {2: "99"}}).applied_to(fleet_of(day.source))))
    sheets = bakery_sheets(seed=2)
    fewer = sheets | {"Vans": sheets["Vans"][:-1]}
    for content, expected in ((sheets, (99, 4)), ({"Orders": sheets["Orders"]}, (99, 4)), (fewer, (45, 3))):
        vehicles = instance_of(following(day, workbook(content)).source).rules.vehicles
        assert (vehicles[0].capacity, len(vehicles)) == expected


@pytest.mark.parametrize("rows", ["2,52.5,5.5\n3,52.6,5.6\n", "1,52.4,5.4\n2,52.5,5.5\n"])
def test_a_depot_given_by_its_id_stays_in_its_place_when_the_ids_change(rows):
    earlier = day_of("id,lat,lon\n1,52.1,5.1\n2,52.2,5.2\n", depot="1", speed=30.0)
    instance = instance_of(following(earlier, f"id,lat,lon\n{rows}").source)
    assert (instance.coordinates[0].tolist(), instance.customers) == ([5.1, 52.1], 2)


def test_another_sheet_keeps_the_answers_and_each_sheet_its_edits():
    sheets = bakery_sheets(5) | {"Tuesday": bakery_sheets(3, seed=2)["Orders"]}
    source = bakery_day(sheets).source
    source = source.edited(table_of(source), CellEdits({2: {HEADER.index("Crates"): "19"}}))
    other = with_table_choices(source, sheet="Tuesday")
    assert (instance_of(other).customers, instance_of(other).service[1] > 0) == (3, True)
    assert instance_of(other).demand[1] != 19 == instance_of(with_table_choices(other, sheet="Orders")).demand[1]
