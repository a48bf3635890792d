"""Identifies viewers and their tabs. A viewer is one browser, known by a random cookie, so a reload loses nothing."""

import os
import threading
import time
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from edfa.model.problem.instance import MAX_CUSTOMERS
from edfa.ui.server import cookies, sharing, streamlit_internals

Kept = TypeVar("Kept")

COOKIE = "edfa_viewer"
LINK_SECRETS = ("host", "code", "student")  # the keys in a link that must not stay in the browser's history

_HOST_COOKIE = "edfa_host"
_GRACE_SECONDS = 20  # a tab may be away this long, as in a refresh, before its work counts as abandoned
_KEEP_SECONDS = 2 * 3600
_MOST_VIEWERS = 500


@dataclass(eq=False)
class Viewer:
    token: str
    is_remote: bool = False  # whether the viewer came through a proxy or a tunnel
    seen: float = field(default_factory=time.monotonic)
    has_host_key: bool = False
    knows_class_code: bool = False
    has_left: bool = False
    link_secrets: dict[str, str] = field(default_factory=dict)  # secrets from links, until a page uses them
    tokens: dict[str, str] = field(default_factory=dict)  # by the name of the cookie that holds each
    _kept: dict[type, Any] = field(default_factory=dict)

    def kept(self, kind: type[Kept]) -> Kept:
        """Return this viewer's one object of that class, in which a page keeps data. The first call makes it."""
        return self._kept.setdefault(kind, kind())

    def leave(self) -> None:
        """Forget what the pages kept for this viewer. No tab shows them a page again."""
        self.has_left = True
        self.link_secrets.clear()
        self.tokens.clear()
        self._kept.clear()

    @property
    def viewer(self) -> "Viewer":
        return self

    def is_open(self) -> bool:
        """Return whether this viewer's jobs should go on. The host's always do, and a guest's need an open tab."""
        return not self.is_guest or any(one.is_open() for one in list(_tabs) if one.viewer is self)

    @property
    def is_guest(self) -> bool:
        return (self.is_remote or sharing.is_shared()) and not self.has_host_key

    @property
    def most_customers(self) -> int:
        return sharing.GUEST_CUSTOMERS if self.is_guest else MAX_CUSTOMERS


@dataclass(eq=False)
class Tab:
    viewer: Viewer
    session_id: str
    seen: float = field(default_factory=time.monotonic)

    def is_open(self) -> bool:
        if streamlit_internals.is_connected(self.session_id):
            self.seen = self.viewer.seen = time.monotonic()
        return time.monotonic() - self.seen < _GRACE_SECONDS


_viewers: dict[tuple[str, bool], Viewer] = {}  # by token and `is_remote`, since a cookie goes to every port
_tabs: set[Tab] = set()
_lock = threading.Lock()


def identify() -> None:
    """Find this session's viewer by their cookie, or make a new viewer. Note any secrets in the URL."""
    if "tab" not in st.session_state:
        token = cookies.token(COOKIE)
        is_remote = sharing.came_from_elsewhere(st.context.headers, st.get_option("server.port"))
        st.session_state["tab"] = Tab(_viewer_for(token, is_remote), streamlit_internals.session_id())
    viewer().seen = time.monotonic()
    if viewer().has_left:
        return
    viewer().link_secrets |= {name: st.query_params[name] for name in LINK_SECRETS if name in st.query_params}
    given = viewer().link_secrets.pop("host", "")
    if key := os.environ.get(sharing.HOST_KEY):
        proof = cookies.proof(key, viewer().token)
        viewer().has_host_key |= cookies.same(given, key) or cookies.same(cookies.read(_HOST_COOKIE), proof)
        if viewer().has_host_key:
            cookies.write(_HOST_COOKIE, proof)


def admitted() -> bool:
    """Return whether there is room for this tab. A full server refuses new guests, so that it stays responsive."""
    with _lock:
        if tab() not in _tabs:
            _tabs.difference_update([one for one in _tabs if not one.is_open()])
            if len(_tabs) < sharing.MOST_TABS or not viewer().is_guest:
                _tabs.add(tab())
        return tab() in _tabs


def tab() -> Tab:
    return st.session_state["tab"]


def viewer() -> Viewer:
    return tab().viewer


def _viewer_for(token: str, is_remote: bool) -> Viewer:
    with _lock:
        present = {one.viewer for one in _tabs if one.is_open()}
        absent = (
            known for known in _viewers.values() if known.is_guest and known not in present and known.token != token
        )
        for known in sorted(absent, key=lambda known: known.seen):
            if len(_viewers) >= _MOST_VIEWERS or time.monotonic() - known.seen > _KEEP_SECONDS:
                del _viewers[known.token, known.is_remote]
        return _viewers.setdefault((token, is_remote), Viewer(token, is_remote))
