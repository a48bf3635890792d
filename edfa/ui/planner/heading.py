"""The row above every view of a day, with the day's menu, the choice of view, and Undo and Redo."""

from dataclasses import replace
from datetime import date

import streamlit as st

from edfa.planning.day import Day
from edfa.planning.documents import ENDING, day_file
from edfa.planning.source import LONGEST_NAME
from edfa.planning.store import Days, Saved
from edfa.ui.planner import searching, storage
from edfa.ui.widgets.errors import keeping_errors
from edfa.ui.widgets.inputs import if_changed, synced_key, view_selector
from edfa.ui.widgets.outputs import download
from edfa.ui.widgets.text import escaped, file_stem, literal

VIEWS = {"stops": "Stops and vehicles", "plan": "Plan", "what-if": "What if", "sheets": "For the drivers"}


def show(saved: Saved, view: str) -> None:
    day, is_busy = saved.day, searching.is_busy(saved.id)
    with st.container(horizontal=True, vertical_alignment="center", key="planner-heading"):
        st.button("Days", icon=":material/arrow_back:", on_click=storage.go_to, args=(None,))
        with st.popover(
            escaped(f"{day.source.name} · {day.date}"), icon=":material/edit_calendar:", key=f"planner.{saved.id}.menu"
        ):
            _menu(saved)
        if day.duties:
            key = synced_key("planner.view", view)
            on_change = if_changed(key, view, lambda: storage.go_to(saved.id, st.session_state[key]))
            view_selector(VIEWS, key, default=view, on_change=on_change, wrap=None)
        st.space("stretch")
        for label, icon, steps, step in (
            ("Undo", ":material/undo:", -1, saved.before and day.step),
            ("Redo", ":material/redo:", 1, saved.undone and saved.undone.step),
        ):
            st.button(
                label,
                f"planner.{label}",
                literal(step) if step else None,
                on_click=storage.attempt,
                args=(Days.go, saved.id, steps, saved.revision),
                icon=icon,
                disabled=not step or is_busy,
            )


def _menu(saved: Saved) -> None:
    day = saved.day
    name_key, date_key = (f"planner.{saved.id}.{field}.{saved.revision}" for field in ("name", "date"))

    def rename() -> None:
        if name := " ".join(st.session_state[name_key].split()):
            storage.attempt(Days.change, saved.id, lambda now: _renamed(now, name))

    def set_date() -> None:
        if chosen := st.session_state[date_key]:
            storage.attempt(Days.change, saved.id, lambda now: now.after("Set the date", date=str(chosen)))

    name, when = day.source.name, date.fromisoformat(day.date)
    st.text_input("Name", name, key=name_key, max_chars=LONGEST_NAME, on_change=if_changed(name_key, name, rename))
    on_change = if_changed(date_key, when, set_date)
    st.date_input("Date", when, date.min, date.max, date_key, on_change=on_change, format="YYYY-MM-DD")
    with st.container(horizontal=True):
        help = "The file holds your table, answers and plan. To continue on another computer, upload it there."
        download("Save as a file", file_stem(f"{day.source.name} {day.date}") + ENDING, lambda: day_file(day), help)
        st.button("Copy", icon=":material/content_copy:", on_click=_copy, args=(saved.id,))
        st.button("Delete", icon=":material/delete:", on_click=_delete, args=(saved.id,))
    st.caption(storage.retention_note(), width=360)


def _renamed(day: Day, name: str) -> Day:
    return day.after("Rename the day", source=replace(day.source, name=name[:LONGEST_NAME]))


def _copy(day_id: str) -> None:
    with keeping_errors():
        day = storage.days().open(day_id).day
        storage.go_to(storage.days().add(_renamed(day, f"Copy of {day.source.name}").after("Copy the day")))


def _delete(day_id: str) -> None:
    with keeping_errors():
        storage.days().set_deleted(day_id, True)
        storage.go_to(None)
