"""EDFA+ for the plain problem. A run has three phases, and each has its constants at the top of its module.

1. `route_elimination` brings the `savings` plan down to the fewest vehicles.
2. `initial_swarm` forms a swarm with that fleet. If that would take too long, `branching` forms it from a `long_walk`.
3. `evolve` lets the fireflies attract each other, and keeps them apart.
"""

from collections.abc import Generator

from edfa.algorithms.plus.plain.branching import branching_swarm
from edfa.algorithms.plus.plain.evolve import FOR_BRANCHES, FOR_INDEPENDENT_PLANS, evolve
from edfa.algorithms.plus.plain.initial_swarm import affordable_swarm, initial_swarm
from edfa.algorithms.plus.plain.long_walk import walk_alone
from edfa.algorithms.plus.plain.moves import WorkerPool
from edfa.algorithms.plus.plain.route_elimination import eliminate_routes
from edfa.algorithms.plus.settings import PlusSettings
from edfa.algorithms.plus.snapshot import Phase, snapshot
from edfa.model.plan.solution import Solution
from edfa.search.run import Run
from edfa.search.swarm import Swarm


def search_plain(run: Run, settings: PlusSettings) -> Generator[Swarm, None, None]:
    with WorkerPool(run) as pool:
        built = pool.own_moves().build()
        yield snapshot(Phase.ELIMINATION, [run.start or built], {})
        best = min(run.start or built, built)  # Eliminating the routes of a poor start would waste time.
        best = yield from eliminate_routes(pool, best, settings.fleet_patience)
        while not run.finished:  # If the swarm saves one more vehicle, a new swarm forms with that smaller fleet.
            best = yield from _shorten(pool, best, settings)


def _shorten(pool: WorkerPool, start: Solution, settings: PlusSettings) -> Generator[Swarm, None, Solution]:
    """Spend the rest of the budget on distance, and return the best plan."""
    size = affordable_swarm(pool, start, settings.population)
    if settings.population == 1 or (size.too_small and not settings.attraction):
        return (yield from walk_alone(pool, start))
    swarm = yield from branching_swarm(pool, start) if size.too_small else initial_swarm(pool, start, size)
    meeting_rules = FOR_BRANCHES if size.too_small else FOR_INDEPENDENT_PLANS
    return (yield from evolve(pool, swarm, settings.attraction, settings.spacing, meeting_rules))
