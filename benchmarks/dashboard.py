"""The dashboard in Chromium: how soon a run and a race play, each view's frame rate, and the cost to the server."""

import json
import re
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

VIEWS = ("Swarm", "Shared legs", "Every plan", "Hamming distance", "Driving", "Progress")
HAS_ENDED = "document.querySelector('.status small')?.textContent.startsWith('Result')"
RACE_IS_PLAYING = "document.querySelector('.has-axes output')?.textContent.startsWith('After')"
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
            page.get_by_text("The best plan:").wait_for()
            _frame_rates(page, "100 customers")
            _time_the_race(page, server.url)
            _frame_rates(page, "A race of four on 100 customers")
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
    page.get_by_role("spinbutton", name="Customers").fill(str(customers))
    page.get_by_role("button", name="Generate").click()
    page.get_by_role("button", name="Find routes").click()
    choose(page, "Algorithm", "FR-OF")
    page.wait_for_url(re.compile("algorithm=FR-OF"))
    page.get_by_text("The best plan:").wait_for(state="detached")
    page.get_by_text("The best plan:").wait_for()


def _time_the_race(page: Page, url: str) -> None:
    """Each seed is new to the server, so its four runs and their views are made after the press."""
    times = []
    for seed in range(101, 106):
        page.goto(f"{url}/?seed={seed}")
        page.get_by_text("The best plan:").wait_for()
        page.get_by_role("button", name="Race the paper's 4 variants").hover()
        time.sleep(1)
        began = time.perf_counter()
        page.mouse.down()
        page.mouse.up()
        page.wait_for_function(RACE_IS_PLAYING)
        times.append(f"{time.perf_counter() - began:.2f}")
    print(f"The paper's four variants play {', '.join(times)} s after the press")


def _frame_rates(page: Page, title: str) -> None:
    """Play each lane's 50 fireflies from the start on, when all of them move and their legs differ most."""
    page.locator(".edfa-player").evaluate("player => player.scrollIntoView({block: 'center'})")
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
