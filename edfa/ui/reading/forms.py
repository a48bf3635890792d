"""The fields in which a viewer changes an answer, or adds a file."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from edfa.io.reader.options import PREFERENCES, RULES
from edfa.io.text.files import MAX_FILE_MB
from edfa.io.text.numbers import parse_number
from edfa.model.errors import InputError
from edfa.planning.source import Attachment
from edfa.search.settings import Setting
from edfa.ui.reading.draft import Draft
from edfa.ui.widgets.inputs import if_changed, new_file, select, synced_key
from edfa.ui.widgets.outputs import in_columns, notice

VEHICLE_ANSWERS = ("capacity", "vehicles", "blank_capacity")
MATRIX_ANSWERS = ("matrix_unit", "matrix_origins", "missing_legs")
_DAY_ANSWERS = ("depot", "depot_hours", "speed", "detour", "service", "day")
EXAMPLES = {"depot": "an id, an address, or 52.07, 5.09", "depot_hours": "7:00-18:00"}
_AUTOMATIC = "automatic"


def answer_field(draft: Draft, name: str, placeholder: str = _AUTOMATIC) -> None:
    rule, value = RULES[name], draft.source.answers.get(name)
    label, shown = rule.label, as_shown(rule, value)
    key, refusal = synced_key(f"{draft.key}.{name}", shown), f"{draft.key}.{name}.refusal"

    def answer() -> None:
        try:
            given = as_answer(rule, st.session_state[key])
        except ValueError as error:
            st.session_state[refusal] = f"The answer was not changed: {error}"
        else:
            draft.change(f'Change the answer "{label}"', lambda source: source.answered(**{name: given}))

    options: dict[str, Any] = {"key": key, "help": rule.help, "on_change": if_changed(key, shown, answer)}
    if rule.kind is bool:
        st.toggle(label, shown, **options)
    elif rule.choices and value is None:
        st.selectbox(label, rule.choices, None, rule.choice_label, placeholder=placeholder, **options)
    elif rule.choices:
        select(label, choice_labels(rule) | {"": _AUTOMATIC.capitalize()}, value, **options)
    else:
        # Numbers are typed as text, since Streamlit's field for numbers cannot be emptied once it has a default.
        st.text_input(label, shown, placeholder=EXAMPLES.get(name, placeholder), **options)
    if cause := st.session_state.pop(refusal, ""):
        notice(cause)


def choice_labels(rule: Setting) -> dict[str, str]:
    return {choice: rule.choice_label(choice) for choice in rule.choices}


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
    if rule.low is not None and number < rule.low:
        raise InputError(f"{rule.label} must be at least {rule.low:,}.")
    if rule.high is not None and number > rule.high:
        raise InputError(f"{rule.label} must be at most {rule.high:,}.")
    if rule.kind is int and not number.is_integer():
        raise InputError(f"{rule.label} must be a whole number.")
    return rule.kind(number)


def answer_fields(draft: Draft, names: Iterable[str]) -> None:
    """Draw a field for each of these answers, unless its field already stands above the tabs."""
    for name, column in in_columns([name for name in names if name not in draft.asked], 4):
        with column:
            answer_field(draft, name)


def other_settings(draft: Draft) -> None:
    answer_fields(draft, _DAY_ANSWERS)
    shown_elsewhere = {*_DAY_ANSWERS, *VEHICLE_ANSWERS, *MATRIX_ANSWERS, *PREFERENCES}
    shown_elsewhere |= {"sheet", "encoding", "road_factor"}
    st.markdown("**Units and formats.** Change these only if your file was read wrongly.")
    answer_fields(draft, (name for name in RULES if name not in shown_elsewhere))


def extra_file(draft: Draft, role: str, label: str) -> None:
    """Draw an uploader for a further file. The source keeps that file, even when the uploader is reset."""
    if file := new_file(label, f"{draft.key}.{role}", MAX_FILE_MB):
        draft.change("Add a file", lambda source: source.with_file(role, Attachment.of(*file)))
        st.rerun()
    if role in draft.source.files:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"The file in use is {draft.source.files[role].name}")
            removal = ("Remove a file", lambda source: source.with_file(role, None))
            st.button("Remove", f"{draft.key}.remove.{role}", on_click=draft.change, args=removal, type="tertiary")
