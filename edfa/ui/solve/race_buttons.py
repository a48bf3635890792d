"""The buttons that lead from one race to a test: on many seeds, or on many instances."""

from dataclasses import replace

import streamlit as st

from edfa.model.errors import InputError
from edfa.ui.server.seeds import SEEDS
from edfa.ui.solve.link import Choice
from edfa.ui.solve.state import apply
from edfa.ui.widgets import address
from edfa.ui.widgets.errors import keeping_errors

SAME_LANES = "All lanes have the same algorithm and settings. Change one of them under Settings."


def luck_button(choice: Choice) -> None:
    toggle = (lambda old, _: replace(old, asks_for_luck=not choice.asks_for_luck),)
    if choice.asks_for_luck:
        st.button("Back to the race", icon=":material/arrow_back:", type="primary", on_click=apply, args=toggle)
    else:
        help = f"Repeat this race with {SEEDS} seeds, and test whether the same algorithm keeps winning."
        st.button("Is it luck?", icon=":material/casino:", type="primary", help=help, on_click=apply, args=toggle)


def solomon_button(choice: Choice) -> None:
    if not st.button("On all 56", help="Compare these algorithms on each of Solomon's 56 instances."):
        return
    # These need pandas, which the first page must not wait for.
    from edfa.experiments.run.design import make_design
    from edfa.ui.compare.shown import start_and_open

    with keeping_errors():
        lanes = {lane.title: lane.algorithm for lane in choice.lanes}
        if len(lanes) < 2:
            raise InputError(SAME_LANES)
        design = make_design(["solomon"], lanes, 1, choice.budget, objective=choice.objective, first_seed=choice.seed)
        address.open_page("compare", {"experiment": start_and_open(design)})
