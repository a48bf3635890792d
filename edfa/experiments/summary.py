"""From a table of runs to what the tests and the pictures need."""

import pandas as pd

from edfa.experiments import statistics
from edfa.io import samples
from edfa.model.words import listing

RANKINGS = {"both": "vehicles, then distance", "vehicles": "vehicles", "distance": "distance"}
BLOCKS = ("classes", "instances")


def finished(runs: pd.DataFrame) -> pd.DataFrame:
    return runs.dropna(subset=["vehicles", "distance"])


def comparable(runs: pd.DataFrame) -> pd.DataFrame:
    """The finished runs of those instances on which every algorithm has one, with their class."""
    done = finished(runs)
    done = done[done.groupby("instance")["algorithm"].transform("nunique") == done["algorithm"].nunique()]
    return done.assign(
        **{"class": done["instance"].map({name: samples.class_of(name) for name in done["instance"].unique()})}
    )


def default_blocks(runs: pd.DataFrame) -> str:
    """Classes, as in the paper, if all six are there."""
    return "classes" if set(map(samples.class_of, runs["instance"].unique())) == set(samples.CLASSES) else "instances"


def block_means(runs: pd.DataFrame, figure: str, blocks: str) -> pd.DataFrame:
    """A row for each block and a column for each algorithm. Each instance weighs the same in its class."""
    done = comparable(runs)
    table = done.groupby(["instance", "algorithm"], sort=False)[figure].mean().unstack()
    table = table.reindex(index=done["instance"].unique(), columns=finished(runs)["algorithm"].unique())
    return table.groupby(samples.class_of, sort=False).mean() if blocks == "classes" else table


def analyse_runs(
    runs: pd.DataFrame,
    by: str = "both",
    blocks: str = "instances",
    alpha: float = 0.05,
    control: str | None = None,
    pair: tuple[str, str] | None = None,
) -> statistics.Analysis:
    table = block_means(runs, "distance" if by == "distance" else "vehicles", blocks)
    tiebreak = block_means(runs, "distance", blocks) if by == "both" else None
    analysis = statistics.analyse(table, alpha=alpha, control=control, pair=pair, tiebreak=tiebreak)
    analysis.notes[:0] = _gaps_in(runs)
    if by == "distance" and block_means(runs, "vehicles", blocks).round(9).nunique(axis=1).gt(1).any():
        analysis.notes.append(
            "Distance alone can mislead here: the fleets differ, and fewer vehicles often drive farther."
        )
    return analysis


def _gaps_in(runs: pd.DataFrame) -> list[str]:
    done, used, notes = finished(runs), comparable(runs), []
    if len(done) < len(runs):
        notes.append(f"{len(runs) - len(done):,} of {len(runs):,} runs failed, and are left out.")
    for column, kept, fault in (("algorithm", done, "no run finished"), ("instance", used, "a result is missing")):
        if lost := sorted(set(runs[column].unique()) - set(kept[column].unique())):
            notes.append(f"Left out, since {fault}: {listing(lost)}.")
    counts = used.groupby(["instance", "algorithm"]).size()
    if counts.nunique() > 1:
        notes.append(f"Some runs are missing: the means rest on {counts.min()} to {counts.max()} runs each.")
    return notes


def with_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """Finished runs with their excess over the best known or, where none is, over the best of these runs."""
    done = finished(runs)
    best = done.sort_values(["vehicles", "distance"]).drop_duplicates("instance").set_index("instance")
    vehicles, distance = (
        done[f"best_known_{figure}"].fillna(done["instance"].map(best[figure])) for figure in ("vehicles", "distance")
    )
    return done.assign(
        reference_vehicles=vehicles,
        reference_distance=distance,
        extra_vehicles=done["vehicles"] - vehicles,
        gap=((done["distance"] / distance.where(distance > 0) - 1) * 100).fillna(0),
    )
