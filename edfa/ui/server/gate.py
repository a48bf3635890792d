"""Asks guests for the class code. If a code is set, a guest sees no page until they have given it."""

import streamlit as st

from edfa.ui.server import cookies, sharing, viewers

_COOKIE = "edfa_class"


def let_in() -> bool:
    """Return whether this viewer may see the pages. If not, draw the form that asks for the code."""
    sharing.ensure_class_code()
    code, viewer = sharing.class_code(), viewers.viewer()
    given = viewer.link_secrets.pop("code", "")
    if not code or not viewer.is_guest:
        return True
    proof = cookies.proof(sharing.plain_code(code), "class")
    given = st.session_state.get("gate.code") or given
    if cookies.same(cookies.read(_COOKIE), proof) or cookies.same(sharing.plain_code(given), sharing.plain_code(code)):
        viewer.knows_class_code = True
    if viewer.knows_class_code:
        cookies.write(_COOKIE, proof, cookies.A_SCHOOL_YEAR)
        return True
    with st.form("gate", border=False, width=360):
        st.subheader("This server is for one class", False)
        st.text_input("Class code", key="gate.code", max_chars=100, autocomplete="off", placeholder="From your teacher")
        st.form_submit_button("Enter", type="primary")
        if given:
            st.error("That is not the class code.")
    return False
