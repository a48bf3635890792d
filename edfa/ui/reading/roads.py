"""Let the user choose roads in place of straight lines, and fetch the times on them."""

from functools import partial

import streamlit as st

from edfa.io import services
from edfa.io.roads.fetching import Fetcher
from edfa.planning import consent, roads
from edfa.planning.source import Source
from edfa.ui.reading import forms
from edfa.ui.reading.draft import Draft
from edfa.ui.reading.services import Services, progress_bar
from edfa.ui.widgets.errors import showing_errors

_ONLY_THE_HOST = "Only this server's host can use a road router."


def show_tab(draft: Draft) -> None:
    source, is_host = draft.source, Services().is_host
    if is_host:
        _router_form(draft)
    else:
        st.caption(_ONLY_THE_HOST)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if source.roads:
            with st.container(width=220):
                forms.answer_field(draft, "road_factor", "1, as for a car")
            _straight_lines_button(draft, "tab")
        if is_host and consent.given().roads:
            help = "EDFA then stops contacting this router. Saved days keep their travel times."
            st.button("Forget this router", help=help, on_click=partial(consent.give, roads=""), type="tertiary")


def ask_for_missing_times(draft: Draft) -> None:
    own = Services()
    st.text("The times on the roads are not yet known for all stops.")
    if own.has_roads(draft.source):
        st.text(_what_is_sent(draft.source.roads))
    else:
        st.caption("Choose a router below, in the tab Roads." if own.is_host else _ONLY_THE_HOST)
    with st.container(horizontal=True):
        is_asked = own.has_roads(draft.source) and st.button("Get the times on the roads", type="primary")
        _straight_lines_button(draft, "question")
    if is_asked:
        _fetch_times(draft, draft.source.roads)


def _router_form(draft: Draft) -> None:
    known = consent.given().roads  # never the day's own, which may have come in a stranger's file
    with st.form(f"{draft.key}.roads", border=False):
        st.caption(
            "If you name a **server**, EDFA sends it the stops' positions and the routes, now and for later orders "
            "and days. If you name a **map file** (an extract of OpenStreetMap), nothing leaves this computer."
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            label = "An OSRM server's address, or the path of a map on this computer"
            place = st.text_input(label, known, placeholder="http://localhost:5000, or ~/maps/region.osm.pbf")
            is_chosen = st.form_submit_button("Use these roads", type="primary")
    if is_chosen and (place := place.strip().strip("\"'")):
        _fetch_times(draft, place)
    elif draft.source.roads and draft.source.roads == known:
        st.text(f"This plan uses real roads. {_what_is_sent(known)}")


def _fetch_times(draft: Draft, place: str) -> None:
    with showing_errors():
        with progress_bar() as progress:
            fetcher = Fetcher(place, progress)

            def edit(source: Source) -> Source:
                new = roads.with_router(source, place, fetcher)
                consent.give(roads=place)  # only now, so that a failed try does not replace a router that works
                return new

            draft.save("Get the times on the roads", edit)
        st.rerun()


def _what_is_sent(place: str) -> str:
    return f"The stops' positions are sent to {place}." if services.is_url(place) else f"The roads come from {place}."


def _straight_lines_button(draft: Draft, where: str) -> None:
    change = ("Use straight lines", lambda source: roads.on_roads(source, ""))
    st.button("Use straight lines", f"{draft.key}.straight.{where}", on_click=draft.change, args=change)
