"""An experiment's design: instances x algorithm settings x seeds."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product

from edfa.algorithms import registry
from edfa.io import samples
from edfa.io.loading import load
from edfa.model.errors import SettingError
from edfa.model.instance import Instance
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.settings import Setting

RUNS = Setting("runs", int, "Runs of each algorithm on each instance, with the seeds 1, 2, 3 and so on.", 1, 10_000)
MAX_RUNS = 1_000_000


@dataclass(frozen=True)
class Design:
    instances: tuple[Instance, ...]
    algorithms: dict[str, Algorithm]  # by label
    runs: int
    budget: Budget

    @property
    def size(self) -> int:
        return len(self.instances) * len(self.algorithms) * self.runs


def make_design(
    instances: Iterable[str | os.PathLike[str] | Instance],
    entries: Iterable[str | Algorithm] | Mapping[str, str | Algorithm],
    runs: int,
    budget: Budget,
    read: Callable[[str], Instance] = load,
) -> Design:
    design = Design(_instances(instances, read), _labelled(entries), RUNS.validate(runs), budget)
    if not design.size:
        raise SettingError("An experiment needs at least one instance and one algorithm.")
    if design.size > MAX_RUNS:
        raise SettingError(f"The experiment has {design.size:,} runs, and the limit is {MAX_RUNS:,}.")
    for algorithm in design.algorithms.values():
        algorithm.prepare()
    return design


def _instances(
    sources: Iterable[str | os.PathLike[str] | Instance], read: Callable[[str], Instance]
) -> tuple[Instance, ...]:
    found: dict[str, Instance] = {}
    digests = set()
    for source in [sources] if isinstance(sources, str) else sources:
        for instance in [source] if isinstance(source, Instance) else map(read, _members(os.fspath(source))):
            if instance.digest in digests:  # the same problem twice would count double in a test
                continue
            digests.add(instance.digest)
            name = instance.name if instance.name not in found else f"{instance.name} ({instance.digest[:6]})"
            found[name] = instance if name == instance.name else replace(instance, name=name)
    return tuple(found.values())


def _members(source: str) -> list[str]:
    group = source.upper()
    return [name for name in samples.solomon_names() if group in ("SOLOMON", samples.class_of(name))] or [source]


def _labelled(entries: Iterable[str | Algorithm] | Mapping[str, str | Algorithm]) -> dict[str, Algorithm]:
    if isinstance(entries, Mapping):
        return {str(label): registry.resolve(entry) for label, entry in entries.items()}
    found: dict[str, Algorithm] = {}
    for entry in [entries] if isinstance(entries, str) else entries:
        for label, algorithm in _expand(entry) if isinstance(entry, str) else [("", registry.resolve(entry))]:
            label = label or registry.name_of(algorithm)
            if found.setdefault(label, algorithm) != algorithm:
                raise SettingError(f"The label {label!r} is used for two different settings.")
    return found


def _expand(entry: str) -> Iterator[tuple[str, Algorithm]]:
    """`label=NAME:a=1,b=2`, where the label and the settings are optional and `a=1/2/3` is a sweep."""
    head, _, settings = entry.partition(":")
    label, _, name = head.rpartition("=")
    pairs = [pair.partition("=") for pair in settings.split(",") if pair.strip()]
    sweeps = [[f"{key.strip()}={value.strip()}" for value in values.split("/")] for key, _, values in pairs]
    for count, chosen in enumerate(product(*sweeps)):
        if count == 200:
            raise SettingError("A sweep may have at most 200 combinations.")
        swept = [pair for pair, sweep in zip(chosen, sweeps, strict=True) if len(sweep) > 1]
        text = f"{registry.registered_name(name)}:{','.join(chosen)}".rstrip(":")
        yield " ".join([label.strip(), *swept]) if label else text, registry.resolve(text)
