"""The page's address, which holds its state, so that a link, a reload and Back all lead where they should.

`st.query_params` is only read. Writing it gives Back an entry for every change, and a click that comes before the
browser has heard of the change looks like Back. So `assets/address.js` writes the address, and reports Back.
"""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import parse_qsl

import streamlit as st

from edfa.ui.server.streamlit_internals import session_id
from edfa.ui.widgets import browser

PLAYER_KEYS = ("view", "generation", "present")  # the player keeps these up to date by itself, in the browser
_STREAMLITS_KEYS = ("embed", "embed_options")


@dataclass
class _Address:
    """What a session knows of it."""

    page: str = ""
    received: dict[str, str] = field(default_factory=dict)  # from Streamlit, on this page's last run
    to_follow: dict[str, str] | None = None
    shown: deque[dict[str, str]] = field(default_factory=lambda: deque(maxlen=20))  # the latest last
    steps: int = 0
    heard: object = None  # the number of the browser's last report


def _address() -> _Address:
    return st.session_state.setdefault("address.state", _Address())


def enter_page(name: str) -> None:
    """Called on every run of any page."""
    if _address().page != name:
        st.session_state["address.state"] = _Address(name, steps=_address().steps)


def follow(link: Mapping[str, str]) -> None:
    """Have the page's next run take this link."""
    _address().to_follow = dict(link)


def followed_link(ignore: tuple[str, ...] = ()) -> dict[str, str] | None:
    """The address, if the browser has just come to it: by a link, or by Back or Forward.

    A page switch empties the address. That is no link, and the session's state stands.
    """

    def own_part(link: dict[str, str]) -> dict[str, str]:
        return {key: value for key, value in link.items() if key not in ignore}

    address, received = _address(), own_part(st.query_params.to_dict())
    link = address.to_follow
    # Streamlit may send back, at any later time, an address that was written here.
    if link is None and received != address.received and received not in address.shown:
        link = received
    address.received, address.to_follow = received, None
    return None if link is None else own_part(link)


def show_link(link: Mapping[str, str], is_a_step: bool, keep: tuple[str, ...] = (), part: str = "") -> None:
    """Put the page's state into its address. Only if the viewer has taken a step does Back get an entry.

    The keys in `keep` stay as the browser has them. When `part` changes, the page scrolls to its top.
    """
    address = _address()
    if not address.shown or address.shown[-1] != link:
        address.shown.append(dict(link))
    if is_a_step:
        address.steps += 1
    data = {
        "link": link,
        "keep": [*keep, *_STREAMLITS_KEYS],
        "part": part,
        "steps": address.steps,
        "heard": address.heard,
        "session": session_id(),
    }

    def went() -> None:
        report = st.session_state["address"].get("went")
        if isinstance(report, dict):
            follow(_parsed(str(report.get("query"))))
            _address().heard = report.get("number")

    with st.container(key="unseen-address"):
        browser.mount("address", "address", data, {"on_went_change": went})


def in_the_browser() -> dict[str, str]:
    """The address with the player's keys too. On the first call those are unknown, and a rerun follows."""
    known = st.session_state.get("own-address", {}).get("query")
    with st.container(key="unseen-own-address"):
        browser.mount("address", "own-address", {"known": known}, {"on_query_change": lambda: None})
    if isinstance(known, str):
        return _parsed(known)
    return _address().shown[-1] if _address().shown else st.query_params.to_dict()


def _parsed(query: str) -> dict[str, str]:
    return {key: value for key, value in parse_qsl(query.removeprefix("?")) if key not in _STREAMLITS_KEYS}
