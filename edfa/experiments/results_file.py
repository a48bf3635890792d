"""Results as files: the runs CSV, and anyone's table of problems by algorithms."""

import re
from collections import Counter

import pandas as pd

from edfa.io import samples
from edfa.io.parse.grid import Grid, Row, read_grid
from edfa.io.text.csv_cells import csv_text
from edfa.io.text.numbers import AmbiguousNumberError, decimal_mark, is_blank, looks_numeric, parse_number
from edfa.model.errors import InputError

_RUN_KEYS = {"instance", "algorithm", "vehicles", "distance"}
_RUN_NUMBERS = (
    "seed",
    "vehicles",
    "distance",
    "seconds",
    "generations",
    "successors",
    "best_known_vehicles",
    "best_known_distance",
)
_RUN_TEXTS = ("instance", "algorithm", "settings", "budget", "version", "error")
_SUMMARY_ROW = re.compile(r"(grand )?(totals?|sum|mean|average|avg|median)( rank)?\W*", re.IGNORECASE)
_LABEL_COLUMN = re.compile(r"|#|(problem|instance|data ?set|function|block|class|case|name|id|no|index|unnamed).*")
_MOST_ALGORITHMS = 500


def runs_csv(runs: pd.DataFrame) -> str:
    rows = ([int(v) if isinstance(v, float) and v.is_integer() else v for v in row] for row in runs.to_numpy(object))
    return csv_text(list(runs.columns), rows)


def is_runs(table: pd.DataFrame) -> bool:
    return set(table.columns) >= _RUN_KEYS


def read_results(data: bytes, decimal: str | None = None) -> tuple[pd.DataFrame, list[str]]:
    """A table of runs, or one of problems by algorithms, and notes on what was left out."""
    grid = read_grid(data)
    widths = [sum(map(bool, row.cells)) for row in grid.rows]
    if len(widths) < 2 or max(widths) < 2:
        raise InputError("Expected a header with the algorithms' names, and below it a row for each problem.")
    usual = Counter(width for width in widths if width > 1).most_common(1)[0][0]
    start = next(index for index, width in enumerate(widths) if width >= max(usual - 1, 2))
    # A caption may be as wide as a narrow table, so the header is the last row of text before the numbers.
    while (
        start + 2 < len(widths)
        and widths[start + 1] >= widths[start]
        and not any(map(looks_numeric, grid.rows[start + 1].cells))
    ):
        start += 1
    header = grid.rows[start]
    rows = [row for row in grid.rows[start + 1 :] if row.cells != header.cells]
    notes = [f"Row {row.number} is above the header, and was ignored." for row in grid.rows[:start]]
    numbers = _Numbers(grid, header, rows, decimal)
    names = [re.sub(r"\W+", "_", cell.lower()) for cell in header.cells]
    if set(names) >= _RUN_KEYS:
        return _runs(names, rows, numbers, notes), notes
    return _wide(header, rows, numbers, notes), notes


class _Numbers:
    def __init__(self, grid: Grid, header: Row, rows: list[Row], decimal: str | None) -> None:
        self._header, self._point_is_usual = header, grid.delimiter != ";"
        self._mark = decimal or decimal_mark(cell for row in rows[:2000] for cell in row.cells[1:])

    def column(self, rows: list[Row], column: int) -> list[float]:
        return [self._read(row, column) for row in rows]

    def _read(self, row: Row, column: int) -> float:
        cell = row.cells[column].removesuffix("%").rstrip() if "%" in row.cells[column] else row.cells[column]
        try:
            return (
                float("nan")
                if is_blank(cell) or cell.lower() == "nan"
                else parse_number(cell, self._mark, self._point_is_usual)
            )
        except ValueError as error:
            advice = " Name the decimal mark (--decimal)." if isinstance(error, AmbiguousNumberError) else ""
            raise InputError(f"Row {row.number}, column {self._header.cells[column]!r}: {error}.{advice}") from None


def _runs(names: list[str], rows: list[Row], numbers: _Numbers, notes: list[str]) -> pd.DataFrame:
    for name in _RUN_KEYS:
        if names.count(name) > 1:
            raise InputError(f"The header has {name!r} twice.")
    rows = _keep(rows, [all(row.cells[names.index(key)] for key in ("instance", "algorithm")) for row in rows], notes)
    runs = pd.DataFrame(
        {
            name: numbers.column(rows, column) if name in _RUN_NUMBERS else [str(row.cells[column]) for row in rows]
            for column, name in enumerate(names)
            if name in _RUN_NUMBERS + _RUN_TEXTS
        }
    )
    records = [samples.best_known_table().get(name.upper(), (None, None)) for name in runs["instance"]]
    defaults = {
        "seed": runs.groupby(["instance", "algorithm"]).cumcount() + 1,
        "seconds": float("nan"),
        "settings": runs["algorithm"],
        "budget": "",
        "best_known_vehicles": pd.Series([record[0] for record in records], dtype=float),
        "best_known_distance": pd.Series([record[1] for record in records], dtype=float),
    }
    return runs.assign(**{name: value for name, value in defaults.items() if name not in runs})


def _wide(header: Row, rows: list[Row], numbers: _Numbers, notes: list[str]) -> pd.DataFrame:
    if all(looks_numeric(cell) for cell in header.cells[1:]) and not _LABEL_COLUMN.fullmatch(header.cells[0].lower()):
        raise InputError(f"Row {header.number} holds numbers. The table needs a header with the algorithms' names.")
    rows = _keep(rows, [any(row.cells[1:]) and not _SUMMARY_ROW.fullmatch(row.cells[0]) for row in rows], notes)
    labels = None
    columns: dict[str, list[float]] = {}
    for column, name in enumerate(map(str, header.cells)):
        cells = [row.cells[column] for row in rows]
        numeric = any(looks_numeric(cell.rstrip("% ")) for cell in cells)
        counts_rows = cells == [str(number + 1) for number in range(len(cells))] and len(cells) > 3 and column == 0
        if not columns and (
            not numeric
            or counts_rows
            or (_LABEL_COLUMN.fullmatch(name.lower()) and (labels is None or (column < 2 and not name)))
        ):
            labels = cells
            if numeric:
                notes.append(f"The column {name!r} was taken as the problems' names.")
        elif not numeric:
            if any(cells):
                notes.append(f"The column {name!r} holds no numbers, and was ignored.")
        elif not name or name in columns:
            raise InputError(f"Row {header.number}: column {column + 1} needs a name of its own.")
        else:
            columns[name] = numbers.column(rows, column)
    if not 0 < len(columns) <= _MOST_ALGORITHMS:
        raise InputError(f"Expected from 1 to {_MOST_ALGORITHMS} columns of numbers, and found {len(columns)}.")
    return pd.DataFrame(columns, index=labels or [f"row {row.number}" for row in rows])


def _keep(rows: list[Row], wanted: list[bool], notes: list[str]) -> list[Row]:
    dropped = [row for row, keep in zip(rows, wanted, strict=True) if not keep]
    notes += [
        f"Row {row.number} ({row.cells[0][:30]}) is not a problem's result, and was ignored." for row in dropped[:20]
    ]
    if len(dropped) == len(rows):
        raise InputError("There are no results below the header.")
    return [row for row, keep in zip(rows, wanted, strict=True) if keep]
