"""Decides which result the Compare page shows: the one in its link, the viewer's last one, or the quick comparison."""

from contextlib import suppress
from dataclasses import dataclass

import streamlit as st

from edfa.experiments.run.design import Design
from edfa.io.sqlite_file import StoreError
from edfa.ui.compare import experiments
from edfa.ui.compare.presets import QUICK, design_of
from edfa.ui.server import viewers
from edfa.ui.widgets import address

LOADED_TABLE = "table"  # stands in the URL for the viewer's own table
_QUICK = "quick"  # stands in the URL for the quick comparison, so that this link works for every viewer
_SHOWN, _IN_URL, _NEWLY_OPENED, _NOTES = "compare.shown", "compare.in-url", "compare.newly-opened", "compare.notes"


@dataclass
class _Visits:
    """What a viewer has opened, in any of their tabs."""

    last: str = ""
    quick_id: str = ""  # the id of the quick comparison, once it has been started


def follow_address() -> None:
    """Follow any new link, and put the result's name into the page's address. Call this before `current`."""
    state, link = st.session_state, address.followed_link()
    if link is not None:
        state[_SHOWN] = state[_IN_URL] = link.get("experiment", "")
    if not state.get(_SHOWN):
        with suppress(StoreError):  # `current` reports it
            state[_SHOWN] = viewers.viewer().kept(_Visits).last or next((one.id for one in experiments.past()), "")
    shown = state[_SHOWN] = state.get(_SHOWN) or _QUICK
    address.show_link({"experiment": shown}, adds_to_history=state.get(_IN_URL, "") not in ("", shown))
    state[_IN_URL] = shown


def current() -> str:
    """Return the id of the result to show. If that is the quick comparison, start it. May raise `InputError`."""
    visits = viewers.viewer().kept(_Visits)
    if st.session_state[_SHOWN] != _QUICK:
        return st.session_state[_SHOWN]
    if not (visits.quick_id and experiments.find(visits.quick_id)):
        visits.quick_id = experiments.start(design_of(QUICK)).id
    return visits.quick_id


def open_result(shown: str) -> None:
    visits = viewers.viewer().kept(_Visits)
    visits.last = _QUICK if shown == visits.quick_id else shown
    st.session_state.update({_SHOWN: visits.last, _NEWLY_OPENED: True})


def start_and_open(design: Design) -> str:
    """Start the experiment, and return its id. May raise `InputError`."""
    experiment_id, visits = experiments.start(design).id, viewers.viewer().kept(_Visits)
    quick = experiments.find(visits.quick_id) if visits.quick_id != experiment_id else None
    if quick and experiments.is_running(quick):  # Nobody asked for it, so it must not delay this experiment.
        experiments.cancel(quick)
        visits.quick_id = ""
    open_result(experiment_id)
    st.session_state[_NOTES] = (experiment_id, design.notes)
    return experiment_id


def is_newly_opened() -> bool:
    return st.session_state.pop(_NEWLY_OPENED, False)


def notes_on(experiment_id: str) -> tuple[str, ...]:
    """Return what the viewer must know about the experiment's design, if they have just started it."""
    started_id, notes = st.session_state.get(_NOTES, ("", ()))
    return notes if started_id == experiment_id else ()


def close_table() -> None:
    if st.session_state.get(_SHOWN) == LOADED_TABLE:
        st.session_state[_SHOWN] = viewers.viewer().kept(_Visits).last = ""
