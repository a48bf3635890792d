"""The handle through which an algorithm gets its problem, and learns how much of its budget is left."""

import threading

import numpy as np

from edfa._kernels.jit import clock
from edfa.model.instance import Instance
from edfa.search.budget import Budget
from edfa.search.settings import Setting

STOPPED = "you stopped it"

SEED = Setting("seed", int, "The same seed and settings give the same run.", 0, 2**32 - 1)
WORKERS = Setting("workers", int, "How many cores EDFA+ uses.", 1, 1024)


class Run:
    """What `Algorithm.search` is given. All of a search's randomness must come from `rng`."""

    def __init__(
        self, instance: Instance, seed: int, budget: Budget, workers: int = 1, stop: threading.Event | None = None
    ) -> None:
        self.instance = instance
        self.rng = np.random.default_rng(seed)
        self.budget = budget
        self.workers: int = WORKERS.validate(workers)
        self.generation = 0  # the one being made; 0 is the start
        self.successors = 0
        self._stop = stop or threading.Event()
        self._began = clock.now()

    @property
    def seconds(self) -> float:
        return clock.now() - self._began

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        spent = (max(self.generation - 1, 0), self.seconds, self.successors)
        limits = (self.budget.generations, self.budget.seconds, self.budget.successors)
        shares = [used / limit for used, limit in zip(spent, limits, strict=True) if limit]
        return min(max(shares, default=0.0), 1.0)

    @property
    def interrupted(self) -> bool:
        """Time is up or the user said stop: a long generation should end now, and yield what it has."""
        return self._stop.is_set() or (self.budget.seconds is not None and self.seconds >= self.budget.seconds)

    @property
    def _successors_left(self) -> int:
        return (self.budget.successors or 2**62) - self.successors

    def _reason_to_stop(self) -> str | None:
        budget = self.budget
        if self._stop.is_set():
            return STOPPED
        if budget.generations is not None and self.generation >= budget.generations:
            return f"it reached generation {budget.generations:,}"
        if budget.successors is not None and self.successors >= budget.successors:
            return f"it tried its {budget.successors:,} successors"
        return f"its time of {budget.seconds:g} s was up" if self.interrupted else None
