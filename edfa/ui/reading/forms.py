"""The fields in which a viewer changes an answer, or adds a file."""

from typing import Any

import streamlit as st

from edfa.io.reader.options import PREFERENCES, RULES
from edfa.io.text.files import MAX_FILE_MB
from edfa.io.text.numbers import parse_number
from edfa.model.problem.instance import Instance
from edfa.planning.source import Attachment
from edfa.search.settings import Setting
from edfa.ui.reading.draft import Draft
from edfa.ui.widgets.inputs import if_changed, new_file, synced_key
from edfa.ui.widgets.outputs import in_columns, notice

_LABELS = {
    "vehicles": "Fleet size",
    "speed": "Speed (km/h)",
    "service": "Default service (min)",
    "road_factor": "Multiply the times by",
    "detour": "Detour factor",
    "small_hours": "1:00 means",
    "margin": "Time to spare before a stop closes (min)",
    "late_cost": "Cost of a minute late",
    "max_late": "Most minutes late",
    "balance": "Even out the hours",
    "first_priority": "Most important number",
    "missing_legs": "A gap in the matrix",
    "blank_capacity": "A blank capacity means",
    "matrix_origins": "The matrix's origins",
    "reversed_windows": "A window such as 16:00-14:00",
}
EXAMPLES = {"depot": "an id, an address, or 52.07, 5.09", "depot_hours": "7:00-18:00"}
_AUTOMATIC = "as read"


def label_of(name: str) -> str:
    return _LABELS.get(name, RULES[name].label)


def answer_field(draft: Draft, name: str, placeholder: str = _AUTOMATIC) -> None:
    rule, value, label = RULES[name], draft.source.answers.get(name), label_of(name)
    shown = as_shown(rule, value)
    key, refusal = synced_key(f"{draft.key}.{name}", shown), f"{draft.key}.{name}.refusal"

    def answer() -> None:
        try:
            given = as_answer(rule, st.session_state[key])
        except ValueError as error:
            st.session_state[refusal] = f"This was not changed: {error}"
        else:
            draft.change(f"Set {label.lower()}", lambda source: source.answered(**{name: given}))

    options: dict[str, Any] = {"key": key, "help": rule.help, "on_change": if_changed(key, shown, answer)}
    if rule.kind is bool:
        st.toggle(label, shown, **options)
    elif rule.choices and value is None:
        st.selectbox(label, rule.choices, None, placeholder=placeholder, **options)
    elif rule.choices:
        st.selectbox(label, [*rule.choices, ""], rule.choices.index(value), lambda one: one or _AUTOMATIC, **options)
    else:
        # Numbers are typed as text, since Streamlit's field for numbers cannot be emptied once it has a default.
        st.text_input(label, shown, placeholder=EXAMPLES.get(name, placeholder), **options)
    if cause := st.session_state.pop(refusal, ""):
        notice(cause)


def as_shown(rule: Setting, value: Any) -> Any:
    if rule.kind is bool:
        return bool(value)
    if value is None:
        return None if rule.choices else ""
    return value if rule.kind is str else f"{value:.15g}"


def as_answer(rule: Setting, entered: Any) -> Any:
    """Return the answer that the user has entered, or None if they have cleared it."""
    if rule.kind is bool:
        return entered
    if entered is None or not entered.strip():
        return None
    if rule.kind is str:
        return entered
    number = parse_number(entered.strip(), None)
    return rule._replace(name=label_of(rule.name)).validate(int(number) if number.is_integer() else number)


def other_settings(draft: Draft) -> None:
    shown_elsewhere = {*draft.asked, "sheet", "encoding", "road_factor", *PREFERENCES}
    names = [name for name in RULES if name not in shown_elsewhere]
    if isinstance(draft.table, Instance):
        names = ["capacity", "vehicles"] if draft.table.is_plain else []
    for name, column in in_columns(names, 4):
        with column:
            answer_field(draft, name)


def extra_file(draft: Draft, role: str, label: str) -> None:
    """Draw an uploader for a further file. The source keeps that file, even when the uploader is reset."""
    if file := new_file(label, f"{draft.key}.{role}", MAX_FILE_MB):
        draft.change("Add a file", lambda source: source.with_file(role, Attachment.of(*file)))
        st.rerun()
    if role in draft.source.files:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"In use: {draft.source.files[role].name}")
            removal = ("Remove a file", lambda source: source.with_file(role, None))
            st.button("Remove", f"{draft.key}.remove.{role}", on_click=draft.change, args=removal, type="tertiary")
