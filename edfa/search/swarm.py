"""What an algorithm shows of itself in one generation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from edfa.model.batch import Batch
from edfa.model.errors import InfeasibleError
from edfa.model.objective import Objective
from edfa.model.solution import Solution
from edfa.search.legs import Stops, inherited_legs, next_stops
from edfa.search.tour import Tour, as_batch, solution_of, tour_of

NOBODY = -1


@dataclass(frozen=True, eq=False, repr=False)
class Swarm(Sequence[Solution]):
    """A sequence of solutions, one for each member of the population, held compactly. `of` makes one.

    Attributes:
        vehicles: Of each member's plan.
        distances: Of each member's plan.
        drawn_by: The member that each one followed in this generation, or -1.
        tried: The successors that each one tried in this generation, or 0 if the algorithm does not say.
    """

    _tours: Tour
    vehicles: NDArray[np.int64]
    distances: NDArray[np.float64]
    drawn_by: NDArray[np.int64]
    tried: NDArray[np.int64]
    _inherited: Stops | None = None  # a row for each leg that a member took from the one it followed: member, from, to
    _objective: Objective | None = None

    @classmethod
    def of(cls, members: Sequence[Solution], drawn_by: Sequence[int] | None = None) -> "Swarm":
        """A swarm for `Algorithm.search` to yield.

        Args:
            members: Each member's plan. The player follows a member by its place in this list.
            drawn_by: For each member, the index of the one that it followed, or -1. The player draws these lines.

        Raises:
            ValueError: If there is no member, or `drawn_by` does not fit them.
            InfeasibleError: If a member leaves a stop unserved.
        """
        leaders = np.full(len(members), NOBODY) if drawn_by is None else np.array(drawn_by, np.int64)
        if not len(members) or len(leaders) != len(members) or leaders.max() >= len(members):
            raise ValueError("A swarm needs members, and in drawn_by the index of one, or -1, for each.")
        if any(member.unserved for member in members):
            raise InfeasibleError("Each plan of a search must serve every stop.")
        return cls(
            np.array([tour_of(member) for member in members]),
            np.array([member.vehicles for member in members]),
            np.array([member.distance for member in members]),
            leaders,
            np.zeros(len(members), np.int64),
            _objective=members[0]._objective,
        )

    def __len__(self) -> int:
        return len(self.vehicles)

    def __getitem__(self, member: int) -> Solution:  # type: ignore[override]
        tour = self._tours[member].copy()  # a view would keep the whole swarm alive
        return solution_of(tour, int(self.vehicles[member]), float(self.distances[member]), self._objective)

    def __repr__(self) -> str:
        return f"<Swarm of {len(self)}>"


def ranked_by(swarm: Swarm, objective: Objective) -> Swarm:
    """The swarm, with members that `<` compares by this objective."""
    return swarm if swarm._objective is objective else replace(swarm, _objective=objective)


def with_inheritance(swarm: Swarm, before: Sequence[Solution], heirs: Sequence[int]) -> Swarm:
    """Note the legs that each of the `heirs` took from the member it followed. `before` is the last generation."""
    old = np.array([tour_of(plan) for plan in before])
    legs = inherited_legs(old[heirs], old[swarm.drawn_by[heirs]], swarm._tours[heirs])
    legs[:, 0] = np.array(heirs)[legs[:, 0]]
    return replace(swarm, _inherited=legs)


def inheritance_of(swarm: Swarm) -> list[list[int]]:
    """For each leg that a member took from the one it followed: the member, and the stops at the leg's ends."""
    return [] if swarm._inherited is None else swarm._inherited.tolist()


def hamming_distances(swarm: Swarm, member: int) -> list[int]:
    """For each member: at how many positions its giant tour differs from that of `member`."""
    orders = np.abs(swarm._tours)
    return (orders != orders[member]).sum(axis=1).tolist()


def leg_distances(swarm: Swarm, member: int) -> list[int]:
    """For each member: how many customers it leaves by another leg than `member` does."""
    following = next_stops(swarm._tours)
    return (following != following[member]).sum(axis=1).tolist()


def size_in_bytes(swarm: Swarm) -> int:
    """Roughly, with its figures and Python's overhead."""
    return swarm._tours.nbytes + 32 * len(swarm) + 1000


class DistinctPlans:
    """Numbers the plans of several swarms, so that one that recurs is checked and sent only once."""

    def __init__(self) -> None:
        self._numbers: dict[bytes, int] = {}

    def number(self, swarm: Swarm) -> list[int]:
        return [self._numbers.setdefault(tour.tobytes(), len(self._numbers)) for tour in swarm._tours]

    def __len__(self) -> int:
        return len(self._numbers)

    def batch(self) -> Batch:
        """The plans, in the order of their numbers."""
        return as_batch(np.frombuffer(b"".join(self._numbers), np.int16).reshape(len(self), -1))
