"""Keeps a page's state in its URL, so that a link, a reload and the Back button all lead where they should.

Writing `st.query_params` gives Back an entry for every change, and a click that comes before the browser knows of the
change looks like Back. So on the pages that use this module, `assets/address.js` writes the URL and reports Back.
"""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from edfa.ui.server import sharing
from edfa.ui.server.streamlit_internals import session_id
from edfa.ui.widgets import browser

# The player keeps these up to date by itself, in the browser. Those of a moment mean nothing in another run.
MOMENT_KEYS = ("generation", "effort", "picked", "lane")
PLAYER_KEYS = ("view", "effort_in", "present", *MOMENT_KEYS)
_REPEATED_KEYS = ("versus",)  # A URL may have these several times. In a link here, each value is a line of one text.
STREAMLITS_KEYS = ("embed", "embed_options")


@dataclass
class _Address:
    """What one session knows about its browser's URL."""

    page: str = ""
    received: dict[str, str] = field(default_factory=dict)  # the query that Streamlit gave on this page's last run
    to_follow: dict[str, str] | None = None  # a link that the page's next run must open
    shown: deque[dict[str, str]] = field(default_factory=lambda: deque(maxlen=20))  # the links written, in order
    steps: int = 0  # how many entries the browser's history has been given
    last_report: object = None  # the number of the browser's last report


def _address() -> _Address:
    return st.session_state.setdefault("address.state", _Address())


def enter_page(name: str) -> None:
    """Forget the last page's URL if the viewer has switched pages. Call this on every run of any page."""
    if _address().page != name:
        st.session_state["address.state"] = _Address(name, steps=_address().steps)


def current_page() -> str:
    return _address().page


def follow(link: Mapping[str, str]) -> None:
    """Make the page's next run open this link."""
    _address().to_follow = dict(link)


def followed_link(ignore: tuple[str, ...] = ()) -> dict[str, str] | None:
    """Return the URL's query if the browser has just come to it by a link, Back or Forward. Else return None.

    A page switch empties the URL. That does not count as a link, so the session keeps its state.
    """

    def own_part(link: dict[str, str]) -> dict[str, str]:
        return {key: value for key, value in link.items() if key not in ignore}

    address, received = _address(), own_part(_received())
    link = address.to_follow
    # Streamlit may send back, at any later time, a URL that was written here.
    if link is None and received != address.received and received not in address.shown:
        link = received
    address.received, address.to_follow = received, None
    return None if link is None else own_part(link)


def show_link(link: Mapping[str, str], adds_to_history: bool, keep: tuple[str, ...] = (), part: str = "") -> None:
    """Put the page's state into its URL. The browser's history gets a new entry only with `adds_to_history`.

    The keys in `keep` stay as the browser has them. When `part` changes, the page scrolls to its top.
    """
    address = _address()
    if not address.shown or address.shown[-1] != link:
        address.shown.append(dict(link))
    if adds_to_history:
        address.steps += 1
    data = {
        "pairs": pairs_of(link),
        "keep": [*keep, *STREAMLITS_KEYS],
        "momentKeys": MOMENT_KEYS,
        "part": part,
        "steps": address.steps,
        "lastReport": address.last_report,
        "session": session_id(),
    }

    def navigated() -> None:
        report = st.session_state["address"].get("navigated")
        if isinstance(report, dict):
            follow(_parsed(str(report.get("query"))))
            _address().last_report = report.get("number")

    with st.container(key="unseen-address"):
        browser.mount("address", "address", data, {"on_navigated_change": navigated})


def open_page(name: str, link: Mapping[str, str]) -> None:
    """Send the browser to another page. `st.switch_page` would first put the link on this page, and so spoil Back."""
    url = f"{sharing.base_path()}/{'' if name == 'solve' else name}?{urlencode(pairs_of(link))}"
    with st.container(key="unseen-open-page"):
        browser.mount("open-page", "open-page", url)


def in_the_browser() -> dict[str, str]:
    """Return the URL's query, with the player's keys. The first call lacks those keys, and causes a rerun."""
    known = st.session_state.get("own-address", {}).get("query")
    with st.container(key="unseen-own-address"):
        browser.mount("address", "own-address", {"known": known}, {"on_query_change": lambda: None})
    if isinstance(known, str):
        return _parsed(known)
    return _address().shown[-1] if _address().shown else _received()


def pairs_of(link: Mapping[str, str]) -> list[tuple[str, str]]:
    """Return a link's keys and values as its URL has them."""
    return [
        (key, value) for key, text in link.items() for value in (text.split("\n") if key in _REPEATED_KEYS else [text])
    ]


def _link_of(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    link: dict[str, str] = {}
    for key, value in pairs:
        link[key] = f"{link[key]}\n{value}" if key in link and key in _REPEATED_KEYS else value
    return link


def _received() -> dict[str, str]:
    return _link_of((key, value) for key in st.query_params for value in st.query_params.get_all(key))


def _parsed(query: str) -> dict[str, str]:
    return _link_of((key, value) for key, value in parse_qsl(query.removeprefix("?")) if key not in STREAMLITS_KEYS)
