"""Gives all requests to a road router or a geocoder the same user agent, rate limit, retries and cache folder."""

import os
import re
import sqlite3
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar
from urllib.parse import SplitResult, urlsplit

import platformdirs

from edfa._version import __version__
from edfa.io.sqlite_file import FileFormat, SqliteFile, StoreError
from edfa.model.errors import InstanceError
from edfa.model.words import quoted

USER_AGENT = f"edfa/{__version__} (vehicle routing dashboard)"
TIMEOUT = 30.0  # seconds
PAUSES = (1.0, 3.0)  # The seconds to wait before the second try, and before the third.
CACHE_SECONDS = 90 * 24 * 3600  # Answers expire, because roads change and new houses are mapped.

Answer = TypeVar("Answer")
Progress = Callable[[str, int, int], None]  # It takes the task's name, the steps done, and all steps.

_LONGEST_PAUSE = 30.0  # If a service asks for a longer pause, the request fails.
_LONGEST_QUEUE = 600.0  # seconds; a turn that lies further ahead means that the clock was set back

_TURNS_SCHEMA = ("CREATE TABLE turns (host TEXT PRIMARY KEY, next REAL NOT NULL)",)
_TURNS_FORMAT = FileFormat("a list of request times", b"EDFT", 1, _TURNS_SCHEMA)


class ServiceError(InstanceError):
    """A road router or a geocoder gave no answer that can be used."""


class TemporaryError(Exception):
    """A request failed, but another try may succeed. The text continues a sentence that begins with the service."""

    def __init__(self, fault: str, pause: float | None = None) -> None:
        super().__init__(fault)
        self.pause = pause or 0.0


def with_retries(service: str, request: Callable[[], Answer], retries: bool = True) -> Answer:
    pauses = list(PAUSES) if retries else []
    while True:
        try:
            return request()
        except TemporaryError as fault:
            if not pauses or fault.pause > _LONGEST_PAUSE:
                advice = f"Try again {f'in {fault.pause:.0f} s' if fault.pause else 'later'}"
                raise ServiceError(f"{service} {fault}. {advice}. Its answers so far are kept.") from None
            time.sleep(max(pauses.pop(0), fault.pause))


def wait_for_turn(host: str, seconds_apart: float) -> None:
    """Wait until the next request to the host may begin.

    The public services count all users of an application together. So the turns are kept in a file, which all viewers
    of a dashboard and all commands share.
    """
    if not seconds_apart:
        return
    with SqliteFile(cache_folder() / "turns.sqlite", _TURNS_FORMAT).transaction() as db:
        db.execute("BEGIN IMMEDIATE")
        now = time.time()
        sql = "SELECT next FROM turns WHERE host = ? AND next BETWEEN ? AND ?"
        (turn,) = db.execute(sql, (host, now, now + _LONGEST_QUEUE)).fetchone() or (now,)
        db.execute("INSERT OR REPLACE INTO turns VALUES (?, ?)", (host, turn + seconds_apart))
    time.sleep(turn - now)


def is_url(text: str) -> bool:
    return "://" in text


def server_address(text: str, example: str) -> SplitResult:
    if not re.fullmatch(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?(/[\w./~%-]*)?", text.strip(), re.I | re.ASCII):
        raise InstanceError(f"{quoted(text)} is not a server's address such as {example}.")
    return urlsplit(text.strip().rstrip("/"))


def cache_folder() -> Path:
    return Path(os.environ.get("EDFA_CACHE") or platformdirs.user_cache_path("edfa", appauthor=False)).expanduser()


def erase_from_cache(path: Path, file_format: FileFormat, delete: Callable[[sqlite3.Connection], None]) -> None:
    """Let `delete` remove rows from a cache's file, and leave no trace of those rows in the file."""
    if not path.is_file():
        return
    try:
        with SqliteFile(path, file_format).transaction() as db:
            delete(db)
            db.commit()
            if db.total_changes:
                db.execute("VACUUM")  # Otherwise the deleted bytes would stay in the file's free pages
    except StoreError:  # a damaged cache may still hold the rows, and all that it holds can be fetched again
        delete_cache_file(path)


def delete_cache_file(path: Path) -> None:
    try:
        if path.is_file():
            path.unlink(missing_ok=True)
    except OSError as error:
        raise StoreError(f"Cannot delete the cache {path}: {error.strerror}. Please delete it.") from None


def no_progress(_what: str, _done: int, _total: int) -> None:
    pass
