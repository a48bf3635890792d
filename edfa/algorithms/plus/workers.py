"""The threads that do a run's jobs. What a job finds does not depend on which thread takes it."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from edfa._kernels.jit import Array
from edfa._kernels.plus.edge_assembly import make_buffers
from edfa._kernels.plus.ejection import make_ejection_buffers
from edfa._kernels.plus.search_data import SearchData
from edfa._kernels.plus.walker import make_walker
from edfa.algorithms.plus.moves import Moves
from edfa.algorithms.plus.position import usual_penalties
from edfa.search.run import Run


class _CountsSteps(Protocol):
    @property
    def steps(self) -> int: ...


Found = TypeVar("Found")
AnyMoves = TypeVar("AnyMoves", bound=_CountsSteps)

_POLL_SECONDS = 0.02  # how soon an interruption reaches the kernels
_STEPS_A_SECOND = 200_000  # a guess, for planning only; how long a phase lasts follows the clock


class _ThreadBuffers(threading.local):
    """Made once in each thread that uses them."""

    def __init__(self, size: int, halt: Array) -> None:
        self.walker = make_walker(size, halt)
        self.buffers = make_buffers(size)
        self.ejections = make_ejection_buffers(size)


class Workers(Generic[AnyMoves]):
    """A subclass says which moves its jobs are given."""

    def __init__(self, run: Run) -> None:
        self.run = run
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


class WorkerPool(Workers[Moves]):
    def __init__(self, run: Run, data: SearchData) -> None:
        super().__init__(run)
        self.usual_penalties = usual_penalties(run.instance)
        self._data, self._own = data, _ThreadBuffers(len(data.places), self._halt)

    def _moves(self, rng: np.random.Generator, allowance: int) -> Moves:
        own = self._own
        return Moves(self.run, self._data, self.usual_penalties, own.walker, own.buffers, own.ejections, rng, allowance)


def share_spent(run: Run, since: float) -> float:
    """Of the budget that was left at the progress `since`."""
    return (run.progress - since) / max(1 - since, 1e-9)
