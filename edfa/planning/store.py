"""Stores the days in an SQLite file. Each step is saved as the whole day after it, so undoing goes back one row."""

import json
import secrets
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from edfa.io.sqlite_file import FileFormat, SqliteFile
from edfa.model.errors import InputError
from edfa.model.problem.instance import MAX_CUSTOMERS
from edfa.planning.caching import MemoryCache
from edfa.planning.day import Day, PlanError
from edfa.planning.documents import day_document, parse_day
from edfa.planning.erasing import erase_from_caches, sources_of
from edfa.planning.new_day import headers_of
from edfa.planning.reading import settled

DELETED_DAYS = 7  # A deleted day can be restored for this many days.
GUEST_DAYS = 7  # A guest's day is kept for this many days after its last change.

_A_DAY = 24 * 3600
_ALL_GUESTS_BYTES = 500 * 2**20

# `position` is the number of the step that the day is at. `revision` counts every change, undoing too.
_SCHEMA = (
    """CREATE TABLE days (
        id TEXT PRIMARY KEY, owner TEXT NOT NULL, position INTEGER NOT NULL, revision INTEGER NOT NULL,
        changed REAL NOT NULL, deleted REAL, printed TEXT NOT NULL)""",
    "CREATE INDEX days_by_owner ON days (owner)",
    """CREATE TABLE steps (
        day TEXT NOT NULL, number INTEGER NOT NULL, step TEXT NOT NULL, name TEXT NOT NULL, date TEXT NOT NULL,
        headers TEXT NOT NULL, document BLOB NOT NULL, PRIMARY KEY (day, number))""",
    "CREATE TABLE files (day TEXT NOT NULL, digest TEXT NOT NULL, content BLOB NOT NULL, PRIMARY KEY (day, digest))",
)
FILE = FileFormat("a file of EDFA's days", b"EDFD", 3, _SCHEMA, "EDFA_DAYS", "days.sqlite")
_OWN = "id = ? AND owner = ? AND deleted IS NULL"
_PRESENT = "days JOIN steps ON steps.day = days.id AND steps.number = days.position"


class Owner(NamedTuple):
    name: str
    most_days: int | None = None
    most_steps: int = 500  # This many steps can be undone.
    most_bytes: int | None = None  # The limit for all of the owner's days together.
    most_customers: int = MAX_CUSTOMERS


HOST = Owner("host")


class Saved(NamedTuple):
    id: str
    revision: int
    day: Day
    before: Day | None  # The day that undoing leads to.
    undone: Day | None  # The day that redoing leads to.
    printed: dict[str, str]  # by a vehicle's name, the digest of the sheet that was last handed out


class Listed(NamedTuple):
    id: str
    name: str
    date: str
    last_step: str
    changed: float
    is_deleted: bool


class NoSuchDayError(PlanError):
    def __init__(self) -> None:
        super().__init__("That day is not in your list of days. It may have been deleted.")


@MemoryCache(len).keyed_by(lambda _db, day_id, digest: (day_id, digest))
def _content(db: sqlite3.Connection, day_id: str, digest: str) -> bytes:
    return dict(db.execute("SELECT digest, content FROM files WHERE day = ? AND digest = ?", (day_id, digest)))[digest]


class Days:
    """The days of one owner. No other owner's day can be reached through this object."""

    def __init__(self, file: SqliteFile, owner: Owner = HOST, finish: Callable[[Day], Day] | None = None) -> None:
        """`finish` completes each change within the same step."""
        self._file, self.owner, self._name, self._finish = file, owner, owner.name, finish

    def listed(self) -> list[Listed]:
        """Return the days, with the most recently changed one first."""
        self._expire()
        columns = "id, name, date, step, changed, deleted IS NOT NULL"
        rows = self._file.query(f"SELECT {columns} FROM {_PRESENT} WHERE owner = ? ORDER BY changed DESC", self._name)
        return [Listed(*row) for row in rows]

    def with_headers(self, headers: str) -> Iterator[Day]:
        """Yield the five newest days whose tables have these headers, the newest first."""
        condition = "owner = ? AND deleted IS NULL AND headers = ? AND headers != ''"
        sql = f"SELECT id FROM {_PRESENT} WHERE {condition} ORDER BY days.rowid DESC LIMIT 5"
        for (day_id,) in self._file.query(sql, self._name, headers):
            with suppress(InputError):
                yield self.open(day_id).day

    def add(self, day: Day) -> str:
        self._expire()
        day_id, headers = secrets.token_hex(6), headers_of(day.source)
        with self._file.writing() as db:
            if self.owner.most_days is not None:
                self._make_room(db, self.owner.most_days)
            db.execute("INSERT INTO days VALUES (?, ?, 0, 0, ?, NULL, '{}')", (day_id, self._name, time.time()))
            self._write(db, day_id, 0, day, headers)
        return day_id

    def revision(self, day_id: str) -> int | None:
        """Return the number of changes to the day so far, or None if the day is gone."""
        rows = self._file.query(f"SELECT revision FROM days WHERE {_OWN}", day_id, self._name)
        return rows[0][0] if rows else None

    def open(self, day_id: str) -> Saved:
        with self._file.transaction() as db:
            db.execute("BEGIN")  # so that all is read as it was at one moment
            position, revision, printed = self._row(db, day_id)
            sql = "SELECT number - ?, document FROM steps WHERE day = ? AND abs(number - ?) <= 1"
            steps = dict(db.execute(sql, (position, day_id, position)))
            content_of = partial(_content, db, day_id)
            days = {k: parse_day(steps[k], content_of, self.owner.most_customers) for k in steps}
        return Saved(day_id, revision, days[0], days.get(-1), days.get(1), json.loads(printed))

    def change(self, day_id: str, edit: Callable[[Day], Day]) -> None:
        """Apply the edit to the day as it is saved now. If another tab changes the day meanwhile, try again."""
        while True:
            saved = self.open(day_id)
            day = edit(saved.day)
            day = self._finish(day) if self._finish else day
            if day == saved.day:
                return
            headers, day = headers_of(day.source), replace(day, source=settled(day.source)) if day.duties else day
            with self._file.writing() as db:
                position, revision, _ = self._row(db, day_id)
                if revision == saved.revision:
                    self._write(db, day_id, position + 1, day, headers)
                    return

    def go(self, day_id: str, steps: int, revision: int) -> None:
        """Undo with `steps` of -1, and redo with 1. `revision` is the revision that the planner's tab shows."""
        with self._file.writing() as db:
            position, present, _ = self._row(db, day_id)
            if present != revision:
                raise PlanError("The day had just changed in another tab, so nothing was undone or redone.")
            if db.execute("SELECT 1 FROM steps WHERE day = ? AND number = ?", (day_id, position + steps)).fetchone():
                _set_position(db, day_id, position + steps)

    def mark_printed(self, day_id: str, digests: dict[str, str], are_all: bool) -> None:
        """Record the sheets that were handed out. This is no step, because undoing takes no sheet from a driver."""
        with self._file.writing() as db:
            printed = digests if are_all else json.loads(self._row(db, day_id)[2]) | digests
            db.execute(f"UPDATE days SET printed = ? WHERE {_OWN}", (json.dumps(printed), day_id, self._name))

    def set_deleted(self, day_id: str, is_deleted: bool) -> None:
        sql = "UPDATE days SET deleted = ? WHERE id = ? AND owner = ?"
        self._file.query(sql, time.time() if is_deleted else None, day_id, self._name)

    def erase(self, day_id: str) -> None:
        """Erase a deleted day for good."""
        with self._file.writing() as db:
            _erase(db, "id = ? AND owner = ? AND deleted IS NOT NULL", day_id, self._name)

    def _row(self, db: sqlite3.Connection, day_id: str) -> tuple[int, int, str]:
        row = db.execute(f"SELECT position, revision, printed FROM days WHERE {_OWN}", (day_id, self._name)).fetchone()
        if row is None:
            raise NoSuchDayError
        return row

    def _write(self, db: sqlite3.Connection, day_id: str, number: int, day: Day, headers: str) -> None:
        """Save the day as the step with this number, in place of any steps that were undone."""
        oldest, document = number - self.owner.most_steps, json.dumps(day_document(day)).encode()
        db.execute("DELETE FROM steps WHERE day = ? AND number NOT BETWEEN ? AND ?", (day_id, oldest, number - 1))
        step = day.step.encode(errors="replace").decode()
        values = (day_id, number, step, day.source.name, day.date, headers, document)
        db.execute("INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?)", values)
        db.execute(f"PRAGMA user_version = {FILE.version}")  # Older steps stay, and are upgraded as they are read.
        stored = {digest for (digest,) in db.execute("SELECT digest FROM files WHERE day = ?", (day_id,))}
        needed = {file.digest: file.content for file in day.source.files.values()}
        for digest in needed.keys() - stored:
            db.execute("INSERT INTO files VALUES (?, ?, ?)", (day_id, digest, needed[digest]))
        for digest in stored - needed.keys():
            sql = "SELECT 1 FROM steps WHERE day = ? AND instr(document, ?)"
            if not db.execute(sql, (day_id, digest.encode())).fetchone():
                db.execute("DELETE FROM files WHERE day = ? AND digest = ?", (day_id, digest))
        _set_position(db, day_id, number)
        if self.owner.most_bytes is not None:
            if _bytes(db, "owner = ?", self._name) > self.owner.most_bytes:
                raise PlanError(f"A guest may store {self.owner.most_bytes / 2**20:g} MB. Erase a day first.")
            if _bytes(db, "owner != ?", HOST.name) > _ALL_GUESTS_BYTES:
                raise PlanError("This server has no more room for guests' days.")

    def _make_room(self, db: sqlite3.Connection, most: int) -> None:
        sql = "SELECT id, deleted FROM days WHERE owner = ? ORDER BY deleted IS NULL, deleted"
        days = db.execute(sql, (self._name,)).fetchall()
        if len(days) >= most:
            if days[0][1] is None:
                raise PlanError(f"A guest may keep {most} days. Save a day as a file, and delete that day.")
            _erase(db, "id = ?", days[0][0])

    def _expire(self) -> None:
        condition = "deleted < ? OR (owner != ? AND changed < ?)"
        values = (time.time() - DELETED_DAYS * _A_DAY, HOST.name, time.time() - GUEST_DAYS * _A_DAY)
        if self._file.query(f"SELECT 1 FROM days WHERE {condition}", *values):
            with self._file.writing() as db:
                _erase(db, condition, *values)


def _set_position(db: sqlite3.Connection, day_id: str, position: int) -> None:
    sql = "UPDATE days SET position = ?, revision = revision + 1, changed = ? WHERE id = ?"
    db.execute(sql, (position, time.time(), day_id))


def _erase(db: sqlite3.Connection, condition: str, *values: object) -> None:
    """Every way of erasing a day ends here. The caches come first, since only the day says what to erase there."""
    for (day_id,) in db.execute(f"SELECT id FROM days WHERE {condition}", values).fetchall():
        files = dict(db.execute("SELECT digest, content FROM files WHERE day = ?", (day_id,)))
        steps = (step for (step,) in db.execute("SELECT document FROM steps WHERE day = ?", (day_id,)))
        erase_from_caches(sources_of(steps, files))
    for table in ("steps", "files"):
        db.execute(f"DELETE FROM {table} WHERE day IN (SELECT id FROM days WHERE {condition})", values)
    db.execute(f"DELETE FROM days WHERE {condition}", values)


def _bytes(db: sqlite3.Connection, condition: str, value: str) -> float:
    sql = "SELECT total(length({})) FROM {} WHERE day IN (SELECT id FROM days WHERE {})"
    sizes = (sql.format(column, table, condition) for column, table in (("document", "steps"), ("content", "files")))
    return sum(db.execute(query, (value,)).fetchone()[0] for query in sizes)
