import csv
import re

from playwright.sync_api import expect

import edfa
from edfa.search.swarm import inheritance_of
from tests.browser.harness import choose, download


def expect_plan(page, solution):
    expect(page.locator(".figures .distance b")).to_have_text(f"{solution.distance:,.2f}")
    expect(page.locator(".figures .vehicles b")).to_have_text(str(solution.vehicles))


def test_pick_play_scrub_click_and_download(server, visit):
    page = visit(server)
    expect(page.locator(".status small")).to_contain_text("Ended at generation")
    for part in (".map", ".swarm", ".convergence", ".transport"):
        expect(page.locator(f".edfa-player {part}")).to_be_in_viewport(ratio=1)

    choose(page, "Instance", "R105 ·")
    page.wait_for_url(re.compile("instance=R105"))
    choose(page, "Algorithm", "FR-HD")
    result = edfa.solve(edfa.load("R105"), "FR-HD")
    expect_plan(page, result.best)

    player, map_plot = page.locator(".edfa-player[data-generation]"), page.locator(".map .plot")
    box = map_plot.bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 300, box["y"] + 300, steps=4)
    with_zoom = "plot => plot.layout.xaxis.range[1] - plot.layout.xaxis.range[0]"
    whole = map_plot.evaluate(with_zoom)
    page.mouse.up()
    page.get_by_role("button", name="Play", exact=True).click()
    expect(player).to_have_attribute("data-generation", re.compile(r"^([3-9]|1\d)$"))
    page.get_by_role("button", name="Pause").click()
    zoomed = map_plot.evaluate(with_zoom)
    assert zoomed < whole * 0.7

    page.get_by_role("slider", name="Generation").fill("2")
    page.get_by_role("button", name="Step forward").click()
    expect(player).to_have_attribute("data-generation", "3")
    entry = result.history[3]
    expect_plan(page, entry.swarm[entry.brightest])

    points = page.locator(".swarm .scatterlayer .trace").filter(has=page.locator("text")).locator("path")
    points.last.click(force=True)  # it is drawn on top
    expect(page.locator(".map b")).to_have_text("Routes of firefly 50")
    expect_plan(page, entry.swarm[49])
    drawn_routes = map_plot.locator(".scatterlayer path.js-line")
    expect(drawn_routes).to_have_count(entry.swarm[49].vehicles)
    page.get_by_role("button", name="Back to the brightest").click()
    assert entry.swarm[entry.brightest].vehicles < entry.swarm[49].vehicles
    expect(drawn_routes).to_have_count(entry.swarm[entry.brightest].vehicles)

    rows = list(csv.DictReader(download(page, "Schedule CSV").splitlines()))
    assert list(rows[0]) == ["vehicle", "stop", "arrival", "wait", "start", "departure", "load"]
    assert [int(row["stop"]) for row in rows] == [stop for route in result.best.routes for stop in (0, *route, 0)]
    assert len(download(page, "History CSV").splitlines()) == len(result.history) + 1
    expect(player).to_have_attribute("data-generation", "3")
    assert map_plot.evaluate(with_zoom) == zoomed


def test_a_link_opens_its_run_and_the_saved_replay_plays_alone(server, visit, tmp_path):
    page = visit(f"{server}/?instance=RC105&algorithm=FR-OF&seed=7")
    result = edfa.solve(edfa.load("RC105"), "FR-OF", seed=7)
    expect_plan(page, result.best)
    expect(page.locator(".edfa-figure")).to_contain_text("of 200")

    (tmp_path / "run.html").write_text(download(page, "Replay (HTML)"), encoding="utf-8")
    saved = visit((tmp_path / "run.html").as_uri())
    expect_plan(saved, result.best)
    saved.get_by_role("button", name="Play").click()
    expect(saved.locator("output")).to_have_text(re.compile(r"Generation \d of"))


def test_an_inheritance_names_its_giver_and_marks_its_legs(server, visit):
    page = visit(f"{server}/?instance=R107&algorithm=EDFA%2B&generations=16")
    expect(page.locator(".status small")).to_contain_text("Ended at generation")
    page.get_by_role("button", name="Next inheritance").click()
    expect(page.locator(".caption")).to_contain_text("inherited")
    generation = int(page.locator(".edfa-player").first.get_attribute("data-generation"))
    entry = edfa.solve(edfa.load("R107"), generations=16).history[generation]
    giver = f"firefly {entry.swarm.drawn_by[entry.brightest] + 1}"
    expect(page.locator(".caption")).to_contain_text(re.compile(rf"from {giver}\b"))
    expect(page.locator(".swarm .plot").get_by_text(giver, exact=True)).to_be_visible()
    legs = sum(heir == entry.brightest for heir, _, _ in inheritance_of(entry.swarm))
    expect(page.locator(".map .scatterlayer .trace").first.locator("path.js-line")).to_have_count(legs)


def test_the_objective_belongs_to_the_run_and_to_its_link(server, visit):
    page = visit(f"{server}/?instance=R103&algorithm=I1")
    few, short = (edfa.solve(edfa.load("R103"), "I1", objective=name).best for name in ("vehicles", "distance"))
    expect_plan(page, few)
    page.get_by_role("button", name="Settings").click()
    page.get_by_text("Least distance within the fleet").click()
    page.get_by_role("button", name="Run with these settings").click()
    expect_plan(page, short)
    expect(page.locator(".figures .gap")).to_be_hidden()
    page.reload()
    expect_plan(page, short)
    page = visit(f"{server}/?instance=R201.25&algorithm=EDFA%2B&objective=distance&generations=3")
    expect_plan(page, edfa.solve(edfa.load("R201.25"), "EDFA+:objective=distance", generations=3).best)


def test_bad_values_in_a_link_are_named(server, visit):
    page = visit(f"{server}/?instance=pyproject.toml&algorithm=![x](http://example.invalid/x)&seed=-4&gamma=7")
    message = page.get_by_text("Part of the link was ignored")
    for part in ("no bundled instance 'pyproject.toml'", "no algorithm '![x](", "seed must be", "gamma must be"):
        expect(message).to_contain_text(part)
    expect(page.locator(".status small")).to_contain_text("Ended")


def test_a_long_run_is_live_and_can_be_stopped(server, visit):
    page = visit(f"{server}/?instance=R1_2_1&algorithm=FR-OF&patience=0&seconds=300")
    expect(page.locator(".status small")).to_have_text("Live")
    expect(page.locator("output")).to_have_text(re.compile(r"Generation \d\d+"))
    page.get_by_role("button", name="Stop and keep the best").click()
    expect(page.locator(".status span")).to_have_text("You stopped it")
    kept = page.get_by_text("The best plan:").inner_text()
    page.reload()
    expect(page.get_by_text("The best plan:")).to_have_text(kept)
