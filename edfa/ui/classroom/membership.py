"""Knows which student uses a browser. Students join the class here, leave it, or continue on another device."""

import re

import streamlit as st

from edfa.classroom import nicknames
from edfa.classroom.challenge import Student
from edfa.ui.classroom.current import room
from edfa.ui.server import cookies, traces, viewers
from edfa.ui.widgets.errors import showing_errors
from edfa.ui.widgets.link_button import class_link, qr_image
from edfa.ui.widgets.outputs import notice
from edfa.ui.widgets.text import literal

_COOKIE = "edfa_student"


def token() -> str:
    if viewers.viewer().has_left:  # an open tab still has the cookies with which it connected
        return ""
    return viewers.viewer().tokens.setdefault(_COOKIE, cookies.read(_COOKIE))


def student() -> Student | None:
    return room().store.student(token())


def recognise() -> Student | None:
    """Return the student whom this browser remembers, or whose personal link it has just opened."""
    linked = viewers.viewer().link_secrets.pop("student", "")
    known = student()
    if linked and not known:
        viewers.viewer().tokens[_COOKIE] = linked if re.fullmatch("[0-9a-f]{32}", linked) else ""
        known = student()
    elif linked and linked != token():  # else this student would hand in plans under a classmate's name
        notice(
            "That link is for another student. To use it, first click your nickname and then Leave this browser.",
            "warning",
        )
    if known:
        cookies.write(_COOKIE, token(), cookies.A_SCHOOL_YEAR)
    return known


def student_or_join_form() -> Student | None:
    """Return this browser's student. If there is none, draw the form to join and return None."""
    if known := recognise():
        return known
    if token():
        st.caption("The host has removed your earlier nickname, or started a new class.")
    with st.form("classroom.join", border=False, width=360):
        nickname = st.text_input("Your nickname, for the board", max_chars=nicknames.LONGEST, autocomplete="off")
        if st.form_submit_button("Join", type="primary"):
            with showing_errors():
                viewers.viewer().tokens[_COOKIE] = room().join(nickname)
                st.rerun()
    return None


def own_menu(known: Student) -> None:
    box = st.popover(literal(known.nickname), icon=":material/person:", key="classroom.own", on_change="rerun")
    if box.open:
        with box:
            link = class_link("classroom", {"student": token()})
            st.caption(
                "This browser remembers you. To continue on another device, open this link there. Keep it secret.",
                width=260,
            )
            st.html(qr_image(link, 200))
            st.code(link, language=None, wrap_lines=True, width=260)
            st.text(
                "Save your link before you leave: only the link leads back to your entries. "
                "Your uploads and your days in the Planner will be lost.",
                width=260,
            )
            st.button("Leave this browser", on_click=traces.leave)
