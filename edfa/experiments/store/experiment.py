"""The types for a stored experiment, its instances and its entries, and for one of its runs."""

import json
import shlex
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from edfa.experiments.run.entries import as_typed
from edfa.experiments.store.removed_settings import without_removed_settings
from edfa.io import samples
from edfa.io.records import BestKnown
from edfa.model.plan.objective import FEWEST_VEHICLES
from edfa.model.plan.solution import Solution
from edfa.model.problem.geometry import ROUNDINGS
from edfa.model.problem.instance import Instance
from edfa.search.budget import Budget


class StoredInstance(NamedTuple):
    name: str
    problem: str  # the digest of its numbers, by which runs are found
    document: str  # the digest of the whole instance, with its ids and names
    best_known_vehicles: int | None
    best_known_distance: float | None
    rounding: str  # empty if it was not recorded
    fleet: int | None

    @property
    def best_known(self) -> BestKnown | None:
        if self.best_known_distance is None:
            return None
        return BestKnown(self.best_known_vehicles, self.best_known_distance)


class StoredEntry(NamedTuple):
    label: str
    settings: str  # as `registry.name_of` spells them
    setup: str
    objective: str  # Up to release 0.3, an entry of EDFA+ could have another objective than its experiment.


@dataclass(frozen=True)
class Experiment:
    id: str
    started: str
    instances: list[StoredInstance]
    entries: list[StoredEntry]
    runs: int
    budget: Budget
    version: str
    objective: str
    first_seed: int
    has_own_records: bool
    command: str | None  # if it was started on the command line

    @classmethod
    def from_json(cls, experiment_id: str, started: str, text: str) -> "Experiment":
        fields = {"has_own_records": False, "command": None} | json.loads(text)  # Older stores lack these fields.
        if "objective" not in fields:
            fields = _from_format_1(fields)
        fields["instances"] = [StoredInstance(*row) for row in fields["instances"]]
        fields["entries"] = [StoredEntry(*row) for row in fields["entries"]]
        fields["budget"] = Budget(**fields["budget"])
        return cls(experiment_id, started, **fields)

    @property
    def size(self) -> int:
        return len(self.instances) * len(self.entries) * self.runs

    @property
    def seeds(self) -> range:
        return range(self.first_seed, self.first_seed + self.runs)

    @property
    def rounding(self) -> str | None:
        """The rounding that all instances share, or None if they differ or are not rounded."""
        first, *others = {stored.rounding for stored in self.instances}
        return first if not others and first in ROUNDINGS and first != "none" else None

    @property
    def own_records(self) -> dict[str, BestKnown]:
        """The best-known results by instance, if the user gave any."""
        known = {stored.name: stored.best_known for stored in self.instances}
        return {name: record for name, record in known.items() if record and self.has_own_records}

    @property
    def entries_to_run_again(self) -> list[StoredEntry]:
        """The entries without the settings that no longer exist. All entries then have the experiment's objective."""
        return [
            entry._replace(
                label=without_removed_settings(entry.label, entry.settings),
                settings=without_removed_settings(entry.settings),
                objective=self.objective,
            )
            for entry in self.entries
        ]

    def as_typed(self, entries: list[StoredEntry]) -> list[str]:
        """Return what a user types, on the command line or in the page's form, to get these entries."""
        return list(dict.fromkeys(as_typed(entry.label, entry.settings, self.budget) for entry in entries))

    def command_to_repeat(self) -> str:
        if self.command:
            return self.command
        words = ["edfa", "compare", "--instances", *samples.grouped([stored.name for stored in self.instances])]
        words += ["--algorithms", *self.as_typed(self.entries), "--runs", str(self.runs)]
        flags: dict[str, Any] = {name: f"{value:.12g}" for name, value in self.budget.limits().items()}
        if self.first_seed != 1:
            flags["first-seed"] = self.first_seed
        if self.objective != FEWEST_VEHICLES.name:
            flags["objective"] = self.objective
        if self.rounding:
            flags["rounding"] = self.rounding
        return shlex.join([*words, *(word for name, value in flags.items() for word in (f"--{name}", str(value)))])


@dataclass(frozen=True)
class StoredRun:
    """One run of an experiment, as `edfa.stored_run` returns it.

    Attributes:
        instance: The problem that the run solved.
        algorithm: The algorithm's label in the experiment.
        seed: The seed of the run's random numbers.
        objective: The name of the objective by which plans were ranked.
        best: The run's best plan. It has passed the checker.
        curve: A table of up to 60 improvements of the best plan, with the seconds, successors, vehicles and distance.
        best_known: The best-known vehicles and distance that the experiment has for the instance, or None.
    """

    instance: Instance
    algorithm: str
    seed: int
    objective: str
    best: Solution
    curve: pd.DataFrame
    best_known: BestKnown | None = None


def _from_format_1(fields: dict[str, Any]) -> dict[str, Any]:
    """Add the later fields. In format 1 only EDFA+ could minimise distance, and all records were for vehicles."""
    entries = [
        (label, settings, setup, "distance" if "objective=distance" in settings else FEWEST_VEHICLES.name)
        for label, settings, setup in fields["entries"]
    ]
    by_distance = all(entry[-1] == "distance" for entry in entries)
    instances = [
        (*row[:3], *((None, None) if by_distance else row[3:]), "" if row[4] is None else "none", None)
        for row in fields["instances"]
    ]
    objective = "distance" if by_distance else FEWEST_VEHICLES.name
    return fields | {"entries": entries, "instances": instances, "objective": objective, "first_seed": 1}
