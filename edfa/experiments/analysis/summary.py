"""Computes means, gaps, tests and warnings from a table of runs.

A block is one problem of a statistical test: an instance, or the mean of a class of instances. A convention is an
objective together with a rounding.
"""

from typing import Any

import numpy as np
import pandas as pd

from edfa.experiments.analysis import statistics
from edfa.experiments.analysis.effort import unequal_effort
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.analysis.statistics.verdicts import verdicts
from edfa.experiments.publish import paper
from edfa.experiments.run.entries import short_labels
from edfa.experiments.run.machine import split_description
from edfa.experiments.store.runs_frame import FIGURES, RECORDS
from edfa.io import samples
from edfa.model.arrays import Floats
from edfa.model.errors import InputError
from edfa.model.problem.rules import MAX_VEHICLES
from edfa.model.words import full_listing

RANKINGS = {"both": "vehicles, then distance", "vehicles": "vehicles", "distance": "distance"}
_MIXED_CONVENTIONS = "The runs differ in their objective or their rounding, so this is no fair comparison."
BLOCKS = ("classes", "instances")


def is_by_distance(runs: pd.DataFrame) -> bool:
    return bool((runs["objective"] == "distance").all())


def mixes_conventions(runs: pd.DataFrame) -> bool:
    known = runs[runs["rounding"] != ""]
    objectives_differ = (runs["objective"] == "distance").nunique() > 1
    return objectives_differ or bool(known.groupby("instance")["rounding"].nunique().gt(1).any())


def with_short_labels(runs: pd.DataFrame) -> pd.DataFrame:
    return runs.assign(algorithm=runs["algorithm"].map(short_labels(runs["algorithm"].unique())))


def finished(runs: pd.DataFrame) -> pd.DataFrame:
    return runs.dropna(subset=["vehicles", "distance"])


def comparable(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the finished runs on the instances where every algorithm has one, and add the column `class`."""
    done = finished(runs)
    done = done[done.groupby("instance")["algorithm"].transform("nunique") == done["algorithm"].nunique()]
    classes = {name: samples.class_of(name) for name in done["instance"].unique()}
    return done.assign(**{"class": done["instance"].map(classes)})


def require_comparable(runs: pd.DataFrame) -> None:
    if comparable(runs).empty:
        raise InputError("There is no instance on which every algorithm has a finished run.")


def fair_records(runs: pd.DataFrame) -> pd.DataFrame:
    """Remove the best-known results if the runs mix conventions, because no such result then fits them all."""
    return runs.assign(**dict.fromkeys(RECORDS, np.nan)) if mixes_conventions(runs) else runs


def default_ranking(runs: pd.DataFrame) -> str:
    return "distance" if is_by_distance(runs) else "both"


def default_blocks(runs: pd.DataFrame) -> str:
    """Return "classes" for the paper's own experiment, which the paper tests in that way. Else return "instances"."""
    has_the_variants = set(runs["settings"]) == set(paper.VARIANTS) and not runs["budget"].any()
    has_the_instances = set(runs["instance"]) == set(samples.solomon_names())
    return "classes" if has_the_variants and has_the_instances and runs["seed"].nunique() == paper.RUNS else "instances"


def has_fleets(runs: pd.DataFrame) -> bool:
    return "cost" in runs and "unserved" in runs and bool(runs["cost"].notna().any())


def _before_cost(runs: pd.DataFrame) -> pd.Series:
    """Return what ranks before cost: the unserved stops, and then the vehicles if the objective counts them."""
    return runs["unserved"] * MAX_VEHICLES + runs["vehicles"].where(runs["objective"] == "vehicles", 0)


def ranking_words(runs: pd.DataFrame, by: str | None, blocks: str) -> str:
    order = RANKINGS[by or default_ranking(runs)]
    if has_fleets(runs) and by in (None, default_ranking(runs)):
        order = "unserved stops, then by vehicles if the objective counts them, then by cost"
    return f"Ranked by {order}, over the {blocks}."


def counted_vehicles(runs: pd.DataFrame) -> pd.Series:
    """Return the vehicles that rank before distance. If the objective is distance, only those beyond the fleet do."""
    return (runs["vehicles"] - runs["fleet"]).clip(lower=0).fillna(0) if is_by_distance(runs) else runs["vehicles"]


def block_means(runs: pd.DataFrame, figure: str, blocks: str) -> pd.DataFrame:
    """Return a row of means for each block, and a column for each algorithm. A class's instances weigh the same."""
    done = comparable(runs)
    table = done.groupby(["instance", "algorithm"], sort=False)[figure].mean().unstack()
    table = table.reindex(index=done["instance"].unique(), columns=finished(runs)["algorithm"].unique())
    return table.groupby(samples.class_of, sort=False).mean() if blocks == "classes" else table


def repeated_algorithms(runs: pd.DataFrame) -> dict[str, str]:
    """Map each label that has the same settings and the same runs as an earlier label to that earlier label."""
    done = finished(runs)
    done = done[(done["settings"] != "") & (done.groupby("settings")["algorithm"].transform("nunique") > 1)]
    first_labels: dict[str, str] = {}
    repeats = {}
    for label, own in done.groupby("algorithm", sort=False):
        results = own[["settings", "instance", "seed", *FIGURES]].sort_values(["instance", "seed"])
        if (first := first_labels.setdefault(results.to_csv(index=False), label)) != label:
            repeats[label] = first
    return repeats


def analyse_runs(runs: pd.DataFrame, by: str | None = None, blocks: str = "instances", **choices: Any) -> Analysis:
    """Rank the algorithms in each block, and test the differences. `choices` go to `statistics.analyse`."""
    by = by or default_ranking(runs)
    if by not in RANKINGS or blocks not in BLOCKS:
        raise InputError(f"by must be one of {', '.join(RANKINGS)}, and blocks one of {', '.join(BLOCKS)}.")
    notes, repeats = notes_on(runs), repeated_algorithms(runs)
    runs, choices = runs[~runs["algorithm"].isin(list(repeats))], renamed_choices(choices, repeats)
    table, tiebreak = _ranked_figures(runs, by, blocks)
    analysis = statistics.analyse(table, tiebreak=tiebreak, **choices)
    analysis.notes[:0] = notes
    if has_fleets(runs):
        analysis.notes.append("Gaps, targets and curves go by vehicles and distance, even where the runs have costs.")
    if by == "distance" and not is_by_distance(runs):
        fleets_differ = block_means(runs, "vehicles", blocks).round(9).nunique(axis=1).gt(1).any()
        advice = (
            "Distance alone can mislead here: the numbers of vehicles differ, and fewer vehicles often drive farther."
        )
        analysis.notes += [advice] if fleets_differ else []
    _add_caveats(analysis, comparable(runs))
    return analysis


def _ranked_figures(runs: pd.DataFrame, by: str, blocks: str) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """Return the table by which the algorithms are ranked in each block, and any table that breaks its ties."""
    if by == default_ranking(runs) and has_fleets(runs):
        return block_means(runs.assign(first=_before_cost(runs)), "first", blocks), block_means(runs, "cost", blocks)
    if by == "vehicles":
        return block_means(runs, "vehicles", blocks), None
    distance = block_means(runs, "distance", blocks)
    if by == "both":
        return block_means(runs, "vehicles", blocks), distance
    if is_by_distance(runs):  # plans that the fleet cannot drive come last
        return block_means(runs.assign(lacking=counted_vehicles(runs)), "lacking", blocks), distance
    return distance, None


def instance_ranks(runs: pd.DataFrame, by: str | None = None) -> pd.DataFrame:
    """Return each algorithm's rank on each instance, as the tests have it. The rows are the instances."""
    table, tiebreak = _ranked_figures(runs, by or default_ranking(runs), "instances")
    return pd.DataFrame(statistics.ranks_in(table, tiebreak), table.index, table.columns)


def renamed_choices(choices: dict[str, Any], names: dict[str, str]) -> dict[str, Any]:
    """Return the choices for the tests, with the control and the pair under their new names."""
    control, pair = choices.get("control"), choices.get("pair")
    return choices | {
        "control": control and names.get(control, control),
        "pair": pair and [names.get(one, one) for one in pair],
    }


def _add_caveats(analysis: Analysis, runs: pd.DataFrame) -> None:
    if analysis.wilcoxon is None:
        return
    pair = runs[runs["algorithm"].isin([analysis.wilcoxon.first, analysis.wilcoxon.second])]
    for tests, among in ((("friedman", "holm", "pairs"), runs), (("wilcoxon",), pair)):
        if effort := unequal_effort(among):
            analysis.caveats |= dict.fromkeys(tests, effort.caveat)
        if mixes_conventions(among):
            analysis.caveats |= {
                test: f"{analysis.caveats.get(test, '')} {_MIXED_CONVENTIONS}".strip() for test in tests
            }
    analysis.verdicts = verdicts(analysis)
    if mixes_conventions(runs):
        analysis.answer = "These runs cannot name a winner, because they did not solve the same task."


def notes_on(runs: pd.DataFrame) -> list[str]:
    """Return the warnings that must stand beside any comparison of these runs."""
    done, used, notes = finished(runs), comparable(runs), []
    if len(done) < len(runs):
        notes.append(f"{len(runs) - len(done):,} of {len(runs):,} runs failed, and are left out.")
    for column, kept, fault in (("algorithm", done, "no run finished"), ("instance", used, "a result is missing")):
        if lost := sorted(set(runs[column].unique()) - set(kept[column].unique())):
            notes.append(f"Left out because {fault}: {full_listing(lost)}.")
    counts = used.groupby(["instance", "algorithm"]).size()
    if counts.nunique() > 1:
        notes.append(f"Some runs are missing: each mean is over {counts.min()} to {counts.max()} runs.")
    for label, first in repeated_algorithms(runs).items():
        notes.append(f"{label} is the same algorithm as {first}, so the tests count only {first}.")
    if len(over := done[done["vehicles"] > done["fleet"]]):
        notes.append(
            f"{len(over):,} of the plans need more vehicles than the fleet has, and so break a rule: "
            f"some of {full_listing(over['algorithm'].unique())}. They rank behind those that fit."
        )
    if mixes_conventions(runs):
        notes.append(f"{_MIXED_CONVENTIONS} No best-known result is shown.")
    if len({split_description(machine)[0] for machine in done["machine"].unique() if machine}) > 1:
        notes.append("The runs were made on different machines, so their seconds cannot be compared.")
    if effort := unequal_effort(used):
        notes.append(effort.note)
    return notes


def percent_above(value: Any, reference: Any) -> Floats:
    value, reference = np.asarray(value, float), np.asarray(reference, float)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(reference > 0, (value / reference - 1) * 100, 0.0)


def with_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the finished runs with their gaps to a reference: the best-known result, or else the best of these runs.

    Pass all of an experiment's runs, and select rows afterwards: a part of the runs can have another best run, and
    so other gaps. If the objective is distance, the reference's vehicles are the whole fleet.
    """
    done = fair_records(finished(runs))
    ranked = done.assign(counted=counted_vehicles(done)).sort_values(["counted", "distance"])
    best = ranked.drop_duplicates("instance").set_index("instance")
    vehicles, distance = (
        done[f"best_known_{figure}"].fillna(done["instance"].map(best[figure])) for figure in ("vehicles", "distance")
    )
    return done.assign(
        reference_vehicles=done["fleet"].fillna(np.inf) if is_by_distance(done) else vehicles,
        reference_distance=distance,
        extra_vehicles=counted_vehicles(done) if is_by_distance(done) else done["vehicles"] - vehicles,
        gap=percent_above(done["distance"], distance),
    )


def reference_words(runs: pd.DataFrame) -> str:
    known = fair_records(finished(runs))["best_known_distance"].notna()
    if known.all():
        return "the best known"
    return "the best known or, where none is, the best of these runs" if known.any() else "the best of these runs"
