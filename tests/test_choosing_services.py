"""Choosing a geocoder or a router on the page. A try that fails leaves the service that works in its place."""

from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from edfa.io.roads.fetching import Fetcher
from edfa.planning import consent, roads
from edfa.ui.server import viewers
from tests import stand_ins
from tests.days import day_of
from tests.test_addresses import STOPS
from tests.test_roads import table


@pytest.fixture(autouse=True)
def as_the_host(monkeypatch):
    monkeypatch.setattr(viewers, "viewer", lambda: SimpleNamespace(is_guest=False))


def page_script():
    import streamlit as st

    from edfa.planning.addresses import unknown_addresses
    from edfa.ui.reading import addresses, roads
    from edfa.ui.reading.draft import Draft

    def save(_step, edit):
        st.session_state["source"] = edit(st.session_state["source"])

    draft = Draft(st.session_state["source"], "draft", save, {})
    if unknown := unknown_addresses(draft.source):
        addresses.ask(draft, draft.table, unknown)
    else:
        roads.show_tab(draft)


def page_for(source):
    page = AppTest.from_function(page_script, default_timeout=60)
    page.session_state["source"] = source
    return page.run()


def try_address(page, url):
    page.text_input[0].set_value(url).run()
    page.text_input[0].set_value(url)  # again, since a form's field forgets what was not submitted
    page.button[0].click().run()
    assert not page.exception


@pytest.mark.parametrize("trouble", ["it fails", "it fails while a question is open", "its map is another region's"])
def test_a_failed_try_of_another_router_keeps_the_one_that_works(service, monkeypatch, trouble):
    stops = table(3).replace("depot", "yard") if "question" in trouble else table(3)
    source = roads.with_road_times(roads.on_roads(day_of(stops).source, service.url), Fetcher(service.url))
    consent.give(roads=service.url)
    page = page_for(source)
    with stand_ins.stand_in() as other:
        if "fails" in trouble:
            other.fault = 500
        else:
            monkeypatch.setattr(stand_ins, "metres", lambda *_: None)
        try_address(page, other.url)
        assert other.requests
    assert (consent.given().roads, page.session_state["source"]) == (service.url, source)
    monkeypatch.setattr(stand_ins, "metres", lambda *_: 100)
    with stand_ins.stand_in() as working:
        try_address(page, working.url)
    assert consent.given().roads == page.session_state["source"].roads == working.url


def test_a_failed_try_of_another_geocoder_keeps_the_one_that_works(service):
    consent.give(geocoder="nominatim:http://127.0.0.1:1")
    page, service.fault = page_for(day_of(STOPS).source), 500
    try_address(page, service.url)
    assert (consent.given().geocoder, bool(service.requests)) == ("nominatim:http://127.0.0.1:1", True)
    service.fault = None
    try_address(page, service.url)
    assert consent.given().geocoder == f"nominatim:{service.url}"


def test_the_public_nominatim_is_offered_last_with_its_policy_and_only_for_a_small_table():
    page = page_for(day_of(STOPS).source)
    assert ("OpenStreetMap Foundation" in page.radio[0].options[-1], page.radio[0].value) == (True, None)
    page.radio[0].set_value("nominatim").run()
    policy = page.markdown[-1].value
    assert "(https://operations.osmfoundation.org/policies/nominatim/)" in policy
    assert ("personal data" in policy, len(page.button)) == (True, 1)
    page = page_for(day_of(STOPS + "".join(f"Shop {n},{n} Fen Road,Exton,\n" for n in range(100))).source)
    assert not page.radio[0].set_value("nominatim").run().button
