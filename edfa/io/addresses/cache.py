"""Keeps the geocoders' answers on disk, so that no address is sent twice."""

import sqlite3
import time
from collections.abc import Iterable
from pathlib import Path

from edfa.io import services
from edfa.io.addresses.matches import Match, matches_bytes, matches_from
from edfa.io.sqlite_file import FileFormat, SqliteFile

# `origin` is the digest of the file of stops for which the address was looked up, or empty on the command line.
_SCHEMA = (
    """CREATE TABLE matches (
        server TEXT, address TEXT, origin TEXT, fetched REAL NOT NULL, match BLOB, PRIMARY KEY (address, server))""",
)
_FORMAT = FileFormat("a cache of addresses", b"EDFG", 1, _SCHEMA)


class AddressCache:
    """The cached matches of one server."""

    def __init__(self, server: str) -> None:
        self._file, self._server = SqliteFile(_path(), _FORMAT), server
        self._file.query("DELETE FROM matches WHERE fetched < ?", time.time() - services.CACHE_SECONDS)

    def get(self, address: str) -> Match | None:
        rows = self._file.query("SELECT match FROM matches WHERE server = ? AND address = ?", self._server, address)
        return matches_from(rows[0][0])[address] if rows else None

    def addresses(self) -> set[str]:
        """Return the addresses that the server has answered."""
        return {row[0] for row in self._file.query("SELECT address FROM matches WHERE server = ?", self._server)}

    def add(self, address: str, match: Match, origin: str) -> None:
        values = (self._server, address, origin, time.time(), matches_bytes({address: match}))
        self._file.query("INSERT OR REPLACE INTO matches VALUES (?, ?, ?, ?, ?)", *values)


def erase_addresses(addresses: Iterable[str], origins: Iterable[str]) -> None:
    """Erase every server's matches for these addresses, and all that was looked up for these files of stops."""

    def delete(db: sqlite3.Connection) -> None:
        db.executemany("DELETE FROM matches WHERE address = ?", zip(addresses))
        db.executemany("DELETE FROM matches WHERE origin = ?", zip(origins))

    services.erase_from_cache(_path(), _FORMAT, delete)


def _path() -> Path:
    # Release 0.3.0 kept its matches in this file. It did not compare streets and towns, so they cannot be trusted.
    services.delete_cache_file(services.cache_folder() / "addresses.sqlite")
    return services.cache_folder() / "geocoders.sqlite"
