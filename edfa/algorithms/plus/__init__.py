"""EDFA+: the firefly loop, with each of its three ideas made to do real work."""

import math
from dataclasses import dataclass
from typing import ClassVar

from edfa.algorithms.base import Algorithm, Search
from edfa.algorithms.plus.crew import Crew
from edfa.algorithms.plus.fleet import minimise_fleet
from edfa.algorithms.plus.flight import Flight
from edfa.algorithms.plus.regions import fly_by_regions
from edfa.instance import Instance
from edfa.run import Budget, Run
from edfa.settings import setting

_STEPS_A_SECOND = 200_000  # only sizes the swarm; cooling follows the clock
_GENERATIONS = 12  # the swarm is made as large as leaves it this many
_FEWEST_FIREFLIES, _USUAL_FIREFLIES, _MOST_FIREFLIES = 4, 12, 60
_REGION_CUSTOMERS = 250


@dataclass(frozen=True, kw_only=True)
class EdfaPlus(Algorithm):
    """Fireflies inherit routes from brighter ones, anneal them by ruin and recreate, and keep apart."""

    member: ClassVar[str] = "firefly"
    _apart_in_arcs: ClassVar[bool] = True

    objective: str = setting(
        "vehicles", "Fewest vehicles and then distance, or distance alone.", choices=("vehicles", "distance")
    )
    population: int = setting(
        0, "The number of fireflies. 0 fits it to the budget, and 1 is one long walk.", low=0, high=200
    )
    attraction: float = setting(0.5, "A firefly inherits up to this share of the routes that it lacks.", low=0, high=1)
    spacing: float = setting(
        0.3, "The share of legs in which fireflies must differ at first. It shrinks to 0.", low=0, high=1
    )
    fleet_patience: float = setting(
        0.3, "The share of the budget that a promising try to save a vehicle may take.", low=0, high=1
    )
    tail_swaps: float = setting(0.2, "The chance that two ruined routes exchange their tails.", low=0, high=1)

    def default_budget(self, instance: Instance) -> Budget:
        return Budget(seconds=min(max(instance.customers // 20, 1), 30))

    def search(self, run: Run) -> Search:
        customers = run.instance.customers
        with Crew(run, self._free_vehicles(run.instance), self.tail_swaps) as crew:
            best = crew.build(run.rng)
            yield best
            for best in minimise_fleet(crew, best, self.fleet_patience):  # noqa: B020
                yield best
            # The walk that a firefly needs grows steeply: at 200 customers and 20 s, one long walk wins.
            walk = int(max(customers**2 / 4 * max(customers / 100, 1) ** 4, 20 * customers, 300))
            steps = _steps_left(run)
            if math.isinf(steps):  # a budget of generations alone
                size = self.population or (_USUAL_FIREFLIES if customers <= 130 else 0)
                walk = min(walk, 100 * customers)
            else:
                size = self.population or min(int(steps / walk / _GENERATIONS), _MOST_FIREFLIES)
                walk = int(min(max(steps / max(size, 1) / _GENERATIONS, 100), 3 * walk))
            if self.population == 1:
                yield from fly_by_regions(crew, best, 1, steps)
            elif self.population or size >= _FEWEST_FIREFLIES:
                yield from Flight(crew, best, size, walk).generations(self.attraction, self.spacing)
            else:
                regions = math.ceil(customers / _REGION_CUSTOMERS / crew.hands) * crew.hands
                yield from fly_by_regions(crew, best, regions, steps)

    def _free_vehicles(self, instance: Instance) -> int:
        return min(instance.max_vehicles or instance.customers, instance.customers) * (self.objective == "distance")


def _steps_left(run: Run) -> float:
    by_time = ((run.budget.seconds or math.inf) - run.seconds) * _STEPS_A_SECOND * run.workers
    return max(min(by_time, (run.budget.successors or math.inf) - run.successors), 1)
