"""The errors that users meet. Their messages are written for the person who gave the input."""

from typing import NamedTuple

from edfa.model.words import shortened

_LONGEST_LINE = 1000


class Remedy(NamedTuple):
    """An option of `edfa.load` that solves an error. Python names its argument, and the command line its flag."""

    purpose: str  # The start of a sentence, such as "To solve without them".
    option: str
    value: str | None = None  # None for an option that is only switched on.

    def for_python(self) -> str:
        return f"{self.purpose}, give {self.option}={self.value or True} to edfa.load."

    def for_command_line(self) -> str:
        return f"{self.purpose}, give --{self.option.replace('_', '-')} {self.value or ''}".rstrip() + "."


class InputError(ValueError):
    """Something that the user supplied cannot be used. The message names no flag, so that a page can show it."""

    def __init__(self, *message: object, remedy: Remedy | None = None) -> None:
        super().__init__(*message)
        self.remedy = remedy
        if remedy:
            self.add_note(remedy.for_python())

    def __str__(self) -> str:
        """Return the message with its lines shortened, because it may quote input of any length."""
        return "\n".join(shortened(line, _LONGEST_LINE) for line in super().__str__().split("\n"))


class InstanceError(InputError):
    """An instance or a plan cannot be read, or describes something that cannot be routed."""


class SettingError(InputError):
    """An algorithm's name, one of its settings or a budget is not valid."""


class InfeasibleError(ValueError):
    """Routes that were offered as a solution did not pass the checker."""
