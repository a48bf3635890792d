"""The dashboard in Chromium: time to the first result, each view's frame rate, and what the views cost the server."""

import json
import time
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright

import edfa
from edfa.algorithms.registry import resolve
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.io import samples
from edfa.player.replay import replay
from edfa.search.solve import Solver
from tests.browser.harness import choose, free_port, launch, serving

VIEWS = ("Flight", "Agreement", "Wall", "The paper's distance", "Drive")
HAS_ENDED = "document.querySelector('.status small')?.textContent.startsWith('Result')"
# Frames a second while it plays, for 3 s at most.
PLAY_AND_COUNT = """async () => {
  const [player, button] = [document.querySelector(".edfa-player"), document.querySelector(".play")];
  const frame = () => new Promise(requestAnimationFrame);
  await frame();
  button.click();
  await frame();
  const [first, began] = [Number(player.dataset.framesDrawn), performance.now()];
  do await frame();
  while (button.textContent === "Pause" && performance.now() - began < 3000);
  return (1000 * (player.dataset.framesDrawn - first)) / (performance.now() - began);
}"""


def main() -> None:
    _cost_to_the_server()
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        port = free_port()  # one address throughout, so that the browser's cache works as it would
        for start in ("nothing compiled", "later start", "later start", "later start"):
            page.goto("about:blank")
            began = time.perf_counter()
            with serving(folder, port=port, NUMBA_CACHE_DIR=folder) as server:
                listening = time.perf_counter()
                page.goto(server.url, wait_until="commit")
                page.wait_for_function(HAS_ENDED)
                shown = time.perf_counter() - listening
                print(f"{start}: listens after {listening - began:.1f} s, result {shown:.1f} s after opening the page")
        with serving(folder, port=port, NUMBA_CACHE_DIR=folder) as server:
            page.goto(server.url)
            _frame_rates(page, "100 customers")
            _upload_random_stops(page, server.url, 1000)
            _frame_rates(page, "1,000 customers")


def _cost_to_the_server() -> None:
    costs, sizes = [], []
    for name in samples.solomon_names():
        for variant in BEST_FIRST:
            solver = Solver(edfa.load(name), resolve(variant), variant, 1, edfa.Budget())
            result = solver.run()
            began = time.process_time()
            sizes.append(len(json.dumps(replay(result))) / 2**20)
            costs.append(time.process_time() - began)
    print(
        f"All views of a paper variant's run: {sum(costs) / len(costs):.3f} CPU s on average, {max(costs):.3f} at most"
    )
    print(f"  and {sum(sizes) / len(sizes):.1f} MB on average, {max(sizes):.1f} at most")


def _upload_random_stops(page: Page, url: str, customers: int) -> None:
    page.goto(f"{url}/upload")
    page.get_by_role("tab", name="Random stops").click()
    page.get_by_label("Customers").fill(str(customers))
    page.get_by_role("button", name="Generate").click()
    page.get_by_role("button", name="Find routes").click()
    choose(page, "Algorithm", "FR-OF")
    page.wait_for_function("document.querySelector('.title b')?.textContent === 'FR-OF'")


def _frame_rates(page: Page, title: str) -> None:
    """FR-OF's 50 fireflies from generation 0 on, when all of them move and their legs differ most."""
    page.wait_for_function(HAS_ENDED)
    page.get_by_text("The best plan:").wait_for()
    page.locator(".stage").evaluate("stage => stage.scrollIntoView({block: 'center'})")
    time.sleep(3)  # for any still figure to be drawn

    for speed in ("5", "20"):
        page.get_by_role("combobox", name="Speed").select_option(speed)
        rates = []
        for view in VIEWS:
            page.get_by_role("tab", name=view).click()
            page.locator(".track input").fill("1")
            rates.append(f"{view} {page.evaluate(PLAY_AND_COUNT):.0f}")
        print(f"{title}, frames a second at the speed {speed}: {', '.join(rates)}")


if __name__ == "__main__":
    main()
