"""Draws the Classroom page: the host's screen for the host, and a student's screen for every guest."""

from edfa.model.errors import InputError
from edfa.ui.classroom import host, student
from edfa.ui.classroom.current import remember_removal_count
from edfa.ui.server import viewers
from edfa.ui.widgets.outputs import notice


def show() -> None:
    try:
        remember_removal_count()
        if viewers.viewer().is_guest:
            student.show()
        else:
            host.show()
    except InputError as error:
        notice(error)
