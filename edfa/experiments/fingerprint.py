"""Digests of the code that decides what a run finds. A stored run is reused only by the very same code."""

import hashlib
import inspect
import sys
from functools import cache
from pathlib import Path

from edfa.search.algorithm import Algorithm

PACKAGE = Path(__file__).parent.parent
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
    try:
        return inspect.getsource(kind if kind.__module__ == "__main__" else sys.modules[kind.__module__])
    except (OSError, TypeError, KeyError):  # typed at a prompt or in a notebook
        return f"{kind.search.__code__.co_code!r} {kind.search.__code__.co_names} {kind.search.__code__.co_consts}"
