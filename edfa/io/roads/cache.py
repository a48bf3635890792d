"""Keeps each router's answers on disk. Each answer is saved as it comes, so that a later failure loses none."""

import hashlib
import sqlite3
import time
from collections.abc import Iterable

import numpy as np

from edfa.io import services
from edfa.io.roads.pieces import Block, Leg, Points, Shapes, Table
from edfa.io.sqlite_file import FileFormat, SqliteFile

_SCHEMA = (
    "CREATE TABLE blocks (fetched REAL NOT NULL, sources BLOB, destinations BLOB, block BLOB)",
    "CREATE TABLE shapes (start INTEGER, end INTEGER, fetched REAL NOT NULL, points BLOB, PRIMARY KEY (start, end))",
)
_FORMAT = FileFormat("a cache of roads", b"EDFR", 1, _SCHEMA)


class RoadCache:
    def __init__(self, identity: str) -> None:
        name = hashlib.sha256(identity.encode()).hexdigest()[:16]
        self._file = SqliteFile(services.cache_folder() / "roads" / f"{name}.sqlite", _FORMAT)
        for table in ("blocks", "shapes"):
            self._file.query(f"DELETE FROM {table} WHERE fetched < ?", time.time() - services.CACHE_SECONDS)

    def fill(self, table: Table) -> None:
        with self._file.transaction() as db:
            for row, *ends in db.execute("SELECT rowid, sources, destinations FROM blocks").fetchall():
                if all(np.isin(np.frombuffer(points, "<i8"), table.points).any() for points in ends):
                    for (data,) in db.execute("SELECT block FROM blocks WHERE rowid = ?", (row,)):
                        table.add(Block.from_bytes(data))

    def add_block(self, block: Block) -> None:
        values = (time.time(), block.sources.tobytes(), block.destinations.tobytes(), block.to_bytes())
        self._file.query("INSERT INTO blocks VALUES (?, ?, ?, ?)", *values)

    def shapes(self, legs: Iterable[Leg]) -> Shapes:
        sql = "SELECT points FROM shapes WHERE start = ? AND end = ?"
        with self._file.transaction() as db:
            return {leg: np.frombuffer(data, "<i8") for leg in legs for (data,) in db.execute(sql, leg)}

    def add_shapes(self, shapes: Shapes) -> None:
        rows = [(*leg, time.time(), shape.astype("<i8").tobytes()) for leg, shape in shapes.items()]
        with self._file.transaction() as db:
            db.executemany("INSERT OR REPLACE INTO shapes VALUES (?, ?, ?, ?)", rows)


def erase_points(points: Points) -> None:
    """Erase every block of times and every shape that has one of these points, for all routers."""

    def delete(db: sqlite3.Connection) -> None:
        for row, sources, destinations in db.execute("SELECT rowid, sources, destinations FROM blocks").fetchall():
            if np.isin(np.frombuffer(sources + destinations, "<i8"), points).any():
                db.execute("DELETE FROM blocks WHERE rowid = ?", (row,))
        erased = set(points.tolist())
        legs = [leg for leg in db.execute("SELECT start, end FROM shapes") if erased.intersection(leg)]
        db.executemany("DELETE FROM shapes WHERE start = ? AND end = ?", legs)

    for path in (services.cache_folder() / "roads").glob("*.sqlite"):
        services.erase_from_cache(path, _FORMAT, delete)
