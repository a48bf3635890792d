"""Reads what the player has drawn on its canvases, from the marks that `canvas.js` records."""

import numpy as np
from playwright.sync_api import expect

GOLD, LOST, FRESH, OPEN, ROAD = "#ffd54a", "#ff5d6c", "#4fe0ff", "#4ade80", "#56628a"


def marks_of(page, panel="stage"):
    """Return what a canvas shows. A late font or the rest of the page can resize it, so wait for those first."""
    expect(page.locator('[data-test-script-state="running"]')).to_have_count(0)
    page.evaluate("""async () => {
        await document.fonts.ready;
        for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    }""")
    return page.locator(f".{panel} canvas").first.evaluate("canvas => canvas.marks")


def maps_in(marks, instance):
    """Return the stops' pixels for each map in a picture. A map draws its customers in order, then its depot."""
    dots, maps = marks["dots"], []
    for end in (index for index, dot in enumerate(dots) if dot["colour"] == "frame"):
        pixels = np.array([dot["at"] for dot in (dots[end], *dots[end - instance.customers : end])])
        assert_same_shape(pixels, instance.plane)
        maps.append(pixels)
    return maps


def assert_same_shape(pixels, points):
    """Assert that a map is true to scale, with north at the top. Return the number of pixels for one unit."""
    drawn, wanted = np.array(pixels) * [1, -1], np.array(points, float)
    drawn, wanted = drawn - drawn.mean(axis=0), wanted - wanted.mean(axis=0)
    scale = np.linalg.norm(drawn) / np.linalg.norm(wanted)
    np.testing.assert_allclose(drawn, wanted * scale, atol=0.01)
    return scale


def lines_on(pixels, marks, colour=None):
    """Return the lines that join two stops of a map, by their legs."""
    stops = {tuple(pixel): stop for stop, pixel in enumerate(pixels.round(3).tolist())}
    found = {}
    for line in marks["lines"]:
        leg = tuple(stops.get(tuple(np.round(line[end], 3).tolist())) for end in ("start", "end"))
        if None not in leg and colour in (None, line["colour"]):
            found[leg] = line
    return found


def click_at(page, pixel, panel="stage"):
    page.locator(f".{panel} canvas").first.click(position={"x": pixel[0], "y": pixel[1]})


def expect_generation(page, number):
    expect(page.locator(".edfa-player").first).to_have_attribute("data-generation", str(number))


def expect_plan(page, solution):
    expect(page.locator(".figures .distance b")).to_have_text(f"{solution.distance:,.2f}")
    expect(page.locator(".figures .vehicles b")).to_have_text(str(solution.vehicles))


def expect_result(page, solution):
    expect(page.locator(".status small")).to_contain_text("Result")
    expect(page.locator(".status b")).to_have_text(f"{solution.vehicles} vehicles, distance {solution.distance:,.2f}")
