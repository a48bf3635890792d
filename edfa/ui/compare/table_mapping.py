"""The controls that show and change how an uploaded table of results is read."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from edfa.experiments.publish.printable_table import Table
from edfa.experiments.results.build import Results
from edfa.experiments.results.mapping import THEN, Answers
from edfa.experiments.results.propose import Proposal, propose
from edfa.experiments.results.runs import has_run_columns
from edfa.experiments.results.sheet import row_label
from edfa.model.errors import InputError
from edfa.model.words import quoted, shortened
from edfa.ui.widgets.inputs import if_changed, select
from edfa.ui.widgets.outputs import notice

_ROLES = {"problem": "Problem", "algorithm": "Algorithm", "measure": "Measure", "run": "Run"}
_ROLES |= {"result": "Results", "ignored": "Not used"}
_COLUMNS_IN_SIGHT = 24


@dataclass
class Upload:
    name: str
    data: bytes
    answers: Answers = field(default_factory=Answers)
    asked: dict[str, str] = field(default_factory=dict)  # the questions that wait for the button, by their argument
    key: str = field(default_factory=lambda: secrets.token_hex(4))
    proposal: Proposal | None = None  # The proposal and the results are kept until an answer changes.
    results: Results | None = None

    def answer(self, **changes: Any) -> None:
        if "sheet" in changes:  # The other answers and questions were about another table.
            self.answers, self.asked = Answers(), {name: self.asked[name] for name in self.asked.keys() & {"sheet"}}
        self.answers = replace(self.answers, **changes)
        self.key, self.proposal, self.results = secrets.token_hex(4), None, None


def show_mapping(table: Upload) -> Proposal:
    """Show all questions with their likely answers, and beside them the rest of the mapping."""
    try:
        table.proposal = table.proposal or propose(table.data, table.answers)
    except InputError as error:
        if not table.answers.sheet:
            raise
        notice(f"The sheet {quoted(table.answers.sheet)} cannot be read. {error}")
        table.answer(sheet=None)
    proposal = table.proposal = table.proposal or propose(table.data, table.answers)
    table.asked |= {question.argument: question.text for question in proposal.questions}

    def accept() -> None:
        table.asked = {}
        table.answer(**vars(table.answers) | {question.argument: question.likely for question in proposal.questions})

    left, right = st.columns(2) if table.asked else (st.container(),) * 2
    questions = left.container(border=True, gap="xsmall") if table.asked else left
    with right.expander("How the table is read", expanded=bool(table.asked) or len(proposal.mapping.algorithms) < 2):
        roles, row = st.container(), st.container(horizontal=True)

    def place(argument: str, otherwise: Any = row) -> Any:
        if argument not in table.asked:
            return otherwise
        questions.text(table.asked[argument])
        return questions.container(horizontal=otherwise is row)

    with place("columns", roles):
        _choose_roles(table, proposal)
    _choose_the_rest(table, proposal, place)
    if table.asked:
        questions.button("Test with these answers", type="primary", on_click=accept)
    return proposal


def _widget_options(
    table: Upload, name: str, shown: object, changes: Callable[[Any], Any] | None = None
) -> dict[str, Any]:
    """Return the arguments that make a widget set the answer `name`, or the `changes` that follow from its value."""
    key = f"compare.{table.key}.{name}"
    of_value = changes or (lambda value: {name: value})
    return {"key": key, "on_change": if_changed(key, shown, lambda: table.answer(**of_value(st.session_state[key])))}


def _choose_roles(table: Upload, proposal: Proposal) -> None:
    sheet, starts = proposal.sheet, range(0, len(proposal.sheet.titles), _COLUMNS_IN_SIGHT)
    start = st.selectbox("From column", starts, format_func=lambda k: str(k + 1), width=160) if len(starts) > 1 else 0
    cards = st.container(horizontal=True)
    for k, title in list(enumerate(sheet.titles))[start : start + _COLUMNS_IN_SIGHT]:

        def changes(role: str, title: str = title) -> dict[str, Any]:
            return {"columns": table.answers.columns | {title: role}, "algorithms": None, "measure": None}

        card, role = cards.container(width=140, gap="xxsmall"), proposal.mapping.columns[k].role
        options = _widget_options(table, f"role.{k}", role, changes)
        with card:
            select(f"Role of column {k + 1}", _ROLES, role, label_visibility="collapsed", **options)
        cells: list[list[object]] = [[shortened(row.cells[k], 16) or "–"] for row in sheet.rows[:3]]
        card.html(Table("", [shortened(title, 20)], cells).html())


def _answers_for_measure(name: str) -> dict[str, Any]:
    return {"measure": name or None, "higher_is_better": None}


def _choose_the_rest(table: Upload, proposal: Proposal, place: Callable[[str], Any]) -> None:
    sheet, mapping = proposal.sheet, proposal.mapping

    def ask(box: Any, name: str, label: str, texts: dict[Any, str], shown: object, changes: Any = None) -> None:
        with box:
            select(label, texts, shown, width=200, **_widget_options(table, name, shown, changes))

    if len(sheet.sheets) > 1:
        ask(place("sheet"), "sheet", "Sheet", {name: name for name in sorted(sheet.sheets)}, sheet.sheets[0])
    tested = [name for name in mapping.algorithms if name in proposal.algorithms]
    options = _widget_options(table, "algorithms", tested, lambda names: {"algorithms": names or None, "measure": None})
    place("algorithms").multiselect("Algorithms", proposal.algorithms, tested, width=416, **options)
    if len(proposal.measures) > 1:
        names = {name or "result": name or "result" for name in proposal.measures}
        first, second = [*(name or "result" for name in mapping.measures), "", ""][:2]
        box, usual = place("measure"), {"": "The runs' objective"} if has_run_columns(sheet) else {}
        ask(box, "measure", "Measure", usual | names, first, _answers_for_measure)
        if first:
            others = {"": "Nothing"} | {name: name for name in names if name != first}
            ask(box, "then", "Break ties by", others, second, lambda one: {"measure": first + (one and THEN + one)})
    if mapping.layout != "runs":
        ways = {False: "Lower", True: "Higher"}
        ask(place("higher_is_better"), "higher_is_better", "Better is", ways, mapping.higher_is_better[0])
    if "repeated" in table.asked or table.answers.repeated:
        kinds = {"runs": "Runs of one problem", "problems": "Different problems"}
        ask(place("repeated"), "repeated", "Rows of the same name are", kinds, mapping.repeated)
    left_out = set(mapping.left_out)
    rows = {row.number: row_label(row) for row in sheet.rows[:2000] + sheet.rows[-20:]}
    rows |= {row.number: row_label(row) for row in sheet.rows if row.number in left_out}
    shown = [number for number in rows if number in left_out]
    options = _widget_options(table, "leave_out", shown) | {"placeholder": "None", "width": 416}
    place("leave_out").multiselect("Rows left out", list(rows), shown, rows.get, **options)
    marks = {"": "As in the file", ".": "Point: 1.5", ",": "Comma: 1,5"}
    ask(place("decimal"), "decimal", "Decimal mark", marks, mapping.decimal or "")
