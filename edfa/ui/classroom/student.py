"""Draws a student's screen, with the task, the verdict on their last entry, and the leaderboard."""

import streamlit as st

from edfa.classroom.board import leaderboard
from edfa.classroom.challenge import Challenge, Entry, Kind, Student
from edfa.classroom.showing import Showing
from edfa.ui.classroom import current, membership
from edfa.ui.classroom.board import clock_text, rules_text, score_text, show_board
from edfa.ui.classroom.plans import show_plans
from edfa.ui.classroom.tasks import refusal_key, show_task
from edfa.ui.widgets.outputs import headed_list, notice

_REFRESH_SECONDS = 1.5


def show() -> None:
    challenge = current.current_challenge()
    if challenge is None:
        st.info(
            "No challenge is open yet. A challenge appears here as soon as your teacher opens it.",
            icon=":material/groups:",
        )
        if student := membership.recognise():
            membership.own_menu(student)
        current.keep_refreshing(None, _REFRESH_SECONDS)
        return
    top = st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute")
    with top, st.container(key="large-text-title", width="content"):
        st.text(challenge.title)
    with st.container():
        if (presented := current.presented_challenge()) and (showing := Showing.of(presented)):
            st.text(f"Your teacher is showing plans from the challenge {presented.title}:")
            show_plans(presented, showing)
    if student := show_task_and_leaderboard(challenge):
        with top:
            membership.own_menu(student)
    current.show_challenge_selector(challenge, "Other challenges")


def show_task_and_leaderboard(challenge: Challenge) -> Student | None:
    """Draw the task beside the leaderboard, or above it on a phone. Return the student, if they have joined."""
    left, right = st.columns([3, 2], gap="medium")
    with left:
        st.text(
            rules_text(challenge)
            if challenge.is_open
            else "This challenge is closed. You cannot hand in any more entries."
        )
        student = membership.student_or_join_form()
        if student and challenge.is_open:
            show_task(challenge, student)

    def standing(now: Challenge) -> None:
        if membership.student() != student:  # removed by the host, or changed in another tab
            st.rerun()
        entries = current.room().store.entries(now.id)
        if student:
            _show_verdict(now, entries, student)
        st.html(f"<b class='edfa-clock' role='timer'>{clock_text(now)}</b>")
        show_board(now, entries, student)

    with right:
        current.keep_refreshing(challenge, _REFRESH_SECONDS, standing)
    return student


def _show_verdict(challenge: Challenge, entries: list[Entry], student: Student) -> None:
    own = [entry for entry in entries if entry.student == student]
    reason = st.session_state.get(refusal_key(challenge, student))
    with st.container(key="verdict"):
        if reason and challenge.is_open:
            notice(f"Your entry was not handed in. {reason}", key="verdict")
        elif own and own[-1].faults:
            notice(headed_list(f"Entry {len(own)} has no rank:", own[-1].faults), "warning", key="verdict")
        elif own:
            notice(_score_and_rank_text(challenge, entries, own), "info", key="verdict")


def _score_and_rank_text(challenge: Challenge, entries: list[Entry], own: list[Entry]) -> str:
    last = own[-1]
    if last.is_waiting:
        return "Your entry was handed in, and is being scored…"
    if challenge.rules.kind == Kind.LUCK:
        return "\n".join(f"{score.label}: {score_text(challenge, score)}" for score in last.scores)
    ranked = [row for row in leaderboard(challenge, entries) if row.place]
    row = next(row for row in ranked if row.entry and row.entry.student == last.student)
    standing = "You are" if row.entry == last else "With an earlier entry, you are"
    what = f", {last.description}" if last.description else ""
    return (
        f"Entry {len(own)}{what}: {score_text(challenge, last.score)}. {standing} number {row.place} of {len(ranked)}."
    )
