"""Guesses from their names which algorithms are tested, by which measures, and which way is better."""

import re
from collections.abc import Sequence
from functools import partial

import pandas as pd

from edfa.experiments.results.mapping import THEN, Question
from edfa.experiments.results.sheet import ResultSheet
from edfa.io.text.headers import words_of
from edfa.model.words import listing, quoted

SIZE = re.compile(
    r"(n|num|no)?(n|size|dim|dims|dimensions?|customers|clients|nodes|cities|jobs|kunden|features|samples)"
)
REFERENCE = re.compile(r"bk[sv]?|bestknown.*|knownbest|opt|optim(um|al).*|[lu]b|(lower|upper|best)?bound|ref|reference")
_ABOUT_PROBLEM = re.compile(r"cap|capacity|best|gap|time|cpu|diff|difference|rank|pvalue")
_VEHICLES = "nv|v|k|fz|vehicles?|veh|routes|trucks|fahrzeuge|v[eé]h?[ií]c[ou]l(es|os|i)|voertuigen"
_DISTANCE = "td|d|distance|dist|length|km|distanz|distanza|dist[aâ]ncia|afstand|cost"
_HIGH_IS_GOOD = "accuracy|acc|f1|auc|precision|recall|profit|reward|hypervolume|hv"
_EITHER_WAY = "score|fitness|quality|success|solved|utility|throughput"
_LOW_IS_GOOD = f"gap|error|loss|{_VEHICLES}"
_EFFORT = "runtime|time|cpu|seconds|secs?|zeit|temps|tiempo|memory|iterations|iters|evaluations|evals|generations"
_SPREAD, _MEAN, _EXTREME = "worst|max|stdev|std|sd", "mean|average|avg", "best|min|median"
_OBJECTIVE = f"objective|obj|value|result|{_DISTANCE}|{_HIGH_IS_GOOD}|{_EITHER_WAY}"
_MEASURE = "|".join((_OBJECTIVE, _LOW_IS_GOOD, _EFFORT, _SPREAD, _MEAN, _EXTREME))
_SOME_MEASURES = rf"(?:{_MEASURE})(?:[\W_]++(?:{_MEASURE}|s|ms)){{0,3}}"
_MEASURE_LAST = re.compile(rf"(?P<name>.*?[^\W_][+*)]*+)[\W_]++(?P<measure>{_SOME_MEASURES})[\W_]*+", re.I)
_MEASURE_FIRST = re.compile(rf"(?P<measure>{_SOME_MEASURES})[\W_]++(?P<name>.+?)\)?", re.I)


def key_of(title: str) -> str:
    return "".join(words_of(title))


def is_measure(name: str) -> bool:
    return len(name) > 1 and any(len(word) > 1 and re.fullmatch(_MEASURE, word) for word in words_of(name))


def _has(pattern: str, name: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words_of(name))


def split_titles(sheet: ResultSheet, columns: list[int], wanted: Sequence[str]) -> list[tuple[str, str]]:
    """Each column's algorithm and measure, from a header of two rows or from titles such as GA_NV and GA_TD."""
    pairs = [(sheet.groups[k], sheet.header[k]) for k in columns]
    if any(group for group, _ in pairs):
        are_above = all(re.fullmatch(rf"{_SOME_MEASURES}\W*(s\W*)?", group, re.I) for group, _ in pairs if group)
        return [(title, group) if are_above or not group else (group, title) for group, title in pairs]
    titles = [re.sub(r"\.\d+$", "", title) for _, title in pairs]  # pandas numbers the titles that repeat
    split: list[tuple[str, str]] = []
    for (_, title), plain in zip(pairs, titles, strict=True):
        found = None if REFERENCE.fullmatch(key_of(title)) else _MEASURE_LAST.fullmatch(title)
        found = found or (None if REFERENCE.fullmatch(key_of(title)) else _MEASURE_FIRST.fullmatch(title))
        if split and titles.count(plain) > 1 and is_measure(plain):  # such as a gap after each algorithm
            split.append((split[-1][0], plain))
        else:
            split.append((found["name"], found["measure"]) if found else (title, ""))
    names = sorted({name for name, measure in split if measure}, key=len, reverse=True)
    for place, (title, measure) in enumerate(split):  # GA_Camions stands beside GA_Distance
        name = next((name for name in names if re.match(rf"{re.escape(name)}[\W_]+\w", title)), "")
        if name and not measure and title not in names:
            split[place] = (name, title[len(name) :].strip(" _-:()"))
    measures = [measure for _, measure in split if measure]
    are_real = any(map(is_measure, measures)) or len(set(measures)) < len(measures)
    are_wanted_whole = set(wanted) <= set(sheet.header) and set(wanted) - dict(split).keys()
    is_split = len(dict(split)) < len(set(split)) and are_real and not are_wanted_whole
    return split if is_split else [(title, "") for _, title in pairs]


def guess_algorithms(offered: list[str], plain: pd.DataFrame, chosen: set[str]) -> Question:
    """`plain` has the columns of a wide table that name no measure. The user has `chosen` some as results."""
    free = [name for name in offered if name not in chosen]
    others = [name for name in free if _describes_problem(name, plain.get(name), plain.shape[1] < len(offered))]
    if len(offered) - len(others) < 2:  # A single algorithm is compared with the best known.
        others = [name for name in others if not REFERENCE.fullmatch(key_of(name))]
    rest = plain.drop(columns=others, errors="ignore").dropna().abs()
    odd = []
    if rest.shape[1] > 2 and len(rest) > 1:
        ratios = rest.div(rest.median(axis=1), axis=0)
        far, near = ((ratios > 3) | (ratios < 1 / 3)).all(), ((ratios < 2) & (ratios > 1 / 2)).all()
        is_constant = (rest.nunique() == 1) & (rest.min() > rest.shape[1]) & (len(rest) > 3)
        is_odd = (far & (far | near).all()) | is_constant | rest.columns.map(partial(_has, "[lu]b|bk[sv]"))
        odd = [name for name in rest.columns[is_odd] if name in free and not _has("random|greedy|baseline", name)]
    odd = odd if len(offered) - len(others) - len(odd) > 1 else []
    unlikely = [name for name in odd if (rest[name] % 1 == 0).all() or rest[name].sum() < rest.sum().median()]
    text = f"The numbers under {listing(map(quoted, odd))} may describe the problems. Which columns are algorithms?"
    likely = [name for name in offered if name not in others + unlikely] or offered
    return Question("algorithms", text if odd else "", likely)


def _describes_problem(name: str, values: pd.Series | None, others_have_measures: bool) -> bool:
    key, stem = key_of(name), "".join(word for word in words_of(name) if not re.fullmatch(_MEASURE, word))
    if REFERENCE.fullmatch(key) or REFERENCE.fullmatch(stem):
        return name.lower() != "k-opt"
    is_letter = key in ("k", "m", "q") and (name.islower() or others_have_measures or key == "q")
    is_size = values is not None and (values.dropna() % 1 == 0).all() and (is_letter or SIZE.fullmatch(key))
    return bool(is_size or (values is not None and _ABOUT_PROBLEM.fullmatch(key)))


def guess_measures(measures: list[str], are_listed: bool) -> Question:
    """Of several measures the table's main result is taken, unless a column lists them all as equals."""
    ordered = sorted(measures, key=lambda name: (_unlikeliness(name), not _has(_MEASURE, name))) or [""]
    rivals = [name for name in ordered if are_listed or _unlikeliness(name) == _unlikeliness(ordered[0])]
    vehicles, distance = ([name for name in ordered if _has(kind, name)][:1] for kind in (_VEHICLES, _DISTANCE))
    likely = vehicles + distance if vehicles and distance and vehicles != distance else ordered[:1]
    text = f"The table has the measures {listing(map(quoted, measures))}. Which should rank the algorithms?"
    return Question("measure", text if set(rivals) - set(likely) else "", THEN.join(likely))


def is_main_result(measure: str) -> bool:
    return not any(_unlikeliness(measure)[:3])


def _unlikeliness(measure: str) -> list[bool]:
    """A result comes before a gap, an effort and a spread, and its mean comes before its best."""
    return [_has(kind, measure) for kind in (_SPREAD, _EFFORT, _LOW_IS_GOOD, _EXTREME)]


def guess_direction(names: Sequence[str], caption: str = "") -> Question:
    """`names` is the measure or, if it has no name, the algorithms' titles, such as "GA accuracy"."""
    is_low = any(_has(f"{_LOW_IS_GOOD}|{_EFFORT}|{_SPREAD}|{_DISTANCE}", name) for name in names)
    is_high = all(_has(_HIGH_IS_GOOD, name) for name in names)
    hints = f"{_HIGH_IS_GOOD}|{_EITHER_WAY}"
    may_be_high = sum(_has(hints, name) for name in names) * 2 > len(names) or (_has(hints, caption) and not is_low)
    text = "The table's titles suggest that a higher result may be better. Is higher or lower better?"
    return Question("higher_is_better", text if may_be_high and (is_low or not is_high) else "", may_be_high > is_low)
