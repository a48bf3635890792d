"""A source as one page shows it, with the function that saves that page's changes to it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from edfa.io.parse.sheet import Sheet
from edfa.io.reader.questions import Question
from edfa.model.problem.instance import Instance
from edfa.planning.reading import table_of
from edfa.planning.source import Source
from edfa.ui.widgets.errors import keeping_errors

Edit = Callable[[Source], Source]


@dataclass
class Draft:
    source: Source  # as it was when the page was drawn
    key: str  # begins the keys of its widgets
    save: Callable[[str, Edit], object]  # applies an edit to the source as it is by then, which another tab may change
    asked: dict[str, Question]  # the questions whose fields stay in sight after they are answered
    vehicles_in_use: int = 0  # the number of vehicles in the day's plan, if it has one

    @cached_property
    def table(self) -> Sheet | Instance:
        return table_of(self.source)

    def change(self, step: str, edit: Edit) -> None:
        with keeping_errors():
            self.save(step, edit)
