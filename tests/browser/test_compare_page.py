import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import choose, download, send_file, serving


@pytest.mark.slow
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
        page.get_by_text("Runs and routes", exact=True).click()
        expect(page.get_by_text("C101, HR-OF, seed 1: 10 vehicles")).to_be_visible()
        page.locator(".dvn-scroller").click(position={"x": 60, "y": 35 * 3 + 10})
        expect(page.get_by_text("C101, FR-OF, seed 1:")).to_be_visible()


def test_anyones_table_can_be_tested(server, visit):
    page = visit(f"{server}/compare")
    page.get_by_role("tab", name="Test your own table").click()
    text = "problem;<img src=//example.invalid/x>;![b](http://example.invalid/b)\n" + "".join(
        f"p{n};1,5;{n + 2}\n" for n in range(8)
    )
    page.locator("input[type=file]").set_input_files({"name": "t.csv", "mimeType": "text/csv", "buffer": text.encode()})
    expect(page.get_by_text("Wilcoxon: <img src=//example.invalid/x> wins 8, loses 0")).to_be_visible()
    expect(page.locator(".edfa-figure").first).to_contain_text("<img src=//example.invalid/x>")


def test_a_tables_reading_can_be_changed_and_is_kept(server, visit):
    page = visit(f"{server}/compare")
    page.get_by_role("tab", name="Test your own table").click()
    send_file(page, "problem,BKS,A,B\n" + "".join(f"p{n},1,1.250,{n + 2}\n" for n in range(8)))
    expect(page.get_by_text("Wilcoxon: A wins 8, loses 0 and ties 0 against B")).to_be_visible()
    choose(page, "Decimal mark", "Comma")
    expect(page.get_by_text("Wilcoxon: B wins 8")).to_be_visible()
    page.get_by_text("Higher", exact=True).click()
    expect(page.get_by_text(re.compile("Wilcoxon: A wins 8.*Higher is better"))).to_be_visible()
    choose(page, "Algorithms", "BKS")
    expect(page.get_by_text("Holm: A is significantly better than BKS")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Holm: A is significantly better than BKS")).to_be_visible()
