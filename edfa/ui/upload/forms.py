"""The fields through which a viewer answers questions and corrects the reading."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from edfa.io.interpret.columns import NO_GEOCODING
from edfa.io.interpret.fleet import PREFERENCES
from edfa.io.interpret.options import RULES, Question, Reading
from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.io.text.files import MAX_FILE_MB
from edfa.io.text.headers import FIELDS
from edfa.model.instance import Instance
from edfa.ui.upload.draft import Draft
from edfa.ui.widgets.inputs import new_file, setting_input
from edfa.ui.widgets.outputs import notice

_LABELS = {
    "vehicles": "Fleet size",
    "speed": "Speed (km/h)",
    "service": "Default service (min)",
    "detour": "Detour factor",
    "small_hours": "1:00 means",
    "late_cost": "Cost of a minute late",
    "max_late": "Most minutes late",
    "balance": "Even out the hours",
    "first_priority": "Most important number",
    "missing_legs": "A gap in the matrix",
}
_EXAMPLES = {"depot": "an id, or 52.07, 5.09", "depot_hours": "7:00-18:00"}
_AUTOMATIC = "as read"
_NO_COLUMN = "(no column)"


def answer_field(draft: Draft, name: str, placeholder: str = _AUTOMATIC) -> None:
    rule, key = RULES[name], f"upload.{draft.key}.{name}"
    options: dict[str, Any] = {
        "label": _LABELS.get(name, rule.label),
        "placeholder": _EXAMPLES.get(name, placeholder),
        "on_change": lambda: draft.answers.update(
            {name: st.session_state[key] if st.session_state[key] != "" else None}
        ),
    }
    if rule.kind is bool:
        del options["placeholder"]
    setting_input(rule, draft.answers.get(name, False if rule.kind is bool else None), key, **options)


def ask(draft: Draft, question: Question, is_open: bool) -> None:
    if question.option in RULES:
        left, right = st.columns([3, 2], vertical_alignment="bottom")
        left.text(question.text)
        hint = "such as" if question.option in ("day", "depot") else "probably"
        with right:
            answer_field(draft, question.option, f"{hint} {question.suggestion}" if question.suggestion else "")
    elif is_open and question.option == "ignore":
        st.text(question.text)
        st.button(
            "Go on without it",
            f"upload.ignore.{question.suggestion}",
            on_click=lambda: setattr(draft, "ignore", list(dict.fromkeys([*draft.ignore, question.suggestion]))),
        )
    elif is_open and isinstance(draft.parsed, Sheet):
        if question.text.startswith(NO_GEOCODING):
            notice(NO_GEOCODING, "warning")
        st.text("Some headers are new to us. Which column holds what?")
        map_columns(
            draft.columns, FIELDS, draft.parsed, question.suggestion, f"upload.{draft.key}.asked", is_asked=True
        )


def other_settings(draft: Draft) -> None:
    names = [name for name in RULES if name not in draft.asked and name not in ("sheet", "encoding", *PREFERENCES)]
    if isinstance(draft.parsed, Instance):
        names = [] if draft.parsed.rules else ["capacity", "vehicles"]
    for first in range(0, len(names), 4):
        for name, column in zip(names[first : first + 4], st.columns(4), strict=False):
            with column:
                answer_field(draft, name)


def column_mapping(draft: Draft, sheet: Sheet, reading: Reading | None) -> None:
    found = reading.columns if reading else draft.columns
    map_columns(draft.columns, FIELDS, sheet, {field: found.get(field) for field in FIELDS}, f"upload.{draft.key}.all")


def ignored_columns(draft: Draft, sheet: Sheet) -> None:
    key = f"upload.{draft.key}.ignored.{draft.ignore}"
    st.multiselect(
        "Columns to go on without",
        list(dict.fromkeys([*sheet.all_headers(), *(draft.fleet.header if draft.fleet else ()), *draft.ignore])),
        draft.ignore,
        key=key,
        on_change=lambda: setattr(draft, "ignore", st.session_state[key]),
        placeholder="none",
    )


def map_columns(
    chosen: dict[str, str | None],
    labels: dict[str, str],
    sheet: Sheet,
    shown: dict[str, str | None],
    form: str,
    is_asked: bool = False,
) -> None:
    """A form that adds to `chosen`, from field to header."""
    choices, fields = [_NO_COLUMN, *dict.fromkeys(sheet.header)], list(shown)
    keys = {field: f"{form}.{field}.{shown[field]}" for field in fields}

    def apply() -> None:
        picked = {
            field: None if st.session_state[key] == _NO_COLUMN else st.session_state[key] for field, key in keys.items()
        }
        chosen.update({field: header for field, header in picked.items() if is_asked or header != shown[field]})

    with st.form(form, border=False):
        width = 3 if is_asked else 5
        for first in range(0, len(fields), width):
            for field, column in zip(fields[first : first + width], st.columns(width), strict=False):
                column.selectbox(labels[field], choices, choices.index(shown[field] or _NO_COLUMN), key=keys[field])
        st.form_submit_button("Use these columns", on_click=apply, type="primary" if is_asked else "secondary")


def cell_editor(sheet: Sheet, key: str, set_rows: Callable[[list[Row]], None]) -> None:
    """The editor holds changes to the rows that it began with, so those stay fixed while it is on the page."""
    memory = f"upload.first_rows.{key.split('.')[2]}"
    if key not in st.session_state:
        st.session_state[memory] = sheet.rows
    first: list[Row] = st.session_state[memory]
    names = [f"c{column}" for column in range(len(sheet.header))]

    def apply() -> None:
        changes = st.session_state[key]
        rows = [Row(row.number, list(row.cells)) for row in first]
        last = max((row.number for row in first), default=0)
        added = [Row(last + 1 + k, [""] * len(names)) for k in range(len(changes["added_rows"]))]
        edits = [(rows[int(index)], cells) for index, cells in changes["edited_rows"].items()]
        for row, cells in [*edits, *zip(added, changes["added_rows"], strict=True)]:
            for name in cells.keys() & set(names):
                row.cells[names.index(name)] = (cells[name] or "").strip()
        kept = [row for index, row in enumerate(rows) if index not in changes["deleted_rows"]]
        set_rows([row for row in kept + added if any(row.cells)])

    table = pd.DataFrame([row.cells for row in first], columns=names, dtype=str)
    table.insert(0, "Row", [row.number for row in first])
    titles = {name: st.column_config.TextColumn(title) for name, title in zip(names, sheet.header, strict=True)}
    st.data_editor(
        table,
        hide_index=True,
        num_rows="dynamic",
        disabled=["Row"],
        column_config=titles,
        key=key,
        on_change=apply,
        placeholder="",
    )


def extra_file(draft: Draft, name: str, label: str) -> None:
    """A file that belongs to the draft, and stays with it when the uploader is reset."""
    if file := new_file(label, f"upload.{draft.key}.{name}", MAX_FILE_MB):
        draft.files[name] = file
        st.rerun()
    if name in draft.files:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"In use: {draft.files[name][0]}")
            st.button(
                "Remove", f"upload.remove.{name}", on_click=draft.files.__delitem__, args=(name,), type="tertiary"
            )
