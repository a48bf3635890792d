"""What an algorithm shows of itself in one generation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edfa.model.solution import Solution, Tour

NOBODY = -1


@dataclass(frozen=True, eq=False, repr=False)
class Swarm(Sequence[Solution]):
    """A sequence of solutions, one for each member of the population, held compactly."""

    _tours: Tour
    vehicles: NDArray[np.int64]
    distances: NDArray[np.float64]
    drawn_by: NDArray[np.int64]  # the member that each one followed in this generation, or -1
    tried: NDArray[np.int64]  # the successors that each one tried in this generation
    _inherited: Tour | None = None  # a row for each leg that a member took from the one it followed: member, from, to

    @classmethod
    def of(cls, members: Sequence[Solution], drawn_by: Sequence[int] | None = None) -> "Swarm":
        leaders = np.full(len(members), NOBODY) if drawn_by is None else np.array(drawn_by, np.int64)
        if not len(members) or len(leaders) != len(members) or leaders.max() >= len(members):
            raise ValueError("A swarm needs members, and in drawn_by the index of one, or -1, for each.")
        return cls(
            np.array([member._tour for member in members]),
            np.array([member.vehicles for member in members]),
            np.array([member.distance for member in members]),
            leaders,
            np.zeros(len(members), np.int64),
        )

    def __len__(self) -> int:
        return len(self.vehicles)

    def __getitem__(self, member: int) -> Solution:  # type: ignore[override]
        return Solution(self._tours[member].copy(), int(self.vehicles[member]), float(self.distances[member]))

    def __repr__(self) -> str:
        return f"<Swarm of {len(self)}>"
