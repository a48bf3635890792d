"""Holds the viewer's choices on the Solve page, and converts them to and from a link."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from edfa.algorithms import registry
from edfa.model.errors import InputError
from edfa.player.standalone import MOST_LANES
from edfa.search.algorithm import Algorithm
from edfa.search.budget import LIMITS, Budget
from edfa.search.run import OBJECTIVE, SEED
from edfa.search.settings import Setting, settings_of
from edfa.ui.server.catalogue import find_key, instance_for, is_upload
from edfa.ui.server.runs import Request
from edfa.ui.widgets.address import STREAMLITS_KEYS, pairs_of


class Lane(NamedTuple):
    """An algorithm with its settings, and the registered name from which it was made."""

    name: str
    algorithm: Algorithm

    @classmethod
    def read(cls, text: str) -> "Lane":
        """Read a name with any settings, such as "HR-OF:gamma=0.5"."""
        name, colon, settings = text.partition(":")
        name = f"{name.strip()}+" if name.endswith(" ") and name.strip() else name  # A bare + in a link is a space.
        return cls(registry.registered_name(name), registry.resolve(name + colon + settings))

    @property
    def changes(self) -> dict[str, str]:
        return registry.changed_settings(self.algorithm, registry.entries()[self.name].algorithm)

    @property
    def title(self) -> str:
        return registry.spelled(self.name, self.changes)

    def with_setting(self, name: str, value: object) -> "Lane":
        """Change one setting. If that turns HR-OF into FR-OF, for example, the lane takes the new name."""
        changes: dict[str, Any] = {name: value}
        algorithm = replace(self.algorithm, **changes)
        twins = (known for known, entry in registry.entries().items() if entry.algorithm == algorithm)
        return Lane(next(twins, self.name), algorithm)


def lanes_named(*texts: str) -> tuple[Lane, ...]:
    return tuple(map(Lane.read, texts))


@dataclass(frozen=True)
class Choice:
    instance: str = "RC101"
    # FR-OF starts at random, so it has the most progress to show. With a second lane, the run becomes a race.
    lanes: tuple[Lane, ...] = field(default_factory=lambda: lanes_named("FR-OF"))
    seed: int = 1
    budget: Budget = field(default_factory=Budget)
    objective: str | None = None  # None for the instance's usual objective.
    asks_for_luck: bool = False  # whether a race is repeated with many seeds, and the tests are shown in its place
    shows_controls: bool = True

    @property
    def is_race(self) -> bool:
        return len(self.lanes) > 1

    def with_lane(self, index: int, lane: Lane) -> "Choice":
        return replace(self, lanes=(*self.lanes[:index], lane, *self.lanes[index + 1 :]))

    def requests(self) -> list[Request]:
        instance = instance_for(self.instance)
        return [
            Request(instance, lane.algorithm, self.seed, self.budget, self.objective, title=lane.title)
            for lane in self.lanes
        ]


def to_link(choice: Choice) -> dict[str, str]:
    first, *others = choice.lanes
    link = {
        "instance": choice.instance,
        "algorithm": first.name,
        **first.changes,
        "versus": "\n".join(lane.title for lane in others) or None,
        "seed": str(choice.seed),
        "objective": choice.objective,
        **{name: f"{value:.12g}" for name, value in choice.budget.limits().items()},
        "luck": "1" if choice.asks_for_luck and others else None,
        "controls": None if choice.shows_controls else "0",
    }
    return {key: value for key, value in link.items() if value is not None}


def from_link(link: Mapping[str, str]) -> tuple[Choice, list[str]]:
    """Return the choice that a link makes, and a message for each part of the link that had to be ignored."""
    choice, faults = Choice(), []
    if is_upload(link.get("instance", "")):
        choice = replace(choice, lanes=lanes_named(registry.DEFAULT))
    for key, text in sorted(pairs_of(link), key=lambda pair: pair[0] != "algorithm"):
        try:
            choice = _apply(choice, key, text)
        except InputError as error:
            faults.append(str(error))
    return choice, faults


def _apply(choice: Choice, key: str, text: str) -> Choice:
    limits = {limit.name: limit for limit in LIMITS}
    if key == "instance":
        return replace(choice, instance=find_key(text))
    if key == "algorithm":
        return choice.with_lane(0, Lane.read(text))
    if key == "versus":
        if len(choice.lanes) == MOST_LANES:
            raise InputError(f"A race has at most {MOST_LANES} lanes, so {text[:40]!r} is left out.")
        return replace(choice, lanes=(*choice.lanes, Lane.read(text)))
    if key == "luck":
        return replace(choice, asks_for_luck=Setting(key, bool).parse(text))
    if key == "controls":
        return replace(choice, shows_controls=Setting(key, bool).parse(text))
    if key == "seed":
        return replace(choice, seed=SEED.parse(text))
    if key == "objective":
        return replace(choice, objective=OBJECTIVE.parse(text))
    if key in limits:
        return replace(choice, budget=replace(choice.budget, **{key: limits[key].parse(text)}))
    if key in STREAMLITS_KEYS:
        return choice
    first = choice.lanes[0]
    changed = registry.configure(first.name, {key: text})
    name = next(rule.name for rule in settings_of(changed) if rule.name == key.strip().replace("-", "_"))
    return choice.with_lane(0, first.with_setting(name, getattr(changed, name)))
