"""Loads the benchmark instances, by name and by class. Those of over 200 customers are downloaded on first use."""

import re
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

from edfa.io import downloads
from edfa.io.bundle import SAMPLES
from edfa.io.reader import interpret, parse
from edfa.io.reader.options import Options
from edfa.io.records import best_known
from edfa.io.text.files import read_bytes
from edfa.model.errors import InstanceError
from edfa.model.problem.instance import Instance

CLASSES = ("C1", "C2", "R1", "R2", "RC1", "RC2")
SMALLER_SIZES = (25, 50)
HOMBERGER_SIZES = (200, 400, 600, 800, 1000)
_SETS = {"solomon": "Solomon's {count} instances", "homberger": "Gehring and Homberger's {count} instances"}
_MOST_BUNDLED = 200  # customers


@cache
def solomon_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in SAMPLES.glob("[CR]*[0-9].txt") if "_" not in path.stem))


@cache
def sizes() -> dict[str, int]:
    """Return each instance's number of customers: Solomon's first, then Gehring and Homberger's, then `R101.25` etc."""
    larger = {
        f"{kind}_{size // 100}_{number}": size
        for size in HOMBERGER_SIZES
        for kind in CLASSES
        for number in range(1, 11)
    }
    smaller = {f"{name}.{size}": size for size in SMALLER_SIZES for name in solomon_names()}
    return dict.fromkeys(solomon_names(), 100) | larger | smaller


@cache
def groups() -> dict[str, list[str]]:
    """Return the instances' names for each whole set, such as `solomon` or `homberger-400`, and then for each class."""
    found: dict[str, list[str]] = {}
    for name, size in sizes().items():
        if size in HOMBERGER_SIZES:
            found.setdefault(f"homberger-{size}", []).append(name)
        else:
            found.setdefault("solomon" if size == 100 else f"solomon-{size}", []).append(name)
    found["homberger"] = [name for name, size in sizes().items() if size in HOMBERGER_SIZES]
    for name in sizes():
        found.setdefault(class_of(name), []).append(name)
    return found


def members(group: str) -> list[str]:
    """Return the names in a set or a class, or an empty list if there is no such group."""
    return groups().get(group.lower()) or groups().get(group.upper(), [])


def grouped(names: list[str]) -> list[str]:
    """Replace the names that make up a whole set or class by the name of that group."""
    for group, inside in sorted(groups().items(), key=lambda item: -len(item[1])):
        if set(inside) <= set(names):
            names = list(dict.fromkeys(group if name in inside else name for name in names))
    return names


def ungrouped(names: list[str]) -> list[str]:
    """Replace the name of each set or class by the names of its members."""
    return [member for name in names for member in members(name) or [name]]


def group_words(name: str) -> str:
    """Return what a sentence calls a set, a class or one instance."""
    if name not in groups():
        return name
    family, _, size = name.partition("-")
    if family not in _SETS:
        return f"class {name}"
    words = _SETS[family].format(count=len(members(name)))
    return f"{words} of {int(size):,} customers" if size else words


def class_of(name: str) -> str:
    """Return a benchmark instance's class with its size, such as R1, R1.25 or R1_2. Other names stay as they are."""
    match = re.fullmatch(r"(R?C[12]|R[12])(?:\d\d(\.\d+)?|(_\d+)_\d+)", name.upper())
    return "".join(filter(None, match.groups())) if match else name


def is_sample(name: str) -> bool:
    return name.upper() in sizes()


def is_bundled(name: str) -> bool:
    return is_sample(name) and sizes()[name.upper()] <= _MOST_BUNDLED


def not_yet_downloaded(names: list[str]) -> list[str]:
    return [name for name in names if is_sample(name) and not is_bundled(name) and not downloads.find(name)]


def sample(name: str) -> Instance:
    if not is_sample(name):
        raise InstanceError(
            f"There is no bundled instance {name[:40]!r}, nor one to download. Try R101, C101.25 or C1_4_1."
        )
    return _bundled(name.upper()) if is_bundled(name) else _downloaded(name.upper())


@lru_cache(maxsize=250)
def _bundled(name: str) -> Instance:
    stem, _, size = name.partition(".")
    whole = _read(SAMPLES / f"{stem}.txt", stem)
    if not size:
        return whole
    first_ones = whole.without(range(int(size) + 1, whole.customers + 1))
    return replace(first_ones, name=name, left_out=(), origin=replace(first_ones.origin, absent_numbers=()))


@lru_cache(maxsize=8)
def _downloaded(name: str) -> Instance:
    """Read a downloaded instance and check its numbers, because the user may have put another file there."""
    if not downloads.find(name):
        downloads.fetch([name])
    path = downloads.find(name)
    assert path is not None
    advice = f"{path} is damaged, or is not the published {name}. Delete it, and it is downloaded again."
    try:
        instance = _read(path, name)
    except InstanceError:
        raise InstanceError(advice) from None
    if best_known(instance) is None:
        raise InstanceError(advice)
    return instance


def _read(path: Path, name: str) -> Instance:
    instance = interpret(parse([(name, read_bytes(path))], Options()), name, Options()).instance
    if instance is None:
        raise InstanceError(f"{path} is not a benchmark instance.")
    return instance
