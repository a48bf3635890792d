"""The Vehicles tab: the fleet's table, from the file, from a file of its own, or typed."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from edfa.io.parse.fleet_table import parse_fleet
from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import TEXT, Sheet
from edfa.io.reader import Reading
from edfa.io.reader.options import PREFERENCES
from edfa.io.text.files import MAX_FILE_MB
from edfa.io.text.fleet_headers import match_fleet_columns
from edfa.model.errors import InputError
from edfa.planning.reading import fleet_of, with_known_columns
from edfa.planning.source import NO_EDITS, Source
from edfa.ui.reading import forms
from edfa.ui.reading.cell_editor import MakeEdits, cell_editor
from edfa.ui.reading.draft import Draft
from edfa.ui.reading.labels import FLEET_LABELS
from edfa.ui.widgets.inputs import if_changed, new_file, select

_FIRST_COLUMNS = ["vehicle", "driver", "count", "capacity", "shift_start", "shift_end"]
_MORE_COLUMNS = (
    *_FIRST_COLUMNS,
    *("break_minutes", "break_window", "start", "end", "skills", "max_duration", "max_distance", "max_stops"),
    *("fixed_cost", "distance_cost", "hour_cost"),
)
_HELP = (
    "Give each vehicle a row. Vehicles that are alike can share one row with a count. A vehicle's start and end "
    'are the id of a depot, or a position. If a vehicle does not return, type "none" as its end.'
)


def show(draft: Draft, reading: Reading) -> None:
    if isinstance(draft.table, Sheet):
        _table(draft, reading)
        forms.answer_fields(draft, forms.VEHICLE_ANSWERS)
    elif draft.table.is_plain:
        forms.answer_fields(draft, ("capacity", "vehicles"))
    margin = reading.instance.margin if reading.instance else 0
    for name, column in zip(PREFERENCES, st.columns(4, vertical_alignment="bottom"), strict=False):
        with column:
            forms.answer_field(draft, name, f"{margin:g}" if name == "margin" and margin else "none")


def _table(draft: Draft, reading: Reading) -> None:
    def save(make: MakeEdits) -> None:
        _change(draft, "Edit the vehicles", lambda fleet: make(NO_EDITS.first_free_row(fleet)).applied_to(fleet))

    sheet = fleet_of(draft.source)
    if sheet is None:
        st.caption("So far, all vehicles are alike. If your vehicles differ, list them in a table.")
        st.button("Type the vehicles", icon=":material/local_shipping:", on_click=_start_typing, args=(draft, reading))
    else:
        st.caption(_HELP)
        cell_editor(sheet, f"{draft.key}.fleet", save)
        _buttons(draft, sheet)
    if file := new_file("Or upload a table of vehicles (CSV or xlsx).", f"{draft.key}.fleet-file", MAX_FILE_MB):
        draft.change("Load vehicles", lambda now: now.with_fleet(parse_fleet(file[1], now.answers.get("encoding"))))
        st.rerun()


def _buttons(draft: Draft, sheet: Sheet) -> None:
    key, present = f"{draft.key}.fleet-more.{len(sheet.header)}", match_fleet_columns(sheet.header)

    def wider(fleet: Sheet) -> Sheet:
        rows = [Row(number, [*cells, ""]) for number, cells in fleet.rows]
        return replace(fleet, header=[*fleet.header, st.session_state[key]], rows=rows)

    with st.container(horizontal=True, vertical_alignment="center"):
        labels = {field: FLEET_LABELS[field] for field in _MORE_COLUMNS if field not in present}
        add = if_changed(key, None, lambda: _change(draft, "Add a column to the vehicles", wider))
        label = "Add a column"
        select(label, labels, None, key, on_change=add, placeholder=label, label_visibility="collapsed", width=240)
        if draft.source.fleet:
            discarding = ("Discard the vehicles", lambda source: with_known_columns(source.with_fleet(None)))
            st.button("Discard these vehicles", on_click=draft.change, args=discarding, type="tertiary")


def _start_typing(draft: Draft, reading: Reading) -> None:
    """Start a table of vehicles whose first row has the known capacity and count, as an example."""
    instance = reading.instance
    capacity = f"{instance.capacity:.10g}" if instance and instance.capacity < float("inf") else ""
    usual = max(draft.vehicles_in_use, 3)
    count = str(instance.max_vehicles if instance and instance.max_vehicles and instance.is_plain else usual)
    fleet = Sheet(TEXT, _FIRST_COLUMNS, [Row(1, ["Van", "", count, capacity, "", ""])], is_typed=True)
    overruling = dict.fromkeys(("capacity", "vehicles"))
    for name in overruling:
        draft.asked.pop(name, None)
    draft.change("Type the vehicles", lambda source: source.answered(**overruling).with_fleet(fleet))


def _change(draft: Draft, step: str, edit: Callable[[Sheet], Sheet]) -> None:
    def change(source: Source) -> Source:
        fleet = fleet_of(source)
        if fleet is None:
            raise InputError("The table of vehicles was discarded in another tab.")
        edited = edit(fleet)
        return source if edited is fleet else replace(source, fleet=replace(edited, is_typed=True))

    draft.change(step, change)
