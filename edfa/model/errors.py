"""The errors that users meet. Their messages are written for the person who gave the input."""

import shlex
from dataclasses import dataclass
from typing import Any, NamedTuple

from edfa.model.words import quoted, shortened

_LONGEST_LINE = 1000


def as_arguments(options: dict[str, Any]) -> str:
    """Write options of `edfa.load` as Python, such as `speed=30, columns={'id': None}`."""
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


def as_flags(options: dict[str, Any]) -> str:
    """Write options of `edfa.load` for the command line, such as `--speed 30 --columns id=none`."""
    words = []
    for name, value in options.items():
        words.append(f"--{name.replace('_', '-')}")
        if isinstance(value, dict):
            words += [f"{key}={'none' if one is None else one}" for key, one in value.items()]
        elif value is not True and value is not None:
            words += map(str, value if isinstance(value, list) else [value])
    return shlex.join(words)


def with_short_lines(message: str) -> str:
    """Shorten each line of a message, which may quote input of any length."""
    return "\n".join(shortened(line, _LONGEST_LINE) for line in message.split("\n"))


class Remedy(NamedTuple):
    """How to solve an error. Python names the arguments, the command line the flags, and a page its control."""

    purpose: str  # the start of the sentence, such as "To solve without them"
    options: dict[str, Any]  # arguments of `edfa.load`; if all are None, the user must leave them out
    on_page: str = ""  # the end of the sentence on a page, if the page has a control for it


class InputError(ValueError):
    """Something that the user supplied cannot be used. The message names no flag, so that a page can show it."""

    def __init__(self, *message: object, remedy: Remedy | None = None) -> None:
        super().__init__(*message)
        self.remedy = remedy
        if remedy:
            self.add_note(f"{remedy.purpose}, give {as_arguments(remedy.options)} to edfa.load.")

    def __str__(self) -> str:
        return with_short_lines(super().__str__())

    def for_command_line(self) -> str:
        if not self.remedy:
            return str(self)
        verb = "leave out" if all(value is None for value in self.remedy.options.values()) else "give"
        return f"{self}\n{self.remedy.purpose}, {verb} {as_flags(self.remedy.options)}."

    def for_page(self) -> str:
        remedy = self.remedy
        return f"{self} {remedy.purpose}, {remedy.on_page}." if remedy and remedy.on_page else str(self)


class InstanceError(InputError):
    """An instance or a plan cannot be read, or describes something that cannot be routed."""


@dataclass(eq=False)
class CellError(InstanceError):
    """One cell of a table cannot be used."""

    sheet: str  # what a message calls the table, such as "the sheet Vans"; empty for the table of stops
    row: int  # as the user's spreadsheet counts
    column: str  # the header; empty if the table has no column for the value
    stop: str  # the id of the row's stop, or the name of its vehicle or depot; empty if the row has none
    cause: str  # such as "the cell is empty"
    remedy: Remedy | None = None

    def __post_init__(self) -> None:
        super().__init__(*self.args, remedy=self.remedy)

    def __str__(self) -> str:
        name = self.stop and f" ({'' if self.sheet else 'stop '}{shortened(self.stop, 30)})"
        sheet, column = self.sheet and f" of {self.sheet}", self.column and f", column {quoted(self.column)}"
        return with_short_lines(f"Row {self.row}{name}{sheet}{column}: {self.cause}.")


class SettingError(InputError):
    """An algorithm's name, one of its settings or a budget is not valid."""


class InfeasibleError(ValueError):
    """Routes that were offered as a solution did not pass the checker."""
