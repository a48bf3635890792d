"""Says by how much the best algorithm of an experiment leads and, for the paper's variants, why."""

import pandas as pd

from edfa.experiments.analysis import summary
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.publish.paper import VARIANTS
from edfa.model.words import counted

# The two choices in which the paper's variants differ. Each has two options, by their letters in a variant's name.
_FACTORS = (
    {"HR": "a half random start (HR)", "FR": "a fully random start (FR)"},
    {"OF": "keeping the best successor (OF)", "HD": "choosing a successor by Hamming distance (HD)"},
)


def factor_sentences(analysis: Analysis) -> list[str]:
    """If the paper's four variants were tested, say how much each of its two choices changes the mean rank."""
    if not set(VARIANTS) <= set(analysis.ranks):
        return []
    parts = []
    for options in _FACTORS:
        ranks = {code: sum(analysis.ranks[name] for name in VARIANTS if code in name) / 2 for code in options}
        better, worse = sorted(ranks, key=ranks.__getitem__)
        gain = ranks[worse] - ranks[better]
        how = f"{gain:.1f} places better than" if gain >= 0.05 else "the same as"
        parts.append(f"{options[better]} ranks {how} {options[worse]}")
    return [f"Why? On average, {parts[0]}. And {parts[1]}."]


def lead_sentences(runs: pd.DataFrame, analysis: Analysis, by: str | None) -> str:
    """Say how often the first place wins, and compare its totals with those of the second place."""
    first, second, *_ = sorted(analysis.ranks, key=analysis.ranks.__getitem__)
    ranks = summary.instance_ranks(runs, by)
    is_best = ranks.eq(ranks.min(axis=1), axis=0)
    wins, ties = int(is_best[first].sum()), int((is_best[first] & (is_best.sum(axis=1) > 1)).sum())
    shared = f" ({ties:,} of them shared)" if ties else ""
    figure = "cost" if summary.has_fleets(runs) else "distance"
    vehicles, amount = (summary.block_means(runs, name, "instances").sum() for name in ("vehicles", figure))
    saved = round(float(vehicles[second] - vehicles[first]), 1)
    fleet = (
        f"{counted(abs(saved), 'vehicle')} {'fewer' if saved > 0 else 'more'} than" if saved else "as many vehicles as"
    )
    change = float(summary.percent_above(amount[first], amount[second]))
    size = f"{abs(change):.1f}% {'lower' if change < 0 else 'higher'}" if abs(change) >= 0.05 else "about the same"
    return (
        f"{first} has the best result on {wins:,} of {counted(len(ranks), 'instance')}{shared}. "
        f"In total, it needs {fleet} {second}, and its {figure} is {size}."
    )
