"""The board, which shows a day's plan on one screen. `assets/day/` draws it, and sends back what the planner does."""

import streamlit as st

from edfa.model.explain.paths import basis_text, lacking_shapes
from edfa.planning.situation import Situation
from edfa.planning.solving import plain_if_possible
from edfa.planning.store import Saved
from edfa.ui.planner import actions, searching
from edfa.ui.planner.board_data import board_data
from edfa.ui.server import catalogue
from edfa.ui.upload.solvable import Solvable
from edfa.ui.widgets import address, browser
from edfa.ui.widgets.errors import take_error
from edfa.ui.widgets.outputs import warnings

_MOST_ACTIONS = 20  # in one message from the browser


def show(saved: Saved, situation: Situation) -> None:
    tab, key = st.session_state.setdefault(f"planner.{saved.id}.tab-state", actions.TabState()), "planner-board"

    def act() -> None:
        """Apply the board's actions. It sends each one until it is confirmed, since a rerun may drop a message."""
        sent = st.session_state[key].get("actions")
        waiting = [one for one in sent[-_MOST_ACTIONS:] if isinstance(one, dict)] if isinstance(sent, list) else []
        actions.apply_new_actions(saved, waiting, tab)

    data = board_data(saved, situation, tab.offers_for)
    fault = take_error() or (tab.error[1] if tab.error[0] == saved.revision else "")
    data |= {"lastAction": tab.last_action, "added": tab.added, "fault": fault}
    data |= {"isBusy": searching.is_busy(saved.id), "remark": searching.remark(saved)}
    browser.mount("day/board", key, data, {"on_actions_change": act}, style="day/board")
    instance = situation.instance
    warnings([*instance.warnings, *lacking_shapes(situation.drawn, [trip.places for trip in situation.trips.values()])])
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(f"Every route shown has been checked against the rules. {basis_text(instance)}")
        help = "Watch a new search for these stops, on the Solve page. Your plan stays as it is."
        if st.button("Watch the swarm", icon=":material/route:", help=help, type="tertiary"):
            upload = Solvable(plain_if_possible(saved.day, instance), None, is_a_day=True)
            address.open_page("solve", {"instance": catalogue.add_upload(upload)})
