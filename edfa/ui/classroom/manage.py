"""The host's export, and the removal of entries, students and challenges."""

from collections.abc import Callable

import streamlit as st

from edfa.classroom.board import entries_csv
from edfa.classroom.challenge import Challenge, number_of
from edfa.model.words import counted
from edfa.ui.classroom.current import room
from edfa.ui.classroom.plans import choose_entry
from edfa.ui.widgets.outputs import download
from edfa.ui.widgets.text import file_stem


def show_management(challenge: Challenge) -> None:
    store = room().store
    entries, students = store.entries(challenge.id), {one.id: one.nickname for one in store.students()}
    download(
        "This challenge's entries (CSV)", f"{file_stem(challenge.title)}.csv", lambda: entries_csv(challenge, store)
    )
    if entries:
        st.markdown("**Remove an entry.** The student's next best one then stands.")
        with st.container(horizontal=True):
            entry = choose_entry(challenge, entries)
            _confirmed(
                "Remove the entry",
                f"{entry.student.nickname}'s entry {number_of(entry, entries)}",
                store.remove_entry,
                entry.id,
            )
    if students:
        st.markdown("**Remove a student**, with their entries in every challenge. The nickname is then free.")
        with st.container(horizontal=True):
            chosen = st.selectbox(
                "Student",
                list(students),
                0,
                students.__getitem__,
                "classroom.student",
                label_visibility="collapsed",
                width=480,
            )
            _confirmed("Remove the student", students[chosen], store.remove_student, chosen)
    st.markdown("**Tidy up.** First export each challenge that you want to keep.")
    with st.container(horizontal=True):
        _confirmed(
            "Delete this challenge", f"{challenge.title}, with its entries", store.remove_challenge, challenge.id
        )
        everything = f"{counted(len(store.challenges()), 'challenge')} and {counted(len(students), 'student')}"
        _confirmed("Start a new class", everything, store.clear)


def _confirmed(label: str, subject: str, remove: Callable[..., None], *arguments: int) -> None:
    """The box closes afterwards, so that a second click cannot remove the next one."""
    key = f"classroom.confirm.{label}"

    def go() -> None:
        remove(*arguments)
        st.session_state[key] = False

    with st.popover(label, icon=":material/delete:", key=key, on_change="rerun"):
        st.text(f"{subject}: this cannot be undone.")
        st.button(f"Yes, {label.lower()}", key=f"{key}.{arguments}", type="primary", on_click=go)
