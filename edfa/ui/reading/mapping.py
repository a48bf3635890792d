"""The Columns tab: the first rows of each table, with select boxes for the table's role and each column's field."""

from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from edfa.io.addresses.table import address_columns
from edfa.io.parse.sheet import Join, Sheet, Use
from edfa.io.reader import Reading
from edfa.io.reader.cells import Cells
from edfa.io.reader.guess.needs import skill_field
from edfa.io.reader.options import COLUMN_ANSWERS, FIELDS_OF, SKILL
from edfa.io.reader.questions import UNUSED, with_column
from edfa.io.text.files import MAX_FILE_MB
from edfa.model.problem.rules import MAX_LOAD_KINDS
from edfa.model.words import shortened
from edfa.planning.reading import with_table_choices, with_tables, without_table
from edfa.planning.source import Source
from edfa.ui.reading.draft import Draft
from edfa.ui.reading.labels import FLEET_LABELS, STOP_LABELS
from edfa.ui.reading.sources import attachments
from edfa.ui.widgets.inputs import if_changed, new_files, select, synced_key
from edfa.ui.widgets.text import escaped

ROLE_LABELS = {
    "stops": "The stops",
    "details": "Details of the stops",
    "vehicles": "The vehicles",
    "depots": "The depots",
    "times": "A matrix of travel times",
    "distances": "A matrix of distances",
    "unused": "Nothing for the plan",
}
_ENCODINGS = {
    "utf_8": "Unicode",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
}
_NUMBERED_FIELDS = {"demand": "Load", "pickup": "Pickup for load", "capacity": "Capacity for load"}
_SHOWN_ROWS = 3
_COLUMN_WIDTH = 156  # pixels


def show(draft: Draft, sheet: Sheet, reading: Reading) -> None:
    tables = reading.columns.tables if reading.columns else []
    by_role, roles = {cells.role: cells for cells in tables}, list(ROLE_LABELS)
    st.caption(
        "The box above each column says how the plan uses that column. Change any box that is wrong. "
        "Any column can be printed on the drivers' sheets."
    )
    if not tables:
        forgetting = dict.fromkeys([*COLUMN_ANSWERS.values(), "ignore"])
        edit = ("Forget the choices of columns", lambda source: source.answered(**forgetting))
        st.button("Forget my choices of columns", on_click=draft.change, args=edit)
    for use in sorted(sheet.uses, key=lambda use: roles.index(use.role)):
        join = next((join for join in sheet.joins if join.name == use.table.name), None)
        if len(sheet.uses) > 1:
            _role_and_key_boxes(draft, sheet, use, join)
        cells = by_role.get("stops" if join else use.role)
        if cells is None or (use.role == "vehicles" and draft.source.fleet):
            rows = [row.cells[:12] for row in use.table.top[: _SHOWN_ROWS + 1]]
            st.html(_preview(rows, is_used=False) if rows else "<p></p>")
            continue
        joined = {column for one in sheet.joins for column in one.columns} if use.role == "stops" else set()
        own = [column for column in range(len(cells.sheet.header)) if column not in joined]
        _field_boxes(draft, cells, join.columns if join else own, reading)
    if "vehicles" in by_role and (draft.source.fleet or not any(use.role == "vehicles" for use in sheet.uses)):
        st.markdown("**The vehicles**")
        _field_boxes(draft, by_role["vehicles"], range(len(by_role["vehicles"].sheet.header)), reading)
    _file_and_encoding_controls(draft, sheet)


def _select_box(
    draft: Draft,
    label: str,
    name: str,
    choices: dict[str, str],
    present: str,
    edit: Callable[[str, Source], Source],
    **options: Any,
) -> None:
    """Show a select box whose value is kept in the source. `edit` saves a new choice."""
    key = synced_key(f"{draft.key}.{name}", present)
    on_change = if_changed(key, present, lambda: draft.change(f"Change {label}", partial(edit, st.session_state[key])))
    select(escaped(label), choices, present, key, on_change=on_change, **options)


def _role_and_key_boxes(draft: Draft, sheet: Sheet, use: Use, join: Join | None) -> None:
    name = use.table.name

    def give_role(role: str, source: Source) -> Source:
        roles = source.answers.get("roles", {})
        if role == "stops":
            return with_table_choices(source, sheet=name, roles={one: old for one, old in roles.items() if one != name})
        roles = {one: old for one, old in roles.items() if old != role or role in ("details", "unused")}
        chosen = None if name == sheet.name else source.answers.get("sheet")
        return with_table_choices(source, sheet=chosen, roles=roles | {name: role})

    def give_key(title: str, source: Source) -> Source:
        return with_table_choices(source, keys=source.answers.get("keys", {}) | {name: title})

    with st.container(horizontal=True, vertical_alignment="center", key=f"table-{sheet.uses.index(use)}"):
        st.html(f"<b>{escape(shortened(name, 60))}</b> holds", width="content")
        hidden = {"label_visibility": "collapsed", "width": 240}
        _select_box(draft, f"what {name} holds", f"role.{name}", ROLE_LABELS, use.role, give_role, **hidden)
        if join:
            st.html("and is matched to the stops by the column", width="content")
            titles = {title: title for title in sheet.header[: join.columns.start]}
            _select_box(draft, f"the key to {name}", f"key.{name}", titles, sheet.header[join.key], give_key, **hidden)
        if any(file.name == use.table.file for file in draft.source.tables()[1:]) and use.role != "stops":
            removal = ("Remove a file", partial(without_table, name=use.table.file))
            key = f"{draft.key}.remove.{name}"
            st.button("Remove its file", key, on_click=draft.change, args=removal, type="tertiary")


def field_labels(cells: Cells, column: int, tables: Sequence[Cells]) -> dict[str, str]:
    """Return the label of each field that this column can have. One more kind of load is always offered."""
    known = FLEET_LABELS if cells.role == "vehicles" else STOP_LABELS
    labels = {UNUSED: "Not used"} | {field: label for field, label in known.items() if field in FIELDS_OF[cells.role]}
    used = {field for one in tables for field in one.columns}
    kinds = max([1, *(int(field[-1]) for field in used if field[:-2] in _NUMBERED_FIELDS and field[-1].isdigit())])
    for stem, label in _NUMBERED_FIELDS.items():
        for number in range(2, min(kinds + 1, MAX_LOAD_KINDS) + 1) if stem in labels else ():
            labels.setdefault(f"{stem}_{number}", f"{label} {number}")
    labels |= {field: "Status" for field, own in cells.columns.items() if own == column and field.startswith("status")}
    skills = {field for field in used if field.startswith(SKILL)}
    if cells.role != "depots" and (cells.is_yes_or_no(column) or column in map(cells.columns.get, skills)):
        labels |= {field: field.capitalize() for field in sorted({*skills, skill_field(cells.sheet.header[column])})}
    return labels


def _field_boxes(draft: Draft, cells: Cells, columns: Sequence[int], reading: Reading) -> None:
    assert reading.columns
    fields = dict.fromkeys(address_columns(cells.sheet, reading.options) if cells.role == "stops" else (), "address")
    fields |= {column: field for field, column in cells.columns.items()}

    def give_field(title: str, field: str, source: Source) -> Source:
        return source.answered(**with_column(source.answers, cells.role, title, field))

    with st.container(horizontal=True, gap="xsmall"):
        for column in columns:
            title, field = cells.sheet.header[column], fields.get(column, UNUSED)
            with st.container(width=_COLUMN_WIDTH, gap="xxsmall"):
                labels, name = field_labels(cells, column, reading.columns.tables), f"{cells.role}.{column}"
                label = f"what the column {title} of the {cells.role} holds"
                _select_box(draft, label, name, labels, field, partial(give_field, title), label_visibility="collapsed")
                rows = [[title], *([row.cells[column]] for row in cells.sheet.rows[:_SHOWN_ROWS])]
                st.html(_preview(rows, is_used=field != UNUSED))


def _preview(rows: list[list[str]], is_used: bool) -> str:
    lines = ("".join(f'<td title="{escape(cell[:200])}">{escape(cell[:60])}</td>' for cell in row) for row in rows)
    return f'<table class="edfa-preview{" used" * is_used}">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'


def _file_and_encoding_controls(draft: Draft, sheet: Sheet) -> None:
    if files := new_files("Add a file of customers, depots or vehicles.", f"{draft.key}.tables", MAX_FILE_MB):
        draft.change("Add a file", partial(with_tables, files=attachments(files)))
        st.rerun()
    if sheet.encoding:
        scripts = {name: f"{script} ({name})" for name, script in ({sheet.encoding: "Unicode"} | _ENCODINGS).items()}
        help = "Choose another encoding if some letters look wrong."
        _select_box(draft, "Encoding", "encoding", scripts, sheet.encoding, _with_encoding, help=help, width=300)


def _with_encoding(encoding: str, source: Source) -> Source:
    return with_table_choices(source, encoding=encoding)
