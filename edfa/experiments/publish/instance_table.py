"""Builds the table that routing articles print: a row for each instance, and the totals of each class."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from edfa.experiments.analysis import summary
from edfa.experiments.publish.printable_table import Table

# The figures that are shown for each algorithm, with their headers, under each objective.
_BY_DISTANCE = {"best_distance": "Best", "distance": "Mean", "sd": "SD", "gap": "Gap %"}
_VEHICLES_FIRST = {
    "best_vehicles": "Best V",
    "best_distance": "Best D",
    "vehicles": "Mean V",
    "distance": "Mean D",
    "sd": "SD",
    "gap": "Gap %",
}
# Best runs and means are ranked apart. Each has a first key, a second key, and figures that are bold for the winners.
_RANKINGS = (
    ("best_counted", "best_distance", ("best_vehicles", "best_distance")),
    ("counted", "distance", ("vehicles", "distance")),
)


class _Row(NamedTuple):
    name: str
    record: pd.Series
    figures: pd.DataFrame  # a row for each algorithm
    is_total: bool = False


def instance_table(runs: pd.DataFrame) -> Table:
    gaps = summary.comparable(summary.with_gaps(runs))
    gaps = gaps.assign(counted=summary.counted_vehicles(gaps))
    labels, by_distance = list(summary.finished(runs)["algorithm"].unique()), summary.is_by_distance(gaps)
    shown = dict(_BY_DISTANCE if by_distance else _VEHICLES_FIRST)
    if gaps.groupby(["instance", "algorithm"]).size().max() == 1:  # then the best is the mean, and there is no SD
        shown = {"best_vehicles": "Vehicles", "best_distance": "Distance", "gap": "Gap %"}
        if by_distance:
            del shown["best_vehicles"]
    headers = {"best_known_vehicles": "V", "best_known_distance": "Distance" if by_distance else "D"}
    records = {name: header for name, header in headers.items() if gaps[name].notna().any()}
    lines = _rows(gaps, labels) if len(gaps) else []
    columns = [(label, figure) for label in labels for figure in shown]
    rows: list[list[object]] = []
    bold = set()
    for number, line in enumerate(lines):
        figures = [float(line.figures.at[label, figure]) for label, figure in columns]
        rows.append([line.name, *(float(line.record[name]) for name in records), *figures])
        winning = _winning(line.figures) if len(labels) > 1 else set()
        bold |= {(number, 1 + len(records) + place) for place, column in enumerate(columns) if column in winning}
    in_tenths = (gaps["rounding"] == "tenths").all()
    digits = {"best_known_vehicles": 0, "best_vehicles": 0, "gap": 2, "vehicles": 1}
    figure_of = dict(enumerate([*records, *(figure for _, figure in columns)], start=1))
    bests = [column for column, figure in figure_of.items() if figure.startswith("best")]
    return Table(
        "Results by instance",
        ["Instance", *records.values(), *(shown[figure] for _, figure in columns)],
        rows,
        _note(runs, shown, any(line.is_total for line in lines)),
        groups=["", *["Best known"] * len(records), *(label for label, _ in columns)],
        digits=[0, *(digits.get(name, 1 if in_tenths else 2) for name in figure_of.values())],
        bold=frozenset(bold),
        parts=[bests, [column for column in figure_of if column not in bests]] if "vehicles" in shown else [],
        totals=frozenset(number for number, line in enumerate(lines) if line.is_total),
    )


def _rows(gaps: pd.DataFrame, labels: list[str]) -> list[_Row]:
    keys = ["instance", "algorithm"]
    best = gaps.sort_values(["counted", "distance"]).drop_duplicates(keys).set_index(keys)
    figures = gaps.groupby(keys)[["counted", "vehicles", "distance", "gap"]].mean()
    figures = figures.join(best[["counted", "vehicles", "distance"]].add_prefix("best_"))
    figures["sd"] = gaps.groupby(keys)["distance"].std()
    records = gaps.groupby("instance")[["best_known_vehicles", "best_known_distance"]].first()

    def total(name: str, among: pd.DataFrame) -> _Row:
        names = among["instance"].unique()
        by_algorithm = figures.loc[names].groupby("algorithm")
        sums = by_algorithm.sum().assign(gap=by_algorithm["gap"].mean(), sd=_spread_of_totals(among))
        return _Row(name, records.loc[names].sum(skipna=False), sums.loc[labels], True)

    lines = []
    for name, group in gaps.groupby("class", sort=False):
        members = group["instance"].unique()
        lines += [_Row(member, records.loc[member], figures.loc[member].loc[labels]) for member in members]
        if len(members) > 1:
            lines.append(total(f"Total {name}", group))
    return [*lines, total("Total", gaps)] if gaps["class"].nunique() > 1 else lines


def _spread_of_totals(runs: pd.DataFrame) -> pd.Series:
    """Return each algorithm's standard deviation of total distance, over the seeds that it has on every instance."""
    totals = runs.groupby(["algorithm", "seed"])["distance"].agg(["sum", "size"])
    return totals.loc[totals["size"] == runs["instance"].nunique(), "sum"].groupby("algorithm").std()


def _winning(figures: pd.DataFrame) -> set[tuple[str, str]]:
    """Return the algorithms and figures to print in bold. If algorithms tie, all of them win."""
    found = set()
    for first, second, marked in _RANKINGS:
        fewest = figures[np.isclose(figures[first], figures[first].min(), rtol=1e-10)]
        winners = fewest.index[np.isclose(fewest[second], fewest[second].min(), rtol=1e-10)]
        found |= {(label, figure) for label in winners for figure in marked}
    return found


def _note(runs: pd.DataFrame, shown: dict[str, str], has_totals: bool) -> str:
    sentences = ["V is vehicles and D distance."] if "vehicles" in shown else []
    gap = "The gap is how far the distance"
    if "sd" in shown:
        gap = "SD is that of the distance, and the gap is how far its mean"
    sentences.append(f"{gap} is above {summary.reference_words(runs)}.")
    if "best_vehicles" in shown:
        sentences.append("It can be negative with more vehicles. The winners, by vehicles and then distance, are bold.")
    else:
        sentences.append("The winners are bold.")
    if has_totals:
        spread = ", and the SD of the seeds' totals" if "sd" in shown else ""
        sentences.append(f"A row of totals adds up its instances, and shows their mean gap{spread}.")
    if (runs["vehicles"] > runs["fleet"]).any():
        sentences.append("Some plans need more vehicles than the fleet has, and rank behind those that fit.")
    return " ".join(sentences)
