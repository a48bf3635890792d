"""The store's SQLite file: its schema, its version, and the refusal of files that are not valid."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

from edfa.model.errors import InputError

APPLICATION_ID = int.from_bytes(b"EDFA")
FORMAT_VERSION = 1

_SCHEMA = (
    "CREATE TABLE instances (digest TEXT PRIMARY KEY, document BLOB NOT NULL)",
    """CREATE TABLE setups (
        digest TEXT PRIMARY KEY, algorithm TEXT NOT NULL, settings TEXT NOT NULL, budget TEXT NOT NULL,
        version TEXT NOT NULL)""",
    """CREATE TABLE runs (
        problem TEXT NOT NULL, setup TEXT NOT NULL REFERENCES setups, seed INTEGER NOT NULL, error TEXT,
        vehicles INTEGER, distance REAL, seconds REAL, generations INTEGER, successors INTEGER,
        tour BLOB, curve BLOB, PRIMARY KEY (setup, problem, seed))""",
    "CREATE TABLE experiments (id TEXT PRIMARY KEY, started TEXT NOT NULL, plan TEXT NOT NULL)",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


class StoreError(InputError):
    """The store's file cannot be used."""


def default_path() -> Path:
    return Path(os.environ.get("EDFA_STORE") or platformdirs.user_data_path("edfa", appauthor=False) / "runs.sqlite")


@contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    """A connection of its own for each use, so that any thread may use the store."""
    try:
        with closing(sqlite3.connect(path, timeout=60)) as connection, connection:
            yield connection
    except sqlite3.OperationalError as error:
        raise StoreError(f"Cannot use the store {path}: {error}.") from None
    except sqlite3.DatabaseError as error:
        raise _refusal(path, f"is damaged, or not an EDFA store ({error})") from None


def prepare(path: Path) -> None:
    """Create the file, or make sure that the one there is ours and valid."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_file() and 0 < path.stat().st_size < 512:  # SQLite would take a stray byte for an empty file
            raise _refusal(path, "is damaged, or not an EDFA store")
    except OSError as error:
        raise StoreError(f"Cannot use the store {path}: {error.strerror}.") from None
    with transaction(path) as connection:
        if not connection.execute("PRAGMA page_count").fetchone()[0]:
            connection.execute("BEGIN IMMEDIATE")
            if not connection.execute("PRAGMA user_version").fetchone()[0]:  # another process may have been first
                for statement in _SCHEMA:
                    connection.execute(statement)
        if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise _refusal(path, "is not an EDFA store")
        version = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > FORMAT_VERSION:
            raise _refusal(path, f"comes from a newer version of EDFA (format {version}; this reads {FORMAT_VERSION})")
        if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise _refusal(path, "is damaged")


def _refusal(path: Path, fault: str) -> StoreError:
    return StoreError(f"{path} {fault}. It was left untouched. Name another file with --store or EDFA_STORE.")
