import csv
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.harness import choose, download, send_file, serving


def send_table(page, text):
    page.get_by_role("tab", name="Test your own table").click()
    send_file(page.get_by_role("tabpanel", name="Test your own table"), text)


def test_the_quick_preset_survives_a_refresh_on_a_cold_server(visit, tmp_path):
    with serving(tmp_path) as server:
        page = visit(f"{server.url}/compare")
        page.get_by_role("button", name="Quick comparison").click()
        progress = page.get_by_text(re.compile(r"^\d+ of 224 runs"))
        expect(progress).to_be_visible()
        page.reload()
        expect(page.get_by_role("button", name="Cancel")).to_be_visible()
        expect(page.get_by_role("button", name="Cancel")).to_be_hidden(timeout=180_000)
        expect(page.get_by_text("Partial results")).to_be_hidden()
        expect(page.get_by_text("Friedman: The algorithms differ")).to_be_visible()
        expect(page.get_by_text("Holm: HR-OF is significantly better than FR-HD")).to_be_visible()
        rows = list(csv.DictReader(download(page, "Runs CSV").splitlines()))
        assert len({(row["instance"], row["algorithm"]) for row in rows if row["distance"]}) == 224

        page.get_by_text("The paper's tables", exact=True).click()
        expect(page.get_by_text("Table 8: Holm's test by distance")).to_be_visible()
        page.get_by_text("Pictures", exact=True).click()
        expect(page.locator(".edfa-figure .svg-container")).to_have_count(5)
        page.get_by_text("Against time", exact=True).click()
        expect(page.locator(".edfa-figure").first).to_contain_text("Seconds (log scale)")
        with page.expect_download() as started:
            page.get_by_role("button", name="Download targets-reached.svg").click()
        assert started.value.suggested_filename == "targets-reached.svg"
        assert "Targets reached" in Path(started.value.path()).read_text(encoding="utf-8")
        page.get_by_text("Table", exact=True).click()
        expect(page.locator(".edfa-table .total")).to_have_count(7)
        page.get_by_text("Runs and routes", exact=True).click()
        expect(page.get_by_text("C101, HR-OF, seed 1: 10 vehicles")).to_be_visible()
        page.locator(".dvn-scroller").click(position={"x": 60, "y": 35 * 3 + 10})
        expect(page.get_by_text("C101, FR-OF, seed 1:")).to_be_visible()


def test_anyones_table_can_be_tested(server, visit):
    page = visit(f"{server}/compare")
    text = "problem;<img src=//example.invalid/x>;![b](http://example.invalid/b)\n" + "".join(
        f"p{n};1,5;{n + 2}\n" for n in range(8)
    )
    send_table(page, text)
    expect(page.get_by_text("Wilcoxon: <img src=//example.invalid/x> wins 8, loses 0")).to_be_visible()
    expect(page.locator(".edfa-figure").first).to_contain_text("<img src=//example.invalid/x>")


def test_a_tables_reading_can_be_changed_and_is_kept(server, visit):
    page = visit(f"{server}/compare")
    send_table(page, "problem,BKS,A,B\n" + "".join(f"p{n},1,1.250,{n + 2}\n" for n in range(8)))
    expect(page.get_by_text("Wilcoxon: A wins 8, loses 0 and ties 0 against B")).to_be_visible()
    page.get_by_text("How the table is read").click()
    choose(page, "Decimal mark", "Comma")
    expect(page.get_by_text("Wilcoxon: B wins 8")).to_be_visible()
    choose(page, "Better is", "Higher")
    expect(page.get_by_text(re.compile("Wilcoxon: A wins 8.*Higher is better"))).to_be_visible()
    choose(page, "Algorithms", "BKS")
    expect(page.get_by_text("Holm: A is significantly better than BKS")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Holm: A is significantly better than BKS")).to_be_visible()


def test_one_press_accepts_all_likely_answers_and_a_column_takes_any_role(server, visit):
    page = visit(f"{server}/compare")
    rows = "".join(f"p{n},25,{n + 400},{n + 410}\n" for n in range(6))
    send_table(page, f"problem,Größe,A score,B score\n{rows}Bestwert,25,405,415")
    for question in ("Which rows should be left out?", "Which columns are algorithms?", "Is higher or lower better?"):
        expect(page.get_by_text(question)).to_be_visible()
    expect(page.get_by_text("Wilcoxon:")).to_be_hidden()
    page.get_by_role("button", name="Test with these answers").click()
    expect(page.get_by_text("Wilcoxon: B score wins 6, loses 0")).to_be_visible()
    page.get_by_text("How the table is read").click()
    choose(page, "Role of column 2", "Results")
    expect(page.get_by_text("Tested: Größe, A score and B score, on 6 problems.")).to_be_visible()


def test_an_error_goes_with_its_file(server, visit):
    page = visit(f"{server}/compare")
    send_table(page, "p,a,b\nx,1,2\ny,3,4oo")
    expect(page.get_by_text("'4oo'")).to_be_visible()
    page.get_by_role("button", name="Remove mine.csv").click()
    expect(page.get_by_text("Is one algorithm really better")).to_be_visible()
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
    page.get_by_role("button", name="Add one with other settings").click()
    page.get_by_role("spinbutton", name="Population").fill("7")
    page.get_by_role("button", name="Add to the experiment").click()
    expect(page.get_by_text("HR-OF:population=7")).to_be_visible()
    page.keyboard.press("Escape")
    page.get_by_text("Objective, seeds and records").click()
    page.get_by_text("DIMACS: distance").click()
    for name, value in (("Runs", "1"), ("Seconds", "0.1"), ("First seed", "40")):
        page.get_by_role("spinbutton", name=name).fill(value)
    page.get_by_role("button", name="Run the experiment").click()
    title = "on class RC1.25, 1 run each, 0.1 seconds, from seed 40, by distance, distances cut to one decimal"
    expect(page.get_by_text(title)).to_be_visible()
    expect(page.get_by_text("Friedman:")).to_be_visible()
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
    expect(page.get_by_text("Against the settings")).to_be_visible()
    page.get_by_text("Tests", exact=True).click()
    expect(page.get_by_text("which differ from FR-OF")).to_be_visible()
    expect(page.get_by_role("combobox", name="Rank by")).to_have_value("vehicles, then distance")

    page.reload()
    page.get_by_role("button", name="Change").click()
    expect(page.get_by_role("spinbutton", name="Seconds")).to_have_value("0.1")
    expect(page.get_by_text("Class RC1.25 ·")).to_be_visible()
    choose(page, "Holm's test", "against FR-OF")

    for _ in range(2):
        send_table(page, "p,A,B\nx,1,2\ny,3,4")
        expect(page.get_by_text("Wilcoxon: A wins 2")).to_be_visible()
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
    page.get_by_text("Objective, seeds and records").click()
    send_file(page.get_by_role("tabpanel", name="Design your own"), "instance,vehicles,distance\nRC101,14,1600")
    expect(page.get_by_role("button", name="Remove mine.csv")).to_be_visible()
    page.get_by_role("button", name="Run the experiment").click()
    expect(page.get_by_text("HR-OF:gamma=0.95 is the same algorithm as HR-OF")).to_be_visible()
    expect(page.get_by_text("HR-OF, FR-OF, HR-HD:gamma=0.5 and HR-HD:gamma=0.95 on class RC1")).to_be_visible()
    expect(page.get_by_text("Friedman:")).to_be_visible()
    expect(page.get_by_role("button", name="Cancel")).to_be_hidden()
    first = download(page, "Runs CSV")

    page.reload()
    page.get_by_role("button", name="Change").click()
    expect(page.get_by_role("spinbutton", name="Seconds")).to_have_value("0.05")
    page.get_by_text("Objective, seeds and records").click()
    expect(page.get_by_role("checkbox", name="Keep the best-known results")).to_be_checked()
    page.get_by_role("button", name="Run the experiment").click()
    page.get_by_text("Table", exact=True).click()
    expect(page.get_by_text("Results by instance")).to_be_visible()
    assert download(page, "Runs CSV") == first


def test_a_second_browser_of_the_host_sees_an_experiment_run_and_can_cancel_it(server, visit):
    first = visit(f"{server}/compare")
    first.get_by_role("button", name="The paper's experiment").click()
    expect(first.get_by_role("button", name="Cancel")).to_be_visible()
    second = visit(first.url)
    second.get_by_role("button", name="Cancel").click()
    for page in (second, first):
        expect(page.get_by_role("button", name="Go on")).to_be_visible()
