"""Draws the Planner page: the list of days, or one view of the day that the URL names."""

import streamlit as st

from edfa.model.errors import InputError
from edfa.planning.addresses import unknown_addresses
from edfa.planning.situation import Situation
from edfa.planning.store import Saved
from edfa.ui.planner import board, day_list, heading, searching, sheets, stops, storage, what_if
from edfa.ui.widgets import address
from edfa.ui.widgets.errors import error_text, showing_errors, take_error
from edfa.ui.widgets.outputs import notice

_PLANNED_VIEWS = {"plan": board.show, "what-if": what_if.show, "sheets": sheets.show}


def show() -> None:
    state = st.session_state
    # Leaving for the Solve page puts that page's query into this page's history, and Back then leads to it.
    if (link := address.followed_link()) is not None and "instance" not in link:
        state["planner.link"] = {name: link[name][:40] for name in ("day", "show") if name in link}
    link = state.setdefault("planner.link", {})
    with st.container(key="unseen-guest"):
        storage.remember_guest()
    address.show_link(link, state.pop("planner.adds_to_history", False), part=link.get("day", ""))
    with showing_errors():
        _show_link(link)


def _show_link(link: dict[str, str]) -> None:
    days, saved, error_message = storage.days(), None, ""
    try:
        saved = days.open(link["day"]) if "day" in link else None
    except InputError as error:
        error_message = error_text(error)
        st.session_state["planner.link"] = {}
    if saved is None:
        day_list.show(error_message or take_error())
    else:
        _show_day(saved, link.get("show", "plan"))


def _show_day(saved: Saved, view: str) -> None:
    if view not in heading.VIEWS or not saved.day.duties:
        view = "plan" if saved.day.duties else "stops"
    heading.show(saved, view)
    with st.container(key="planner-status"):
        searching.watch(saved)
        if view != "plan" and (error_message := take_error()):
            notice(error_message)
    try:
        situation = None if view == "stops" else Situation(saved.day)
    except InputError as error:
        cause = "An address still needs to be looked up." if unknown_addresses(saved.day.source) else error
        notice(f"The plan is kept, but cannot be shown until the stops can be read. {cause}")
        st.button("Correct the stops", type="primary", on_click=storage.go_to, args=(saved.id, "stops"))
        return
    with st.container(key=f"planner-view-{view}"):
        if situation is None:
            stops.show(saved)
        else:
            _PLANNED_VIEWS[view](saved, situation)
