"""Digests of the code that decides what a run finds. A stored run is reused only if these are the same."""

import ast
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
_WORDING_MODULES = ("edfa.model.explain", "edfa.model.words")  # Nothing in these may decide a result.


@cache
def search_digest(package: Path = PACKAGE) -> str:
    """Return a digest of the code of EDFA's own search.

    Comments, docstrings, messages and the layout of the code do not count. Neither does the operating system or the
    version of Python, because a Dask worker must get the same digest as the machine that sends it runs.
    """
    digest = hashlib.sha256()
    for folder in _SEARCH_FOLDERS:
        paths = {".".join(["edfa", *one.relative_to(package).parts]): one for one in (package / folder).rglob("*.py")}
        for module, path in sorted(paths.items()):
            if not module.startswith(_WORDING_MODULES):
                digest.update(_without_wording(ast.parse(path.read_bytes()), folder == "_kernels").encode())
    return digest.hexdigest()[:16]


def _without_wording(node: object, is_kernel: bool) -> str:
    """Write a syntax tree as text, without the parts that only a reader sees. Empty fields are left out too.

    Text with a space is a message. Kernels also list the names of fields in such text, so there a message must end
    with a full stop.
    """
    match node:
        case list():
            return "".join([_without_wording(item, is_kernel) for item in node])
        case ast.Name(name):
            return f"{name},"
        case ast.Expr(ast.Constant(str())):  # a docstring
            return ""
        case ast.ImportFrom(str(module)) if module.startswith(_WORDING_MODULES):
            return ""
        case ast.Raise(ast.Call(error_class)):
            return f"Raise({_without_wording(error_class, is_kernel)})"
        case ast.Constant(str(text)) if " " in text.strip() and (not is_kernel or text.endswith(".")):
            return "Message()"
        case ast.JoinedStr(parts):
            # Versions of Python split the text of an f-string differently, so its pieces are joined.
            text = "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in parts)
            if " " in text and (not is_kernel or text.endswith(".")):
                return "Message()"
            values = [part for part in parts if not isinstance(part, ast.Constant)]
            return f"Text({text!a},{_without_wording(values, is_kernel)})"
        case ast.AST():
            fields = [
                f"{name}={_without_wording(value, is_kernel)}"
                for name in node._fields
                if name != "ctx" and (value := getattr(node, name, None)) is not None and value != []
            ]
            return f"{type(node).__name__}({';'.join(fields)})"
    return f"{node!a},"


def own_source(algorithm: Algorithm) -> str:
    """Return the code of a user's own algorithm, or empty text for one of EDFA's algorithms."""
    kind = type(algorithm)
    if kind.__module__.startswith("edfa."):
        return ""
    if kind.__module__ != "__main__" and kind.__module__ in sys.modules:
        with suppress(OSError, TypeError):
            return inspect.getsource(sys.modules[kind.__module__])
    return _code_as_text(kind, kind.__module__, set())


def _code_as_text(value: object, module: str, seen: set[int]) -> str:
    """Write a class from a script or a notebook as text, with the functions and constants that it uses there.

    The rest of such a module is left out, so that a change to a chart does not repeat every run.
    """
    if isinstance(value, str | bytes | Number | np.ndarray):
        return repr(value.tolist() if isinstance(value, np.ndarray) else value)
    if isinstance(value, set | frozenset):
        return repr(sorted(_code_as_text(member, module, seen) for member in value))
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
            used = [function.__globals__.get(name) for name in _globals_read_by(function.__code__)]
            parts = [function.__code__, function.__defaults__, function.__kwdefaults__, used]
    return f"({','.join(_code_as_text(part, module, seen) for part in parts)})"


def _globals_read_by(code: CodeType) -> list[str]:
    names = [step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"]
    return names + [name for part in code.co_consts if isinstance(part, CodeType) for name in _globals_read_by(part)]
