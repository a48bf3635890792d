"""Reads and writes an experiment's entries. An entry is an algorithm with a label and settings.

An entry such as `HR-OF:gamma=0.8/0.9` is a sweep, which stands for one algorithm for each value.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import product

from edfa.algorithms import registry
from edfa.model.errors import SettingError
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget

Entries = Iterable[str | Algorithm] | Mapping[str, str | Algorithm]

_SETTING = re.compile(r"[:, ](\w{1,80})=([^, ]*)")
_LONG_LABEL = 24  # characters


def algorithms_by_label(entries: Entries, budget: Budget) -> dict[str, Algorithm]:
    """Return the entries' algorithms, each with the settings that it runs with under this budget."""
    if isinstance(entries, Mapping):
        return {str(label): _for_budget(budget, registry.resolve(entry)) for label, entry in entries.items()}
    found: dict[str, Algorithm] = {}
    for entry in [entries] if isinstance(entries, str) else entries:
        for label, given in _expand(entry) if isinstance(entry, str) else [("", registry.resolve(entry))]:
            algorithm = _for_budget(budget, given)
            if not label:
                label = registry.name_of(given)
                label = _with_stopping_rule(label, budget) if algorithm == given else label
            if found.setdefault(label, algorithm) != algorithm:
                raise SettingError(f"The label {label!r} is used for two different settings.")
    return found


def as_typed(label: str, settings: str, budget: Budget) -> str:
    """Return the text that a user types, under this budget, to get this label and exactly these settings."""
    with suppress(SettingError):  # the label is a name that the user chose
        if algorithms_by_label([label], budget) == {label: registry.resolve(settings)}:
            return label
    entry = _with_stopping_rule(settings, budget)
    is_spelled_out = label == settings or (":" in label and named_settings([label]))
    return entry if is_spelled_out else f"{label.replace(':', ' ')}={entry}"


def _for_budget(budget: Budget, algorithm: Algorithm) -> Algorithm:
    """With a limit, every algorithm runs until the limit. With no limit, each stops by its own rule."""
    return algorithm._without_early_stop() if budget else algorithm


def _with_stopping_rule(settings: str, budget: Budget) -> str:
    """Add an algorithm's default stopping rule to its text, if a limit would otherwise turn that rule off."""
    try:
        algorithm = registry.resolve(settings)
    except SettingError:  # the user's own class, which is not registered
        return settings
    for name, value in registry.changed_settings(algorithm, _for_budget(budget, algorithm)).items():
        settings += f"{',' if ':' in settings else ':'}{name}={value}"
    return settings


def _expand(entry: str) -> Iterator[tuple[str, Algorithm]]:
    """Yield each label and algorithm of `label=NAME:a=1/2,b=3`. The label and the settings are optional."""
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


def named_settings(texts: Iterable[str]) -> list[str]:
    """Return the names of the settings that appear in these labels or entries."""
    return list(dict.fromkeys(name for text in texts for name, _ in _SETTING.findall(text)))


def without_settings(text: str, names: Iterable[str]) -> str:
    dropped = set(names)
    kept = [f"{name}={value}" for name, value in _SETTING.findall(text) if name not in dropped]
    return " ".join([_SETTING.sub("", text), *kept])


def short_labels(labels: Iterable[str]) -> dict[str, str]:
    """Return a short form of each label. A long label loses the settings that all labels of its name share."""
    families: dict[str, list[str]] = {}
    for label in labels:
        families.setdefault(_SETTING.sub("", label), []).append(label)
    short = {}
    for family in families.values():
        shared = set.intersection(*(set(_SETTING.findall(label)) for label in family))
        can_shorten = shared and len(family) > 1 and max(map(len, family)) > _LONG_LABEL
        for label in family:
            short[label] = without_settings(label, dict(shared)) if can_shorten else label
    return short if len(set(short.values())) == len(short) else {label: label for label in short}
