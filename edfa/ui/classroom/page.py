"""Draws the Classroom page: the host's screen for the host, and a student's screen for every guest."""

from edfa.model.errors import InputError
from edfa.ui.classroom import host, student
from edfa.ui.classroom.current import note_removals
from edfa.ui.server import viewers
from edfa.ui.widgets.outputs import notice


def show() -> None:
    try:
        note_removals()
        if viewers.viewer().is_guest:
            student.show()
        else:
            host.show()
    except InputError as error:
        notice(error)
