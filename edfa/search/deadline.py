"""A limit on a run's time that, unlike a budget of seconds, does not change what the run does before it."""

import math
import threading

from edfa._kernels.clock import clock


class Deadline(threading.Event):
    """An event that counts as set once it or `stop` is set, or once the given seconds have passed."""

    def __init__(self, stop: threading.Event, seconds: float | None) -> None:
        super().__init__()
        self._stop, self._end = stop, clock.now() + (seconds or math.inf)

    def is_set(self) -> bool:
        return super().is_set() or self._stop.is_set() or clock.now() > self._end
