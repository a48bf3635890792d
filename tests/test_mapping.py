"""A day's mapping: how the planner changes it, how it is stored, and what tomorrow's file takes from it."""

import datetime
from dataclasses import replace

import pytest

from edfa.io.reader.questions import UNUSED, with_column
from edfa.io.sqlite_file import SqliteFile
from edfa.io.text import headers
from edfa.planning.day import Day
from edfa.planning.documents import day_file, parse_day_file
from edfa.planning.late_orders import add_order
from edfa.planning.new_day import headers_of, new_day
from edfa.planning.reading import instance_of, read, settled, table_of, with_table_choices, with_tables, without_table
from edfa.planning.situation import Situation
from edfa.planning.source import Attachment, CellEdits, Source
from edfa.planning.store import FILE, Days
from tests.days import bakery_day, bakery_sheets, planned
from tests.test_workbooks import workbook

ORDERS = "order,client,kg,Minutes,slot,status\nA,K1,4,5,Early,open\nB,K2,3,5,AM,parked\n"
CUSTOMERS = Attachment.of("customers", b"code,lat,lon\nK1,48.1,11\nK2,48.2,11\nK3,48.3,11\n")
DEPOT = Attachment.of("start", b"name,lat,lon\nYard,48,11\n")
VANS = Attachment.of("vans", b"van,capacity,Pallets\nBig,9,2\n")


def with_likely_answers(source):
    answers = source.answers
    for question in read(source).questions:
        answers = question.answered(answers, question.likely)
    return source.answered(**answers)


@pytest.fixture
def source():
    return with_likely_answers(Source.of("orders_monday", ORDERS.encode()).with_tables([CUSTOMERS, DEPOT, VANS]))


def test_one_round_of_likely_answers_gives_an_instance(source):
    instance = instance_of(source)
    assert (instance.ids, instance.service.tolist(), instance.due[1]) == (("depot", "A", "B"), [0, 5, 5], 540)
    assert parse_day_file(day_file(Day(source, "2031-03-04")).encode(), 6000).source == source


def test_tomorrows_orders_alone_ask_nothing(source):
    tomorrow = Source.of("orders_tuesday", ORDERS.replace("K2", "K3").encode())
    assert headers_of(tomorrow) == headers_of(source)
    day = new_day(tomorrow, [Day(source, "2031-03-04")], datetime.date(2031, 3, 5))
    assert (instance_of(day.source).coordinates[2].tolist(), "customers" in day.carried) == ([11, 48.3], True)


def test_a_file_that_is_added_and_removed_leaves_the_day_as_it_was(source):
    edited = source.edited(table_of(source), CellEdits({2: {2: "8"}}))
    windows = with_tables(edited, [Attachment.of("prizes", b"order,prize\nA,70\n")])
    assert (instance_of(windows).rules.needs[1].prize, instance_of(windows).demand[1]) == (70, 8)
    assert instance_of(without_table(windows, "prizes")).digest == instance_of(edited).digest


def test_a_column_is_left_out_of_one_table_only():
    stops = [["id", "x", "y", "kg", "Pallets"], [0, 0, 0, 0, 0], ["P", 1, 1, 5, 2]]
    source = Source.of("day", workbook(Stops=stops, Vans=[["van", "payload", "Pallets"], ["V", 9, 3]]))
    fewer = source.answered(**with_column(source.answers, "vehicles", "Pallets", UNUSED))
    assert [instance_of(one).vehicle(1).capacities for one in (source, fewer)] == [(9, 3), (9,)]
    again = fewer.answered(**with_column(fewer.answers, "vehicles", "Pallets", "capacity_2"))
    assert instance_of(again).digest == instance_of(source).digest


@pytest.mark.parametrize("name", ["joined", "bakery"])
def test_a_settled_mapping_reads_alike_and_can_still_be_changed(source, name):
    source = source if name == "joined" else bakery_day(bakery_sheets(6)).source
    kept = settled(source)
    assert (kept != source, instance_of(kept).digest) == (True, instance_of(source).digest)
    assert instance_of(kept).warnings == instance_of(source).warnings
    assert not instance_of(kept.answered(**with_column(kept.answers, "stops", "Minutes", UNUSED))).service.any()
    without_vans = with_table_choices(kept, roles=kept.answers.get("roles", {}) | {"vans": "unused"})
    assert [question.option for question in read(without_vans).questions] == ["capacity"]


def test_a_planned_day_does_not_depend_on_the_headers_that_a_later_release_knows(tmp_path, monkeypatch):
    days, day = Days(SqliteFile(tmp_path / "days.sqlite", FILE)), bakery_day(bakery_sheets(6))
    days.change(day_id := days.add(day), lambda day: planned(day, 200))
    stored, before = days.open(day_id).day.source, instance_of(day.source).digest
    monkeypatch.setattr(headers, "_meanings", lambda title: {"prize": 0} if title == "Phone" else {})
    assert instance_of(replace(stored, name="read afresh")).digest == before
    assert read(replace(day.source, name="read afresh")).instance is None


def test_tomorrow_takes_neither_the_details_of_todays_orders_nor_leave_for_another_doubt():
    stops = "id,lat,lon\ndepot,48,11\nA,48.1,11\nB,48.2,11\nD,48.3,11\nE,48,11.1\nC,{}\n"
    details = Attachment.of("extras", b"id,service,status\nA,1,ok\nB,1,cancelled\n")
    today = Source.of("today", stops.format("0,0").encode()).with_tables([details])
    today = today.answered(speed=30, accept="positions")
    same, swapped = (
        new_day(Source.of("next", stops.format(cell).encode()), [Day(today, "2031-03-04")], datetime.date.min).source
        for cell in ("0,0", "11,48.1")
    )
    assert (instance_of(today).customers, instance_of(same).customers) == (4, 5)
    assert [question.option for question in read(swapped).questions] == ["accept"]


def test_a_typed_key_finds_its_customer_and_a_late_order_one_without_an_order(source):
    corrected = source.edited(table_of(source), CellEdits({2: {1: "k3"}}))
    assert instance_of(corrected).coordinates[1].tolist() == [11, 48.3]
    day, key = add_order(Day(source, "2031-03-04"), {1: "K3", 2: "1"}, "")
    situation = Situation(day)
    assert situation.instance.coordinates[situation.stops[key]].tolist() == [11, 48.3]


def test_a_role_that_is_taken_back_leaves_the_other_tables_as_they_were(source):
    files = {role: replace(file, name=file.name.replace("start", "depot")) for role, file in source.files.items()}
    named = replace(source.answered(roles=None), files=files)
    wrong = with_table_choices(named, roles={"customers": "depots"})
    assert instance_of(with_table_choices(wrong, roles={"customers": "details"})).digest == instance_of(named).digest


def test_a_file_of_depots_takes_the_place_of_a_typed_depot():
    typed = Source.of("stops", b"id,x,y\nA,1,1\n").answered(depot="50,50")
    added = with_tables(typed, [Attachment.of("depot", b"name,x,y\nYard,2,3\n")])
    assert instance_of(added).coordinates[0].tolist() == [2, 3]
    assert "not from Yard" in instance_of(added.answered(depot="50,50")).warnings[0]
