import csv
import math
import re
from itertools import pairwise
from pathlib import Path

import pytest
from playwright.sync_api import expect

import edfa
from tests import test_fleet_solving
from tests.browser.harness import choose, download, free_port, send_file, serving
from tests.browser.test_planner_page import cells
from tests.fleets import random_day

DEPOT = (48.2, 16.37)
STOPS = {  # latitude, longitude, demand, window, service
    "K1": (48.21, 16.35, 6, "8:00", "9:00", 10),
    "K2": (48.23, 16.41, 5, "8:30", "10:00", 5),
    "K3": (48.18, 16.33, 4, "9:00", "11:00", 10),
    "K4": (48.16, 16.40, 7, "8:00", "8:45", 15),
    "![x](http://example.invalid/x)": (48.25, 16.36, 2, "10:00", "12:00", 5),
}
TABLE = "order_id,lat,lng,weight,tw_start,tw_end,service_min\n" + "".join(
    f"{name},{','.join(map(str, row))}\n" for name, row in STOPS.items()
)


def answer(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Enter")


def minutes(text):
    return sum(int(part) * factor for part, factor in zip(text.split(":"), (60, 1, 1 / 60), strict=False))


def kilometres(start, end):
    (a, b), (c, d) = (map(math.radians, point[:2]) for point in (start, end))
    return 6371 * math.acos(math.sin(a) * math.sin(c) + math.cos(a) * math.cos(c) * math.cos(d - b))


def test_from_a_table_without_a_depot_to_a_schedule(server, visit):
    page = visit(f"{server}/upload")
    send_file(page, TABLE)
    page.get_by_label("Depot", exact=True).fill("48.2, 16.37")
    answer(page, "Capacity", "12")  # Enter sends the whole form, with the likely speed of 30.
    expect(page.get_by_text("5 stops can be served. They need at least 2 vehicles.")).to_be_visible()
    page.reload()
    page.get_by_role("tab", name="Your present plan").click()
    send_file(page.get_by_role("tabpanel", name="Your present plan"), "vehicle,stop\n1,K3\n1,K4\n2,K1\n3,K2\n")
    expect(page.get_by_text("Vehicle 1 serves stop K4 at")).to_be_visible()
    page.get_by_role("button", name="Find routes").click()
    expect(page.get_by_text("Against your present plan: 2 vehicles in place of 3")).to_be_visible()
    assert "algorithm=EDFA%2B" in page.url

    rows = list(csv.DictReader(download(page, "Schedule CSV").splitlines()))
    assert sorted(row["stop"] for row in rows if row["stop"] != "depot") == sorted(STOPS)
    for before, row in pairwise(rows):
        if before["vehicle"] != row["vehicle"]:
            continue
        drive = kilometres(STOPS.get(before["stop"], DEPOT), STOPS.get(row["stop"], DEPOT)) / 30 * 60
        assert minutes(row["arrival"]) == pytest.approx(minutes(before["departure"]) + drive, abs=0.04)
        if row["stop"] in STOPS:
            *_, demand, opens, closes, service = STOPS[row["stop"]]
            assert minutes(row["start"]) == max(minutes(row["arrival"]), minutes(opens)) <= minutes(closes)
            assert minutes(row["departure"]) == pytest.approx(minutes(row["start"]) + service)
            assert 12 >= float(before["load"]) == float(row["load"]) + demand


def test_a_wrong_cell_is_corrected_in_place(server, visit):
    page = visit(f"{server}/upload")
    send_file(page, "id,x,y,demand,capacity\n0,0,0,0,9\nA,3,4,oops,\nB,1,1,20,\n")
    expect(page.get_by_text("Row 3 (stop A), column 'demand'")).to_be_visible()
    grid = cells(page)
    grid.dblclick(position={"x": grid.bounding_box()["width"] * 0.76, "y": 35 * 2 + 15})
    editor = page.locator(".gdg-input")
    expect(editor).to_have_value("oops")
    editor.fill("4")
    editor.press("Enter")
    expect(page.get_by_text("B. Impossible: the stop's load is 20, but the largest vehicle")).to_be_visible()
    page.reload()
    page.get_by_role("button", name="Find routes without those stops").click()
    expect(page.get_by_text("This plan leaves out the stops B.")).to_be_visible()


def test_warnings_and_the_whole_present_plan_reach_the_result(server, visit):
    page = visit(f"{server}/upload")
    send_file(page, "id,x,y,demand,capacity,Stand\n0,0,0,0,9,\nBäcker,3,4,2,,\nHeavy,1,1,20,,\nGone,2,2,1,,void\n")
    expect(page.get_by_text("Left out since the column 'Stand' says 'void'")).to_be_visible()
    choose(page, "what the column Stand of the stops holds", "Not used")
    expect(page.get_by_text("All rows are planned, whatever the column 'Stand' says")).to_be_visible()
    choose(page, "what the column Stand of the stops holds", "Status")
    expect(page.get_by_text("Left out since the column 'Stand' says 'void'")).to_be_visible()
    page.get_by_role("tab", name="Your present plan").click()
    send_file(page.get_by_role("tabpanel", name="Your present plan"), "Wagen,stop\nVan 3,Bäcker\nVan 3,Heavy\n")
    choose(page, "Column for the vehicle", "Wagen")
    expect(page.get_by_text("Van 3 carries 22, but its capacity is 9.")).to_be_visible()
    page.get_by_role("button", name="Find routes without those stops").click()
    expect(page.get_by_text("Your plan breaks 1 rule")).to_be_visible()
    expect(page.get_by_text("the column 'Stand' says")).to_be_in_viewport()
    with page.expect_download() as started:
        page.get_by_role("button", name="Schedule CSV").first.click()
    assert Path(started.value.path()).read_bytes().startswith(b"\xef\xbb\xbfvehicle")  # which Excel needs


def test_vehicles_are_typed_discarded_and_loaded_and_their_plan_names_them(server, visit):
    edfa.solve(random_day(3, customers=30, vehicles=6), successors=9000)  # compile now, so that no test times out
    page = visit(f"{server}/upload")
    send_file(page, test_fleet_solving.STOPS)
    answer(page, "Speed (km/h)", "30")
    page.get_by_role("tab", name="Vehicles").click()
    tab = page.get_by_role("tabpanel", name="Vehicles")
    tab.get_by_role("button", name="Type the vehicles").click()
    expect(page.get_by_text("The columns of the vehicles: vehicle, driver, count")).to_be_visible()
    tab.get_by_role("button", name="Discard these vehicles").click()
    expect(tab.get_by_text("So far, all vehicles are alike.")).to_be_visible()
    send_file(tab, test_fleet_solving.VANS)
    expect(page.get_by_text("no vehicle has the skill cold").first).to_be_visible()
    page.reload()
    page.get_by_role("button", name="Find routes").click()
    expect(page.get_by_text("This plan leaves out 2 stops of 5").first).to_be_visible()
    rows = list(csv.DictReader(download(page, "Schedule CSV").splitlines()))
    assert {row["vehicle"] for row in rows if row["stop"] in ("B", "C")} == {"<b>Big</b>"}


def test_the_hosts_upload_and_its_links_survive_a_restart_until_the_host_removes_the_upload(visit, tmp_path):
    options = {"port": free_port(), "EDFA_HOST_KEY": "secret"}
    refusal = "uploaded stops that you cannot open"
    with serving(tmp_path, **options) as server:
        page = visit(f"{server.url}/upload?host=secret")
        send_file(page, "id,x,y,demand\n0,0,0,0\nA,3,4,2\nB,6,8,2\nHeavy,1,1,20\n")
        answer(page, "Capacity", "4")
        page.get_by_role("tab", name="Your present plan").click()
        send_file(page.get_by_role("tabpanel", name="Your present plan"), "vehicle,stop\n1,A\n2,B\n")
        expect(page.get_by_text("Your present plan: 2 vehicles")).to_be_visible()
        page.get_by_role("button", name="Find routes without those stops").click()
        expect(page.get_by_text("1 vehicle in place of 2")).to_be_visible()
        run = page.url
        page.go_back()
        answer(page, "Capacity", "3")  # the link to the run keeps the earlier answer
        expect(page.get_by_text("They need at least 2 vehicles")).to_be_visible()
        upload = page.url

        guest = visit(f"{server.url}/upload")
        send_file(guest, "id,x,y\n0,0,0\nprivate,3,4\n")
        guest.get_by_role("button", name="Find routes").click()
        expect(guest.get_by_text("The best plan: 1 vehicle")).to_be_visible()
        guests_run = guest.url
    with serving(tmp_path, **options):
        page.goto(upload)
        expect(page.get_by_text("They need at least 2 vehicles")).to_be_visible()
        page.goto(run)
        expect(page.get_by_text("1 vehicle in place of 2")).to_be_visible()
        for address, words in ((guests_run, refusal), (run, refusal), (upload, "Bring your own stops")):
            guest.goto(address)
            expect(guest.get_by_text(words)).to_be_visible()
        expect(guest.get_by_text("Your saved uploads")).to_have_count(0)

        phone = visit(f"{server.url}/upload?host=secret", phone=True)
        expect(phone.locator(".edfa-listed b")).to_have_text(["mine"])
        phone.get_by_role("button", name="Open", exact=True).click()
        expect(phone.get_by_text("They need at least 2 vehicles")).to_be_visible()
        phone.get_by_text("Use other stops").click()
        phone.get_by_role("button", name=re.compile("Remove")).first.click()
        phone.get_by_role("button", name="Yes, remove the upload").click()
        expect(phone.get_by_text("That upload has been removed.")).to_be_visible()
        expect(phone.locator(".edfa-listed")).to_have_count(0)
        page.reload()
        expect(page.get_by_text(refusal)).to_be_visible()


def test_several_files_are_joined_and_one_press_accepts_the_likely_answers(server, visit):
    page = visit(f"{server}/upload")
    texts = {
        "customers": "code,lat,lon\nK1,48.1,11\nK2,48.2,11\nK3,48.3,11\n",
        "orders": "order,client,kg,Minutes,status\nA,K1,4,5,open\nB,K2,3,5,on hold\nC,K2,3,5,open\n",
        "depot": "name,lat,lon\nYard,48,11\n",
        "wagens": "Naam,Laadvermogen\nDaf,9\n",
    }
    files = [{"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()} for name, text in texts.items()]
    page.locator("input[type=file]").first.set_input_files(files)
    choose(page, "what wagens holds", "The vehicles")
    expect(page.get_by_text("What does the column 'Laadvermogen' hold?")).to_be_visible()
    page.get_by_role("button", name="Use these answers").click()
    expect(page.get_by_text("The plan is for 2 stops and up to 1 vehicle.")).to_be_visible()
    page.reload()
    expect(page.get_by_text("says 'on hold': row 3 (B)")).to_be_visible()
