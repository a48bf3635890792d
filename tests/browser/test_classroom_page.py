"""A host and three students go through each kind of challenge, and the server restarts in between."""

import csv
import re

from playwright.sync_api import expect

import edfa
from tests.browser.classroom import build, hand_in, join, open_challenge, row, verdict, view
from tests.browser.harness import choose, download, free_port, serving

ODD_NAME = "<img src=x>![a](b)"
SLOW_CONNECTION = """
    const listen = WebSocket.prototype.addEventListener;
    WebSocket.prototype.addEventListener = function (type, hear, ...rest) {
        listen.call(this, type, type === "message" ? (event) => setTimeout(hear, 700, event) : hear, ...rest);
    };
"""


def send_plan(page, routes):
    text = "".join(f"Route #{number}: {' '.join(map(str, route))}\n" for number, route in enumerate(routes, start=1))
    page.locator("input[type=file]").set_input_files(
        {"name": "a.sol", "mimeType": "text/plain", "buffer": text.encode()}
    )


def by_hand(host, ada, bo, odd):
    expect(ada.get_by_text("No challenge is open yet")).to_be_visible()
    open_challenge(host, "By hand", minutes=30)
    expect(host.get_by_role("timer")).to_have_text(re.compile(r"\d\d:\d\d"))
    join(ada, "Ada")
    expect(ada.locator(".edfa-builder")).to_be_visible()
    join(bo, "ADA")
    expect(bo.get_by_text("is taken")).to_be_visible()
    join(bo, "Bo")
    join(odd, ODD_NAME)

    build(ada, [5, 6, 7, 8, 0, 1, 2, 3], touch=True)
    expect(ada.locator(".edfa-builder .total")).to_contain_text("1 customer left, late")
    ada.get_by_role("button", name="Take out C").tap()
    build(ada, [1, 3, 2, 4], touch=True)  # A and B are only selected
    expect(ada.locator(".edfa-builder .total")).to_have_text("2 vehicles, distance 225.03")
    hand_in(ada)
    expect(verdict(ada)).to_contain_text("2 vehicles, distance 225.03. You are number 1 of 1")
    assert ada.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= 390

    build(odd, [8, 7, 6, 5, 0, 1, 3, 2, 4])
    hand_in(odd)
    expect(verdict(odd)).to_contain_text("Vehicle 1 serves stop G")
    expect(row(host, ODD_NAME)).to_contain_text("breaks a rule")
    expect(row(bo, ODD_NAME)).to_contain_text("breaks a rule")
    expect(bo.get_by_text("serves stop")).to_have_count(0)
    build(bo, [5, 6, 7, 8, 0, 1, 3, 2, 0, 4])  # and he has not handed in when the server stops


def show_the_plans(host, ada):
    view(host, "One plan")
    choose(host, "Entry", "Bo")
    expect(host.get_by_text("Bo: 3 vehicles")).to_be_visible()
    expect(ada.get_by_text("Bo: 3 vehicles")).to_have_count(0)
    host.get_by_role("button", name="Show on their screens").click()
    expect(ada.get_by_text("Bo: 3 vehicles")).to_be_visible()
    host.get_by_role("button", name="Stop showing").click()
    expect(ada.get_by_text("Bo: 3 vehicles")).to_have_count(0)
    view(host, "All plans")
    expect(host.get_by_text("most plans have the same next stop")).to_be_visible()
    view(host, "Swarm")
    expect(host.get_by_text("Routes of Ada")).to_be_visible()


def manage(host, ada, odd):
    view(host, "Manage")
    rows = list(csv.DictReader(download(host, "entries (CSV)").splitlines()))
    assert [(one["nickname"], one["rank"]) for one in rows] == [("Ada", "1"), (ODD_NAME, ""), ("Bo", "2")]
    choose(host, "Entry", "no rank")
    host.get_by_role("button", name="Remove the entry").click()
    expect(host.get_by_text(f"{ODD_NAME}'s entry")).to_be_visible()
    host.get_by_role("button", name="Yes, remove the entry").click()
    expect(row(ada, ODD_NAME)).to_have_count(0)
    host.get_by_role("button", name="Close").click()
    expect(odd.get_by_text("This challenge is closed.")).to_be_visible()
    expect(odd.get_by_role("button", name="Hand in")).to_have_count(0)
    host.get_by_role("button", name="Open again").click()
    expect(odd.get_by_role("timer")).to_have_text(re.compile(r"2\d:\d\d"))
    host.get_by_role("button", name="Close").click()
    expect(odd.get_by_role("timer")).to_have_text("Closed")


def tune_it(host, students):
    view(host, "New")
    open_challenge(host, "Tune it")
    for page, population in zip(students, (5, 10, 20), strict=True):
        page.get_by_role("spinbutton", name="Number of fireflies").fill(str(population))
        hand_in(page)
    for page in students:
        expect(verdict(page)).to_contain_text(re.compile(r"Entry 1, HR-OF:population=\d+: .* number \d of 3"))
    page.reload()
    expect(page.get_by_role("spinbutton", name="Number of fireflies")).to_have_value("20")
    page.get_by_role("combobox", name="Other challenges").click()
    page.get_by_role("option", name="1. By hand").click()  # the next challenge must move this student on from here
    expect(page.get_by_text("This challenge is closed.")).to_be_visible()
    expect(row(host, "Best known")).to_contain_text("1,629.44")


def hand_in_files(host, ada, bo, odd):
    view(host, "New")
    open_challenge(host, "Hand in")
    assert download(bo, "Instance (Solomon's format)").startswith("R101\n")
    weak, strong = (edfa.solve(edfa.load("R101"), name).best for name in ("I1", "HR-OF"))
    send_plan(ada, weak.routes)
    send_plan(bo, strong.routes)
    send_plan(odd, [[stop] for stop in range(1, 101)])
    expect(verdict(odd)).to_contain_text("uses 100 vehicles, but the fleet has 25")
    expect(row(host, "Bo").locator("td")).to_have_text(["1", "Bo", str(strong.vehicles), f"{strong.distance:,.2f}"])
    expect(verdict(ada)).to_contain_text("number 2 of 2")


def test_a_class_takes_part(visit, tmp_path):
    options = {"port": free_port(), "EDFA_HOST_KEY": "secret"}
    with serving(tmp_path, **options) as server:
        url = f"{server.url}/classroom"
        host = visit(f"{url}?host=secret")
        ada, bo, odd = visit(url, phone=True), visit(url), visit(url)
        by_hand(host, ada, bo, odd)
        lasting = [cookie for cookie in ada.context.cookies() if cookie["expires"] > 0]
        ada.close()
    with serving(tmp_path, **options):
        ada = visit(url, phone=True, cookies=lasting)  # she has closed her browser
        expect(verdict(ada)).to_contain_text("You are number 1")
        expect(ada.locator(".edfa-builder .total")).to_have_text("2 vehicles, distance 225.03")
        for page in (host, bo, odd):
            page.reload()
        hand_in(bo)
        expect(row(host, "Bo").locator("td").first).to_have_text("2")
        show_the_plans(host, ada)
        manage(host, ada, odd)
        tune_it(host, (ada, bo, odd))
        hand_in_files(host, ada, bo, odd)

        host.goto(f"{server.url}/learn?step=6")
        host.get_by_role("link", name="Let the class run the seeds").click()
        expect(host.get_by_role("radio", name="Is it luck?")).to_be_checked()
        open_challenge(host, "Is it luck?")
        for page in (ada, bo, odd):
            page.get_by_role("button", name="Run my seed").click()
        expect(host.get_by_text("3 seeds so far")).to_be_visible()
        expect(host.get_by_text(re.compile("Wilcoxon's test: .*HR-"))).to_be_visible()
        expect(host.locator(".edfa-figure")).to_contain_text(re.compile("vehicles.*HR-OF.*HR-HD"))
        expect(verdict(ada)).to_contain_text("HR-HD: ")
    with serving(tmp_path, **options):
        host.goto(url)
        for number, words in ((2, "Tune it"), (3, "Hand in")):
            host.get_by_role("combobox", name="Challenge").click()
            host.get_by_role("option", name=f"{number}. {words}").click()
            expect(host.locator(".edfa-headline")).to_contain_text(re.compile(f"{words}.*3 students"))


def test_the_hosts_choice_of_challenge_lasts_on_a_slow_connection(visit, tmp_path):
    """The board asks for a refresh twice a second, and each request carries the address that the browser has then."""
    with serving(tmp_path) as server:
        host = visit(f"{server.url}/classroom?kind=hand")
        open_challenge(host, "By hand")
        view(host, "New")
        open_challenge(host, "Hand in")
        host.add_init_script(SLOW_CONNECTION)
        host.reload()
        headline = host.locator(".edfa-headline")
        for number, title in ((1, "By hand"), (2, "Hand in"), (1, "By hand")):
            host.get_by_role("combobox", name="Challenge").click()
            host.get_by_role("option", name=f"{number}. {title}").click()
            expect(headline).to_contain_text(title)
            for _ in range(20):
                host.wait_for_timeout(100)
                assert title in headline.inner_text()
        assert host.url.endswith("?challenge=1")
        host.reload()
        expect(headline).to_contain_text("By hand")
