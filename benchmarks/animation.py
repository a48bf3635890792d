"""Record the README's animation from the real Solve page."""

import io
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.harness import ROOT, launch, serving

RACE = "instance=RC101&algorithm=HR-OF&versus=HR-HD&versus=FR-OF&versus=FR-HD"
WIDTH, COLOURS = 960, 96
PICTURE_MS, PAUSE_MS = 100, 2200


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright, serving(folder) as server:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768}, color_scheme="dark")
        page.set_default_timeout(120_000)
        page.clock.install()
        page.goto(f"{server.url}/?{RACE}&luck=1")
        page.locator(".edfa-figure .point").first.wait_for()
        page.wait_for_timeout(1000)
        luck = _screenshot(page)
        page.goto(f"{server.url}/?{RACE}&effort=0")
        page.get_by_role("button", name="Replay (HTML)").wait_for()
        page.locator(".has-axes").wait_for()
        # The page's clock moves only between pictures, so a slow machine makes the same film.
        page.clock.pause_at(page.evaluate("Date.now() / 1000 + 2"))
        pictures, durations = _film(page)
    pictures.append(luck)
    durations.append(2 * PAUSE_MS)
    palette = _joined([*pictures[:: len(pictures) // 12], luck]).quantize(COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    path = ROOT / "docs" / "solve.gif"
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)
    print(f"{path.name}: {sum(durations) / 1000:.0f} s, {path.stat().st_size / 2**20:.1f} MB")


def _film(page: Page) -> tuple[list[Image.Image], list[int]]:
    """Play the race to its end. Return the pictures, and how long each is shown."""
    page.get_by_role("combobox", name="Speed").select_option("10")
    page.locator(".play").dispatch_event("click")
    pictures: list[Image.Image] = []
    while not pictures or page.locator(".play").inner_text() == "Pause":
        page.clock.run_for(PICTURE_MS)
        pictures.append(_screenshot(page))
    return pictures, [PAUSE_MS // 2, *[PICTURE_MS] * (len(pictures) - 2), PAUSE_MS]


def _screenshot(page: Page) -> Image.Image:
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    return picture.resize((WIDTH, WIDTH * picture.height // picture.width), Image.Resampling.LANCZOS)


def _joined(pictures: list[Image.Image]) -> Image.Image:
    strip = Image.new("RGB", (WIDTH, pictures[0].height * len(pictures)))
    for place, picture in enumerate(pictures):
        strip.paste(picture, (0, place * picture.height))
    return strip


if __name__ == "__main__":
    main()
