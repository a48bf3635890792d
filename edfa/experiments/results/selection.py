"""Which algorithms of a table are tested, and by which of its measures."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from edfa.io.text.headers import words_of
from edfa.model.errors import InputError
from edfa.model.words import listing, quoted

Figures = dict[tuple[str, str], pd.Series]  # by algorithm and measure, a result for each problem

_VEHICLES = "nv|vehicles?|veh|routes|trucks|fahrzeuge|v[eé]h?[ií]c[ou]l(?:es|os|i)|voertuigen"
_DISTANCE = "td|distance|dist|length|km|distanz|distanza|dist[aâ]ncia|afstand"
_HIGH_IS_GOOD = "accuracy|acc|score|f1|auc|precision|recall|profit|reward|hypervolume|hv"
# The likeliest to be meant come first. A measure that is not known comes before the last group.
_MEASURES = (
    "mean|average|avg",
    f"cost|objective|obj|value|result|fitness|{_DISTANCE}|{_HIGH_IS_GOOD}",
    f"best|min|median|gap|error|{_VEHICLES}",
    "worst|max|stdev|std|sd|runtime|time|cpu|seconds|iterations|iters|evaluations|evals",
)
MEASURE = re.compile("|".join(_MEASURES))
SIZE = re.compile(
    r"(n|num|no)?(n|size|dim|dims|dimensions?|customers|clients|nodes|cities|jobs|kunden|features|samples)"
)
REFERENCE = re.compile(r"bks|bkv|bk|bestknown.*|knownbest|opt|optim(um|al).*|lb|ub|(lower|upper)bound|ref|reference")
_BOUND = re.compile("lb|ub|bks|bkv")  # as a word of a longer name, such as "LB distance"
_ABOUT_PROBLEM = re.compile(r"[kmq]|capacity|best|gap|time|cpu|diff|difference|rank|p|pvalue")
_MOST_ALGORITHMS = 500


class Results(NamedTuple):
    table: pd.DataFrame  # of runs, or of problems by algorithms
    notes: list[str]  # on how it was read
    offered: list[str]  # all that could be tested as algorithms
    algorithms: list[str]
    measures: Sequence[str] = ()  # all that the table has, the one in use first
    tiebreak: pd.DataFrame | None = None

    @property
    def seems_higher_is_better(self) -> bool:
        names = [*self.measures[:1], *self.algorithms]
        return any(re.fullmatch(_HIGH_IS_GOOD, word) for name in names for word in words_of(name))


def choose_names(wanted: Sequence[str], offered: list[str], noun: str) -> list[str]:
    """The names as the table spells them."""
    spelled = {name.lower(): name for name in offered} | {name: name for name in offered}
    for name in wanted:
        if name not in spelled and name.lower() not in spelled:
            raise InputError(f"There is no {noun} {quoted(name)} in the table. It has {listing(offered, 30)}.")
    return list(dict.fromkeys(spelled.get(name) or spelled[name.lower()] for name in wanted))


def select(figures: Figures, algorithms: Sequence[str], measure: str | None, notes: list[str]) -> Results:
    offered = list(dict.fromkeys(name for name, _ in figures))
    if len(offered) > _MOST_ALGORITHMS:
        raise InputError(f"The table has {len(offered):,} algorithms, and the limit is {_MOST_ALGORITHMS}.")
    chosen = choose_names(algorithms, offered, "algorithm") or _likely_algorithms(figures, offered, notes)
    rankings = _rankings([key for key in figures if key[0] in chosen])
    if measure and ", then " in measure:  # Any two measures can be ranked one after the other.
        pair = choose_names(measure.split(", then ", 1), list(dict.fromkeys(name for _, name in figures)), "measure")
        measure = ", then ".join(pair)
        rankings[measure] = pair
    ranking = choose_names([measure], list(rankings), "measure")[0] if measure else next(iter(rankings))
    main, *minor = (_table(figures, chosen, one) for one in rankings[ranking])
    if lacking := [name for name in chosen if any(name not in table for table in (main, *minor))]:
        notes.append(f"Not tested, for lack of the measure {ranking}: {listing(lacking)}.")
    chosen = [name for name in chosen if name not in lacking]
    others = [name for name in rankings if name != ranking]
    if rankings[ranking] != [""] or others:
        choice = f" It could be {listing(others).replace(' and ', ' or ')} instead (see measure)." if others else ""
        notes.append(f"Ranked by {ranking.rstrip('.')}.{choice}")
    tiebreak = minor[0][chosen] if minor else None
    return Results(main[chosen], notes, offered, chosen, [ranking, *others], tiebreak)


def _rankings(keys: list[tuple[str, str]]) -> dict[str, list[str]]:
    """By name, the likeliest first: a measure to rank by, and any that breaks its ties."""
    measures = sorted(dict.fromkeys(measure for _, measure in keys), key=_unlikeliness)
    rankings = {measure or "result": [measure] for measure in measures}
    if "" in measures and not _has_plain_columns(keys):
        rankings["result"] = rankings.pop("result")  # to the end
    vehicles, distance = (
        next((measure for measure in measures if any(re.fullmatch(kind, word) for word in words_of(measure))), None)
        for kind in (f"{_VEHICLES}|v|k|fz", f"{_DISTANCE}|cost|d")
    )
    if vehicles and distance and vehicles != distance:
        return {f"{vehicles}, then {distance}": [vehicles, distance]} | rankings
    return rankings


def _has_plain_columns(keys: list[tuple[str, str]]) -> bool:
    """Whether each algorithm has a column that bears only its name."""
    return {name for name, measure in keys if not measure} == {name for name, _ in keys}


def _unlikeliness(measure: str) -> float:
    words = words_of(measure)
    found = [place for place, group in enumerate(_MEASURES) if any(re.fullmatch(group, word) for word in words)]
    if not measure:
        return -1
    return max(found, default=len(_MEASURES) - 1.5)  # so that "mean time" is a time


def _table(figures: Figures, algorithms: list[str], measure: str) -> pd.DataFrame:
    """An algorithm with a single column, such as one that ran only once, has that for its mean and its best."""
    is_result = _unlikeliness(measure) < len(_MEASURES) - 1 and not re.fullmatch(f"gap|{_VEHICLES}", measure.lower())
    found = {name: figures.get((name, measure), figures.get((name, "")) if is_result else None) for name in algorithms}
    return pd.DataFrame({name: values for name, values in found.items() if values is not None})


def _likely_algorithms(figures: Figures, offered: list[str], notes: list[str]) -> list[str]:
    """All but the columns that describe the problem, such as its size and its best-known result."""
    plain = {name: values for (name, measure), values in figures.items() if not measure}
    others = [name for name in offered if _describes_problem(name, plain.get(name), len(plain) < len(offered))]
    rest = {name: values for name, values in plain.items() if name not in others}
    for name in _off_scale(rest):
        values, beside = rest[name].dropna(), pd.DataFrame(rest).drop(columns=name).max(axis=1).dropna()
        is_count = (values % 1 == 0).all() and (
            values.duplicated().any() or (values % 5 == 0).all() or (beside % 1).any()
        )
        if is_count and values.mean() < beside.mean():
            others.append(name)
        else:
            notes.append(f"The column {quoted(name)} is on another scale than the others. Is it an algorithm?")
    if not others or len(offered) - len(others) < 2:
        return offered
    notes.append(f"Not tested, as it seems to describe the problems: {listing(others)} (see algorithms).")
    return [name for name in offered if name not in others]


def _describes_problem(name: str, values: pd.Series | None, others_have_measures: bool) -> bool:
    words = words_of(name)
    key = "".join(words)
    if REFERENCE.fullmatch(key) or (others_have_measures and values is not None and any(map(_BOUND.fullmatch, words))):
        return True
    is_whole = values is not None and bool((values.dropna() % 1 == 0).all())
    if SIZE.fullmatch(key) or (len(key) == 1 and (name.islower() or others_have_measures)):
        return is_whole and bool(SIZE.fullmatch(key) or _ABOUT_PROBLEM.fullmatch(key))
    return len(key) > 1 and bool(_ABOUT_PROBLEM.fullmatch(key))


def _off_scale(columns: dict[str, pd.Series]) -> list[str]:
    """Those that differ threefold, on every problem, from two or more that agree among themselves."""
    table = pd.DataFrame(columns).dropna().abs()
    if table.shape[1] < 3 or len(table) < 2:
        return []
    ratios = table.div(table.median(axis=1).replace(0, np.nan), axis=0)
    far, near = ((ratios > 3) | (ratios < 1 / 3)).all(), ((ratios < 2) & (ratios > 1 / 2)).all()
    return list(table.columns[far]) if near.sum() > 1 and (far | near).all() else []
