"""A run's generations, and its best plan so far."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from edfa.model.plan.objective import Rank
from edfa.model.plan.solution import Solution, rank_of
from edfa.search.run import Run
from edfa.search.swarm import Swarm, brightest_first, ranked_by, size_in_bytes

_SWARM_BYTES = 32 * 2**20


@dataclass(frozen=True, slots=True)
class Generation:
    """One entry of a run's history.

    Attributes:
        number: The generation's number. The start is generation 0.
        seconds: The time that the run had taken by the end of this generation, without compiling.
        successors: The number of changed plans that the run had tried by then.
        vehicles: The vehicles of the best plan so far, by the run's objective.
        distance: The distance of the best plan so far.
        mean_vehicles: The mean number of vehicles in the swarm's plans.
        mean_distance: The mean distance of the swarm's plans.
        brightest: The index of the swarm's best member, by the run's objective.
        swarm: Every member's plan. To bound its memory, a long run keeps evenly spaced swarms only, and has None
            for the others.
        cost: The cost of the best plan so far.
        unserved: The number of stops that the best plan so far leaves out.
    """

    number: int
    seconds: float
    successors: int
    vehicles: int
    distance: float
    mean_vehicles: float
    mean_distance: float
    brightest: int
    swarm: Swarm | None
    cost: float = 0.0
    unserved: int = 0
    _rank: Rank = field(default=(), repr=False)  # By this, a race compares the best plans of different runs.


class History:
    def __init__(self) -> None:
        self.generations: list[Generation] = []
        self.best: Solution | None = None  # At first, this is the plan to start from, if there is one.
        self._stride = 1  # The swarm of every so many generations is kept.

    def record(self, run: Run, state: Solution | Sequence[Solution]) -> Generation:
        """Add a generation, from the plan or the plans that an algorithm has yielded."""
        members = [state] if isinstance(state, Solution) else state
        swarm = ranked_by(members if isinstance(members, Swarm) else Swarm.of(members), run.objective)
        brightest = int(brightest_first(swarm)[0])
        best = swarm[brightest]
        if self.best and rank_of(self.best, run.objective) <= rank_of(best, run.objective):
            best = self.best
        self.best = best
        self._thin_swarms(size_in_bytes(swarm))
        generation = Generation(
            number=run.generation,
            seconds=run.seconds,
            successors=run.successors,
            vehicles=best.vehicles,
            distance=best.distance,
            mean_vehicles=float(swarm.vehicles.sum()) / len(swarm),
            mean_distance=float(swarm.distances.sum()) / len(swarm),
            brightest=brightest,
            swarm=swarm,
            cost=best.cost,
            unserved=len(best.unserved),
            _rank=rank_of(best, run.objective),
        )
        self.generations.append(generation)
        return generation

    def _thin_swarms(self, bytes_each: int) -> None:
        generations = self.generations
        if generations and generations[-1].number % self._stride:
            generations[-1] = replace(generations[-1], swarm=None)
        if len(generations) // self._stride * bytes_each > _SWARM_BYTES:
            for number in range(self._stride, len(generations), 2 * self._stride):
                generations[number] = replace(generations[number], swarm=None)
            self._stride *= 2
