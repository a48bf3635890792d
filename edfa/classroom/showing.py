"""Prepares the students' plans for the player, which shows them together or starts a swarm from them."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from edfa.algorithms.paper.firefly import Firefly
from edfa.algorithms.paper.operators import PaperOperators
from edfa.classroom.board import standing_entries
from edfa.classroom.challenge import Challenge
from edfa.classroom.store import ClassStore
from edfa.model.errors import InputError
from edfa.model.plan.solution import Solution
from edfa.model.plan.unserved import detours
from edfa.search.algorithm import Algorithm
from edfa.search.run import Run

ONE_PLAN, ALL_PLANS, SWARM = "entry", "plans", "swarm"

NamedPlans = tuple[tuple[str, tuple[tuple[int, ...], ...]], ...]  # nicknames, each with its routes


class Showing(NamedTuple):
    """What the host shows: one entry, or all plans up to an entry, so that later ones stay private."""

    view: str
    entry_id: int

    def __str__(self) -> str:
        return f"{self.view}:{self.entry_id}"

    @classmethod
    def of(cls, challenge: Challenge) -> "Showing | None":
        view, _, entry_id = challenge.shown.partition(":")
        return cls(view, int(entry_id)) if view else None


def is_on_show(challenge: Challenge, store: ClassStore) -> bool:
    """Tell whether the host shows something of this challenge. An entry that has been removed is no longer shown."""
    showing = Showing.of(challenge)
    return showing is not None and (showing.view != ONE_PLAN or store.entry(challenge.id, showing.entry_id) is not None)


def class_plans(challenge: Challenge, store: ClassStore, last_entry_id: int) -> NamedPlans:
    """Return each student's best plan that keeps the rules, among the entries up to `last_entry_id`."""
    if detours(challenge.instance):
        raise InputError("Some stops are served only by a detour, so these plans cannot be played.")
    entries = [entry for entry in store.entries(challenge.id) if entry.id <= last_entry_id and entry.counts]
    return tuple(
        (entry.student.nickname, tuple(map(tuple, store.routes(entry.id))))
        for entry in standing_entries(challenge, entries)
    )


@dataclass(frozen=True, kw_only=True)
class ClassPlans(Algorithm):
    """The students' plans, as they are."""

    member: ClassVar[str] = "plan"

    plans: NamedPlans = ()

    def search(self, run: Run) -> Generator[list[Solution], None, str]:
        yield _solutions(self.plans, run)
        return "these are the class's plans"

    def _member_names(self) -> list[str]:
        return [name for name, _ in self.plans]


@dataclass(frozen=True, kw_only=True)
class ClassSwarm(Firefly):
    """The paper's algorithm, in which each firefly starts as a student's plan."""

    plans: NamedPlans = ()

    def _initial_swarm(self, run: Run, operators: PaperOperators) -> list[Solution]:
        return _solutions(self.plans, run)

    def _member_names(self) -> list[str]:
        return [name for name, _ in self.plans]


def _solutions(plans: NamedPlans, run: Run) -> list[Solution]:
    return [Solution.from_routes(run.instance, routes, objective=run.objective) for _, routes in plans]
