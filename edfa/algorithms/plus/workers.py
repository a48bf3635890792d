"""The threads that do a run's jobs. What a job finds does not depend on which thread takes it."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from edfa.search.run import Run


class _CountsSteps(Protocol):
    @property
    def steps(self) -> int: ...


Found = TypeVar("Found")
AnyMoves = TypeVar("AnyMoves", bound=_CountsSteps)

_POLL_SECONDS = 0.02  # how soon an interruption reaches the kernels
_STEPS_A_SECOND = 200_000  # a guess, for planning only; how long a phase lasts follows the clock


class Workers(Generic[AnyMoves]):
    """A subclass says which moves its jobs are given."""

    def __init__(self, run: Run, until: float = 1.0) -> None:
        self.run, self._until = run, until
        # Work is cut to fit the workers only under a time budget, since any other must repeat on every machine.
        self.parallel_jobs = run.workers if run.budget.seconds else 1
        self._steps_a_second: float = _STEPS_A_SECOND  # of one worker
        self._halt = np.zeros(1, np.uint8)
        self._threads = ThreadPoolExecutor(run.workers, "edfa-worker")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._halt[0] = 1
        self._threads.shutdown(cancel_futures=True)

    @property
    def progress(self) -> float:
        return self.run.progress / self._until

    @property
    def finished(self) -> bool:
        return self.run.finished or (self._until < 1 and self.progress >= 1)

    def spent_since(self, progress: float) -> float:
        return min((self.progress - progress) / max(1 - progress, 1e-9), 1.0)

    def own_moves(self) -> AnyMoves:
        """For the calling thread, and for moves that take no steps."""
        return self._moves(self.run.rng, 0)

    def do(self, jobs: Sequence[Callable[[AnyMoves], Found]], until: float = 1.0) -> list[Found]:
        """Run jobs side by side, and count their steps as successors. An interruption cuts their moves short.

        They share what a budget of successors has left before the run's progress would pass `until`.
        """
        run = self.run
        tasks = zip(jobs, run.rng.spawn(len(jobs)), self._allowances(len(jobs), until), strict=True)
        futures = [self._threads.submit(self._work, job, rng, allowance) for job, rng, allowance in tasks]
        while wait(futures, timeout=_POLL_SECONDS).not_done:
            self._halt[0] = run.interrupted or not threading.main_thread().is_alive()
        done = [future.result() for future in futures]
        run.successors += sum(steps for _, steps in done)
        return [found for found, _ in done]

    def steps_left(self) -> float:
        """Roughly how many the budget will allow. Infinite under a budget of generations alone."""
        run = self.run
        by_time = ((run.budget.seconds or math.inf) - run.seconds) * self._steps_a_second * run.workers
        return max(min(by_time, (run.budget.successors or math.inf) - run.successors), 1)

    def _allowances(self, jobs: int, until: float) -> list[int]:
        """Fixed before the jobs start, so that none depends on how fast another is."""
        run, left = self.run, self.run.successors_left
        if run.budget.successors:
            left = min(left, max(math.ceil(until * run.budget.successors) - run.successors, 1))
        each, spare = divmod(left, jobs)
        return [each + 1] * spare + [each] * (jobs - spare)

    def _work(self, job: Callable[[AnyMoves], Found], rng: np.random.Generator, allowance: int) -> tuple[Found, int]:
        moves = self._moves(rng, allowance)
        return job(moves), moves.steps

    def _moves(self, rng: np.random.Generator, allowance: int) -> AnyMoves:
        raise NotImplementedError
