"""Scores entries, and computes the marks, which are the results to beat. The checker measures every plan."""

import threading

from edfa.algorithms import registry
from edfa.api import Result, solve
from edfa.classroom.challenge import TUNING_SEEDS, Challenge, Entry, Kind, Score, Student, Verdict, mean_score
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.experiments.store.removed_settings import without_removed_settings
from edfa.io.records import best_known
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.words import named
from edfa.search.deadline import Deadline

MOST_SECONDS = 20  # for one run, whatever its settings
_MOST_FAULTS = 12
_PLUS_SUCCESSORS = 200_000  # about a second


def judge_plan(challenge: Challenge, plan: GivenPlan) -> Verdict:
    instance = challenge.instance
    missing = plan.omitted(range(1, instance.customers + 1))
    report = plan.check(instance, missing)  # these share one sentence
    faults = [f"The plan does not visit {named('stop', map(instance.label, missing), 12)}."] if missing else []
    faults += report.violations[:_MOST_FAULTS]
    if len(report.violations) > _MOST_FAULTS:
        faults.append(f"And {len(report.violations) - _MOST_FAULTS} more.")
    score = Score("", None, report.vehicles, report.distance)
    return Verdict([score], faults, [route for route in plan.routes if route])


def seed_of(challenge: Challenge, student: Student) -> int:
    """Return the seed that this student runs in the challenge "Is it luck?"."""
    return challenge.first_seed + student.id


def run_entry(challenge: Challenge, entry: Entry) -> Verdict:
    """Run a student's tuned algorithm on the challenge's seeds, or the challenge's algorithms on a student's seed."""
    if challenge.rules.kind == Kind.LUCK:
        return _run_all(challenge, [(name, seed_of(challenge, entry.student)) for name in challenge.rules.algorithms])
    algorithm = without_removed_settings(entry.description)
    return _run_all(challenge, [(algorithm, seed) for seed in _seeds(challenge)])


def marks_for(challenge: Challenge) -> list[Score]:
    """Score the paper's variants as entries are scored. Add the best-known result, or else that of EDFA+."""
    if challenge.rules.kind == Kind.LUCK:
        return []
    verdicts = [_run_all(challenge, [(name, seed) for seed in _seeds(challenge)]) for name in BEST_FIRST]
    marks = [mean_score(verdict.scores) for verdict in verdicts if not verdict.faults]
    if record := best_known(challenge.instance, challenge.rules.objective):
        return [Score("Best known", None, record.vehicles or 0, record.distance), *marks]
    result, _ = _run(challenge, registry.DEFAULT, 1, _PLUS_SUCCESSORS)
    return [_score(result)._replace(seed=None), *marks] if result.within_fleet else marks


def _seeds(challenge: Challenge) -> range:
    if challenge.rules.kind == Kind.TUNE_IT:
        return range(challenge.first_seed, challenge.first_seed + TUNING_SEEDS)
    return range(1, 2)


def _run_all(challenge: Challenge, runs: list[tuple[str, int]]) -> Verdict:
    results = []
    for algorithm, seed in runs:
        result, took_too_long = _run(challenge, algorithm, seed, challenge.rules.successors)
        results.append(result)
        if took_too_long:
            return Verdict([], [f"A run of {algorithm} took over {MOST_SECONDS} s, and was stopped."], [])
    fleet = challenge.instance.max_vehicles
    faults = [
        f"A run needs {result.best.vehicles} vehicles, but the fleet has {fleet}."
        for result in results
        if not result.within_fleet
    ]
    scores = [_score(result)._replace(label=algorithm) for result, (algorithm, _) in zip(results, runs, strict=True)]
    return Verdict(scores, faults, min(result.best for result in results).routes)


def _run(challenge: Challenge, algorithm: str, seed: int, successors: int | None) -> tuple[Result, bool]:
    """Return the result, and whether the run was stopped because it took too long."""
    stop = Deadline(threading.Event(), MOST_SECONDS)
    objective = challenge.rules.objective
    result = solve(challenge.instance, algorithm, objective=objective, seed=seed, successors=successors, stop=stop)
    return result, stop.is_set()


def _score(result: Result) -> Score:
    return Score(result.algorithm, result.seed, result.best.vehicles, result.best.distance)
