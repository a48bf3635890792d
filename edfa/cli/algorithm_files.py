"""Loads a user's algorithms from .py files. Only the command line runs such a file, never the dashboard."""

import re
import runpy
import sys
import traceback
from functools import cache
from pathlib import Path

from edfa.algorithms import registry
from edfa.model.errors import SettingError
from edfa.model.words import listing
from edfa.search.algorithm import Algorithm

# An entry is label=FILE.py:Class:settings, and only the file is required.
_ENTRY = re.compile(r"(?P<label>[^=:]*=)?(?P<path>[^=]+?\.py)(?::(?P<name>\w+))?(?P<settings>:.*)?", re.DOTALL)


def with_registered_name(entry: str) -> str:
    """If the entry names a file, register the file's algorithm, and return the entry with that algorithm's name."""
    match = _ENTRY.fullmatch(entry)
    if not match:
        return entry
    path = Path(match["path"]).expanduser()
    kinds = _classes_in(path.resolve())
    name = match["name"] or (next(iter(kinds)) if len(kinds) == 1 else None)
    if name not in kinds:
        raise SettingError(f"{path} has {listing(kinds)}. Choose so: {path}:{next(iter(kinds))}")
    try:
        algorithm = kinds[name]()
    except TypeError as error:
        raise SettingError(f"Each setting of {name} in {path} needs a default: {error}.") from None
    registry.register(name, algorithm)
    return f"{match['label'] or ''}{name}{match['settings'] or ''}"


def file_of(entry: str) -> str | None:
    return match["path"] if (match := _ENTRY.fullmatch(entry)) else None


@cache
def _classes_in(path: Path) -> dict[str, type[Algorithm]]:
    if not path.is_file():
        raise SettingError(f"There is no file {path}.")
    sys.path.append(str(path.parent))  # for the modules beside it, in the workers too
    # No worker can import a module of this name, and so each is sent the classes themselves.
    module = f"<{path.stem}>"
    try:
        names = runpy.run_path(str(path), run_name=module)
    except Exception as error:  # a researcher's own code may raise anything
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        place = f", line {lines[-1]}" if lines else ""
        raise SettingError(f"{path}{place}: {type(error).__name__}: {error}") from None
    kinds = {
        value.__name__: value
        for value in names.values()
        if isinstance(value, type) and issubclass(value, Algorithm) and value.__module__ == module
    }
    if not kinds:
        raise SettingError(f"{path} defines no subclass of edfa.Algorithm.")
    return kinds
