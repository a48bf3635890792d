"""The cache of what was last read."""

import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from edfa.planning.caching import MemoryCache


@dataclass
class Held:
    megabytes: int


def cached(function):
    return MemoryCache(lambda held: held.megabytes * 2**20).keyed_by(lambda megabytes: megabytes)(function)


def test_a_very_large_result_is_kept_but_released_before_the_next_is_made():
    earlier = []

    @cached
    def make(megabytes):
        assert [reference() for reference in earlier] == [None] * len(earlier)
        return Held(megabytes)

    for megabytes in (500, 600):
        earlier.append(weakref.ref(make(megabytes)))
        assert make(megabytes) is earlier[-1]()


def test_the_least_recently_used_result_goes_first():
    make = cached(Held)
    first, second = make(40), make(41)
    for megabytes in (40, 42, 43):
        make(megabytes)
    assert (make(40) is first, make(41) is second) == (True, False)


def test_viewers_who_ask_at_once_share_one_computation():
    calls = []

    @cached
    def make(megabytes):
        calls.append(megabytes)
        time.sleep(0.05)
        return Held(megabytes)

    with ThreadPoolExecutor(4) as viewers:
        results = list(viewers.map(make, [500] * 4))
    assert (calls, len(set(map(id, results)))) == ([500], 1)
