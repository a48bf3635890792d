"""A run's generations, and its best plan so far."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from edfa.model.plan.solution import Solution, rank_of
from edfa.search.run import Run
from edfa.search.swarm import Swarm, brightest_first, ranked_by, size_in_bytes

_SWARM_BYTES = 32 * 2**20


@dataclass(frozen=True, slots=True)
class Generation:
    """One entry of a run's history.

    Attributes:
        number: 0 is the start.
        seconds: Spent by its end, compiling apart.
        successors: Tried by its end.
        vehicles: Of the best plan so far, by the run's objective.
        distance: Of that plan.
        mean_vehicles: Over the swarm.
        mean_distance: Over the swarm.
        brightest: The index of the swarm's best member, by the run's objective.
        swarm: Every member's plan. To bound its memory, a long run keeps evenly spaced swarms only, and has None
            for the others.
        cost: Of the best plan so far.
        unserved: The number of stops that it leaves out.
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


class History:
    def __init__(self) -> None:
        self.generations: list[Generation] = []
        self.best: Solution | None = None  # from the outset, any plan to start from
        self._stride = 1  # from one swarm that is kept to the next

    def record(self, run: Run, state: Solution | Sequence[Solution]) -> Generation:
        """Add what an algorithm has yielded."""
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
