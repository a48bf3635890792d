"""Helpers that act as a host or a student on the Classroom page."""

import re

from playwright.sync_api import expect


def open_challenge(host, kind, minutes=None):
    host.get_by_text(kind, exact=True).click()
    expect(host.locator("[data-testid=stForm]")).to_have_count(1)
    usual = {"By hand": "puzzle", "Hand in": "R101"}.get(kind, "RC105")
    expect(host.get_by_role("combobox", name="Instance")).to_have_value(re.compile(usual))
    if minutes:
        host.get_by_label("Countdown in minutes").fill(str(minutes))
    host.get_by_role("button", name="Open the challenge").click()
    expect(host.locator(".edfa-headline")).to_contain_text(kind)


def join(page, nickname):
    page.get_by_label("Your nickname").fill(nickname)
    page.get_by_role("button", name="Join").click()


def build(page, stops, touch=False):
    """Tap the stops in order. Stop 0 is the depot, which starts the next vehicle's route."""
    for stop in stops:
        dot = page.locator(f'.edfa-builder svg [data-stop="{stop}"]')
        dot.tap() if touch else dot.click()


def hand_in(page):
    page.get_by_role("button", name="Hand in").click()


def verdict(page):
    return page.locator(".st-key-verdict")


def row(page, nickname):
    return page.locator(".edfa-board tr").filter(has_text=nickname)


def view(host, name):
    host.get_by_text(name, exact=True).first.click()  # the player below has a view called Swarm too
