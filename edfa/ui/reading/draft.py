"""A source as one page shows it, and the way by which that page keeps a change to it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import streamlit as st

from edfa.io.parse.sheet import Sheet
from edfa.io.reader.questions import Question
from edfa.model.errors import InputError
from edfa.model.problem.instance import Instance
from edfa.planning.reading import table_of
from edfa.planning.source import Source

Edit = Callable[[Source], Source]

_FAULT = "reading.fault"


@dataclass
class Draft:
    source: Source  # as it was when the page was drawn
    key: str  # begins those of its widgets
    save: Callable[[str, Edit], object]  # applies an edit to the source as it is by then, which another tab may change
    asked: dict[str, Question]  # once it is answered, a question stays in its place
    vehicles_in_use: int = 0  # by the day's plan, if it has one

    @cached_property
    def table(self) -> Sheet | Instance:
        return table_of(self.source)

    def change(self, step: str, edit: Edit) -> None:
        try:
            self.save(step, edit)
        except InputError as error:
            self.refuse(error)

    def refuse(self, error: InputError) -> None:
        """The page says so when it runs next."""
        st.session_state[_FAULT] = error.for_page()

    def take_fault(self) -> str | None:
        """Why the last change was refused."""
        return st.session_state.pop(_FAULT, None)
