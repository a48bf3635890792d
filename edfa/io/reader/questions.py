"""The questions that the reader asks about a file, the notes that it makes, and how an answer is recorded."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from edfa.io.reader.options import COLUMN_ANSWERS, LISTS, PAIRS, Answers, Options
from edfa.model.errors import InstanceError, as_arguments, as_flags, with_short_lines

UNUSED = "unused"  # in place of a field, for a column that the plan goes without
SET_NOT_USED = "set that column to Not used in the tab Columns"  # the end of a `Remedy` on a page

_ROLE_OF = {answer: role for role, answer in COLUMN_ANSWERS.items()}


class _Placeholder(str):
    """Stands for a value that only the user knows. Python shows it without quotes."""

    __repr__ = str.__str__


class Question(NamedTuple):
    option: str  # the name of the answer
    text: str
    likely: Any = None  # the likely answer, if there is one
    subject: str = ""  # the header, the table or the word that the question is about

    def answered(self, answers: Answers, value: Any) -> Answers:
        """Return the answers with `value` as the answer to this question."""
        if self.option in _ROLE_OF:
            return with_column(answers, _ROLE_OF[self.option], self.subject, value)
        if self.option in LISTS:
            value = [*answers.get(self.option, ()), value]
        elif self.option in PAIRS:
            value = answers.get(self.option, {}) | {self.subject: value}
        return answers | {self.option: value}

    def as_option(self) -> Answers:
        """Return the option of `edfa.load` that gives the likely answer."""
        if self.option not in _ROLE_OF:
            return self.answered({}, _Placeholder("...") if self.likely is None else self.likely)
        if self.likely == UNUSED:
            return {"ignore": [self.subject]}
        return {self.option: {self.likely: self.subject} if self.subject else {"FIELD": "HEADER"}}


def with_column(answers: Answers, role: str, title: str, chosen: str) -> Answers:
    """Return the answers with a new field, or with UNUSED, for the column `title` of the table that has this role."""
    name, own = COLUMN_ANSWERS[role], f"{role}:{title}"
    columns = {one: other for one, other in answers.get(name, {}).items() if str(other).lower() != title.lower()}
    ignore = [other for other in answers.get("ignore", ()) if other.lower() not in (title.lower(), own.lower())]
    if chosen == UNUSED:
        return answers | {name: columns, "ignore": [*ignore, own]}
    return answers | {name: columns | {chosen: title}, "ignore": ignore}


@dataclass(eq=False)
class UnansweredError(InstanceError):
    """`edfa.load` needs answers. A page never meets this error, because it asks the questions in a form."""

    source: str
    questions: list[Question]
    remedy = None

    def __str__(self) -> str:
        return self._text(as_arguments, "arguments to edfa.load")

    def for_command_line(self) -> str:
        return self._text(as_flags, "flags")

    def _text(self, write: Callable[[Answers], str], noun: str) -> str:
        lines, together = [f"{self.source} does not say everything that is needed."], Answers()
        for question in self.questions:
            lines.append(f"- {question.text} [{write(question.as_option())}]")
            for name, value in question.as_option().items():
                if name in LISTS:
                    value = list(dict.fromkeys([*together.get(name, ()), *value]))
                together[name] = together.get(name, {}) | value if name in PAIRS else value
        lines.append(f"Add these {noun}, which have the likely answers: {write(together)}")
        if together.keys() & {*_ROLE_OF, "ignore"}:
            stops, fleet = (write({name: {"FIELD": "HEADER"}}) for name in ("columns", "fleet_columns"))
            unused = write({"ignore": ["HEADER"]})
            lines.append(f"Give any column a field with {stops} or {fleet}, or leave it out with {unused}.")
        return with_short_lines("\n".join(lines))


@dataclass
class Inquiry:
    """Collects the questions and notes on one file. Guessing goes on with likely answers, so all is asked at once."""

    options: Options
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # how the file was read
    defaults: list[str] = field(default_factory=list)  # what the file does not say, and the value that was taken
    warnings: list[str] = field(default_factory=list)  # what follows from the user's decisions; kept with the plan
    accepted: set[tuple[str, str]] = field(default_factory=set)  # the topic and subject of each accepted concern

    def ask(self, option: str, text: str, likely: Any = None, subject: str = "") -> Any:
        """Record a question, and return its likely answer."""
        if not any((one.option, one.subject) == (option, subject) for one in self.questions):
            self.questions.append(Question(option, text, likely, subject))
        return likely

    def decide(self, option: str, text: str, likely: Any = None) -> Any:
        """Return the user's answer. If there is none, record the question and return its likely answer."""
        given = self.options.get(option)
        return self.ask(option, text, likely) if given is None else given

    def confirm(self, topic: str, text: str) -> None:
        """Ask whether to go on although something looks wrong. Once the user has accepted that, it is a warning."""
        if self.options.is_from_0_3 or topic in self.options.get("accept", ()):
            self.accepted.add((topic, text))
            self.warn(text)
        else:
            self.ask("accept", f"{text} Go on anyway?", topic, text)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def asks(self, option: str) -> bool:
        return any(question.option == option for question in self.questions)
