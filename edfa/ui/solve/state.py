"""Keeps the viewer's choice on the Solve page, and lets each widget change its own part of that choice."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from edfa.model.errors import InputError
from edfa.ui.solve.link import Choice
from edfa.ui.widgets.errors import error_text, keep_error
from edfa.ui.widgets.inputs import if_changed, synced_key

CHOICE = "solve.choice"
SETTINGS_LANE = "solve.settings-lane"  # the index of the lane whose settings are open, or None while they are closed

Change = Callable[[Choice, Any], Choice]  # It gets the present choice, and the widget's new value.


def bound_to(name: str, value: object, change: Change) -> dict[str, Any]:
    """Return the `key` and the `on_change` of a widget whose default is `value`. After Back, it shows the new value."""
    key = synced_key(f"solve.{name}", value)
    return {"key": key, "on_change": if_changed(key, value, lambda: apply(change, st.session_state[key]))}


def apply(change: Change, value: object = None) -> None:
    try:
        st.session_state[CHOICE] = change(st.session_state[CHOICE], value)
    except InputError as error:
        keep_error(error_text(error))
    except ValueError as error:  # A user's algorithm may refuse settings that are each in range.
        keep_error(str(error))
