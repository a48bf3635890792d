"""Keeps recent results in memory. Every click draws a page again, and 5,000 stops take a second to read."""

import math
import threading
from collections.abc import Callable, Hashable
from typing import Any, NoReturn, TypeVar

from cachetools import LRUCache, cached

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_BYTES = 100 * 2**20
_LEAST_BYTES = 2**20  # Each result counts for at least this much.


class MemoryCache(LRUCache):
    """Makes room before a new result is computed, and then keeps that result however large it is."""

    def __init__(self, bytes_of: Callable[[Any], int]) -> None:
        super().__init__(math.inf, lambda result: max(bytes_of(result), _LEAST_BYTES))
        self._lock = threading.Condition()

    def __missing__(self, key: Hashable) -> NoReturn:
        while self.currsize > _MOST_BYTES:
            self.popitem()
        raise KeyError(key)

    def keyed_by(self, key: Callable[..., Hashable]) -> Callable[[Function], Function]:
        """Return a decorator that caches a function's results. Threads that need the same result compute it once."""
        return cached(self, key, condition=self._lock)  # type: ignore[return-value]
