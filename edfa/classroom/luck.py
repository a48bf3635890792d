"""Tests the runs of the challenge "Is it luck?". Each student's seed counts as one problem in the tests."""

from functools import lru_cache

import pandas as pd

from edfa.classroom.challenge import Challenge, Entry, Score
from edfa.experiments.analysis import statistics
from edfa.experiments.analysis.statistics.verdicts import verdict_lines

_Runs = tuple[tuple[str, Score], ...]  # each with its student's nickname


def room_verdict(challenge: Challenge, entries: list[Entry]) -> tuple[pd.DataFrame, list[str]]:
    """Return a table with a row for each run, and the findings of the tests in words."""
    runs = tuple((entry.student.nickname, score) for entry in entries for score in entry.scores)
    table, sentences = _verdict(runs, challenge.objective.free_vehicles)
    if any(entry.faults for entry in entries):
        sentences = [*sentences, "Some runs need more vehicles than the fleet has."]
    return table, sentences


@lru_cache(maxsize=4)  # a whole class asks for the same every second or two
def _verdict(runs: _Runs, free_vehicles: int) -> tuple[pd.DataFrame, list[str]]:
    columns = ["nickname", "algorithm", "seed", "vehicles", "distance"]
    table = pd.DataFrame([(nickname, *score) for nickname, score in runs], columns=columns)
    by_seed = table.pivot(index="seed", columns="algorithm", values=["vehicles", "distance"])
    vehicles = by_seed["vehicles"].clip(lower=free_vehicles)
    analysis = statistics.analyse(vehicles, tiebreak=by_seed["distance"], block="seed")
    if not analysis.verdicts:
        return table, ["The statistical tests need at least two seeds."]
    tests = ["wilcoxon"] if len(analysis.ranks) == 2 else ["friedman", "holm"]
    findings = [*verdict_lines(analysis, tests, "seed"), *analysis.notes]
    return table, [*findings, "These results are for this one instance only. Different seeds can find the same plan."]
