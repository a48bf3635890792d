"""An editable table. Each change is saved cell by cell, so that it does not undo changes from another tab."""

from collections.abc import Callable
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any

import pandas as pd
import streamlit as st

from edfa.io.parse.sheet import Sheet
from edfa.planning.source import CellEdits

Cells = dict[int, str]  # by column
MakeEdits = Callable[[int], CellEdits]  # given the first number that is free for a new row


@dataclass
class _Editor:
    """The state of one editor. Streamlit reports all changes since the widget was made, so its first rows are kept."""

    first: Sheet
    version: int
    expected: Sheet  # what it shows by now
    cells: dict[int, Cells] = field(default_factory=dict)  # as last reported, by the row's number
    deleted: frozenset[int] = frozenset()
    added: list[tuple[int | None, Cells]] = field(default_factory=list)  # a row gets its number once it has content


def cell_editor(sheet: Sheet, key: str, save: Callable[[MakeEdits], None]) -> None:
    editor: _Editor | None = st.session_state.get(f"{key}.editor")
    is_in_step = editor and (editor.expected.header, editor.expected.rows) == (sheet.header, sheet.rows)
    if editor is None or not is_in_step or f"{key}.{editor.version}" not in st.session_state:
        editor = st.session_state[f"{key}.editor"] = _Editor(sheet, editor.version + 1 if editor else 0, sheet)
    names, widget = [f"c{column}" for column in range(len(sheet.header))], f"{key}.{editor.version}"
    table = pd.DataFrame([row.cells for row in editor.first.rows], columns=names, dtype=str)
    table.insert(0, "Row", [row.number for row in editor.first.rows])
    titles = {name: st.column_config.TextColumn(title) for name, title in zip(names, sheet.header, strict=True)}
    st.data_editor(
        table,
        hide_index=True,
        num_rows="dynamic",
        disabled=["Row"],
        column_config=titles,
        key=widget,
        on_change=lambda: _save_changes(editor, st.session_state[widget], names, save),
        placeholder="",
    )


def _save_changes(editor: _Editor, report: dict[str, Any], names: list[str], save: Callable[[MakeEdits], None]) -> None:
    def cells_in(values: dict[str, Any]) -> Cells:
        return {names.index(name): str(values[name] or "").strip() for name in values.keys() & set(names)}

    rows = editor.first.rows
    cells = {rows[int(index)].number: cells_in(values) for index, values in report["edited_rows"].items()}
    for row in rows:
        # A cell that is typed back to its first value drops out of the report, and that is a change too.
        for column in editor.cells.get(row.number, {}):
            cells.setdefault(row.number, {}).setdefault(column, row.cells[column])
    deleted = frozenset(rows[int(index)].number for index in report["deleted_rows"])
    added = list(map(cells_in, report["added_rows"]))
    changed = {number: _changed_cells(editor.cells.get(number, {}), own) for number, own in cells.items()}
    known = _match_added_rows(editor.added, added)
    gone = (deleted - editor.deleted) | {number for number, _ in editor.added if number and number not in dict(known)}
    made: list[tuple[CellEdits, list[int | None]]] = []

    def make(free: int) -> CellEdits:
        edits, numbers = {number: own for number, own in changed.items() if own and number not in deleted}, []
        for (number, before), own in zip(known, added, strict=True):
            if number is None and any(own.values()):
                number, free = free, free + 1
            emptied = dict.fromkeys(before, "")  # an added row's cell drops out of the report when it is cleared
            if number is not None and (new := _changed_cells(before, emptied | own)):
                edits[number] = new
            numbers.append(number)
        made.append((CellEdits(edits, gone), numbers))
        return made[-1][0]

    save(make)
    if made:
        edits, numbers = made[-1]
        editor.expected = edits.applied_to(editor.expected)
        editor.cells, editor.deleted, editor.added = cells, deleted, list(zip(numbers, added, strict=True))


def _changed_cells(before: Cells, now: Cells) -> Cells:
    return {column: text for column, text in now.items() if before.get(column) != text}


def _match_added_rows(before: list[tuple[int | None, Cells]], now: list[Cells]) -> list[tuple[int | None, Cells]]:
    """Return the earlier number and cells of each added row. The rows' indexes shift when one of them is deleted."""
    if len(now) >= len(before):
        return before + [(None, {})] * (len(now) - len(before))
    old, new = ([tuple(sorted(own.items())) for own in rows] for rows in ([own for _, own in before], now))
    known: list[tuple[int | None, Cells]] = [(None, {})] * len(now)
    for first, second, size in SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks():
        known[second : second + size] = before[first : first + size]
    return known
