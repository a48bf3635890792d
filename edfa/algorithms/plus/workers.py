"""The threads that do a run's jobs. What a job finds does not depend on which thread takes it."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Generic, Self, TypeVar

import numpy as np

from edfa._kernels.jit import Array
from edfa.search.run import Run


class JobMoves:
    """The moves that one job can make. Together they take at most `max_steps` steps.

    Their results depend only on `rng` and `max_steps`, and not on the thread.
    """

    def __init__(self, rng: np.random.Generator, max_steps: int, halt: Array) -> None:
        self.rng, self.steps, self._max_steps, self._halt = rng, 0, max_steps, halt

    @property
    def exhausted(self) -> bool:
        """Whether the run was interrupted or `max_steps` is reached. A move then takes no step."""
        return bool(self._halt[0]) or self.steps >= self._max_steps

    def _affordable(self, steps: int) -> int:
        return max(min(steps, self._max_steps - self.steps), 0)


Found = TypeVar("Found")
AnyMoves = TypeVar("AnyMoves", bound=JobMoves)

_POLL_SECONDS = 0.02  # how soon an interruption reaches the kernels
_STEPS_A_SECOND = 200_000  # a guess that serves only to plan; the clock decides when a phase ends


class Workers(Generic[AnyMoves]):
    """A pool of threads, which works until the run's progress reaches `until`. A subclass supplies the moves."""

    def __init__(self, run: Run, until: float = 1.0) -> None:
        self.run, self._until = run, until
        # Work is split by the number of workers only under a time budget. Other runs must be the same on any machine.
        self.parallel_jobs = run.workers if run.budget.seconds else 1
        self._steps_a_second: float = _STEPS_A_SECOND  # for one worker
        self._halt = np.zeros(1, np.uint8)
        self._threads = ThreadPoolExecutor(run.workers, "edfa-worker")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._halt[0] = 1
        self._threads.shutdown(cancel_futures=True)

    @property
    def progress(self) -> float:
        """The share of this pool's part of the budget that is spent."""
        return self.run.progress / self._until

    @property
    def finished(self) -> bool:
        return self.run.finished or (self._until < 1 and self.progress >= 1)

    def spent_since(self, progress: float) -> float:
        """Return the share that is now spent of the budget that was left at `progress`."""
        return min((self.progress - progress) / max(1 - progress, 1e-9), 1.0)

    def own_moves(self) -> AnyMoves:
        """Return moves for the calling thread. They may build and measure plans, but take no steps."""
        return self._moves(self.run.rng, 0)

    def do(self, jobs: Sequence[Callable[[AnyMoves], Found]], until: float = 1.0) -> list[Found]:
        """Run jobs side by side, and count their steps as successors. An interruption cuts their moves short.

        Under a budget of successors, the jobs share those that are left until the run's progress reaches `until`.
        """
        run = self.run
        tasks = zip(jobs, run.rng.spawn(len(jobs)), self._step_limits(len(jobs), until), strict=True)
        futures = [self._threads.submit(self._work, job, rng, max_steps) for job, rng, max_steps in tasks]
        while wait(futures, timeout=_POLL_SECONDS).not_done:
            self._halt[0] = run.interrupted or not threading.main_thread().is_alive()
        done = [future.result() for future in futures]
        run.successors += sum(steps for _, steps in done)
        return [found for found, _ in done]

    def steps_left(self) -> float:
        """Estimate how many steps the budget still allows. It is infinite under a budget of generations alone."""
        run = self.run
        by_time = ((run.budget.seconds or math.inf) - run.seconds) * self._steps_a_second * run.workers
        return max(min(by_time, (run.budget.successors or math.inf) - run.successors), 1)

    def _step_limits(self, jobs: int, until: float) -> list[int]:
        """Share out the steps before the jobs start, so that no job depends on how fast another is."""
        run, left = self.run, self.run.successors_left
        if run.budget.successors:
            left = min(left, max(math.ceil(until * run.budget.successors) - run.successors, 1))
        each, spare = divmod(left, jobs)
        return [each + 1] * spare + [each] * (jobs - spare)

    def _work(self, job: Callable[[AnyMoves], Found], rng: np.random.Generator, max_steps: int) -> tuple[Found, int]:
        moves = self._moves(rng, max_steps)
        return job(moves), moves.steps

    def _moves(self, rng: np.random.Generator, max_steps: int) -> AnyMoves:
        raise NotImplementedError
