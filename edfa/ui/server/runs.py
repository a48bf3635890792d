"""Runs the solver in background jobs, and prepares the replay and the timeline that the pages show."""

import json
import threading
import time
import uuid
from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import streamlit as st

from edfa.algorithms.paper.firefly import Firefly
from edfa.algorithms.paper.i1 import I1
from edfa.algorithms.registry import name_of
from edfa.experiments.run.processes import all_cores
from edfa.model.problem.instance import Instance
from edfa.player.replay import live_replay, replay
from edfa.player.replay.flight import Layout
from edfa.plots.day_chart import timeline
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.deadline import Deadline
from edfa.search.result import SearchResult
from edfa.search.run import STOPPED
from edfa.search.solve import Solver
from edfa.search.swarm import size_in_bytes
from edfa.ui.server import sharing, viewers
from edfa.ui.server.jobs import Job, JobQueue

_CACHE_BYTES = 150 * 2**20  # for each queue
_STOPPED_RUNS_KEPT = 4  # the lanes of one race
_QUICK_SECONDS = 1  # a run that uses more CPU time than this starts again in the long queue

_overran = deque[int](maxlen=1000)  # the hashes of such requests; a request itself would keep its upload in memory


class _Queues(NamedTuple):
    """There are two queues, so that runs of a tenth of a second never wait behind runs of a minute."""

    quick: JobQueue
    long: JobQueue


@st.cache_resource(show_spinner=False)
def _queues() -> _Queues:
    long_runs = max(all_cores() - 1, 1) if sharing.is_shared() else all_cores()
    return _Queues(
        quick=JobQueue(threads=2, most_waiting=100, cache_bytes=_CACHE_BYTES),
        long=JobQueue(threads=long_runs, most_waiting=60, cache_bytes=_CACHE_BYTES),
    )


def long_queue() -> JobQueue:
    return _queues().long


def workers() -> int:
    return 1 if sharing.is_shared() else max(all_cores() - 1, 1)


@dataclass(frozen=True)
class Request:
    """A run that a page asks for. Equal requests share one run, but an upload equals only itself."""

    instance: Instance
    algorithm: Algorithm
    seed: int
    budget: Budget
    objective: str | None = None
    most_seconds: float | None = None  # the time limit for a guest
    title: str = ""  # shown in the player in place of the algorithm's name

    def solver(self) -> Solver:
        name = self.title or name_of(self.algorithm)
        return Solver(self.instance, self.algorithm, name, self.seed, self.budget, self.objective)

    def capped(self) -> "Request":
        if not viewers.viewer().is_guest or self.most_seconds:
            return self
        cap = sharing.GUEST_SECONDS
        too_long = (self.budget.seconds or 0) > cap
        return replace(self, budget=replace(self.budget, seconds=cap) if too_long else self.budget, most_seconds=cap)

    @property
    def is_quick(self) -> bool:
        """Whether the run will probably end within a second, and has not taken longer before."""
        small = self.instance.customers <= 200 and getattr(self.algorithm, "population", 0) <= 100
        short = self.budget == Budget() or 0 < (self.budget.generations or 0) <= 200
        return small and short and type(self.algorithm) in (Firefly, I1) and self._fingerprint not in _overran

    @property
    def _fingerprint(self) -> int:
        return hash((self.instance.digest, self.algorithm, self.seed, self.budget, self.objective))

    @property
    def queue(self) -> JobQueue:
        return _queues().quick if self.is_quick else _queues().long


class Outcome:
    """A finished run, with its replay and its timeline as JSON, since these are costly to make."""

    def __init__(self, result: SearchResult, run_id: str) -> None:
        self.result, self.run_id = result, run_id
        self.replay = json.dumps(replay(result))

    @property
    def was_stopped(self) -> bool:
        return self.result.stop_reason == STOPPED

    @cached_property
    def timeline(self) -> str:
        return json.dumps(timeline(self.result.instance, self.result.best))


class _StoppedRuns(dict[Request, Outcome]):
    """The runs that a viewer stopped, the oldest first."""


class _QuickLimit(Deadline):
    """Stops a quick run that has used too much CPU time. Waiting for a core and compiling do not count."""

    def __init__(self, stop: threading.Event) -> None:
        super().__init__(stop, _QUICK_SECONDS)
        self._most_work = time.thread_time() + _QUICK_SECONDS

    def is_set(self) -> bool:
        return self._stop.is_set() or (super().is_set() and time.thread_time() > self._most_work)


class RunTask:
    def __init__(self, request: Request, is_quick: bool) -> None:
        self.solver = request.solver()
        self.run_id = uuid.uuid4().hex
        self.outcome: Outcome | None = None
        self._live = (0, "")
        self._layouts: dict[int, Layout] = {}
        self._request, self._is_quick = request, is_quick

    def run(self, stop: threading.Event) -> None:
        cap = self._request.most_seconds
        limit = _QuickLimit(stop) if self._is_quick else Deadline(stop, cap and cap + 1)
        result = self.solver.run(workers(), limit)
        if limit.is_set() and self._is_quick and not stop.is_set():
            _overran.append(self._request._fingerprint)  # its watchers ask again, and are sent to the long queue
            return
        if limit.is_set():
            result = replace(result, stop_reason=f"this shared server allows {cap} s a run")
        if not stop.is_set():
            self.outcome = Outcome(result, self.run_id)
        self._live, self._layouts = (0, ""), {}

    def live_replay(self) -> str:
        """Return a smaller replay of the generations so far, built once for all who watch."""
        solver, live = self.solver, self._live
        generations = len(solver.history)
        if generations != live[0]:
            self._live = live = (generations, json.dumps(live_replay(solver, self._layouts)))
        return live[1]

    def weight(self) -> int:
        swarms = sum(size_in_bytes(entry.swarm) for entry in self.solver.history if entry.swarm)
        replay_size = len(self.outcome.replay) if self.outcome else 0
        return 300_000 + self.solver.instance.distance.nbytes + swarms + 300 * len(self.solver.history) + replay_size


def watch(request: Request, slot: str) -> Job[RunTask] | Outcome:
    """Return the request's outcome if there is one, or else its job. May raise `QueueFullError`."""
    tab = viewers.tab()
    if stopped := tab.viewer.kept(_StoppedRuns).get(request):
        return stopped
    is_quick, queues = request.is_quick, _queues()
    queue, other = queues if is_quick else reversed(queues)
    other.release(tab, slot)
    other.forget(request)
    job = queue.watch(request, lambda: RunTask(request, is_quick), tab, slot)
    return job.task.outcome or job


def release(slot: str) -> None:
    """Stop watching the run in this slot. The run ends if nobody else watches it."""
    for queue in _queues():
        queue.release(viewers.tab(), slot)


def stop(request: Request, job: Job[RunTask]) -> None:
    """Stop the run for this viewer, and keep its best plan. Others who asked for the same run still get all of it."""
    viewer, task = viewers.viewer(), job.task
    if task.outcome is None:
        stopped = viewer.kept(_StoppedRuns)
        result = task.solver.result(STOPPED) if task.solver.history else _first_plan(request)
        stopped[request] = Outcome(result, task.run_id)
        for old in list(stopped)[:-_STOPPED_RUNS_KEPT]:
            del stopped[old]
        request.queue.leave(request, viewer)


def _first_plan(request: Request) -> SearchResult:
    """Return the result of a run that is stopped before it has begun, such as a lane that waits in the queue."""
    stop_at_once = threading.Event()
    stop_at_once.set()
    return request.solver().run(stop=stop_at_once)


def restart(request: Request) -> None:
    if viewers.viewer().kept(_StoppedRuns).pop(request, None) is None:
        request.queue.forget(request)
