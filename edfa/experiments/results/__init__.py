"""Results as files: the runs CSV, and anyone's table of problems by algorithms, long or wide."""

from collections.abc import Sequence

from edfa.experiments.results.layout import long_results, wide_results
from edfa.experiments.results.runs import RUN_KEYS, column_key, read_runs
from edfa.experiments.results.selection import Results, choose_names, select
from edfa.experiments.results.sheet import ResultSheet
from edfa.io.parse.grid import read_grid
from edfa.model.errors import InputError


def read_results(
    data: bytes, decimal: str | None = None, algorithms: Sequence[str] = (), measure: str | None = None
) -> Results:
    """A table of runs, or one of problems by algorithms. By default its likeliest algorithms and measure are taken."""
    sheet = ResultSheet(read_grid(data), decimal)
    if set(map(column_key, sheet.header)) >= RUN_KEYS and not measure:
        runs = read_runs(sheet)
        offered = list(runs["algorithm"].unique())
        chosen = choose_names(algorithms, offered, "algorithm") or offered
        return Results(runs[runs["algorithm"].isin(chosen)].reset_index(drop=True), sheet.notes, offered, chosen)
    figures = long_results(sheet) or wide_results(sheet, algorithms)
    if not figures:
        raise InputError("The table has no column of numbers.")
    return select(figures, algorithms, measure, sheet.notes)
