"""The pages use a router or a geocoder only for the host, and only after the host has chosen one."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect

from tests.browser.harness import download, send_file, serving
from tests.browser.planner import answer, carry, news, open_days_menu, press, routes, send_workbook, settled
from tests.days import bakery_day, bakery_sheets, planned
from tests.stand_ins import cells_asked
from tests.test_addresses import DOUBTFUL, LOST, STOPS

POSITION_FIELD = "Correct the address above, click the map, or type the latitude and longitude here"


def from_addresses_to_a_plan_on_roads(page, service):
    send_file(page, DOUBTFUL + LOST)
    page.get_by_text("My own Nominatim server").click()
    answer(page, "The server's address", service.url)
    expect(page.get_by_text(f"EDFA sends only address and town to {service.url}")).to_be_visible()
    assert not service.requests
    service.fault, service.good, service.times_failing = 403, 2, 1
    press(page, "Look up the addresses")
    expect(page.get_by_text("refused the request (status 403)")).to_be_visible()
    expect(page.get_by_text("the position of 4 places from the address")).to_be_visible()
    press(page, "Look up the addresses")
    expect(page.get_by_text("3 found, 2 doubtful, 1 not found")).to_be_visible()
    page.locator(".locating svg").click(position={"x": 60, "y": 120})
    expect(page.get_by_text("4 found, 2 doubtful, 0 not found")).to_be_visible()
    answer(page, POSITION_FIELD, "47.125, 9.535")
    expect(page.get_by_text("5 found, 1 doubtful, 0 not found")).to_be_visible()
    assert "New,4 New Close,Exton,,47.125000,9.535000," in download(page, "The table with its positions")
    press(page, "The position is right")
    expect(page.get_by_role("tab", name="Addresses")).to_be_visible()

    page.get_by_role("tab", name="Roads").click()
    page.get_by_label("An OSRM server's address").fill(service.url)
    assert not cells_asked(service)
    press(page, "Use these roads")
    expect(page.get_by_text("This plan uses real roads")).to_be_visible()
    press(page, "Find routes")
    settled(page)
    expect(page.get_by_text("Times come from roads")).to_be_visible()
    expect(page.locator(".stop.doubtful")).to_have_count(0)


def test_doubtful_addresses_wait_and_a_correction_reaches_the_next_day(visit, service, tmp_path):
    planned(bakery_day(bakery_sheets()), 30_000)  # compile now, so that no test times out
    with serving(tmp_path, EDFA_GEOCODER_RATE="100") as server:
        page = visit(f"{server.url}/planner")
        send_file(page, DOUBTFUL)
        page.get_by_text("My own Nominatim server").click()
        answer(page, "The server's address", service.url)
        press(page, "Look up the addresses")
        expect(page.get_by_text("No plan is made until you have confirmed")).to_be_visible()
        answer(page, "address", "6 Quay")
        expect(page.get_by_text("4 found, 1 doubtful")).to_be_visible()
        assert service.requests[-1]["q"] == "6 Quay, Exton"
        expect(page.get_by_role("button", name="Find routes")).to_have_count(0)
        press(page, "The position is right")
        expect(page.get_by_text("Vehicles drive in straight lines at this speed")).to_be_visible()
        expect(page.get_by_label("Speed (km/h)", exact=True)).to_have_count(1)  # the tab's field has gone
        answer(page, "Speed (km/h)", "30")
        press(page, "Find routes")
        settled(page)

        press(page, "Add an order")
        for label, text in (("name", "Barn"), ("address", "5 Long Road")):
            page.get_by_label(label, exact=True).fill(text)
        press(page, "Find a place in the routes")
        expect(news(page)).to_contain_text("type 47.140000, 9.540000 as the position")
        page.locator("input[name=position]").fill("47.140000, 9.540000")
        press(page, "Find a place in the routes")
        expect(page.locator(".offer").first).to_be_visible()

        page.goto(f"{server.url}/planner")
        send_file(page, DOUBTFUL + "\n")
        press(page, "Find routes")
        settled(page)
        page.get_by_label("Find a stop").fill("6 Quay")
        page.keyboard.press("Enter")
        expect(page.locator(".edfa-day header b").filter(has_text="New")).to_be_visible()


def test_the_street_map_keeps_its_credit_and_asks_for_no_tile_beyond_level_19(browser, server):
    levels, tile = [], io.BytesIO()
    Image.new("RGB", (256, 256), "beige").save(tile, "PNG")

    def answer_for_the_tile_server(route):
        levels.append(int(route.request.url.split("/")[3]))
        route.fulfill(body=tile.getvalue(), content_type="image/png", headers={"Access-Control-Allow-Origin": "*"})

    with browser.new_context() as context:
        context.route("https://tile.openstreetmap.org/**", answer_for_the_tile_server)
        page = context.new_page()
        page.goto(f"{server}/upload")
        send_file(page, "id,lat,lon\ndepot,47.1,9.5\nA,47.101,9.501\n")
        answer(page, "Speed (km/h)", "30")
        page.get_by_text("Show a street map").click()
        credit = page.locator(".edfa-figure a", has_text="OpenStreetMap")
        expect(credit).to_be_visible()
        canvas = page.locator(".maplibregl-canvas")
        carry(page, canvas, canvas, 100)
        page.mouse.up()
        for _ in range(40):  # far beyond the last level
            page.mouse.wheel(0, -500)
            page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        while max(levels) < 19:
            page.wait_for_event("requestfinished")
        assert (max(levels), credit.is_visible()) == (19, True)


def test_nothing_is_sent_before_the_host_agrees_or_for_a_guest(visit, service, tmp_path):
    planned(bakery_day(bakery_sheets()), 30_000)  # compile now, so that no test times out
    with serving(tmp_path, EDFA_HOST_KEY="key", EDFA_GEOCODER_RATE="100") as server:
        host = visit(f"{server.url}/planner?host=key&roads={service.url}&geocoder={service.url}")
        from_addresses_to_a_plan_on_roads(host, service)
        service.requests.clear()
        press(host, "Add an order")
        for label, text in (("name", "Boat"), ("address", "6 Quay")):
            host.get_by_label(label, exact=True).fill(text)
        service.fault, service.good, service.times_failing = 503, 0, 3  # for so long that the board asks again
        press(host, "Find a place in the routes")
        expect(news(host)).to_contain_text("The order was not added. The geocoder")
        service.requests.clear()
        press(host, "Find a place in the routes")
        host.locator(".offer").first.click()
        expect(news(host)).to_contain_text("Move Boat")
        assert [one["service"] for one in service.requests] == ["search", "table", "table", "route"]
        open_days_menu(host)
        with host.expect_download() as started:
            press(host, "Save as a file")

        service.requests.clear()
        guest = visit(f"{server.url}/planner?roads={service.url}")
        send_workbook(guest, "day.json", Path(started.value.path()).read_bytes())
        assert routes(guest) == routes(host)
        press(guest, "Add an order")
        guest.get_by_label("name", exact=True).fill("Other")
        answer(guest, "Position (optional with a known name or an address)", "47.2, 9.6")
        expect(news(guest)).to_contain_text("times on the roads are not yet known")
        guest.goto(f"{server.url}/upload?geocoder={service.url}")
        send_file(guest, STOPS.replace("3 High", "7 High"))
        expect(guest.get_by_text("Only this server's host can look up addresses")).to_be_visible()
        guest.get_by_role("tab", name="Roads").click()
        expect(guest.get_by_text("Only this server's host can use a road router")).to_be_visible()
        assert not service.requests

        (tmp_path / "services.json").unlink()  # as for a day's file that comes from someone else
        press(host, "Add an order")
        host.get_by_label("name", exact=True).fill("Other")
        answer(host, "Position (optional with a known name or an address)", "47.2, 9.6")
        expect(news(host)).to_contain_text("times on the roads are not yet known")
        assert not service.requests
