"""Looking up addresses, once the host has chosen where; and correcting what was found."""

from functools import partial

import streamlit as st

from edfa.io.addresses.geocoder import PUBLIC, Geocoder
from edfa.io.addresses.matches import Match
from edfa.io.addresses.table import address_columns, table_csv
from edfa.io.parse.sheet import Sheet
from edfa.io.text.numbers import parse_pair
from edfa.model.errors import InputError
from edfa.model.instance import require_size
from edfa.model.words import counted, listing, shortened
from edfa.planning import addresses, consent
from edfa.planning.addresses import Place
from edfa.planning.reading import options_of
from edfa.planning.source import CellEdits
from edfa.plots.streets import TILE_HOST
from edfa.ui.reading.draft import Draft
from edfa.ui.reading.services import Services, progress_bar
from edfa.ui.widgets import browser
from edfa.ui.widgets.outputs import download, notice
from edfa.ui.widgets.text import file_stem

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
    open_ones = sorted(
        (one for one in places if one.match.doubt or not one.match.position), key=lambda one: bool(one.match.position)
    )
    missing = sum(not one.match.position for one in places)
    title = f"Addresses: {len(places) - len(open_ones)} found, {len(open_ones) - missing} doubtful, {missing} not found"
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
                _correct(draft, sheet, chosen)
            if len(open_ones) > 1:
                rows = [{"Row": listing(one.rows), "Address": one.address, "Why": _why(one)} for one in open_ones]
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
    state = "doubtful: " if place.match.doubt else "" if place.match.position else "not found: "
    return f"{state}{place.address} ({f'row {listing(place.rows, 3)}' if place.rows else 'the depot'})"


def _why(place: Place) -> str:
    return place.match.doubt if place.match.position else "Nothing was found."


def _correct(draft: Draft, sheet: Sheet, place: Place) -> None:
    found = f"Found: {place.match.found}." if place.match.found else "You have placed it."
    st.text(f"{found if place.match.position else ''} {_why(place)}".strip())
    with st.form(f"{draft.key}.correction", border=False, clear_on_submit=True):
        text = st.text_input("Type a better address or LAT, LON, or click the map")
        with st.container(horizontal=True):
            is_typed = st.form_submit_button("Use what I typed")
            if place.match.doubt:
                st.form_submit_button("It is right", on_click=_put, args=(draft, place, Match(place.match.position)))
            if place.rows:
                leaving = (
                    "Leave out a stop",
                    lambda source: source.edited(sheet, CellEdits({}, frozenset(place.rows))),
                )
                st.form_submit_button("Leave it out", on_click=draft.change, args=leaving)
    if is_typed and text.strip():
        try:
            _put(draft, place, _typed(" ".join(text.split())[:300]))
            st.rerun()
        except InputError as error:
            notice(error)


def _typed(text: str) -> Match:
    if position := parse_pair(text):
        return _placed(*position)
    if (geocoder := Services().geocoder()) is None:
        raise InputError("No geocoder is chosen. Type a position such as 52.07, 5.09, or click the map.")
    match = dict(geocoder.look_up([text]))[text]
    if match.position is None:
        raise InputError(f"{text} was not found either.")
    return match if match.doubt else Match(match.position)


def _placed(latitude: float, longitude: float) -> Match:
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        raise InputError("That position is not on Earth. Give the latitude first.")
    return Match((latitude, longitude))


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
