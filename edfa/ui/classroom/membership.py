"""Knows which student uses a browser. Students join the class here, leave it, or continue on another device."""

import re
from dataclasses import dataclass

import streamlit as st

from edfa.classroom import nicknames
from edfa.classroom.challenge import Student
from edfa.model.errors import InputError
from edfa.ui.classroom.current import room
from edfa.ui.server import cookies, traces, viewers
from edfa.ui.widgets.link_button import class_link, qr_image
from edfa.ui.widgets.outputs import notice
from edfa.ui.widgets.text import literal

_COOKIE = "edfa_student"


@dataclass
class _Membership:
    token: str | None = None  # None until the cookie has been read


def token() -> str:
    if viewers.viewer().has_left:  # an open tab still has the cookies with which it connected
        return ""
    membership = viewers.viewer().kept(_Membership)
    if membership.token is None:
        membership.token = cookies.read(_COOKIE)
    return membership.token


def student() -> Student | None:
    return room().store.student(token())


def recognise() -> Student | None:
    """Return the student whom this browser remembers, or whose personal link it has just opened."""
    linked = viewers.viewer().link_secrets.pop("student", "")
    known = student()
    if linked and not known:
        _set_token(linked if re.fullmatch("[0-9a-f]{32}", linked) else "")
        known = student()
    elif linked and linked != token():  # else this student would hand in plans under a classmate's name
        notice("That link is for someone else. To use it, leave first, under your nickname.", "warning")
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
            try:
                _set_token(room().join(nickname))
                st.rerun()
            except InputError as error:
                notice(error)
    return None


def own_menu(known: Student) -> None:
    box = st.popover(literal(known.nickname), icon=":material/person:", key="classroom.own", on_change="rerun")
    if box.open:
        with box:
            link = class_link("classroom", {"student": token()})
            st.caption(
                "This browser remembers you. To go on at another one, open this link. Keep it to yourself.", width=260
            )
            st.html(qr_image(link, 200))
            st.code(link, language=None, wrap_lines=True, width=260)
            st.text(
                "Save your link before you leave: only the link leads back to your entries. "
                "Your uploads and your days in the Planner will be lost.",
                width=260,
            )
            st.button("Leave this browser", on_click=traces.leave)


def _set_token(new_token: str) -> None:
    viewers.viewer().kept(_Membership).token = new_token
