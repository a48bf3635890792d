"""Whatever is done to a day, no route, no served stop and no order is lost, and goods are where the plan needs them."""

import datetime
import json
import re
from dataclasses import replace

import numpy as np
import pytest

from edfa.io.parse.fleet_table import parse_fleet
from edfa.model.errors import InputError
from edfa.planning import edits, progress
from edfa.planning.day import PlanError
from edfa.planning.documents import day_file, parse_day_file
from edfa.planning.handing_out import changes_since, handout_of
from edfa.planning.late_orders import add_order
from edfa.planning.reading import fleet_of
from edfa.planning.situation import Situation
from edfa.planning.solving import improve
from edfa.planning.source import NO_EDITS, CellEdits
from edfa.planning.store import Saved
from edfa.ui.planner.board_data import board_data
from tests.days import DEPOT, HEADER, bakery_day, bakery_sheets, day_of, order, planned, search, typed

NAME, COUNT = 0, 6  # columns of the vans
LINE = "id,x,y,demand,from,until,service\ndepot,0,0,0,8:00,,0\n"  # At the speed 60, a unit takes a minute.


def with_counts(sheets):
    header, *vans = sheets["Vans"]
    return sheets | {"Vans": [[*header, "Count"], *([*van, 1] for van in vans)]}


@pytest.fixture(scope="module")
def morning():
    return planned(bakery_day(with_counts(bakery_sheets())))


@pytest.fixture(scope="module")
def day(morning):
    return progress.set_clock(morning, 10 * 60 + 40)


def edit_vans(day, cells=None, deleted=()):
    """As the page's editor does."""
    fleet = CellEdits(cells or {}, frozenset(deleted)).applied_to(fleet_of(day.source))
    return edits.correct(day, "Edit the vehicles", replace(day.source, fleet=replace(fleet, is_typed=True)))


def new_van(day, name):
    cells = [name, "", "60", "5:30", "15:00", "", "1"]
    return {NO_EDITS.first_free_row(fleet_of(day.source)): dict(enumerate(cells))}


def row_of(name):
    return int(name[-1]) + 1


def driving(day):
    return [trip.vehicle for trip in Situation(day).trips.values()]


def schedule(day):
    """By a stop's id, the first stop of its route, which tells the routes apart whatever their names, and its times."""
    trips = Situation(day).trips.values()
    return {one.id: (trip.stops[0], one.arrival, one.start) for trip in trips for one in trip.calls}


def served(day):
    return {stop: visit for stop, visit in schedule(day).items() if day.now is not None and visit[2] <= day.now}


def board(day, before=None):
    return board_data(Saved("day", 0, day, before, None, {}), Situation(day), None)


def test_a_van_keeps_its_route_when_its_count_is_raised_and_lowered(day):
    row = row_of(driving(day)[0])
    more = edit_vans(day, {row: {COUNT: "2"}})
    assert schedule(more) == schedule(day) == schedule(edit_vans(more, {row: {COUNT: "1"}}))
    assert served(improve(more, search())) == served(day)


def test_a_van_keeps_its_route_when_it_is_renamed_while_another_is_added(day):
    first, second = driving(day)[:2]
    edited = edit_vans(day, {row_of(first): {NAME: "Old Blue"}} | new_van(day, first))
    assert (schedule(edited), driving(edited)[0]) == (schedule(day), "Old Blue")
    before, after = Situation(day), Situation(edited)
    assert changes_since(before, after).transfers == changes_since(after, before).transfers == []
    swapped = Situation(edit_vans(day, {row_of(first): {NAME: second}, row_of(second): {NAME: first}}))
    assert swapped.routes == Situation(day).routes


def test_a_van_that_is_deleted_keeps_the_stops_that_it_has_served(day):
    name = driving(day)[-1]
    without = edit_vans(day, deleted=[row_of(name)])
    replaced = improve(edit_vans(without, new_van(without, "Hired")), search())
    for later in (without, replaced, parse_day_file(day_file(replaced).encode(), 6000)):
        situation = Situation(later)
        assert (served(later), situation.figures.broken_rules) == (served(day), 0)
        assert situation.duties[situation.number(name)].is_out
    with pytest.raises(PlanError, match="no longer in the table"):
        progress.put_back(replaced, name)


def test_a_route_returns_with_its_van_after_a_slip_of_the_hand(morning):
    row = row_of(driving(morning)[0])
    for slip in ("0", "one"):
        assert schedule(edit_vans(edit_vans(morning, {row: {COUNT: slip}}), {row: {COUNT: "1"}})) == schedule(morning)


def test_another_table_of_vans_is_matched_by_name(day):
    header, *vans = bakery_sheets()["Vans"]
    text = "\n".join(",".join(map(str, row)) for row in [header, *reversed(vans)])
    loaded = edits.correct(day, "", day.source.with_fleet(parse_fleet(text.encode(), None)))
    routes = [{trip.vehicle: trip.stops for trip in Situation(one).trips.values()} for one in (day, loaded)]
    assert routes[0] == routes[1]


def two_vans(stops, capacity=9):
    day = day_of(LINE + stops, speed=60.0)
    fleet = parse_fleet(f"vehicle,capacity\nBroken,{capacity}\nRelief,{capacity}\n".encode(), None)
    return planned(day.with_source("", day.source.with_fleet(fleet)), 300)


@pytest.fixture
def breakdown():
    """Its only van leaves at 8:00, and breaks down on the way to its first stop."""
    day = two_vans("A,30,0,1,8:00,15:00,10\nB,40,0,1,8:00,15:00,10\n")
    return improve(progress.take_out(day, "Broken", 8 * 60 + 10), search(300))


def test_goods_stay_on_a_van_that_breaks_down_before_its_first_stop(breakdown):
    situation = Situation(breakdown)
    assert situation.figures.served == 0
    assert all(
        reason.startswith("The goods are on Broken, which is taken out.") for reason in situation.unserved.values()
    )


def test_the_relief_van_is_told_of_the_goods_until_it_has_delivered_them(breakdown):
    day = improve(edits.move(breakdown, 3, "Relief"), search(300))
    for minutes, is_told in ((10, True), (20, True), (45, False)):
        remarks = handout_of(Situation(progress.set_clock(day, 8 * 60 + minutes))).remarks["Relief"]
        told = "Relief must fetch the goods for A from Broken, which stopped before its first stop. The planned times"
        assert [remark.startswith(told) for remark in remarks] == [True] * is_told


def test_a_van_that_is_put_back_gets_the_stops_whose_goods_it_has(breakdown):
    day = progress.set_clock(edits.move(breakdown, 3, "Relief"), 8 * 60 + 10)
    (trip,) = Situation(improve(progress.put_back(day, "Broken"), search(300))).trips.values()
    assert (trip.vehicle, sorted(trip.stops), trip.departure) == ("Broken", ["A", "B"], 8 * 60 + 10)


@pytest.mark.parametrize("now", [None, 7 * 60 + 50])
def test_goods_are_at_the_depot_again_when_the_clock_is_set_back(breakdown, now):
    assert Situation(improve(progress.set_clock(breakdown, now), search(300))).figures.served == 2


def test_a_van_that_is_deleted_on_its_way_to_a_stop_has_not_served_it():
    day = progress.set_clock(two_vans("A,30,0,1,8:00,15:00,10\n"), 8 * 60 + 10)
    assert Situation(edit_vans(day, deleted=[2])).figures.served == 0


def test_deleting_the_van_that_stops_are_set_for_keeps_the_plan():
    sheets = with_counts(bakery_sheets(6))
    for row, hour in zip(sheets["Orders"][1:], (7, 13), strict=False):
        row[HEADER.index("From") : HEADER.index("To") + 1], row[-1] = [datetime.time(hour)] * 2, "Driver 1"
    day = progress.set_clock(planned(bakery_day(sheets), 500), 9 * 60)
    situation = Situation(edit_vans(day, deleted=[2]))
    assert (served(situation.day), situation.figures.broken_rules) == (served(day), 0)
    assert ("B1-1" in served(day), "B1-2" in handout_of(situation).unserved) == (True, True)


def test_an_extra_vehicle_follows_its_model_and_goes_with_it(morning):
    name = driving(morning)[-1]
    day = morning.after("", extra_vehicles=(name,))
    renamed = edit_vans(edit_vans(day, {row_of(name): {NAME: "Old Blue"}}), {row_of(name): {2: "99"}})
    assert Situation(renamed).rules.vehicles[-1][1:3] == ("Extra vehicle", 99)
    assert len(Situation(edit_vans(day, deleted=[row_of(name)])).rules.vehicles) == len(morning.duties) - 1


def test_a_late_order_of_a_known_customer_keeps_a_window_that_is_half_typed(morning):
    day, key = add_order(morning, {1: "Shop B1-7", HEADER.index("Crates"): "1", HEADER.index("To"): "14.30"}, "")
    assert "window until 14:30" in next(stop["facts"] for stop in board(day)["stops"] if stop["key"] == key)


def test_a_late_order_waits_for_a_van_that_is_still_at_the_depot():
    day = progress.set_clock(two_vans("A,30,0,1,8:00,15:00,10\n"), 8 * 60 + 10)
    day, key = add_order(day, {3: "1"}, "31, 0")
    assert key in improve(day, search(300)).duties["Relief"].stops


def test_a_van_that_is_overloaded_gets_no_more_stops():
    day = day_of("id,x,y,demand\ndepot,0,0,0\nA,10,0,6\nB,11,0,6\nC,12,0,1\nD,-9,0,1\n", capacity=9.0, vehicles=3)
    day = Situation(day).with_routes("", {1: [1, 2], 2: [3], 3: [4]}, pinned=frozenset([3, 4, 6]))
    routes = Situation(improve(progress.take_out(day, "2"), search(300))).routes
    assert (sorted(routes[1]), sorted(routes[3])) == ([1, 2], [3, 4])


@pytest.mark.parametrize("seed", [2, 3])
def test_setting_the_clock_moves_no_break_and_no_time(seed):
    day = later = planned(bakery_day(bakery_sheets(seed=seed)))
    agendas = [trip.agenda for trip in Situation(day).trips.values()]
    for now in range(5 * 60, 15 * 60, 20):
        later = progress.set_clock(later, now)
        for one in (later, progress.set_clock(day, now)):
            for trip, agenda in zip(Situation(one).trips.values(), agendas, strict=True):
                assert [visit.start for visit in trip.agenda] == pytest.approx([visit.start for visit in agenda])


def test_a_van_that_is_taken_out_shows_no_break_after_its_end():
    day = day_of(LINE + "A,30,0,1,11:00,11:05,15\nB,90,0,1,13:00,13:10,10\n", speed=60.0)
    fleet = parse_fleet(b"vehicle,capacity,break\nVan,9,30 min 11:30-12:00\n", None)
    day = planned(day.with_source("", day.source.with_fleet(fleet)), 300)
    (trip,) = Situation(progress.take_out(day, "Van", 11 * 60 + 40)).trips.values()
    assert (trip.end, trip.rest) == (11 * 60 + 15, None)


def test_the_head_says_first_what_is_not_served_and_is_green_only_without_that(morning):
    assert board(morning)["head"][0] == {"text": "All 40 stops are served", "look": "sound"}
    name = driving(morning)[0]
    stops = morning.duties[name].stops
    head = board(edits.unassign(morning, stops[0]))["head"]
    assert head[0] == {"text": "1 of 40 stops is not served", "look": "fault"}
    for one in (head, board(edits.move(morning, stops[-1], name, edits.FIRST))["head"]):
        assert "sound" not in json.dumps(one)


def test_lost_deliveries_are_no_saving(morning):
    name = driving(morning)[0]
    news = board(progress.take_out(morning, name), morning)["news"][0]
    assert news == f"Take out {name}: {len(morning.duties[name].stops)} stops are no longer served."


@pytest.mark.parametrize("closing", ["14.30", "14,30", "1430", "14:30", "2.30 pm"])
def test_a_late_order_takes_a_time_as_people_type_it_and_shows_only_the_window_that_was_typed(morning, closing):
    day, key = add_order(morning, {HEADER.index("Crates"): "1", HEADER.index("To"): closing}, DEPOT)
    assert "window until 14:30" in next(stop["facts"] for stop in board(day)["stops"] if stop["key"] == key)


def random_step(rng, day, by_hand):
    """Make one edit. The keys of the stops that it moves by hand are added to `by_hand`."""
    situation = Situation(day)
    van, key = (
        rng.choice([one.name for one in situation.rules.vehicles]).item(),
        rng.choice(list(situation.stops)).item(),
    )
    row, later = (
        rng.choice([row.number for row in fleet_of(day.source).rows]).item(),
        (day.now or 360) + rng.integers(90),
    )

    def move():
        by_hand.add(key)
        return edits.move(day, key, van)

    def fetched_by_hand():
        by_hand.add(waiting := situation.keys[next(iter(situation.unserved), 1)])
        return edits.move(day, waiting, van)

    steps = [
        move,
        fetched_by_hand,
        lambda: edits.unassign(day, key),
        lambda: edits.pin(day, key, key not in day.pinned),
        lambda: edits.lock(day, van, rng.random() < 0.4),
        lambda: edits.cancel(day, key),
        lambda: edits.restore(day, min(day.cancelled, default=key)),
        lambda: add_order(day, *typed(order(rng, f"late {rng.integers(10**6)}")))[0],
        lambda: progress.take_out(day, van, None if day.now is None else float(later)),
        lambda: progress.put_back(day, next((name for name, one in day.duties.items() if one.is_out), van)),
        *[lambda: progress.set_clock(day, float(later))] * 2,
        *[lambda: improve(day, search(150), afresh=rng.random() < 0.3)] * 3,
        lambda: edit_vans(day, {row: {COUNT: str(rng.integers(4))}}),
        lambda: edit_vans(day, {row: {NAME: f"Van {rng.integers(1, 7)}"}} | new_van(day, f"Van {rng.integers(1, 7)}")),
        lambda: edit_vans(day, deleted=[row]),
    ]
    return steps[rng.integers(len(steps))]()


@pytest.fixture(scope="module")
def small_day():
    sheets = with_counts(bakery_sheets(18))
    for van in sheets["Vans"][1:]:
        van[2:4] = 30, datetime.time(5, 30)
    return planned(bakery_day(sheets), 500)


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_lose_nothing_and_keep_stops_with_their_goods(small_day, seed):
    """Goods go on board once, with the route that has their stop as it leaves the depot."""
    rng, day, by_hand, loaded, steps = np.random.default_rng(seed), small_day, set(), set(), 0
    orders = {row[0] for row in bakery_sheets(18)["Orders"][1:]}
    while steps < 30:
        try:
            situation = Situation(random_step(rng, day, by_hand))
        except InputError as error:  # An edit that is refused, or that leaves no vehicle, is not kept.
            assert isinstance(error, PlanError) or re.search("from 1 to|What does one vehicle carry", str(error))
            continue
        before, day, steps = day, situation.day, steps + 1
        orders |= {name for name in situation.instance.ids if name.startswith("late")}

        data, handout = board(day, before), handout_of(situation)
        on_routes = [stop for trip in handout.trips for stop in trip.stops]
        cancelled = [one["label"].partition(" (")[0] for one in data["cancelled"]]
        assert sorted([*on_routes, *handout.unserved, *cancelled]) == sorted(orders), day.step
        assert served(before).items() <= schedule(day).items(), day.step

        for number, duty in situation.duties.items():
            if duty.past and not duty.past.aboard <= loaded:
                assert duty.past.aboard in [set(one.stops) - loaded for one in before.duties.values()], day.step
                loaded |= duty.past.aboard
            trip, keys = situation.trips.get(number), {situation.keys[stop] for stop in situation.routes[number]}
            assert duty.past or not trip or day.now is None or trip.departure >= day.now, day.step
            assert (keys - duty.past.aboard if duty.past else keys & loaded) <= by_hand, day.step
        assert parse_day_file(day_file(day).encode(), 6000) == day
