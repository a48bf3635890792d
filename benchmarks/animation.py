"""Record the README's animation from the real Solve page."""

import io
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from benchmarks.dashboard import HAS_ENDED
from tests.browser.harness import ROOT, launch, serving

RUN = "instance=RC105&algorithm=EDFA%2B&seed=7&generations=40"
WIDTH, COLOURS = 960, 96
PICTURE_MS, PAUSE_MS = 100, 2200


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright, serving(folder) as server:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768}, color_scheme="dark")
        page.set_default_timeout(120_000)
        page.clock.install()
        page.goto(f"{server.url}/?{RUN}&generation=0")
        page.wait_for_function(HAS_ENDED)
        page.get_by_text("The best plan:").wait_for()
        # The page's clock moves only between pictures, so a slow machine makes the same film.
        page.clock.pause_at(page.evaluate("Date.now() / 1000 + 2"))
        pictures, durations = _film(page)
    palette = _joined(pictures[:: len(pictures) // 12]).quantize(COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    path = ROOT / "docs" / "solve.gif"
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)
    print(f"{path.name}: {sum(durations) / 1000:.0f} s, {path.stat().st_size / 2**20:.1f} MB")


def _film(page: Page) -> tuple[list[Image.Image], list[int]]:
    pictures: list[Image.Image] = []
    durations: list[int] = []

    def record(count: int, milliseconds: int = PICTURE_MS) -> None:
        for _ in range(count):
            page.clock.run_for(PICTURE_MS)
            picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
            pictures.append(picture.resize((WIDTH, WIDTH * picture.height // picture.width), Image.Resampling.LANCZOS))
            durations.append(milliseconds)

    def slide(frame: int) -> None:
        page.locator(".track input").fill(str(frame))
        page.locator(".track input").blur()

    def press(selector: str) -> None:
        page.locator(selector).dispatch_event("click")
        page.clock.run_for(PICTURE_MS)

    slide(6)
    press(".play")
    record(50)
    slide(22)
    press(".next-move")
    record(1, PAUSE_MS)
    press(".move .unpick")
    slide(40)
    for view in ("agreement", "wall"):
        press(f"[role=tab][data-view={view}]")
        record(1, PAUSE_MS)
    press("[role=tab][data-view=drive]")
    page.get_by_role("combobox", name="Speed").select_option("20")
    record(32)
    return pictures, durations


def _joined(pictures: list[Image.Image]) -> Image.Image:
    strip = Image.new("RGB", (WIDTH, pictures[0].height * len(pictures)))
    for place, picture in enumerate(pictures):
        strip.paste(picture, (0, place * picture.height))
    return strip


if __name__ == "__main__":
    main()
