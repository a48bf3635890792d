"""A race opens from its link, shows the runs that `edfa.solve` makes, and leads to the tests and back."""

import base64
import io
import json
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import edfa
from tests.browser.harness import choose, download, serving
from tests.browser.pictures import expect_result, lines_on, maps_in, marks_of
from tests.instances import legs_of

INSTANCE = edfa.load("RC101")
VARIANTS = ["HR-OF", "HR-HD", "FR-OF", "FR-HD"]
GRID = "instance=RC101&algorithm=HR-OF&versus=HR-HD&versus=FR-OF&versus=FR-HD"
LANE_COLOURS = ["#56b4e9", "#e69f00", "#009e73", "#cc79a7"]


@pytest.fixture(scope="module")
def results():
    return [edfa.solve(INSTANCE, name) for name in VARIANTS]


def expect_scores(page, plans):
    scores = [f"{plan.vehicles} vehicles, distance {plan.distance:,.2f}" for plan in plans]
    expect(page.locator(".standing .score")).to_have_text(scores)


def go_to_the_end(page):
    page.get_by_role("slider", name="Effort").press("End")


def saved(page, menu, theme):
    page.get_by_role("button", name=menu, exact=True).click()
    with page.expect_download() as started:
        page.get_by_role("button", name=theme, exact=True).click()
    return started.value.path().read_bytes()


def test_a_race_of_four_from_a_link_to_the_tests_and_back(results, server, visit):
    effort = results[0].history[6].successors
    page = visit(f"{server}/?{GRID}&effort={effort}")
    expect(page.locator("output")).to_have_text(f"After {effort:,} successors")
    expect_scores(page, [[entry for entry in one.history if entry.successors <= effort][-1] for one in results])
    expect(page.locator(".axis")).to_contain_text(["(OF)", "(HD)", "half random", "fully random"])
    for part in [*page.locator(".run").all(), *map(page.locator, (".lead", ".chart", ".controls"))]:
        expect(part).to_be_in_viewport(ratio=1)

    go_to_the_end(page)
    plans = [one.best for one in results]
    expect_scores(page, plans)
    expect(page.locator(".lead")).to_contain_text("HR-OF wins this race. It needs 1 vehicle fewer than HR-HD.")
    expect(page.locator(".standing .reason").last).to_contain_text("after a worse start")
    for lane, (plan, rival) in enumerate(zip(plans, [plans[1], *[plans[0]] * 3], strict=True)):
        marks = marks_of(page, f"run:nth-child({lane + 5}) .map")  # The four names of the axes come first.
        lit = lines_on(*maps_in(marks, INSTANCE), marks, LANE_COLOURS[lane])
        assert lit.keys() == legs_of(plan.routes) - legs_of(rival.routes)
    assert {line["colour"] for line in marks_of(page, "chart")["lines"]} >= set(LANE_COLOURS)

    for goes_back in (page.go_back, page.get_by_role("button", name="Back to the race").click):
        page.get_by_role("button", name="Is it luck?").click()
        expect(page.locator(".answer")).to_contain_text("HR-OF is in first place and beats FR-HD and FR-OF")
        page.wait_for_url(re.compile("luck=1"))
        goes_back()
        expect_scores(page, plans)
    page.go_back()
    mean = np.mean([edfa.solve(INSTANCE, "FR-HD", seed=seed).best.distance for seed in range(1, 21)])
    expect(page.locator(".edfa-table tr").last).to_contain_text(f"{mean:.1f}")
    expect(page.get_by_text("differ significantly over these 20 seeds")).to_be_visible()

    page.get_by_role("button", name="On all 56").click()
    expect(page.get_by_text("HR-OF, HR-HD, FR-OF and FR-HD on Solomon's 56 instances")).to_be_visible()
    expect(page.get_by_role("button", name="Change")).to_be_visible(timeout=180_000)
    expect(page.locator(".answer")).to_contain_text("HR-OF is the winner")
    page.go_back()
    page.get_by_role("button", name="Back to the race").click()
    go_to_the_end(page)
    expect_scores(page, plans)


def test_lanes_are_added_changed_and_removed(results, server, visit):
    page = visit(f"{server}/?instance=RC101&algorithm=HR-OF")
    expect_result(page, results[0].best)
    choose(page, "Compare with", "HR-OF ·")
    page.get_by_role("slider", name="Light absorption").press("End")  # Settings have opened for the twin.
    expect(page.locator(".standing .name")).to_have_text(["HR-OF", "HR-OF:gamma=1.0"])
    page.wait_for_url(re.compile("versus=HR-OF%3Agamma%3D1.0"))
    page.get_by_role("combobox", name="Measure the effort in").select_option("seconds")
    go_to_the_end(page)
    page.wait_for_url(re.compile("(?=.*effort=0)(?=.*effort_in=seconds)"))
    page.reload()
    expect(page.locator("output")).to_have_text(re.compile(r"After [\d.]+ s$"))
    expect_scores(page, [results[0].best, edfa.solve(INSTANCE, "HR-OF:gamma=1").best])
    page.get_by_role("button", name="Remove 2. HR-OF").click()
    expect(page.locator(".lead")).to_be_hidden()
    page.get_by_role("button", name="Race the paper's 4 variants").click()
    expect(page.locator(".standing .name")).to_have_text(VARIANTS)


def test_every_view_draws_every_lane_and_the_lanes_take_turns_to_explain_a_move(server, visit):
    page = visit(f"{server}/?instance=RC105.50&algorithm=HR-OF&versus=EDFA+&versus=SA&generations=12")
    expect(page.locator(".standing .name")).to_have_text(["HR-OF", "EDFA+", "SA"])
    for name in ("HR-OF", "EDFA+", "SA"):
        page.get_by_role("button", name="Explain a move").click()
        expect(page.locator('[data-side="move"] .move b')).to_contain_text(f"of {name}: its move")
    page.get_by_role("button", name="Back to the race").click()
    for lane in range(3):
        pictures = set()
        for tab in page.get_by_role("tab").all():
            tab.click()
            pictures.add(str(marks_of(page, f"run:nth-child({lane + 5}) .stage")))
        assert len(pictures) == 6


def test_the_saved_race_and_pythons_race_are_the_pages_race(results, server, visit, tmp_path):
    page = visit(f"{server}/?{GRID}")
    (tmp_path / "page.html").write_text(download(page, "Replay (HTML)"), encoding="utf-8")
    race = edfa.race(INSTANCE, VARIANTS)
    race.save(tmp_path / "python.html")
    (tmp_path / "notebook.html").write_text(race._repr_html_(), encoding="utf-8")
    for name in ("page", "python", "notebook"):
        page = visit((tmp_path / f"{name}.html").as_uri())
        player = page.frame_locator("iframe") if name == "notebook" else page
        go_to_the_end(player)
        expect_scores(player, [one.best for one in results])


def test_a_picture_has_a_title_and_a_key_and_a_video_plays_the_race(server, visit):
    page = visit(f"{server}/?instance=R101.25&algorithm=HR-OF&versus=FR-OF&generations=5")
    page.evaluate("""() => {
        const toBlob = HTMLCanvasElement.prototype.toBlob;
        HTMLCanvasElement.prototype.toBlob = function (done) { window.poster = this.marks; toBlob.call(this, done); };
    }""")
    for theme, corner in (("Light", (255, 255, 255)), ("Dark", (5, 7, 15))):
        picture = Image.open(io.BytesIO(saved(page, "Picture", theme))).convert("RGB")
        assert (picture.size, picture.getpixel((0, 0))) == ((2560, 1440), corner)
    texts = {text["text"] for text in page.evaluate("poster.texts")}
    assert {"A race on R101.25, seed 1", "HR-OF", "FR-OF", "worst to best plan"} <= texts

    film = base64.b64encode(saved(page, "Video", "Dark")).decode()
    width, pictures = page.evaluate(
        """async (film) => {
            const bytes = Uint8Array.from(atob(film), (one) => one.charCodeAt(0));
            const video = document.createElement("video");
            video.src = URL.createObjectURL(new Blob([bytes]));
            const pen = new OffscreenCanvas(96, 54).getContext("2d");
            const pictures = new Set();
            video.ontimeupdate = () => {
                pen.drawImage(video, 0, 0, 96, 54);
                pictures.add(pen.getImageData(0, 0, 96, 54).data.join());
            };
            await video.play();
            await new Promise((onended) => Object.assign(video, { onended }));
            return [video.videoWidth, pictures.size];
        }""",
        film,
    )
    assert width == 1920
    assert pictures > 2


def test_on_a_phone_a_race_shows_a_fireflys_routes_and_can_be_presented(server, visit):
    page = visit(f"{server}/?{GRID}", phone=True)
    page.get_by_role("button", name="Explain a move").click()
    page.get_by_role("button", name="Its routes").click()
    assert maps_in(marks_of(page, "picked .map"), INSTANCE)
    for score in page.locator(".standing .score").all():
        expect(score).to_be_visible()
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    expect(page.get_by_role("button", name="Picture")).to_be_visible()
    page.get_by_role("button", name="Present").click()
    page.wait_for_url(re.compile("present=1"))


def test_the_lessons_race_takes_a_seed_and_shows_what_a_good_start_is_worth(server, visit):
    for seed in (1, 7):
        page = visit(f"{server}/learn?step=5&seed={seed}")
        go_to_the_end(page)
        expect_scores(page, [edfa.solve(edfa.load("R107"), name, seed=seed).best for name in ("FR-OF", "HR-OF")])
        expect(page.locator(".lead")).to_contain_text(re.compile("HR-OF wins this race.* from a better start"))
    page.get_by_text("The paper's 4 variants").click()
    expect(page.locator(".standing .name")).to_have_text(VARIANTS)
    page.get_by_role("link", name="Open on Solve").click()
    page.wait_for_url(re.compile(r"/\?instance=R107&algorithm=HR-OF&versus=HR-HD.*seed=7"))


def test_unequal_effort_is_named_and_one_press_evens_it_out(server, visit):
    page = visit(f"{server}/?instance=RC101&algorithm=FR-OF&gamma=0.5&versus=FR-OF:gamma=1&luck=1")
    expect(page.get_by_text("may have won only because it tried more successors")).to_be_visible()
    page.get_by_role("button", name="Give all the same effort").click()
    page.wait_for_url(re.compile("patience=0.*successors=30000"))
    expect(page.locator(".answer")).to_contain_text("FR-OF:gamma=0.5,patience=0 is the winner")
    expect(page.get_by_text("The effort was unequal")).to_be_hidden()
    page.go_back()
    expect(page.get_by_text("The effort was unequal")).to_be_visible()
    page.get_by_role("button", name="On all 56").click()
    expect(page.get_by_text("on Solomon's 56 instances")).to_be_visible()
    page.get_by_role("button", name="Give all the same effort").click(timeout=180_000)
    expect(page.get_by_text("30,000 successors.")).to_be_visible()
    expect(page.get_by_role("button", name="Change")).to_be_visible(timeout=180_000)
    expect(page.locator(".answer")).to_contain_text("FR-OF:gamma=0.5 is the winner")


def test_one_press_stops_a_guests_long_race_which_then_has_no_winner(visit, tmp_path):
    with serving(tmp_path, EDFA_HOST_KEY="secret") as shared:
        page = visit(f"{shared.url}/?instance=R101.25&algorithm=SA&versus=GA&versus=Bat&versus=GoldenBall&seconds=20")
        page.get_by_role("button", name="Stop and keep").click()
        expect(page.get_by_role("button", name="Run again")).to_be_visible(timeout=15_000)
        go_to_the_end(page)
        expect(page.locator(".standing .reason")).to_contain_text(["Stopped."] * 4)
        expect(page.locator(".lead")).not_to_contain_text("wins")


def test_with_a_real_fleet_the_seeds_show_the_stops_that_are_not_served(server, visit):
    page = visit(f"{server}/upload")
    vehicles = [{"id": 1, "start_index": 0, "end_index": 0, "capacity": [2], "skills": [1]}]
    jobs = [{"id": stop, "location_index": stop, "delivery": [1], "skills": [1]} for stop in (1, 2, 3)]
    durations = [[60 * abs(a - b) for b in range(4)] for a in range(4)]
    day = json.dumps({"vehicles": vehicles, "jobs": jobs, "matrices": {"car": {"durations": durations}}})
    page.locator("input[type=file]").first.set_input_files(
        {"name": "day.json", "mimeType": "application/json", "buffer": day.encode()}
    )
    page.get_by_role("button", name="Find routes").click()
    page.wait_for_url(re.compile("instance=upload.*algorithm"))
    expect(page.get_by_role("button", name="Settings")).to_be_visible()
    expect(page.get_by_role("button", name="Race the paper")).to_have_count(0)
    page.goto(f"{page.url}&versus=EDFA%2B:attraction=0&successors=200&luck=1")
    expect(page.locator(".edfa-table th")).to_contain_text(["Stops not served", "Cost"])
