"""The reader's questions, all in one form. The likely answers are filled in, so that one press accepts them."""

from functools import partial
from typing import Any

import streamlit as st

from edfa.io.parse.sheet import Sheet
from edfa.io.reader import Reading
from edfa.io.reader.options import COLUMN_ANSWERS, RULES, Answers
from edfa.io.reader.questions import Question
from edfa.planning.reading import CHOICES_OF_TABLES, with_table_choices
from edfa.planning.source import Source
from edfa.ui.reading import forms, mapping, roads
from edfa.ui.reading.draft import Draft
from edfa.ui.widgets.errors import keep_error
from edfa.ui.widgets.inputs import if_changed, select
from edfa.ui.widgets.outputs import notice
from edfa.ui.widgets.text import escaped

_DEPOT_HOURS = Question("depot_hours", "When is the depot open? Leave the field empty if the depot is always open.")
_ACTIONS = forms.choice_labels(RULES["hidden_rows"])
_LABELS = {"statuses": _ACTIONS, "roles": mapping.ROLE_LABELS}
_OFTEN_CHANGED = ("depot", "depot_hours", "capacity", "speed", "day")  # Their fields stay in sight once answered.
_SCROLL_TO_TOP = "<script>document.querySelector('[data-testid=stMain]')?.scrollTo(0, 0)</script>"


def show(draft: Draft, reading: Reading) -> None:
    questions = [one for one in reading.questions if one.option not in ("geocoder", "roads")]  # These have their own.
    if reading.asks("roads"):
        roads.ask_for_missing_times(draft)
    if reading.asks("depot") and not reading.asks("depot_hours") and "depot_hours" not in draft.source.answers:
        questions.insert([one.option for one in questions].index("depot") + 1, _DEPOT_HOURS)
    if draft.source.roads:
        draft.asked.pop("speed", None)
    draft.asked.update({one.option: one for one in questions if one.option in _OFTEN_CHANGED})
    with st.container():
        answered = [name for name in draft.asked if name not in (question.option for question in questions)]
        for name, column in zip(answered, st.columns(max(len(answered), 3)) if answered else (), strict=False):
            with column:
                forms.answer_field(draft, name, "")
        if st.session_state.pop(f"{draft.key}.answered", False):  # The form may have been longer than the screen.
            st.html(_SCROLL_TO_TOP, unsafe_allow_javascript=True)
    if questions:
        _form(draft, reading, questions)
    if "speed" in draft.asked:
        st.caption("Vehicles drive in straight lines at this speed. To use real roads, open the tab Roads below.")


def _form(draft: Draft, reading: Reading, questions: list[Question]) -> None:
    keys = {}
    for question in questions:
        if question.option in COLUMN_ANSWERS.values() and not question.subject:
            notice(f"{question.text} Choose the columns below, in the tab Columns.", "info")
        else:
            keys[f"{draft.key}.question.{question.option}.{question.subject}.{question.likely}"] = question
    if keys:
        with st.form(f"{draft.key}.questions"):
            st.markdown("**Please answer these questions before planning.**")
            for key, question in keys.items():
                left, right = st.columns([3, 2], vertical_alignment="center")
                left.text(question.text)
                with right:
                    _field(question, key, reading)
            st.form_submit_button("Use these answers", type="primary", on_click=_accept, args=(draft, keys))


def _field(question: Question, key: str, reading: Reading) -> None:
    option, likely = question.option, question.likely
    label = RULES[option].label if option in RULES else escaped(question.subject[:60])
    choices = _choices(question, reading)
    if option in ("accept", "ignore"):  # A position that is far off is more likely wrong than right.
        st.checkbox("Yes, go on", likely != "positions", key)
    elif choices:
        select(label, choices, likely, key)
    else:
        text = "" if likely is None else str(likely)
        st.text_input(label, text, key=key, placeholder=forms.EXAMPLES.get(option))


def _choices(question: Question, reading: Reading) -> dict[str, str]:
    """Return the label of each possible answer, or nothing if the answer is typed."""
    option, tables = question.option, reading.columns.tables if reading.columns else []
    sheet = tables[0].sheet if tables else Sheet("", [], [])
    for cells in (cells for cells in tables if COLUMN_ANSWERS[cells.role] == option):
        return mapping.field_labels(cells, cells.sheet.header.index(question.subject), tables)
    if option in _LABELS:
        return _LABELS[option]
    names = {"sheet": [use.table.name for use in sheet.uses], "keys": sheet.header}.get(option)
    if names:
        return {name: name for name in names}
    return forms.choice_labels(RULES[option]) if option in RULES else {}


def _accept(draft: Draft, questions: dict[str, Question]) -> None:
    given: list[tuple[Question, Any]] = []
    for key, question in questions.items():
        try:
            value = st.session_state.get(key)
            value = forms.as_answer(RULES[question.option], value) if question.option in RULES else value
        except ValueError as error:
            keep_error(f"{question.text} That answer was not used: {error}")
            continue
        if value not in (None, "") and value is not False:
            given.append((question, question.likely if value is True else value))

    def edit(source: Source) -> Source:
        answers: Answers = source.answers
        for question, value in given:
            answers = question.answered(answers, value)
        of_tables = {name: answers[name] for name in CHOICES_OF_TABLES if answers.get(name) != source.answers.get(name)}
        source = source.answered(**{name: one for name, one in answers.items() if name not in CHOICES_OF_TABLES})
        return with_table_choices(source, **of_tables) if of_tables else source

    draft.change("Answer the questions", edit)
    st.session_state[f"{draft.key}.answered"] = True


def show_meanings_of_words(draft: Draft) -> None:
    """Show what the user has said that statuses and slots mean, so that it can be changed."""

    def change(question: Question, key: str) -> None:
        def edit(source: Source) -> Source:
            answers = question.answered(source.answers, st.session_state[key])
            answers[question.option] = {word: one for word, one in answers[question.option].items() if one.strip()}
            return source.answered(**answers)

        draft.change(f"Say what {question.subject} means", edit)

    with st.container(horizontal=True):
        for option in ("statuses", "slots"):
            for word, meaning in draft.source.answers.get(option, {}).items():
                key, label = f"{draft.key}.{option}.{word}.{meaning}", f"{escaped(word)} means"
                on_change = if_changed(key, meaning, partial(change, Question(option, "", None, word), key))
                if option == "slots":
                    st.text_input(label, meaning, key=key, on_change=on_change, width=220)
                else:
                    select(label, _ACTIONS, meaning, key, on_change=on_change, width=220)
