"""The SQLite file of the host's uploads. Guests' uploads never come here.

An upload is a file with the host's answers and corrections, which may change. A version is a copy of an upload that
never changes. *Find routes* makes a version, so that the link to a run always leads to the same stops.
"""

import hashlib
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from edfa.io.sqlite_file import FileFormat, SqliteFile
from edfa.model.errors import InputError
from edfa.model.problem.instance import MAX_CUSTOMERS
from edfa.planning.day import Day
from edfa.planning.documents import day_file, parse_day_file
from edfa.planning.erasing import erase_from_caches
from edfa.planning.reading import settled
from edfa.planning.source import Source

# `revision` counts the changes to an upload.
_SCHEMA = (
    """CREATE TABLE uploads (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, changed REAL NOT NULL, revision INTEGER NOT NULL,
        document BLOB NOT NULL)""",
    "CREATE TABLE versions (id TEXT PRIMARY KEY, upload TEXT NOT NULL, name TEXT NOT NULL, document BLOB NOT NULL)",
)
FILE = FileFormat("a file of EDFA's uploads", b"EDFU", 1, _SCHEMA, "EDFA_UPLOADS", "uploads.sqlite")
_ANY_DATE = "2000-01-01"


class ListedUpload(NamedTuple):
    id: str
    name: str
    changed: float


class RemovedError(InputError):
    def __init__(self) -> None:
        super().__init__("That upload has been removed.")


class UploadStore:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = SqliteFile(path, FILE)
        self._source_at = lru_cache(maxsize=1)(self._read)  # every click on the page opens the upload again

    def listed(self) -> list[ListedUpload]:
        """Return the uploads, with the most recently changed one first."""
        rows = self._file.query("SELECT id, name, changed FROM uploads ORDER BY changed DESC")
        return [ListedUpload(*row) for row in rows]

    def add(self, source: Source) -> str:
        """Save a new upload and return its id. If an equal upload is already saved, return the id of that one."""
        upload_id, document, now = secrets.token_hex(6), _document(source), time.time()
        with self._file.writing() as db:
            equal = db.execute("UPDATE uploads SET changed = ? WHERE document = ? RETURNING id", (now, document))
            if rows := equal.fetchall():
                return rows[0][0]
            db.execute("INSERT INTO uploads VALUES (?, ?, ?, 0, ?)", (upload_id, source.name, now, document))
        return upload_id

    def open(self, upload_id: str) -> Source:
        return self._source_at(upload_id, self._revision(upload_id))

    def change(self, upload_id: str, edit: Callable[[Source], Source]) -> None:
        """Apply the edit to the upload as it is saved now. If another tab changes the upload meanwhile, try again."""
        sql = "UPDATE uploads SET changed = ?, revision = revision + 1, document = ? WHERE id = ? AND revision = ?"
        while True:
            revision = self._revision(upload_id)
            source = edit(self._source_at(upload_id, revision))  # this may wait for a router, so nothing is locked
            with self._file.writing() as db:
                if db.execute(sql, (time.time(), _document(source), upload_id, revision)).rowcount:
                    return

    def remove(self, upload_id: str) -> None:
        """Erase the upload and all of its versions, and their addresses and positions from the caches."""
        with self._file.writing() as db:
            sql = "SELECT document FROM uploads WHERE id = ?1 UNION SELECT document FROM versions WHERE upload = ?1"
            for (document,) in db.execute(sql, (upload_id,)).fetchall():
                with suppress(InputError):  # A damaged upload can be removed too.
                    erase_from_caches([_source(document)])
            db.execute("DELETE FROM versions WHERE upload = ?", (upload_id,))
            db.execute("DELETE FROM uploads WHERE id = ?", (upload_id,))

    def add_version(self, upload_id: str, source: Source) -> str:
        """Save a version of the upload and return its id. The same source gets the same id again."""
        document = _document(settled(source))
        version_id = hashlib.sha256(upload_id.encode() + document).hexdigest()[:12]
        with self._file.writing() as db:
            if not db.execute("SELECT 1 FROM uploads WHERE id = ?", (upload_id,)).fetchone():
                raise RemovedError
            values = (version_id, upload_id, source.name, document)
            db.execute("INSERT OR IGNORE INTO versions VALUES (?, ?, ?, ?)", values)
        return version_id

    def version_names(self) -> dict[str, str]:
        """Return the name of each version by its id, with the oldest version first."""
        return dict(self._file.query("SELECT id, name FROM versions ORDER BY rowid"))

    def open_version(self, version_id: str) -> Source:
        return _source(self._value("SELECT document FROM versions WHERE id = ?", version_id))

    def _revision(self, upload_id: str) -> int:
        return self._value("SELECT revision FROM uploads WHERE id = ?", upload_id)

    def _read(self, upload_id: str, _revision: int) -> Source:
        return _source(self._value("SELECT document FROM uploads WHERE id = ?", upload_id))

    def _value(self, sql: str, row_id: str) -> Any:
        for (value,) in self._file.query(sql, row_id):
            return value
        raise RemovedError


def _document(source: Source) -> bytes:
    """A source is saved as the file of a day without a plan. That format has its own version and migrations."""
    return day_file(Day(source, _ANY_DATE)).encode()


def _source(document: bytes) -> Source:
    return parse_day_file(document, MAX_CUSTOMERS).source
