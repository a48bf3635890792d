"""`Store` saves experiments and their finished runs in an SQLite file, and reads them back."""

import hashlib
import json
import os
from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pandas as pd

from edfa._version import __version__
from edfa.algorithms import registry
from edfa.experiments.run.design import Design
from edfa.experiments.run.fingerprint import own_source, search_digest
from edfa.experiments.run.machine import identify_machine, outside_solver
from edfa.experiments.run.task import Key, Record
from edfa.experiments.store.curves import curve_from_bytes
from edfa.experiments.store.experiment import Experiment, StoredEntry, StoredInstance, StoredRun
from edfa.experiments.store.runs_frame import FIGURES, FLEET_FIGURES, runs_frame
from edfa.experiments.store.schema import FILE, upgrade
from edfa.io.instance_json import pack_instance, unpack_instance
from edfa.io.records import best_known
from edfa.io.sqlite_file import SqliteFile, StoreError
from edfa.model.plan.objective import Objective
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.model.problem.rounding import rounding_of
from edfa.search.result import curve_frame
from edfa.search.tour import routes_from_bytes

_IN_EXPERIMENT = (
    "setup IN (SELECT value FROM json_each(?)) AND problem IN (SELECT value FROM json_each(?)) AND seed BETWEEN ? AND ?"
)
_MOST_CURVES = 20_000  # A table of runs has at most this many curves, which are those of the first seeds.


class Store:
    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = Path(path).expanduser().absolute() if path else FILE.default_path()
        self._file = SqliteFile(self.path, FILE)

    def register(self, design: Design, command: str | None = None, machine: str | None = None) -> Experiment:
        """Record a design. The same design is the same experiment, whatever command asked for it.

        Timed runs are only valid for the `machine` that makes them, which by default is this one.
        """
        machine = identify_machine() if machine is None else machine
        documents = [pack_instance(instance) for instance in design.instances]
        setups = {label: _setup_row(design, label, machine) for label in design.algorithms}
        fields = {
            "instances": [_stored_instance(design, *pair) for pair in zip(design.instances, documents, strict=True)],
            "entries": [
                StoredEntry(label, registry.name_of(algorithm), setups[label][0], design.objective)
                for label, algorithm in design.algorithms.items()
            ],
            "runs": design.runs,
            "budget": asdict(design.budget),
            "version": __version__,
            "objective": design.objective,
            "first_seed": design.first_seed,
            "has_own_records": bool(design.records),
        }
        experiment_id = _digest(json.dumps(fields).encode())[:16]
        row = (experiment_id, datetime.now(UTC).isoformat(), json.dumps(fields | {"command": command}))
        with self._file.transaction() as db:
            upgrade(db)
            db.executemany("INSERT OR IGNORE INTO instances VALUES (?, ?)", [(_digest(d), d) for d in documents])
            db.executemany("INSERT OR IGNORE INTO setups VALUES (?, ?, ?, ?, ?)", setups.values())
            db.execute("INSERT OR IGNORE INTO experiments VALUES (?, ?, ?)", row)
        return Experiment.from_json(*row)

    def save(self, records: Sequence[Record]) -> None:
        rows = [(*record.key, *record[1:]) for record in records]
        delete_failed = "DELETE FROM runs WHERE problem = ? AND setup = ? AND seed = ? AND error NOT NULL"
        placeholders = ", ".join("?" * len(Key._fields + Record._fields[1:]))
        with self._file.transaction() as db:
            db.executemany(delete_failed, [record.key for record in records])
            db.executemany(f"INSERT OR IGNORE INTO runs VALUES ({placeholders})", rows)

    def experiments(self) -> list[Experiment]:
        """Return all experiments, the newest first."""
        rows = self._file.query("SELECT * FROM experiments ORDER BY started DESC")
        return [Experiment.from_json(*row) for row in rows]

    def experiment(self, experiment_id: str) -> Experiment | None:
        rows = self._file.query("SELECT * FROM experiments WHERE id = ?", experiment_id)
        return Experiment.from_json(*rows[0]) if rows else None

    def design_of(self, experiment: Experiment) -> Design:
        instances = tuple(unpack_instance(self.document(stored.document)) for stored in experiment.instances)
        entries = {entry.label: registry.resolve(entry.settings) for entry in experiment.entries_to_run_again}
        shared = (experiment.runs, experiment.budget, experiment.objective, experiment.first_seed)
        return Design(instances, entries, *shared, experiment.own_records).without_repeats()

    def document(self, digest: str) -> bytes:
        return self._file.query("SELECT document FROM instances WHERE digest = ?", digest)[0][0]

    def finished(self, experiment: Experiment) -> set[Key]:
        return {Key(*row) for row in self._select("problem, setup, seed", experiment, "AND error IS NULL")}

    def runs(self, experiment: Experiment, with_curves: bool = True) -> pd.DataFrame:
        """Return a row for each run that has ended, in the design's order. A failed run has only an `error`."""
        ((version,),) = self._file.query("PRAGMA user_version")
        machine, fleet = "machine" if version > 1 else "NULL", FLEET_FIGURES if version > 2 else ("NULL", "NULL")
        seeds_with_curves = max(_MOST_CURVES * experiment.runs // experiment.size, 1) if with_curves else 0
        curve = f"CASE WHEN seed < {experiment.first_seed + seeds_with_curves} THEN curve END"
        columns = ["problem", "setup", "seed", *FIGURES, "error"]
        rows = self._select(", ".join([*columns, machine, curve, *fleet]), experiment)
        setups = json.dumps([entry.setup for entry in experiment.entries])
        sql = "SELECT digest, algorithm, settings FROM setups WHERE digest IN (SELECT value FROM json_each(?))"
        settings = {setup: (kind, json.loads(values)) for setup, kind, values in self._file.query(sql, setups)}
        found = pd.DataFrame(rows, columns=[*columns, "machine", "curve", *FLEET_FIGURES])
        table = runs_frame(experiment, found, settings)
        table.attrs["store"] = str(self.path)
        return table

    def stored_run(self, experiment: Experiment, name: str, label: str, seed: int) -> StoredRun:
        """Load one run, and check its plan again."""
        stored = next((stored for stored in experiment.instances if stored.name == name), None)
        entry = next((entry for entry in experiment.entries if entry.label == label), None)
        sql = "SELECT {} FROM runs WHERE setup = ? AND problem = ? AND seed = ? AND error IS NULL"
        key = (entry.setup, stored.problem, seed) if stored and entry else ()
        if not (stored and entry and (rows := self._file.query(sql.format("tour, curve"), *key))):
            raise StoreError(f"{self.path} has no finished run of {label} on {name} with the seed {seed}.")
        tour, curve = rows[0]
        instance = unpack_instance(self.document(stored.document))
        objective = Objective.named(entry.objective, instance)
        routes, driven_by, unserved = routes_from_bytes(tour), None, set[int]()
        if not instance.is_plain:  # and so the file is of a format that has this column
            driven_by = json.loads(self._file.query(sql.format("drivers"), *key)[0][0])
            unserved = set(range(1, instance.customers + 1)).difference(*routes)
        best = Solution.from_routes(instance, routes, driven_by=driven_by, unserved=unserved, objective=objective)
        record = stored.best_known if entry.objective == experiment.objective else None
        return StoredRun(instance, label, seed, entry.objective, best, curve_frame(curve_from_bytes(curve)), record)

    def _select(self, columns: str, experiment: Experiment, condition: str = "") -> list[Any]:
        setups = json.dumps([entry.setup for entry in experiment.entries])
        problems = json.dumps([stored.problem for stored in experiment.instances])
        sql = f"SELECT {columns} FROM runs WHERE {_IN_EXPERIMENT} {condition}"
        return self._file.query(sql, setups, problems, experiment.seeds[0], experiment.seeds[-1])


def _stored_instance(design: Design, instance: Instance, document: bytes) -> StoredInstance:
    record = design.records.get(instance.name) or best_known(instance, design.objective)
    vehicles, distance = record or (None, None)
    rounding, fleet = rounding_of(instance), instance.max_vehicles
    return StoredInstance(instance.name, instance.digest, _digest(document), vehicles, distance, rounding, fleet)


def _setup_row(design: Design, label: str, machine: str) -> tuple[str, ...]:
    """Return an entry's row for the table `setups`. Its digest covers all that decides the entry's results."""
    algorithm, machine = design.algorithms[label], machine if design.is_timed(label) else ""
    settings = json.dumps(asdict(algorithm), sort_keys=True, default=repr)
    parts = (type(algorithm).__qualname__, settings, json.dumps(asdict(design.budget)), __version__)
    code = (search_digest(), own_source(algorithm), outside_solver(algorithm))
    return _digest(repr((*parts, design.objective, *code, machine)).encode()), *parts


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
