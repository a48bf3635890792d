"""The handle through which an algorithm gets its problem, and learns how much of its budget is left."""

import threading

import numpy as np

from edfa._kernels.clock import clock
from edfa.model.plan.objective import FEWEST_VEHICLES, OBJECTIVES, Objective
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.budget import Budget
from edfa.search.settings import Setting

STOPPED = "you stopped it"

SEED = Setting(
    "seed", int, "The seed decides the random numbers. The same seed and settings give the same run.", 0, 2**32 - 1
)
WORKERS = Setting("workers", int, "How many cores EDFA+ uses.", 1, 1024)
OBJECTIVE = Setting(
    "objective",
    str,
    "What makes a plan better: fewer vehicles and then a shorter distance, or distance alone within the fleet. "
    "Cost is the default where costs are given, and elsewhere the same as vehicles.",
    choices=tuple(OBJECTIVES),
)

_NO_LIMIT = 2**62  # This number of successors is never reached, and it fits a kernel's integers.


class Run:
    """What `Algorithm.search` is given. `edfa.solve` makes it, and its clock starts then.

    Attributes:
        instance: The problem.
        objective: What makes a plan better. The plans of `Operators` compare by it; give it to
            `Solution.from_routes` for plans of your own.
        start: The feasible plan to start from, if the caller gave one. `Operators.population` includes it.
        rng: The NumPy generator from which all of the search's randomness must come.
        budget: The limits at which the run ends.
        workers: The number of cores that the search may use.
        generation: The number of the generation that is being made. The start is generation 0.
        successors: The number of changed plans tried so far. `Operators` counts its own; add your own moves to it.
    """

    def __init__(
        self,
        instance: Instance,
        seed: int,
        budget: Budget,
        workers: int = 1,
        stop: threading.Event | None = None,
        *,
        objective: Objective = FEWEST_VEHICLES,
        start: Solution | None = None,
    ) -> None:
        self.instance = instance
        self.objective = objective
        self.start = start
        self.rng = np.random.default_rng(seed)
        self.budget = budget
        self.workers: int = WORKERS.validate(workers)
        self.generation = 0
        self.successors = 0
        self._unbalanced: Solution | None = None  # The best plan before its hours were evened out.
        self._stop = stop or threading.Event()
        self._began = clock.now()

    @property
    def seconds(self) -> float:
        """The time since the run began, without the time spent compiling."""
        return clock.now() - self._began

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        return self.budget.share_spent(max(self.generation - 1, 0), self.seconds, self.successors)

    @property
    def successors_left(self) -> int:
        """How many more successors the budget allows. Without such a limit, this is a number that no run reaches."""
        return (self.budget.successors or _NO_LIMIT) - self.successors

    @property
    def interrupted(self) -> bool:
        """Whether time is up or the user has stopped the run. A long generation should then yield what it has."""
        return self._stop.is_set() or (self.budget.seconds is not None and self.seconds >= self.budget.seconds)

    @property
    def finished(self) -> bool:
        """Whether the budget has no room for another generation."""
        return self._reason_to_stop(last_made=self.generation - 1) is not None

    def _reason_to_stop(self, last_made: int) -> str | None:
        budget = self.budget
        if self._stop.is_set():
            return STOPPED
        if budget.generations is not None and last_made >= budget.generations:
            return f"it reached generation {budget.generations:,}"
        if self.successors_left <= 0:
            return f"it tried its {budget.successors:,} successors"
        return time_is_up(budget) if self.interrupted else None


def time_is_up(budget: Budget) -> str:
    return f"its time of {budget.seconds:g} s was up"
