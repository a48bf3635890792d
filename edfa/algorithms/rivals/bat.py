"""The discrete Bat Algorithm of Osaba, Yang, Diaz, Lopez-Garcia and Carballedo (2016), on the paper's operator."""

import math
from dataclasses import dataclass
from typing import ClassVar

from edfa.algorithms.paper.operators import OperatorSettings, PaperOperators, hamming_distance
from edfa.search.algorithm import Algorithm, Search
from edfa.search.lineage import Passed
from edfa.search.run import Run
from edfa.search.settings import setting
from edfa.search.swarm import NOBODY, Swarm


@dataclass(frozen=True, kw_only=True)
class Bat(Algorithm, OperatorSettings):
    """A bat tries more changes the more it differs from the best, and may jump to a plan near one of the best."""

    member: ClassVar[str] = "bat"

    population: int = setting(20, "Each bat is one whole plan.", low=1, high=1000, label="Number of bats")
    good_share: float = setting(
        0.5,
        "The share of bats that start from Solomon's I1 heuristic.",
        low=0,
        high=1,
        label="Share that starts from a good plan",
    )
    loudness: float = setting(0.85, "The initial chance that a bat accepts a jump to a better plan.", low=0, high=1)
    pulse_rate: float = setting(0.2, "The final chance that a bat skips the search near the best.", low=0, high=1)
    alpha: float = setting(
        0.98,
        "The loudness shrinks by this factor with each accepted jump.",
        low=0,
        high=1,
        label="Fall of the loudness α (alpha)",
    )
    gamma: float = setting(
        0.98,
        "How fast the pulse rate rises to its final value.",
        low=0,
        high=10,
        label="Rise of the pulse rate γ (gamma)",
    )
    elite: int = setting(
        10, "A bat searches near one of this many best bats.", low=1, high=1000, label="Number of best bats"
    )
    local_steps: int = setting(
        12, "A search near one of the best bats has this many steps.", low=1, high=100, label="Steps of a local search"
    )

    def search(self, run: Run) -> Search:
        operators, rng = PaperOperators(run, self), run.rng
        bats = operators.population(self.population, self.good_share)
        loudness, pulse_rate = [self.loudness] * len(bats), [0.0] * len(bats)
        yield bats
        while not run.finished:
            followed = [NOBODY] * len(bats)
            for i in range(len(bats)):
                if run.interrupted:
                    break
                ranking = sorted(range(len(bats)), key=bats.__getitem__)
                velocity = 1 + int(rng.random() * hamming_distance(bats[i], bats[ranking[0]]))
                # A plan has only as many successors as routes, so a faster flight would repeat them.
                bats[i] = min(operators.successor(bats[i]) for _ in range(min(velocity, bats[i].vehicles)))
                if rng.random() <= pulse_rate[i]:
                    continue
                leader = ranking[int(rng.random() * min(self.elite, len(bats)))]
                walk = [bats[leader]]
                for _ in range(self.local_steps):
                    walk.append(operators.successor(walk[-1], accept_worse=True))
                if rng.random() < loudness[i] and min(walk[1:]) < bats[i]:
                    bats[i], followed[i] = min(walk[1:]), leader if leader != i else NOBODY
                    loudness[i] *= self.alpha
                    pulse_rate[i] = self.pulse_rate * (1 - math.exp(-self.gamma * run.generation))
            yield Swarm.of(bats, followed)

    def _what_passes(self) -> Passed:
        return Passed.WHOLE_PLAN
