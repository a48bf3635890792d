"""Shows an `InputError` on a page: at once or, if a callback has raised it, on the page's next run."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from edfa.io.sqlite_file import StoreError
from edfa.model.errors import InputError
from edfa.ui.server import viewers
from edfa.ui.widgets.address import current_page
from edfa.ui.widgets.outputs import notice

# A guest gets this message for a `StoreError`, because the error itself names one of the host's folders.
NO_STORE = "This server cannot use the file in which it saves data. Please tell its host."


def error_text(error: InputError) -> str:
    return NO_STORE if isinstance(error, StoreError) and viewers.viewer().is_guest else error.for_page()


@contextmanager
def showing_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        notice(error_text(error))


@contextmanager
def keeping_errors() -> Iterator[None]:
    """Keep any `InputError` until the page calls `take_error`. A callback needs this, because it cannot draw."""
    try:
        yield
    except InputError as error:
        keep_error(error_text(error))


def keep_error(text: str) -> None:
    st.session_state[f"kept-error.{current_page()}"] = text


def take_error() -> str:
    return st.session_state.pop(f"kept-error.{current_page()}", "")
