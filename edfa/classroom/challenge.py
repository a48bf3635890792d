"""The types for a challenge, a student, and an entry, which is a plan or settings that a student hands in."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from statistics import fmean
from typing import NamedTuple

from edfa.model.plan.objective import Objective
from edfa.model.problem.instance import Instance

MOST_BY_HAND = 25  # customers
TUNING_SEEDS = 3

Routes = list[list[int]]
Standing = tuple[float, float]  # the vehicles that count, and the distance; lower is better


class Kind(StrEnum):
    """The kinds of challenge. The values are stored in the classroom's file, so they must not change."""

    BY_HAND = "hand"
    TUNE_IT = "tune"
    HAND_IN = "file"
    LUCK = "luck"


KIND_NAMES = {Kind.BY_HAND: "By hand", Kind.TUNE_IT: "Tune it", Kind.HAND_IN: "Hand in", Kind.LUCK: "Is it luck?"}


class Rules(NamedTuple):
    kind: Kind
    objective: str = "vehicles"
    algorithms: tuple[str, ...] = ()  # the algorithms that students may tune, or that run on each student's seed
    successors: int | None = None  # for each run of a tuned algorithm


class Score(NamedTuple):
    """The vehicles and distance that the checker measured for one plan, or their means for several plans."""

    label: str  # the algorithm, if there is one
    seed: int | None
    vehicles: float
    distance: float


class Verdict(NamedTuple):
    scores: list[Score]
    faults: list[str]
    routes: Routes


@dataclass(frozen=True)
class Challenge:
    id: int
    name: str  # the instance's name
    rules: Rules
    first_seed: int  # a secret, so that nobody can tune to it
    closes: float | None  # in seconds since 1970
    marks: list[Score] | None  # the results to beat, or None until they have been computed
    shown: str  # what the host shows the class, as `showing.Showing` spells it
    _load_instance: Callable[[], Instance] = field(compare=False)  # a large one must not be read for each look

    @property
    def title(self) -> str:
        return f"{KIND_NAMES[self.rules.kind]} · {self.name}"

    @property
    def instance(self) -> Instance:
        return self._load_instance()

    @property
    def objective(self) -> Objective:
        return Objective.named(self.rules.objective, self.instance)

    @property
    def seconds_left(self) -> float | None:
        return None if self.closes is None else max(self.closes - time.time(), 0)

    @property
    def is_open(self) -> bool:
        return self.seconds_left != 0

    def rank(self, score: Score) -> Standing:
        """Return a key that sorts scores by the objective. Distances that look the same on the board tie."""
        return max(round(score.vehicles, 6), self.objective.free_vehicles), round(score.distance, 2)


class Student(NamedTuple):
    id: int
    nickname: str


class Entry(NamedTuple):
    """One thing that a student handed in. The routes are kept apart, because only the host may see them."""

    id: int
    student: Student
    handed_in: float  # in seconds since 1970
    description: str  # a file's name, or an algorithm with its settings
    scores: list[Score]
    faults: list[str]  # the reasons why the entry has no rank

    @property
    def is_waiting(self) -> bool:
        return not self.scores and not self.faults

    @property
    def counts(self) -> bool:
        return bool(self.scores) and not self.faults

    @property
    def score(self) -> Score:
        return mean_score(self.scores)


def number_of(entry: Entry, entries: list[Entry]) -> int:
    """Return the entry's number among the entries of its student, counted from 1."""
    return sum(other.student == entry.student and other.id <= entry.id for other in entries)


def mean_score(scores: list[Score]) -> Score:
    return Score(scores[0].label, None, fmean(one.vehicles for one in scores), fmean(one.distance for one in scores))
