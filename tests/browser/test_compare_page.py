import csv
import re
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.harness import choose, download, send_file, serving, start_preset


def send_table(page, text):
    page.get_by_role("tab", name="Test your own table").click()
    send_file(page.get_by_role("tabpanel", name="Test your own table"), text)


def test_a_first_visit_fills_in_the_quick_comparison_and_puts_the_answer_first(visit, tmp_path):
    with serving(tmp_path) as server:
        page = visit(f"{server.url}/compare")
        progress = page.get_by_text(re.compile(r"^\d+ of 224 runs"))
        expect(progress).to_be_visible()
        page.reload()
        expect(page.get_by_role("button", name="Cancel")).to_be_visible()
        expect(page.get_by_role("button", name="Cancel")).to_be_hidden(timeout=180_000)
        expect(page.locator(".answer")).to_contain_text("HR-OF is the winner")
        for part in (".answer", ".st-key-figure-ranks .svg-container", ".st-key-figure-winners .svg-container"):
            expect(page.locator(part)).to_be_in_viewport(ratio=1)
        expect(page.get_by_text("The effort was unequal")).to_have_count(1)
        expect(page.get_by_text("Friedman's test: The algorithms differ significantly over these 56")).to_be_visible()
        expect(page.get_by_text("Holm's test: HR-OF is significantly better than FR-HD")).to_be_visible()
        rows = list(csv.DictReader(download(page, "Runs CSV").splitlines()))
        assert len({(row["instance"], row["algorithm"]) for row in rows if row["distance"]}) == 224

        page.get_by_text("The paper's tables", exact=True).click()
        expect(page.get_by_text("Table 8: Holm's test by distance")).to_be_visible()
        page.get_by_text("Pictures", exact=True).click()
        expect(page.locator(".edfa-figure .svg-container")).to_have_count(7)
        page.get_by_text("Over time", exact=True).click()
        expect(page.locator(".st-key-figure-time-to-target")).to_contain_text("Seconds (log scale)")
        with page.expect_download() as started:
            page.get_by_role("button", name="Download targets-reached.svg").click()
        assert started.value.suggested_filename == "targets-reached.svg"
        assert "Targets reached" in Path(started.value.path()).read_text(encoding="utf-8")
        page.get_by_text("Each instance", exact=True).click()
        expect(page.locator(".edfa-table .total")).to_have_count(7)
        page.get_by_text("Runs and routes", exact=True).click()
        expect(page.get_by_text("C101, HR-OF, seed 1: 10 vehicles")).to_be_visible()
        page.locator(".dvn-scroller").click(position={"x": 60, "y": 35 * 3 + 10})
        expect(page.get_by_text("C101, FR-OF, seed 1:")).to_be_visible()

        page = visit(f"{server.url}/compare")
        heat_map = page.locator(".st-key-figure-winners .nsewdrag")
        page.locator(".st-key-figure-winners .heatmaplayer image").wait_for()
        box = heat_map.bounding_box()
        heat_map.click(position={"x": box["width"] * 17.5 / 56, "y": 10})
        page.wait_for_url(re.compile("instance=R101&algorithm=HR-OF&versus=HR-HD&versus=FR-OF&versus=FR-HD"))
        page.get_by_role("slider", name="Effort").press("End")
        stored = [row for row in rows if row["instance"] == "R101"]
        scores = [f"{row['vehicles']} vehicles, distance {float(row['distance']):,.2f}" for row in stored]
        expect(page.locator(".standing .score")).to_have_text(scores)
        page.go_back()
        expect(page.locator(".answer")).to_contain_text("HR-OF is the winner")

        with page.expect_download(timeout=180_000) as started:
            page.get_by_role("button", name="Report").click()
        with zipfile.ZipFile(started.value.path()) as report:
            assert {"report.tex", "runs.csv", "tables/holm.tex", "figures/winners.pdf"} <= set(report.namelist())
            assert "HR-OF is the winner" in report.read("report.html").decode()


def test_anyones_table_can_be_tested(server, visit):
    page = visit(f"{server}/compare")
    text = "problem;<img src=//example.invalid/x>;![b](http://example.invalid/b)\n" + "".join(
        f"p{n};1,5;{n + 2}\n" for n in range(8)
    )
    send_table(page, text)
    expect(page.get_by_text("Wilcoxon's test: <img src=//example.invalid/x> wins 8, loses 0")).to_be_visible()
    expect(page.locator(".edfa-figure").first).to_contain_text("<img src=//example.invalid/x>")


def test_on_a_phone_the_critical_difference_diagram_shows_its_last_figure(server, visit):
    page = visit(f"{server}/compare", phone=True)
    send_table(page, "problem,A,B,C\n" + "".join(f"p{n},1,2,3\n" for n in range(8)))
    expect(page.locator(".answer")).to_contain_text("A is the winner")
    choose(page, "Holm's test", "all pairs")
    figure = page.locator(".st-key-figure-critical-difference")
    last = figure.locator(".textpoint text").last
    expect(last).to_have_text("3.00")
    box, edge = last.bounding_box(), figure.bounding_box()
    assert box["x"] + box["width"] <= edge["x"] + edge["width"]
    assert last.evaluate("text => text.closest('[clip-path]')") is None


def test_a_tables_reading_can_be_changed_and_is_kept(server, visit):
    page = visit(f"{server}/compare")
    send_table(page, "problem,BKS,A,B\n" + "".join(f"p{n},1,1.250,{n + 2}\n" for n in range(8)))
    expect(page.get_by_text("Wilcoxon's test: A wins 8, loses 0 and ties 0 against B")).to_be_visible()
    page.get_by_text("How the table is read").click()
    choose(page, "Decimal mark", "Comma")
    expect(page.get_by_text("Wilcoxon's test: B wins 8")).to_be_visible()
    choose(page, "Better is", "Higher")
    expect(page.get_by_text("Wilcoxon's test: A wins 8")).to_be_visible()
    expect(page.get_by_text("Higher is better")).to_have_count(1)
    choose(page, "Algorithms", "BKS")
    expect(page.get_by_text("Holm's test: A is significantly better than BKS")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Holm's test: A is significantly better than BKS")).to_be_visible()


def test_one_press_accepts_all_likely_answers_and_a_column_takes_any_role(server, visit):
    page = visit(f"{server}/compare")
    rows = "".join(f"p{n},25,{n + 400},{n + 410}\n" for n in range(6))
    send_table(page, f"problem,Größe,A score,B score\n{rows}Bestwert,25,405,415")
    for question in ("Which rows should be left out?", "Which columns are algorithms?", "Is higher or lower better?"):
        expect(page.get_by_text(question)).to_be_visible()
    expect(page.get_by_text("Wilcoxon's test:")).to_be_hidden()
    page.get_by_role("button", name="Test with these answers").click()
    expect(page.get_by_text("Wilcoxon's test: B score wins 6, loses 0")).to_be_visible()
    page.get_by_text("How the table is read").click()
    choose(page, "Role of column 2", "Results")
    expect(page.get_by_text("Tested: Größe, A score and B score, on 6 problems.")).to_be_visible()


def test_an_error_goes_with_its_file(server, visit):
    page = visit(f"{server}/compare")
    send_table(page, "p,a,b\nx,1,2\ny,3,4oo")
    expect(page.get_by_text("'4oo'")).to_be_visible()
    page.get_by_role("tab", name="Test your own table").click()
    page.get_by_role("button", name="Remove mine.csv").click()
    page.get_by_role("tab", name="Result").click()
    expect(page.get_by_role("button", name=re.compile("Cancel|Change")).first).to_be_visible()
    expect(page.get_by_text("'4oo'")).to_be_hidden()


def test_an_experiment_of_ones_own_under_dimacs_rule(server, visit):
    page = visit(f"{server}/compare")
    page.get_by_role("tab", name="Design your own").click()
    page.get_by_role("button", name="Clear all").first.click()
    box = page.get_by_role("combobox", name="Instances")
    box.click()  # clearing wipes what is typed at the same moment, so wait for the list as a person would
    expect(page.get_by_role("option").first).to_contain_text("Solomon's 56 instances")
    box.fill("RC1")
    expect(page.get_by_role("option").first).to_contain_text("Class RC1 ·")
    choose(page, "Instances", "Class RC1.25")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Add an algorithm with other settings").click()
    page.get_by_role("spinbutton", name="Number of fireflies").fill("7")
    page.get_by_role("button", name="Add to the experiment").click()
    expect(page.get_by_text("HR-OF:population=7")).to_be_visible()
    page.keyboard.press("Escape")
    page.get_by_text("Objective, first seed and best-known results").click()
    page.get_by_text("DIMACS: distance").click()
    for name, value in (("Runs", "1"), ("Seconds", "0.1"), ("First seed", "40")):
        page.get_by_role("spinbutton", name=name).fill(value)
    page.get_by_role("button", name="Run the experiment").click()
    title = "on class RC1.25, 1 run each, 0.1 seconds, from seed 40, by distance, distances cut to one decimal"
    expect(page.get_by_text(title)).to_be_visible()
    expect(page.get_by_text("Friedman's test:").first).to_be_visible()
    expect(page.get_by_role("button", name="Cancel")).to_be_hidden()
    rows = list(csv.DictReader(download(page, "Runs CSV").splitlines()))
    assert {(row["seed"], row["objective"], "patience=0" in row["settings"]) for row in rows} == {
        ("40", "distance", True)
    }
    assert (len(rows), rows[0]["best_known_distance"], rows[2]["population"]) == (24, "461.1", "7")

    choose(page, "Holm's test", "against FR-OF")
    expect(page.get_by_text("which differ from FR-OF")).to_be_visible()
    choose(page, "Rank by", "vehicles, then distance")
    page.get_by_text("Pictures", exact=True).click()
    expect(page.get_by_text("The effect of each setting")).to_be_visible()
    page.get_by_text("Totals", exact=True).click()
    expect(page.get_by_text("which differ from FR-OF")).to_be_visible()
    expect(page.get_by_role("combobox", name="Rank by")).to_have_value("vehicles, then distance")

    page.reload()
    page.get_by_role("button", name="Change").click()
    expect(page.get_by_role("spinbutton", name="Seconds")).to_have_value("0.1")
    expect(page.get_by_text("Class RC1.25 ·")).to_be_visible()
    page.get_by_role("tab", name="Result").click()
    choose(page, "Holm's test", "against FR-OF")

    for _ in range(2):
        send_table(page, "p,A,B\nx,1,2\ny,3,4")
        expect(page.get_by_text("Wilcoxon's test: A wins 2")).to_be_visible()
        page.get_by_role("tab", name="Past experiments").click()
        choose(page, "Reopen an experiment", "RC1.25")
        expect(page.get_by_text("which differ from FR-OF")).to_be_visible()


def test_change_and_then_run_shows_the_same_experiment(server, visit):
    page = visit(f"{server}/compare")
    page.get_by_role("tab", name="Design your own").click()
    for entry in ("HR-OF:gamma=0.95", "HR-HD:gamma=0.5/0.95"):
        choose(page, "Algorithms", entry)
        page.keyboard.press("Escape")
    for name, value in (("Runs", "1"), ("Seconds", "0.05")):
        page.get_by_role("spinbutton", name=name).fill(value)
    page.get_by_text("Objective, first seed and best-known results").click()
    send_file(page.get_by_role("tabpanel", name="Design your own"), "instance,vehicles,distance\nRC101,14,1600")
    expect(page.get_by_role("button", name="Remove mine.csv")).to_be_visible()
    page.get_by_role("button", name="Run the experiment").click()
    expect(page.get_by_text("HR-OF:gamma=0.95 is the same algorithm as HR-OF")).to_be_visible()
    expect(page.get_by_text("HR-OF, FR-OF, HR-HD:gamma=0.5 and HR-HD:gamma=0.95 on class RC1")).to_be_visible()
    expect(page.get_by_text("Friedman's test:").first).to_be_visible()
    expect(page.get_by_role("button", name="Cancel")).to_be_hidden()
    first = download(page, "Runs CSV")

    page.reload()
    page.get_by_role("button", name="Change").click()
    expect(page.get_by_role("spinbutton", name="Seconds")).to_have_value("0.05")
    page.get_by_text("Objective, first seed and best-known results").click()
    expect(page.get_by_role("checkbox", name="Keep the best-known results")).to_be_checked()
    page.get_by_role("button", name="Run the experiment").click()
    page.get_by_text("Each instance", exact=True).click()
    expect(page.get_by_text("Results by instance")).to_be_visible()
    assert download(page, "Runs CSV") == first


def test_a_second_browser_of_the_host_sees_an_experiment_run_and_can_cancel_it(server, visit):
    first = visit(f"{server}/compare")
    start_preset(first, "The paper's experiment")
    expect(first.get_by_text("20 runs each")).to_be_visible()
    second = visit(first.url)
    second.get_by_role("button", name="Cancel").click()
    for page in (second, first):
        expect(page.get_by_role("button", name="Go on")).to_be_visible()
