"""EDFA+: the firefly loop, with each of its three ideas made to do real work.

A run has three phases, each in a module with its own constants:

1. `route_elimination` brings the `savings` plan down to the fewest vehicles.
2. `initial_swarm` forms a swarm with that fleet. Where that would take too long, `branching` does, from a `long_walk`.
3. `evolve` lets the fireflies attract each other, and keeps them apart.

All phases hand jobs to the `workers`, and a job is made of `moves`. A real `fleet` has phases and moves of its own.
"""

from collections.abc import Generator
from dataclasses import dataclass
from typing import ClassVar

from edfa._kernels.plus.search_data import search_data_of
from edfa.algorithms.plus.branching import branching_swarm
from edfa.algorithms.plus.evolve import BRANCHES, STRANGERS, evolve
from edfa.algorithms.plus.fleet import FleetSettings, search_fleet
from edfa.algorithms.plus.initial_swarm import affordable_swarm, initial_swarm
from edfa.algorithms.plus.long_walk import walk_alone
from edfa.algorithms.plus.route_elimination import eliminate_routes
from edfa.algorithms.plus.snapshot import Phase, snapshot
from edfa.algorithms.plus.workers import WorkerPool
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.algorithm import Algorithm, Search
from edfa.search.budget import Budget
from edfa.search.margin import needs_margin
from edfa.search.run import Run
from edfa.search.settings import setting
from edfa.search.swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class EdfaPlus(Algorithm):
    """Fireflies take routes from brighter ones and legs from any, mend their plans, and keep apart."""

    member: ClassVar[str] = "firefly"

    population: int = setting(
        0, "The number of fireflies. 0 fits it to the budget, and 1 is one long walk.", low=0, high=200
    )
    attraction: float = setting(
        0.5, "The most that a firefly inherits of the routes it lacks. 0 also bars single legs.", low=0, high=1
    )
    spacing: float = setting(
        0.4, "The share of legs in which fireflies must differ at first. It shrinks to 0.", low=0, high=1
    )
    fleet_patience: float = setting(
        0.3, "The share of the budget that a promising try to save a vehicle may take.", low=0, high=1
    )
    tail_swaps: float = setting(
        0.0, "The chance that two ruined routes exchange tails that need not fit. It has shown no gain.", low=0, high=1
    )

    def default_budget(self, instance: Instance) -> Budget:
        """A second for each 20 customers, from 1 to 30 s. A real fleet's steps are slower, so it gets at least 3.

        A margin needs a second search, and so doubles the time.
        """
        seconds = min(max(instance.customers // 20, 3 if instance.rules else 1), 30)
        return Budget(seconds=seconds * (2 if needs_margin(instance) else 1))

    def search(self, run: Run) -> Search:
        if run.instance.rules:
            return search_fleet(run, FleetSettings(self.population, self.attraction, self.spacing, self.fleet_patience))
        return self._search_plain(run)

    def _lacks(self, features: list[str]) -> list[str] | None:
        return []

    def _search_plain(self, run: Run) -> Search:
        with WorkerPool(run, search_data_of(run.instance, self.tail_swaps)) as pool:
            built = pool.own_moves().build()
            yield snapshot(Phase.ELIMINATION, [run.start or built], {})
            best = min(run.start or built, built)  # a poor start would waste the time that its routes take to go
            best = yield from eliminate_routes(pool, best, self.fleet_patience)
            while not run.finished:  # a swarm that saves one more vehicle is in the wrong place, and forms afresh
                best = yield from self._shorten(pool, best)

    def _shorten(self, pool: WorkerPool, start: Solution) -> Generator[Swarm, None, Solution]:
        """Spend the rest of the budget on distance. Returns the best plan."""
        size = affordable_swarm(pool, start, self.population)
        if self.population == 1 or (size.too_small and not self.attraction):
            return (yield from walk_alone(pool, start))
        if size.too_small:
            swarm = yield from branching_swarm(pool, start)
            return (yield from evolve(pool, swarm, self.attraction, self.spacing, BRANCHES))
        swarm = yield from initial_swarm(pool, start, size)
        return (yield from evolve(pool, swarm, self.attraction, self.spacing, STRANGERS))
