"""The swarm, which holds the plans of a population in one generation, and the functions that compare those plans."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from edfa._kernels.layout import count_different_legs
from edfa.model.errors import InfeasibleError
from edfa.model.plan.batch import Batch
from edfa.model.plan.objective import FEWEST_VEHICLES, Objective
from edfa.model.plan.solution import Solution, rank_of
from edfa.search.lineage import Lineage, Origin, Passed
from edfa.search.tour import Tour, as_batch, next_stops, solution_of, to_bytes, tour_of, whole_tour

NOBODY = -1

_UNSAID = Lineage()


@dataclass(frozen=True, eq=False, repr=False)
class Swarm(Sequence[Solution]):
    """A sequence of solutions, one for each member of the population, held compactly. `of` makes one.

    Attributes:
        vehicles: The number of vehicles in each member's plan.
        distances: The distance of each member's plan.
        drawn_by: For each member, the index of the member that it followed in this generation, or -1.
        tried: How many successors each member tried in this generation, or 0 if the algorithm does not say.
    """

    _tours: Tour
    vehicles: NDArray[np.int64]
    distances: NDArray[np.float64]
    drawn_by: NDArray[np.int64]
    tried: NDArray[np.int64]
    _lineage: Lineage = _UNSAID
    _objective: Objective | None = None
    _plans: tuple[Solution, ...] = ()  # A real fleet's plans are kept whole, since tours do not name their vehicles.

    @classmethod
    def of(cls, members: Sequence[Solution], drawn_by: Sequence[int] | None = None) -> "Swarm":
        """Make a swarm for `Algorithm.search` to yield.

        Args:
            members: Each member's plan. The player follows a member by its place in this list.
            drawn_by: For each member, the index of the one that it followed, or -1. The player draws these lines.

        Raises:
            ValueError: If there is no member, or `drawn_by` does not fit them.
            InfeasibleError: If a member leaves a stop unserved, and the instance has no real fleet.
        """
        leaders = np.full(len(members), NOBODY) if drawn_by is None else np.array(drawn_by, np.int64)
        if not len(members) or len(leaders) != len(members) or leaders.max() >= len(members):
            raise ValueError("A swarm needs members, and in drawn_by the index of one, or -1, for each.")
        has_fleet = members[0]._account is not None
        if not has_fleet and any(member.unserved for member in members):
            raise InfeasibleError("Each plan of a search must serve every stop.")
        return cls(
            np.array([whole_tour(member) if has_fleet else tour_of(member) for member in members]),
            np.array([member.vehicles for member in members]),
            np.array([member.distance for member in members]),
            leaders,
            np.zeros(len(members), np.int64),
            _objective=members[0]._objective,
            _plans=tuple(members) if has_fleet else (),
        )

    def __len__(self) -> int:
        return len(self.vehicles)

    def __getitem__(self, member: int) -> Solution:  # type: ignore[override]
        if self._plans:
            return self._plans[member]
        tour = self._tours[member].copy()  # A view would keep the whole swarm in memory.
        return solution_of(tour, int(self.vehicles[member]), float(self.distances[member]), self._objective)

    def __repr__(self) -> str:
        return f"<Swarm of {len(self)}>"


def ranked_by(swarm: Swarm, objective: Objective) -> Swarm:
    """Return the swarm, with members that `<` compares by this objective."""
    return swarm if swarm._objective is objective else replace(swarm, _objective=objective)


def with_lineage(swarm: Swarm, lineage: Lineage) -> Swarm:
    return replace(swarm, _lineage=lineage)


def with_plans_mapped(swarm: Swarm, mapped: Callable[[Solution], Solution]) -> Swarm:
    """Convert each plan of the swarm, and of its moves, into another plan with the same cost."""
    lineage = swarm._lineage
    if lineage.origins:
        origins = [
            one._replace(before=mapped(one.before), giver=one.giver and mapped(one.giver)) for one in lineage.origins
        ]
        lineage = lineage._replace(origins=origins)
    return replace(swarm, _tours=np.array([tour_of(mapped(plan)) for plan in swarm]), _lineage=lineage)


def phase_of(swarm: Swarm) -> str:
    return swarm._lineage.phase


def parents_of(swarm: Swarm, earlier_size: int) -> list[int]:
    """Return each member's index in the generation before, or NOBODY if the member is new."""
    stated = swarm._lineage.parents
    return (
        [member if member < earlier_size else NOBODY for member in range(len(swarm))] if stated is None else [*stated]
    )


def origins_of(swarm: Swarm, before: Swarm | None, passed: Passed) -> Sequence[Origin]:
    """Return the moves of a generation, as the algorithm stated them, or else as the generation `before` shows them.

    `passed` is what then passes to a member that follows another.
    """
    if swarm._lineage.origins is not None or before is None:
        return swarm._lineage.origins or ()
    size, origins = min(len(swarm), len(before)), []
    for member in np.flatnonzero((swarm._tours[:size] != before._tours[:size]).any(axis=1)).tolist():
        leader = int(swarm.drawn_by[member])
        if leader < 0:
            origins.append(Origin(member, Passed.ALONE, before[member]))
        else:  # Members move in turn, so a leader with a lower number has moved already.
            giver = swarm[leader] if leader < member or leader >= len(before) else before[leader]
            origins.append(Origin(member, passed, before[member], giver))
    return origins


def has_changed(swarm: Swarm, before: Swarm) -> bool:
    return not np.array_equal(swarm._tours, before._tours)


def hamming_distances(swarm: Swarm, member: int) -> list[int]:
    """Return at how many positions each member's giant tour differs from that of `member`."""
    orders = np.abs(swarm._tours)
    return (orders != orders[member]).sum(axis=1).tolist()


def leg_distances(swarm: Swarm, others: Swarm) -> NDArray[np.float64]:
    """Return a matrix, by the members of both swarms, of how many customers two plans leave by different legs."""
    own = next_stops(swarm._tours)
    theirs = own if others is swarm else next_stops(others._tours)
    counts = np.zeros((len(own), len(theirs)))
    count_different_legs(own, theirs, counts)
    return counts


def brightest_first(swarm: Swarm) -> NDArray[np.intp]:
    objective = swarm._objective or FEWEST_VEHICLES
    if swarm._plans:
        return np.array(sorted(range(len(swarm)), key=lambda member: rank_of(swarm[member], objective)))
    return objective.order(swarm.vehicles, swarm.distances)


def size_in_bytes(swarm: Swarm) -> int:
    """Estimate the swarm's memory, with its figures and Python's overhead."""
    origins = len(swarm._lineage.origins or ()) * (2 * swarm._tours[0].nbytes + 600)
    plans = sum(500 + 2 * len(swarm._tours[0]) + 40 * (plan.vehicles + len(plan.unserved)) for plan in swarm._plans)
    return swarm._tours.nbytes + plans + 32 * len(swarm) + origins + 1000


class DistinctPlans:
    """Numbers the plans of several swarms, so that a plan that recurs is checked and sent only once."""

    def __init__(self) -> None:
        self._numbers: dict[bytes, int] = {}
        self.of_fleet: list[Solution] = []  # A real fleet's plans, in the order of their numbers.

    def number(self, swarm: Swarm) -> list[int]:
        if swarm._plans:
            return list(map(self.number_one, swarm._plans))
        return [self._numbers.setdefault(tour.tobytes(), len(self._numbers)) for tour in swarm._tours]

    def number_one(self, plan: Solution) -> int:
        if plan._account is None:
            return self._numbers.setdefault(tour_of(plan).tobytes(), len(self._numbers))
        number = self._numbers.setdefault(to_bytes(plan) + repr(plan.driven_by).encode(), len(self._numbers))
        if number == len(self.of_fleet):
            self.of_fleet.append(plan)
        return number

    def __len__(self) -> int:
        return len(self._numbers)

    def batch(self) -> Batch:
        """Return the plans, in the order of their numbers."""
        return as_batch(np.frombuffer(b"".join(self._numbers), np.int16).reshape(len(self), -1))
