"""The fields through which a viewer answers questions and corrects the reading."""

from dataclasses import replace
from typing import Any

import streamlit as st

from edfa.io.interpret.fleet import PREFERENCES
from edfa.io.interpret.options import RULES, Question, Reading
from edfa.io.parse.sheet import Sheet
from edfa.io.text.files import MAX_FILE_MB
from edfa.io.text.headers import FIELDS
from edfa.io.text.numbers import parse_number
from edfa.model.instance import Instance
from edfa.planning.source import Attachment, Columns, Source
from edfa.search.settings import Setting
from edfa.ui.reading.draft import Draft
from edfa.ui.widgets.inputs import if_changed, key_in_step, new_file
from edfa.ui.widgets.outputs import notice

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
}
_EXAMPLES = {"depot": "an id, an address, or 52.07, 5.09", "depot_hours": "7:00-18:00"}
_AUTOMATIC = "as read"
_NO_COLUMN = "(no column)"


def answer_field(draft: Draft, name: str, placeholder: str = _AUTOMATIC) -> None:
    rule, value, label = RULES[name], draft.source.answers.get(name), _LABELS.get(name, RULES[name].label)
    shown = _as_shown(rule, value)
    key, refusal = key_in_step(f"{draft.key}.{name}", shown), f"{draft.key}.{name}.refusal"

    def answer() -> None:
        try:
            given = _as_answer(rule, st.session_state[key])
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
        st.selectbox(label, [*rule.choices, _AUTOMATIC], rule.choices.index(value), **options)
    else:
        # Numbers too, since Streamlit's field for them cannot be emptied once it has a default.
        st.text_input(label, shown, placeholder=_EXAMPLES.get(name, placeholder), **options)
    if cause := st.session_state.pop(refusal, ""):
        notice(cause)


def _as_shown(rule: Setting, value: Any) -> Any:
    if rule.kind is bool:
        return bool(value)
    if rule.choices:
        return value
    if value is None:
        return ""
    return value if rule.kind is str else f"{value:.15g}"


def _as_answer(rule: Setting, entered: Any) -> Any:
    """None takes the answer back."""
    if rule.kind is bool:
        return entered
    if entered in (None, _AUTOMATIC) or not entered.strip():
        return None
    if rule.kind is str:
        return entered
    number = parse_number(entered.strip(), None)
    return rule.validate(int(number) if number.is_integer() else number)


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
            "Go on without it", f"{draft.key}.ignore.{question.suggestion}", on_click=_ignore, args=(draft, question)
        )
    elif is_open and isinstance(draft.table, Sheet):
        st.text("Some headers are new to us. Which column holds what?")
        map_columns(draft, "columns", FIELDS, draft.table, question.suggestion, is_asked=True)


def _ignore(draft: Draft, question: Question) -> None:
    def edit(source: Source) -> Source:
        return replace(source, ignore=tuple(dict.fromkeys([*source.ignore, question.suggestion])))

    draft.change("Go on without a column", edit)


def offer_service_column(draft: Draft, reading: Reading) -> None:
    """A column that is only called Minutes might be anything, but is most likely this."""
    titles = draft.table.header if isinstance(draft.table, Sheet) else []
    unused = [title for title in titles if title not in (*reading.columns.values(), *draft.source.ignore)]
    title = next((title for title in unused if title.lower() in ("minutes", "mins", "min")), None)
    if title and "service" not in {**reading.columns, **draft.source.columns}:
        st.button(
            f"Use the column {title} as the time at each stop",
            on_click=draft.add_columns,
            args=("Choose columns", "columns", {"service": title}),
        )


def other_settings(draft: Draft) -> None:
    names = [
        name
        for name in RULES
        if name not in draft.asked and name not in ("sheet", "encoding", "road_factor", *PREFERENCES)
    ]
    if isinstance(draft.table, Instance):
        names = [] if draft.table.rules else ["capacity", "vehicles"]
    for first in range(0, len(names), 4):
        for name, column in zip(names[first : first + 4], st.columns(4), strict=False):
            with column:
                answer_field(draft, name)


def column_mapping(draft: Draft, sheet: Sheet, reading: Reading | None) -> None:
    found = reading.columns if reading else draft.source.columns
    map_columns(draft, "columns", FIELDS, sheet, {field: found.get(field) for field in FIELDS})


def ignored_columns(draft: Draft, sheet: Sheet) -> None:
    fleet, ignore = draft.source.fleet, draft.source.ignore
    key = f"{draft.key}.ignored.{ignore}"

    def choose() -> None:
        draft.set("Choose the columns to go on without", ignore=tuple(st.session_state[key]))

    st.multiselect(
        "Columns to go on without",
        list(dict.fromkeys([*sheet.all_headers(), *(fleet.header if fleet else ()), *ignore])),
        ignore,
        key=key,
        on_change=if_changed(key, list(ignore), choose),
        placeholder="none",
    )


def map_columns(
    draft: Draft, which: str, labels: dict[str, str], sheet: Sheet, shown: Columns, is_asked: bool = False
) -> None:
    """A form that adds to one of the source's mappings from field to header."""
    form = f"{draft.key}.{which}.{is_asked}"
    shown = {field: header if header in sheet.header else None for field, header in shown.items()}
    choices, fields = [_NO_COLUMN, *dict.fromkeys(sheet.header)], list(shown)
    keys = {field: f"{form}.{field}.{shown[field]}" for field in fields}

    def apply() -> None:
        picked = {
            field: None if st.session_state[key] == _NO_COLUMN else st.session_state[key] for field, key in keys.items()
        }
        chosen = {field: header for field, header in picked.items() if is_asked or header != shown[field]}
        draft.add_columns("Choose columns", which, chosen)

    with st.form(form, border=False):
        width = 3 if is_asked else 5
        for first in range(0, len(fields), width):
            for field, column in zip(fields[first : first + width], st.columns(width), strict=False):
                column.selectbox(labels[field], choices, choices.index(shown[field] or _NO_COLUMN), key=keys[field])
        st.form_submit_button("Use these columns", on_click=apply, type="primary" if is_asked else "secondary")


def extra_file(draft: Draft, role: str, label: str) -> None:
    """A file that belongs to the source, and stays with it when the uploader is reset."""
    if file := new_file(label, f"{draft.key}.{role}", MAX_FILE_MB):
        draft.change("Add a file", lambda source: source.with_file(role, Attachment.of(*file)))
        st.rerun()
    if role in draft.source.files:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"In use: {draft.source.files[role].name}")
            removal = ("Remove a file", lambda source: source.with_file(role, None))
            st.button("Remove", f"{draft.key}.remove.{role}", on_click=draft.change, args=removal, type="tertiary")
