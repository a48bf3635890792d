"""Opens EDFA's SQLite files. A missing file is created. A damaged, foreign or too new file is refused untouched."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import platformdirs

from edfa.model.errors import InputError


class StoreError(InputError):
    """The store's file cannot be used."""


class FileFormat(NamedTuple):
    name: str  # such as "an EDFA store"
    mark: bytes  # Four letters, which SQLite keeps as the application's id.
    version: int
    schema: tuple[str, ...]
    variable: str = ""  # The environment variable that names the file. A cache has none.
    file_name: str = ""

    def default_path(self) -> Path:
        """Return the path in the variable, or else a path in the folder of EDFA_STORE or in the user's data folder."""
        runs = os.environ.get("EDFA_STORE")
        folder = Path(runs).parent if runs else platformdirs.user_data_path("edfa", appauthor=False)
        return Path(os.environ.get(self.variable) or folder / self.file_name).expanduser()


class SqliteFile:
    def __init__(self, path: Path, file_format: FileFormat) -> None:
        self.path, self._format = path, file_format
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_file() and 0 < path.stat().st_size < 512:  # SQLite would take a stray byte for an empty file
                raise self._refusal(f"is damaged, or not {file_format.name}")
        except OSError as error:
            raise StoreError(f"Cannot use the store {path}: {error.strerror}.") from None
        with self.transaction() as connection:
            if not connection.execute("PRAGMA page_count").fetchone()[0]:
                self._create(connection)
            self._verify(connection)

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Open a new connection for each use, so that any thread may use the file."""
        try:
            with closing(sqlite3.connect(self.path, timeout=60)) as connection, connection:
                yield connection
        except sqlite3.OperationalError as error:
            raise StoreError(f"Cannot use the store {self.path}: {error}.") from None
        except sqlite3.DatabaseError as error:
            raise self._refusal(f"is damaged, or not {self._format.name} ({error})") from None

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """Take the write lock at once. Deleted rows are overwritten, so no customer's address stays in the file."""
        with self.transaction() as connection:
            connection.execute("PRAGMA secure_delete = ON")
            connection.execute("BEGIN IMMEDIATE")
            yield connection

    def query(self, sql: str, *values: object) -> list[Any]:
        with self.transaction() as connection:
            return connection.execute(sql, values).fetchall()

    def _create(self, connection: sqlite3.Connection) -> None:
        connection.execute("BEGIN IMMEDIATE")
        if not version_of(connection):  # another process may have been first
            for statement in self._format.schema:
                connection.execute(statement)
            connection.execute(f"PRAGMA application_id = {int.from_bytes(self._format.mark)}")
            connection.execute(f"PRAGMA user_version = {self._format.version}")

    def _verify(self, connection: sqlite3.Connection) -> None:
        if connection.execute("PRAGMA application_id").fetchone()[0] != int.from_bytes(self._format.mark):
            raise self._refusal(f"is not {self._format.name}")
        if (version := version_of(connection)) > self._format.version:
            raise self._refusal(
                f"comes from a newer version of EDFA (format {version}; this reads {self._format.version})"
            )
        if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise self._refusal("is damaged")

    def _refusal(self, fault: str) -> StoreError:
        advice = "You can delete it."
        if variable := self._format.variable:
            is_default = self.path == self._format.default_path()
            advice = f"Name another file with {variable}." if is_default else "Name another file."
        return StoreError(f"{self.path} {fault}. It was left untouched. {advice}")


def version_of(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]
