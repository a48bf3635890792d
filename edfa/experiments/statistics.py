"""Friedman's, Holm's and Wilcoxon's tests on a plain table, after Derrac and others (2011).

A table has a row for each problem (a block) and a column for each algorithm.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from edfa.model.errors import InputError
from edfa.model.words import listing

_DIGITS = 10  # values that agree to this many significant digits are tied
NOT_EQUAL = "That does not show that they are equal: more problems might reveal a difference."


@dataclass(frozen=True)
class Friedman:
    """Whether the algorithms differ at all."""

    statistic: float  # without tie correction, as in the paper
    p: float
    corrected_statistic: float
    corrected_p: float
    iman_davenport: float | None  # None when every problem ranks the algorithms alike
    iman_davenport_p: float | None


@dataclass(frozen=True)
class Holm:
    """One step of Holm's test: whether this algorithm differs from the control."""

    algorithm: str
    z: float
    p: float
    threshold: float
    adjusted_p: float
    significant: bool


@dataclass(frozen=True)
class Wilcoxon:
    """Whether two algorithms differ."""

    first: str
    second: str
    wins: int  # problems on which the first is better
    losses: int
    ties: int
    statistic: float
    p: float
    effect_size: float  # rank-biserial correlation: 1 if the first always wins, -1 if the second does


@dataclass
class Analysis:
    """A test that cannot be made is None or empty, and `notes` says why."""

    alpha: float
    blocks: int
    ranks: dict[str, float] = field(default_factory=dict)
    control: str | None = None
    friedman: Friedman | None = None
    holm: list[Holm] = field(default_factory=list)
    wilcoxon: Wilcoxon | None = None
    verdicts: dict[str, str] = field(default_factory=dict)  # a sentence for each test
    notes: list[str] = field(default_factory=list)
    higher_is_better: bool = False


def analyse(
    table: pd.DataFrame,
    *,
    alpha: float = 0.05,
    control: str | None = None,
    pair: tuple[str, str] | None = None,
    tiebreak: pd.DataFrame | None = None,
    higher_is_better: bool = False,
) -> Analysis:
    """Test whether algorithms differ, with the tests of Friedman, Holm and Wilcoxon.

    Args:
        table: A row for each problem and a column for each algorithm. A row with a missing value is left out,
            with a note.
        alpha: The significance level.
        control: The algorithm against which Holm's test sets the others. By default, the best-ranked.
        pair: The two algorithms for Wilcoxon's test. By default, the best two.
        tiebreak: A table of the same shape, which decides where `table` ties.
        higher_is_better: As for an accuracy. By default lower is better, as for a cost.

    Returns:
        The mean ranks, each test's figures, and its verdict in words.

    Raises:
        InputError: If `alpha` is not between 0 and 1, or a name is not a column of the table.
    """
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
        analysis.notes.append(f"Left out, since a result is missing: {listing(table.index[~complete])}.")
    if main.size:
        ranks = block_ranks(main, minor)
        analysis.ranks = dict(zip(names, ranks.mean(axis=0).tolist(), strict=True))
    if len(names) < 2 or len(main) < 2:
        analysis.notes.append(
            "A test needs at least 2 algorithms, and 2 problems with a result from each. "
            f"There are {len(names)} and {len(main)}."
        )
        return analysis
    if (ranks == ranks[:, :1]).all():
        analysis.notes.append("The algorithms tie on every problem, so no test can tell them apart here.")
    elif len(main) < 6:
        analysis.notes.append(f"With only {len(main)} problems the tests are weak, and their p-values rough.")
    order = sorted(names, key=analysis.ranks.__getitem__)
    analysis.control = control or order[0]
    analysis.friedman = _friedman(ranks)
    analysis.holm = _holm(analysis.ranks, analysis.control, len(main), alpha)
    first, second = pair or order[:2]
    columns = [names.index(first), names.index(second)]
    analysis.wilcoxon = _wilcoxon(first, second, main[:, columns], minor[:, columns])
    analysis.verdicts = verdicts(analysis, caveat=f" {NOT_EQUAL}")
    return analysis


def verdicts(analysis: Analysis, caveat: str = "") -> dict[str, str]:
    """Each test's outcome in words. `caveat` follows every finding of no difference."""
    friedman, control, wilcoxon, alpha = analysis.friedman, analysis.control, analysis.wilcoxon, analysis.alpha
    assert friedman is not None and control is not None and wilcoxon is not None
    findings = {
        "friedman": _friedman_verdict(friedman, alpha, analysis.blocks, caveat),
        "holm": _holm_verdict(analysis.holm, control, friedman.p <= alpha, caveat),
        "wilcoxon": _wilcoxon_verdict(wilcoxon, alpha, caveat),
    }
    direction = "Higher" if analysis.higher_is_better else "Lower"
    return {name: f"{finding} {direction} is better." for name, finding in findings.items()}


def block_ranks(main: Any, minor: Any) -> Any:
    """Ranks within each row of `main`, 1 for the best, with `minor` to break ties. Tied entries share their mean."""
    order = pd.DataFrame(main).rank(axis=1) * (2 * main.shape[1] + 2) + pd.DataFrame(minor).rank(axis=1)
    return order.rank(axis=1).to_numpy()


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


def _holm(ranks: dict[str, float], control: str, n: int, alpha: float) -> list[Holm]:
    k = len(ranks)
    error = (k * (k + 1) / (6 * n)) ** 0.5
    scores = {name: (rank - ranks[control]) / error for name, rank in ranks.items() if name != control}
    steps, adjusted = [], 0.0
    for done, name in enumerate(sorted(scores, key=lambda name: -abs(scores[name]))):
        p, left = float(2 * special.ndtr(-abs(scores[name]))), k - 1 - done
        adjusted = max(adjusted, min(left * p, 1.0))
        steps.append(Holm(name, scores[name], p, alpha / left, adjusted, adjusted <= alpha))
    return steps


def _wilcoxon(first: str, second: str, main: Any, minor: Any) -> Wilcoxon:
    # Subtracting loses digits, so the differences are rounded more coarsely than the values.
    leads = np.column_stack([_rounded(values[:, 1] - values[:, 0], _DIGITS - 2) for values in (main, minor)])
    signs = np.where(leads[:, 0] != 0, np.sign(leads[:, 0]), np.sign(leads[:, 1]))
    sizes = np.abs(leads[signs != 0]).T
    wins, losses, ties = (int((signs == sign).sum()) for sign in (1, -1, 0))
    if not wins + losses:
        return Wilcoxon(first, second, 0, 0, ties, 0.0, 1.0, 0.0)
    ranks = block_ranks(sizes[:1], sizes[1:])[0]
    signed_ranks = ranks * signs[signs != 0]
    statistic, p = _signed_rank_test((*sorted(signed_ranks.tolist()), *[0.0] * ties))
    return Wilcoxon(first, second, wins, losses, ties, statistic, p, float(signed_ranks.sum() / ranks.sum()))


@lru_cache(maxsize=64)  # with ties, SciPy permutes up to 13 problems, which takes over a second
def _signed_rank_test(differences: tuple[float, ...]) -> tuple[float, float]:
    from scipy.stats import wilcoxon  # slow to import

    test = wilcoxon(differences)
    return float(test.statistic), float(test.pvalue)


def _p_text(p: float) -> str:
    return "p < 0.000001" if p < 1e-6 else f"p = {np.format_float_positional(p, 3, fractional=False, trim='-')}"


def _friedman_verdict(test: Friedman, alpha: float, blocks: int, caveat: str) -> str:
    if test.p <= alpha:
        return (
            f"The algorithms differ: over these {blocks} problems, their ranks lie further apart than luck "
            f"would plausibly put them ({_p_text(test.p)}, level {alpha:g})."
        )
    verdict = f"The test finds no significant difference ({_p_text(test.p)}, level {alpha:g}).{caveat}"
    if test.corrected_p <= alpha:
        verdict += f" Corrected for ties, it does find one ({_p_text(test.corrected_p)})."
    return verdict


def _holm_verdict(steps: list[Holm], control: str, friedman_significant: bool, caveat: str) -> str:
    worse = [step.algorithm for step in steps if step.significant and step.z > 0]
    better = [step.algorithm for step in steps if step.significant and step.z < 0]
    undecided = [step.algorithm for step in steps if not step.significant]
    sentences = []
    if worse:
        sentences.append(f"{control} is significantly better than {listing(worse)}.")
    if better:
        sentences.append(f"{control} is significantly worse than {listing(better)}.")
    if undecided:
        sentences.append(f"The test cannot tell {control} from {listing(undecided)}.{caveat}")
    if (worse or better) and not friedman_significant:
        sentences.append("Take this as a hint only, since Friedman's test found no difference.")
    return " ".join(sentences)


def _wilcoxon_verdict(test: Wilcoxon, alpha: float, caveat: str) -> str:
    score = f"{test.first} wins {test.wins}, loses {test.losses} and ties {test.ties} against {test.second}."
    figures = f"({_p_text(test.p)}, effect size {test.effect_size:+.2f} on a scale from -1 to +1)"
    if test.p > alpha:
        return f"{score} The difference is not significant {figures}.{caveat}"
    return f"{score} {test.first if test.effect_size > 0 else test.second} is significantly better {figures}."
