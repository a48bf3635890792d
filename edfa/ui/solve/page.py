"""The Solve page, where a viewer picks an instance and one or more algorithms, and watches the run or the race."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from edfa.ui.server import catalogue, seeds
from edfa.ui.solve.controls import show_controls
from edfa.ui.solve.introduction import introduce
from edfa.ui.solve.link import Choice, from_link, to_link
from edfa.ui.solve.race_buttons import luck_button, solomon_button
from edfa.ui.solve.results import show_race_results, show_results
from edfa.ui.solve.settings import show_settings
from edfa.ui.solve.state import CHOICE, SETTINGS_LANE, apply
from edfa.ui.widgets import address
from edfa.ui.widgets.errors import showing_errors, take_error
from edfa.ui.widgets.link_button import share_button
from edfa.ui.widgets.outputs import notice
from edfa.ui.widgets.player import run_again, stop_watching, watch_runs

_SHOWN, _FAULTS = "solve.shown", "solve.faults"


def show() -> None:
    choice, state = _current_choice(), st.session_state
    row = st.container(horizontal=True, vertical_alignment="bottom", key="choices")
    if choice.shows_controls:
        with row:
            show_controls(choice)
            if choice.is_race:
                luck_button(choice)
                solomon_button(choice)
            share_button("stops" if catalogue.is_upload(choice.instance) else "", can_hide_controls=True)
    with st.container(key="solve-messages"):
        if state.get(_FAULTS):
            notice(" ".join(["Part of the link was ignored:", *state[_FAULTS]]))
        if error := take_error():
            notice(error)
    above = st.container(key="solve-above")
    with st.container(horizontal=True, key="solve-body" if choice.shows_controls else "solve-body-alone"):
        panel, main = st.container(key="solve-settings", width=290), st.container()
    if choice.shows_controls and state.get(SETTINGS_LANE) is not None:
        with panel, showing_errors():
            show_settings(choice)
    with main, showing_errors():
        if choice.is_race and choice.asks_for_luck:
            from edfa.ui.solve.luck import show_luck  # It needs pandas, which the first page must not wait for.

            stop_watching("solve")
            show_luck(choice)
        else:
            seeds.release()
            _show_runs(choice, row, above)
    if not choice.shows_controls:
        reveal = (lambda old, _: replace(old, shows_controls=True),)
        st.button("Show the controls", type="tertiary", icon=":material/tune:", on_click=apply, args=reveal)


def _current_choice() -> Choice:
    """Follow any new link, and put the choice into the page's address. Each change is a step for the Back button."""
    state, link = st.session_state, address.followed_link(ignore=address.PLAYER_KEYS)
    is_gone = CHOICE not in state or state[CHOICE].instance not in catalogue.labels()
    if is_gone or link is not None:
        state[CHOICE], state[_FAULTS] = from_link(link or {})
        state[_SHOWN] = state[CHOICE]
    choice: Choice = state[CHOICE]
    has_changed = choice != state[_SHOWN]
    if has_changed:
        state[_SHOWN], state[_FAULTS] = choice, []
    address.show_link(to_link(choice), has_changed, keep=address.PLAYER_KEYS)
    return choice


def _show_runs(choice: Choice, row: DeltaGenerator, above: DeltaGenerator) -> None:
    _, present_plan, is_a_day = catalogue.solvable_for(choice.instance)
    if is_a_day:
        above.caption("This is a new search for your day's stops. Your plan in the Planner does not change.")
    requests = choice.requests()
    outcomes = watch_runs(requests, "solve", linked=True, meanwhile=partial(introduce, requests[0]))
    if outcomes and any(outcome.was_stopped for outcome in outcomes):
        row.button("Run again", icon=":material/replay:", on_click=run_again, args=(requests, "solve"))
    if not outcomes or is_a_day or not choice.shows_controls:
        return
    if choice.is_race:
        show_race_results(outcomes)
    elif catalogue.is_upload(choice.instance):  # A planner came for the routes, so the plan is above the search.
        with above:
            show_results(outcomes[0], present_plan, with_map=True)
            st.subheader("How the plan was found", False)
    else:
        show_results(outcomes[0], present_plan, with_map=False)
