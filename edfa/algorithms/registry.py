"""The names of the algorithms, and the conversion between an algorithm and its name with settings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import entry_points
from typing import NamedTuple

from edfa.algorithms.paper.firefly import Firefly
from edfa.algorithms.paper.i1 import I1
from edfa.algorithms.plus import EdfaPlus
from edfa.algorithms.rivals.annealing import Annealing
from edfa.algorithms.rivals.bat import Bat
from edfa.algorithms.rivals.genetic import Genetic
from edfa.algorithms.rivals.golden_ball import GoldenBall
from edfa.algorithms.rivals.pyvrp_peer import PyVRP
from edfa.model.errors import SettingError
from edfa.search.algorithm import Algorithm
from edfa.search.settings import settings_of

DEFAULT = "EDFA+"


class Entry(NamedTuple):
    algorithm: Algorithm
    summary: str


_BUILT_IN = {
    "HR-OF": Entry(Firefly(), "half-random start, keeps the best successor"),
    "HR-HD": Entry(Firefly(selection="hamming"), "half-random start, chooses by Hamming distance"),
    "FR-OF": Entry(Firefly(good_share=0.0), "fully random start, keeps the best successor"),
    "FR-HD": Entry(Firefly(good_share=0.0, selection="hamming"), "fully random start, chooses by Hamming distance"),
    "EDFA+": Entry(EdfaPlus(), "the strongest: fireflies copy from each other"),
    "I1": Entry(I1(), "Solomon's insertion heuristic, with no search"),
    "SA": Entry(Annealing(), "simulated annealing"),
    "GA": Entry(Genetic(), "a genetic algorithm"),
    "Bat": Entry(Bat(), "the discrete Bat Algorithm"),
    "GoldenBall": Entry(GoldenBall(), "the Golden Ball algorithm, with teams of plans"),
    "PyVRP": Entry(PyVRP(), "a leading open-source solver (installed separately)"),
}


@dataclass(frozen=True, kw_only=True)
class _Broken(Algorithm):
    """This package could not be loaded."""

    faults: tuple[str, ...] = ()

    def prepare(self) -> None:
        raise SettingError(*self.faults)


@cache
def entries() -> dict[str, Entry]:
    """Return the built-in algorithms, and those that packages offer under the entry point `edfa.algorithms`."""
    found = dict(_BUILT_IN)
    for point in entry_points(group="edfa.algorithms"):
        try:
            loaded = point.load()
            algorithm = loaded() if isinstance(loaded, type) else loaded
            if not isinstance(algorithm, Algorithm):
                raise TypeError("it is not an edfa.Algorithm")
        except Exception as error:  # one broken package must not take the others with it
            algorithm = _Broken(faults=(f"{point.name} ({point.value}) could not be loaded: {error}",))
        name = re.sub(r"[:=,]", "-", point.name)
        if name.lower() not in map(str.lower, found):
            found[name] = _entry(algorithm)
    return found


def register(name: str, algorithm: Algorithm) -> None:
    """Add an algorithm under a name, for this process only."""
    for known, entry in entries().items():
        if known.lower() == name.lower() and entry.algorithm != algorithm:
            raise SettingError(f"There is another algorithm called {known} already. Give your class a name of its own.")
    entries()[name] = _entry(algorithm)


def _entry(algorithm: Algorithm) -> Entry:
    return Entry(algorithm, (algorithm.__doc__ or "").strip().partition("\n")[0])


def registered_name(name: str) -> str:
    """Return the name as the registry spells it."""
    for known in entries():
        if known.lower() == name.strip().lower():
            return known
    if name.endswith(".py"):
        raise SettingError(
            "Only the command line runs a .py file. In Python, import its class and pass objects, "
            "such as {'few': Mine(kicks=1), 'many': Mine(kicks=9)}."
        )
    raise SettingError(f"There is no algorithm {name[:40]!r}. Choose from {', '.join(entries())}.")


def configure(name: str, texts: Mapping[str, str]) -> Algorithm:
    """Return a registered algorithm with some settings changed. Their values are given as text."""
    name = registered_name(name)
    algorithm = entries()[name].algorithm
    rules = {rule.name: rule for rule in settings_of(algorithm)}
    changes = {}
    for key, text in texts.items():
        rule = rules.get(key.strip().replace("-", "_"))
        if rule is None:
            raise SettingError(f"{name} has no setting {key[:40]!r}. It has: {', '.join(rules) or 'none'}.")
        changes[rule.name] = rule.parse(text)
    return replace(algorithm, **changes)


def resolve(algorithm: str | Algorithm) -> Algorithm:
    """Return the algorithm that a name stands for. The name may carry settings: `HR-OF:gamma=0.9,population=20`."""
    if isinstance(algorithm, Algorithm):
        return algorithm
    if not isinstance(algorithm, str):
        raise SettingError(f"An algorithm is a name or an object such as edfa.Firefly(), not {algorithm!r}.")
    name, _, settings = algorithm.partition(":")
    pairs = (pair.partition("=") for pair in settings.split(",") if pair.strip())
    return configure(name, {key: text for key, _, text in pairs})


def name_of(algorithm: Algorithm) -> str:
    """Return the nearest registered name, followed by the settings that differ, as `resolve` reads them."""
    relatives = {name: entry.algorithm for name, entry in entries().items() if type(entry.algorithm) is type(algorithm)}
    options = [(name, changed_settings(algorithm, other)) for name, other in relatives.items()]
    unregistered = (type(algorithm).__name__, changed_settings(algorithm, type(algorithm)))
    return spelled(*min(options, key=lambda option: len(option[1]), default=unregistered))


def spelled(name: str, changes: Mapping[str, str]) -> str:
    return f"{name}:{','.join(f'{key}={text}' for key, text in changes.items())}" if changes else name


def changed_settings(algorithm: Algorithm, original: object) -> dict[str, str]:
    values = {rule.name: getattr(algorithm, rule.name) for rule in settings_of(algorithm)}
    return {name: str(value) for name, value in values.items() if value != getattr(original, name)}
