"""Proposes a mapping for a table of results. Each answer of the user takes the place of a guess."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from edfa.experiments.results import guess_measures as guess
from edfa.experiments.results.build import build, places_of
from edfa.experiments.results.guess_roles import are_those_of_runs, guess_roles
from edfa.experiments.results.guess_rows import SUMMARY, guess_repeats, guess_rows
from edfa.experiments.results.mapping import THEN, Answers, Column, Layout, Mapping, Question, Role
from edfa.experiments.results.sheet import ResultSheet
from edfa.io.parse.grid import Grid, read_grid
from edfa.model.errors import InputError
from edfa.model.words import listing, quoted

_MOST_SHEETS = 8  # that are searched for results


class Proposal(NamedTuple):
    sheet: ResultSheet
    mapping: Mapping  # It holds the likely answer to each question.
    questions: list[Question]
    algorithms: list[str]  # all that could be tested
    measures: list[str]  # all that could rank


def propose(data: bytes, answers: Answers) -> Proposal:
    grid = read_grid(data, preferred=answers.sheet or "")
    if answers.sheet and answers.sheet not in grid.sheets[:1]:
        raise InputError(
            f"There is no visible sheet {quoted(answers.sheet)}. There is {listing(grid.sheets) or 'none'}."
        )
    found: dict[str, Grid] = {}
    for name in grid.sheets[:_MOST_SHEETS] if len(grid.sheets) > 1 and not answers.sheet else ():
        with suppress(InputError):
            other = read_grid(data, preferred=name)
            trial = _propose(other, Answers())
            if len(build(trial.sheet, trial.mapping).mapping.algorithms) > 1:
                found[other.sheets[0]] = other
    proposal = _propose(next(iter(found.values()), grid), answers)
    if len(found) > 1:
        text = f"The sheets {listing(map(quoted, found))} each hold results. Which should be tested?"
        proposal.questions.insert(0, Question("sheet", text, next(iter(found))))
    return proposal


@np.errstate(all="ignore")  # A guess may overflow on huge numbers, and that does no harm.
def _propose(grid: Grid, answers: Answers) -> Proposal:
    whole, questions = ResultSheet(grid, answers.decimal), list[Question]()

    def settle(question: Question) -> Any:
        """Return the user's answer, or else the likely one. A guess that is in doubt is kept as a question."""
        if (answer := getattr(answers, question.argument)) is not None:
            return answer
        questions.extend([question] if question.text else [])
        return question.likely

    roles, doubt = guess_roles(whole, answers.columns, answers.measure or "")
    questions += [doubt] if doubt.text else []
    left_out = settle(guess_rows(whole, roles))
    sheet = whole.part(left_out, answers.decimal)
    layout, columns = _layout(sheet, roles, answers)
    repeated = settle(guess_repeats(sheet, roles)) if layout == "wide" and "run" not in roles else "runs"
    places = places_of(sheet, Mapping(layout, columns, left_out, repeated))
    offered, every_measure = (list(dict.fromkeys(key[part] for key in places)) for part in (0, 1))
    uses = Counter(column.name for column in columns)
    plain = {one.name: k for k, one in enumerate(columns) if (one.name, "") in places and uses[one.name] == 1}
    numbers = pd.DataFrame({name: sheet.rough_numbers(k) for name, k in plain.items() if layout == "wide"})
    chosen = {columns[k].name for k, title in enumerate(sheet.titles) if answers.columns.get(title) == "result"}
    ranking = answers.measure or guess.guess_measures(list(filter(None, every_measure)), False).likely
    question = guess.guess_algorithms(offered, numbers, set(offered) if layout == "runs" else chosen, ranking)
    algorithms = _spelled(settle(question), offered)
    tested = set(algorithms)
    measures = list(dict.fromkeys(measure for name, measure in places if name in tested))
    if not all((name, "") in places for name in algorithms):
        measures = list(filter(None, measures))
    ranked, higher = [], []
    if layout != "runs":
        ranking = settle(guess.guess_measures(measures, "measure" in roles))
        ranked = _spelled(ranking.split(THEN, 1), measures)
        higher = [settle(guess.guess_direction(ranked[:1] if ranked[0] else algorithms, sheet.caption))]
        higher += [guess.guess_direction([name]).likely for name in ranked[1:]]
    for k, (role, name, measure) in enumerate(columns if layout == "wide" else ()):
        if role == "result" and name not in tested:
            columns[k] = Column("ignored")
        elif role == "result" and not measure and ranked[0] in measures and (name, ranked[0]) not in places:
            columns[k] = Column(role, name, ranked[0] if guess.is_main_result(ranking) else "")
    cell = sheet.ambiguous_number([k for k, column in enumerate(columns) if column.role == "result"])
    text = cell and f"{quoted(cell)} could be a decimal or have a thousands separator. Which is the decimal mark?"
    mark = "," if "," in cell and grid.delimiter != "," else "."
    decimal = settle(Question("decimal", text, mark if cell else None))
    mapping = Mapping(layout, columns, left_out, repeated, algorithms, ranked, higher, decimal)
    return Proposal(whole, mapping, questions, offered, measures)


def _layout(sheet: ResultSheet, roles: list[Role], answers: Answers) -> tuple[Layout, list[Column]]:
    results = [k for k, role in enumerate(roles) if role == "result"]
    layout: Layout = "long" if "algorithm" in roles else "wide"
    if are_those_of_runs(sheet, roles) and not answers.measure:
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


def _spelled(wanted: Sequence[str], offered: list[str]) -> list[str]:
    """The names as the table spells them. A measure without a name is called "result"."""
    spelled = {name.lower() or "result": name for name in offered} | {name: name for name in offered}
    return list(dict.fromkeys(spelled.get(name, spelled.get(name.lower(), name)) for name in wanted))
