"""Puts the result of each statistical test into words."""

import numpy as np

from edfa.experiments.analysis.statistics.findings import Analysis, Friedman, Holm, Pair, Wilcoxon
from edfa.model.words import counted, full_listing

NOT_EQUAL = "That does not show that they are equal: more {block}s might reveal a difference."
_ONLY_A_HINT = "Take this as a hint only, since Friedman's test found no difference."


def verdicts(analysis: Analysis, block: str = "problem", *, brief: bool = False) -> dict[str, str]:
    """Return each test's verdict. `block` is the word for a row of the table. `brief` leaves out NOT_EQUAL."""
    if_undecided = "" if brief else f" {NOT_EQUAL.format(block=block)}"
    friedman, control, wilcoxon, alpha = analysis.friedman, analysis.control, analysis.wilcoxon, analysis.alpha
    assert friedman is not None and control is not None and wilcoxon is not None
    findings = {
        "friedman": _friedman_verdict(friedman, alpha, counted(analysis.blocks, block), if_undecided),
        "holm": _holm_verdict(analysis.holm, control, friedman.p <= alpha, if_undecided),
    }
    if analysis.pairs:
        findings["pairs"] = _pairs_verdict(analysis.pairs, friedman.p <= alpha, if_undecided)
    findings["wilcoxon"] = _wilcoxon_verdict(wilcoxon, alpha, if_undecided)
    direction = "Higher" if analysis.higher_is_better else "Lower"
    return {
        test: f"{finding} {direction} is better. {analysis.caveats.get(test, '')}".rstrip()
        for test, finding in findings.items()
    }


def leaves_undecided(analysis: Analysis) -> bool:
    """Tell whether any of the verdicts finds no difference."""
    return (
        any(test.p > analysis.alpha for test in (analysis.friedman, analysis.wilcoxon) if test)
        or not all(step.significant for step in analysis.holm)
        or {pair.significant for pair in analysis.pairs} == {False}
    )


def _p_text(p: float) -> str:
    return "p < 0.000001" if p < 1e-6 else f"p = {np.format_float_positional(p, 3, fractional=False, trim='-')}"


def _friedman_verdict(test: Friedman, alpha: float, blocks: str, if_undecided: str) -> str:
    if test.p <= alpha:
        return (
            f"The algorithms differ: over these {blocks}, their ranks lie further apart than luck "
            f"would plausibly put them ({_p_text(test.p)}, level {alpha:g})."
        )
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
        sentences.append(f"The test cannot tell {control} from {full_listing(undecided)}.{if_undecided}")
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
    instead = "" if test.p_if_split is None else f"; splitting ties instead gives {_p_text(test.p_if_split)}"
    return f"The test dropped {counted(test.ties, 'tie')}{instead}."
