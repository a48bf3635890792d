"""The paper's Tables 1 to 8 from our runs."""

import pandas as pd

from edfa.experiments.analysis.summary import analyse_runs, block_means, comparable, fair_records
from edfa.experiments.publish import paper
from edfa.experiments.publish.printable_table import Table, without_empty_columns
from edfa.io import samples

_RESULT_COLUMNS = ("T (s)", "vehicles", "SD vehicles", "distance", "SD distance")
RESULTS_LEGEND = (
    "Vehicles and distance are means over a class's instances and the runs. T is the time of one run on each of "
    "the class's instances, added up. SD is the standard deviation of the runs' class means, and needs two runs."
)


def paper_tables(runs: pd.DataFrame) -> list[Table]:
    """The paper's figures stand beside ours wherever the instances and the settings are the paper's."""
    done = comparable(fair_records(runs))
    if done.empty:
        return []
    known = done[done["best_known_vehicles"].notna() & done["rounding"].isin(["none", ""])]
    whole = {
        name
        for name, group in known.groupby("class")
        if name in samples.CLASSES
        and set(group["instance"]) == set(samples.members(name))
        and len(group) == (done["class"] == name).sum()
    }
    variants = {
        row.algorithm: row.settings
        for row in done.drop_duplicates("algorithm").itertuples()
        if row.settings in paper.VARIANTS and not row.budget
    }
    order = {variant: place for place, variant in enumerate(paper.VARIANTS)}
    labels = sorted(done["algorithm"].unique(), key=lambda label: order.get(variants.get(label, ""), len(order)))
    tables = [_results(done[done["algorithm"] == label], label, variants.get(label), whole) for label in labels]
    is_the_papers_experiment = (
        len(whole) == done["class"].nunique() == 6
        and sorted(variants.values()) == list(paper.VARIANTS)
        and len(labels) == 4
    )
    return [*tables, _summary(done, variants, whole), *_tests(done, variants if is_the_papers_experiment else {})]


def _results(runs: pd.DataFrame, label: str, variant: str | None, whole: set[str]) -> Table:
    rows = []
    for name, group in runs.groupby("class", sort=False):
        instances = group.groupby("instance")[
            ["seconds", "vehicles", "distance", "best_known_vehicles", "best_known_distance"]
        ].mean()
        seeds = group[group.groupby("seed")["instance"].transform("nunique") == len(instances)]
        spread, means = seeds.groupby("seed")[["vehicles", "distance"]].mean().std(), instances.mean(skipna=False)
        ours = (
            instances["seconds"].sum(skipna=False),
            means["vehicles"],
            spread["vehicles"],
            means["distance"],
            spread["distance"],
        )
        theirs = paper.RESULTS[variant][name] if variant and name in whole else (None,) * 5
        pairs = [value for pair in zip(ours, theirs, strict=True) for value in pair]
        rows.append([name, *pairs, means["best_known_vehicles"], means["best_known_distance"]])
    header = ["Class", *(text for name in _RESULT_COLUMNS for text in (name[0].upper() + name[1:], f"Paper {name}"))]
    number = f"Table {paper.VARIANTS.index(variant) + 1}: " if variant else ""
    return without_empty_columns(
        f"{number}Results of {label}", [*header, "Best known vehicles", "Best known distance"], rows
    )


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
    note = "The excess in vehicles (V) and distance (D) is (x - best) / x, as in the paper."
    return without_empty_columns("Table 5: Summary", header, rows, note)


def _tests(runs: pd.DataFrame, variants: dict[str, str]) -> list[Table]:
    tests = {by: analyse_runs(runs, by, "classes") for by in ("vehicles", "distance")}
    rows: list[list[object]] = [
        [
            label,
            *(rank for by in tests for rank in (tests[by].ranks[label], paper.RANKS[by].get(variants.get(label, "")))),
        ]
        for label in sorted(tests["vehicles"].ranks, key=tests["vehicles"].ranks.__getitem__)
    ]
    note = " ".join(
        f"Friedman's statistic by {by}: {test.friedman.statistic:.2f}, p = {test.friedman.p:.6f}"
        + (f" (paper: {paper.FRIEDMAN[by]:g})." if variants else ".")
        for by, test in tests.items()
        if test.friedman
    )
    header = ["Algorithm", "By vehicles", "Paper by vehicles", "By distance", "Paper by distance"]
    tables = [
        without_empty_columns(
            "Table 6: Mean ranks over the classes", header, rows, note or "A test needs two classes and two algorithms."
        )
    ]
    for number, by in enumerate(tests, start=7):
        control = next((label for label, variant in variants.items() if variant == "HR-OF"), None)
        test = analyse_runs(runs, by, "classes", control=control)
        rows = [
            [
                step.algorithm,
                step.p,
                step.adjusted_p,
                *paper.HOLM[by].get(variants.get(step.algorithm, ""), (None, None)),
            ]
            for step in test.holm
        ]
        if rows:
            title = f"Table {number}: Holm's test by {by}, against {test.control}"
            header = ["Algorithm", "p", "Adjusted p", "Paper p", "Paper adjusted p"]
            tables.append(without_empty_columns(title, header, rows, test.verdicts["holm"]))
    return tables
