"""What was last computed, up to a size. Every click draws a page again, and 5,000 stops take a second to read."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")

_MOST_BYTES = 100 * 2**20
_LEAST_BYTES = 2**20  # that an entry counts for


class Recent(Generic[Value]):
    """The newest entry is kept however large it is, until another is asked for."""

    def __init__(self, weigh: Callable[[Value], int]) -> None:
        self._weigh, self._lock = weigh, threading.Lock()
        self._entries: dict[Hashable, tuple[Value, int]] = {}  # the least recently used first

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        with self._lock:
            if key in self._entries:
                self._entries[key] = self._entries.pop(key)
                return self._entries[key][0]
            while sum(weight for _, weight in self._entries.values()) > _MOST_BYTES:  # before more is made
                del self._entries[next(iter(self._entries))]
        value = make()
        with self._lock:
            return self._entries.setdefault(key, (value, max(self._weigh(value), _LEAST_BYTES)))[0]
