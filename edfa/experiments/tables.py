"""Tables fit to publish, and those of the tests' figures."""

import math
from dataclasses import dataclass

import pandas as pd

from edfa.experiments.statistics import Analysis
from edfa.experiments.summary import block_means
from edfa.io.text.csv_cells import csv_text
from edfa.io.write.latex import latex_table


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
    if is_p:
        return "< 0.000001" if value < 1e-6 else f"{value:.6f}"
    return f"{value:.3f}"


def analysis_tables(analysis: Analysis) -> dict[str, Table]:
    ranks = sorted(analysis.ranks.items(), key=lambda item: item[1])
    tables = {"ranks": Table("Mean ranks (1 is best)", ["Algorithm", "Mean rank"], [list(item) for item in ranks])}
    if test := analysis.friedman:
        note = ""
        if test.iman_davenport is None:
            note = "F has no value: every problem ranks the algorithms alike, so its formula divides by zero."
        tables["friedman"] = Table(
            "Friedman's test: do the algorithms differ at all?",
            ["Form", "Statistic", "p"],
            [
                ["Plain, as in the paper", test.statistic, test.p],
                ["Corrected for ties", test.corrected_statistic, test.corrected_p],
                ["Iman and Davenport's F", test.iman_davenport, test.iman_davenport_p],
            ],
            note,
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


def totals_table(runs: pd.DataFrame) -> Table:
    sums = [block_means(runs, figure, "instances").sum(skipna=False) for figure in ("vehicles", "distance", "seconds")]
    rows = [[label, *(figure[label] for figure in sums)] for label in sums[0].index]
    return without_empty_columns(
        "Totals over the instances, of the runs' means", ["Algorithm", "Vehicles", "Distance", "Seconds"], rows
    )


def without_empty_columns(title: str, header: list[str], rows: list[list[object]], note: str = "") -> Table:
    rows = [[float(value) if isinstance(value, float) else value for value in row] for row in rows]
    kept = [column for column in range(len(header)) if any(pd.notna(row[column]) for row in rows)]
    return Table(title, [header[column] for column in kept], [[row[column] for column in kept] for row in rows], note)
