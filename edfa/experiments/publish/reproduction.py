"""Builds the paper's Tables 1 to 8 from an experiment's runs."""

import math
from dataclasses import replace

import pandas as pd

from edfa.experiments.analysis.summary import analyse_runs, block_means, comparable, fair_records
from edfa.experiments.publish import paper
from edfa.experiments.publish.printable_table import PValue, Table, without_empty_columns
from edfa.experiments.store.runs_frame import RECORDS
from edfa.io import samples

_RESULT_COLUMNS = ("T (s)", "vehicles", "SD vehicles", "distance", "SD distance")
RESULTS_LEGEND = (
    "Vehicles and distance are means over a class's instances and the runs. T is the time of one run on each of "
    "the class's instances, added up. SD is the standard deviation of the runs' class means, and needs two runs."
)


def paper_tables(runs: pd.DataFrame) -> list[Table]:
    """Return the tables. The paper's figures stand beside ours wherever the instances and settings are the paper's."""
    done = comparable(fair_records(runs))
    if done.empty:
        return []
    whole, variants = _whole_classes(done), _variants(done)
    order = {variant: place for place, variant in enumerate(paper.VARIANTS)}
    labels = sorted(done["algorithm"].unique(), key=lambda label: order.get(variants.get(label, ""), len(order)))
    tables = [_results(done[done["algorithm"] == label], label, variants.get(label), whole) for label in labels]
    return [*tables, _summary(done, variants, whole), *_tests(done, variants if is_papers_experiment(runs) else {})]


def is_papers_experiment(runs: pd.DataFrame) -> bool:
    """Tell whether these are runs of exactly the paper's four variants, on exactly its six classes."""
    done = comparable(fair_records(runs))
    has_the_variants = sorted(_variants(done).values()) == list(paper.VARIANTS) and done["algorithm"].nunique() == 4
    return has_the_variants and len(_whole_classes(done)) == done["class"].nunique() == 6


def _whole_classes(runs: pd.DataFrame) -> set[str]:
    """Return those of Solomon's classes that have runs on every instance, with the paper's objective and rounding."""
    known = runs[runs["best_known_vehicles"].notna() & runs["rounding"].isin(["none", ""])]
    return {
        name
        for name, group in known.groupby("class")
        if name in samples.CLASSES
        and set(group["instance"]) == set(samples.members(name))
        and len(group) == (runs["class"] == name).sum()
    }


def _variants(runs: pd.DataFrame) -> dict[str, str]:
    """Return the paper's name for each label that ran with the paper's settings and with no limit."""
    entries = runs.drop_duplicates("algorithm").itertuples()
    return {row.algorithm: row.settings for row in entries if row.settings in paper.VARIANTS and not row.budget}


def _numbered(number: int, table: Table) -> Table:
    """Give a table the number that it has in the paper."""
    caption = f"{table.title}, as in Table {number} of Osaba and others"
    return replace(table, title=f"Table {number}: {table.title}", latex_caption=caption)


def _results(runs: pd.DataFrame, label: str, variant: str | None, whole: set[str]) -> Table:
    rows = []
    for name, group in runs.groupby("class", sort=False):
        instances = group.groupby("instance")[["seconds", "vehicles", "distance", *RECORDS]].mean()
        seeds = group[group.groupby("seed")["instance"].transform("nunique") == len(instances)]
        spread, means = seeds.groupby("seed")[["vehicles", "distance"]].mean().std(), instances.mean(skipna=False)
        seconds = instances["seconds"].sum(skipna=False)
        ours = (seconds, means["vehicles"], spread["vehicles"], means["distance"], spread["distance"])
        theirs = paper.RESULTS[variant][name] if variant and name in whole else (None,) * 5
        pairs = [value for pair in zip(ours, theirs, strict=True) for value in pair]
        rows.append([name, *pairs, means["best_known_vehicles"], means["best_known_distance"]])
    header = ["Class", *(text for name in _RESULT_COLUMNS for text in (name[0].upper() + name[1:], f"Paper {name}"))]
    table = without_empty_columns(f"Results of {label}", [*header, "Best known vehicles", "Best known distance"], rows)
    return _numbered(paper.VARIANTS.index(variant) + 1, table) if variant else table


def _summary(runs: pd.DataFrame, variants: dict[str, str], whole: set[str]) -> Table:
    vehicles, distance = (block_means(runs, figure, "classes") for figure in ("vehicles", "distance"))
    rows = []
    for name in vehicles.index:
        for label in vehicles.columns:
            row = [name, label]
            for table, place in ((vehicles, 1), (distance, 3)):
                ours, theirs = table.at[name, label], None
                if label in variants and name in whole:
                    published = [results[name][place] for results in paper.RESULTS.values()]
                    theirs = 1 - min(published) / paper.RESULTS[variants[label]][name][place]
                row += [ours, 1 - table.loc[name].min() / ours if ours else 0.0, theirs]
            rows.append(row)
    header = ["Class", "Algorithm", "Vehicles", "Excess V", "Paper excess V", "Distance", "Excess D", "Paper excess D"]
    note = "The extra amount of vehicles (V) and of distance (D) is (x - best) / x, as in the paper."
    return _numbered(5, without_empty_columns("Summary", header, rows, note))


def _tests(runs: pd.DataFrame, variants: dict[str, str]) -> list[Table]:
    tests = {by: analyse_runs(runs, by, "classes") for by in ("vehicles", "distance")}
    rows: list[list[object]] = []
    for label in sorted(tests["vehicles"].ranks, key=tests["vehicles"].ranks.__getitem__):
        ranks = [(tests[by].ranks[label], paper.RANKS[by].get(variants.get(label, ""))) for by in tests]
        rows.append([label, *ranks[0], *ranks[1]])
    note = " ".join(
        f"Friedman's statistic by {by}: {test.friedman.statistic:.2f}, p = {test.friedman.p:.6f}"
        + (f" (paper: {paper.FRIEDMAN[by]:g})." if variants else ".")
        for by, test in tests.items()
        if test.friedman
    )
    header = ["Algorithm", "By vehicles", "Paper by vehicles", "By distance", "Paper by distance"]
    note = note or "A test needs two classes and two algorithms."
    tables = [_numbered(6, without_empty_columns("Mean ranks over the classes", header, rows, note))]
    control = next((label for label, variant in variants.items() if variant == "HR-OF"), None)
    for number, by in enumerate(tests, start=7):
        test, rows = analyse_runs(runs, by, "classes", control=control), []
        for step in test.holm:
            theirs = paper.HOLM[by].get(variants.get(step.algorithm, ""), (math.nan, math.nan))
            rows.append([step.algorithm, *map(PValue, (step.p, step.adjusted_p, *theirs))])
        if rows:
            title = f"Holm's test by {by}, against {test.control}"
            header = ["Algorithm", "p", "Adjusted p", "Paper p", "Paper adjusted p"]
            tables.append(_numbered(number, without_empty_columns(title, header, rows, test.verdicts["holm"])))
    return tables
