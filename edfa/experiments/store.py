"""Finished runs and past experiments."""

import hashlib
import json
import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from edfa._version import __version__
from edfa.algorithms import registry
from edfa.experiments.database import default_path, prepare, transaction
from edfa.experiments.design import Design
from edfa.experiments.fingerprint import own_source, search_digest
from edfa.experiments.task import CURVE_FIELDS, Key, Record, pack_instance, unpack_instance
from edfa.io.records import best_known
from edfa.model.instance import Instance
from edfa.model.solution import Solution
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.tour import routes_from_bytes

_FIGURES = ("vehicles", "distance", "seconds", "generations", "successors")
_WITHIN = "setup IN (SELECT value FROM json_each(?)) AND problem IN (SELECT value FROM json_each(?)) AND seed <= ?"


class StoredInstance(NamedTuple):
    name: str
    problem: str  # the digest of its numbers, by which runs are found
    document: str  # the digest of the whole instance, with its ids and names
    best_known_vehicles: int | None
    best_known_distance: float | None


class StoredEntry(NamedTuple):
    label: str
    settings: str  # as `registry.name_of` spells them
    setup: str


@dataclass(frozen=True)
class Experiment:
    id: str
    started: str
    instances: list[StoredInstance]
    entries: list[StoredEntry]
    runs: int
    budget: Budget
    version: str

    @property
    def size(self) -> int:
        return len(self.instances) * len(self.entries) * self.runs


class Store:
    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = Path(path).expanduser().absolute() if path else default_path()
        prepare(self.path)

    def register(self, design: Design) -> Experiment:
        """Record a design. The same design is the same experiment."""
        documents = [pack_instance(instance) for instance in design.instances]
        setups = {label: _setup(algorithm, design.budget) for label, algorithm in design.algorithms.items()}
        text = json.dumps(
            {
                "instances": [
                    (one.name, one.digest, _digest(document), *(best_known(one) or (None, None)))
                    for one, document in zip(design.instances, documents, strict=True)
                ],
                "entries": [
                    (label, registry.name_of(one), setups[label][0]) for label, one in design.algorithms.items()
                ],
                "runs": design.runs,
                "budget": asdict(design.budget),
                "version": __version__,
            }
        )
        row = (_digest(text.encode())[:16], datetime.now(UTC).isoformat(), text)
        with transaction(self.path) as db:
            db.executemany("INSERT OR IGNORE INTO instances VALUES (?, ?)", [(_digest(d), d) for d in documents])
            db.executemany("INSERT OR IGNORE INTO setups VALUES (?, ?, ?, ?, ?)", setups.values())
            db.execute("INSERT OR IGNORE INTO experiments VALUES (?, ?, ?)", row)
        return _experiment(*row)

    def save(self, records: Sequence[Record]) -> None:
        rows = [(*record.key, *record[1:]) for record in records]
        with transaction(self.path) as db:
            db.executemany(
                "DELETE FROM runs WHERE problem = ? AND setup = ? AND seed = ? AND error NOT NULL",
                [row[:3] for row in rows],
            )
            db.executemany(f"INSERT OR IGNORE INTO runs VALUES ({', '.join('?' * 11)})", rows)

    def experiments(self) -> list[Experiment]:
        """The newest first."""
        return [_experiment(*row) for row in self._query("SELECT * FROM experiments ORDER BY started DESC")]

    def experiment(self, experiment_id: str) -> Experiment | None:
        rows = self._query("SELECT * FROM experiments WHERE id = ?", experiment_id)
        return _experiment(*rows[0]) if rows else None

    def design_of(self, experiment: Experiment) -> Design:
        instances = tuple(unpack_instance(self.document(stored.document)) for stored in experiment.instances)
        entries = {entry.label: registry.resolve(entry.settings) for entry in experiment.entries}
        return Design(instances, entries, experiment.runs, experiment.budget)

    def document(self, digest: str) -> bytes:
        return self._query("SELECT document FROM instances WHERE digest = ?", digest)[0][0]

    def finished(self, experiment: Experiment) -> set[Key]:
        return {Key(*row) for row in self._select("problem, setup, seed", experiment, "AND error IS NULL")}

    def runs(self, experiment: Experiment) -> pd.DataFrame:
        """A row for each run that has ended, in the design's order. A failed one has an `error` and no figures."""
        columns = ["problem", "setup", "seed", *_FIGURES, "error"]
        found = pd.DataFrame(self._select(", ".join(columns), experiment), columns=columns)
        entries = pd.DataFrame(experiment.entries).rename(columns={"label": "algorithm"}).reset_index(names="column")
        instances = pd.DataFrame(experiment.instances).rename(columns={"name": "instance"}).reset_index(names="row")
        table = found.merge(instances, on="problem").merge(entries, on="setup").sort_values(["row", "column", "seed"])
        records = ["best_known_vehicles", "best_known_distance"]
        table = table.astype(dict.fromkeys([*_FIGURES, *records], float) | {"seed": int})
        table = table.assign(budget=str(experiment.budget), version=experiment.version, error=table["error"].fillna(""))
        order = ["instance", "algorithm", "seed", *_FIGURES, "settings", "budget", "version", *records, "error"]
        counts = [name for name in ("vehicles", "generations", "successors") if table[name].notna().all()]
        return table[order].astype(dict.fromkeys(counts, int)).reset_index(drop=True)

    def curves(self, experiment: Experiment, most_each: int = 300) -> dict[str, list[tuple[str, Any]]]:
        """By label, the instance and the best-so-far curve of each run with one of the first seeds."""
        names = {stored.problem: stored.name for stored in experiment.instances}
        rows = self._select(
            "setup, problem, curve", experiment, f"AND error IS NULL AND seed <= {max(most_each // len(names), 1)}"
        )
        return {
            entry.label: [
                (names[problem], np.frombuffer(curve, "<f4").reshape(-1, len(CURVE_FIELDS)))
                for setup, problem, curve in rows
                if setup == entry.setup
            ]
            for entry in experiment.entries
        }

    def solution(self, experiment: Experiment, name: str, label: str, seed: int) -> tuple[Instance, Solution]:
        """A run's plan, checked again."""
        stored = next(stored for stored in experiment.instances if stored.name == name)
        setup = next(entry.setup for entry in experiment.entries if entry.label == label)
        sql = "SELECT tour FROM runs WHERE setup = ? AND problem = ? AND seed = ?"
        routes = routes_from_bytes(self._query(sql, setup, stored.problem, seed)[0][0])
        instance = unpack_instance(self.document(stored.document))
        return instance, Solution.from_routes(instance, routes)

    def _select(self, columns: str, experiment: Experiment, condition: str = "") -> list[Any]:
        setups = json.dumps([entry.setup for entry in experiment.entries])
        problems = json.dumps([stored.problem for stored in experiment.instances])
        return self._query(f"SELECT {columns} FROM runs WHERE {_WITHIN} {condition}", setups, problems, experiment.runs)

    def _query(self, sql: str, *values: object) -> list[Any]:
        with transaction(self.path) as db:
            return db.execute(sql, values).fetchall()


def _setup(algorithm: Algorithm, budget: Budget) -> tuple[str, ...]:
    settings = json.dumps(asdict(algorithm), sort_keys=True, default=repr)
    parts = (type(algorithm).__qualname__, settings, json.dumps(asdict(budget)), __version__)
    return _digest(repr((*parts, search_digest(), own_source(algorithm))).encode()), *parts


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _experiment(experiment_id: str, started: str, text: str) -> Experiment:
    design = json.loads(text)
    instances, entries = (
        [StoredInstance(*row) for row in design["instances"]],
        [StoredEntry(*row) for row in design["entries"]],
    )
    return Experiment(
        experiment_id, started, instances, entries, design["runs"], Budget(**design["budget"]), design["version"]
    )
