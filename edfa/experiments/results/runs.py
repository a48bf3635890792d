"""The runs CSV: a row for each run of an experiment."""

import re

import pandas as pd

from edfa.experiments.results.sheet import ResultSheet
from edfa.io.records import records_by_name
from edfa.io.text.csv_cells import csv_text
from edfa.io.write.workbook import workbook_bytes
from edfa.model.errors import InputError

RUN_KEYS = {"instance", "algorithm", "vehicles", "distance"}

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


def runs_csv(runs: pd.DataFrame) -> str:
    return csv_text(list(runs.columns), _rows(runs))


def runs_workbook(runs: pd.DataFrame) -> bytes:
    rows = [[None if pd.isna(value) else value for value in row] for row in _rows(runs)]
    return workbook_bytes({"Runs": [list(runs.columns), *rows]})


def is_runs(table: pd.DataFrame) -> bool:
    return set(table.columns) >= RUN_KEYS


def column_key(title: str) -> str:
    return re.sub(r"\W+", "_", title.lower())


def read_runs(sheet: ResultSheet) -> pd.DataFrame:
    names = list(map(column_key, sheet.header))
    for name in RUN_KEYS:
        if names.count(name) > 1:
            raise InputError(f"The header has {name!r} twice.")
    sheet.keep([all(row.cells[names.index(key)] for key in ("instance", "algorithm")) for row in sheet.rows])
    runs = pd.DataFrame(
        {
            name: sheet.numbers(column) if name in _RUN_NUMBERS else sheet.texts(column)
            for column, name in enumerate(names)
            if name in _RUN_NUMBERS + _RUN_TEXTS
        }
    )
    records = [records_by_name().get(name.upper(), (None, None)) for name in runs["instance"]]
    defaults = {
        "seed": runs.groupby(["instance", "algorithm"]).cumcount() + 1,
        "seconds": float("nan"),
        "settings": runs["algorithm"],
        "budget": "",
        "best_known_vehicles": pd.Series([record[0] for record in records], dtype=float),
        "best_known_distance": pd.Series([record[1] for record in records], dtype=float),
    }
    return runs.assign(**{name: value for name, value in defaults.items() if name not in runs})


def _rows(runs: pd.DataFrame) -> list[list[object]]:
    return [[int(v) if isinstance(v, float) and v.is_integer() else v for v in row] for row in runs.to_numpy(object)]
