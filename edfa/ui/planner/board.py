"""The plan on one screen. `assets/day/` draws it, and sends back what the planner does."""

import streamlit as st

from edfa.model.explain.paths import basis_text, lacking_shapes
from edfa.planning.situation import Situation
from edfa.planning.store import Saved
from edfa.ui import shell
from edfa.ui.planner import deeds, keeping, searching
from edfa.ui.planner.board_data import board_data
from edfa.ui.reading.services import Services
from edfa.ui.server import catalogue
from edfa.ui.widgets import browser
from edfa.ui.widgets.outputs import warnings

_MOST_DEEDS = 20  # at once


def show(saved: Saved, situation: Situation) -> None:
    attention, key = st.session_state.setdefault(f"planner.{saved.id}.attention", deeds.Attention()), "planner-board"

    def act() -> None:
        """The board sends each deed until it hears that it was done, since a rerun may drop a message."""
        sent = st.session_state[key].get("deeds")
        waiting = [one for one in sent[-_MOST_DEEDS:] if isinstance(one, dict)] if isinstance(sent, list) else []
        deeds.do_those_unheard(saved, waiting, attention)

    data = board_data(saved, situation, attention.offers_for)
    fault = keeping.take_fault() or (attention.fault[1] if attention.fault[0] == saved.revision else "")
    data |= {"heard": attention.heard, "added": attention.added, "fault": fault}
    data |= {"isBusy": searching.is_busy(saved.id), "remark": searching.remark(saved)}
    browser.mount("day/board", key, data, {"on_deeds_change": act}, browser.stylesheet("day/board"))
    instance = situation.instance
    warnings([*instance.warnings, *lacking_shapes(situation.drawn, [trip.places for trip in situation.trips.values()])])
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(f"An independent checker judges every route shown. {basis_text(instance)}")
        help = "A search of these stops from nothing, on the Solve page. Your plan stays as it is."
        if st.button("Watch the swarm", icon=":material/route:", help=help, type="tertiary"):
            shaped = Services().with_any_shapes(situation.drawn, saved.day.source)
            st.switch_page(shell.page("solve"), query_params={"instance": catalogue.add_upload(shaped, None)})
