"""The dashboard in Chromium: time to the first result, cold and warm, and the replay's frame rate."""

import time
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright

from tests.browser.harness import free_port, launch, serving


def main() -> None:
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
                page.wait_for_function("document.querySelector('.status small')?.textContent.startsWith('Ended')")
                shown = time.perf_counter() - listening
                print(f"{start}: listens after {listening - began:.1f} s, result {shown:.1f} s after opening the page")
                print(f"  replay: {_frame_rate(page):.0f} frames a second")


def _frame_rate(page: Page) -> float:
    def drawn() -> int:
        return int(page.get_attribute("[data-frames-drawn]", "data-frames-drawn") or 0)

    page.wait_for_selector(".edfa-figure svg")
    page.get_by_role("combobox", name="Speed").select_option("20")
    page.get_by_role("button", name="Play", exact=True).click()
    first, began = drawn(), time.perf_counter()
    time.sleep(3)
    return (drawn() - first) / (time.perf_counter() - began)


if __name__ == "__main__":
    main()
