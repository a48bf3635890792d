"""The errors that users meet. Their messages are written for the person who gave the input."""

from edfa.model.words import shortened

_LONGEST_LINE = 1000


class InputError(ValueError):
    """Something that the user supplied cannot be used."""

    def __str__(self) -> str:
        """A message may quote the input, which may be of any length."""
        return "\n".join(shortened(line, _LONGEST_LINE) for line in super().__str__().split("\n"))


class InstanceError(InputError):
    """An instance or a plan cannot be read, or describes something that cannot be routed."""


class SettingError(InputError):
    """An algorithm's name, one of its settings or a budget is not valid."""


class InfeasibleError(ValueError):
    """Routes that were offered as a solution did not pass the checker."""
