"""Guesses which rows hold no problem's results. A row of means or totals shows by its arithmetic, in any language."""

import re

import numpy as np

from edfa.experiments.results.mapping import Question, Role
from edfa.experiments.results.runs import has_run_columns
from edfa.experiments.results.sheet import ResultSheet, is_result, number_text
from edfa.model.words import named

SUMMARY = re.compile(
    r"(grand |overall |sub)?(totals?|sum|mean|average|avg|median|wins|std|sd|# ?best)(\.? (rank|gap|\S*\d\S*))?\W*"
    r"|total \w+",
    re.IGNORECASE,
)
_FIGURES = (np.nanmean, np.nansum)
_LAST_ROWS = 8  # the foot of a table
_MOST_CHANCE = 2e-4  # that a problem's results fit a summary by luck


def guess_rows(sheet: ResultSheet, roles: list[Role]) -> Question:
    """Guess the rows to leave out, as the likely answer of a question. The question has no text if all is clear."""
    naming = [k for k, role in enumerate(roles) if role in ("problem", "algorithm")]
    results = [k for k, role in enumerate(roles) if role == "result"]
    is_plain = len(naming) == 1 and not {"run", "measure"} & set(roles)
    labels = [k for k in naming if roles[k] == "problem"] if has_run_columns(sheet) else [0, *naming]
    sure = {row.number for row in sheet.rows if any(SUMMARY.fullmatch(row.cells[k][:100]) for k in labels)}
    sure |= {row.number for row in sheet.rows if sum(map(bool, row.cells)) < 2}
    doubts = {"The workbook hides {}.": {row.number for row in sheet.rows} & sheet.hidden_rows}
    if is_plain and results:
        sure, oddly_named = _summaries(sheet, naming[0], results, sure)
        doubts["The name in {} is unlike the other problems' names."] = oddly_named
    unnamed = {row.number for row in sheet.rows if not all(row.cells[k] for k in naming)}
    sure |= unnamed & {row.number for row in sheet.rows if not any(is_result(row.cells[k]) for k in results)}
    doubts["A name is missing in {}. A row that is kept takes the name above it."] = unnamed
    doubts = {why: rows - sure for why, rows in doubts.items() if rows - sure}
    text = " ".join(why.format(named("row", sorted(rows), 8)) for why, rows in doubts.items())
    likely = sure.union(*(rows for rows in doubts.values() if len(unnamed) * 3 < len(sheet.rows) or rows - unnamed))
    return Question("leave_out", text and f"{text} Which rows should be left out?", sorted(likely))


def guess_repeats(sheet: ResultSheet, roles: list[Role]) -> Question:
    """Guess what equally named rows of a wide table are. They are likely to be runs if most names repeat."""
    naming = [k for k, role in enumerate(roles) if role in ("problem", "measure")]
    if "problem" not in roles or not sheet.repeats(naming):
        return Question("repeated", "", "problems")
    text = "Some rows have the same name. Are they runs of one problem, or different problems?"
    return Question("repeated", text, "runs" if sheet.count(naming) * 2 <= len(sheet.rows) else "problems")


def _summaries(sheet: ResultSheet, label: int, columns: list[int], known: set[int]) -> tuple[set[int], set[int]]:
    """Return the rows that surely sum up the rows above them, and the last rows that only look as if they might."""
    values = np.array([sheet.rough_numbers(column) for column in columns]).T
    shapes = [re.sub(r"\d+", "0", text) for text in sheet.texts(label)]
    sure, odd = set(known), set[int]()
    problems: list[int] = []
    group_start, are_numbered = 0, True
    for index, row in enumerate(sheet.rows):
        is_odd = are_numbered and len(problems) > 1 and "0" not in shapes[index]
        is_at_foot = index >= len(sheet.rows) - _LAST_ROWS
        is_new_kind = bool(problems) and shapes[index] != shapes[problems[-1]]
        if row.number not in sure and is_new_kind and (is_at_foot or (are_numbered and index < 2000)):
            digits = [len(re.sub(r"^.*[.,](\d*).*$|.*", r"\1", number_text(row.cells[k])[:100])) for k in columns]
            groups = (values[problems], values[problems[group_start:]])
            chance = min(_chance(values[index], 0.75 * 0.1 ** np.array(digits), above) for above in groups)
            follows_one = is_odd and is_at_foot and sheet.rows[index - 1].number in sure and group_start > 1
            if follows_one or chance < (0.2 if is_odd else _MOST_CHANCE):
                sure.add(row.number)
        if row.number in sure:
            group_start, odd = len(problems), set()  # The rows above a summary are problems.
        elif is_odd and index >= max(len(sheet.rows) - 2, 3) and sheet.header[label] != "Class":
            odd.add(row.number)
        else:
            problems.append(index)
            are_numbered, odd = are_numbered and "0" in shapes[index], set()
    return sure, odd


def _chance(row: np.ndarray, tolerance: np.ndarray, above: np.ndarray) -> float:
    """Return the chance that a row fits the mean or total of the rows above by luck, or 1 if it fits neither."""
    given = np.isfinite(row) & (np.isfinite(above).sum(axis=0) > 1)
    row, above, tolerance = row[given], above[:, given], tolerance[given] + 1e-9 * np.abs(row[given])
    if not given.any() or not any((np.abs(row - of(above, axis=0)) <= tolerance).all() for of in _FIGURES):
        return 1.0
    spread = np.nanmax(above, axis=0) - np.nanmin(above, axis=0)
    # Algorithms' results go together, so more than three columns prove little more.
    return float(np.sort(2 * tolerance / np.maximum(spread, 2 * tolerance))[:3].prod())
