"""The store of days, and a day as one file."""

import json
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from edfa.io.sqlite_file import SqliteFile, StoreError
from edfa.model.errors import InputError
from edfa.planning import edits, progress, store
from edfa.planning.day import PlanError, Rates
from edfa.planning.documents import day_file, is_day_file, parse_day_file
from edfa.planning.new_day import headers_of
from edfa.planning.reading import fleet_of, instance_of, table_of
from edfa.planning.situation import Situation
from edfa.planning.source import Attachment, CellEdits
from edfa.planning.store import Days, NoSuchDayError, Owner
from tests.days import bakery_day, bakery_sheets, day_of, planned

STOPS = "id,x,y\ndepot,0,0\nA,1,0\nB,2,0\n"


@pytest.fixture
def file(tmp_path):
    return SqliteFile(tmp_path / "days.sqlite", store.FILE)


def eventful_day():
    """With something in every field."""
    day = planned(bakery_day(bakery_sheets(14)), 500)
    fleet = replace(CellEdits({2: {1: "Zoë"}}).applied_to(fleet_of(day.source)), is_typed=True)
    source = day.source.edited(table_of(day.source), CellEdits({3: {4: "=gate"}}, frozenset([4])))
    day = day.with_source("", replace(source.answered(ignore=["Notes"]), fleet=fleet))
    first, second = list(day.duties)[:2]
    day = edits.pin(edits.move(edits.move(edits.cancel(day, 5), 6, first), 7, second), 6, True)
    day = progress.take_out(edits.lock(day, second, True), "Van 3", 660.0)
    changes = {"extra_vehicles": (first,), "wider_by": 5.0, "slower_by": 10.0, "rates": Rates(1.0, 2.0, 3.0)}
    return day.after("Last step", sheet_columns=("Phone",), carried="Some", reasons={8: "Why"}, **changes)


def dated(date):
    return lambda day: day.after(f"Set {date}", date=date)


def test_a_day_is_the_same_after_a_restart_and_as_a_file(file):
    day = eventful_day()
    day_id = Days(file).add(day)
    assert Days(SqliteFile(file.path, store.FILE)).open(day_id).day == day
    content = day_file(day).encode()
    assert is_day_file(content)
    opened = parse_day_file(content, 6000)
    assert opened == day
    assert Situation(opened).trips == Situation(day).trips
    edited = opened.source.edited(table_of(opened.source), CellEdits({2: {7: "17"}}))
    assert instance_of(edited).demand[1] == 17


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:-40], "damaged"),
        (lambda text: text.replace('"version": 3', '"version": 4'), "newer version"),
        (lambda text: text.replace('"duties"', '"dooties"'), "lacks 'duties'"),
        (lambda text: text.replace('"wider_by": 0.0', '"wider_by": NaN'), "input should be .*, at wider_by"),
        (lambda text: text.replace('"now": null', f'"now": {10**400}'), "at now"),
        (lambda text: text.replace('"pinned": []', '"pinned": [1e300]'), "at pinned.0"),
        (lambda text: text.replace('"duties": {}', '"duties": {"Van": []}'), "wrong form, at duties.Van"),
        (lambda text: text.replace('"duties": {}', '"duties": {"Van": {"stops": 7}}'), "at duties.Van.stops"),
        (lambda text: text.replace('"hour_cost"', '"our_cost"'), "'hour_cost' is missing, at rates"),
        (lambda text: text.replace('"answers": {', '"answers": {"colour": 1, ').replace(", }", "}"), "source.answers"),
        (lambda text: text.replace("aWQseCx5", "aWQseSx4"), "a file within it has changed"),
    ],
)
def test_a_damaged_or_newer_days_file_is_refused(damage, cause):
    with pytest.raises(InputError, match=cause):
        parse_day_file(damage(day_file(day_of(STOPS))).encode(), 6000)


def test_a_lone_surrogate_is_replaced_and_other_text_is_kept():
    day = day_of(STOPS).after("a\ud800 \U0001f69a \\ud800 \udc00\ud800")
    assert parse_day_file(day_file(day).encode(), 6000).step == "a? \U0001f69a \\ud800 ??"


@pytest.mark.parametrize("fault", ["newer", "cut short", "garbage", "foreign"])
def test_a_damaged_or_newer_store_is_refused_untouched(file, fault):
    Days(file).add(day_of(STOPS))
    if fault in ("newer", "foreign"):
        with closing(sqlite3.connect(file.path)) as db:
            db.execute(f"PRAGMA {'user_version' if fault == 'newer' else 'application_id'} = 4")
    else:
        file.path.write_bytes(file.path.read_bytes()[:9000] if fault == "cut short" else b"garbage" * 999)
    before = file.path.read_bytes()
    with pytest.raises(StoreError, match="left untouched"):
        SqliteFile(file.path, store.FILE)
    assert file.path.read_bytes() == before


def test_undoing_and_redoing(file):
    days = Days(file)
    day_id = days.add(day_of(STOPS))
    for date in ("2031-01-01", "2031-01-02"):
        days.change(day_id, dated(date))
    seen = []
    for steps in (-1, -1, -1, 1):
        days.go(day_id, steps, days.revision(day_id))
        seen.append(days.open(day_id).day.date)
    assert seen == ["2031-01-01", "2031-03-04", "2031-03-04", "2031-01-01"]
    assert days.open(day_id).undone.step == "Set 2031-01-02"
    days.change(day_id, dated("2031-01-03"))
    assert (days.open(day_id).undone, days.open(day_id).before.date) == (None, "2031-01-01")


def test_a_tab_cannot_undo_a_step_that_it_has_not_seen(file):
    days = Days(file)
    seen = days.open(days.add(day_of(STOPS)))
    days.change(seen.id, dated("2031-01-01"))
    with pytest.raises(PlanError, match="another tab"):
        days.go(seen.id, -1, seen.revision)


def test_edits_made_at_the_same_time_are_all_kept(file):
    day_id = Days(file).add(day_of(STOPS))

    def add_row(number):
        def edit(day):
            sheet = table_of(day.source)
            row = day.source.edits_of(sheet).first_free_row(sheet)
            time.sleep(0.002)
            return day.with_source("", day.source.edited(sheet, CellEdits({row: {0: f"n{number}", 1: "1", 2: "1"}})))

        Days(SqliteFile(file.path, store.FILE)).change(day_id, edit)

    with ThreadPoolExecutor(4) as tabs:
        list(tabs.map(add_row, range(12)))
    assert set(instance_of(Days(file).open(day_id).day.source).ids) >= {f"n{number}" for number in range(12)}


def test_owners_are_kept_apart(file):
    ann, bob, day = Days(file, Owner("ann")), Days(file, Owner("bob")), day_of(STOPS)
    day_id = ann.add(day)
    for other in (bob, Days(file)):
        assert (other.listed(), other.revision(day_id), [*other.with_headers(headers_of(day.source))]) == ([], None, [])
        for attempt in (other.open, lambda one, other=other: other.change(one, dated("2031-01-01"))):
            with pytest.raises(NoSuchDayError):
                attempt(day_id)
        other.mark_printed(day_id, {"1": "x"}, True)
        other.set_deleted(day_id, True)
    assert (ann.open(day_id).printed, [*ann.with_headers(headers_of(day.source))]) == ({}, [day])


def test_a_guests_days_are_bounded(file):
    guest = Days(file, Owner("guest", most_days=2, most_steps=2, most_bytes=20_000, most_customers=1))
    first, second = (guest.add(day_of(STOPS)) for _ in range(2))
    with pytest.raises(PlanError, match="may keep 2 days"):
        guest.add(day_of(STOPS))
    with pytest.raises(InputError, match="limit is 1"):
        instance_of(guest.open(first).day.source)
    large = Attachment.of("plan", bytes(20_000))
    with pytest.raises(PlanError, match="MB"):
        guest.change(first, lambda day: day.with_source("", day.source.with_file("plan", large)))
    for number in range(1, 6):
        guest.change(first, dated(f"2031-01-0{number}"))
    assert file.query("SELECT count(*) FROM steps WHERE day = ?", first) == [(3,)]
    guest.set_deleted(second, True)
    third = guest.add(day_of(STOPS))
    assert {one.id for one in guest.listed()} == {first, third}


def test_deleted_days_and_guests_days_are_erased_after_a_week(file, monkeypatch):
    host, guest = Days(file), Days(file, Owner("guest"))
    kept, deleted = host.add(day_of(STOPS)), host.add(day_of(STOPS.replace("A", "Secret")))
    guest.add(day_of(STOPS.replace("A", "Secret")))
    for is_deleted in (True, False, True):
        host.set_deleted(deleted, is_deleted)
        assert (host.revision(deleted) is None) == is_deleted
    later = time.time() + 8 * 24 * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    assert ([one.id for one in host.listed()], guest.listed()) == ([kept], [])
    assert b"Secret" not in file.path.read_bytes()


def test_a_days_file_is_not_mistaken_for_an_instance(read):
    with pytest.raises(InputError, match="Planner page"):
        read(json.dumps(json.loads(day_file(day_of(STOPS))), indent=1))
