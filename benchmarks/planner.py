"""The Planner page in Chromium: how soon a move and a late order are answered, and how many stops late orders move."""

import argparse
import statistics
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import Page, expect, sync_playwright

from edfa.planning.day import Day
from edfa.planning.handing_out import changes_since
from edfa.planning.late_orders import add_order
from edfa.planning.situation import Situation
from edfa.planning.solving import Search, improve
from tests import days
from tests.browser.harness import launch, serving
from tests.browser.planner import carry, chip, first_plan, press, routes, settled

_TRIES = 20
# From the release of the mouse to the frame after the answer is drawn, in seconds.
_TIME_THE_ANSWER = """() => {
  const board = document.querySelector(".edfa-day"), revision = board.dataset.revision;
  window.answered = new Promise((resolve) => addEventListener("pointerup", () => {
    const began = performance.now();
    const look = () => board.dataset.revision === revision
      ? requestAnimationFrame(look) : setTimeout(() => resolve((performance.now() - began) / 1000));
    look();
  }, { once: true, capture: true }));
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, default=500)
    stops = parser.parse_args().stops
    late_orders(improve(days.bakery_day(days.bakery_sheets(70)), Search()))
    expect.set_options(timeout=120_000)
    with TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{server.url}/planner")
        first_plan(page, days.workbook(days.bakery_sheets(stops)), days.DEPOT)
        for name, action in (("a late order", _late_order), ("a move", _move)):
            seconds = [action(page, np.random.default_rng(seed)) for seed in range(_TRIES)]
            print(f"{stops} stops, {name}: median {statistics.median(seconds):.2f} s, at most {max(seconds):.2f} s")


def late_orders(day: Day) -> None:
    """Each is added to the same plan, and placed by a search that is free to move any stop."""
    moved = []
    for seed in range(_TRIES):
        longer, key = add_order(day, *days.typed(days.order(np.random.default_rng(100 + seed), "late")))
        after = Situation(improve(longer, Search(seed=seed)))
        assert after.stop(key) in after.owners, "the order does not fit"
        moved.append(len(changes_since(Situation(day), after).moved))
    print(f"Other stops that a late order moves: median {statistics.median(moved):g}, at most {max(moved)}: {moved}")


def _move(page: Page, rng: np.random.Generator) -> float:
    """A stop is dropped on a vehicle's name, which is the slower way, since its best place must be found."""
    source, target = rng.permutation([name for name, route in routes(page).items() if route][:4])[:2]
    page.locator(".timelines").evaluate("rows => rows.scrollTo(0, 0)")
    row = page.locator(f'[data-vehicle="{target}"] .head')
    chip(page, source, 0).scroll_into_view_if_needed()
    carry(page, chip(page, source, 0), row)
    page.evaluate(_TIME_THE_ANSWER)
    page.mouse.up()
    seconds = page.evaluate("window.answered")
    press(page, "Undo")
    expect(page.get_by_role("button", name="Redo").first).to_be_enabled()
    return seconds


def _late_order(page: Page, rng: np.random.Generator) -> float:
    cells, position = days.typed(days.order(rng, f"late {rng.integers(10**6)}"))
    press(page, "Add an order")
    page.locator("[name=position]").fill(position)
    for column, text in cells.items():
        page.locator(".edfa-day form").get_by_label(days.HEADER[column], exact=True).fill(text)
    page.evaluate(_TIME_THE_ANSWER)
    press(page, "Find a place in the routes")
    seconds = page.evaluate("window.answered")
    page.locator(".offer").first.click()
    settled(page)
    press(page, "Close")
    return seconds


if __name__ == "__main__":
    main()
