"""Builds an experiment's DataFrame of runs, which `edfa.compare` returns and from which every report is made."""

from typing import Any

import pandas as pd

from edfa.experiments.run.entries import named_settings
from edfa.experiments.store.curves import curve_from_bytes, curve_text
from edfa.experiments.store.experiment import Experiment
from edfa.search.budget import LIMITS

FIGURES = ("vehicles", "distance", "seconds", "generations", "successors")
FLEET_FIGURES = ("cost", "unserved")  # only in an experiment with a real fleet
RECORDS = ("best_known_vehicles", "best_known_distance")
_FIRST = ("instance", "algorithm", "seed", *FIGURES, "settings", "budget", "version", *RECORDS, "error")
_CONVENTION = ("objective", "rounding", "fleet")
_LAST = ("experiment", "machine", "command", "curve")
COLUMNS = (*_FIRST, *_CONVENTION, *_LAST)  # swept settings stand before the last ones

Settings = dict[str, tuple[str, dict[str, Any]]]  # by setup: the algorithm's class, and the value of each setting


def runs_frame(experiment: Experiment, found: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Join the rows that were `found` in the store with the experiment's instances, entries and settings."""
    swept = _swept_values(experiment, settings)
    entries = pd.DataFrame(experiment.entries).rename(columns={"label": "algorithm"}).reset_index(names="_column")
    instances = pd.DataFrame(experiment.instances).rename(columns={"name": "instance"}).reset_index(names="_row")
    table = found.merge(instances, on="problem").merge(entries, on="setup").sort_values(["_row", "_column", "seed"])
    table = table.astype(dict.fromkeys([*FIGURES, *RECORDS, "fleet"], float) | {"seed": int})
    table.loc[table["objective"] != experiment.objective, list(RECORDS)] = float("nan")
    table = table.assign(
        budget=str(experiment.budget),
        version=experiment.version,
        error=table["error"].fillna(""),
        experiment=experiment.id,
        machine=table["machine"].fillna(""),
        command=experiment.command_to_repeat(),
        curve=[curve_text(curve_from_bytes(curve)) if isinstance(curve, bytes) else "" for curve in table["curve"]],
    )
    for name, values in swept.items():
        table[column_for(name)] = table["algorithm"].map(values)
    counts = [name for name in ("vehicles", "generations", "successors") if table[name].notna().all()]
    of_fleets = FLEET_FIGURES if "cost" in table and table["cost"].notna().any() else ()
    if of_fleets:  # a plain instance beside them costs its distance
        table = table.fillna({"cost": table["distance"], "unserved": table["distance"] * 0})
        table = table.astype(dict.fromkeys(of_fleets, float))
    order = [*_FIRST, *_CONVENTION, *of_fleets, *map(column_for, swept), *_LAST]
    return table[order].astype(dict.fromkeys(counts, int)).reset_index(drop=True)


def limits_of(runs: pd.DataFrame) -> set[str]:
    """Return the names of the limits in the column `budget`, whose stored form is "1 second or 50 generations"."""
    budgets = " ".join(runs["budget"].unique())
    return {limit.name for limit in LIMITS if limit.name.removesuffix("s") in budgets}


def column_for(setting: str) -> str:
    return f"setting_{setting}" if setting in COLUMNS else setting


def swept_columns(runs: pd.DataFrame) -> dict[str, str]:
    """Return the name of the column for each setting that is swept in a table of runs."""
    names = named_settings([*runs["algorithm"].unique(), *runs["settings"].unique()])
    return {name: column_for(name) for name in names if column_for(name) in runs}


def _swept_values(experiment: Experiment, settings: Settings) -> dict[str, dict[str, Any]]:
    """Return each swept setting's value by label. An entry must name it, and two entries must differ in it."""
    swept: dict[str, dict[str, Any]] = {}
    for name in named_settings(text for entry in experiment.entries for text in (entry.label, entry.settings)):
        by_kind: dict[str, dict[str, Any]] = {}
        for entry in experiment.entries:
            kind, values = settings[entry.setup]
            if name in values and name != "objective":  # The objective has a column of its own.
                by_kind.setdefault(kind, {})[entry.label] = values[name]
        for by_label in by_kind.values():
            if len(set(map(repr, by_label.values()))) > 1:
                swept.setdefault(name, {}).update(by_label)
    return swept
