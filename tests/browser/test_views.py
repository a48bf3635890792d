"""Each view of the player opens from its link, plays, and draws exactly the run's own plans."""

import re
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from playwright.sync_api import expect

import edfa
from edfa.model.plan.solution import trips_of
from tests.browser.pictures import (
    FRESH,
    GOLD,
    LOST,
    OPEN,
    ROAD,
    assert_same_shape,
    click_at,
    expect_generation,
    expect_plan,
    expect_result,
    lines_on,
    maps_in,
    marks_of,
)
from tests.instances import legs_apart, legs_of

INSTANCE = edfa.load("RC105.50")
LINK = "instance=RC105.50&algorithm=FR-OF&population=20"


@pytest.fixture(scope="module")
def run():
    return edfa.solve(INSTANCE, "FR-OF:population=20")


def by_brightness(swarm):
    return sorted(range(len(swarm)), key=swarm.__getitem__)


def fireflies_in(marks, swarm):
    """Return each member's pixel. The dots are drawn last, from the dimmest to the brightest."""
    dots = marks["dots"][-len(swarm) :][::-1]
    assert len({dot["colour"] for dot in dots}) > 4
    return np.array([dots[by_brightness(swarm).index(member)]["at"] for member in range(len(swarm))])


def check_flight(page, entry, _before):
    marks, plans = marks_of(page), [plan.routes for plan in entry.swarm]
    pixels, pairs = fireflies_in(marks, entry.swarm), list(combinations(range(len(plans)), 2))
    true = [legs_apart(plans[a], plans[b]) for a, b in pairs]
    legs = next(int(text["text"].split()[0]) for text in marks["texts"] if re.fullmatch(r"\d+ legs", text["text"]))
    bar = next(line for line in marks["lines"] if line["start"][0] == 10 and line["end"][0] > 10)
    drawn = [np.hypot(*(pixels[a] - pixels[b])) * legs / (bar["end"][0] - 10) for a, b in pairs]
    assert np.corrcoef(true, drawn)[0, 1] > 0.3
    assert np.mean(drawn) == pytest.approx(np.mean(true), rel=0.2)
    assert f"Two plans differ in about {np.mean(true):.0f} of 50 legs." in [text["text"] for text in marks["texts"]]
    moved = [member for member, plan in enumerate(entry.swarm) if plan != _before.swarm[member]]
    tails = [line["start"] for line in marks["lines"] if line["colour"] == "#a9bcf0"]
    assert tails
    assert all(np.abs(pixels[moved] - tail).max(axis=1).min() < 0.01 for tail in tails)


def check_agreement(page, entry, _before):
    marks = marks_of(page)
    lines = lines_on(*maps_in(marks, INSTANCE), marks)
    shares = Counter(leg for plan in entry.swarm for leg in legs_of(plan.routes))
    assert lines.keys() == shares.keys()
    alphas = [lines[leg]["alpha"] for leg in sorted(shares, key=shares.get) if 0 not in leg]
    assert alphas == sorted(alphas)
    assert alphas[-1] > 3 * alphas[0]


def check_wall(page, entry, before):
    lines = marks_of(page)["lines"]
    for member in by_brightness(entry.swarm):
        routes = entry.swarm[member].routes
        legs = [leg for route in routes for leg in pairwise([0, *route, 0])]
        changed = [leg for leg in legs if leg not in legs_of(before.swarm[member].routes)]
        tile, lines = lines[: len(legs + changed)], lines[len(legs + changed) :]
        assert [line["colour"] == FRESH for line in tile] == [False] * len(legs) + [True] * len(changed)
        assert_same_shape(
            [line[end] for line in tile for end in ("start", "end")], INSTANCE.plane[np.ravel(legs + changed)]
        )
    assert not lines


def check_hamming(page, entry, _before):
    marks = marks_of(page)
    x, y = fireflies_in(marks, entry.swarm).T
    apart = np.array([edfa.operators.hamming_distance(plan, entry.swarm[entry.brightest]) for plan in entry.swarm])
    assert np.array_equal(np.sign(x[:, None] - x), np.sign(apart[:, None] - apart))
    assert np.corrcoef(y, entry.swarm.distances)[0, 1] == pytest.approx(-1)
    numbered = {tuple(np.round(text["at"], 2)): text["text"] for text in marks["texts"]}
    assert numbered[round(x[entry.brightest], 2), round(y[entry.brightest] + 0.5, 2)] == str(entry.vehicles)


CHECKS = {"flight": check_flight, "agreement": check_agreement, "wall": check_wall, "hamming": check_hamming}


def test_progress_draws_the_best_plan_of_every_generation(run, server, visit):
    page = visit(f"{server}/?{LINK}&view=progress&generation=4")
    expect_generation(page, 4)
    _, curve = np.split(np.array([line["end"] for line in marks_of(page)["lines"] if line["colour"] == GOLD]), 2)
    assert np.corrcoef(curve[:, 1], [entry.distance for entry in run.history[1:]])[0, 1] == pytest.approx(-1)


@pytest.mark.parametrize("view", CHECKS)
def test_a_view_of_the_swarm(view, run, server, visit):
    page = visit(f"{server}/?{LINK}&view={view}&generation=4", motion=True)
    expect_generation(page, 4)
    expect(page.get_by_role("tab", selected=True)).to_have_attribute("data-view", view)
    CHECKS[view](page, run.history[4], run.history[3])

    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator("output")).to_have_text(re.compile(r"Generation ([6-9]|\d\d)"))
    page.get_by_role("slider", name="Generation").fill("2")
    expect_generation(page, 2)
    entry = run.history[2]
    CHECKS[view](page, entry, run.history[1])
    marks = marks_of(page, "map")
    assert lines_on(*maps_in(marks, INSTANCE), marks).keys() == legs_of(entry.swarm[entry.brightest].routes)
    page.wait_for_url(re.compile(r"generation=2\b"))


def test_drive(run, server, visit):
    page = visit(f"{server}/?{LINK}&view=drive")
    expect_plan(page, run.best)
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".caption")).to_contain_text(re.compile(r"Served: [1-9]"))
    trips = trips_of(INSTANCE, run.best)
    for step in (170, 560):
        page.get_by_role("slider", name="Time of day").fill(str(step))
        time, marks = step / 1000 * max(trip.end for trip in trips), marks_of(page)
        depot = next(dot["at"] for dot in marks["dots"] if dot["colour"] == "frame")
        first = marks["lines"][0]
        scale = np.hypot(*np.subtract(first["end"], depot)) / INSTANCE.distance[0, trips[0].visits[1].stop]
        pixels = depot + (INSTANCE.plane - INSTANCE.plane[0]) * [scale, -scale]
        drawn = {text["text"]: np.subtract(text["at"], [0, 0.5]) for text in marks["texts"] if text["text"].isdigit()}
        assert drawn.keys() == {trip.vehicle for trip in trips if time < trip.end}
        for trip in (trip for trip in trips if time < trip.end):
            times = [when for visit in trip.visits for when in (visit.arrival, visit.departure)]
            path = pixels[[visit.stop for visit in trip.visits]].repeat(2, axis=0)
            assert drawn[trip.vehicle] == pytest.approx([np.interp(time, times, axis) for axis in path.T], abs=0.05)
        visits = [visit for trip in trips for visit in trip.visits[1:-1]]
        open_now = [pixels[visit.stop] for visit in visits if INSTANCE.ready[visit.stop] <= time < visit.start]
        np.testing.assert_allclose([dot["at"] for dot in marks["dots"] if dot["colour"] == OPEN], open_now, atol=0.05)
        waiting = sum(visit.arrival <= time < visit.start for visit in visits)
        expect(page.locator(".caption")).to_contain_text(f"{waiting} waiting for a time window")
    click_at(page, drawn[number := max(drawn)])
    expect(page.locator(".windows b")).to_have_text(f"The day of vehicle {number}")
    rows = [text["text"] for text in marks_of(page, "windows")["texts"]][-len(trips[int(number) - 1].visits) :]
    assert rows == ["depot", *trips[int(number) - 1].stops, "depot"]


def check_move(page, before, giver, after, passes):
    marks = marks_of(page, "move")
    old, offered, new = (legs_of(plan.routes) for plan in (before, giver, after))
    taken = (new - old) & offered if passes else set()
    wanted = [
        {ROAD: old, LOST: old - new},
        {ROAD: offered, GOLD: taken},
        {ROAD: new, GOLD: taken, FRESH: new - old - taken},
    ]
    for pixels, colours in zip(maps_in(marks, INSTANCE), wanted, strict=True):
        assert {colour: set(lines_on(pixels, marks, colour)) for colour in colours} == colours
    assert bool(taken) == passes
    expect(page.locator(".move p")).to_contain_text(f"It lost {len(old - new)} legs")


def test_under_the_papers_variant_a_click_shows_that_nothing_passed(run, server, visit):
    page = visit(f"{server}/?{LINK}&generation=1")
    expect_generation(page, 1)
    before, after = run.history[0].swarm, run.history[1].swarm
    member = by_brightness(after)[-1]
    leader = after.drawn_by[member]
    click_at(page, fireflies_in(marks_of(page), after)[member])
    expect(page.locator(".move p")).to_contain_text(f"attracted by firefly {leader + 1}, but copied nothing")
    expect_plan(page, after[member])
    check_move(page, before[member], (after if leader < member else before)[leader], after[member], passes=False)
    page.get_by_role("button", name="Its routes").click()
    expect(page.locator(".map b")).to_have_text(f"Routes of firefly {member + 1}")
    page.get_by_role("button", name="Back to the brightest").click()
    expect_plan(page, min(after))


def test_under_edfa_plus_an_inheritance_shows_the_legs_that_passed(server, visit):
    page = visit(f"{server}/?instance=RC105.50&algorithm=EDFA%2B&generations=12")
    result = edfa.solve(INSTANCE, generations=12)
    expect_result(page, result.best)
    expect(page.locator(".phases div")).to_have_text(["Saving vehicles", "The swarm forms", "Fireflies meet"])
    page.get_by_role("button", name="Explain a move").click()
    expect(page.locator(".move p")).to_contain_text("It copied")
    member, generation = map(int, re.findall(r"\d+", page.locator(".move b").inner_text()))
    before, after = result.history[generation - 1].swarm, result.history[generation].swarm
    leader = after.drawn_by[member - 1]
    expect(page.locator(".move p")).to_contain_text(re.compile(rf"from firefly {leader + 1}\b"))
    check_move(page, before[member - 1], before[leader], after[member - 1], passes=True)


def test_presenting_and_its_keys(server, visit):
    page = visit(f"{server}/?{LINK}&present=1&generation=3")
    expect_generation(page, 3)
    player = page.locator(".edfa-player")
    assert player.bounding_box() == {"x": 0, "y": 0, "width": 1366, "height": 768}
    assert page.evaluate("!!document.elementFromPoint(60, 25).closest('.edfa-player')")
    for key in ("ArrowRight", "ArrowRight", "ArrowLeft", "3"):
        page.keyboard.press(key)
    page.wait_for_url(re.compile("(?=.*view=wall)(?=.*generation=4)(?=.*present=1)"))
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.get_by_role("button", name="Explain a move").click()
    page.get_by_role("button", name="Back to the brightest").click()  # It hides itself, and so loses the focus.
    page.keyboard.press("Home")
    expect_generation(page, 0)
    page.get_by_role("combobox", name="Speed").focus()
    page.keyboard.press("ArrowRight")
    expect_generation(page, 1)
    expect(page.get_by_role("combobox", name="Speed")).to_have_value("5")
    page.keyboard.press("Escape")
    page.wait_for_url(re.compile("^(?!.*present)"))
    expect(page.get_by_role("button", name="Present")).to_be_visible()


def test_on_a_phone_a_swipe_over_a_picture_scrolls_the_page(server, visit):
    page = visit(f"{server}/?{LINK}", phone=True)
    expect_generation(page, 0)
    for part in (
        page.get_by_role("combobox", name="Algorithm"),
        page.locator(".stage"),
        page.locator(".controls .play"),
    ):
        expect(part).to_be_in_viewport(ratio=1)
    touch, main = page.context.new_cdp_session(page), page.get_by_test_id("stMain")
    for picture, direction in ((page.locator(".stage canvas"), -1), (page.locator(".edfa-figure"), 1)):
        picture.evaluate("picture => picture.scrollIntoView({block: 'center'})")
        if direction > 0:
            expect(picture.locator(".main-svg").first).to_be_visible()
        box, top = picture.bounding_box(), main.evaluate("main => main.scrollTop")
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for step, kind in enumerate(["touchStart", *["touchMove"] * 10]):
            touch.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y + 12 * step * direction}]}
            )
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        page.wait_for_function(
            "([top, sign]) => sign * (top - document.querySelector('[data-testid=stMain]').scrollTop) > 60",
            arg=[top, direction],
        )


def test_the_address_holds_the_start_the_end_the_view_and_the_clicked_firefly(run, server, visit):
    page = visit(f"{server}/?{LINK}&generation={len(run.history) - 3}", motion=True)
    page.get_by_role("button", name="Play", exact=True).click()
    page.wait_for_url(re.compile(rf"generation={len(run.history) - 1}\b"))
    page.get_by_role("slider", name="Generation").press("Home")
    page.wait_for_url(re.compile(r"generation=0\b"))

    swarm = run.history[0].swarm
    member = by_brightness(swarm)[-1]
    click_at(page, fireflies_in(marks_of(page), swarm)[member])
    page.get_by_role("tab", name="Driving").click()
    page.wait_for_url(re.compile("view=drive"))
    page.reload()
    expect(page.get_by_role("tab", selected=True)).to_have_text("Driving")
    expect_plan(page, swarm[member])
    page.go_back()
    expect(page.get_by_role("tab", selected=True)).to_have_text("Swarm")


def test_a_term_explains_itself_on_hover_and_on_a_tap(server, visit):
    meaning = "term => getComputedStyle(term, '::after').content"
    for phone in (False, True):
        term = visit(f"{server}/?{LINK}", phone=phone).locator(".stage header .edfa-term")
        assert term.evaluate(meaning) == "none"
        term.tap() if phone else term.hover()
        assert "A firefly is one whole plan" in term.evaluate(meaning)


def test_on_a_phone_the_loads_are_whole_and_no_toolbar_covers_a_legend(run, server, visit):
    page = visit(f"{server}/?{LINK}", phone=True)
    figure = page.locator(".edfa-figure")
    figure.scroll_into_view_if_needed()
    loads = figure.locator(".textpoint text")
    expect(loads).to_have_text([f"{trip.load:g}/200" for trip in run.trips])
    edge = figure.bounding_box()
    for box in (load.bounding_box() for load in loads.all()):
        assert box["height"] > 12
        assert box["x"] + box["width"] <= edge["x"] + edge["width"]
    page = visit(f"{server}/learn?step=3", phone=True)
    page.locator(".edfa-figure").scroll_into_view_if_needed()
    expect(page.locator(".edfa-figure .legend")).to_be_visible()
    expect(page.locator(".modebar-btn")).to_have_count(0)
