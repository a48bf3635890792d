"""The host's view Manage, which exports entries and removes entries, students and challenges."""

from collections.abc import Callable

import streamlit as st

from edfa.classroom.board import entries_csv
from edfa.classroom.challenge import Challenge, number_of
from edfa.model.words import counted
from edfa.ui.classroom.current import room
from edfa.ui.classroom.plans import choose_entry
from edfa.ui.widgets.inputs import select
from edfa.ui.widgets.outputs import download
from edfa.ui.widgets.text import file_stem


def show_management(challenge: Challenge) -> None:
    store = room().store
    entries, students = store.entries(challenge.id), {one.id: one.nickname for one in store.students()}
    download(
        "This challenge's entries (CSV)", f"{file_stem(challenge.title)}.csv", lambda: entries_csv(challenge, store)
    )
    if entries:
        st.markdown("**Remove an entry.** The student's next best entry then counts.")
        with st.container(horizontal=True):
            entry = choose_entry(challenge, entries)
            subject = f"{entry.student.nickname}'s entry {number_of(entry, entries)}"
            _removal_button("Remove the entry", subject, store.remove_entry, entry.id)
    if students:
        st.markdown(
            "**Remove a student**, with their entries in every challenge. Another student can then take the nickname."
        )
        with st.container(horizontal=True):
            first = next(iter(students))
            chosen = select("Student", students, first, "classroom.student", label_visibility="collapsed", width=480)
            _removal_button("Remove the student", students[chosen], store.remove_student, chosen)
    st.markdown("**Delete old data.** First export each challenge that you want to keep.")
    with st.container(horizontal=True):
        _removal_button(
            "Delete this challenge", f"{challenge.title}, with its entries", store.remove_challenge, challenge.id
        )
        everything = f"{counted(len(store.challenges()), 'challenge')} and {counted(len(students), 'student')}"
        _removal_button("Start a new class", everything, store.clear)


def _removal_button(label: str, subject: str, remove: Callable[..., None], *arguments: int) -> None:
    """Draw a button that asks before it removes. Its box then closes, so that a second click removes nothing."""
    key = f"classroom.confirm.{remove.__name__}"

    def go() -> None:
        remove(*arguments)
        st.session_state[key] = False

    with st.popover(label, icon=":material/delete:", key=key, on_change="rerun"):
        st.text(f"This removes {subject}. You cannot undo that.")
        st.button(f"Yes, {label.lower()}", key=f"{key}.{arguments}", type="primary", on_click=go)
