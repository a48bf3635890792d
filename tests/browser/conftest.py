"""Fixtures for the tests in a browser. To run one file: `pytest -m browser tests/browser/test_views.py`."""

from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import edfa
from edfa.algorithms import registry
from tests.browser.harness import find_chromium, launch, require, serving

PATIENCE_MS = 40_000


def pytest_itemcollected(item):
    """Give every test in this folder the marker `browser`."""
    item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="package")
def browser():
    require(find_chromium(), "Chromium, or set EDFA_CHROMIUM to its path")
    for name in registry.entries():  # compile now, so that no test times out
        edfa.solve(edfa.load("R101.25"), name, generations=3)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as process:
        yield process.url


@pytest.fixture
def visit(browser):
    """Opens an address as a new viewer. The test fails on any script error or request to another host."""
    contexts, faults = [], []

    def note_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "https://127.0.0.1:", "blob:", "data:", "file:")):
            faults.append(request.url)

    def open_page(url, phone=False, motion=False, cookies=()):
        """Without `motion` the browser asks for reduced motion, so that nothing plays by itself."""
        contexts.append(
            browser.new_context(
                viewport={"width": 390, "height": 844} if phone else {"width": 1366, "height": 768},
                is_mobile=phone,
                has_touch=phone,
                ignore_https_errors=True,  # nginx's test makes its own certificate
                storage_state={"cookies": list(cookies)},
                reduced_motion="no-preference" if motion else "reduce",
            )
        )
        contexts[-1].add_init_script(path=Path(__file__).with_name("canvas.js"))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", note_request)
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        for page in context.pages:
            faults += page.get_by_test_id("stException").all_inner_texts()
        context.close()
    assert not faults
