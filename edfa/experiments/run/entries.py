"""An experiment's entries: algorithms with labels and settings, some of them swept."""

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


def labelled(entries: Entries, budget: Budget) -> dict[str, Algorithm]:
    """The algorithms by label, each with the settings that it runs with under this budget."""
    if isinstance(entries, Mapping):
        return {str(label): _under(budget, registry.resolve(entry)) for label, entry in entries.items()}
    found: dict[str, Algorithm] = {}
    for entry in [entries] if isinstance(entries, str) else entries:
        for label, given in _expand(entry) if isinstance(entry, str) else [("", registry.resolve(entry))]:
            algorithm = _under(budget, given)
            if not label:
                label = registry.name_of(given)
                label = _stating_early_stop(label, budget) if algorithm == given else label
            if found.setdefault(label, algorithm) != algorithm:
                raise SettingError(f"The label {label!r} is used for two different settings.")
    return found


def as_typed(label: str, settings: str, budget: Budget) -> str:
    """The entry to type, under this budget, to get an algorithm with this label and exactly these settings."""
    with suppress(SettingError):  # the label is a name that the user chose
        if labelled([label], budget) == {label: registry.resolve(settings)}:
            return label
    entry = _stating_early_stop(settings, budget)
    is_spelled_out = label == settings or (":" in label and named_settings([label]))
    return entry if is_spelled_out else f"{label.replace(':', ' ')}={entry}"


def _under(budget: Budget, algorithm: Algorithm) -> Algorithm:
    """With a limit, every algorithm runs until the limit. With no limit, each stops by its own rule."""
    return algorithm._without_early_stop() if budget else algorithm


def _stating_early_stop(settings: str, budget: Budget) -> str:
    """The text of `registry.name_of`, plus any default stopping rule that a limit would turn off if left unstated."""
    try:
        algorithm = registry.resolve(settings)
    except SettingError:  # the user's own class, which is not registered
        return settings
    for name, value in registry.changed_settings(algorithm, _under(budget, algorithm)).items():
        settings += f"{',' if ':' in settings else ':'}{name}={value}"
    return settings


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
