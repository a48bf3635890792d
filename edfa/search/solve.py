"""One run: seeds, stopping, progress and history, the same for every algorithm."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from edfa.model.checker import InfeasibleError
from edfa.model.diagnosis import require_servable
from edfa.model.instance import Instance
from edfa.model.solution import Solution
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.run import SEED, Run
from edfa.search.swarm import Swarm

_SWARM_BYTES = 32 * 2**20


@dataclass(frozen=True, slots=True)
class Generation:
    """One entry of a run's history. `vehicles` and `distance` are those of the best plan so far."""

    number: int
    seconds: float
    successors: int
    vehicles: int
    distance: float
    mean_vehicles: float
    mean_distance: float
    brightest: int  # the index of the swarm's best member
    swarm: Swarm | None  # a long run keeps evenly spaced swarms only, to bound its memory


@dataclass(frozen=True)
class Result:
    instance: Instance
    algorithm: str
    seed: int
    best: Solution
    history: list[Generation] = field(repr=False)
    stop_reason: str
    seconds: float

    @property
    def within_fleet(self) -> bool:
        """False if no plan was found within the instance's fleet limit; `best` then has more vehicles."""
        return self.best.vehicles <= (self.instance.max_vehicles or math.inf)

    @property
    def warnings(self) -> list[str]:
        """What must be said wherever this result is shown."""
        notes, instance = [], self.instance
        if not self.within_fleet:
            notes.append(
                f"No plan within the fleet of {instance.max_vehicles} was found; this one needs "
                f"{self.best.vehicles} vehicles. That does not prove that none exists."
            )
        if instance.left_out:
            notes.append(f"This plan leaves out the stops {', '.join(instance.left_out)}.")
        return notes


class Solver:
    """One run. Another thread may read its `history`, and ask for its `result`, while it goes on."""

    def __init__(self, instance: Instance, algorithm: Algorithm, name: str, seed: int, budget: Budget) -> None:
        require_servable(instance)
        algorithm.prepare()
        self.instance = instance
        self.algorithm = algorithm
        self.name = name
        self.seed: int = SEED.validate(seed)
        self.budget = budget or algorithm.default_budget(instance)
        self.history: list[Generation] = []
        self.progress = 0.0
        self._best: Solution | None = None
        self._free_vehicles = algorithm._free_vehicles(instance)
        self._stride = 1
        self._lock = threading.Lock()

    def run(
        self,
        workers: int = 1,
        stop: threading.Event | None = None,
        on_generation: Callable[[Generation], None] | None = None,
    ) -> Result:
        run = Run(self.instance, self.seed, self.budget, workers, stop)
        search = iter(self.algorithm.search(run))
        reason = None
        try:
            while reason is None:
                try:
                    state = next(search)
                except StopIteration as end:
                    return self.result(str(end.value or "the algorithm finished"))
                with self._lock:
                    self._record(run, state)
                if on_generation:
                    on_generation(self.history[-1])
                reason = run._reason_to_stop()
                run.generation += 1
                self.progress = run.progress
        finally:
            getattr(search, "close", lambda: None)()
        return self.result(reason)

    def result(self, stop_reason: str) -> Result:
        with self._lock:
            claimed, history = self._best, list(self.history)
        if claimed is None:
            raise InfeasibleError("The algorithm ended without yielding a solution.")
        best = Solution.from_routes(self.instance, claimed.routes)
        if best.vehicles != claimed.vehicles or not math.isclose(best.distance, claimed.distance, rel_tol=1e-9):
            raise InfeasibleError(f"The algorithm claimed {claimed!r}, but the checker measured {best!r}.")
        return Result(self.instance, self.name, self.seed, best, history, stop_reason, history[-1].seconds)

    def _record(self, run: Run, state: Solution | Sequence[Solution]) -> None:
        swarm = state if isinstance(state, Swarm) else Swarm.of([state] if isinstance(state, Solution) else state)
        brightest = int(np.lexsort((swarm.distances, np.maximum(swarm.vehicles, self._free_vehicles)))[0])
        candidate = swarm[brightest]
        if self._best is None or self._cost(candidate) < self._cost(self._best):
            self._best = candidate
        self._thin_swarms(swarm._tours.nbytes + 32 * len(swarm) + 1000)
        generation = Generation(
            number=run.generation,
            seconds=run.seconds,
            successors=run.successors,
            vehicles=self._best.vehicles,
            distance=self._best.distance,
            mean_vehicles=float(swarm.vehicles.sum()) / len(swarm),
            mean_distance=float(swarm.distances.sum()) / len(swarm),
            brightest=brightest,
            swarm=swarm,
        )
        self.history.append(generation)

    def _cost(self, solution: Solution) -> tuple[int, float]:
        return max(solution.vehicles, self._free_vehicles), solution.distance

    def _thin_swarms(self, bytes_each: int) -> None:
        history = self.history
        if history and history[-1].number % self._stride:
            history[-1] = replace(history[-1], swarm=None)
        if len(history) // self._stride * bytes_each > _SWARM_BYTES:
            for number in range(self._stride, len(history), 2 * self._stride):
                history[number] = replace(history[number], swarm=None)
            self._stride *= 2
