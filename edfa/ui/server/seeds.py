"""Repeats a race with many seeds, in a background job that all who ask for the same race share."""

import threading
from typing import NamedTuple

from edfa.model.plan.objective import Rank
from edfa.model.plan.solution import rank_of
from edfa.search.deadline import Deadline
from edfa.search.run import SEED
from edfa.search.solve import Solver
from edfa.ui.server import runs, sharing, viewers
from edfa.ui.server.jobs import Job
from edfa.ui.server.runs import Request

SEEDS = 20
_SLOT = "seeds"


class SeedRun(NamedTuple):
    algorithm: str
    seed: int
    vehicles: int
    distance: float
    rank: Rank
    objective: str


class SeedsTask:
    """Goes seed by seed, from the race's own seed on. `runs` has only seeds for which every lane has finished."""

    def __init__(self, requests: tuple[Request, ...]) -> None:
        self._requests = requests
        self.runs: list[SeedRun] = []

    @property
    def seeds_done(self) -> int:
        return len(self.runs) // len(self._requests)

    def run(self, stop: threading.Event) -> None:
        first = self._requests[0]
        deadline = Deadline(stop, first.most_seconds and sharing.GUEST_EXPERIMENT_SECONDS)
        for count in range(SEEDS):
            seed = (first.seed + count) % (int(SEED.high or 0) + 1)
            lanes = [self._run_lane(request, seed, deadline) for request in self._requests if not deadline.is_set()]
            if deadline.is_set():
                return
            self.runs = [*self.runs, *lanes]

    def _run_lane(self, request: Request, seed: int, deadline: Deadline) -> SeedRun:
        solver = Solver(request.instance, request.algorithm, request.title, seed, request.budget, request.objective)
        best = solver.run(runs.workers(), deadline).best
        objective = solver.objective
        return SeedRun(request.title, seed, best.vehicles, best.distance, rank_of(best, objective), objective.name)

    def weight(self) -> int:
        return 50_000 + self._requests[0].instance.distance.nbytes


def watch(requests: list[Request]) -> Job[SeedsTask]:
    """Return the job for these lanes, and queue it if it is new. May raise `QueueFullError`."""
    capped = tuple(request.capped() for request in requests)
    return runs.long_queue().watch((_SLOT, capped), lambda: SeedsTask(capped), viewers.tab(), _SLOT)


def release() -> None:
    """End this tab's job, unless others watch it too."""
    runs.release(_SLOT)
