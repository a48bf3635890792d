"""Draws the Classroom page: the host's screen for the host, and a student's screen for every guest."""

from edfa.ui.classroom import host, student
from edfa.ui.classroom.current import open_followed_link, own_link, remember_removal_count
from edfa.ui.server import viewers
from edfa.ui.widgets import address
from edfa.ui.widgets.errors import showing_errors


def show() -> None:
    open_followed_link()
    with showing_errors():
        remember_removal_count()
        if viewers.viewer().is_guest:
            student.show()
        else:
            host.show()
    address.show_link(own_link(), adds_to_history=False)
