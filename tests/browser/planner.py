"""Helpers that operate the Planner page, for its tests and its benchmark."""

from playwright.sync_api import expect


def press(page, name, exact=False):
    page.get_by_role("button", name=name, exact=exact).filter(visible=True).first.click()


def send_workbook(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").first.set_input_files(file)


def answer(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Enter")


def settled(page):
    board = page.locator(".edfa-day:not(.busy, .waiting)")
    expect(board).to_be_visible()
    return board


def first_plan(page, content, depot):
    send_workbook(page, "bakery.xlsx", content)
    page.get_by_label("Depot", exact=True).fill(depot)
    page.get_by_label("Speed (km/h)", exact=True).fill("35")
    press(page, "Use these answers")
    expect(page.get_by_text("Minutes as service")).to_be_visible()
    press(page, "Find routes")
    settled(page)


def routes(page):
    """Return each vehicle's stops with their times, as the timelines show them."""
    script = "rows => rows.map(row => [row.dataset.vehicle, [...row.querySelectorAll('.chip')].map(one => one.title)])"
    return dict(settled(page).locator("[data-vehicle]").evaluate_all(script))


def chip(page, vehicle, index):
    return page.locator(f'[data-vehicle="{vehicle}"] .chip').nth(index)


def carry(page, source, target, x=None):
    """Drag without letting go, to the target's middle or to `x` pixels from its left."""
    source.hover()
    page.mouse.down()
    box = target.bounding_box()
    page.mouse.move(box["x"] + (box["width"] / 2 if x is None else x), box["y"] + box["height"] / 2, steps=3)


def news(page):
    return page.locator(".edfa-day .news")


def open_days_menu(page):
    page.get_by_test_id("stPopoverButton").first.click()
