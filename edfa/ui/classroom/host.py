"""The host's screen, which is made to be projected."""

from functools import partial
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from edfa.classroom.challenge import Challenge
from edfa.classroom.showing import ALL_PLANS, ONE_PLAN, SWARM, Showing
from edfa.model.words import counted
from edfa.ui.classroom import current, student
from edfa.ui.classroom.board import clock_text, rules_text, show_board
from edfa.ui.classroom.current import keep_refreshing, room
from edfa.ui.classroom.manage import show_management
from edfa.ui.classroom.new_challenge import show_form
from edfa.ui.classroom.plans import choose_entry, show_plans
from edfa.ui.server import sharing
from edfa.ui.widgets.inputs import view_selector
from edfa.ui.widgets.link_button import class_link, qr_image

_VIEW = "classroom.view"
_BOARD, _TRY_IT, _MANAGE, _NEW = "board", "try", "manage", "new"
_PLAN_VIEW_LABELS = {ONE_PLAN: "One plan", ALL_PLANS: "All plans", SWARM: "Swarm"}
_VIEW_LABELS = {_BOARD: "Board", **_PLAN_VIEW_LABELS, _TRY_IT: "Try it", _MANAGE: "Manage", _NEW: "New"}
_EXTRA_MINUTES = 2
_REFRESH_SECONDS = 0.5
_CHECK_SECONDS = 1.5  # between checks for changes that the host made in another tab


def show() -> None:
    challenge, state = current.current_challenge(), st.session_state
    if current.asked_kind() and not state.get("classroom.asked"):  # a link in the lesson asks for this
        state[_VIEW], state["classroom.asked"] = _NEW, True
    if state.pop("classroom.opened", False):
        state[_VIEW], state["classroom.asked"] = _BOARD, False
    if challenge is None:
        st.subheader("Challenge your class", False)
        _new_challenge()
        return
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        state.setdefault(_VIEW, _BOARD)
        view = view_selector(_VIEW_LABELS, _VIEW)
        tools = st.container(horizontal=True, vertical_alignment="center", width="content")
    if view == _NEW:
        _new_challenge()
        return
    with tools:
        place_for_button = st.container(horizontal=True, width="content")
        if current.presented_challenge():
            stop_showing = partial(room().store.set_shown, challenge.id, "")
            st.button("Stop showing", icon=":material/visibility_off:", on_click=stop_showing)
        current.show_challenge_selector(challenge)
        _time_buttons(challenge)
    with st.container(key=f"classroom-{view}"):
        if view == _BOARD:
            _show_projector(challenge)
        elif view == _TRY_IT:
            student.show_task_and_leaderboard(challenge)
        elif view == _MANAGE:
            show_management(challenge)
            keep_refreshing(challenge, _CHECK_SECONDS)
        elif view:
            _show_plans(challenge, view, place_for_button)
            keep_refreshing(challenge, _CHECK_SECONDS)


def _new_challenge() -> None:
    if show_form():
        st.session_state["classroom.opened"] = True
        current.own_link().pop("kind", None)
        st.rerun()
    _say_if_private()


def _say_if_private() -> None:
    if not sharing.is_shared():
        st.caption("Only this computer can open this server. To let a class join, start EDFA with `edfa app --share`.")


def _time_buttons(challenge: Challenge) -> None:
    if challenge.closes is not None:
        extend = partial(room().extend, challenge.id, _EXTRA_MINUTES)
        st.button(f"{_EXTRA_MINUTES} more minutes", icon=":material/more_time:", on_click=extend)
    if challenge.is_open:
        st.button("Close", icon=":material/lock:", on_click=room().close, args=(challenge.id,))
    else:
        st.button("Open again", icon=":material/lock_open:", on_click=room().open_again, args=(challenge.id,))


def _show_projector(challenge: Challenge) -> None:
    left, right = st.columns([1, 3.6], gap="medium")
    with left:
        link = class_link("classroom")
        address = escape(link.partition("?")[0].partition("://")[2]).replace("/", "<wbr>/")
        code = f"<p>Class code <b>{escape(sharing.class_code())}</b></p>" if sharing.class_code() else ""
        st.html(f"<div class='edfa-invitation'>{qr_image(link, 320)}<p><b>{address}</b></p>{code}</div>")
        st.text(rules_text(challenge))
        _say_if_private()

    def board(now: Challenge) -> None:
        entries = room().store.entries(now.id)
        joined = counted(len(room().store.students()), "student")
        count = f"handed in: {len({entry.student for entry in entries})} of {joined}"
        clock = f"<b role='timer'>{clock_text(now)}</b>"
        st.html(f"<div class='edfa-headline'><b>{escape(now.title)}</b><span>{count}</span>{clock}</div>")
        show_board(now, entries, None, is_projected=True)

    with right:
        keep_refreshing(challenge, _REFRESH_SECONDS, board)


def _show_plans(challenge: Challenge, view: str, place_for_button: DeltaGenerator) -> None:
    entries = room().store.entries(challenge.id)
    if not entries:
        st.info("There is no entry yet.")
        return
    showing = Showing(view, choose_entry(challenge, entries).id if view == ONE_PLAN else entries[-1].id)
    if challenge.shown != str(showing):
        place_for_button.button(
            "Show on their screens",
            icon=":material/cast:",
            help="Until you click this, no student sees another student's plan.",
            on_click=room().store.set_shown,
            args=(challenge.id, str(showing)),
        )
    show_plans(challenge, showing)
