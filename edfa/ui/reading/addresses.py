"""Look up addresses with the geocoder that the host chooses, and let the user correct what was found."""

from functools import partial

import streamlit as st

from edfa.io.addresses.geocoder import PUBLIC, Geocoder
from edfa.io.addresses.matches import LEFT_OUT, Match
from edfa.io.addresses.table import address_columns, table_csv
from edfa.io.parse.sheet import Sheet
from edfa.io.text.numbers import parse_pair
from edfa.model.errors import InputError
from edfa.model.explain.paths import COPYRIGHT_PAGE
from edfa.model.problem.instance import require_size
from edfa.model.words import counted, listing, quoted, shortened
from edfa.planning import addresses, consent
from edfa.planning.addresses import Place
from edfa.planning.reading import matches_of, options_of
from edfa.plots.streets import TILE_HOST
from edfa.ui.reading.draft import Draft
from edfa.ui.reading.services import Services, progress_bar
from edfa.ui.widgets import browser
from edfa.ui.widgets.errors import keeping_errors, showing_errors
from edfa.ui.widgets.outputs import download, notice
from edfa.ui.widgets.text import escaped, file_stem, literal

_SERVICES = {
    "nominatim:": "My own Nominatim server",
    "photon:": "My own Photon server",
    **{name: f"The public {name.title()}, run by {server.operator}" for name, server in PUBLIC.items()},
}


def ask(draft: Draft, sheet: Sheet, unknown: list[str]) -> None:
    st.markdown(f"**EDFA needs to find the position of {counted(len(unknown), 'place')} from the address.**")
    if not Services().is_host:
        notice("Only this server's host can look up addresses. Add columns of latitude and longitude.", "warning")
        return
    service = _choose_service(draft)
    if not service:
        st.caption("No address is sent until you choose a service and click Look up the addresses.")
        return
    with showing_errors():
        geocoder = Geocoder(service, draft.source.files["stops"].digest)
        if geocoder.public:
            st.markdown(f"{geocoder.public.policy} Read its [usage policy]({geocoder.public.policy_url}) first.")
        columns = listing(sheet.header[column] for column in address_columns(sheet, options_of(draft.source)))
        minutes = geocoder.seconds_for(unknown) / 60
        st.text(
            f"EDFA sends only {columns} to {geocoder.url}, for example {shortened(unknown[-1], 80)}. "
            f"The lookup takes {f'about {minutes:.0f} min' if minutes > 1 else 'under a minute'}. "
            "The addresses of orders that you add later are sent there too."
        )
        if st.button("Look up the addresses", type="primary", icon=":material/travel_explore:"):
            require_size(max(len(unknown) - 1, 1))
            _look_up(draft, geocoder, service, unknown)


def _choose_service(draft: Draft) -> str:
    kind, colon, url = consent.given().geocoder.partition(":")
    known = list(_SERVICES).index(kind + colon) if kind + colon in _SERVICES else None
    service = st.radio(
        "Service that looks up the addresses", _SERVICES, known, _SERVICES.__getitem__, f"{draft.key}.geocoder"
    )
    if service is None or service in PUBLIC:
        return service or ""
    url = st.text_input(
        "The server's address", url, key=f"{draft.key}.geocoder-url", placeholder="http://localhost:8080"
    )
    return url.strip() and service + url.strip()


def _look_up(draft: Draft, geocoder: Geocoder, service: str, unknown: list[str]) -> None:
    matches: dict[str, Match] = {}
    with keeping_errors():
        with progress_bar() as progress:
            matches.update(geocoder.look_up(unknown, progress))
        consent.give(geocoder=service)  # only now, so that a failed try does not replace a geocoder that works
    draft.change("Look up addresses", lambda source: addresses.with_matches(source, matches))
    st.rerun()


def check(draft: Draft, sheet: Sheet, places: list[Place]) -> None:
    """Let the user confirm or move any place. The missing and the doubtful places are listed first."""
    missing, doubtful = [one for one in places if one.is_missing], [one for one in places if one.is_doubtful]
    open_ones, found = missing + doubtful, sum(bool(one.match.position) for one in places) - len(doubtful)
    title = f"Addresses: {found} found, {len(doubtful)} doubtful, {len(missing)} not found"
    with st.container(border=True):
        st.markdown(f"**{title}**")
        if missing or (doubtful and not draft.source.accepts_doubts):
            st.text("No plan is made until you have confirmed, corrected or left out each doubtful or missing address.")
        left, right = st.columns([6, 5], gap="large")
        with left:
            by_address = {one.address: one for one in [*open_ones, *places]}
            address = st.selectbox(
                "Address",
                by_address,
                0 if open_ones else None,  # or a stray click on the map would move one that is right
                lambda one: _label(by_address[one]),
                f"{draft.key}.place.{len(open_ones)}",
                placeholder="Choose an address to correct its position",
            )
            if chosen := by_address.get(address or ""):
                _correction_form(draft, chosen)
            if len(open_ones) > 1:
                rows = [
                    {"Stop": one.name, "Address": one.address, "Found": one.match.found, "Why": _doubt_text(one)}
                    for one in open_ones
                ]
                st.dataframe(rows, hide_index=True, height=min(38 + 35 * len(rows), 215))
            with st.container(horizontal=True):
                if len(doubtful) > 1:
                    label = f"All {len(doubtful)} doubtful places are right"
                    st.button(label, on_click=_confirm, args=(draft, doubtful))
                file_name = f"{file_stem(draft.source.name)}.csv"
                download("The table with its positions", file_name, lambda: table_csv(sheet))
                if Services().geocoder(draft.source):
                    help, forget = (
                        "EDFA then sends no more addresses to this service.",
                        partial(consent.give, geocoder=""),
                    )
                    st.button("Forget the address service", help=help, on_click=forget, type="tertiary")
        with right:
            _map(draft, places, chosen)
            st.caption(f"The places were found with data © [OpenStreetMap contributors]({COPYRIGHT_PAGE}).")


def _label(place: Place) -> str:
    states = {"not found: ": place.is_missing, "doubtful: ": place.is_doubtful, "left out: ": place.match.is_left_out}
    state = next((text for text, holds in states.items() if holds), "")
    return f"{state}{place.address} ({place.name})"


def _doubt_text(place: Place) -> str:
    return "Nothing was found." if place.is_missing else place.match.doubt


def _correction_form(draft: Draft, place: Place) -> None:
    found = place.match.found or ("the place that you chose" if place.match.position else "")
    st.text(f"{f'Found: {found}.' if found else ''} {_doubt_text(place)}".strip())
    cells, key = addresses.address_cells(draft.source, place), f"{draft.key}.correction.{place.address}"
    with st.form(key, border=False):
        with st.container(horizontal=True):
            typed = {title: st.text_input(escaped(title), text, 300, f"{key}.{title}") for title, text in cells.items()}
        label = "Correct the address above, click the map, or type the latitude and longitude here"
        position = st.text_input(label, key=f"{key}:{place.match.position}", placeholder="52.07, 5.09")
        with st.container(horizontal=True):
            is_typed = st.form_submit_button("Use what I typed")
            if place.is_doubtful:
                st.form_submit_button("The position is right", on_click=_confirm, args=(draft, [place]))
            if place.rows and not place.match.is_left_out:
                st.form_submit_button("Leave the stop out", on_click=_save_match, args=(draft, place, LEFT_OUT))
    if is_typed:
        with showing_errors():
            _take_typed(draft, place, {title: text.strip() for title, text in typed.items()}, position.strip())
            st.rerun()


def _take_typed(draft: Draft, place: Place, cells: dict[str, str], position: str) -> None:
    """Use a corrected address or a typed position. With a typed position, no geocoder is needed."""
    correction = addresses.correction_of(draft.source, place, cells)
    if not correction.address:
        raise InputError("The address is empty. Type an address, or leave the stop out.")
    if position:
        if (pair := parse_pair(position)) is None:
            raise InputError(f"{quoted(position)} is not a position such as 52.07, 5.09.")
        match = _match_by_hand(*pair)
    elif correction.address == place.address:
        raise InputError("Nothing has changed. Correct the address, or type a position.")
    elif (known := matches_of(draft.source).get(correction.address)) and known.position:
        match = known._replace(correction=None)  # other stops may be there, at a position that the user has chosen
    elif (geocoder := Services().geocoder(draft.source)) is None:
        raise InputError("No address service is chosen. Type a position such as 52.07, 5.09, or click the map.")
    else:
        match = dict(geocoder.look_up([correction.address]))[correction.address]
        if match.position is None:
            raise InputError(f"{correction.address} was not found either.")
        st.toast(f"Found: {literal(match.found)}")
    if correction.address == place.address:
        _save_match(draft, place, match)
    else:
        draft.change("Correct an address", lambda source: addresses.with_new_address(source, place, correction, match))


def _confirm(draft: Draft, places: list[Place]) -> None:
    matches = {place.address: Match(place.match.position) for place in places}
    step = f"Confirm {counted(len(places), 'position')}"
    draft.change(step, lambda source: addresses.with_matches(source, matches))


def _match_by_hand(latitude: float, longitude: float) -> Match:
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        raise InputError("That position is not on Earth. Give the latitude first.")
    return Match((latitude, longitude))


def _save_match(draft: Draft, place: Place, match: Match) -> None:
    draft.change("Correct a position", lambda source: addresses.with_matches(source, {place.address: match}))


def _map(draft: Draft, places: list[Place], chosen: Place | None) -> None:
    def clicked() -> None:
        point = st.session_state["locating"].get("point")
        if chosen and isinstance(point, list) and [type(value) in (int, float) for value in point] == [True, True]:
            with keeping_errors():
                _save_match(draft, chosen, _match_by_hand(point[1], point[0]))

    stops = [
        {
            "key": key,
            "label": one.address,
            "name": one.address,
            "point": one.match.position[::-1],
            "doubt": one.match.doubt,
            "isAway": one.is_stray,
        }
        for key, one in enumerate(places)
        if one.match.position
    ]
    if stops:
        index = places.index(chosen) if chosen else -1
        data = {"name": draft.key, "stops": stops, "chosen": index, "tileHost": TILE_HOST}
        browser.mount("day/locating", "locating", data, {"on_point_change": clicked}, "day/board")
