"""The Vehicles tab: the fleet's table, from the file, from a file of its own, or typed."""

from dataclasses import replace

import streamlit as st

from edfa.io.interpret.fleet import PREFERENCES
from edfa.io.interpret.options import Reading
from edfa.io.parse.fleet_table import parse_fleet
from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.io.text.files import MAX_FILE_MB
from edfa.io.text.fleet_headers import FLEET_FIELDS, match_fleet_columns
from edfa.model.errors import InputError
from edfa.ui.upload import forms
from edfa.ui.upload.draft import Draft
from edfa.ui.widgets.inputs import new_file
from edfa.ui.widgets.outputs import notice

_FIRST_COLUMNS = ["vehicle", "driver", "count", "capacity", "shift_start", "shift_end"]
_MORE_COLUMNS = (
    *_FIRST_COLUMNS,
    *("break_minutes", "break_window", "start", "end", "skills", "max_duration", "max_distance", "max_stops"),
    *("fixed_cost", "distance_cost", "hour_cost"),
)
_HELP = (
    "A row for each vehicle, or one with a count for several that are alike. An empty cell sets no limit. "
    "Start and end are a depot's id or a position; an end of none means no return."
)


def show(draft: Draft, reading: Reading | None) -> None:
    if isinstance(draft.parsed, Sheet):
        _table(draft, reading)
    for name, column in zip(PREFERENCES, st.columns(4, vertical_alignment="bottom"), strict=False):
        with column:
            forms.answer_field(draft, name, "none")


def _table(draft: Draft, reading: Reading | None) -> None:
    assert isinstance(draft.parsed, Sheet)
    sheet = draft.fleet or draft.parsed.fleet_sheet or (reading.fleet if reading else None)
    if sheet is None:
        st.caption("All vehicles are alike so far. To plan for the ones that you really have, list them.")
        st.button("Type the vehicles", icon=":material/local_shipping:", on_click=_start_typing, args=(draft, reading))
    else:
        st.caption(_HELP)
        forms.cell_editor(
            sheet, f"upload.{draft.key}.fleet.{draft.fleet_version}", lambda rows: _edit(draft, sheet, rows)
        )
        _buttons(draft, sheet)
        with st.expander("Which column holds what"):
            found = reading.fleet_columns if reading and reading.fleet_columns else draft.fleet_columns
            shown = {field: found.get(field) for field in FLEET_FIELDS}
            forms.map_columns(draft.fleet_columns, FLEET_FIELDS, sheet, shown, f"upload.{draft.key}.fleet-columns")
    if file := new_file("Or a table of vehicles (CSV or xlsx).", f"upload.{draft.key}.fleet-file", MAX_FILE_MB):
        try:
            draft.replace_fleet(parse_fleet(file[1], draft.answers.get("encoding")))
            st.rerun()
        except InputError as error:
            notice(error)


def _buttons(draft: Draft, sheet: Sheet) -> None:
    key, present = f"upload.{draft.key}.fleet-more.{draft.fleet_version}", match_fleet_columns(sheet.header)

    def add_column() -> None:
        rows = [Row(number, [*cells, ""]) for number, cells in sheet.rows]
        wider = replace(sheet, header=[*sheet.header, st.session_state[key]], rows=rows, is_typed=True)
        draft.replace_fleet(wider, draft.fleet_columns)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Add a column",
            [field for field in _MORE_COLUMNS if field not in present],
            None,
            FLEET_FIELDS.__getitem__,
            key,
            on_change=add_column,
            placeholder="Add a column",
            label_visibility="collapsed",
            width=240,
        )
        if draft.fleet:
            st.button("Discard these vehicles", on_click=draft.replace_fleet, args=(None,), type="tertiary")


def _start_typing(draft: Draft, reading: Reading | None) -> None:
    """With what is known already, so that the first row shows how it is done."""
    instance = reading.instance if reading else None
    capacity = f"{instance.capacity:.10g}" if instance and instance.capacity < float("inf") else ""
    count = str(instance.max_vehicles if instance and instance.max_vehicles and not instance.rules else 3)
    for name in ("capacity", "vehicles"):  # which would overrule the table
        draft.answers.pop(name, None)
        draft.asked.pop(name, None)
        st.session_state.pop(f"upload.{draft.key}.{name}", None)
    draft.replace_fleet(Sheet("table", _FIRST_COLUMNS, [Row(1, ["Van", "", count, capacity, "", ""])], is_typed=True))


def _edit(draft: Draft, sheet: Sheet, rows: list[Row]) -> None:
    draft.fleet = replace(sheet, rows=rows, is_typed=True)
