"""The one place that uses parts of Streamlit which it does not document.

`pyproject.toml` therefore allows only the versions that were tried, and `tests/test_dependencies.py` says which part
an upgrade has moved.
"""

import streamlit.components.v1 as components
from streamlit import net_util, runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx


def session_id() -> str:
    """Return the id of the session, or browser tab, whose script is running."""
    context = get_script_run_ctx()
    return context.session_id if context else ""


def is_connected(session: str) -> bool:
    """Return whether the session's tab is still open. Without a server, as in a test, it always counts as open."""
    return not runtime.exists() or runtime.get_instance().is_active_session(session)


def serve_folder(name: str, folder: str) -> str:
    """Make the server offer a folder's files, and return the folder's path below the server's base path."""
    return f"component/{components.declare_component(name, path=folder).name}"


def run_server(script: str, flags: list[str]) -> None:
    """Do what `streamlit run` does, but in this process."""
    from streamlit.web import cli  # only the command needs it

    # Before Streamlit refuses a socket from an unknown origin, it asks an outside service for this computer's address.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    cli.main(["run", script, *flags], standalone_mode=False)
