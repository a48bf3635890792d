"""What the reader asks and tells the user, and how an answer is recorded."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from edfa.io.reader.options import COLUMN_ANSWERS, LISTS, PAIRS, Answers, Options
from edfa.model.words import listing

UNUSED = "unused"  # in place of a field, for a column that the plan goes without

_ROLE_OF = {answer: role for role, answer in COLUMN_ANSWERS.items()}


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

    def flag(self) -> tuple[str, str]:
        """Return the name of the flag that gives the likely answer, and its argument."""
        likely = "..." if self.likely is None else str(self.likely)
        if self.option not in _ROLE_OF:
            return self.option, f"{self.subject}={likely}" if self.option in PAIRS else likely
        if likely == UNUSED:
            return "ignore", self.subject
        return self.option, f"{likely}={self.subject}" if self.subject else "FIELD=HEADER"


def with_column(answers: Answers, role: str, title: str, chosen: str) -> Answers:
    """Return the answers with a new field, or with UNUSED, for the column `title` of the table that has this role."""
    name, own = COLUMN_ANSWERS[role], f"{role}:{title}"
    columns = {one: other for one, other in answers.get(name, {}).items() if str(other).lower() != title.lower()}
    ignore = [other for other in answers.get("ignore", ()) if other.lower() not in (title.lower(), own.lower())]
    if chosen == UNUSED:
        return answers | {name: columns, "ignore": [*ignore, own]}
    return answers | {name: columns | {chosen: title}, "ignore": ignore}


def with_flags(questions: Iterable[Question]) -> list[str]:
    """Word the questions for the command line and for Python, with all the flags together at the end."""
    lines, arguments = [], dict[str, dict[str, None]]()
    for question in questions:
        name, argument = question.flag()
        arguments.setdefault(name, {})[shlex.quote(argument)] = None
        lines.append(f"- {question.text} [--{name.replace('_', '-')} {shlex.quote(argument)}]")
    flags = " ".join(" ".join([f"--{name.replace('_', '-')}", *own]) for name, own in arguments.items())
    lines += [f"Add these flags, which have the likely answers: {flags}"]
    if arguments.keys() & {*_ROLE_OF, "ignore"}:
        lines += ["Any column can be given a field with --columns or --fleet-columns, or be left out with --ignore."]
    return [*lines, f"In Python, give {listing(f'{name}=' for name in arguments)} to edfa.load."]


@dataclass
class Inquiry:
    """Collects what is to be said of one file. Guessing goes on with the likely answers, so all is asked at once."""

    options: Options
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # how the file was read
    defaults: list[str] = field(default_factory=list)  # what the file does not say, and the value that was taken
    warnings: list[str] = field(default_factory=list)  # what follows from the user's decisions; kept with the plan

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
