"""Joins each detour into one stop, for a plain instance in which some stops are served in time only by a detour.

Every plain search assumes that a stop can have a vehicle of its own. The search therefore gets each detour as a single
stop, and the stops of the detour are put back into its plans afterwards.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.swarm import Swarm, with_plans_mapped
from edfa.search.tour import pack, solution_of


class JoinedStops:
    def __init__(self, whole: Instance, detours: list[list[int]]) -> None:
        joined = {stop for detour in detours for stop in detour}
        self._chains = [[stop] for stop in range(whole.customers + 1) if stop not in joined] + detours
        firsts, lasts = [chain[0] for chain in self._chains], [chain[-1] for chain in self._chains]
        distance = whole.distance[np.ix_(lasts, firsts)]
        distance += [[sum(whole.distance[leg] for leg in pairwise(chain))] for chain in self._chains]
        time = whole.travel_time[np.ix_(lasts, firsts)]
        np.fill_diagonal(distance, 0)
        np.fill_diagonal(time, 0)
        ready, due, service = np.array([_as_one_visit(whole, chain) for chain in self._chains]).T
        self.instance = replace(
            whole,
            distance=distance,
            travel_time=time,
            demand=np.array([whole.demand[chain].sum() for chain in self._chains]),
            ready=ready,
            due=due,
            service=service,
            coordinates=None if whole.coordinates is None else whole.coordinates[firsts],
            ids=tuple(whole.ids[stop] for stop in firsts),
            names=tuple(whole.names[stop] for stop in firsts),
            metric=None,
        )

    def join(self, routes: Iterable[Sequence[int]]) -> list[list[int]]:
        """Convert the whole instance's routes, with each detour where its first stop was. They may be infeasible."""
        numbers = {chain[0]: number for number, chain in enumerate(self._chains)}
        return [[numbers[stop] for stop in route if stop in numbers] for route in routes]

    def spell_out(self, plan: Solution) -> Solution:
        """Convert a plan back to the whole instance."""
        routes = [[stop for number in route for stop in self._chains[number]] for route in plan.routes]
        return solution_of(pack(routes), plan.vehicles, plan.distance, plan._objective)

    def spell_out_all(self, state: Solution | Sequence[Solution]) -> Swarm:
        """Convert whatever an algorithm yields back to the whole instance."""
        members = [state] if isinstance(state, Solution) else state
        return with_plans_mapped(members if isinstance(members, Swarm) else Swarm.of(members), self.spell_out)


def _as_one_visit(whole: Instance, chain: list[int]) -> tuple[float, float, float]:
    """Return the window and the service time with which one stop behaves as the chain does."""
    earliest, latest, duration = whole.ready[chain[0]], whole.due[chain[0]], whole.service[chain[0]]
    for before, stop in pairwise(chain):
        duration += whole.travel_time[before, stop]
        earliest, latest = max(earliest, whole.ready[stop] - duration), min(latest, whole.due[stop] - duration)
        duration += whole.service[stop]
    if len(chain) > 1:  # The chain is feasible, and rounding must not make it seem otherwise.
        arrival = whole.ready[0] + whole.service[0] + whole.travel_time[0, chain[0]]
        latest = max(latest, arrival, whole.ready[chain[0]])
    unavoidable_wait = max(earliest - latest, 0)
    return min(earliest, latest), latest, duration + unavoidable_wait
