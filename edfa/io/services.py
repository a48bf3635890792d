"""What all requests to a road router or a geocoder share: a name, a pace, retries, and a cache on disk."""

import os
import re
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar
from urllib.parse import SplitResult, urlsplit

import platformdirs

from edfa._version import __version__
from edfa.model.errors import InstanceError
from edfa.model.words import quoted

USER_AGENT = f"edfa/{__version__} (vehicle routing dashboard)"
TIMEOUT = 30.0  # seconds
PAUSES = (1.0, 3.0)  # before the second try, and the third
CACHE_SECONDS = 90 * 24 * 3600  # since roads change, and new houses are mapped

Answer = TypeVar("Answer")
Progress = Callable[[str, int, int], None]  # what is going on, how much of it is done, and of how much

_LONGEST_PAUSE = 30.0  # that a service may ask for


class ServiceError(InstanceError):
    """A road router or a geocoder gave no answer that can be used."""


class PassingFaultError(Exception):
    """One that another try may not meet. Its text continues a sentence that begins with the service."""

    def __init__(self, fault: str, pause: float | None = None) -> None:
        super().__init__(fault)
        self.pause = pause or 0.0


def patiently(service: str, request: Callable[[], Answer], retries: bool = True) -> Answer:
    pauses = list(PAUSES) if retries else []
    while True:
        try:
            return request()
        except PassingFaultError as fault:
            if not pauses or fault.pause > _LONGEST_PAUSE:
                advice = f"Try again {f'in {fault.pause:.0f} s' if fault.pause else 'later'}"
                raise ServiceError(f"{service} {fault}. {advice}: all that it has answered is kept.") from None
            time.sleep(max(pauses.pop(0), fault.pause))


_turns: dict[str, float] = {}  # by host, when the next request may begin
_lock = threading.Lock()


def keep_pace(host: str, seconds_apart: float) -> None:
    """Wait for a turn. All viewers of a dashboard share them, as the public services demand."""
    with _lock:
        turn = max(_turns.get(host, 0.0), time.monotonic())
        _turns[host] = turn + seconds_apart
    time.sleep(max(turn - time.monotonic(), 0.0))


def is_url(text: str) -> bool:
    return "://" in text


def server_address(text: str, example: str) -> SplitResult:
    if not re.fullmatch(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?(/[\w./~%-]*)?", text.strip(), re.I | re.ASCII):
        raise InstanceError(f"{quoted(text)} is not a server's address such as {example}.")
    return urlsplit(text.strip().rstrip("/"))


def cache_folder() -> Path:
    return Path(os.environ.get("EDFA_CACHE") or platformdirs.user_cache_path("edfa", appauthor=False)).expanduser()


def no_progress(_what: str, _done: int, _total: int) -> None:
    pass
