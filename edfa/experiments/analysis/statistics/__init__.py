"""Friedman's, Holm's and Wilcoxon's tests on a plain table, after Derrac and others (2011).

A table has a row for each problem (a block) and a column for each algorithm.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from scipy import special

from edfa.experiments.analysis.statistics.findings import Analysis, Friedman, Holm, Pair, Wilcoxon
from edfa.experiments.analysis.statistics.verdicts import FEWEST_BLOCKS, answer, verdicts
from edfa.model.errors import InputError
from edfa.model.words import counted, listing

Key = TypeVar("Key")

_DIGITS = 10  # values that agree to this many significant digits are tied
TIES = ("drop", "split")
_MOST_IN_PAIRS = 100  # algorithms


def analyse(
    table: pd.DataFrame,
    *,
    alpha: float = 0.05,
    control: str | None = None,
    pair: tuple[str, str] | None = None,
    tiebreak: pd.DataFrame | None = None,
    higher_is_better: bool = False,
    all_pairs: bool = False,
    ties: str = "drop",
    block: str = "problem",
) -> Analysis:
    """`edfa.stats.analyse` describes the arguments. `block` is what the verdicts and notes call a row."""
    if ties not in TIES:
        raise InputError(f"ties must be drop or split, not {ties!r}.")
    if all_pairs and table.shape[1] > _MOST_IN_PAIRS:
        raise InputError(f"All pairs are tested for up to {_MOST_IN_PAIRS} algorithms, and there are {table.shape[1]}.")
    if not 0 < alpha < 1:
        raise InputError(f"The significance level must lie between 0 and 1, not {alpha}.")
    names = [str(name) for name in table.columns]
    for name in (control, *(pair or ())):
        if name is not None and name not in names:
            raise InputError(f"There is no algorithm {name!r} in the table. It has {', '.join(names)}.")
    main = table.to_numpy(float)
    minor = np.zeros_like(main) if tiebreak is None else tiebreak.loc[table.index, table.columns].to_numpy(float)
    complete = np.isfinite(main).all(axis=1) & np.isfinite(minor).all(axis=1)
    sign = -1 if higher_is_better else 1
    main, minor = _rounded(sign * main[complete]), _rounded(sign * minor[complete])
    analysis = Analysis(alpha, len(main), higher_is_better=higher_is_better)
    if not complete.all():
        analysis.notes.append(f"Left out because a result is missing: {listing(table.index[~complete])}.")
    if main.size:
        ranks = block_ranks(main, minor)
        analysis.ranks = dict(zip(names, ranks.mean(axis=0).tolist(), strict=True))
        wins = (ranks == ranks.min(axis=1, keepdims=True)).sum(axis=0)
        analysis.wins = dict(zip(names, wins.tolist(), strict=True))
    if len(names) < 2 or len(main) < 2:
        analysis.notes.append(
            f"A test needs at least 2 algorithms, and 2 {block}s with a result from each. "
            f"This table has {counted(len(names), 'algorithm')} and {counted(len(main), 'such ' + block)}."
        )
        return analysis
    if (ranks == ranks[:, :1]).all():
        analysis.notes.append(f"The algorithms tie on every {block}, so no test can tell them apart here.")
    elif len(main) < FEWEST_BLOCKS:
        analysis.notes.append(f"With only {len(main)} {block}s the tests are weak, and their p-values are not exact.")
    order = sorted(names, key=analysis.ranks.__getitem__)
    analysis.control = control or order[0]
    analysis.friedman = _friedman(ranks)
    analysis.holm = _holm(analysis.ranks, analysis.control, len(main), alpha)
    if all_pairs:
        analysis.pairs, analysis.critical_difference = _all_pairs(analysis.ranks, len(main), alpha)
    first, second = pair or order[:2]
    columns = [names.index(first), names.index(second)]
    analysis.wilcoxon = _wilcoxon(first, second, main[:, columns], minor[:, columns], ties == "split", alpha)
    analysis.verdicts = verdicts(analysis, block)
    analysis.answer = answer(analysis, order[0], _holm(analysis.ranks, order[0], len(main), alpha), block)
    return analysis


def block_ranks(main: Any, minor: Any) -> Any:
    """Rank each row of `main` from 1, the best. `minor` breaks ties, and entries that still tie share a mean rank."""
    order = pd.DataFrame(main).rank(axis=1) * (2 * main.shape[1] + 2) + pd.DataFrame(minor).rank(axis=1)
    return order.rank(axis=1).to_numpy()


def ranks_in(table: pd.DataFrame, tiebreak: pd.DataFrame | None) -> Any:
    """Rank each row of a complete table as `analyse` does, with lower values as the better ones."""
    main = _rounded(table.to_numpy(float))
    return block_ranks(main, np.zeros_like(main) if tiebreak is None else _rounded(tiebreak.to_numpy(float)))


def _rounded(values: Any, digits: int = _DIGITS) -> Any:
    noise = np.median(np.abs(values)) * 1e-11 if values.size else 0
    kept = np.where(np.abs(values) > noise, values, 0.0)
    return np.array([float(f"{value:.{digits}g}") for value in kept.flat]).reshape(values.shape)


def _friedman(ranks: Any) -> Friedman:
    n, k = ranks.shape
    between = float(((ranks.sum(axis=0) - n * (k + 1) / 2) ** 2).sum())
    within = float(((ranks - (k + 1) / 2) ** 2).sum())
    plain = 12 * between / (n * k * (k + 1))
    corrected = (k - 1) * between / within if within else 0.0
    room = n * (k - 1) - plain
    f = (n - 1) * plain / room if room > 1e-9 else None
    f_p = None if f is None else float(special.fdtrc(k - 1, (k - 1) * (n - 1), f))
    plain_p, corrected_p = special.chdtrc(k - 1, [plain, corrected]).tolist()
    return Friedman(plain, plain_p, corrected, corrected_p, f, f_p)


def _rank_error(algorithms: int, blocks: int) -> float:
    """Return the standard error of the difference between two mean ranks."""
    return (algorithms * (algorithms + 1) / (6 * blocks)) ** 0.5


def _step_down(scores: dict[Key, float]) -> Iterator[tuple[Key, float, int, float]]:
    """Apply Holm's procedure. Yield each key, the largest z first, with its p, the steps left and its adjusted p."""
    adjusted = 0.0
    for done, key in enumerate(sorted(scores, key=lambda key: -abs(scores[key]))):
        p, left = float(2 * special.ndtr(-abs(scores[key]))), len(scores) - done
        adjusted = max(adjusted, min(left * p, 1.0))
        yield key, p, left, adjusted


def _holm(ranks: dict[str, float], control: str, n: int, alpha: float) -> list[Holm]:
    error = _rank_error(len(ranks), n)
    scores = {name: (rank - ranks[control]) / error for name, rank in ranks.items() if name != control}
    return [
        Holm(name, scores[name], p, alpha / left, adjusted, adjusted <= alpha)
        for name, p, left, adjusted in _step_down(scores)
    ]


def _all_pairs(ranks: dict[str, float], n: int, alpha: float) -> tuple[list[Pair], float]:
    """Test all pairs, after García and Herrera (2008). Also return the critical difference of the last step."""
    error, order = _rank_error(len(ranks), n), sorted(ranks, key=ranks.__getitem__)
    scores = {(first, second): (ranks[second] - ranks[first]) / error for first, second in combinations(order, 2)}
    pairs = [Pair(*two, scores[two], p, adjusted, adjusted <= alpha) for two, p, _, adjusted in _step_down(scores)]
    left = max(sum(not pair.significant for pair in pairs), 1)
    return pairs, float(-special.ndtri(alpha / left / 2) * error)


def _wilcoxon(first: str, second: str, main: Any, minor: Any, split: bool, alpha: float) -> Wilcoxon:
    # Subtracting loses digits, so the differences are rounded more coarsely than the values.
    leads = np.column_stack([_rounded(values[:, 1] - values[:, 0], _DIGITS - 2) for values in (main, minor)])
    signs = np.where(leads[:, 0] != 0, np.sign(leads[:, 0]), np.sign(leads[:, 1]))
    sizes = np.abs(leads[signs != 0]).T
    wins, losses, ties = (int((signs == sign).sum()) for sign in (1, -1, 0))
    if not wins + losses:
        return Wilcoxon(first, second, 0, 0, ties, 0.0, 1.0, 0.0, split)
    signed_ranks = block_ranks(sizes[:1], sizes[1:])[0] * signs[signs != 0]
    differences = (*sorted(signed_ranks.tolist()), *[0.0] * ties)
    statistic, p = _signed_rank_test(differences, split)
    p_if_split = _signed_rank_test(differences, True)[1] if ties and not split and p <= alpha else None
    ranked_ties = ties if split else 0  # they take the lowest ranks, and count for both sides alike
    count = wins + losses + ranked_ties
    effect_size = float(signed_ranks.sum() + ranked_ties * (wins - losses)) / (count * (count + 1) / 2)
    return Wilcoxon(first, second, wins, losses, ties, statistic, p, effect_size, split, p_if_split)


@lru_cache(maxsize=64)  # with ties, SciPy permutes up to 13 problems, which takes over a second
def _signed_rank_test(differences: tuple[float, ...], split_ties: bool) -> tuple[float, float]:
    from scipy.stats import wilcoxon  # slow to import

    test = wilcoxon(differences, zero_method="zsplit" if split_ties else "wilcox")
    return float(test.statistic), float(test.pvalue)
