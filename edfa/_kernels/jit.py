"""How kernels are compiled.

Reference counting is off, since it costs far more than a small kernel's own work. A kernel therefore
allocates nothing and returns only scalars: its caller supplies every buffer. Kernels check no bounds
and release the interpreter lock.
"""

import hashlib
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

# A numpy array as kernels see it. Most hold records, whose fields a kernel reads as attributes.
Array = Any

_OPTIONS = {"_nrt": False, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def _source_digest() -> str:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    return hashlib.sha256(sources + repr(numba.config.BOUNDSCHECK).encode()).hexdigest()[:10]


_DIGEST = _source_digest()


class _QuickCache(FunctionCache):
    """Loads machine code without first importing numba's whole compiler, which adds a second to each start."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk."""
    # numba's cache misses changes to a callee in another file, so every source is part of the name.
    function.__qualname__ += f"_{_DIGEST}"
    compiled = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # there is no folder that the cache could be written to
        compiled._cache = _QuickCache(function)
    return compiled


def inner(function: Function) -> Function:
    """Compile a function that only kernels call, which spares the slow build of a Python wrapper."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def inline(function: Function) -> Function:
    """Like `inner`, for a function so small that passing its arrays would cost more than its body."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


# Widens a stored index. numba compiles a callee again for each integer type that it is given.
as_int: Callable[[int], int] = numba.int64


class _SearchClock(event.Listener):
    """A clock that stands still while kernels are compiled or loaded, so that budgets exclude that."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._halted_at = 0.0
        self._lost = 0.0

    def on_start(self, _event: object) -> None:
        with self._lock:
            if not self._depth:
                self._halted_at = time.perf_counter()
            self._depth += 1

    def on_end(self, _event: object) -> None:
        with self._lock:
            if self._depth == 1:
                self._lost += time.perf_counter() - self._halted_at
            self._depth = max(self._depth - 1, 0)

    def now(self) -> float:
        with self._lock:
            return (self._halted_at if self._depth else time.perf_counter()) - self._lost

    def halted_for(self) -> float:
        """Seconds for which the present compilation has run, or 0."""
        with self._lock:
            return time.perf_counter() - self._halted_at if self._depth else 0.0


clock = _SearchClock()
event.register("numba:compiler_lock", clock)

COMPILING = (
    "Compiling the solver to machine code for this computer. That happens only once after installing, "
    "and takes up to half a minute."
)
