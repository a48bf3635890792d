"""A fair and bounded queue of background jobs. A job runs once for all who ask for it. Streamlit is not used here."""

import itertools
import logging
import threading
from collections.abc import Callable, Hashable
from typing import Any, Generic, Protocol, TypeVar

from edfa.model.errors import InputError


class Work(Protocol):
    def run(self, stop: threading.Event) -> None: ...

    def weight(self) -> int:
        """Return the number of bytes that the finished work holds in memory."""


class Watcher(Protocol):
    @property
    def viewer(self) -> Any: ...

    def is_open(self) -> bool: ...


SomeWork = TypeVar("SomeWork", bound=Work)


class QueueFullError(InputError):
    """Too many jobs are waiting, either in all or for this viewer."""


class Job(Generic[SomeWork]):
    def __init__(self, key: Hashable, task: SomeWork, owner: Any) -> None:
        self.key = key
        self.task = task
        self.owner = owner
        self.watchers: set[tuple[Watcher, str]] = set()
        self.started = False
        self.error: str | None = None
        self.stop = threading.Event()
        self.done = threading.Event()


class JobQueue:
    """Runs jobs in threads, with the viewers taking turns. A job that nobody watches is ended and forgotten."""

    def __init__(self, threads: int, most_waiting: int, cache_bytes: int, most_each: int = 8) -> None:
        self._most_waiting, self._most_each, self._cache_bytes = most_waiting, most_each, cache_bytes
        self._jobs: dict[Hashable, Job[Any]] = {}  # the least recently asked for come first
        self._turns: dict[Any, int] = {}  # when each viewer with unfinished jobs was last served
        self._clock = itertools.count(1)
        self._changed = threading.Condition()
        # These are daemon threads, so that Ctrl-C does not wait for a search.
        for target in [self._work] * threads + [self._end_abandoned_jobs]:
            threading.Thread(target=target, daemon=True, name="edfa-jobs").start()

    def watch(self, key: Hashable, make: Callable[[], SomeWork], watcher: Watcher, slot: str) -> Job[SomeWork]:
        """Return the job for `key`, and queue it if it is new. It replaces the watcher's earlier job in that slot."""
        with self._changed:
            self.release(watcher, slot, keep=key)
            job = self._jobs.get(key)
            if job is None:
                waiting = self._waiting()
                own = sum(other.owner is watcher.viewer for other in waiting)
                if len(waiting) >= self._most_waiting or own >= self._most_each:
                    raise QueueFullError("The server is busy and its queue is full. Please try again in a minute.")
                job = Job(key, make(), watcher.viewer)
                self._changed.notify_all()
            if job.done.is_set():
                del self._jobs[key]
            else:
                job.watchers.add((watcher, slot))
            self._jobs[key] = job
            return job

    def release(self, watcher: Watcher, slot: str, keep: Hashable = None) -> None:
        self._unwatch(lambda job, watch: watch == (watcher, slot) and job.key != keep)

    def leave(self, key: Hashable, viewer: Any) -> None:
        """Take all of a viewer's tabs off a job. It goes on if others watch it."""
        self._unwatch(lambda job, watch: job.key == key and watch[0].viewer is viewer)

    def unfinished(self, key: Hashable) -> Job[Any] | None:
        with self._changed:
            job = self._jobs.get(key)
            return job if job and not job.done.is_set() else None

    def end(self, key: Hashable) -> None:
        """End a job, even if others watch it."""
        self._unwatch(lambda job, _: job.key == key)

    def forget(self, key: Hashable) -> None:
        with self._changed:
            if key in self._jobs and self._jobs[key].done.is_set():
                del self._jobs[key]

    def place(self, job: Job[Any]) -> int:
        """Return the job's place in the queue: 1 if it starts next, and 0 if it has started."""
        with self._changed:
            waiting = self._waiting()
            return waiting.index(job) + 1 if job in waiting else 0

    def _waiting(self) -> list[Job[Any]]:
        """Return the waiting jobs in order: all first jobs before any second, and the longest-waiting viewer first."""
        counts: dict[Any, int] = {}
        ranks = {}
        for job in self._jobs.values():
            if not job.started:
                counts[job.owner] = counts.get(job.owner, 0) + 1
                ranks[job] = (counts[job.owner], self._turns.get(job.owner, 0))
        return sorted(ranks, key=ranks.__getitem__)

    def _unwatch(self, gone: Callable[[Job[Any], tuple[Watcher, str]], bool]) -> None:
        with self._changed:
            for job in [job for job in self._jobs.values() if not job.done.is_set()]:
                job.watchers = {watch for watch in job.watchers if not gone(job, watch)}
                if not job.watchers:
                    job.stop.set()
                    del self._jobs[job.key]
                    if not job.started:
                        job.done.set()

    def _end_abandoned_jobs(self) -> None:
        never = threading.Event()
        while not never.wait(1):
            self._unwatch(lambda _, watch: not watch[0].is_open())

    def _work(self) -> None:
        while True:
            self._run_next()

    def _run_next(self) -> None:
        with self._changed:
            job = self._changed.wait_for(self._waiting)[0]
            job.started = True
            self._turns[job.owner] = next(self._clock)
        try:
            job.task.run(job.stop)
        except Exception as error:  # a researcher's own algorithm may raise anything
            if not isinstance(error, InputError) and threading.main_thread().is_alive():
                logging.getLogger(__name__).exception("A job failed")
            job.error = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        with self._changed:
            job.done.set()
            job.watchers, job.owner = set(), None
            self._drop_old_results(job)

    def _drop_old_results(self, newest: Job[Any]) -> None:
        owners = {job.owner for job in self._jobs.values()}
        self._turns = {viewer: turn for viewer, turn in self._turns.items() if viewer in owners}
        weights = {job: job.task.weight() for job in self._jobs.values() if job.done.is_set()}
        total = sum(weights.values())
        for job, weight in weights.items():
            if total > self._cache_bytes and job is not newest:
                del self._jobs[job.key]
                total -= weight
