"""Puts the result of each statistical test into words."""

from collections.abc import Collection

import numpy as np

from edfa.experiments.analysis.statistics.findings import TITLES, Analysis, Friedman, Holm, Pair, Wilcoxon
from edfa.model.words import counted, full_listing

FEWEST_BLOCKS = 6  # With fewer problems, one of two equal algorithms wins them all by luck more than 5% of the time.
_USUAL_LEVEL = 0.05
_MOST_NAMED = 3  # The answer only counts a longer list of algorithms.
_NOT_EQUAL = "That does not show that the algorithms are equal: more {block}s might show a difference."
_ONLY_A_HINT = "This is only a hint, because Friedman's test found no difference."


def answer(analysis: Analysis, best: str, steps: list[Holm], block: str) -> str:
    """Name the winner in one sentence, and say how sure that is. `steps` are Holm's test against `best`."""
    assert analysis.friedman is not None
    if set(analysis.wins.values()) == {analysis.blocks}:
        return f"There is no winner: the algorithms are equally good on every {block}."
    if level := [step.algorithm for step in steps if not step.z]:
        return f"There is no single winner: {_few([best, *level])} share the first place."
    if analysis.blocks < FEWEST_BLOCKS:
        return f"{best} is in first place, but {counted(analysis.blocks, block)} are too few to rule out luck."
    beaten = [step.algorithm for step in steps if step.significant]
    if not beaten or analysis.friedman.p > analysis.alpha:
        p = max(analysis.friedman.p, steps[0].adjusted_p)
        return f"There is no clear winner: {best} is in first place, but that may be luck ({_rough_p(p)})."
    if close := [step.algorithm for step in steps if not step.significant]:
        return f"{best} is in first place and beats {_few(beaten)}, but its lead over {_few(close)} may be luck."
    p = steps[-1].adjusted_p
    if p > _USUAL_LEVEL:
        return f"{best} is the winner at the level {analysis.alpha:g}, but that may be luck ({_rough_p(p)})."
    return f"{best} is the winner, and that is {'very ' if p < 0.01 else ''}unlikely to be luck ({_rough_p(p)})."


def verdicts(analysis: Analysis, block: str = "problem") -> dict[str, str]:
    """Return each test's verdict with all its caveats, so that it can be quoted alone. A row is called a `block`."""
    findings = _findings(analysis, block, f" {_NOT_EQUAL.format(block=block)}")
    return {
        test: f"{finding} {direction_text(analysis)} {analysis.caveats.get(test, '')}".rstrip()
        for test, finding in findings.items()
    }


def verdict_lines(analysis: Analysis, tests: Collection[str] = tuple(TITLES), block: str = "problem") -> list[str]:
    """Return the verdicts of these tests, to be shown together with the analysis's notes. No caveat is repeated."""
    if not analysis.friedman:
        return []
    lines = [f"{TITLES[test]}: {text}" for test, text in _findings(analysis, block, "").items() if test in tests]
    is_undecided = {
        "friedman": analysis.friedman.p > analysis.alpha,
        "holm": not all(step.significant for step in analysis.holm),
        "pairs": {pair.significant for pair in analysis.pairs} == {False},
        "wilcoxon": analysis.wilcoxon is not None and analysis.wilcoxon.p > analysis.alpha,
    }
    if any(is_undecided[test] for test in tests):
        lines.append(f"Some differences are not significant. {_NOT_EQUAL.format(block=block)}")
    return lines


def direction_text(analysis: Analysis) -> str:
    return f"{'Higher' if analysis.higher_is_better else 'Lower'} is better."


def _findings(analysis: Analysis, block: str, if_undecided: str) -> dict[str, str]:
    friedman, control, wilcoxon, alpha = analysis.friedman, analysis.control, analysis.wilcoxon, analysis.alpha
    assert friedman is not None and control is not None and wilcoxon is not None
    findings = {
        "friedman": _friedman_verdict(friedman, alpha, counted(analysis.blocks, block), if_undecided),
        "holm": _holm_verdict(analysis.holm, control, friedman.p <= alpha, if_undecided),
    }
    if analysis.pairs:
        findings["pairs"] = _pairs_verdict(analysis.pairs, friedman.p <= alpha, if_undecided)
    return findings | {"wilcoxon": _wilcoxon_verdict(wilcoxon, alpha, if_undecided)}


def _few(names: list[str]) -> str:
    return full_listing(names) if len(names) <= _MOST_NAMED else f"{len(names)} algorithms"


def _rough_p(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def _p_text(p: float) -> str:
    return "p < 0.000001" if p < 1e-6 else f"p = {np.format_float_positional(p, 3, fractional=False, trim='-')}"


def _friedman_verdict(test: Friedman, alpha: float, blocks: str, if_undecided: str) -> str:
    if test.p <= alpha:
        return f"The algorithms differ significantly over these {blocks} ({_p_text(test.p)}, level {alpha:g})."
    verdict = f"The test finds no significant difference ({_p_text(test.p)}, level {alpha:g}).{if_undecided}"
    if test.corrected_p <= alpha:
        verdict += f" Corrected for ties, it does find one ({_p_text(test.corrected_p)})."
    return verdict


def _holm_verdict(steps: list[Holm], control: str, friedman_significant: bool, if_undecided: str) -> str:
    worse = [step.algorithm for step in steps if step.significant and step.z > 0]
    better = [step.algorithm for step in steps if step.significant and step.z < 0]
    undecided = [step.algorithm for step in steps if not step.significant]
    sentences = []
    if worse:
        sentences.append(f"{control} is significantly better than {full_listing(worse)}.")
    if better:
        sentences.append(f"{control} is significantly worse than {full_listing(better)}.")
    if undecided:
        sentences.append(f"{control} does not differ significantly from {full_listing(undecided)}.{if_undecided}")
    if (worse or better) and not friedman_significant:
        sentences.append(_ONLY_A_HINT)
    return " ".join(sentences)


def _pairs_verdict(pairs: list[Pair], friedman_significant: bool, if_undecided: str) -> str:
    apart = [pair for pair in pairs if pair.significant]
    if not apart:
        return f"No two algorithms differ significantly.{if_undecided}"
    beaten: dict[str, list[str]] = {}
    for pair in apart:
        beaten.setdefault(pair.first, []).append(pair.second)
    wins = [f"{name} is better than {full_listing(others)}." for name, others in beaten.items()]
    sentences = [f"The difference is significant for {len(apart)} of {counted(len(pairs), 'pair')}.", *wins]
    return " ".join(sentences if friedman_significant else [*sentences, _ONLY_A_HINT])


def _wilcoxon_verdict(test: Wilcoxon, alpha: float, if_undecided: str) -> str:
    score = f"{test.first} wins {test.wins}, loses {test.losses} and ties {test.ties} against {test.second}."
    figures = f"({_p_text(test.p)}, effect size {test.effect_size:+.2f} on a scale from -1 to +1)"
    if test.p > alpha:
        finding = f"The difference is not significant {figures}.{if_undecided}"
    else:
        finding = f"{test.first if test.effect_size > 0 else test.second} is significantly better {figures}."
    return " ".join([score, finding, _about_ties(test)]).rstrip()


def _about_ties(test: Wilcoxon) -> str:
    if not test.ties:
        return ""
    if test.ties_split:
        return f"The test split {counted(test.ties, 'tie')} between the two."
    instead = (
        "" if test.p_if_split is None else f"; counting half of them for each would give {_p_text(test.p_if_split)}"
    )
    return f"The test left out {counted(test.ties, 'tie')}{instead}."
