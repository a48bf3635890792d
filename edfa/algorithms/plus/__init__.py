"""EDFA+: the firefly loop, with each of its three ideas made to do real work."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import ClassVar

from edfa.algorithms.plus.crew import Crew
from edfa.algorithms.plus.fleet import minimise_fleet
from edfa.algorithms.plus.flight import Flight
from edfa.algorithms.plus.long_walk import walk_alone
from edfa.algorithms.plus.scatter import SHARE, scatter, size_for, walk_for
from edfa.algorithms.plus.trail import follow_trail
from edfa.model.instance import Instance
from edfa.model.solution import Solution
from edfa.search.algorithm import Algorithm, Search
from edfa.search.budget import Budget
from edfa.search.run import Run
from edfa.search.settings import setting
from edfa.search.swarm import Swarm
from edfa.search.tour import tour_of

_STEPS_A_SECOND = 200_000  # a guess, to tell whether a swarm can be afforded; all else follows the clock
_FEWEST_FIREFLIES, _USUAL_FIREFLIES = 8, 24
_CUSTOMERS_A_FIREFLY = 16  # a swarm that is smaller does worse than a trail


@dataclass(frozen=True, kw_only=True)
class EdfaPlus(Algorithm):
    """Fireflies take routes from brighter ones and legs from any, mend their plans, and keep apart."""

    member: ClassVar[str] = "firefly"
    _apart_in_legs: ClassVar[bool] = True

    objective: str = setting(
        "vehicles", "Fewest vehicles and then distance, or distance alone.", choices=("vehicles", "distance")
    )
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
        0.0, "The chance that two ruined routes exchange their tails. It has shown no gain.", low=0, high=1
    )

    def default_budget(self, instance: Instance) -> Budget:
        return Budget(seconds=min(max(instance.customers // 20, 1), 30))

    def search(self, run: Run) -> Search:
        with Crew(run, run.objective.free_vehicles, self.tail_swaps) as crew:
            best = crew.build(run.rng)
            yield best
            for best in minimise_fleet(crew, best, self.fleet_patience):  # noqa: B020
                yield best
            while True:
                best = yield from self._shorten(crew, best)

    def _shorten(self, crew: Crew, start: Solution) -> Generator[Swarm, None, Solution]:
        """Spend the rest of the budget on distance. Ends only with a plan that saves a vehicle."""
        run, steps, walk = crew.run, _steps_left(crew.run), walk_for(len(tour_of(start)))
        fewest = max(_FEWEST_FIREFLIES, run.instance.customers / _CUSTOMERS_A_FIREFLY)
        if math.isinf(steps):  # a budget of generations alone
            size, walk = _USUAL_FIREFLIES, min(walk, 100 * run.instance.customers)
        else:
            size = size_for(steps * SHARE / walk)
            walk = int(min(walk, max(steps * SHARE / (self.population or 1), 100)))
        too_few = not self.population and size < fewest
        if self.population == 1 or (too_few and not self.attraction):
            yield from walk_alone(crew, start, steps)
        elif too_few:
            yield from follow_trail(crew, start, steps)
        exact = bool(self.population or run.budget.generations)
        swarm = yield from scatter(crew, start, self.population or size, walk, exact)
        flight = Flight(crew, swarm, self.attraction, self.spacing)
        yield from flight.generations()
        return flight.best

    def _own_objective(self) -> str | None:
        return None if self.objective == "vehicles" else self.objective


def _steps_left(run: Run) -> float:
    by_time = ((run.budget.seconds or math.inf) - run.seconds) * _STEPS_A_SECOND * run.workers
    return max(min(by_time, (run.budget.successors or math.inf) - run.successors), 1)
