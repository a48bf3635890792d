"""Proposes a mapping for a table of results. Each answer of the user takes the place of a guess."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from edfa.experiments.results import guess_measures as guess
from edfa.experiments.results.build import ResultCells, build, result_cells
from edfa.experiments.results.guess_roles import guess_roles, is_runs_layout
from edfa.experiments.results.guess_rows import SUMMARY, guess_repeats, guess_rows
from edfa.experiments.results.mapping import THEN, Answers, Column, Layout, Mapping, Question, Role
from edfa.experiments.results.sheet import ResultSheet
from edfa.io.parse.grid import Grid, Table, tables_in
from edfa.model.errors import InputError
from edfa.model.words import listing, quoted

_MOST_SHEETS = 8  # So many sheets of a workbook are searched for results.


class Proposal(NamedTuple):
    sheet: ResultSheet
    mapping: Mapping  # It holds the likely answer to each question.
    questions: list[Question]
    algorithms: list[str]  # all algorithms that could be tested
    measures: list[str]  # all measures that could rank the algorithms


def propose(data: bytes, answers: Answers) -> Proposal:
    """Guess how to read a file. In a workbook, take the sheet that the user named, or look for sheets with results."""
    tables = tables_in(data)
    visible = {table.sheet: table for table in tables if not table.is_hidden}
    if answers.sheet:
        if answers.sheet not in visible:
            others = listing(filter(None, visible)) or "none"
            raise InputError(f"There is no visible sheet {quoted(answers.sheet)}. There is {others}.")
        return _propose(visible[answers.sheet].grid, answers)
    searched = list(visible)[:_MOST_SHEETS] if len(visible) > 1 else []
    found = [name for name in searched if _holds_results(visible[name])]
    proposal = _propose((visible[found[0]] if found else tables[0]).grid, answers)
    if len(found) > 1:
        text = f"The sheets {listing(map(quoted, found))} each hold results. Which should be tested?"
        proposal.questions.insert(0, Question("sheet", text, found[0]))
    return proposal


def _holds_results(table: Table) -> bool:
    with suppress(InputError):
        trial = _propose(table.grid, Answers())
        return len(build(trial.sheet, trial.mapping).mapping.algorithms) > 1
    return False


@dataclass
class _Dialogue:
    """The user's answers, and the questions that they leave open."""

    answers: Answers
    questions: list[Question] = field(default_factory=list)

    def settle(self, question: Question) -> Any:
        """Return the user's answer, or else the likely one. A guess that is in doubt is kept as a question."""
        if (answer := getattr(self.answers, question.argument)) is not None:
            return answer
        self.questions += [question] if question.text else []
        return question.likely


@np.errstate(all="ignore")  # A guess may overflow on huge numbers, and that does no harm.
def _propose(grid: Grid, answers: Answers) -> Proposal:
    whole = ResultSheet(grid, answers.decimal)
    roles, doubt = guess_roles(whole, answers.columns, answers.measure or "")
    dialogue = _Dialogue(answers, [doubt] if doubt.text else [])
    left_out = dialogue.settle(guess_rows(whole, roles))
    sheet = whole.without_rows(left_out, answers.decimal)
    mapping = Mapping(*_layout(sheet, roles, answers), left_out)
    if mapping.layout == "wide" and "run" not in roles:
        mapping = replace(mapping, repeated=dialogue.settle(guess_repeats(sheet, roles)))
    places = result_cells(sheet, mapping)
    offered = list(dict.fromkeys(name for name, _ in places))
    mapping = replace(mapping, algorithms=_algorithms(sheet, mapping, places, dialogue))
    tested = set(mapping.algorithms)
    all_are_plain = all((name, "") in places for name in tested)
    measures = list(dict.fromkeys(one for name, one in places if name in tested and (one or all_are_plain)))
    if mapping.layout != "runs":
        mapping = _with_measures(sheet, mapping, places, measures, dialogue)
    cell = sheet.ambiguous_number([k for k, column in enumerate(mapping.columns) if column.role == "result"])
    text = cell and f"{quoted(cell)} could be a decimal or have a thousands separator. Which is the decimal mark?"
    mark = "," if "," in cell and grid.delimiter != "," else "."
    mapping = replace(mapping, decimal=dialogue.settle(Question("decimal", text, mark if cell else None)))
    return Proposal(whole, mapping, dialogue.questions, offered, measures)


def _algorithms(sheet: ResultSheet, mapping: Mapping, places: ResultCells, dialogue: _Dialogue) -> list[str]:
    answers, columns = dialogue.answers, mapping.columns
    offered, measures = (list(dict.fromkeys(key[part] for key in places)) for part in (0, 1))
    if mapping.layout == "runs":
        return _as_in_table(answers.algorithms or offered, offered)
    uses = Counter(column.name for column in columns)
    plain = {one.name: k for k, one in enumerate(columns) if (one.name, "") in places and uses[one.name] == 1}
    numbers = pd.DataFrame({name: sheet.rough_numbers(k) for name, k in plain.items() if mapping.layout == "wide"})
    chosen = {columns[k].name for k, title in enumerate(sheet.titles) if answers.columns.get(title) == "result"}
    ranking = answers.measure or guess.guess_measures(list(filter(None, measures)), False).likely
    return _as_in_table(dialogue.settle(guess.guess_algorithms(offered, numbers, chosen, ranking)), offered)


def _with_measures(
    sheet: ResultSheet, mapping: Mapping, places: ResultCells, measures: list[str], dialogue: _Dialogue
) -> Mapping:
    def lacking(ranking: str) -> set[str]:
        """Return the algorithms without these measures. A column with no measure can stand for a main result."""
        wanted, may_be_plain = _as_in_table(ranking.split(THEN, 1), measures), guess.is_main_result(ranking)
        others = [name for name in mapping.algorithms if not (may_be_plain and (name, "") in places)]
        return {name for name in others for one in wanted if one in measures and (name, one) not in places}

    question = guess.guess_measures(measures, any(column.role == "measure" for column in mapping.columns))
    if lacking(question.likely):
        shared = guess.guess_measures([one for one in measures[:100] if not lacking(one)] or measures, False).likely
        question = Question("measure", "Not all algorithms have the same measures. Which should rank them?", shared)
    ranking = dialogue.settle(question)
    ranked = _as_in_table(ranking.split(THEN, 1), measures)
    untested = set() if dialogue.answers.algorithms else lacking(ranking)
    algorithms = [name for name in mapping.algorithms if name not in untested] or mapping.algorithms
    higher = [dialogue.settle(guess.guess_direction(ranked[:1] if ranked[0] else algorithms, sheet.caption))]
    higher += [guess.guess_direction([name]).likely for name in ranked[1:]]
    columns = list(mapping.columns)
    for k, (role, name, measure) in enumerate(columns if mapping.layout == "wide" else ()):
        if role == "result" and name not in algorithms:
            columns[k] = Column("ignored")
        elif role == "result" and not measure and ranked[0] in measures and (name, ranked[0]) not in places:
            columns[k] = Column(role, name, ranked[0] if guess.is_main_result(ranking) else "")
    return replace(mapping, columns=columns, algorithms=algorithms, measures=ranked, higher_is_better=higher)


def _layout(sheet: ResultSheet, roles: list[Role], answers: Answers) -> tuple[Layout, list[Column]]:
    results = [k for k, role in enumerate(roles) if role == "result"]
    layout: Layout = "long" if "algorithm" in roles else "wide"
    if is_runs_layout(sheet, roles) and not answers.measure:
        layout = "runs"
    elif layout == "long" and "problem" not in roles and not all(guess.is_measure(sheet.titles[k]) for k in results):
        layout = "transposed"
    columns = [Column(role) for role in roles]
    for k, (name, measure) in zip(results, guess.split_titles(sheet, results, answers.algorithms or ()), strict=True):
        if layout in ("long", "runs"):
            name, measure = "", "" if "measure" in roles and len(results) == 1 else sheet.titles[k]
        is_summary = layout == "transposed" and SUMMARY.fullmatch(name) and sheet.titles[k] not in answers.columns
        columns[k] = Column("ignored") if is_summary else Column("result", name, measure)
    return layout, columns


def _as_in_table(wanted: Sequence[str], offered: list[str]) -> list[str]:
    """Return the names as the table spells them. A measure without a name is called "result"."""
    spelled = {name.lower() or "result": name for name in offered} | {name: name for name in offered}
    return list(dict.fromkeys(spelled.get(name, spelled.get(name.lower(), name)) for name in wanted))
