"""Follow the manual's three walk-throughs in Chromium, and save their pictures in docs/pictures.

On the way, the command waits for the main results that the walk-throughs quote. It fails if one is out of date.
"""

import io
import sys
from collections.abc import Callable
from functools import partial
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Browser, Page, ViewportSize, expect, sync_playwright

from tests.browser.classroom import build, hand_in, join, open_challenge, view
from tests.browser.harness import ROOT, choose, download, free_port, launch, serving
from tests.browser.planner import carry, press, settled

FOLDER = ROOT / "docs" / "pictures"
LAPTOP, PHONE = ViewportSize(width=1366, height=768), ViewportSize(width=390, height=844)
HOST_KEY, CLASS_CODE = "teacher", "FIRE-FLY7"
PATIENCE_MS = 300_000  # long enough for the solver to compile on a slow machine
DRAWING_MS = 2500  # for charts and fonts, which do not say when they are ready
MENU_HEIGHT = 70
COLOURS = 128

Visit = Callable[..., Page]


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    expect.set_options(timeout=PATIENCE_MS)
    port = free_port()
    # With a public address on loopback, the server has a host and guests but is closed to the network.
    shared = ("--public-url", f"http://127.0.0.1:{port}", "--class-code", CLASS_CODE)
    command = (sys.executable, "-m", "edfa", "app", *shared, "--port")
    with (
        TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        serving(folder, command, port, EDFA_HOST_KEY=HOST_KEY) as server,
    ):
        visit = partial(_visit, launch(playwright), server.url)
        for walk_through in (_teacher, _researcher, _planner):
            walk_through(visit)


def _teacher(visit: Visit) -> None:
    host = visit(f"/classroom?host={HOST_KEY}")
    open_challenge(host, "By hand", minutes=10)
    ada = visit(f"/classroom?code={CLASS_CODE}", PHONE)
    join(ada, "Ada")
    build(ada, [5, 6, 7, 8, 0, 1, 2, 3])
    _see(ada, "late by 28.2")
    _save(ada, "teacher-phone")
    press(ada, "Take out C")
    build(ada, [1, 3, 2, 4])
    hand_in(ada)
    _see(ada, "2 vehicles, distance 225.03. You are number 1 of 1")
    bo = visit(f"/?code={CLASS_CODE}")
    _see(bo, "The best plan:")
    bo.get_by_role("link", name="Classroom").click()
    join(bo, "Bo")
    build(bo, [5, 6, 7, 8, 0, 1, 3, 2, 0, 4])
    hand_in(bo)
    _see(host, "238.57", "EDFA+, HR-OF")
    _save(host, "teacher-board", bottom=530)
    view(host, "Swarm")
    _see(host, "Routes of Ada")

    origin = host.evaluate("location.origin")
    host.get_by_role("link", name="Solve").click()
    press(host, "Race the paper's 4 variants")
    host.get_by_role("slider", name="Effort").press("End")
    host.get_by_role("slider", name="Effort").blur()
    _see(host, "HR-OF wins this race")
    _save(host, "teacher-race")
    press(host, "Is it luck?")
    _see(host, "its lead over HR-HD may be luck")
    press(host, "On all 56")
    _see(host, "HR-OF is the winner", "Change")
    host.goto(f"{origin}/?instance=RC105&algorithm=EDFA%2B&seed=7&generations=40")
    _see(host, "The best plan: 13 vehicles, distance 1,629.44")
    host.locator(".track input").fill("22")
    press(host, "Explain a move")
    _see(host, "It copied whole routes")
    _save(host, "teacher-move")
    download(host, "Replay (HTML)")


def _researcher(visit: Visit) -> None:
    page = visit(f"/compare?host={HOST_KEY}")
    page.get_by_role("tab", name="Design your own").click()
    press(page, "Remove FR-OF")
    algorithms = page.get_by_role("combobox", name="Algorithms")
    for name in ("SA", "GA"):
        algorithms.click()
        algorithms.fill(name)
        page.get_by_role("option", name=name, exact=True).click()
        page.keyboard.press("Escape")
        expect(page.get_by_role("button", name=f"Remove {name}")).to_be_attached()
    page.get_by_role("spinbutton", name="Seconds").fill("")
    page.get_by_role("spinbutton", name="Successors").fill("5000")
    page.keyboard.press("Enter")
    _save(page, "researcher-design", bottom=470)
    press(page, "Run the experiment")
    _see(page, "p = 0.00463", "GA is in first place and beats HR-OF, but its lead over SA may be luck.")
    _see(page, "The effort was unequal.")
    expect(page.get_by_role("button", name="Cancel")).to_be_hidden()
    _save(page, "researcher-verdict", top=MENU_HEIGHT, bottom=620)
    view(page, "Over time")
    _see(page, "Time to target")
    title = page.get_by_text("More about these runs")
    title.evaluate("title => { title.style.scrollMarginTop = '90px'; title.scrollIntoView(); }")
    _save(page, "researcher-time", top=MENU_HEIGHT, bottom=690)


def _planner(visit: Visit) -> None:
    page = visit(f"/planner?host={HOST_KEY}")
    files = [ROOT / "sample_instances" / name for name in ("city_example.csv", "fleet_example.csv")]
    page.locator("input[type=file]").first.set_input_files(files)
    page.get_by_label("Speed (km/h)", exact=True).fill("25")
    expect(page.get_by_role("combobox").nth(9)).to_be_visible()
    _save(page, "planner-question", bottom=630)
    press(page, "Use these answers")
    _see(page, "The plan is for 18 stops and up to 3 vehicles.")
    press(page, "Find routes")
    _see(page, "All 18 stops are served", "54.3 km", "cost 205.66")

    hotel = settled(page).locator(".map [data-key]").filter(has_text="Hotel Moth")
    carry(page, hotel, page.locator('[data-vehicle="Cargo bike"] .head'))
    page.mouse.up()
    _see(page, "breaks 1 rule", "Cargo bike carries 51, but its capacity is 35.")
    _save(page, "planner-broken-rule")
    press(page, "Undo")
    _see(page, "Undone: ")
    view(page, "For the drivers")
    download(page, "Sheets")

    view(page, "Plan")
    press(page, "Add an order")
    page.get_by_label("Position").fill("52.10, 5.08")
    settled(page).get_by_label("name", exact=True).fill("Canal Books")
    settled(page).get_by_label("demand", exact=True).fill("2")
    press(page, "Find a place in the routes")
    _see(page, "Cargo bike, first, at 10:01", "+0.3 km")
    _save(page, "planner-late-order")
    page.locator(".offer").first.click()
    _see(page, "All 19 stops are served", "Sheets to print: Cargo bike (Lis).")
    view(page, "For the drivers")
    choose(page, "Sheets for", "Cargo bike, Lis")
    _save(page, "planner-sheet", bottom=560)
    press(page, "Days")
    _see(page, "Your days")


def _visit(browser: Browser, origin: str, path: str, size: ViewportSize = LAPTOP) -> Page:
    """Open the page as a new viewer, whose browser asks that nothing plays by itself."""
    page = browser.new_page(viewport=size, reduced_motion="reduce")
    page.set_default_timeout(PATIENCE_MS)
    page.goto(origin + path)
    return page


def _see(page: Page, *texts: str) -> None:
    for text in texts:
        expect(page.locator("body")).to_contain_text(text)


def _save(page: Page, name: str, top: int = 0, bottom: int | None = None) -> None:
    """Save the part of the window that lies between the heights `top` and `bottom`, in pixels."""
    page.mouse.move(0, 0)
    page.wait_for_timeout(DRAWING_MS)
    window = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture = window.crop((0, top, window.width, bottom or window.height))
    path = FOLDER / f"{name}.png"
    picture.quantize(COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(path, optimize=True)
    print(f"{path.name}: {path.stat().st_size / 1000:.0f} kB", flush=True)


if __name__ == "__main__":
    main()
