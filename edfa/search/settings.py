"""Settings that describe and validate themselves. Widgets, flags and links are derived from them."""

import dataclasses
import inspect
import math
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeVar

from edfa.model.errors import SettingError

Value = TypeVar("Value", bool, int, float, str)

_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class Unstated(int):
    """A setting's default number. The type tells the default from the same number when a user states it."""


class Setting(NamedTuple):
    name: str
    kind: type
    help: str = ""
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()
    title: str = ""  # what a page calls the setting, if its name does not say enough
    choice_titles: tuple[str, ...] = ()  # what a page calls each choice
    is_main: bool = False

    @property
    def label(self) -> str:
        return self.title or self.name.replace("_", " ").capitalize()

    def choice_label(self, choice: str) -> str:
        return self.choice_titles[self.choices.index(choice)] if self.choice_titles else choice

    def validate(self, value: Any) -> Any:
        """Return the value as this setting's own type, so that equal settings are stored alike."""
        if self.kind in (int, float):
            valid = isinstance(value, Integral if self.kind is int else Real) and not isinstance(value, bool)
            low = -math.inf if self.low is None else self.low
            high = math.inf if self.high is None else self.high
            valid = valid and low <= value <= high and abs(value) != math.inf
        else:
            valid = isinstance(value, self.kind) and (not self.choices or value in self.choices)
        if not valid:
            raise SettingError(f"{self.name} must be {self.allowed()}, not {str(value)[:40]!r}.")
        return self.kind(value)

    def parse(self, text: str) -> Any:
        value: Any = text.strip()
        if self.kind is bool:
            value = _TRUTH.get(value.lower(), value)
        elif self.choices:
            value = {choice.lower(): choice for choice in self.choices}.get(value.lower(), value)
        else:
            try:
                value = self.kind(value)
            except ValueError:
                value = text
        return self.validate(value)

    def allowed(self) -> str:
        if self.choices:
            return "one of " + ", ".join(self.choices)
        noun = {bool: "true or false", int: "a whole number", float: "a number"}.get(self.kind, "text")
        if self.low is not None and self.high is not None:
            return f"{noun} from {self.low:,} to {self.high:,}"
        return noun if self.low is None else f"{noun}, at least {self.low:,}"


def setting(
    default: Value,
    help: str,
    *,
    low: float | None = None,
    high: float | None = None,
    choices: tuple[str, ...] | Mapping[str, str] = (),
    label: str = "",
    main: bool = False,
) -> Value:
    """Declare a setting of an algorithm. Its widget, its flag and its part of a link are made from this.

    Args:
        default: The setting's usual value, which also gives its type.
        help: A sentence that explains the setting to users.
        low: The lowest value that a number may have.
        high: The highest value that a number may have.
        choices: The values that text may have. A mapping also gives the words that the dashboard shows for each.
        label: What the dashboard calls the setting. By default, that is its name.
        main: Whether the dashboard shows it at once, and folds the other settings away. If an algorithm marks no
            setting in this way, its first three are shown.

    Returns:
        A dataclass field. A value outside its range raises `SettingError` when the algorithm is made.
    """
    kind = int if isinstance(default, Unstated) else type(default)
    choice_titles = tuple(choices.values()) if isinstance(choices, Mapping) else ()
    rule = Setting("", kind, help, low, high, tuple(choices), label, choice_titles, main)
    return dataclasses.field(default=default, metadata={"setting": rule})


def settings_of(owner: Any) -> list[Setting]:
    """Return the settings of a dataclass: its fields that have a number, a truth value or text as default.

    The class's own settings come before those that it inherits.
    """
    own = inspect.get_annotations(owner if isinstance(owner, type) else type(owner))
    return [
        field.metadata.get("setting", Setting("", type(field.default)))._replace(name=field.name)
        for field in sorted(dataclasses.fields(owner), key=lambda field: field.name not in own)
        if isinstance(field.default, int | float | str)
    ]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Configurable:
    def __post_init__(self) -> None:
        for rule in settings_of(self):
            if not isinstance(value := getattr(self, rule.name), Unstated):
                object.__setattr__(self, rule.name, rule.validate(value))
