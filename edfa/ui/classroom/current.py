"""Opens the server's classroom, finds the challenge that a tab shows, and keeps that tab up to date."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from edfa.classroom.challenge import Challenge, Kind
from edfa.classroom.room import Room
from edfa.classroom.showing import is_on_show
from edfa.classroom.store import FILE, ClassStore
from edfa.ui.widgets import address
from edfa.ui.widgets.inputs import if_changed, select, synced_key

_REMOVALS = "classroom.removals"
_LINK_KEYS = ("challenge", "kind")


def room() -> Room:
    return _room(FILE.default_path())


@st.cache_resource(show_spinner=False)
def _room(path: Path) -> Room:
    return Room(ClassStore(path))


def own_link() -> dict[str, str]:
    """Return this tab's link. It may name a challenge, and the kind of challenge that the host is about to open.

    The session holds the link, because each refresh of a fragment brings back the query that the browser had then.
    """
    return st.session_state.setdefault("classroom.link", {})


def open_followed_link() -> None:
    if (link := address.followed_link()) is not None:
        own_link().clear()
        own_link().update({key: link[key] for key in _LINK_KEYS if key in link})


def asked_kind() -> Kind | None:
    return next((kind for kind in Kind if kind == own_link().get("kind")), None)


def current_challenge() -> Challenge | None:
    """Return the chosen challenge, or the newest. Tabs switch to each new one, so one QR code is enough."""
    challenges = room().store.challenges()
    newest = challenges[0].id if challenges else 0
    if newest > st.session_state.get("classroom.newest", newest):
        follow_newest()
    st.session_state["classroom.newest"] = newest
    named = [challenge for challenge in challenges if str(challenge.id) == own_link().get("challenge")]
    return next(iter(named or challenges), None)


def presented_challenge() -> Challenge | None:
    """Return the challenge whose plans the host is presenting on every student's screen."""
    return next((challenge for challenge in room().store.challenges() if is_on_show(challenge, room().store)), None)


def show_challenge_selector(current: Challenge, label: str = "") -> None:
    challenges = {one.id: one for one in room().store.challenges()}
    if len(challenges) < 2 or current.id not in challenges:
        return
    key = synced_key(f"classroom.challenge.{len(challenges)}", current.id)

    def go() -> None:
        if st.session_state[key] == max(challenges):
            follow_newest()
        else:
            own_link()["challenge"] = str(st.session_state[key])

    labels = {one.id: f"{len(challenges) - age}. {one.title}" for age, one in enumerate(challenges.values())}
    options = {"label_visibility": "visible" if label else "collapsed", "filter_mode": None, "width": 250}
    select(label or "Challenge", labels, current.id, key, on_change=if_changed(key, current.id, go), **options)


def follow_newest() -> None:
    own_link().pop("challenge", None)


def remember_removal_count() -> None:
    """Store the number of removed students and entries, so that `keep_refreshing` notices any later removal."""
    st.session_state[_REMOVALS] = room().store.removals()


def keep_refreshing(current: Challenge | None, seconds: float, draw: Callable[[Challenge], None] | None = None) -> None:
    """Call `draw` every so many seconds.

    The whole page runs again when the challenge changes, when the host shows something else, and when the host
    removes a student or an entry.
    """

    @st.fragment(run_every=seconds)
    def panel() -> None:
        now = current_challenge()
        if _page_state(now) != drawn_state or room().store.removals() != st.session_state[_REMOVALS]:
            st.rerun()
        if now and draw:
            draw(now)

    drawn_state = _page_state(current)
    panel()


def _page_state(challenge: Challenge | None) -> object:
    presented = presented_challenge()
    return challenge and (challenge.id, challenge.is_open, presented and (presented.id, presented.shown))
