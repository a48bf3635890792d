"""The view For the drivers, which offers sheets to print or send, a workbook, and GPX."""

import streamlit as st

from edfa.io.write.gpx import gpx
from edfa.io.write.plan_workbook import plan_workbook
from edfa.io.write.route_sheets import sheets_html
from edfa.planning.handing_out import handout_of, print_again
from edfa.planning.situation import Situation
from edfa.planning.store import Days, Saved
from edfa.ui.planner import storage
from edfa.ui.widgets import browser
from edfa.ui.widgets.inputs import if_changed, synced_key
from edfa.ui.widgets.outputs import download, headed_list, notice
from edfa.ui.widgets.text import file_stem


def show(saved: Saved, situation: Situation) -> None:
    handout, key = handout_of(situation), f"planner.{saved.id}.sheets"
    stale = print_again(handout, saved.printed)
    headings = {"": "All drivers"} | {trip.vehicle: handout.heading(trip) for trip in handout.trips}
    left, right = st.columns([1, 2], gap="large")
    with left:
        with st.container():
            if broken_rules := handout.broken_rules_for(None):
                notice(headed_list("The sheets and files include these warnings:", broken_rules), "warning")
            if stale:
                notice(stale, "warning")
        vehicle = st.selectbox("Sheets for", list(headings), format_func=headings.__getitem__, key=f"{key}.for") or None
        if table := situation.instance.origin.table:
            _choose_columns(saved, f"{key}.columns", table.header, list(handout.columns))

        def mark_printed() -> None:
            digests = {trip.vehicle: handout.digest(trip) for trip in handout.trips if vehicle in (None, trip.vehicle)}
            storage.attempt(Days.mark_printed, saved.id, digests, vehicle is None)

        day, page = file_stem(f"{saved.day.source.name} {saved.day.date}"), sheets_html(handout, vehicle)
        stem = file_stem(f"{day} {headings[vehicle]}") if vehicle else day
        with st.container(horizontal=True):
            help = "Print this file, or send it to a phone. On a phone, it has links to navigate and to call."
            download("Sheets", f"{stem}.html", lambda: page, help, on_click=mark_printed)
            help = (
                "The workbook has only this driver's stops."
                if vehicle
                else "The workbook has a sheet for each vehicle."
            )
            download("Workbook", f"{stem}.xlsx", lambda: plan_workbook(handout, vehicle), help, on_click=mark_printed)
            if situation.instance.units.geographic:
                download("GPX", f"{stem}.gpx", lambda: gpx(handout, vehicle), "This file is for a navigation device.")
        st.caption("Once you have printed or saved sheets, this page tells you which ones are out of date.")
    with right:
        browser.mount("sheets", "planner-preview", {"page": page}, {"on_printed_change": mark_printed})


def _choose_columns(saved: Saved, name: str, headers: list[str], chosen: list[str]) -> None:
    key = synced_key(name, chosen)

    def choose() -> None:
        columns = tuple(st.session_state[key])
        storage.attempt(
            Days.change, saved.id, lambda day: day.after("Choose the sheets' columns", sheet_columns=columns)
        )

    st.multiselect(
        "Columns to print on the sheets",
        list(dict.fromkeys(headers)),
        chosen,
        key=key,
        on_change=if_changed(key, chosen, choose),
        placeholder="none",
    )
