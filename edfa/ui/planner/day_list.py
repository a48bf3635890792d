"""The Planner's first screen, which starts a new day from a file and lists the saved days."""

from datetime import date, datetime
from html import escape

import streamlit as st

from edfa.model.words import shortened
from edfa.planning.documents import is_day_file, parse_day_file
from edfa.planning.new_day import headers_of, new_day
from edfa.planning.reading import table_of
from edfa.planning.source import Source
from edfa.planning.store import DELETED_DAYS, Days, Listed
from edfa.ui.planner import storage
from edfa.ui.reading.sources import choose_source
from edfa.ui.widgets.errors import showing_errors
from edfa.ui.widgets.outputs import notice

_IN_SIGHT = 8  # how many days are listed until the planner asks for all


def show(error_message: str) -> None:
    days = storage.days()
    listed = days.listed()
    with st.container():
        if error_message:
            notice(error_message)
    left, right = st.columns([3, 2], gap="large")
    with left:
        st.subheader("Plan a day", False)
        st.markdown(
            "Upload your orders as they are. Each order needs an **address**, or latitude and longitude. Your vehicles "
            "may be on a sheet of their own. EDFA asks you for anything that is missing, and uses your answers again "
            "for tomorrow's file."
        )
        with showing_errors():
            if source := choose_source(days.owner.most_customers, "planner", "a day that was saved as a file"):
                storage.go_to(_add(source))
                st.rerun()
    with right:
        st.subheader("Your days", False)
        st.caption(storage.retention_note())
        kept = [one for one in listed if not one.is_deleted]
        shows_all = len(kept) > _IN_SIGHT and st.toggle(f"Show all {len(kept)}")
        for one in kept if shows_all else kept[:_IN_SIGHT]:
            with _row(one, f"{datetime.fromtimestamp(one.changed):%d %b, %H:%M}: {shortened(one.last_step)}"):
                st.button("Open", f"open.{one.id}", on_click=storage.go_to, args=(one.id,))
        for one in (one for one in listed if one.is_deleted):
            with _row(one, f"Deleted. A deleted day is erased after {DELETED_DAYS} days."):
                st.button(
                    "Restore", f"restore.{one.id}", on_click=storage.attempt, args=(Days.set_deleted, one.id, False)
                )
                st.button(
                    "Erase now", f"erase.{one.id}", on_click=storage.attempt, args=(Days.erase, one.id), type="tertiary"
                )


def _add(source: Source) -> str:
    days, content = storage.days(), source.files["stops"].content
    if is_day_file(content):
        day = parse_day_file(content, source.most_customers)
        table_of(day.source)
        return days.add(day.after("Open the saved day"))
    return days.add(new_day(source, days.with_headers(headers_of(source)), date.today()))


def _row(day: Listed, remark: str) -> "st.delta_generator.DeltaGenerator":
    row = st.container(horizontal=True, vertical_alignment="center", border=True, key=f"day-{day.id}")
    name = f"<s>{escape(day.name)}</s>" if day.is_deleted else f"<b>{escape(day.name)}</b>"
    row.html(f"<div class='edfa-listed'>{name} · {escape(day.date)}<small>{escape(remark)}</small></div>")
    return row
