"""The store's SQLite file: its schema, its version, and the refusal of files that are not valid."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

from edfa.model.errors import InputError

APPLICATION_ID = int.from_bytes(b"EDFA")
FORMAT_VERSION = 2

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
    "PRAGMA user_version = 1",
)
# A design's JSON gains fields too, and `experiment.from_json` reads it with or without them.
_TO_FORMAT_2 = ("ALTER TABLE runs ADD COLUMN machine TEXT", "PRAGMA user_version = 2")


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
            if not format_of(connection):  # another process may have been first
                for statement in (*_SCHEMA, *_TO_FORMAT_2):
                    connection.execute(statement)
        if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise _refusal(path, "is not an EDFA store")
        version = format_of(connection)
        if version > FORMAT_VERSION:
            raise _refusal(path, f"comes from a newer version of EDFA (format {version}; this reads {FORMAT_VERSION})")
        if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise _refusal(path, "is damaged")


def format_of(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]


def upgrade(connection: sqlite3.Connection) -> None:
    """Before a write. Reading changes nothing, so that an older store may be read-only."""
    connection.execute("BEGIN IMMEDIATE")
    if format_of(connection) == 1:
        for statement in _TO_FORMAT_2:
            connection.execute(statement)


def _refusal(path: Path, fault: str) -> StoreError:
    return StoreError(f"{path} {fault}. It was left untouched. Name another file with --store or EDFA_STORE.")
