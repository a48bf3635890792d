"""Challenges: the host opens and projects them, and students take part."""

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
