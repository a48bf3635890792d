"""Says by how much the best algorithm of an experiment leads and, for the paper's variants, why."""

import pandas as pd

from edfa.experiments.analysis import summary
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.publish.paper import VARIANTS
from edfa.model.words import counted


def factor_sentences(analysis: Analysis) -> list[str]:
    """If the paper's four variants differ significantly, give the mean rank for each start and choice of successor."""
    if not (set(VARIANTS) <= set(analysis.ranks) and analysis.friedman and analysis.friedman.p <= analysis.alpha):
        return []
    hr, fr, of, hd = (
        sum(analysis.ranks[name] for name in VARIANTS if option in name) / 2 for option in ("HR", "FR", "OF", "HD")
    )
    return [
        f"Why? The mean rank is {hr:.1f} with a half random start (HR), and {fr:.1f} with a fully random start (FR). "
        f"It is {of:.1f} if the best successor is kept (OF), and {hd:.1f} if the Hamming distance chooses (HD)."
    ]


def lead_sentences(runs: pd.DataFrame, analysis: Analysis, by: str | None) -> str:
    """Say how often the first place wins, and compare its totals with those of the second place."""
    first, second, *_ = sorted(analysis.ranks, key=analysis.ranks.__getitem__)
    ranks = summary.instance_ranks(runs, by)
    is_best = ranks.eq(ranks.min(axis=1), axis=0)
    wins, ties = int(is_best[first].sum()), int((is_best[first] & (is_best.sum(axis=1) > 1)).sum())
    shared = f" (on {ties:,} of these, another is equally good)" if ties else ""
    figure = "cost" if summary.has_fleets(runs) else "distance"
    vehicles, amount = (summary.block_means(runs, name, "instances").sum() for name in ("vehicles", figure))
    saved = round(float(vehicles[second] - vehicles[first]), 1)
    fleet = (
        f"{counted(abs(saved), 'vehicle')} {'fewer' if saved > 0 else 'more'} than" if saved else "as many vehicles as"
    )
    change = float(summary.percent_above(amount[first], amount[second]))
    size = f"{abs(change):.1f}% {'lower' if change < 0 else 'higher'}" if abs(change) >= 0.05 else "about the same"
    served = ""
    if summary.has_fleets(runs):
        unserved = summary.block_means(runs, "unserved", "instances").sum()
        if more := round(float(unserved[second] - unserved[first]), 1):
            served = f"It serves {counted(abs(more), 'stop')} {'more' if more > 0 else 'fewer'} than {second}. "
    return (
        f"{first} has the best result on {wins:,} of {counted(len(ranks), 'instance')}{shared}. {served}"
        f"In total, it needs {fleet} {second}, and its {figure} is {size}."
    )
