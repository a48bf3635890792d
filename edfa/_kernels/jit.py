"""How kernels are compiled.

Reference counting is off, since it costs far more than a small kernel's own work. A kernel therefore
allocates nothing and returns only scalars: its caller supplies every buffer. Kernels check no bounds
and release the interpreter lock.

This module, `pipeline` and `by_reference` use numba's private parts. `tests/test_dependencies.py` says which of them
an upgrade has moved.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from edfa._kernels.pipeline import InnerCompiler, KernelCompiler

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
        try:
            return self._load_overload(sig, target_context)
        except Exception:  # unpickling a file that a crash or a full disk cut short may raise anything
            with suppress(OSError):
                self.flush()
            return None  # numba then compiles the function again

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):  # the code runs just as well if it cannot be kept
            super().save_overload(sig, data)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk."""
    # numba's cache misses changes to a callee in another file, so every source is part of the name.
    function.__qualname__ += f"_{_DIGEST}"
    compiled = numba.njit(pipeline_class=KernelCompiler, **_OPTIONS)(function)
    with suppress(RuntimeError):  # there is no folder that the cache could be written to
        compiled._cache = _QuickCache(function)
    return compiled


def inner(function: Function) -> Function:
    """Compile a function that only kernels call, which spares the slow build of a Python wrapper."""
    return _for_kernels(function, forceinline=False)


def inline(function: Function) -> Function:
    """Like `inner`, for a function so small that calling it would cost more than its body."""
    return _for_kernels(function, forceinline=True)


def _for_kernels(function: Function, forceinline: bool) -> Function:
    options = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": forceinline}
    compiled = numba.njit(pipeline_class=InnerCompiler, **options)(function)
    # To numba each constant is a type of its own, for which it would compile the function again.
    template = compiled.get_call_template
    compiled.get_call_template = lambda given, named: template(tuple(map(numba.types.unliteral, given)), named)
    return compiled


# Converts a stored index to 64 bits. numba compiles a callee again for each integer type that it is given.
as_int: Callable[[int], int] = numba.int64


def record(floats: str, integers: str = "", integer: str = "i8", unsigned: str = "") -> np.dtype:
    """Make the type of a record from the names of its fields, which are separated by spaces."""
    groups = (floats, "f8"), (integers, integer), (unsigned, "u8")
    return np.dtype([(name, kind) for names, kind in groups for name in names.split()], align=True)
