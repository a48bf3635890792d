"""A dispatcher plans, edits and saves a day in the browser."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.harness import choose, download, free_port, send_file, serving
from tests.browser.planner import (
    answer,
    carry,
    chip,
    first_plan,
    news,
    open_days_menu,
    press,
    routes,
    send_workbook,
    settled,
)
from tests.days import DEPOT, bakery_day, bakery_sheets, planned, workbook

STOPS = "id,x,y,demand,capacity\n0,0,0,0,9\nA,3,4,1,\nB,1,1,2,\n"


@pytest.fixture(autouse=True, scope="module")
def compiled():
    """Compile the kernels now, so that no test times out while it waits for them."""
    planned(bakery_day(bakery_sheets()), 30_000)


def without_times(route):
    return [title.partition(" at ")[0] for title in route]


def change_the_plan(page):
    """Drag, pin, add a late order, take out a van in the middle of the day, and undo that."""
    before = routes(page)
    first, second, third = [name for name, route in before.items() if route][:3]
    stop = without_times(before[first])[-1]
    carry(page, chip(page, first, -1), page.locator(f'[data-vehicle="{second}"] .track'), x=2)
    page.mouse.up()
    expect(news(page)).to_contain_text(f"Move {stop} to {second}: ")
    assert without_times(routes(page)[second]) == [stop, *without_times(before[second])]
    expect(page.locator(".figures")).to_contain_text("breaks")
    press(page, "Undo")
    expect(page.locator(".figures .sound")).to_contain_text("stops are served")

    chip(page, first, 1).click()
    press(page, "Pin to its vehicle")
    expect(chip(page, first, 1)).to_have_class(re.compile("pinned"))
    answer(page, "Find a stop", without_times(before[third])[-1][:-1])
    press(page, "Cancel the order")
    expect(news(page)).to_contain_text("Cancel ")

    press(page, "Add an order")
    page.locator(".edfa-day .depot").click(force=True)
    page.get_by_label("Customer", exact=True).fill("<b>Late</b>")
    page.get_by_label("Crates").fill("1")
    press(page, "Find a place in the routes")
    page.locator(".offer").first.click()
    expect(news(page)).to_contain_text("Move late-1 (<b>Late</b>) to ")
    expect(page.locator(".figures .sound")).to_contain_text("stops are served")

    whole = routes(page)
    page.locator(f'[data-vehicle="{second}"] .head').click()
    page.get_by_label("If the day has begun").press_sequentially("09")
    press(page, "Take the vehicle out")  # this must do nothing while the time is half typed
    page.get_by_label("If the day has begun").fill("09:00")
    press(page, "Take the vehicle out")
    expect(news(page)).to_contain_text(f"Take out {second} at 9:00")
    for name, route in routes(page).items():
        served = [title for title in whole[name] if re.search(r" at ([0-8]:..|9:00)(, pinned)?(, tight)?$", title)]
        assert route[: len(served)] == served
    assert len(routes(page)[second]) < len(whole[second])
    press(page, "Undo")
    expect(news(page)).to_contain_text("Undone: Take out")
    assert routes(page) == whole
    return whole


def whole_day(visit, folder, today, tomorrow, depot):
    port = free_port()
    with serving(folder, port=port) as server:
        page = visit(f"{server.url}/planner")
        first_plan(page, today, depot)
        page.get_by_text("For the drivers").click()
        sheets = download(page, "Sheets")
        assert " Road" in sheets
        page.go_back()
        plan = change_the_plan(page)
        expect(news(page)).to_contain_text("Sheets to print: ")
        server.kill()
    with serving(folder, port=port) as server:
        page = visit(f"{server.url}/planner")  # as another browser
        press(page, "Open")
        assert routes(page) == plan
        press(page, "Redo")
        expect(news(page)).to_contain_text("Take out ")

        press(page, "Days")
        expect(page.get_by_text("Your days")).to_be_visible()
        send_workbook(page, "next.xlsx", tomorrow)
        expect(page.get_by_text("EDFA took these answers from that day")).to_be_visible()
        press(page, "Find routes")
        expect(settled(page).locator(".figures .sound")).to_contain_text("stops are served")
        page.get_by_text("What if", exact=True).click()
        press(page, "Compare")
        expect(page.locator(".edfa-what-if")).to_have_count(5)
        page.get_by_role("button", name="Adopt").nth(-2).click()
        expect(news(page)).to_contain_text("Each time window opens 30 min earlier")
        page.set_content(sheets)
        assert page.pdf(format="A4").count(b"/Type /Page\n") == sheets.count("<section")


def test_a_whole_day_outlives_its_server_and_the_next_begins_with_its_answers(visit, tmp_path):
    whole_day(visit, tmp_path, workbook(bakery_sheets()), workbook(bakery_sheets(seed=2)), DEPOT)


def cells(page):
    """Open the tab only if it is closed, since the grid counts an earlier click as a part of a double click."""
    tab, grid = page.get_by_role("tab", name="Cells", exact=True), page.locator(".dvn-scroller").first
    if tab.get_attribute("aria-selected") != "true":
        tab.click()
        expect(grid).to_be_visible()
        page.wait_for_timeout(600)
    return grid


def edit_demand(page, row, old, new):
    grid = cells(page)
    grid.dblclick(position={"x": grid.bounding_box()["width"] * 0.76, "y": 35 * row + 15})
    editor = page.locator(".gdg-input")
    expect(editor).to_have_value(old)
    editor.fill(new)
    editor.press("Enter")


@pytest.mark.parametrize("name", ["planner", "upload"])
def test_two_tabs_lose_no_edit(server, visit, name):
    first = visit(f"{server}/{name}")
    send_file(first, STOPS)
    expect(first.get_by_text("How your file was read")).to_be_visible()
    second = first.context.new_page()
    second.add_init_script("window.setInterval = () => 0")  # so that it does not hear of the other tab's edit
    second.goto(first.url)
    expect(second.get_by_text("How your file was read")).to_be_visible()
    edit_demand(first, 2, "1", "oops")
    expect(first.get_by_text("Row 3 (stop A), column 'demand'")).to_be_visible()
    edit_demand(second, 3, "2", "wrong")
    expect(second.get_by_text("Row 3 (stop A), column 'demand'")).to_be_visible()
    edit_demand(first, 2, "oops", "4")
    expect(first.get_by_text("Row 4 (stop B), column 'demand'")).to_be_visible()


@pytest.mark.parametrize("name", ["planner", "upload"])
def test_a_cell_can_be_typed_back_to_its_first_value(server, visit, name):
    page = visit(f"{server}/{name}")
    send_file(page, STOPS)
    expect(page.get_by_text("How your file was read")).to_be_visible()
    for _ in range(2):
        edit_demand(page, 2, "1", "oops")
        expect(page.get_by_text("How your file was read")).to_have_count(0)
        edit_demand(page, 2, "oops", "1")
        expect(page.get_by_text("How your file was read")).to_be_visible()


def test_a_cell_of_an_added_row_can_be_cleared(server, visit):
    page = visit(f"{server}/planner")
    send_file(page, STOPS)
    expect(page.get_by_text("How your file was read")).to_be_visible()
    grid = cells(page)
    grid.hover()
    page.get_by_role("button", name="Add row").click()
    expect(page.get_by_test_id("glide-cell-1-3")).to_be_attached()
    edit_demand(page, 4, "", "oops")
    expect(page.get_by_text("How your file was read")).to_have_count(0)
    grid.click(position={"x": grid.bounding_box()["width"] * 0.76, "y": 35 * 3 + 15})
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Delete")
    expect(page.get_by_text("How your file was read")).to_be_visible()


def test_guests_are_kept_apart_and_a_day_travels_as_a_file(visit, tmp_path):
    with serving(tmp_path, EDFA_HOST_KEY="key") as server:
        ann = visit(f"{server.url}/planner")
        expect(ann.get_by_text("erased 7 days after its last change")).to_be_visible()
        send_file(ann, STOPS)
        open_days_menu(ann)
        answer(ann.get_by_test_id("stPopoverBody"), "Name", "![x](http://example.invalid/x)")
        expect(ann.get_by_role("button", name="invalid")).to_be_visible()
        with ann.expect_download() as started:
            press(ann, "Save as a file")
        bob = visit(ann.url)
        expect(bob.get_by_text("That day is not in your list of days")).to_be_visible()
        expect(bob.get_by_role("button", name="Open")).to_have_count(0)
        send_workbook(bob, "day.json", Path(started.value.path()).read_bytes())
        edit_demand(bob, 2, "1", "oops")
        expect(bob.get_by_text("Row 3 (stop A), column 'demand'")).to_be_visible()

        lasting = [cookie for cookie in ann.context.cookies() if cookie["expires"] > 0]
        again = visit(f"{server.url}/planner", cookies=lasting)
        press(again, "Open")
        expect(again.get_by_role("button", name="Find routes")).to_be_visible()
        open_days_menu(again)
        press(again, "Delete")
        press(again, "Restore")
        expect(again.get_by_role("button", name="Open")).to_have_count(1)

        with closing(sqlite3.connect(tmp_path / "days.sqlite")) as store:
            store.execute("CREATE TRIGGER broken BEFORE INSERT ON steps BEGIN SELECT RAISE(ABORT, 'broken'); END")
        edit_demand(bob, 2, "oops", "1")
        expect(bob.get_by_text("This server cannot use the file in which it saves data.")).to_be_visible()
        assert str(tmp_path) not in bob.locator("body").inner_text()


@pytest.mark.parametrize("name", ["planner", "upload"])
def test_answers_outlast_a_click_that_comes_before_their_fields_are_drawn(server, visit, name):
    page = visit(f"{server}/{name}")
    send_workbook(page, "bakery.xlsx", workbook(bakery_sheets(8)))
    page.get_by_label("Depot", exact=True).fill(DEPOT)
    answer(page, "Speed (km/h)", "35")
    expect(page.get_by_text("Minutes as service")).to_be_visible()
    held = []
    page.route(re.compile(r"/(Text|Number)Input\.[\w-]+\.js"), lambda route: held.append(route))
    page.reload()
    choose(page, "what the column Returns of the stops holds", "Not used")
    expect(page.get_by_text("The column 'Returns' looks like pickups")).to_be_visible()
    page.get_by_role("tab", name="Depot, hours and units").click()
    assert held
    for route in held:
        route.continue_()
    expect(page.get_by_label("Depot", exact=True)).to_have_value(DEPOT)
    expect(page.get_by_label("Speed (km/h)", exact=True)).to_have_value("35")


def test_an_answer_can_be_refused_undone_and_taken_back(server, visit):
    page = visit(f"{server}/planner")
    send_file(page, STOPS)
    page.get_by_role("tab", name="Depot, hours and units").click()
    # A field that is made anew may stand beside the old one for a moment.
    detour = page.get_by_label("Detour factor", exact=True).last
    rounding = page.get_by_role("combobox", name="Rounding").last
    answer(page, "Detour factor", "1,3")
    expect(detour).to_have_value("1.3")
    for text, cause in (("far", "'far' is not a number"), ("0.5", "must be at least 1")):
        answer(page, "Detour factor", text)
        expect(page.get_by_text(cause)).to_be_visible()
        expect(detour).to_have_value("1.3")
    answer(page, "Detour factor", "")
    expect(page.get_by_text("was not changed")).to_have_count(0)
    press(page, "Undo")
    expect(detour).to_have_value("1.3")
    for choice, is_cut in (("Cut to one decimal", True), ("Automatic", False)):
        choose(page, "Rounding", choice)
        expect(page.get_by_text(re.compile("Distances: .*decimal"))).to_have_count(int(is_cut))
    expect(rounding).to_have_value("")


def test_a_plain_file_names_its_heavy_order_first_and_back_leads_from_its_swarm_to_the_day(server, visit):
    page = visit(f"{server}/planner")
    send_workbook(page, "stops.csv", (STOPS + "Piano,2,2,50,\n").encode())
    expect(page.get_by_text("The plan will leave out 1 stop")).to_be_visible()
    press(page, "Find routes")
    before = routes(page)
    for _ in range(2):
        press(page, "Watch the swarm")
        expect(page.get_by_text("Result, after")).to_be_in_viewport()
        expect(page.get_by_role("button", name="Route sheets")).to_have_count(0)
        page.go_back()
        assert routes(page) == before
        expect(page).to_have_url(re.compile(r"planner\?day=\w+$"))


def test_no_figure_of_a_vehicle_is_cut_off_on_a_phone(visit, tmp_path):
    with serving(tmp_path) as server:
        page = visit(f"{server.url}/planner", phone=True)
        first_plan(page, workbook(bakery_sheets()), DEPOT)
        figures = page.locator(".edfa-day .head small")
        expect(figures.first).to_contain_text("full")
        assert not figures.evaluate_all("all => all.filter(one => one.scrollWidth > one.clientWidth).length")
