"""Repeats a race with many seeds, in a background job that all who ask for the same race share."""

import threading
import time
from dataclasses import replace
from typing import NamedTuple

from edfa.model.plan.objective import Rank
from edfa.model.plan.solution import rank_of
from edfa.search.deadline import Deadline
from edfa.search.run import SEED
from edfa.ui.server import runs, viewers
from edfa.ui.server.jobs import Job
from edfa.ui.server.runs import Request

SEEDS = 20
_SLOT = "seeds"


class SeedRun(NamedTuple):
    algorithm: str
    seed: int
    vehicles: int
    distance: float
    cost: float
    unserved: int
    successors: int
    rank: Rank
    objective: str


class SeedsTask:
    """Goes seed by seed, from the race's own seed on. `runs` has only seeds for which every lane has finished."""

    def __init__(self, requests: tuple[Request, ...]) -> None:
        self._requests = requests
        self.runs: list[SeedRun] = []
        self.seconds_left: float | None = None

    @property
    def seeds_done(self) -> int:
        return len(self.runs) // len(self._requests)

    def run(self, stop: threading.Event) -> None:
        first = self._requests[0]
        deadline = Deadline(stop, first.most_seconds)  # For a guest, all seeds together get the time of one run.
        began = time.monotonic()
        for count in range(SEEDS):
            seed = (first.seed + count) % (int(SEED.high or 0) + 1)
            lanes = [self._run_lane(request, seed, deadline) for request in self._requests if not deadline.is_set()]
            if deadline.is_set():
                return
            self.runs = [*self.runs, *lanes]
            self.seconds_left = (time.monotonic() - began) / (count + 1) * (SEEDS - count - 1)

    def _run_lane(self, request: Request, seed: int, deadline: Deadline) -> SeedRun:
        solver = replace(request, seed=seed).solver()
        best, objective = solver.run(runs.workers(), deadline).best, solver.objective
        figures = (best.vehicles, best.distance, best.cost, len(best.unserved), solver.history[-1].successors)
        return SeedRun(request.title, seed, *figures, rank_of(best, objective), objective.name)

    def weight(self) -> int:
        return 50_000 + self._requests[0].instance.distance.nbytes


def watch(requests: list[Request]) -> Job[SeedsTask]:
    """Return the job for these lanes, and queue it if it is new. May raise `QueueFullError`."""
    capped = tuple(request.capped() for request in requests)
    return runs.long_queue().watch((_SLOT, capped), lambda: SeedsTask(capped), viewers.tab(), _SLOT)


def forget(job: Job[SeedsTask]) -> None:
    """Drop a job that has ended, so that it runs again."""
    runs.long_queue().forget(job.key)


def release() -> None:
    """End this tab's job, unless others watch it too."""
    runs.release(_SLOT)
