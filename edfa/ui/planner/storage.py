"""Opens the viewer's own days in the store."""

import hashlib
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from edfa.io.sqlite_file import SqliteFile
from edfa.planning import store
from edfa.planning.store import Days, Owner
from edfa.ui.reading.services import Services
from edfa.ui.server import cookies, sharing, viewers
from edfa.ui.widgets import address
from edfa.ui.widgets.errors import keeping_errors

_COOKIE = "edfa_days"  # unlike the viewer's cookie, this one stays when the browser is closed


@st.cache_resource(show_spinner=False, validate=lambda file: file.path.exists())
def _file(path: Path) -> SqliteFile:
    return SqliteFile(path, store.FILE)


def days() -> Days:
    file, viewer = _file(store.FILE.default_path()), viewers.viewer()
    if not viewer.is_guest:
        return Days(file, finish=Services().after_a_step)
    name = hashlib.sha256(_guests_token().encode()).hexdigest()
    limits = sharing.GUEST_PLANNED_DAYS, sharing.GUEST_STEPS, sharing.GUEST_DAYS_MB * 2**20, viewer.most_customers
    return Days(file, Owner(name, *limits))


def remember_guest() -> None:
    if viewers.viewer().is_guest:
        cookies.write(_COOKIE, _guests_token(), store.GUEST_DAYS + 1)


def _guests_token() -> str:
    return viewers.viewer().tokens.setdefault(_COOKIE, cookies.token(_COOKIE))


def retention_note() -> str:
    if not viewers.viewer().is_guest:
        return "Each change is saved at once, on the computer that runs EDFA."
    return (
        f"As a guest you may save {sharing.GUEST_PLANNED_DAYS} planned days, which only this browser can open. "
        f"Each one is erased {store.GUEST_DAYS} days after its last change. To keep it longer, save it as a file."
    )


def go_to(day_id: str | None, view: str = "") -> None:
    """Make the page's next run show this day, or the list of days if `day_id` is None."""
    st.session_state["planner.adds_to_history"] = True
    address.follow({name: value for name, value in (("day", day_id), ("show", view)) if value})


def attempt(method: Callable[..., object], *arguments: object) -> None:
    """Call a method of `Days` on the viewer's days. The page's next run shows any error."""
    with keeping_errors():
        method(days(), *arguments)
