"""The Solve page, where a viewer picks an instance and an algorithm and watches the run."""

from functools import partial

import streamlit as st

from edfa.ui.server import catalogue
from edfa.ui.server.runs import Request
from edfa.ui.solve.controls import choose
from edfa.ui.solve.introduction import introduce
from edfa.ui.solve.link import Choice, from_link, to_link
from edfa.ui.solve.results import show_results
from edfa.ui.widgets import address
from edfa.ui.widgets.errors import showing_errors
from edfa.ui.widgets.link_button import share_button
from edfa.ui.widgets.outputs import notice
from edfa.ui.widgets.player import run_again, watch_runs


def show() -> None:
    state = st.session_state
    link, faults = address.followed_link(ignore=address.PLAYER_KEYS), list[str]()
    gone = "solve.choice" not in state or state["solve.choice"].instance not in catalogue.labels()
    if gone or link is not None:
        state["solve.choice"], faults = from_link(link or {})
        state["solve.version"] = state.get("solve.version", 0) + 1
    row = st.container(horizontal=True, vertical_alignment="bottom", key="choices")
    with row:
        choice: Choice = choose(state["solve.choice"], state["solve.version"])
    has_changed = choice != state["solve.choice"]
    if has_changed or link is not None:
        state["solve.faults"] = faults
    state["solve.choice"] = choice
    address.show_link(to_link(choice), has_changed, keep=address.PLAYER_KEYS)
    with row:
        share_button("stops" if catalogue.is_upload(choice.instance) else "")
    if state.get("solve.faults"):
        notice(" ".join(["Part of the link was ignored:", *state["solve.faults"]]))

    # A planner came for the routes, so the plan for an upload is shown above the search.
    own, above = catalogue.is_upload(choice.instance), st.container()
    with showing_errors():
        instance, present_plan, is_a_day = catalogue.solvable_for(choice.instance)
        if is_a_day:
            above.caption("This is a new search for your day's stops. Your plan stays as it is, in the Planner.")
        request = Request(instance, choice.algorithm, choice.seed, choice.budget, choice.objective)
        outcomes = watch_runs([request], "solve", linked=True, meanwhile=partial(introduce, request, choice.name))
        if outcomes and outcomes[0].was_stopped:
            row.button("Run again", icon=":material/replay:", on_click=run_again, args=(request, "solve.0"))
        if outcomes and not is_a_day:
            with above if own else st.container():
                show_results(outcomes[0], present_plan, with_map=own)
                if own:
                    st.subheader("How it was found", False)
