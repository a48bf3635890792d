"""Tables fit to publish: the tests' figures, and the paper's Tables 1 to 8 from our runs."""

import math
from dataclasses import dataclass

import pandas as pd

from edfa import samples
from edfa.experiments import paper
from edfa.experiments.summary import analyse_runs, block_means, comparable
from edfa.formats.csv_text import csv_text
from edfa.formats.latex import latex_table
from edfa.stats import Analysis

_RESULT_COLUMNS = ("T (s)", "Vehicles", "SD vehicles", "Distance", "SD distance")


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[object]]
    note: str = ""

    def cells(self) -> list[list[str]]:
        return [
            [_text(value, "p" in name.split()) for name, value in zip(self.header, row, strict=True)]
            for row in self.rows
        ]

    def csv(self) -> str:
        return csv_text(self.header, self.rows)

    def latex(self) -> str:
        return latex_table(self.title, self.header, self.cells())

    def markdown(self) -> str:
        """Aligned, so that it also reads in a terminal."""
        lines = [[" ".join(cell.replace("|", "\\|").split()) for cell in row] for row in (self.header, *self.cells())]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        body = "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in lines)
        return "\n\n".join(filter(None, [f"**{self.title}**", body, self.note]))


def _text(value: object, is_p: bool) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if not isinstance(value, float):
        return str(value)
    return ("< 0.000001" if value < 1e-6 else f"{value:.6f}") if is_p else f"{value:.3f}"


def analysis_tables(analysis: Analysis) -> dict[str, Table]:
    ranks = sorted(analysis.ranks.items(), key=lambda item: item[1])
    tables = {"ranks": Table("Mean ranks (1 is best)", ["Algorithm", "Mean rank"], [list(item) for item in ranks])}
    if test := analysis.friedman:
        tables["friedman"] = Table(
            "Friedman's test: do the algorithms differ at all?",
            ["Form", "Statistic", "p"],
            [
                ["Plain, as in the paper", test.statistic, test.p],
                ["Corrected for ties", test.corrected_statistic, test.corrected_p],
                ["Iman and Davenport's F", test.iman_davenport, test.iman_davenport_p],
            ],
            "F has no value: every problem ranks the algorithms alike, so its formula divides by zero."
            * (test.iman_davenport is None),
        )
        tables["holm"] = Table(
            f"Holm's test: which differ from {analysis.control}?",
            ["Algorithm", "z", "p", "Adjusted p", "Significant"],
            [[s.algorithm, s.z, s.p, s.adjusted_p, "yes" if s.significant else "no"] for s in analysis.holm],
        )
    if pair := analysis.wilcoxon:
        tables["wilcoxon"] = Table(
            f"Wilcoxon's signed-rank test: {pair.first} against {pair.second}",
            ["Wins", "Losses", "Ties", "Statistic", "p", "Effect size"],
            [[pair.wins, pair.losses, pair.ties, pair.statistic, pair.p, pair.effect_size]],
        )
    return tables


def paper_tables(runs: pd.DataFrame) -> list[Table]:
    """The paper's figures stand beside ours wherever the instances and the settings are the paper's."""
    done = comparable(runs)
    if done.empty:
        return []
    known = done[done["best_known_vehicles"].notna()]
    whole = {
        name
        for name, group in known.groupby("class")
        if set(group["instance"]) == {one for one in samples.solomon_names() if samples.class_of(one) == name}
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
    same = (
        len(whole) == done["class"].nunique() == 6
        and sorted(variants.values()) == list(paper.VARIANTS)
        and len(labels) == 4
    )
    return [*tables, _summary(done, variants, whole), *_tests(done, variants if same else {})]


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
    header = [
        "Class",
        *(
            text
            for name in _RESULT_COLUMNS
            for text in (name, f"Paper {name[0].lower() + name[1:] if name in ('Vehicles', 'Distance') else name}")
        ),
    ]
    number = f"Table {paper.VARIANTS.index(variant) + 1}: " if variant else ""
    return _without_empty_columns(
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
    return _without_empty_columns("Table 5: Summary", header, rows, note)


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
        _without_empty_columns(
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
            tables.append(_without_empty_columns(title, header, rows, test.verdicts["holm"]))
    return tables


def _without_empty_columns(title: str, header: list[str], rows: list[list[object]], note: str = "") -> Table:
    rows = [[float(value) if isinstance(value, float) else value for value in row] for row in rows]
    kept = [column for column in range(len(header)) if any(pd.notna(row[column]) for row in rows)]
    return Table(title, [header[column] for column in kept], [[row[column] for column in kept] for row in rows], note)


RESULTS_LEGEND = (
    "Vehicles and distance are means over a class's instances and the runs. T is the time of one run on each of "
    "the class's instances, added up. SD is the standard deviation of the runs' class means, and needs two runs."
)


def totals_table(runs: pd.DataFrame) -> Table:
    sums = [block_means(runs, figure, "instances").sum(skipna=False) for figure in ("vehicles", "distance", "seconds")]
    rows = [[label, *(figure[label] for figure in sums)] for label in sums[0].index]
    return _without_empty_columns(
        "Totals over the instances, of the runs' means", ["Algorithm", "Vehicles", "Distance", "Seconds"], rows
    )
