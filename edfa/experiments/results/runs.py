"""Reads and writes the runs CSV, which has a row for each run of an experiment."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from edfa.experiments.results.missing import as_numbers
from edfa.experiments.results.sheet import ResultSheet, is_result
from edfa.experiments.run.entries import named_settings
from edfa.experiments.store.runs_frame import COLUMNS, FIGURES, FLEET_FIGURES, RECORDS, column_for
from edfa.io.records import records_by_name
from edfa.io.text.csv_cells import csv_text
from edfa.io.text.numbers import is_blank
from edfa.io.write.workbook import workbook_bytes
from edfa.model.errors import InputError
from edfa.model.plan.objective import FEWEST_VEHICLES, OBJECTIVES
from edfa.model.words import listing, quoted

RUN_KEYS = {"instance", "algorithm", "vehicles", "distance"}

_NUMBERS = ("seed", *FIGURES, *RECORDS, "fleet", *FLEET_FIGURES)
_LONG_TEXTS = ("command", "curve")
_HOW_TO_SAY = "Columns named objective and rounding can state the convention."


def runs_csv(runs: pd.DataFrame) -> str:
    return csv_text(list(runs.columns), _rows(runs))


def runs_workbook(runs: pd.DataFrame) -> bytes:
    rows = [[None if pd.isna(value) else value for value in row] for row in _rows(runs)]
    return workbook_bytes({"Runs": [list(runs.columns), *rows]})


def is_runs_table(table: pd.DataFrame) -> bool:
    return set(table.columns) >= RUN_KEYS


def has_run_columns(sheet: ResultSheet) -> bool:
    return set(map(_column_key, sheet.header)) >= RUN_KEYS


def _column_key(title: str) -> str:
    return re.sub(r"\W+", "_", title.lower())


def read_runs(sheet: ResultSheet, notes: list[str]) -> pd.DataFrame:
    """Return the runs in the sheet, and add each assumption to `notes`."""
    names = list(map(_column_key, sheet.header))
    for name in RUN_KEYS:
        if names.count(name) > 1:
            raise InputError(f"The header has {name!r} twice.")
    entries = {text for key in ("algorithm", "settings") if key in names for text in sheet.texts(names.index(key))}
    settings = {_column_key(column): column for column in map(column_for, named_settings(entries))}
    columns: dict[str, object] = {}
    for column, name in enumerate(names):
        if name in FLEET_FIGURES and not set(FLEET_FIGURES) <= set(names):
            continue  # This column of costs was not written by EDFA.
        if name in _NUMBERS:
            columns[name] = sheet.numbers(column)
            notes += sheet.notes_on_cells((row, column) for row in sheet.rows)
        elif name in _LONG_TEXTS:
            columns[name] = [str(row.cells[column]) for row in sheet.rows]
        elif name in COLUMNS:
            columns[name] = sheet.unified_names([column]) if name in RUN_KEYS else sheet.texts(column)
        elif name in settings:
            columns[settings[name]] = _setting_values(sheet, column)
    return with_all_columns(pd.DataFrame(columns), notes)


def with_all_columns(runs: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Add the columns of `edfa.compare` that the runs lack, with the best-known results that fit their objective."""
    texts = {
        name: runs[name].astype(str).where(runs[name].notna(), "")
        for name in COLUMNS
        if name in runs and name not in _NUMBERS
    }
    numbers = {name: as_numbers(runs[name]) for name in (*FIGURES, *RECORDS) if name in runs}
    runs = runs.assign(**texts, **numbers).reset_index(drop=True)
    defaults = {"seed": runs.groupby(["instance", "algorithm"]).cumcount() + 1, "settings": runs["algorithm"]}
    blanks = {name: np.nan if name in _NUMBERS else "" for name in COLUMNS}
    lacks_records = "best_known_distance" not in runs
    runs = runs.assign(**{name: value for name, value in (blanks | defaults).items() if name not in runs})
    runs["objective"] = _objectives(runs, notes)
    if lacks_records:
        runs[list(RECORDS)] = _best_known_results(runs, notes)
    runs.loc[(runs["objective"] == "distance") & runs["best_known_vehicles"].notna(), list(RECORDS)] = np.nan
    return runs


def _objectives(runs: pd.DataFrame, notes: list[str]) -> pd.Series:
    """Return each run's objective. In an old file, the objective is read from the column of settings."""
    given = runs["objective"].str.lower()
    unknown = given[~given.isin(["", *OBJECTIVES])]
    if len(unknown) and given.isin(list(OBJECTIVES)).any():
        raise InputError(f"The column objective has {quoted(unknown.iloc[0])}, which is none of {listing(OBJECTIVES)}.")
    if len(unknown):  # such as the objective's value
        notes.append(f"The column objective was ignored, since it holds other things than {listing(OBJECTIVES)}.")
        given = pd.Series("", runs.index)
    by_setting = np.where(runs["settings"].str.contains("objective=distance"), "distance", FEWEST_VEHICLES.name)
    return given.where(given != "", by_setting)


def _best_known_results(runs: pd.DataFrame, notes: list[str]) -> np.ndarray:
    roundings = runs["rounding"].str.lower()
    unsaid = runs.loc[(roundings == "") & runs["instance"].str.upper().isin(records_by_name()), "distance"].dropna()
    if len(unsaid) and (unsaid.round(1) == unsaid).all() and (unsaid % 1).any():
        notes.append(f"No best-known results are shown, since the distances may follow DIMACS's rule. {_HOW_TO_SAY}")
    elif len(unsaid):
        roundings = roundings.replace("", "none")
        if not (runs["objective"] == "distance").all():
            notes.append(f"The best known are those for fewest vehicles, without rounding. {_HOW_TO_SAY}")
    conventions = list(zip(runs["objective"], roundings, strict=True))
    tables = {convention: records_by_name(*convention) for convention in set(conventions)}
    names = runs["instance"].str.upper()
    return np.array([tables[key].get(name, (None, None)) for key, name in zip(conventions, names, strict=True)], float)


def _setting_values(sheet: ResultSheet, column: int) -> list[float] | list[str | None]:
    if all(is_blank(text) or is_result(text) for text in sheet.texts(column)):
        with suppress(InputError):
            return sheet.numbers(column)
    return [text or None for text in sheet.texts(column)]


def _rows(runs: pd.DataFrame) -> list[list[object]]:
    return [[int(v) if isinstance(v, float) and v.is_integer() else v for v in row] for row in runs.to_numpy(object)]
