"""Performs one run of an experiment. Its `Task` and its `Record` can be sent to another process or machine."""

import json
from typing import NamedTuple

import numpy as np

from edfa.algorithms.registry import name_of
from edfa.experiments.run.machine import describe_machine, outside_solver
from edfa.io.instance_json import unpack_instance
from edfa.model.plan.checker import check
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.result import SearchResult, improvements
from edfa.search.solve import Solver
from edfa.search.tour import to_bytes

_CURVE_POINTS = 60  # A run keeps this many of its improvements, evenly spaced.
_GRACE_SECONDS = 8
_WARM_UP_SECONDS = 0.1  # A process's first run of an algorithm loses about 50 ms, so a short untimed one comes first.

_warmed_up: set[str] = set()


class Key(NamedTuple):
    problem: str  # the digest of the instance's numbers
    setup: str  # the digest of algorithm, settings, budget, versions, the search's source and, if timed, the machine
    seed: int


class Task(NamedTuple):
    key: Key
    document: bytes  # the instance, from `pack_instance`
    algorithm: Algorithm
    budget: Budget
    objective: str | None = None


class Record(NamedTuple):
    key: Key
    error: str | None = None
    vehicles: int | None = None
    distance: float | None = None
    seconds: float | None = None
    generations: int | None = None
    successors: int | None = None
    tour: bytes | None = None
    curve: bytes | None = None
    machine: str | None = None
    # For a real fleet:
    cost: float | None = None
    unserved: int | None = None  # Stops with a prize do not count here, because the cost includes a lost prize.
    drivers: str | None = None  # the number of each route's vehicle, as JSON


def perform(task: Task) -> Record:
    try:
        instance, name = unpack_instance(task.document), name_of(task.algorithm)
        if task.budget.seconds and name.partition(":")[0] not in _warmed_up:
            _warmed_up.add(name.partition(":")[0])
            brief = Budget(seconds=min(task.budget.seconds, _WARM_UP_SECONDS))
            Solver(instance, task.algorithm, name, 0, brief, task.objective).run()
        result = Solver(instance, task.algorithm, name, task.key.seed, task.budget, task.objective).run()
    except Exception as error:  # a researcher's own algorithm may raise anything
        return failure(task, error)
    best, last = result.best, result.history[-1]
    figures = (best.vehicles, best.distance, result.seconds, last.number, last.successors)
    machine = ", ".join(filter(None, [describe_machine(), outside_solver(task.algorithm)]))
    record = Record(task.key, None, *figures, to_bytes(best), _packed_curve(result), machine)
    if not instance.is_plain:
        missed = sum(instance.rules.tier(stop) is not None for stop in best.unserved)
        cost = check(instance, best.routes).cost if result.instance.is_plain else best.cost
        record = record._replace(cost=cost, unserved=missed, drivers=json.dumps(best.driven_by))
    return record


def seconds_allowed(task: Task) -> float | None:
    """Return the time, without compiling, after which a timed run is given up. A user's algorithm may never return."""
    if not task.budget.seconds:
        return None
    return 2.0 * task.budget.seconds + _GRACE_SECONDS + unpack_instance(task.document).customers / 100


def timed_out(task: Task) -> Record:
    return failure(task, TimeoutError(f"it went on long after its {task.budget.seconds:g} s, and was given up"))


def failure(task: Task, error: BaseException) -> Record:
    return Record(task.key, f"{type(error).__name__}: {error}"[:1000])


def _packed_curve(result: SearchResult) -> bytes:
    points = improvements(result.history)
    picks = np.linspace(0, len(points) - 1, min(len(points), _CURVE_POINTS)).round().astype(int)
    return points[picks].astype("<f4").tobytes()
