"""The drivers' sheets, the workbook and GPX."""

import io
import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import openpyxl
import pytest

import edfa
from edfa.io.write.gpx import gpx
from edfa.io.write.plan_workbook import plan_workbook
from edfa.io.write.route_sheets import phone_numbers, sheets_html
from edfa.model.explain.violation_text import violation_text
from edfa.planning import edits
from edfa.planning.handing_out import handout_of
from edfa.planning.situation import Situation
from tests.days import DEPOT, bakery_day, bakery_sheets, planned, workbook

NASTY = "=1+1<script>alert('x')</script>\"&]]>"
GPX = "{http://www.topografix.com/GPX/1/1}"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name == "href"]

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def day():
    return planned(bakery_day(bakery_sheets()), 2000)


def book_of(handout):
    return openpyxl.load_workbook(io.BytesIO(plan_workbook(handout)))


def test_a_sheet_has_the_date_the_driver_the_break_and_the_chosen_columns(day):
    handout = handout_of(Situation(day))
    trip = next(trip for trip in handout.trips if trip.rest)
    page, row = Page(sheets_html(handout, trip.vehicle)), bakery_sheets()["Orders"][trip.calls[0].stop]
    assert all(text in page.text for text in ("Tuesday 4 March 2031", trip.driver, "Break", row[2], row[3]))
    assert not any(other.driver in page.text for other in handout.trips if other is not trip)
    assert f"tel:{row[3].replace(' ', '')}" in page.links
    assert any(link.endswith(f"destination={row[5]:.6f},{row[6]:.6f}") for link in page.links)
    other = Page(sheets_html(handout_of(Situation(day.after("", sheet_columns=("Priority",))))))
    assert ("Priority normal" in other.text, "Fen Road" in other.text) == (True, False)


def test_all_give_the_same_times(day):
    handout = handout_of(Situation(day))
    book, routes = book_of(handout), ElementTree.fromstring(gpx(handout)).findall(f"{GPX}rte")
    for trip, route in zip(handout.trips, routes, strict=True):
        expected = [f"{int(one.start + 1e-2) // 60}:{int(one.start + 1e-2) % 60:02}" for one in trip.calls]
        stops = sheets_html(handout, trip.vehicle).split("<tbody class='stop'>")[1:]
        assert [re.search("'Start'>(.*?)<", stop)[1] for stop in stops] == expected
        rows = list(book[trip.vehicle].values)
        column = next(row for row in rows if "Start" in row).index("Start")
        assert [row[column] for row in rows if isinstance(row[0], int)] == expected
        assert re.findall(r"Start (\d+:\d+)", "".join(route.itertext())) == expected


def test_a_broken_rule_is_on_every_export(day):
    name = max(day.duties, key=lambda name: len(day.duties[name].stops))
    handout = handout_of(Situation(edits.move(day, day.duties[name].stops[-1], name, edits.FIRST)))
    fault, book = violation_text(handout.instance, handout.violations[name][0]), book_of(handout)
    assert fault in book.active["A2"].value
    for trip in handout.trips:
        said = fault if trip.vehicle == name else "on other routes"
        assert said in Page(sheets_html(handout, trip.vehicle)).text
        assert said in "".join(ElementTree.fromstring(gpx(handout, trip.vehicle)).find(f"{GPX}rte").itertext())
        assert any(said in str(row[0]) for row in book[trip.vehicle].values)


def test_users_text_stays_text_in_every_export():
    sheets = bakery_sheets(3)
    sheets["Orders"] = [[*row, NASTY] for row in sheets["Orders"]]
    sheets["Orders"][1][:5] = [NASTY] * 5
    sheets["Vans"][1:] = [[f"{NASTY} {k}", NASTY, 6, *row[3:]] for k, row in enumerate(sheets["Vans"][1:])]
    day = bakery_day(sheets)
    day = planned(day.with_source("", day.source.answered(ignore=[NASTY])), 300)
    source = replace(day.source, name=NASTY)
    handout = handout_of(Situation(day.after("", source=source, sheet_columns=("Address", "Phone", NASTY))))
    page = Page(sheets_html(handout))
    assert ("script" in page.tags, page.text.count(NASTY) > 10) == (False, True)
    assert all(link.startswith(("#v", "tel:0", "https://www.google.com/maps/dir/?")) for link in page.links)
    assert f"Address: {NASTY}" in "".join(ElementTree.fromstring(gpx(handout)).itertext())
    book = book_of(handout)
    cells = [cell for sheet in book for row in sheet.rows for cell in row if NASTY in str(cell.value)]
    assert ({cell.data_type for cell in cells}, len(cells) > 10) == ({"s"}, True)
    assert len(book.sheetnames) == len(["Schedule", *handout.trips]) > 2
    assert max(map(len, book.sheetnames)) <= 31


@pytest.mark.parametrize(
    ("cell", "numbers"),
    [
        ("+44 (0)1632 960 001", ["+441632960001"]),
        ("(202) 555-0143 ext. 12", ["2025550143"]),
        ("01632 960001 / 07700 900123", ["01632960001", "07700900123"]),
        ("01632 960001/07700 900123", ["01632960001", "07700900123"]),
        ("030/23125 000", ["03023125000"]),
        ("089 / 5550199", ["0895550199"]),
        ("010 - 555 0199", ["0105550199"]),
        ("0031 (0)10 5550199", ["0031105550199"]),
        ("+49 (0)89 / 5550199 / +49 171 5550198", ["+49895550199", "+491715550198"]),
        ("555-0134 / 555-0176", ["5550134", "5550176"]),
        ("01632 960012 - 01632 960013", ["01632960012", "01632960013"]),
        ("030/23125000 / 0171/5550198", ["03023125000", "01715550198"]),
        ("01632 960001/2", ["01632960001"]),
        ("01.99.00.12.34", ["0199001234"]),
        ("+44 07700 900123", ["+447700900123"]),
        ("Anna 07700\xa0900123 (after 9:30)", ["07700900123"]),
        ("202\u2013555\u20130143", ["2025550143"]),
        ("ask at gate 12", []),
        ("not before 12/03/2031", []),
    ],
)
def test_phone_numbers(cell, numbers):
    assert phone_numbers(cell) == numbers


def test_a_result_is_saved_with_the_addresses_of_its_file(tmp_path, read):
    instance = read(workbook(bakery_sheets(3)), depot=DEPOT, speed=35, columns={"service": "Minutes"})
    result = edfa.solve(instance, successors=200)
    for ending in ("html", "gpx"):
        result.save(tmp_path / f"plan.{ending}")
        assert (tmp_path / f"plan.{ending}").read_text(encoding="utf-8").count("Fen Road") == 3
    with pytest.raises(edfa.InputError, match="GPX needs"):
        edfa.solve(edfa.load("R101.25"), "I1").save(tmp_path / "plan.gpx")


def test_a_new_doubt_about_a_position_needs_a_new_sheet_for_that_driver_alone(day):
    handout = handout_of(Situation(day))
    first, *others = handout.trips
    doubtful = replace(
        handout, instance=handout.instance.with_origin(doubts={first.calls[0].id: "It may be elsewhere."})
    )
    assert doubtful.digest(first) != handout.digest(first)
    assert [doubtful.digest(trip) for trip in others] == [handout.digest(trip) for trip in others]


def test_a_file_for_one_driver_names_no_stop_of_another():
    day = planned(bakery_day(bakery_sheets()))
    own, other = [name for name, duty in day.duties.items() if duty.stops][:2]
    day = edits.move(day, day.duties[other].stops[-1], other, edits.FIRST)  # which breaks rules
    handout = handout_of(Situation(edits.unassign(day, day.duties[other].stops[2])))
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(handout, own)))
    cells = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    (trip,) = [trip for trip in handout.trips if trip.vehicle == own]
    for text in (cells, gpx(handout, own), sheets_html(handout, own)):
        assert set(re.findall(r"B1-\d+", text)) == set(trip.stops)
