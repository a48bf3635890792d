"""Looking up addresses, once the host has chosen where; and correcting what was found."""

from functools import partial

import streamlit as st

from edfa.io.addresses.geocoder import PUBLIC, Geocoder
from edfa.io.addresses.matches import BY_HAND, LEFT_OUT, Match
from edfa.io.addresses.table import STRAY, address_columns, table_csv
from edfa.io.parse.sheet import Sheet
from edfa.io.text.numbers import parse_pair
from edfa.model.errors import InputError
from edfa.model.instance import require_size
from edfa.model.words import counted, listing, shortened
from edfa.planning import addresses, consent
from edfa.planning.addresses import Place
from edfa.planning.reading import options_of
from edfa.plots.streets import TILE_HOST
from edfa.ui.reading.draft import Draft
from edfa.ui.reading.services import Services, progress_bar
from edfa.ui.widgets import browser
from edfa.ui.widgets.outputs import download, notice
from edfa.ui.widgets.text import file_stem, literal

_SERVICES = {
    **{name: f"{name.title()}, run by {keeper}" for name, (_, keeper) in PUBLIC.items()},
    "nominatim:": "My own Nominatim server",
    "photon:": "My own Photon server",
}


def ask(draft: Draft, sheet: Sheet, unknown: list[str]) -> None:
    st.markdown(f"**{counted(len(unknown), 'place')} with an address and no position.**")
    if not Services().is_host:
        notice("Only this server's host can look up addresses. Add columns of latitude and longitude.", "warning")
        return
    service = _choose_service(draft)
    if not service:
        st.caption("Nothing is sent until you have chosen, and pressed the button that then appears.")
        return
    try:
        geocoder = Geocoder(service)
        columns = listing(sheet.header[column] for column in address_columns(sheet, options_of(draft.source)))
        minutes = len(unknown) * geocoder.seconds_apart / 60
        st.text(
            f"Sent to {geocoder.url}: only {columns}, such as {shortened(unknown[-1], 80)}. So are the addresses of "
            f"late orders. This takes {f'about {minutes:.0f} min' if minutes > 1 else 'under a minute'}."
        )
        if st.button("Look up the addresses", type="primary", icon=":material/travel_explore:"):
            require_size(max(len(unknown) - 1, 1))
            consent.give(geocoder=service)
            _look_up(draft, geocoder, unknown)
    except InputError as error:
        notice(error)


def _choose_service(draft: Draft) -> str:
    kind, colon, url = consent.given().geocoder.partition(":")
    known = list(_SERVICES).index(kind + colon) if kind + colon in _SERVICES else None
    service = st.radio("Look them up with", _SERVICES, known, _SERVICES.__getitem__, f"{draft.key}.geocoder")
    if service is None or service in PUBLIC:
        return service or ""
    url = st.text_input("Its address", url, key=f"{draft.key}.geocoder-url", placeholder="http://localhost:8080")
    return url.strip() and service + url.strip()


def _look_up(draft: Draft, geocoder: Geocoder, unknown: list[str]) -> None:
    matches: dict[str, Match] = {}
    try:
        with progress_bar() as progress:
            matches.update(geocoder.look_up(unknown, progress))
    except InputError as error:
        draft.refuse(error)
    draft.change("Look up addresses", lambda source: addresses.with_matches(source, matches))
    st.rerun()


def check(draft: Draft, sheet: Sheet, places: list[Place]) -> None:
    """Those that are missing or doubtful come first, but any can be moved."""
    missing, doubtful = [one for one in places if one.is_missing], [one for one in places if one.is_doubtful]
    open_ones, found = missing + doubtful, sum(bool(one.match.position) for one in places) - len(doubtful)
    title = f"Addresses: {found} found, {len(doubtful)} doubtful, {len(missing)} not found"
    with st.container(border=True):
        st.markdown(f"**{title}**")
        left, right = st.columns([6, 5], gap="large")
        with left:
            by_address = {one.address: one for one in [*open_ones, *places]}
            address = st.selectbox(
                "Address",
                by_address,
                0 if open_ones else None,  # or a stray click on the map would move one that is right
                lambda one: _label(by_address[one]),
                f"{draft.key}.place.{len(open_ones)}",
                placeholder="Choose one to move it",
            )
            if chosen := by_address.get(address or ""):
                _correct(draft, chosen)
            if len(open_ones) > 1:
                rows = [{"Stop": one.name, "Address": one.address, "Why": _why(one)} for one in open_ones]
                st.dataframe(rows, hide_index=True, height=min(38 + 35 * len(rows), 215))
            with st.container(horizontal=True):
                download(
                    "The table with its positions", f"{file_stem(draft.source.name)}.csv", lambda: table_csv(sheet)
                )
                if Services().geocoder():
                    help = "EDFA then contacts it no more."
                    st.button(
                        "Forget the geocoder", help=help, on_click=partial(consent.give, geocoder=""), type="tertiary"
                    )
        with right:
            _map(draft, places, chosen)


def _label(place: Place) -> str:
    states = {"not found: ": place.is_missing, "doubtful: ": place.is_doubtful, "left out: ": place.match == LEFT_OUT}
    state = next((text for text, holds in states.items() if holds), "")
    return f"{state}{place.address} ({place.name})"


def _why(place: Place) -> str:
    return "Nothing was found." if place.is_missing else place.match.doubt


def _correct(draft: Draft, place: Place) -> None:
    st.text(f"{f'Found: {place.match.found}.' if place.match.found else ''} {_why(place)}".strip())
    with st.form(f"{draft.key}.correction", border=False, clear_on_submit=True):
        text = st.text_input("Type a better address or LAT, LON, or click the map")
        with st.container(horizontal=True):
            is_typed = st.form_submit_button("Use what I typed")
            if place.is_doubtful:
                st.form_submit_button("It is right", on_click=_put, args=(draft, place, Match(place.match.position)))
            if place.rows and place.match != LEFT_OUT:
                st.form_submit_button("Leave it out", on_click=_put, args=(draft, place, LEFT_OUT))
    if is_typed and text.strip():
        try:
            _take_typed(draft, place, " ".join(text.split())[:300])
            st.rerun()
        except InputError as error:
            notice(error)


def _take_typed(draft: Draft, place: Place, text: str) -> None:
    if position := parse_pair(text):
        _put(draft, place, _placed(*position))
        return
    if (geocoder := Services().geocoder()) is None:
        raise InputError("No geocoder is chosen. Type a position such as 52.07, 5.09, or click the map.")
    match = dict(geocoder.look_up([text]))[text]
    if match.position is None:
        raise InputError(f"{text} was not found either.")
    draft.change("Correct an address", lambda source: addresses.readdressed(source, place, text, match))
    st.toast(f"Found: {literal(match.found)}")


def _placed(latitude: float, longitude: float) -> Match:
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        raise InputError("That position is not on Earth. Give the latitude first.")
    return Match((latitude, longitude), BY_HAND)


def _put(draft: Draft, place: Place, match: Match) -> None:
    draft.change("Correct a position", lambda source: addresses.with_matches(source, {place.address: match}))


def _map(draft: Draft, places: list[Place], chosen: Place | None) -> None:
    def clicked() -> None:
        point = st.session_state["locating"].get("point")
        if chosen and isinstance(point, list) and [type(value) in (int, float) for value in point] == [True, True]:
            try:
                _put(draft, chosen, _placed(point[1], point[0]))
            except InputError as error:
                draft.refuse(error)

    stops = [
        {
            "key": key,
            "label": one.address,
            "name": one.address,
            "point": one.match.position[::-1],
            "doubt": one.match.doubt,
            "isAway": one.match.doubt == STRAY,
        }
        for key, one in enumerate(places)
        if one.match.position
    ]
    if stops:
        data = {
            "name": draft.key,
            "stops": stops,
            "chosen": places.index(chosen) if chosen else -1,
            "tileHost": TILE_HOST,
        }
        browser.mount("day/locating", "locating", data, {"on_point_change": clicked}, browser.stylesheet("day/board"))
