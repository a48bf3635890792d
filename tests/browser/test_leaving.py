"""Nothing of a student stays in a browser that they have left, or on a screen after the host has removed them."""

import re

import pytest
from playwright.sync_api import expect

from edfa.classroom.challenge import Kind, Rules
from edfa.classroom.room import Room
from edfa.classroom.store import ClassStore
from edfa.lesson.puzzle import puzzle
from tests.browser.classroom import build, hand_in, join, row, verdict, view
from tests.browser.harness import send_file, serving

KEY, CODE = "key-of-the-host", "FIREFLIES"
BY_HAND = Rules(Kind.BY_HAND)
TUNE_IT = Rules(Kind.TUNE_IT, algorithms=("HR-OF",), successors=200)
PLANS = {
    "Ada": [[5, 6, 7, 8], [1, 3, 2, 4]],
    "Bo": [[5, 6, 7, 8], [1, 3, 2], [4]],
    "Cy": [[5, 6, 7], [8], [1, 3, 2, 4]],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("class")


@pytest.fixture(scope="module")
def url(browser, folder):
    with serving(folder, EDFA_HOST_KEY=KEY, EDFA_CLASS_CODE=CODE) as server:
        yield server.url


@pytest.fixture
def room(folder):
    """Return an empty class in the file that the server uses."""
    store = ClassStore(folder / "classroom.sqlite")
    store.clear()
    room = Room(store)
    yield room
    room.wait_until_scored()


def history(page):
    """Return the addresses to which Back and Forward lead."""
    entries = page.context.new_cdp_session(page).send("Page.getNavigationHistory")["entries"]
    return [entry["url"] for entry in entries]


def own_menu(page, nickname):
    return page.get_by_test_id("stPopoverButton").filter(has_text=nickname)


def leave(page, nickname):
    own_menu(page, nickname).click()
    page.get_by_role("button", name="Leave this browser").click()
    expect(page.get_by_label("Class code").or_(page.get_by_label("Your nickname"))).to_be_visible()


def enter_as(page, nickname):
    if page.get_by_label("Class code").is_visible():
        page.get_by_label("Class code").fill(CODE)
        page.get_by_role("button", name="Enter").click()
    join(page, nickname)
    expect(own_menu(page, nickname)).to_be_visible()


def remove_student(host, nickname):
    view(host, "Manage")
    expect(host.get_by_role("combobox", name="Student")).to_have_value(nickname)
    host.get_by_role("button", name="Remove the student").first.click()
    host.get_by_role("button", name="Yes, remove the student").click()


def test_back_after_leaving_does_not_lead_to_the_student(url, room, visit):
    room.open_challenge(puzzle(), BY_HAND)
    token = room.join("Ada")
    link = f"{url}/classroom?student={token}&code={CODE}"
    page = visit(link)
    for _ in range(2):
        expect(own_menu(page, "Ada")).to_be_visible()
        page.get_by_role("link", name="Upload").click()
        expect(page.get_by_text("Bring your own stops")).to_be_visible()
        page.get_by_role("link", name="Classroom").click()
        leave(page, "Ada")
        assert not [address for address in history(page) if token in address or CODE in address]
        for _ in range(len(history(page)) - 2):  # the first entry is the empty tab
            page.go_back()
            assert token not in page.url
            expect(page.get_by_label("Class code")).to_be_visible()
        page.goto(link)  # the link that Ada has saved still works
    expect(own_menu(page, "Ada")).to_be_visible()


@pytest.mark.parametrize(
    ("link", "words", "rest"),
    [
        (f"/classroom?host={KEY}&kind=luck", "Challenge your class", "kind=luck"),
        (f"/?host={KEY}&instance=R101.25", "The best plan", "instance=R101.25"),
        (f"/no-such-page?host={KEY}&instance=R101.25", "The best plan", "instance=R101.25"),
        (f"/learn?step=2&code={CODE}", "A firefly is a point", "step=2"),
        (f"/classroom?code={CODE}&student={'a' * 32}", "No challenge is open yet", ""),
        (f"/classroom?code=WRONG-CODE&student={'a' * 32}", "That is not the class code", ""),
    ],
)
def test_no_secret_of_a_link_stays_in_the_history(url, room, visit, link, words, rest):
    page = visit(url + link)
    expect(page.get_by_text(words)).to_be_visible()
    assert not [address for address in history(page) if re.search("host=|code=|student=", address)]
    assert rest in page.url


def test_a_link_with_the_code_works_in_a_browser_that_refuses_cookies(url, room, visit):
    page = visit("about:blank")
    page.add_init_script("Object.defineProperty(document, 'cookie', {get: () => '', set: () => {}})")
    page.goto(f"{url}/classroom?code={CODE}")
    expect(page.get_by_text("No challenge is open yet")).to_be_visible()
    assert history(page) == ["about:blank", f"{url}/classroom"]


def test_a_student_can_leave_while_no_challenge_is_open(url, room, visit):
    page = visit(f"{url}/classroom?student={room.join('Ada')}&code={CODE}", phone=True)
    leave(page, "Ada")
    expect(page.get_by_label("Class code")).to_be_visible()


@pytest.mark.parametrize("is_removed", [False, True])
def test_the_next_student_gets_a_fresh_form(url, room, visit, is_removed):
    room.open_challenge(puzzle(), TUNE_IT)
    page = visit(f"{url}/classroom?code={CODE}")
    join(page, "Ada")
    population = page.get_by_role("spinbutton", name="Number of fireflies")
    usual = population.input_value()
    population.fill("7")
    hand_in(page)
    expect(verdict(page)).to_contain_text("population=7")
    page.reload()  # the form now starts from her entry
    expect(population).to_have_value("7")
    if is_removed:
        room.store.remove_student(room.store.students()[0].id)
    else:
        leave(page, "Ada")
    enter_as(page, "Bo")
    assert population.input_value() == usual


def test_leaving_erases_drafts_uploads_and_days_in_every_tab(url, room, visit):
    room.open_challenge(puzzle(), BY_HAND)
    page = visit(f"{url}/classroom?code={CODE}")
    join(page, "Ada")
    build(page, [5, 6])
    other = page.context.new_page()
    other.goto(f"{url}/planner")
    send_file(other, "id,x,y\n0,0,0\nprivate,3,4\n")
    other.wait_for_url(re.compile("day="))
    day = other.url
    other.get_by_role("link", name="Upload").click()
    expect(other.get_by_text("Bring your own stops")).to_be_visible()
    send_file(other, "id,x,y\n0,0,0\nprivate,3,4\n")
    other.get_by_role("button", name="Find routes").click()
    expect(other.get_by_text("The best plan: 1 vehicle")).to_be_visible()
    run = other.url
    before = {cookie["value"] for cookie in page.context.cookies() if cookie["name"].startswith("edfa_")}
    assert len(before) == 4  # for the viewer, the class code, the student and the days

    leave(page, "Ada")
    assert page.evaluate("Object.keys(localStorage).filter(key => key.startsWith('edfa'))") == []
    assert not before & {cookie["value"] for cookie in page.context.cookies()}
    expect(other.get_by_label("Class code")).to_be_visible()
    enter_as(page, "Bo")
    for address, words in (
        (run, "Part of the link was ignored"),
        (day, "not in your list"),
        (f"{url}/upload", "Bring"),
    ):
        other.goto(address)
        expect(other.get_by_text(words)).to_be_visible()
    page.reload()
    expect(own_menu(page, "Bo")).to_be_visible()


@pytest.mark.parametrize(
    ("shown", "before", "after"),
    [("One plan", "Ada: 2 vehicles", None), ("Swarm", "Routes of Ada", "Routes of (Bo|Cy)")],
)
def test_a_removed_student_leaves_every_screen(url, room, visit, shown, before, after):
    challenge = room.open_challenge(puzzle(), BY_HAND)
    for nickname, routes in PLANS.items():
        room.hand_in_routes(challenge.id, room.join(nickname), routes)
    projector, host = (visit(f"{url}/classroom?host={KEY}") for _ in range(2))
    student = visit(f"{url}/classroom?code={CODE}", phone=True)
    view(projector, shown)
    projector.get_by_role("button", name="Show on their screens").click()
    for page in (projector, student):
        expect(page.get_by_text(before)).to_be_visible()

    remove_student(host, "Ada")
    for page in (projector, student, host):
        expect(page.get_by_text(re.compile(r"\bAda\b")).locator("visible=true")).to_have_count(0)
    expect(row(student, "Bo")).to_be_visible()
    if after:
        expect(student.get_by_text(re.compile(after))).to_be_visible()
    else:  # no other student's plan takes the place of hers
        expect(student.get_by_text("Your teacher is showing")).to_have_count(0)
