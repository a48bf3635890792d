"""Every step of the lesson works in a browser, and a shared server keeps its guests apart."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import choose, free_port, send_file, serving, start_preset
from tests.plugin import install_example

STEP = re.compile("Step$")  # not the player's Step back, which stays on the page until the next step has come


def test_every_step_of_the_lesson_on_a_cold_server(visit, tmp_path):
    with serving(tmp_path) as server:
        page = visit(f"{server.url}/learn", motion=True)
        page.locator(".edfa-figure .scatterlayer .point").first.click(force=True)
        expect(page.get_by_text(re.compile("^Vehicle 1: 3 of 12 boxes"))).to_be_visible()
        for name in ("C", "B", "H", "Next vehicle", "E", "F", "G", "D"):
            button = page.get_by_role("button", name=name, exact=len(name) == 1)
            button.click()
            expect(button).to_be_disabled()
        expect(page.get_by_text("13 of 12 boxes")).to_be_visible()
        page.get_by_role("button", name="Start again").click()
        for name in ("A", "C", "B", "D", "Next vehicle", "E", "F", "G", "H"):
            button = page.get_by_role("button", name=name, exact=len(name) == 1)
            button.click()
            expect(button).to_be_disabled()
        expect(page.get_by_text(re.compile("You: 2 vehicles.*The fireflies: 2 vehicles"))).to_be_visible()
        expect(page.locator(".windows b")).to_contain_text("The day of vehicle")

        page.get_by_role("button", name="Next: Fireflies").click()
        expect(page.locator(".edfa-figure")).to_contain_text(re.compile(r"Generation [1-9]"))
        page.get_by_role("slider", name="Light absorption").press("Home")
        expect(page.get_by_text("fireflies sit on 1 of the 4 hills")).to_be_visible()

        page.get_by_role("button", name="Next: Routes as fireflies").click()
        expect(page.locator(".edfa-tours").first).to_contain_text("r = 4")
        page.get_by_role("slider", name="Generation g").press("End")
        expect(page.get_by_text("The random number was n = 2")).to_be_visible()
        expect(page.locator(".stage header")).to_contain_text("Each dot is one firefly")

        page.get_by_role("button", name="Next: One move").click()
        page.get_by_role("button", name=STEP).click()
        expect(page.locator("li.now")).to_contain_text("Eject")
        page.get_by_role("slider", name="Progress of the move").press("End")
        expect(page.get_by_text(re.compile("The successor is (accepted|rejected)"))).to_be_visible()

        page.get_by_role("button", name="Next: A race").click()
        page.get_by_role("button", name="Copying legs").click()
        expect(page.locator(".standing .name")).to_have_text(["HR-OF", "EDFA+"])
        expect(page.get_by_role("button", name="HTML")).to_be_visible()
        page.get_by_role("slider", name="Effort").press("End")
        expect(page.locator(".lead")).to_contain_text("EDFA+ wins this race")
        for part in [*page.locator(".stage").all(), page.locator(".controls")]:
            expect(part).to_be_in_viewport(ratio=1)
        page.get_by_role("button", name="Share").click()
        expect(page.get_by_alt_text("QR code")).to_be_visible()
        expect(page.get_by_text("learn?step=5&left=HR-OF&right=EDFA%2B")).to_be_visible()

        page = visit(f"{server.url}/learn?step=6&instances=2")
        expect(page.locator(".answer").filter(has_text="2 problems are too few")).to_be_visible()
        expect(page.get_by_text("3. Holm's steps")).to_be_visible()

        page.get_by_role("button", name="Next: Copying legs").click()
        page.get_by_role("button", name=STEP).click()
        expect(page.locator(".edfa-figure")).to_contain_text("only in the other plan")
        page.get_by_role("slider", name="Progress of the move").press("End")
        expect(page.get_by_text("The new plan is accepted")).to_be_visible()


def test_on_a_phone_next_lands_at_the_top_and_back_retraces_the_steps(server, visit):
    page = visit(f"{server}/learn", phone=True)
    page.get_by_role("button", name="Next: Fireflies").click()
    expect(page.get_by_text("A firefly is a point")).to_be_in_viewport()
    expect(page.get_by_text("1 · The problem")).to_be_in_viewport()
    page.get_by_role("slider", name="Light absorption").press("Home")
    page.wait_for_url(re.compile("gamma=0"))
    page.get_by_text("4 · One move").click()
    page.get_by_role("button", name=STEP).click()
    page.wait_for_url(re.compile("step=4&moment=1"))
    page.locator(".edfa-figure").evaluate("figure => figure.scrollIntoView({block: 'end'})")
    expect(page.get_by_role("button", name=STEP)).to_be_in_viewport(ratio=1)
    page.go_back()
    expect(page.get_by_text("fireflies sit on 1 of the 4 hills")).to_be_visible()
    page.go_forward()
    expect(page.locator("li.now")).to_contain_text("Eject")
    page.go_back()
    expect(page.get_by_text("A firefly is a point")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("button", name="Next: Fireflies")).to_be_visible()
    page.go_back()
    assert page.url == "about:blank"


def test_a_restarted_server_goes_on_from_the_pages_present_address(visit, tmp_path):
    port = free_port()
    with serving(tmp_path, port=port) as server:
        page = visit(f"{server.url}/learn?step=2")
        page.get_by_text("4 · One move").click()
        page.wait_for_url(re.compile("step=4"))
        expect(page.locator("li.now")).to_contain_text("Start from")
        session = page.evaluate("edfaAddress.session")
    with serving(tmp_path, port=port):
        page.get_by_role("button", name=STEP).click()  # once the page has found the server again
        page.wait_for_function("old => edfaAddress.session !== old && edfaAddress.pairs[0][1] === '4'", arg=session)
        expect(page.locator("li.now")).to_be_visible()
        assert "step=4" in page.url


@pytest.fixture(scope="module")
def shared(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("shared")
    with serving(folder, EDFA_HOST_KEY="secret", PYTHONPATH=install_example(folder)) as server:
        yield server.url


def test_one_viewers_upload_is_hidden_from_another(shared, visit):
    ann = visit(f"{shared}/upload")
    send_file(ann, "id,x,y\n0,0,0\nprivate,3,4\n")
    ann.get_by_role("button", name="Find routes").click()
    expect(ann.get_by_text("The best plan: 1 vehicle, distance 10.00")).to_be_visible()
    bob = visit(ann.url)
    expect(bob.get_by_text("uploaded stops that you cannot open")).to_be_visible()
    bob.get_by_role("link", name="Upload").click()
    expect(bob.get_by_text("Bring your own stops")).to_be_visible()
    send_file(bob, "id,x,y\n" + "".join(f"{n},1,1\n" for n in range(600)))
    expect(bob.get_by_text("the limit is 500")).to_be_visible()


def test_guests_are_capped_and_cannot_see_the_hosts_experiment(shared, visit):
    host = visit(f"{shared}/compare?host=secret")
    start_preset(host, "The paper's experiment")
    expect(host.get_by_text("20 runs each")).to_be_visible()
    host.get_by_role("button", name="Cancel").click()
    expect(host.get_by_role("button", name="Go on")).to_be_visible()
    assert "secret" not in host.url
    guest = visit(f"{host.url}&host=guess")
    expect(guest.get_by_text("no such experiment of yours")).to_be_visible()
    start_preset(guest, "The paper's experiment")
    expect(guest.get_by_text("may have 600 runs")).to_be_visible()


def test_a_failed_download_tells_a_guest_no_path(shared, visit):
    guest = visit(f"{shared}/?instance=C1_4_1")
    expect(guest.get_by_text("This server could not download that.")).to_be_visible()
    expect(guest.get_by_text("c1_4_1.txt")).to_have_count(0)


def test_an_installed_algorithm_plays_and_a_page_switch_loses_nothing(shared, visit):
    page = visit(f"{shared}/?instance=R101.25&generations=30")
    choose(page, "Algorithm", "Climbers")
    expect(page.locator(".map b")).to_contain_text("Routes of the best solution")
    page.get_by_role("slider", name="Generation").fill("7")
    page.get_by_role("link", name="Compare").click()
    expect(page.get_by_role("tab", name="Presets")).to_be_visible()
    page.get_by_role("link", name="Solve").click()
    expect(page.locator("output")).to_have_text("Generation 7 of 30")
    page.get_by_role("button", name="Settings").click()
    expect(page.get_by_role("slider", name="Kicks")).to_have_attribute("aria-valuetext", "3")
