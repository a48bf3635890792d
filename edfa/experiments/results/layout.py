"""Which of a table's columns name the problems, the algorithms and the measures, be it long or wide."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from edfa.experiments.results.selection import MEASURE, REFERENCE, SIZE, Figures
from edfa.experiments.results.sheet import ResultSheet, bare, is_result
from edfa.experiments.results.summary_rows import SUMMARY_LABEL, labelled_as_summaries, summary_rows
from edfa.io.text.headers import split_header, words_of
from edfa.io.text.numbers import is_blank
from edfa.model.errors import InputError
from edfa.model.words import listing, quoted

_PROBLEM = re.compile(r"|(problem|instan[cz]|dataset|function|benchmark|block|class$|case|name|index|unnamed).*|id|no")
_ALGORITHM = re.compile(
    r"(alg|algo|algorithm(e|us)?|algoritmo|solver|m[eé]th?od[eo]?|(meta)?heuristic|approach|variant|model|"
    r"classifier|optimi[sz]er|config(uration)?|strategy|technique|verfahren)(name|id)?"
)
_SURELY_ALGORITHM = re.compile(r"(algorithm|solver|method|heuristic)s?")
_RUN = re.compile(r"(run|seed|trial|rep|repeat|repetition|replicat(e|ion)|fold|lauf)(id|no|nr|number|index)?")
_METRIC = re.compile(r"(metric|measure|indicator|statistic|variable|kpi|criterion|quantity)(name|type|id)?")
_MEASURE_LAST = re.compile(rf"(.*[^\W_])[\W_]++({MEASURE.pattern})(?:[\W_]++(?:s|ms|sec|km))?[\W_]*+", re.I)
_MEASURE_FIRST = re.compile(rf"({MEASURE.pattern})[\W_]++(.+?)\)?", re.I)
_MOST_FIGURES = 2_000_000


def _key(title: str) -> str:
    return "".join(words_of(title))


def long_results(sheet: ResultSheet) -> Figures | None:
    """From a table with a row for each run, or for each problem and algorithm. None if it is no such table."""
    keys, columns = list(map(_key, sheet.header)), range(len(sheet.header))
    repeating = [k for k in columns if len(set(sheet.texts(k))) < len(sheet.rows)]
    texts = [k for k in repeating if not sheet.is_numeric(k) and any(sheet.texts(k))]
    algorithm = [k for k in repeating if _ALGORITHM.fullmatch(keys[k]) and (k in texts or len(texts) > 0)]
    problem = [k for k in repeating if _PROBLEM.fullmatch(keys[k]) and k not in algorithm and keys[k]]
    problem += [k for k in repeating if SIZE.fullmatch(keys[k]) and k not in problem]
    labels = [k for k in columns if _RUN.fullmatch(keys[k]) or _PROBLEM.fullmatch(keys[k])]
    measures = [k for k in columns if sheet.is_numeric(k) and k not in (*labels, *algorithm, *problem)]
    measures = [k for k in measures if not REFERENCE.fullmatch(keys[k])] or measures
    if not algorithm and len(texts) == 2 and (len(measures) == 1 or all(MEASURE.fullmatch(keys[k]) for k in measures)):
        # In any language: of two columns of names, the algorithms are the fewer.
        algorithm = [min(texts, key=lambda k: (k in problem, len(set(sheet.texts(k)))))]
    metric = [
        k
        for k in texts
        if _METRIC.fullmatch(keys[k]) or (k not in (*algorithm, *problem) and _names_measures(sheet.texts(k)))
    ][:1]
    if not any(k in texts or _PROBLEM.fullmatch(keys[k]) for k in problem):
        problem = [k for k in texts if k not in (*algorithm, *metric)][:1] + problem
    problem = [k for k in problem if k not in algorithm]
    if not (algorithm and problem and measures) or any(sheet.groups):
        return None
    names = zip(_joined(sheet, problem), _joined(sheet, algorithm), strict=True)
    sheet.keep([all(pair) and not any(map(SUMMARY_LABEL.fullmatch, pair)) for pair in names])
    problems, algorithms = (sheet.one_spelling(_joined(sheet, part)) for part in (problem, algorithm))
    if len(set(problems)) * len(set(algorithms)) * len(measures) * len(set(_joined(sheet, metric))) > _MOST_FIGURES:
        raise InputError("The table has too many problems and algorithms to be tested.")
    runs: dict[tuple[str, str], dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for column in measures:
        rows = zip(problems, algorithms, _joined(sheet, metric), sheet.numbers(column), strict=True)
        for one, name, measure, value in rows:
            runs[name, measure or sheet.header[column]][one].append(value)
    titles = [listing(quoted(sheet.header[k]) for k in part) for part in (algorithm, problem)]
    sheet.notes.append(f"A long table: the algorithms are in the column {titles[0]}, and the problems in {titles[1]}.")
    others = [k for k in texts if k not in (*algorithm, *problem, *metric)]
    sheet.notes += [f"The column {quoted(sheet.header[k])} was ignored." for k in others[:20]]
    return _averaged(runs, list(dict.fromkeys(problems)), sheet)


def _names_measures(cells: list[str]) -> bool:
    names = set(cells)
    return len(names) > 1 and all(any(map(MEASURE.fullmatch, words_of(name))) for name in names)


def wide_results(sheet: ResultSheet, algorithms: Sequence[str]) -> Figures:
    """From a table with a row for each problem. `algorithms` may name columns that would be taken for measures."""
    _require_header(sheet)
    labelled = labelled_as_summaries(sheet.texts(0))
    sheet.keep([any(row.cells[1:]) and not flag for row, flag in zip(sheet.rows, labelled, strict=True)])
    label_column, columns, has_runs = _sort_columns(sheet)
    if not columns:
        return {}
    labels = sheet.texts(label_column) if label_column is not None else [f"row {row.number}" for row in sheet.rows]
    values = np.array([sheet.numbers(column) for column in columns]).T
    with np.errstate(over="ignore", invalid="ignore"):
        is_summary = summary_rows(labels, values, [[bare(row.cells[k]) for k in columns] for row in sheet.rows])
    counts = Counter(labels)
    if not has_runs:  # each row is a problem, whatever it is called
        labels = [
            label if counts[label] == 1 else f"{label} (row {row.number})"
            for label, row in zip(labels, sheet.rows, strict=True)
        ]
    sheet.keep([not flag for flag in is_summary])
    kept = [(label, row) for label, row, flag in zip(labels, values.tolist(), is_summary, strict=True) if not flag]
    runs: dict[tuple[str, str], dict[str, list[float]]] = {}
    for place, name in enumerate(_names(sheet, columns, algorithms)):
        if not name[0] or name in runs:
            raise InputError(f"Row {sheet.header_row}: column {columns[place] + 1} needs a name of its own.")
        runs[name] = defaultdict(list)
        for label, row in kept:
            runs[name][label].append(row[place])
    problems = list(dict.fromkeys(label for label, _ in kept))
    figures = _averaged(runs, problems, sheet)
    if label_column is not None and _SURELY_ALGORITHM.fullmatch(_key(sheet.header[label_column])):
        sheet.notes.append("Each row is an algorithm, and each column a problem.")
        return _transposed(figures)
    if len(problems) > 3 and [label for label in problems if not re.search(r"\d", label)] == problems[-1:]:
        sheet.notes.append(f"The last row, {quoted(problems[-1])}, was tested as a problem. If it is none, remove it.")
    return figures


def _transposed(figures: Figures) -> Figures:
    table = pd.DataFrame({" ".join(name).strip(): values for name, values in figures.items()})
    table = table[[name for name in table if not SUMMARY_LABEL.fullmatch(name)]]
    return {(str(name), ""): values for name, values in table.iterrows()}


def _joined(sheet: ResultSheet, columns: list[int]) -> list[str]:
    parts = [sheet.texts(column) for column in columns]
    return [" ".join(part[index] for part in parts).strip() for index in range(len(sheet.rows))]


def _averaged(runs: dict[tuple[str, str], dict[str, list[float]]], problems: list[str], sheet: ResultSheet) -> Figures:
    figures, sizes = {}, set()
    for name, by_problem in runs.items():
        found = {problem: [value for value in values if value == value] for problem, values in by_problem.items()}
        sizes |= {len(values) for values in found.values() if values}
        means = {problem: sum(values) / len(values) for problem, values in found.items() if values}
        figures[name] = pd.Series([means.get(problem, np.nan) for problem in problems], problems, float)
    if max(sizes, default=0) > 1:
        count = str(max(sizes)) if len(sizes) == 1 else f"{min(sizes)} to {max(sizes)}"
        sheet.notes.append(f"Each result is the mean of {count} runs.")
    return figures


def _require_header(sheet: ResultSheet) -> None:
    """Algorithms may be numbered, but then the row is unlike those below it."""
    first, *names = sheet.header
    if not all(map(is_result, names)) or _PROBLEM.fullmatch(_key(first)):
        return
    labels = sheet.texts(0)
    has_odd_label = not re.search(r"\d", first) and all(re.search(r"\d", label) for label in labels[:20])
    counts = names in ([str(start + k) for k in range(len(names))] for start in (0, 1))
    has_decimals = any(re.search("[.,]", cell) for row in sheet.rows[:20] for cell in row.cells[1:])
    if not (has_odd_label or (counts and has_decimals)) or is_result(first):
        raise InputError(f"Row {sheet.header_row} holds numbers. The table needs a header with the algorithms' names.")
    sheet.notes.append(f"The numbers in row {sheet.header_row} were taken as the algorithms' names.")


def _sort_columns(sheet: ResultSheet) -> tuple[int | None, list[int], bool]:
    """The column of the problems' names, those of results, and whether one numbers the runs of each problem."""
    label_column, columns, has_runs = None, list[int](), False
    for column, name in enumerate(sheet.header):
        cells, is_numeric = sheet.texts(column), sheet.is_numeric(column)
        counts_rows = column == 0 and len(cells) > 3 and cells == [str(number + 1) for number in range(len(cells))]
        is_named_so = _PROBLEM.fullmatch(_key(name)) and (label_column is None or (column < 2 and not name))
        if (
            column == 0 and sum(is_result(cell) or is_blank(cell) for cell in cells) < len(cells) / 2
        ):  # a problem may be called 2048
            is_numeric = False
        if _RUN.fullmatch(_key(name)) and label_column is not None:
            has_runs = True
        elif not columns and (not is_numeric or counts_rows or is_named_so or _RUN.fullmatch(_key(name))):
            has_runs |= label_column is not None and bool(_RUN.fullmatch(_key(sheet.header[label_column])))
            label_column = column
            if is_numeric:
                sheet.notes.append(f"The column {quoted(name)} was taken as the problems' names.")
        elif is_numeric:
            columns.append(column)
        elif any(cells):
            sheet.notes.append(f"The column {quoted(name)} holds no numbers, and was ignored.")
    return label_column, columns, has_runs


def _names(sheet: ResultSheet, columns: list[int], algorithms: Sequence[str]) -> list[tuple[str, str]]:
    """Each column's algorithm and measure, from two header rows or from names such as GA_NV and GA_TD."""
    pairs = [(sheet.groups[k], sheet.header[k]) for k in columns]
    if any(group for group, _ in pairs):
        measures_above = all(MEASURE.fullmatch(_key(group)) for group, _ in pairs if group)
        return [(title, group) if measures_above or not group else (group, title) for group, title in pairs]
    whole = [(title, "") for _, title in pairs]
    split = [_split(title) for _, title in pairs]
    bare_titles = [re.sub(r"\.\d+$", "", title) for _, title in pairs]  # pandas numbers those that repeat
    for place, title in enumerate(bare_titles):
        if place and bare_titles.count(title) > 1 and MEASURE.fullmatch(split_header(title)[0]):
            split[place] = (split[place - 1][0], title)  # such as a gap after each algorithm
    has_measures = len({algorithm for algorithm, _ in split}) < len(set(split))
    are_named = bool(algorithms) and set(algorithms) <= set(sheet.header) and set(algorithms) - dict(split).keys()
    return split if has_measures and not are_named else whole


def _split(title: str) -> tuple[str, str]:
    if REFERENCE.fullmatch(_key(title)):
        return title, ""
    if last := _MEASURE_LAST.fullmatch(title):
        return last[1], last[2]
    if first := _MEASURE_FIRST.fullmatch(title):
        return first[2], first[1]
    return title, ""
