"""Holds the viewer's choices on the Solve page, and converts them to and from a link."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from edfa.algorithms import registry
from edfa.model.errors import InputError
from edfa.search.algorithm import Algorithm
from edfa.search.budget import LIMITS, Budget
from edfa.search.run import OBJECTIVE, SEED
from edfa.search.settings import settings_of
from edfa.ui.server.catalogue import find_key, is_upload
from edfa.ui.widgets.address import STREAMLITS_KEYS


@dataclass(frozen=True)
class Choice:
    instance: str = "RC101"
    name: str = "FR-OF"  # This algorithm starts at random, so it has the most progress to show.
    algorithm: Algorithm = field(default_factory=lambda: registry.resolve("FR-OF"))
    seed: int = 1
    budget: Budget = field(default_factory=Budget)
    objective: str | None = None  # None for the instance's usual objective.

    def with_algorithm(self, name: str) -> "Choice":
        name = registry.registered_name(name)
        return replace(self, name=name, algorithm=registry.resolve(name))


def to_link(choice: Choice) -> dict[str, str]:
    objective = {} if choice.objective is None else {"objective": choice.objective}
    return {
        "instance": choice.instance,
        "algorithm": choice.name,
        "seed": str(choice.seed),
        **objective,
        **{name: f"{value:.12g}" for name, value in choice.budget.limits().items()},
        **registry.changed_settings(choice.algorithm, registry.entries()[choice.name].algorithm),
    }


def from_link(link: Mapping[str, str]) -> tuple[Choice, list[str]]:
    """Return the choice that a link makes, and a message for each part of the link that had to be ignored."""
    choice, faults = Choice(), []
    if is_upload(link.get("instance", "")):
        choice = choice.with_algorithm(registry.DEFAULT)
    for key in sorted(link, key=lambda key: key != "algorithm"):
        try:
            choice = _apply(choice, key, link[key])
        except InputError as error:
            faults.append(str(error))
    return choice, faults


def _apply(choice: Choice, key: str, text: str) -> Choice:
    limits = {limit.name: limit for limit in LIMITS}
    if key == "instance":
        return replace(choice, instance=find_key(text))
    if key == "algorithm":
        # A bare + in a link is a space.
        return choice.with_algorithm(f"{text.strip()}+" if text.endswith(" ") else text)
    if key == "seed":
        return replace(choice, seed=SEED.parse(text))
    if key == "objective":
        return replace(choice, objective=OBJECTIVE.parse(text))
    if key in limits:
        return replace(choice, budget=replace(choice.budget, **{key: limits[key].parse(text)}))
    if key in STREAMLITS_KEYS:
        return choice
    changed = registry.configure(choice.name, {key: text})
    name = next(rule.name for rule in settings_of(changed) if rule.name == key.strip().replace("-", "_"))
    return replace(choice, algorithm=replace(choice.algorithm, **{name: getattr(changed, name)}))
