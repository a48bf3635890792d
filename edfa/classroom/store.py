"""The classroom's SQLite file. It checks no rules, because `room` does that."""

import hashlib
import json
import time
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from edfa.classroom.challenge import Challenge, Entry, Kind, Routes, Rules, Score, Student, Verdict
from edfa.io.instance_json import pack_instance, unpack_instance
from edfa.io.sqlite_file import FileFormat, SqliteFile
from edfa.model.errors import InputError
from edfa.model.problem.instance import Instance

DELETED = "The host has deleted this challenge."

# With AUTOINCREMENT no id is used twice, so a new student or entry never inherits the data of a removed one.
_SCHEMA = (
    """CREATE TABLE students (
        id INTEGER PRIMARY KEY AUTOINCREMENT, nickname TEXT NOT NULL, name_key TEXT NOT NULL UNIQUE,
        token_digest TEXT NOT NULL UNIQUE)""",
    """CREATE TABLE challenges (
        id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, rules TEXT NOT NULL,
        first_seed INTEGER NOT NULL, closes REAL, marks TEXT, shown TEXT NOT NULL DEFAULT '')""",
    """CREATE TABLE entries (
        id INTEGER PRIMARY KEY AUTOINCREMENT, challenge INTEGER NOT NULL, student INTEGER NOT NULL,
        handed_in REAL NOT NULL, description TEXT NOT NULL, scores TEXT NOT NULL, faults TEXT NOT NULL,
        routes TEXT NOT NULL)""",
    "CREATE TABLE instances (challenge INTEGER PRIMARY KEY, document BLOB NOT NULL)",
    "CREATE INDEX entries_by_challenge ON entries (challenge)",
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
)
FILE = FileFormat("an EDFA classroom", b"EDFC", 1, _SCHEMA, "EDFA_CLASSROOM", "classroom.sqlite")


class ClassStore:
    def __init__(self, path: Path) -> None:
        self._file = SqliteFile(path, FILE)
        self._instance = lru_cache(maxsize=8)(self._read_instance)  # one object, so that viewers share a run on it

    def setting(self, name: str, if_new: str) -> str:
        self._file.query("INSERT OR IGNORE INTO settings VALUES (?, ?)", name, if_new)
        return self._file.query("SELECT value FROM settings WHERE name = ?", name)[0][0]

    def add_student(self, nickname: str, name_key: str, token: str) -> bool:
        """Add a student. Return False if the name is taken."""
        # INSERT OR IGNORE would use up an id for a taken name, and `removals` would count that id.
        sql = """INSERT INTO students (nickname, name_key, token_digest) SELECT ?, ?, ?
            WHERE NOT EXISTS (SELECT 1 FROM students WHERE name_key = ?) RETURNING id"""
        return bool(self._file.query(sql, nickname, name_key, _digest(token), name_key))

    def student(self, token: str) -> Student | None:
        rows = self._file.query("SELECT id, nickname FROM students WHERE token_digest = ?", _digest(token))
        return Student(*rows[0]) if rows else None

    def students(self) -> list[Student]:
        return [Student(*row) for row in self._file.query("SELECT id, nickname FROM students ORDER BY name_key")]

    def remove_student(self, student_id: int) -> None:
        with self._file.transaction() as db:
            db.execute("DELETE FROM entries WHERE student = ?", (student_id,))
            db.execute("DELETE FROM students WHERE id = ?", (student_id,))

    def removals(self) -> int:
        """Count the students and entries that have ever been removed."""
        sql = """SELECT coalesce(sum(seq), 0) - (SELECT count(*) FROM students) - (SELECT count(*) FROM entries)
            FROM sqlite_sequence WHERE name IN ('students', 'entries')"""
        return self._file.query(sql)[0][0]

    def add_challenge(self, instance: Instance, rules: Rules, first_seed: int, closes: float | None) -> int:
        sql = "INSERT INTO challenges (name, rules, first_seed, closes) VALUES (?, ?, ?, ?) RETURNING id"
        document = pack_instance(instance)
        with self._file.transaction() as db:
            ((challenge_id,),) = db.execute(sql, (instance.name, json.dumps(rules._asdict()), first_seed, closes))
            db.execute("INSERT INTO instances VALUES (?, ?)", (challenge_id, document))
        return challenge_id

    def challenge(self, challenge_id: int) -> Challenge | None:
        rows = self._file.query("SELECT * FROM challenges WHERE id = ?", challenge_id)
        return self._challenge(rows[0]) if rows else None

    def challenges(self) -> list[Challenge]:
        """Return all challenges, the newest first."""
        return [self._challenge(row) for row in self._file.query("SELECT * FROM challenges ORDER BY id DESC")]

    def set_closing(self, challenge_id: int, closes: float | None, paused_seconds: float | None = None) -> None:
        """Set when a challenge closes. `paused_seconds` is the time that is left of a countdown that was paused."""
        with self._file.transaction() as db:
            db.execute("UPDATE challenges SET closes = ? WHERE id = ?", (closes, challenge_id))
            db.execute("DELETE FROM settings WHERE name = ?", (_pause_setting(challenge_id),))
            if paused_seconds:
                db.execute("INSERT INTO settings VALUES (?, ?)", (_pause_setting(challenge_id), str(paused_seconds)))

    def paused_seconds(self, challenge_id: int) -> float:
        """Return the time that was left when the host closed the challenge, or 0 if no countdown was running."""
        rows = self._file.query("SELECT value FROM settings WHERE name = ?", _pause_setting(challenge_id))
        return float(rows[0][0]) if rows else 0.0

    def set_marks(self, challenge_id: int, marks: list[Score]) -> None:
        self._file.query("UPDATE challenges SET marks = ? WHERE id = ?", json.dumps(marks), challenge_id)

    def set_shown(self, challenge_id: int, shown: str) -> None:
        """Record what the host shows. The host shows one thing at a time, so this clears the other challenges."""
        self._file.query("UPDATE challenges SET shown = CASE WHEN id = ? THEN ? ELSE '' END", challenge_id, shown)

    def remove_challenge(self, challenge_id: int) -> None:
        with self._file.transaction() as db:
            db.execute("DELETE FROM entries WHERE challenge = ?", (challenge_id,))
            db.execute("DELETE FROM instances WHERE challenge = ?", (challenge_id,))
            db.execute("DELETE FROM challenges WHERE id = ?", (challenge_id,))
            db.execute("DELETE FROM settings WHERE name = ?", (_pause_setting(challenge_id),))

    def clear(self) -> None:
        with self._file.transaction() as db:
            for table in ("entries", "instances", "challenges", "students", "settings"):
                db.execute(f"DELETE FROM {table}")

    def add_entry(self, challenge_id: int, student_id: int, description: str, verdict: Verdict) -> int:
        sql = "INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?) RETURNING id"
        rows = self._file.query(sql, challenge_id, student_id, time.time(), description, *map(json.dumps, verdict))
        return rows[0][0]

    def set_verdict(self, entry_id: int, verdict: Verdict) -> None:
        sql = "UPDATE entries SET scores = ?, faults = ?, routes = ? WHERE id = ?"
        self._file.query(sql, *map(json.dumps, verdict), entry_id)

    def entries(self, challenge_id: int) -> list[Entry]:
        """Return the entries, the oldest first."""
        return self._entries("challenge = ?", challenge_id)

    def entries_of(self, challenge_id: int, student: Student) -> list[Entry]:
        """Return the entries, the oldest first."""
        return self._entries("challenge = ? AND student = ?", challenge_id, student.id)

    def entry(self, challenge_id: int, entry_id: int) -> Entry | None:
        return next(iter(self._entries("challenge = ? AND entries.id = ?", challenge_id, entry_id)), None)

    def routes(self, entry_id: int) -> Routes:
        """Return an entry's routes. If the entry has several plans, these are the routes of the best."""
        rows = self._file.query("SELECT routes FROM entries WHERE id = ?", entry_id)
        return json.loads(rows[0][0]) if rows else []

    def remove_entry(self, entry_id: int) -> None:
        self._file.query("DELETE FROM entries WHERE id = ?", entry_id)

    def _entries(self, condition: str, *values: int) -> list[Entry]:
        sql = f"""SELECT entries.id, student, nickname, handed_in, description, scores, faults
            FROM entries JOIN students ON students.id = student WHERE {condition} ORDER BY entries.id"""
        rows = self._file.query(sql, *values)
        return [
            Entry(entry_id, Student(student_id, nickname), handed_in, description, _scores(scores), json.loads(faults))
            for entry_id, student_id, nickname, handed_in, description, scores, faults in rows
        ]

    def _challenge(self, row: tuple[Any, ...]) -> Challenge:
        challenge_id, name, rules, first_seed, closes, marks, shown = row
        fields = json.loads(rules)
        parsed = Rules(Kind(fields["kind"]), fields["objective"], tuple(fields["algorithms"]), fields["successors"])
        scores = None if marks is None else _scores(marks)
        load_instance = partial(self._instance, challenge_id)
        return Challenge(challenge_id, name, parsed, first_seed, closes, scores, shown, load_instance)

    def _read_instance(self, challenge_id: int) -> Instance:
        rows = self._file.query("SELECT document FROM instances WHERE challenge = ?", challenge_id)
        if not rows:
            raise InputError(DELETED)
        return unpack_instance(rows[0][0])


def _pause_setting(challenge_id: int) -> str:
    return f"seconds left in challenge {challenge_id}"


def _digest(token: str) -> str:
    """Hash a token, so that someone who reads the file cannot enter under a student's name."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def _scores(text: str) -> list[Score]:
    return [Score(*row) for row in json.loads(text)]
