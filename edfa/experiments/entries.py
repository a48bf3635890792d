"""An experiment's entries: algorithms with labels and settings, some of them swept."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import product

from edfa.algorithms import registry
from edfa.model.errors import SettingError
from edfa.search.algorithm import Algorithm

Entries = Iterable[str | Algorithm] | Mapping[str, str | Algorithm]

_SETTING = re.compile(r"[:, ](\w{1,80})=([^, ]*)")
_LONG_LABEL = 24  # characters


def labelled(entries: Entries) -> dict[str, Algorithm]:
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


def named_settings(texts: Iterable[str]) -> list[str]:
    """Those that any of the labels or entries spells out."""
    return list(dict.fromkeys(name for text in texts for name, _ in _SETTING.findall(text)))


def without_settings(text: str, names: Iterable[str]) -> str:
    dropped = set(names)
    kept = [f"{name}={value}" for name, value in _SETTING.findall(text) if name not in dropped]
    return " ".join([_SETTING.sub("", text), *kept])


def short_labels(labels: Iterable[str]) -> dict[str, str]:
    """Long labels lose the settings that they share with all others of the same name, and so show what differs."""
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
