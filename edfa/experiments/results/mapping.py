"""The types that say how a table of results is read: the mapping, the questions about it, and their answers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from edfa.model.errors import InputError

# A result's column is headed by its algorithm (wide), by its measure (long and runs) or by its problem (transposed).
Layout = Literal["wide", "long", "runs", "transposed"]
Role = Literal["problem", "algorithm", "measure", "run", "result", "ignored"]
THEN = ", then "  # It stands between a measure and the measure that breaks its ties.


class Column(NamedTuple):
    role: Role
    name: str = ""  # the algorithm or the problem that the header names
    measure: str = ""


@dataclass(frozen=True)
class Mapping:
    layout: Layout
    columns: Sequence[Column]
    left_out: Sequence[int]  # the rows, numbered as in the file
    repeated: str = "runs"  # Rows with the same names are "runs" of one problem, or different "problems".
    algorithms: Sequence[str] = ()
    measures: Sequence[str] = ()  # A second measure breaks the ties of the first.
    higher_is_better: Sequence[bool] = ()  # for each measure
    decimal: str | None = None


@dataclass(frozen=True)
class Answers:
    """What the user has decided. Each field is an argument of `read_results` and a flag of `edfa stats`."""

    sheet: str | None = None
    columns: dict[str, Role] = field(default_factory=dict)  # by the column's title
    leave_out: Sequence[int] | None = None
    repeated: str | None = None
    algorithms: Sequence[str] | None = None
    measure: str | None = None
    higher_is_better: bool | None = None
    decimal: str | None = None


class Question(NamedTuple):
    argument: str  # the field of `Answers` that answers it
    text: str
    likely: Any


class QuestionsError(InputError):
    """A table could be read in ways that give different verdicts."""

    def __init__(self, questions: list[Question]) -> None:
        super().__init__("\n".join(f"{text} The likely answer is {name}={one!r}." for name, text, one in questions))
        self.questions = questions
