"""The clock that measures a run's time budget, and the message that is shown while kernels compile."""

import math
import threading
import time

from numba.core import event

from edfa.model.problem.instance import Instance

_SAME_WAIT_SECONDS = 0.5  # kernels are compiled one by one, with gaps shorter than this


class _SearchClock(event.Listener):
    """A clock that stands still while kernels are compiled or loaded, so that budgets exclude that."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._halted_at = self._wait_began = 0.0
        self._resumed_at = -math.inf
        self._lost = 0.0

    def on_start(self, _event: object) -> None:
        with self._lock:
            if not self._depth:
                self._halted_at = time.perf_counter()
                if self._halted_at - self._resumed_at > _SAME_WAIT_SECONDS:
                    self._wait_began = self._halted_at
            self._depth += 1

    def on_end(self, _event: object) -> None:
        with self._lock:
            if self._depth == 1:
                self._resumed_at = time.perf_counter()
                self._lost += self._resumed_at - self._halted_at
            self._depth = max(self._depth - 1, 0)

    def now(self) -> float:
        with self._lock:
            return (self._halted_at if self._depth else time.perf_counter()) - self._lost

    def halted_for(self) -> float:
        """Return for how many seconds the compiler has been working without a pause, or 0 if it is idle."""
        with self._lock:
            return time.perf_counter() - self._wait_began if self._depth else 0.0


clock = _SearchClock()
event.register("numba:compiler_lock", clock)

COMPILING = (
    "Compiling the solver to machine code for this computer. That happens only once after installing, "
    "and takes 10 to 20 seconds."
)


def compiling_message(instance: Instance) -> str:
    if instance.is_plain:
        return COMPILING
    return (
        "Compiling the solver for real fleets to machine code for this computer. That happens only once after "
        "installing, and takes about half a minute."
    )
