"""The bundled instances and their best-known results."""

import csv
import re
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

from edfa.io.bundle import BUNDLE
from edfa.io.interpret.options import Options
from edfa.io.interpret.reader import interpret, parse
from edfa.model.errors import InstanceError
from edfa.model.instance import Instance

FOLDER = BUNDLE / "sample_instances"
CLASSES = ("C1", "C2", "R1", "R2", "RC1", "RC2")
SMALLER_SIZES = (25, 50)


class BestKnown(NamedTuple):
    vehicles: int
    distance: float


@cache
def solomon_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in FOLDER.glob("[CR]*[0-9].txt") if "_" not in path.stem))


@cache
def names() -> tuple[str, ...]:
    """Solomon's 56, the 200-customer instances, then Solomon's smaller versions such as `R101.25`."""
    larger = sorted(path.stem for path in FOLDER.glob("*_2_*.txt"))
    smaller = [f"{name}.{size}" for size in SMALLER_SIZES for name in solomon_names()]
    return (*solomon_names(), *larger, *smaller)


def is_sample(name: str) -> bool:
    return name.upper() in names()


@lru_cache(maxsize=200)
def sample(name: str) -> Instance:
    if not is_sample(name):
        raise InstanceError(f"There is no bundled instance {name[:40]!r}. Try R101, RC208, C101.25 or C1_2_1.")
    stem, _, size = name.upper().partition(".")
    whole = interpret(parse((FOLDER / f"{stem}.txt").read_bytes()), stem, Options()).instance
    assert whole is not None
    if not size:
        return whole
    first_ones = whole.without(range(int(size) + 1, whole.customers + 1))
    return replace(first_ones, name=name.upper(), left_out=(), _absent=())


def class_of(name: str) -> str:
    """Solomon's class, such as RC1, of a benchmark instance. Any other instance is a class of its own."""
    match = re.fullmatch(r"(R?C[12]|R[12])(\d\d(\.\d+)?|_\d+_\d+)", name.upper())
    return match[1] if match else name


@cache
def best_known_table() -> dict[str, BestKnown]:
    with (FOLDER / "best_known.csv").open(newline="") as file:
        return {row["name"]: BestKnown(int(row["vehicles"]), float(row["distance"])) for row in csv.DictReader(file)}


def best_known(instance: Instance, objective: str = "vehicles") -> BestKnown | None:
    """The record for a bundled instance. A different problem under the same name has none.

    The records put vehicles first, so they are no mark for a run by distance alone.
    """
    if objective != "distance" and is_sample(instance.name) and sample(instance.name).digest == instance.digest:
        return best_known_table().get(instance.name.upper())
    return None
