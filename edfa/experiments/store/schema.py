"""Defines the store's SQLite file: its usual path, its tables, and how an older file is upgraded."""

import sqlite3

from edfa.io.sqlite_file import FileFormat, version_of

_SCHEMA = (
    "CREATE TABLE instances (digest TEXT PRIMARY KEY, document BLOB NOT NULL)",
    """CREATE TABLE setups (
        digest TEXT PRIMARY KEY, algorithm TEXT NOT NULL, settings TEXT NOT NULL, budget TEXT NOT NULL,
        version TEXT NOT NULL)""",
    """CREATE TABLE runs (
        problem TEXT NOT NULL, setup TEXT NOT NULL REFERENCES setups, seed INTEGER NOT NULL, error TEXT,
        vehicles INTEGER, distance REAL, seconds REAL, generations INTEGER, successors INTEGER,
        tour BLOB, curve BLOB, machine TEXT, cost REAL, unserved INTEGER, drivers TEXT,
        PRIMARY KEY (setup, problem, seed))""",
    "CREATE TABLE experiments (id TEXT PRIMARY KEY, started TEXT NOT NULL, plan TEXT NOT NULL)",
)
FILE = FileFormat("an EDFA store", b"EDFA", 3, _SCHEMA, "EDFA_STORE", "runs.sqlite")


def upgrade(connection: sqlite3.Connection) -> None:
    """Bring an older file up to date before a write. Reading changes nothing, so an older file may be read-only.

    A design's JSON has gained fields too, and `Experiment.from_json` reads it with or without them.
    """
    connection.execute("BEGIN IMMEDIATE")
    if version_of(connection) == 1:
        connection.execute("ALTER TABLE runs ADD COLUMN machine TEXT")
        connection.execute("PRAGMA user_version = 2")
    if version_of(connection) == 2:
        for column in ("cost REAL", "unserved INTEGER", "drivers TEXT"):
            connection.execute(f"ALTER TABLE runs ADD COLUMN {column}")
        connection.execute("PRAGMA user_version = 3")
