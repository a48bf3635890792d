"""Writes the paragraph on the method for an article, from a table of runs."""

import re

import pandas as pd

from edfa.experiments.analysis import summary
from edfa.experiments.run.machine import split_description
from edfa.experiments.store.runs_frame import limits_of
from edfa.io import samples
from edfa.io.records import records_by_name
from edfa.model.plan.objective import OBJECTIVES
from edfa.model.problem.geometry import ROUNDINGS
from edfa.model.words import counted, full_listing


def method_paragraph(runs: pd.DataFrame) -> str:
    """Describe the experiment. If the table does not record a fact, the paragraph says so and does not guess."""
    names, labels = list(runs["instance"].unique()), runs["algorithm"].unique()
    entries = [
        row.algorithm if _label_names_the_settings(row.algorithm, row.settings) else f"{row.algorithm} ({row.settings})"
        for row in runs.drop_duplicates("algorithm").itertuples()
    ]
    where = full_listing(map(samples.group_words, samples.grouped(names)))
    count = f" ({counted(len(names), 'instance')})" if len(names) > 1 and f"{len(names)} instances" not in where else ""
    sentences = [
        f"We ran {full_listing(entries)} on {where}{count}.",
        "Settings that are not named have their defaults." if recorded(runs, "version") else "",
        _seeds(runs, len(labels)),
        _objective(runs),
        _budget(runs),
        _software(runs),
        _records(runs),
        *summary.notes_on(runs),
    ]
    return " ".join(filter(None, sentences))


def recorded(runs: pd.DataFrame, column: str) -> list[str]:
    """Return the different texts in a column, without the empty one."""
    return [text for text in runs[column].unique() if text]


def _label_names_the_settings(label: str, settings: str) -> bool:
    return set(re.split("[:, ]", settings)) <= set(re.split("[:, ]", label))


def _seeds(runs: pd.DataFrame, algorithms: int) -> str:
    seeds = sorted(int(seed) for seed in runs["seed"].dropna().unique())
    if len(seeds) > 2 and seeds[-1] - seeds[0] == len(seeds) - 1:
        spelled = f"the seeds {seeds[0]} to {seeds[-1]}"
    else:
        spelled = f"the seed{'' if len(seeds) == 1 else 's'} {full_listing(seeds)}"
    return f"{'Each' if algorithms > 1 else 'It'} ran on each instance with {spelled}." if seeds else ""


def _objective(runs: pd.DataFrame) -> str:
    objectives = " or ".join(OBJECTIVES[name] for name in runs["objective"].unique())
    rules = {name: words for name, (_, words) in ROUNDINGS.items()} | {"none": "kept in double precision"}
    roundings = [rules.get(name, name) for name in recorded(runs, "rounding")]
    rounding = f"Distances were {' or '.join(roundings)}." if roundings else "The rounding was not recorded."
    return f"The objective was the {objectives}. {rounding}"


def _budget(runs: pd.DataFrame) -> str:
    if budgets := recorded(runs, "budget"):
        untimed = " Compiling was not timed." if "seconds" in limits_of(runs) and recorded(runs, "version") else ""
        return f"A run had a budget of {full_listing(budgets)}.{untimed}"
    return "Each algorithm stopped by its own rule." if recorded(runs, "version") else "The budget was not recorded."


def _software(runs: pd.DataFrame) -> str:
    versions = [f"EDFA {version}" for version in recorded(runs, "version")]
    machines = [split_description(machine) for machine in recorded(runs, "machine")]
    hardware = dict.fromkeys(hardware for hardware, _ in machines)
    software = dict.fromkeys([*versions, *(name for _, names in machines for name in names)])
    machine = f"Each run had one core of: {'; '.join(hardware)}." if hardware else "The machine was not recorded."
    return f"The software was {full_listing(software) if software else 'not recorded'}. {machine}"


def _records(runs: pd.DataFrame) -> str:
    known = summary.fair_records(runs).dropna(subset="best_known_distance").drop_duplicates("instance")
    if known.empty:
        return "Each gap compares a result with the best of these runs."
    by_distance = summary.is_by_distance(runs)
    published = records_by_name("distance", "tenths") if by_distance else records_by_name()
    distances = {name: record.distance for name, record in published.items()}
    own = known.loc[known["instance"].str.upper().map(distances) != known["best_known_distance"], "instance"]
    source = "CVRPLIB's, or LKH-3's for fewer than 100 customers" if by_distance else "SINTEF's of August 2026"
    if len(own) == len(known):
        source = "those given with the runs"
    elif len(own):
        source += f", except for those given with the runs for {full_listing(own)}"
    return f"Each gap compares a result with {summary.reference_words(runs)}. The best-known results are {source}."
