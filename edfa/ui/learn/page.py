"""Draws the lesson's seven steps. The URL holds the step and its settings, so a link can open any state."""

import streamlit as st

from edfa.search.settings import Setting
from edfa.ui.learn import attraction, fireflies, luck, operator, problem, race, tours
from edfa.ui.learn.linked import read_address, write_address
from edfa.ui.widgets.errors import showing_errors
from edfa.ui.widgets.inputs import view_selector
from edfa.ui.widgets.link_button import share_button

_STEPS = (
    ("The problem", problem.show),
    ("Fireflies", fireflies.show),
    ("Routes as fireflies", tours.show),
    ("One move", operator.show),
    ("A race", race.show),
    ("Is it luck?", luck.show),
    ("Copying legs", attraction.show),
)


def show() -> None:
    (titles, show_functions), state = zip(*_STEPS, strict=True), st.session_state
    key = read_address(Setting("step", int, low=1, high=len(titles)))
    row = st.container(horizontal=True, horizontal_alignment="distribute")
    with row:
        labels = {number: f"{number} · {title}" for number, title in enumerate(titles, start=1)}
        step = view_selector(labels, key, "Step", persist_state="session")
    # Each step has its own container, so that the previous step disappears at once while this one is computed.
    place = st.container(gap=None)
    with [place.empty() for _ in titles][step - 1].container():
        with showing_errors():
            show_functions[step - 1]()
        if step < len(titles):
            st.button(
                f"Next: {titles[step]}", icon=":material/arrow_forward:", on_click=state.update, args=({key: step + 1},)
            )
    write_address(step)
    with row:
        share_button()
