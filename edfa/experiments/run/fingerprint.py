"""Digests of the code that decides what a run finds. A stored run is reused only by the very same code."""

import dis
import hashlib
import inspect
import sys
from contextlib import suppress
from functools import cache
from numbers import Number
from pathlib import Path
from types import CodeType, FunctionType

import numpy as np

from edfa.search.algorithm import Algorithm

PACKAGE = Path(__file__).parents[2]
_NOT_CODE = ("__doc__", "__module__", "__firstlineno__", "__slotnames__")
_SEARCH_FOLDERS = ("model", "_kernels", "search", "algorithms")


@cache
def search_digest(package: Path = PACKAGE) -> str:
    """Of EDFA's own search. Line ends do not count, so that Windows and Linux agree."""
    digest = hashlib.sha256()
    for folder in _SEARCH_FOLDERS:
        for path in sorted((package / folder).rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()[:16]


def own_source(algorithm: Algorithm) -> str:
    """The code of an algorithm from outside EDFA."""
    kind = type(algorithm)
    if kind.__module__.startswith("edfa."):
        return ""
    if kind.__module__ != "__main__" and kind.__module__ in sys.modules:
        with suppress(OSError, TypeError):
            return inspect.getsource(sys.modules[kind.__module__])
    return _spelled_out(kind, kind.__module__, set())


def _spelled_out(value: object, module: str, seen: set[int]) -> str:
    """A class from a script or a notebook, with the functions and constants that it uses there.

    The rest of such a module is left out, or a change to a chart would have every run done again.
    """
    if isinstance(value, str | bytes | Number | np.ndarray):
        return repr(value.tolist() if isinstance(value, np.ndarray) else value)
    if isinstance(value, set | frozenset):
        return repr(sorted(_spelled_out(member, module, seen) for member in value))
    parts: list[object] = []
    if isinstance(value, tuple | list | dict):
        parts = list(value.items() if isinstance(value, dict) else value)
    elif isinstance(value, CodeType):
        parts = [value.co_code, value.co_names, value.co_consts]
    elif isinstance(value, property):
        parts = [value.fget]
    elif getattr(value, "__module__", None) == module and id(value) not in seen:
        seen.add(id(value))
        if isinstance(value, type):
            parts = [value.__bases__, *(member for name, member in vars(value).items() if name not in _NOT_CODE)]
        elif isinstance(function := inspect.unwrap(value), FunctionType):  # type: ignore[arg-type]
            used = [function.__globals__.get(name) for name in _names_in(function.__code__)]
            parts = [function.__code__, function.__defaults__, function.__kwdefaults__, used]
    return f"({','.join(_spelled_out(part, module, seen) for part in parts)})"


def _names_in(code: CodeType) -> list[str]:
    """The global names that it reads."""
    names = [step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"]
    return names + [name for part in code.co_consts if isinstance(part, CodeType) for name in _names_in(part)]
