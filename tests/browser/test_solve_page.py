import csv
import re

import numpy as np
from playwright.sync_api import expect

import edfa
from tests.browser.harness import choose, download, serving
from tests.browser.pictures import expect_generation, expect_plan, expect_result, maps_in, marks_of


def test_it_opens_playing_and_then_pick_zoom_download_and_go_back(server, visit):
    page = visit(server, motion=True)
    first = edfa.solve(edfa.load("RC101"), "FR-OF").best
    expect_result(page, first)
    expect(page.locator(".stage header")).to_contain_text("Each dot is one firefly")
    expect(page.locator("output")).to_have_text(re.compile(r"Generation ([1-9]|[12]\d) of"))
    for part in (".stage", ".map", ".controls", ".caption"):
        expect(page.locator(f".edfa-player {part}")).to_be_in_viewport(ratio=1)

    page.get_by_role("tab", name="Driving").click()
    expect_plan(page, first)
    page.get_by_role("tab", name="Shared legs").click()
    choose(page, "Instance", "R105 ·")
    page.wait_for_url(re.compile("instance=R105.*view=agreement"))
    result = edfa.solve(edfa.load("R105"), "FR-OF")
    expect_result(page, result.best)
    page.get_by_role("slider", name="Generation").fill("2")
    page.get_by_role("button", name="Step forward").click()
    expect_plan(page, min(result.history[3].swarm))

    def width_of_the_map():
        return np.ptp(maps_in(marks_of(page, "map"), result.instance)[0][:, 0])

    whole, box = width_of_the_map(), page.locator(".map canvas").bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 250, box["y"] + 250, steps=4)
    page.mouse.up()
    rows = list(csv.DictReader(download(page, "Schedule CSV").splitlines()))
    assert list(rows[0]) == ["vehicle", "stop", "arrival", "wait", "start", "departure", "load"]
    assert [int(row["stop"]) for row in rows] == [stop for route in result.best.routes for stop in (0, *route, 0)]
    assert len(download(page, "History CSV").splitlines()) == len(result.history) + 1
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_text(re.compile("instance=R105.*view=agreement&generation=3"))).to_be_visible()
    page.keyboard.press("Escape")
    expect_generation(page, 3)
    assert width_of_the_map() > 2 * whole
    page.locator(".map canvas").dblclick()
    assert width_of_the_map() == whole

    page.go_back()
    expect_result(page, first)
    for view in ("Driving", "Swarm"):
        page.go_back()
        expect(page.get_by_role("tab", selected=True)).to_have_text(view)
    page.go_back()
    assert page.url == "about:blank"


def test_a_link_opens_its_run_and_the_saved_replay_has_every_view(server, visit, tmp_path):
    page = visit(f"{server}/?instance=RC105&algorithm=FR-OF&seed=7")
    result = edfa.solve(edfa.load("RC105"), "FR-OF", seed=7)
    expect_result(page, result.best)
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()  # since it asks for reduced motion
    expect_generation(page, 0)

    (tmp_path / "run.html").write_text(download(page, "Replay (HTML)"), encoding="utf-8")
    saved = visit(f"{(tmp_path / 'run.html').as_uri()}?view=drive")
    expect_plan(saved, result.best)
    for tab in reversed(saved.get_by_role("tab").all()):
        tab.click()
        assert len(marks_of(saved)["lines"]) >= 5
    saved.get_by_role("button", name="Play").click()
    expect(saved.locator("output")).to_have_text(re.compile(r"Generation \d of"))


def test_a_limit_from_a_link_can_be_emptied(server, visit):
    page = visit(f"{server}/?instance=R105.50&generations=0")
    expect(page.locator(".status small")).to_contain_text("after 0 generations")
    page.get_by_role("button", name="Explain a move").click()
    expect(page.locator(".caption")).to_have_text("There is no move to explain in this run.")
    page.get_by_role("button", name="Settings").click()
    page.get_by_text("Limits and objective").click()
    limit = page.get_by_role("textbox", name="Generations")
    expect(limit).to_have_value("0")
    limit.fill("many")
    limit.press("Enter")
    expect(page.get_by_text("generations must be a whole number")).to_be_visible()
    expect(limit).to_have_value("0")
    limit.fill("")
    page.locator(".stage header").click()  # A click elsewhere keeps the edit.
    expect_result(page, edfa.solve(edfa.load("R105.50"), "FR-OF").best)
    assert "generations" not in page.url
    page.go_back()
    expect(limit).to_have_value("0")


def test_settings_stand_beside_the_picture_and_each_change_runs_at_once(server, visit):
    page = visit(f"{server}/?instance=RC101.50&algorithm=HR-OF")
    page.set_viewport_size({"width": 1280, "height": 800})
    page.get_by_role("button", name="Settings").click()
    gamma = page.get_by_role("slider", name="Light absorption")
    expect(page.get_by_text("With a lower γ")).to_be_in_viewport(ratio=1)
    expect(page.locator(".controls")).to_be_in_viewport(ratio=1)
    assert gamma.bounding_box()["x"] < page.locator(".stage").bounding_box()["x"]
    gamma.press("Home")
    expect_result(page, edfa.solve(edfa.load("RC101.50"), "HR-OF:gamma=0").best)
    page.wait_for_url(re.compile("gamma=0.0"))
    page.go_back()
    expect_result(page, edfa.solve(edfa.load("RC101.50"), "HR-OF").best)
    page.get_by_text("Hamming distance (HD)").click()
    page.wait_for_url(re.compile("algorithm=HR-HD&seed"))


def test_a_teachers_link_hides_the_controls(server, visit):
    page = visit(f"{server}/?instance=R101.25&versus=HR-OF")
    page.wait_for_url(re.compile("effort=0"))
    page.get_by_role("button", name="Share").click()
    page.get_by_text("Hide the controls").click()
    page.get_by_text("Play from the start").click()
    student = visit(page.get_by_text(re.compile("^(?!.*effort).*versus=HR-OF.*controls=0")).inner_text())
    expect(student.locator(".lead")).to_be_visible()
    expect(student.get_by_role("combobox", name="Algorithm")).to_have_count(0)
    student.get_by_role("button", name="Show the controls").click()
    expect(student.get_by_role("combobox", name="Algorithm")).to_be_visible()


def test_the_objective_belongs_to_the_run_and_to_its_link(server, visit):
    page = visit(f"{server}/?instance=R103&algorithm=I1")
    few, short = (edfa.solve(edfa.load("R103"), "I1", objective=name).best for name in ("vehicles", "distance"))
    expect_result(page, few)
    page.get_by_role("button", name="Settings").click()
    page.get_by_text("Limits and objective").click()
    page.get_by_text("Least distance within the fleet").click()
    expect_result(page, short)
    expect(page.locator(".figures .gap")).to_be_hidden()
    page.reload()
    expect_result(page, short)
    page = visit(f"{server}/?instance=R201.25&algorithm=EDFA%2B&objective=distance&generations=3")
    expect_result(page, edfa.solve(edfa.load("R201.25"), objective="distance", generations=3).best)


def test_bad_values_in_a_link_are_named(server, visit):
    page = visit(f"{server}/?instance=pyproject.toml&algorithm=![x](http://example.invalid/x)&seed=-4&gamma=7")
    message = page.get_by_text("Part of the link was ignored")
    for part in ("no bundled instance 'pyproject.toml'", "no algorithm '![x](", "seed must be", "gamma must be"):
        expect(message).to_contain_text(part)
    expect(page.locator(".status small")).to_contain_text("Result")


def test_a_long_run_is_live_and_once_stopped_ends_on_the_plan_that_was_kept(server, visit):
    page = visit(f"{server}/?instance=R1_2_1&algorithm=EDFA%2B&population=1&fleet_patience=0&seconds=300", motion=True)
    expect(page.locator(".status small")).to_contain_text("Still running")
    expect(page.locator("output")).to_have_text(re.compile(r"Generation \d\d+"))
    page.get_by_role("button", name="Stop and keep the best").click()
    expect(page.locator(".status small")).to_contain_text("Result")
    kept = page.get_by_text("The best plan:").inner_text()
    page.get_by_role("slider", name="Generation").press("End")
    expect(page.locator(".caption")).to_contain_text("The run ended because you stopped it.")
    expect(page.locator(".map b")).to_have_text("Routes of the result")
    expect(page.locator(".figures .distance b")).to_have_text(kept.split()[-1])
    page.reload()
    expect(page.get_by_text("The best plan:")).to_have_text(kept)


def test_it_shows_the_instance_while_the_solver_compiles(visit, tmp_path):
    with serving(tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "nothing compiled")) as fresh:
        page = visit(fresh.url)
        expect(page.get_by_text("RC101 has 100 stops")).to_be_visible()
        expect(page.get_by_text("Compiling the solver")).to_be_visible()
        expect(page.locator(".edfa-figure .point").first).to_be_visible()
        expect(page.locator(".edfa-player")).to_be_visible(timeout=120_000)
        expect(page.get_by_text("RC101 has 100 stops")).to_be_hidden()
