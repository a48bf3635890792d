"""Guesses from their names which algorithms are tested, by which measures, and which way is better."""

import re
from collections.abc import Sequence

import pandas as pd

from edfa.experiments.results.mapping import THEN, Question
from edfa.experiments.results.sheet import ResultSheet
from edfa.io.text.headers import split_header, words_of
from edfa.model.words import listing, quoted

SIZE = re.compile(
    r"(n|num|no)?(n|size|dim|dims|dimensions?|customers|clients|nodes|cities|jobs|kunden|features|samples)"
)
_BOUND = r"[lu]b\d?|bk[sv]?|borne|schranke|cota"
REFERENCE = re.compile(rf"{_BOUND}|bestknown.*|knownbest|opt|optim(um|al).*|(lower|upper|best)?bound|ref|reference")
_ABOUT_PROBLEM = re.compile(r"cap|capacity|best|mean|average|gap|time|cpu|diff|difference|rank|pvalue|seeds|runs")
_BASELINE = "random|greedy|baseline|exact|cplex|gurobi|mi?l?p"
_VEHICLES = "nv|v|k|fz|vehicles?|veh|routes|trucks|fahrzeuge|v[eé]h?[ií]c[ou]l(es|os|i)|voertuigen"
_DISTANCE = "td|d|distance|dist|length|km|distanz|distanza|dist[aâ]ncia|afstand|cost"
_HIGH_IS_GOOD = "accuracy|acc|f1|auc|precision|recall|profit|reward|hypervolume|hv"
_EITHER_WAY = "score|fitness|quality|success|solved|utility|throughput"
_LOW_IS_GOOD = f"gap|excess|error|loss|{_VEHICLES}"
_EFFORT = (
    "runtime|time(stamp)?|cpu|seconds|secs?|zeit|temps|tiempo|memory|iterations|iters|evaluations|evals|generations"
)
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
    """Return each column's algorithm and measure, from a header of two rows or titles such as GA_NV and GA_TD."""
    pairs = [(sheet.groups[k], sheet.header[k]) for k in columns]
    if any(group for group, _ in pairs):
        are_above = all(re.fullmatch(rf"{_SOME_MEASURES}\W*(s\W*)?", group, re.I) for group, _ in pairs if group)
        return [(title, group) if are_above or not group else (group, title) for group, title in pairs]
    titles = [re.sub(r"\.\d+$", "", title) for _, title in pairs]  # pandas numbers the titles that repeat
    split: list[tuple[str, str]] = []
    for (_, title), plain in zip(pairs, titles, strict=True):
        found = _MEASURE_LAST.fullmatch(title) or _MEASURE_FIRST.fullmatch(title)
        found = None if REFERENCE.fullmatch(key_of(title)) else found
        if split and titles.count(plain) > 1 and is_measure(plain):  # such as a gap after each algorithm
            split.append((split[-1][0], plain))
        else:
            split.append((found["name"], found["measure"]) if found else (title, ""))
    names = sorted({name for name, measure in split if measure}, key=len, reverse=True)
    for place, (title, measure) in enumerate(split):  # GA_Camions stands beside GA_Distance
        name = next((name for name in names if re.match(rf"{re.escape(name)}[\W_]+\w", title)), "")
        if name and not measure and title not in names:
            split[place] = (name, title[len(name) :].strip(" _-:()"))
    if not names:
        split = _split_by_scale(sheet, columns) or split
    measures = [measure for _, measure in split if measure]
    are_last = (is_measure(m) and not title.startswith(m) for title, (_, m) in zip(titles, split, strict=True))
    are_real = len(set(measures)) < len(measures) or any(are_last)
    are_wanted_whole = set(wanted) <= set(sheet.header) and set(wanted) - dict(split).keys()
    is_split = len(dict(split)) < len(set(split)) and are_real and not are_wanted_whole
    return split if is_split else [(title, "") for _, title in pairs]


def _split_by_scale(sheet: ResultSheet, columns: list[int]) -> list[tuple[str, str]]:
    """Take the titles' last words as measures, in any language, if the numbers under them differ tenfold in size."""
    split = [re.sub(r"[_ .:-]+", " ", sheet.header[k]).rpartition(" ")[::2] for k in columns]
    if not all(name for name, _ in split) or len(dict(split)) < 2:
        return []
    sizes = pd.Series([pd.Series(sheet.rough_numbers(k)).abs().max() for k in columns]).groupby([m for _, m in split])
    return split if (sizes.size() > 1).all() and sizes.min().max() > 10 * sizes.max().min() else []


def guess_algorithms(offered: list[str], plain: pd.DataFrame, chosen: set[str], ranking: str) -> Question:
    """Guess which names are algorithms. `plain` has the columns without a measure. The user's `chosen` names stay."""
    free, is_mixed = [name for name in offered if name not in chosen], plain.shape[1] < len(offered)
    others = [name for name in free if _describes_problem(name, plain.get(name), is_mixed)]
    if len(offered) - len(others) < 2:  # A single algorithm is compared with the best known.
        others = [name for name in others if not REFERENCE.fullmatch(key_of(name))]
    if is_mixed and not is_main_result(ranking):
        others += [name for name in plain if name in free and name not in others]
    rest = plain.drop(columns=others, errors="ignore").abs()
    ratios = rest.dropna().div(rest.median(axis=1), axis=0).dropna()
    far, near = ((ratios > 3) | (ratios < 1 / 3)).all(), ((ratios < 2) & (ratios > 1 / 2)).all()
    is_constant = (rest.nunique() == 1) & (rest.min() > rest.shape[1]) & (len(rest) > 3)
    is_odd = (far & ((far | near).all() and len(ratios) > 1)) | is_constant | is_mixed
    odd = [name for name in rest if name in free and (is_odd[name] or _has(_BOUND, name)) and not _has(_BASELINE, name)]
    odd = odd if len(offered) - len(others) - len(odd) > 1 else []
    unlikely = [name for name in odd if (rest[name] % 1 == 0).all() or rest[name].sum() <= rest.sum().median()]
    text = f"The numbers under {listing(map(quoted, odd))} may describe the problems. Which columns are algorithms?"
    likely = [name for name in offered if name not in others + unlikely] or offered
    return Question("algorithms", text if odd else "", likely)


def _describes_problem(name: str, values: pd.Series | None, others_have_measures: bool) -> bool:
    key, stem = key_of(name), "".join(word for word in words_of(name) if not re.fullmatch(_MEASURE, word))
    if REFERENCE.fullmatch(key) or REFERENCE.fullmatch(stem):
        return name.lower() != "k-opt"
    is_letter = key in ("k", "m", "q") and (name.islower() or others_have_measures or key == "q")
    is_size = values is not None and (values.dropna() % 1 == 0).all() and (is_letter or SIZE.fullmatch(key))
    return bool(is_size or (values is not None and _ABOUT_PROBLEM.fullmatch(split_header(name)[0])))


def guess_measures(measures: list[str], are_listed: bool) -> Question:
    """Guess which measure ranks the algorithms. Take the main result, but ask if a column lists all as equals."""
    ordered = sorted(measures, key=lambda name: (_preference(name), not _has(_MEASURE, name))) or [""]
    rivals = [name for name in ordered if are_listed or _preference(name) == _preference(ordered[0])]
    vehicles, distance = ([name for name in ordered if _has(kind, name)][:1] for kind in (_VEHICLES, _DISTANCE))
    likely = vehicles + distance if vehicles and distance and vehicles != distance else ordered[:1]
    text = f"The table has the measures {listing(map(quoted, measures))}. Which should rank the algorithms?"
    return Question("measure", text if set(rivals) - set(likely) else "", THEN.join(likely))


def is_main_result(measure: str) -> bool:
    """Tell whether an algorithm's only column can stand for this measure, as an exact solver's does for a mean."""
    return THEN not in measure and not any(_preference(measure)[:3])


def _preference(measure: str) -> list[bool]:
    """Return a key that sorts a result before a gap, an effort and a spread, and a mean before a best value."""
    return [_has(kind, measure) for kind in (_SPREAD, _EFFORT, _LOW_IS_GOOD, _EXTREME)]


def guess_direction(names: Sequence[str], caption: str = "") -> Question:
    """Guess whether higher is better. `names` holds the measure, or else titles such as "GA accuracy"."""
    is_low = any(_has(f"{_LOW_IS_GOOD}|{_EFFORT}|{_SPREAD}|{_DISTANCE}", name) for name in names)
    is_high = all(_has(_HIGH_IS_GOOD, name) for name in names)
    hints = f"{_HIGH_IS_GOOD}|{_EITHER_WAY}"
    may_be_high = sum(_has(hints, name) for name in names) * 2 > len(names) or (_has(hints, caption) and not is_low)
    text = "The table's titles suggest that a higher result may be better. Is higher or lower better?"
    return Question("higher_is_better", text if may_be_high and (is_low or not is_high) else "", may_be_high > is_low)
