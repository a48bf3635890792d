"""Applies a mapping to a table of results. Nothing is guessed here, and what does not fit is refused."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd

from edfa.experiments.analysis import statistics
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.results.mapping import THEN, Mapping
from edfa.experiments.results.runs import read_runs
from edfa.experiments.results.sheet import ResultSheet, row_label
from edfa.io.parse.grid import Row
from edfa.model.errors import InputError
from edfa.model.words import counted, listing, named, quoted

ResultCells = dict[
    tuple[str, str], list[tuple[str, Row, int]]
]  # by algorithm and measure: each problem, row and column
_MOST_ALGORITHMS, _MOST_RESULTS = 500, 2_000_000


class Results(NamedTuple):
    table: pd.DataFrame  # It has a row for each run, or a row for each problem and a column for each algorithm.
    notes: list[str]  # These tell the user how the table was read.
    mapping: Mapping
    tiebreak: pd.DataFrame | None = None

    def analyse(self, **choices: Any) -> Analysis:
        """Test a table of problems by algorithms. `choices` are those of `statistics.analyse`."""
        higher = self.mapping.higher_is_better
        tiebreak = self.tiebreak if self.tiebreak is None or higher[0] == higher[1] else -self.tiebreak
        return statistics.analyse(self.table, tiebreak=tiebreak, higher_is_better=higher[0], **choices)


def result_cells(sheet: ResultSheet, mapping: Mapping) -> ResultCells:
    problems, algorithms, measures = (
        sheet.unified_names([k for k, column in enumerate(mapping.columns) if column.role == role])
        for role in ("problem", "algorithm", "measure")
    )
    if mapping.repeated == "problems":
        counts, rows = Counter(zip(problems, measures, strict=True)), zip(problems, measures, sheet.rows, strict=True)
        problems = [name if counts[name, of] == 1 else f"{name} (row {row.number})".strip() for name, of, row in rows]
    places: ResultCells = defaultdict(list)
    for index, (role, name, measure) in enumerate(mapping.columns):
        if role == "result":
            for row, problem, algorithm, kind in zip(sheet.rows, problems, algorithms, measures, strict=True):
                key = (name if mapping.layout == "wide" else algorithm, f"{kind} {measure}".strip())
                places[key].append((name if mapping.layout == "transposed" else problem, row, index))
    return dict(places)


def build(whole: ResultSheet, mapping: Mapping) -> Results:
    sheet = whole.without_rows(mapping.left_out, mapping.decimal)
    if not sheet.rows:
        raise InputError("There are no results below the header.")
    notes = [*sheet.notes, *_check_and_describe(whole, mapping)]
    if mapping.layout == "runs":
        runs = read_runs(sheet, notes)
        _require("algorithm", mapping.algorithms, runs["algorithm"])
        return Results(runs[runs["algorithm"].isin(mapping.algorithms)].reset_index(drop=True), notes, mapping)
    headers = [column if column.role == "result" else None for column in mapping.columns]
    for index, column in enumerate(headers):
        if column and (column in headers[:index] or (mapping.layout != "long" and not column.name)):
            raise InputError(f"Row {sheet.header_row}: column {index + 1} needs a name of its own.")
    if not (places := result_cells(sheet, mapping)):
        raise InputError("The table has no column of numbers that holds results.")
    _require("algorithm", mapping.algorithms, [name for name, _ in places])
    _require("measure", mapping.measures, [measure for _, measure in places])
    used = [{name: places.get((name, one), []) for name in mapping.algorithms} for one in mapping.measures]
    if lacking := [name for part in used for name in part if not part[name]]:
        raise InputError(f"The table lacks the chosen measure for {listing(dict.fromkeys(lacking))}.")
    cells = [cell for part in used for found in part.values() for cell in found]
    problems = list(dict.fromkeys(problem for problem, _, _ in cells))
    if len(mapping.algorithms) > _MOST_ALGORITHMS or len(problems) * len(mapping.algorithms) > _MOST_RESULTS:
        raise InputError(f"The limit is {_MOST_ALGORITHMS} algorithms and {_MOST_RESULTS:,} results.")
    notes += sheet.notes_on_cells((row, column) for _, row, column in cells)
    sizes = {size for found in used[0].values() for size in Counter(problem for problem, _, _ in found).values()}
    if max(sizes) > 1:
        notes.append(f"Each result is the mean of {'up to ' * (len(sizes) > 1)}{max(sizes)} runs.")
    ranking = f", by {THEN.join(mapping.measures).rstrip('.')}" if any(mapping.measures) else ""
    notes.append(f"Tested: {listing(mapping.algorithms, 30)}, on {counted(len(problems), 'problem')}{ranking}.")
    main, *minor = (pd.DataFrame({name: _means(sheet, part[name]) for name in part}, problems) for part in used)
    return Results(main, notes, mapping, *minor)


def _means(sheet: ResultSheet, cells: list[tuple[str, Row, int]]) -> pd.Series:
    values = pd.Series([sheet.number(row, column) for _, row, column in cells], [cell[0] for cell in cells])
    return values.groupby(level=0).mean()


def _require(noun: str, wanted: Iterable[str], offered: Iterable[str]) -> None:
    names = dict.fromkeys(offered)
    if unknown := [name for name in wanted if name not in names]:
        others = listing(filter(None, names), 30) or "none with a name"
        raise InputError(f"There is no {noun} {quoted(unknown[0])} in the table. It has {others}.")


def _check_and_describe(sheet: ResultSheet, mapping: Mapping) -> list[str]:
    left_out = set(mapping.left_out)
    if unknown := left_out - {row.number for row in sheet.rows}:
        raise InputError(f"Row {min(unknown)} cannot be left out, because it is no row below the table's header.")
    rows = [row_label(row) for row in sheet.rows if row.number in left_out]
    notes = [f"Left out: {named('row', rows)}."] if rows else []
    for role in ("problem", "algorithm", "measure", "ignored"):
        columns = [k for k, column in enumerate(mapping.columns) if column.role == role]
        titles = named("column", (quoted(sheet.titles[k]) for k in columns), 20)
        if columns and mapping.layout != "runs":
            notes.append(f"Not tested: the {titles}." if role == "ignored" else f"The {role}s are in the {titles}.")
        spellings = zip(sheet.names(columns), sheet.unified_names(columns), strict=True) if role != "ignored" else ()
        if pairs := {f"{quoted(name)} is {quoted(usual)}" for name, usual in spellings if name != usual}:
            notes.append(f"Taken as the same: {listing(sorted(pairs))}.")
    return notes
